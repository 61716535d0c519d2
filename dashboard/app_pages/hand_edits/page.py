"""The Hand edits page: move stops between routes, lock routes, and optimise the rest."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.hand_edits.edit_session import EditSession
from dashboard.app_pages.hand_edits.toolbar import choose_session
from dashboard.map.component import Dragged, Event, Picked
from dashboard.map.places import title_of
from dashboard.map.plan_map import show_plan
from dashboard.map.routes import route_name, route_summary
from dashboard.navigation import go_to, link_to
from dashboard.plans.figures import show_breaches, show_headline
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.tables import plan_tables, stop_table
from dashboard.state.search import start_search
from dashboard.status.preconditions import routed_scenario
from dashboard.ui.tables import show_table
from dashboard.ui.text import counted, plain
from dashboard.ui.widgets import bound
from engine.scenario.problems import InputError

NEW_ROUTE = "A new route"


def show() -> None:
    if (scenario := routed_scenario("there is no stop to move")) is None:
        return
    session = choose_session(scenario)
    if session is None:
        st.info("There is no plan to edit yet.", icon=":material/info:")
        link_to("optimise", "Optimise first")
        link_to("today", "Or load today's routes")
        return
    labelled = LabelledPlan("Edited", scenario, session.current.audited)
    show_headline(
        labelled, scenario.settings.objectives, LabelledPlan("Before", scenario, session.start.audited)
    )
    left, right = st.container(key="map_and_panel").columns([5, 2])
    with left:
        show_plan(
            "hand-map",
            scenario,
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
        _show_locking(session)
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
                session.push(session.current.move_after(stop, onto))
            else:
                _move(session, [stop], target)


def _move(session: EditSession, stops: list[str], target: int | None) -> None:
    try:
        session.push(session.current.move(stops, target))
    except InputError as error:
        state.notify(f"{error}.")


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
    targets: dict[str, int | None] = {
        route_summary(index, route): index for index, route in enumerate(routes)
    }
    targets[NEW_ROUTE] = None

    def move(chosen: str | None) -> None:
        if chosen in targets:
            _move(session, stops, targets[chosen])

    st.selectbox("Move to", targets, placeholder="Choose a route, or drag", **bound("move_to", None, move))


def _show_locking(session: EditSession) -> None:
    plan = session.current
    st.multiselect(
        "Locked routes",
        range(len(plan.audited.plan.routes)),
        format_func=route_name,
        placeholder="None",
        help="The search keeps these just as they are. They are grey on the map.",
        **bound("locked", sorted(plan.locked), lambda chosen: session.push(plan.with_locks(chosen))),
    )
    if unlocked := set(session.routes) - plan.locked:
        words = route_name(min(unlocked)).lower() if len(unlocked) == 1 else counted(len(unlocked), "route")
        st.button(
            f"Lock {words}",
            icon=":material/lock:",
            on_click=session.push,
            args=[plan.with_locks(plan.locked | unlocked)],
        )
    if st.button("Optimise the rest", type="primary", disabled=bool(plan.locked_breaches)):
        start_search(plan.scenario, start=[plan.audited.plan], locked=plan.locked_routes)
        go_to("optimise")
    if plan.locked_breaches:
        st.caption("A locked route breaks a limit, which no search can mend. Change it, or unlock it.")
