"""The Hand edits page: move stops between routes, lock routes, and optimise the rest."""

import streamlit as st

from dashboard import state
from dashboard.compare.figures import show_headline, show_verdict
from dashboard.compare.route_rows import route_rows, stop_rows
from dashboard.compare.shown import Shown
from dashboard.hand_edits_page.choosing import choose_desk
from dashboard.hand_edits_page.desk import Desk
from dashboard.map.component import Dragged, Event, Picked
from dashboard.map.places import title_of
from dashboard.map.plan_map import show_plan
from dashboard.map.routes import route_name, route_summary
from dashboard.navigation import go_to, link_to
from dashboard.state.searching import start_search
from dashboard.tables import show_table
from dashboard.text import counted, plain
from dashboard.verdicts import routed_scenario
from dashboard.widgets import bound
from engine.scenario.problems import InputError

NEW_ROUTE = "A new route"


def show() -> None:
    if (scenario := routed_scenario("there is no stop to move")) is None:
        return
    desk = choose_desk(scenario)
    if desk is None:
        st.info("There is no plan to edit yet.", icon=":material/info:")
        link_to("optimise", "Optimise first")
        link_to("today", "Or load today's routes")
        return
    shown = Shown("Edited", scenario, desk.now.audited)
    show_headline(shown, scenario.settings.objectives, Shown("Before", scenario, desk.start.audited))
    left, right = st.container(key="map_and_panel").columns([5, 2])
    with left:
        show_plan(
            "hand-map",
            scenario,
            desk.now.audited,
            on_event=lambda event: _handle(desk, event),
            routes=set(range(len(shown.audit.routes))) - desk.now.locked if desk.now.locked else None,
            editable=True,
            selected=desk.selected,
            height=600,
        )
    with right:
        if shown.audit.feasible:
            st.success("Every limit is kept.", icon=":material/check_circle:")
        show_verdict(shown)
        _show_moving(desk)
        _show_locking(desk)
    if len(desk.routes) == 1:
        st.subheader(f"Stops of {route_name(desk.routes[0]).lower()}", anchor=False)
        show_table(stop_rows(shown, desk.routes[0]))
    st.subheader("Routes", anchor=False)
    show_table([{**row, "Locked": at in desk.now.locked} for at, row in enumerate(route_rows(shown))])


def _handle(desk: Desk, event: Event) -> None:
    match event:
        case Picked(ids):
            # A lasso also takes in sites and routes' lines, which the planner does not mean.
            stops = tuple(id for id in ids if id in desk.now.scenario.stop_by_id)
            desk.selected = stops or tuple(id for id in ids if isinstance(id, int))
        case Dragged((stop,), _, onto):
            target = onto if isinstance(onto, int) else desk.now.route_of.get(onto or "")
            if target is None:
                state.notify("Drop the ring on a route's line or on one of its stops.")
            elif isinstance(onto, str) and target == desk.now.route_of.get(stop):
                desk.take(desk.now.move_after(stop, onto))
            else:
                _move(desk, [stop], target)


def _move(desk: Desk, stops: list[str], target: int | None) -> None:
    try:
        desk.take(desk.now.move(stops, target))
    except InputError as error:
        state.notify(f"{error}.")


def _show_moving(desk: Desk) -> None:
    stops, routes = desk.stops, desk.now.audited.audit.routes
    if not stops:
        for index in desk.routes[:1]:
            st.markdown(plain(route_summary(index, routes[index])))
        st.caption(
            "**Click** a stop or street and **drag its ring** onto another route. Dropped on a stop of its "
            "own route, it comes right after that one. To move several, hold Shift or use the lasso."
        )
        return
    title = (
        title_of(desk.now.scenario.stop_by_id[stops[0]]) if len(stops) == 1 else counted(len(stops), "stop")
    )
    served = ", ".join(route_name(index).lower() for index in desk.routes[:5]) or "no route"
    st.markdown(f"**{plain(title)}**, on {served}{' and more' * (len(desk.routes) > 5)}")
    targets: dict[str, int | None] = {
        route_summary(index, route): index for index, route in enumerate(routes)
    }
    targets[NEW_ROUTE] = None

    def move(chosen: str | None) -> None:
        if chosen in targets:
            _move(desk, stops, targets[chosen])

    st.selectbox("Move to", targets, placeholder="Choose a route, or drag", **bound("move_to", None, move))


def _show_locking(desk: Desk) -> None:
    plan = desk.now
    st.multiselect(
        "Locked routes",
        range(len(plan.audited.plan.routes)),
        format_func=route_name,
        placeholder="None",
        help="The search keeps these just as they are. They are grey on the map.",
        **bound("locked", sorted(plan.locked), lambda chosen: desk.take(plan.with_locks(chosen))),
    )
    if unlocked := set(desk.routes) - plan.locked:
        words = route_name(min(unlocked)).lower() if len(unlocked) == 1 else counted(len(unlocked), "route")
        st.button(
            f"Lock {words}",
            icon=":material/lock:",
            on_click=desk.take,
            args=[plan.with_locks(plan.locked | unlocked)],
        )
    if st.button("Optimise the rest", type="primary", disabled=bool(plan.locked_breaches)):
        start_search(plan.scenario, start=[plan.audited.plan], locked=plan.locked_routes)
        go_to("optimise")
    if plan.locked_breaches:
        st.caption("A locked route breaks a limit, which no search can mend. Change it, or unlock it.")
