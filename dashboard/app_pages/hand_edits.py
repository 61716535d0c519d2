"""The Hand edits page: move stops between routes, lock routes, and optimise the rest."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.compare.figures import show_headline, show_verdict
from dashboard.compare.shown import Shown
from dashboard.compare.tables import route_rows, show_table, stop_rows
from dashboard.compare.today import todays
from dashboard.map.component import Dragged, Event, Picked
from dashboard.map.layers import Id
from dashboard.map.places import title_of
from dashboard.map.plan_map import show_plan
from dashboard.map.routes import route_name, route_summary
from dashboard.navigation import go_to, link_to
from dashboard.state.searching import start_search
from dashboard.text import counted, plain
from dashboard.verdicts import routed_scenario
from dashboard.widgets import bound
from engine.plan.editing.by_hand import HandPlan
from engine.plan.editing.today import has_today
from engine.plan.plan import Plan, Route
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario

NEW_ROUTE = "A new route"
STEPS_KEPT = 30


@dataclass
class Desk:
    """One plan under the planner's hands."""

    start: HandPlan
    steps: list[HandPlan] = field(default_factory=list)
    selected: tuple[Id, ...] = ()

    @property
    def now(self) -> HandPlan:
        return self.steps[-1] if self.steps else self.start

    @property
    def stops(self) -> list[str]:
        return [id for id in self.selected if isinstance(id, str) and id in self.now.scenario.stop_by_id]

    @property
    def routes(self) -> list[int]:
        """Those that are selected, or that serve a selected stop."""
        routes = (id if isinstance(id, int) else self.now.route_of.get(id) for id in self.selected)
        return sorted({at for at in routes if at is not None and at < len(self.now.audited.plan.routes)})

    def take(self, step: HandPlan) -> None:
        self.steps = [*self.steps[-STEPS_KEPT:], step]

    def follow(self, scenario: Scenario) -> None:
        """After the scenario has been edited, the same routes are scored on the new one."""
        if self.start.scenario is not scenario:
            self.steps = [HandPlan.of(scenario, one.audited.plan, one.locked) for one in self.steps[-1:]]
            self.start = HandPlan.of(scenario, self.start.audited.plan)


def show() -> None:
    if (scenario := routed_scenario("there is no stop to move")) is None:
        return
    desk = _choose_plan(scenario)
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


def _sources(scenario: Scenario) -> dict[str, tuple[object, Callable[[], HandPlan]]]:
    """The plans to start from, by their names; the one last looked at comes first."""
    sources: dict[str, tuple[object, Callable[[], HandPlan]]] = {}
    if run := state.current_run():
        front = run.front
        first = state.plan_in_view(run)
        plans = {
            f"Plan {at + 1}": plan
            for at, plan in sorted(enumerate(front.plans), key=lambda one: one[0] != first)
        }
        for name, plan in plans.items() or [("The nearest plan", front.nearest)]:
            if plan:
                sources[f"{name} of {run.label}"] = (
                    (run.id, name),
                    partial(_taken_up, scenario, plan.plan, front.locked),
                )
    if has_today(scenario):
        described = tuple((stop.today_route, stop.today_order, stop.today_vehicle) for stop in scenario.stops)
        version = hash((described, tuple(site.open_today for site in scenario.sites)))
        sources["Today's plan"] = (version, lambda: HandPlan.of(scenario, todays(scenario).audited.plan))
    return sources


def _taken_up(scenario: Scenario, plan: Plan, locked: Collection[Route]) -> HandPlan:
    return HandPlan.of(scenario, plan, [at for at, route in enumerate(plan.routes) if route in locked])


def _choose_plan(scenario: Scenario) -> Desk | None:
    sources = _sources(scenario)
    if not sources:
        return None
    desks: dict[object, Desk] = st.session_state.setdefault(f"desks-{state.current_revision().scenario}", {})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        source, make = sources[st.selectbox("Plan to edit", sources)]
        if source not in desks:
            desks[source] = Desk(make())
        desk = desks[source]
        desk.follow(scenario)
        st.button("Undo", icon=":material/undo:", disabled=not desk.steps, on_click=_undo, args=[desk])
        st.button(
            "Save as a run",
            icon=":material/save:",
            help="Until it is saved, an edited plan is kept only in this tab.",
            disabled=desk.now.audited is desk.start.audited,
            on_click=_save,
            args=[desk],
        )
    return desk


def _undo(desk: Desk) -> None:
    del desk.steps[-1:]


def _save(desk: Desk) -> None:
    label = "Edited by hand"
    taken = sum(run.label.startswith(label) for run in state.runs())
    label += f" ({taken + 1})" * bool(taken)
    run = state.workspace().runs.add(state.current_revision().scenario, desk.now.as_front(), label)
    state.choose_run(run)
    state.notify(f"Saved as “{label}”. Compare and Report can show it.")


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
