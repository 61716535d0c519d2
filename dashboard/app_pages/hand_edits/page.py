"""The Hand edits page: move stops between routes, lock routes, and optimise the rest."""

from collections.abc import Callable, Collection

import streamlit as st

from dashboard import state
from dashboard.app_pages.hand_edits.edit_session import EditSession
from dashboard.app_pages.hand_edits.toolbar import choose_session
from dashboard.map.component import Dragged, Event, Picked
from dashboard.map.places import title_of
from dashboard.map.plan_map import show_plan
from dashboard.map.routes import route_name, route_summary
from dashboard.navigation import go_to
from dashboard.plans.figures import show_breaches, show_headline
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.tables import plan_tables, stop_table
from dashboard.state.jobs import running_job
from dashboard.state.search import PAGE as SEARCH_PAGE
from dashboard.state.search import start_search
from dashboard.status.preconditions import routed_scenario
from dashboard.ui.callbacks import queued
from dashboard.ui.tables import show_table
from dashboard.ui.text import counted, plain
from dashboard.ui.widgets import bound
from engine.editing.edited_plan import EditedPlan
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario

NEW_ROUTE = "A new route"


def show() -> None:
    if (scenario := routed_scenario("there is no stop to move")) is None:
        return
    session = choose_session(scenario)
    if session is None:
        return
    scored = session.current.scenario
    labelled = LabelledPlan("Edited", scored, session.current.audited)
    show_headline(labelled, scored.settings.objectives, LabelledPlan("Before", scored, session.start.audited))
    left, right = st.container(key="map_and_panel").columns([5, 2])
    with left:
        show_plan(
            "hand-map",
            scored,
            session.current.audited,
            on_event=lambda event: _handle(session, event),
            routes=set(range(len(labelled.audit.routes))) - session.current.locked
            if session.current.locked
            else None,
            editable=True,
            selected=session.selected,
            height=600,
        )
    with right:
        if labelled.audit.feasible:
            st.success("Every limit is kept.", icon=":material/check_circle:")
        show_breaches(labelled)
        _show_moving(session)
        _show_locking(session, scenario)
    if len(session.routes) == 1:
        st.subheader(f"Stops of {route_name(session.routes[0]).lower()}", anchor=False)
        show_table(stop_table(labelled, session.routes[0]))
    st.subheader("Routes", anchor=False)
    routes = plan_tables(labelled).get("Routes", [])
    show_table([{**row, "Locked": at in session.current.locked} for at, row in enumerate(routes)])


def _handle(session: EditSession, event: Event) -> None:
    match event:
        case Picked(ids):
            # A lasso also takes in sites and routes' lines, which the planner does not mean.
            stops = tuple(id for id in ids if id in session.current.scenario.stop_by_id)
            session.selected = stops or tuple(id for id in ids if isinstance(id, int))
        case Dragged((stop,), _, onto):
            target = onto if isinstance(onto, int) else session.current.route_of.get(onto or "")
            if target is None:
                state.notify("Drop the ring on a route's line or on one of its stops.")
            elif isinstance(onto, str) and target == session.current.route_of.get(stop):
                _move(session, lambda plan: plan.move_after(stop, onto))
            else:
                _move(session, lambda plan: plan.move([stop], target))


def _move(session: EditSession, move: Callable[[EditedPlan], EditedPlan]) -> None:
    before = session.current
    try:
        session.push(move(before))
    except InputError as error:
        state.notify(f"{error}.")
    if session.current.locked != before.locked:
        state.notify("There are now too few routes for each locked one to keep its number.")


def _show_moving(session: EditSession) -> None:
    stops, routes = session.stops, session.current.audited.audit.routes
    if not stops:
        for index in session.routes[:1]:
            st.markdown(plain(route_summary(index, routes[index])))
        st.caption(
            "**Click** a stop or street and **drag its ring** onto another route. Dropped on a stop of its "
            "own route, it comes right after that one. To move several, hold Shift or use the lasso."
        )
        return
    title = (
        title_of(session.current.scenario.stop_by_id[stops[0]])
        if len(stops) == 1
        else counted(len(stops), "stop")
    )
    served = ", ".join(route_name(index).lower() for index in session.routes[:5]) or "no route"
    st.markdown(f"**{plain(title)}**, on {served}{' and more' * (len(session.routes) > 5)}")
    if locked := sorted(session.current.locked.intersection(session.routes)):
        st.caption(f"{route_name(locked[0])} is locked. Unlock it to move its stops.")
        return
    targets: dict[str, int | None] = {
        route_summary(index, route): index
        for index, route in enumerate(routes)
        if index not in session.current.locked
    }
    targets[NEW_ROUTE] = None

    def move(chosen: str | None) -> None:
        if chosen in targets:
            _move(session, lambda plan: plan.move(stops, targets[chosen]))

    st.selectbox("Move to", targets, placeholder="Choose a route, or drag", **bound("move_to", None, move))


def _show_locking(session: EditSession, scenario: Scenario) -> None:
    plan = session.current

    def lock(routes: Collection[int]) -> None:
        session.push(session.current.with_locks(routes))

    st.multiselect(
        "Locked routes",
        range(len(plan.audited.plan.routes)),
        format_func=route_name,
        placeholder="None",
        help="These keep their stops, day and number, here and in the search. They are grey on the map.",
        **bound("locked", sorted(plan.locked), lock),
    )
    if unlocked := set(session.routes) - plan.locked:
        words = route_name(min(unlocked)).lower() if len(unlocked) == 1 else counted(len(unlocked), "route")
        st.button(
            f"Lock {words}", icon=":material/lock:", on_click=queued(lambda: lock(plan.locked | unlocked))
        )
    is_busy = running_job(SEARCH_PAGE) is not None
    if st.button("Optimise the rest", type="primary", disabled=is_busy or bool(plan.locked_breaches)):
        start_search(scenario, start=[plan.audited.plan], locked=plan.locked_routes)
        go_to("optimise")
    if is_busy:
        st.caption("A search is running. Wait for it to end, or stop it on the Optimise page.")
    if plan.locked_breaches:
        st.caption("A locked route breaks a limit, which no search can mend. Change it, or unlock it.")
