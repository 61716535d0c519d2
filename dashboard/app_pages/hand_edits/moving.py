"""What is selected, and the rounds and days to which it can move."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.app_pages.hand_edits.edit_session import EditSession
from dashboard.app_pages.hand_edits.last_move import hours_text
from dashboard.map.places import title_of
from dashboard.plans.labelled_plan import LONGEST_TITLE
from dashboard.ui.text import number, plain
from dashboard.ui.widgets import bound, choose_from
from engine.editing.day_choices import common_patterns, days_text
from engine.editing.edited_plan import EditedPlan
from engine.editing.tasks import by_pass, pickup_of, tasks_on
from engine.plan.plan import Visit
from engine.plan.wording import (
    as_people_sort,
    capitalised,
    counted,
    in_reading_order,
    listed,
    round_title,
    shortened,
)
from engine.scenario.calendar import Pattern
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario

NEW_ROUTE = "A new route"


def round_titles(plan: EditedPlan) -> list[str]:
    """For each route. Only a round's repeats share one, since a list tells entries apart by their words."""
    titles = [shortened(round_title(name), LONGEST_TITLE) for name in plan.names]
    firsts = [
        plan.names.index(name) if plan.scenario.has_calendar else at for at, name in enumerate(plan.names)
    ]
    alike = Counter(titles[first] for first in set(firsts))
    return [titles[at] if alike[titles[at]] == 1 else f"{titles[at]} (no. {at + 1})" for at in firsts]


def apply_move(session: EditSession, move: Callable[[EditedPlan], EditedPlan]) -> None:
    try:
        session.push(move(session.current))
    except InputError as error:
        state.notify(f"{error}.")


def show_moving(session: EditSession, titles: Sequence[str]) -> None:
    if session.stops:
        _show_stops(session, titles)
    else:
        for index in session.routes[:1]:
            st.markdown(plain(_summary(session.current, titles, index)))
        st.caption(
            "**Click** a stop or street and **drag its ring** onto another route. Dropped on a stop of its "
            "own route, it comes right after that one. To move several, hold Shift or use the lasso."
        )
    if session.current.scenario.settings.cycle_days > 1:
        _show_round(session, titles)


def _wastes(scenario: Scenario, tasks: Iterable[Visit]) -> str:
    return listed(dict.fromkeys(waste for task in tasks for waste in pickup_of(scenario, task).wastes), 4)


def _dated(plan: EditedPlan, titles: Sequence[str], index: int) -> str:
    if plan.scenario.settings.cycle_days == 1:
        return titles[index]
    return f"{titles[index]}, {days_text(plan.scenario.settings.calendar, plan.days_of(plan.repeats[index]))}"


def _summary(plan: EditedPlan, titles: Sequence[str], index: int) -> str:
    """Of its longest repeat."""
    route = max((plan.audited.audit.routes[at] for at in plan.repeats[index]), key=lambda one: one.hours)
    figures = f"{hours_text(route.hours)}, {counted(route.stops, 'stop')}, {number(route.tonnes)} t"
    title = _dated(plan, titles, index)
    if any(row.collected_with for row in plan.scenario.waste_types):
        title += (
            f", {_wastes(plan.scenario, tasks_on(plan.scenario, plan.audited.plan.routes[index].visits))}"
        )
    return in_reading_order(f"{title}: {figures} ({route.vehicle})")


def _firsts(plan: EditedPlan, titles: Sequence[str], routes: Iterable[int]) -> list[int]:
    """One route for all its repeats."""
    firsts = {plan.repeats[index][0] for index in routes}
    return sorted(firsts, key=lambda index: (as_people_sort(titles[index]), plan.days_of([index])))


def _show_stops(session: EditSession, titles: Sequence[str]) -> None:
    plan, stops, scenario = session.current, session.stops, session.current.scenario
    pass_name = session.pass_among(stops)
    title = title_of(scenario.stop_by_id[stops[0]]) if len(stops) == 1 else counted(len(stops), "stop")
    rounds = [_dated(plan, titles, index) for index in _firsts(plan, titles, session.routes)]
    if scenario.settings.cycle_days > 1 and len(rounds) > 1:  # each has a comma of its own
        rounds = [f"({name})" for name in rounds]
    st.markdown(f"**{plain(title)}**, on {plain(listed(rounds, 3) or 'no route')}")
    passes = by_pass(scenario, plan.tasks_at(stops))
    if len(passes) > 1:
        names = {name: capitalised(_wastes(scenario, tasks) or "no waste") for name, tasks in passes.items()}
        choices = {None: "All that the route collects"} | names
        choose_from(
            "Waste to move", "pass_to_move", choices, pass_name, partial(setattr, session, "pass_name")
        )
    locked = sorted(plan.locked.intersection(session.routes))
    if locked:
        st.caption(f"{plain(titles[locked[0]])} is locked. Unlock it to move its stops.")
        return
    free = (index for index in range(len(titles)) if index not in plan.locked)
    targets: dict[str, int | None] = {_summary(plan, titles, at): at for at in _firsts(plan, titles, free)}
    targets[NEW_ROUTE] = None

    def move(chosen: str | None) -> None:
        if chosen in targets:
            apply_move(session, lambda plan: plan.move(stops, targets[chosen], pass_name))

    st.selectbox("Move to", targets, placeholder="Choose a route, or drag", **bound("move_to", None, move))
    if scenario.settings.cycle_days > 1:
        now = {plan.days_of(plan.serving([task])) for task in session.tasks}
        offered = [days for days in common_patterns(scenario, session.tasks) if now != {days}]
        if len(passes) > 1 and pass_name is None:
            why = "Choose one waste to move it to another day."
        else:
            why = (
                "This stop allows no other days."
                if len(stops) == 1
                else "No other days suit all these stops."
            )
        _offer_days(
            session,
            "Move to another day",
            offered,
            lambda plan, days: plan.move_to_days(stops, days, pass_name),
            why,
        )


def _show_round(session: EditSession, titles: Sequence[str]) -> None:
    plan, route = session.current, session.route
    if not session.stops:
        names = {index: _dated(plan, titles, index) for index in _firsts(plan, titles, range(len(titles)))}
        choose_from(
            "Round",
            "round_to_move",
            {None: "Choose a round", **names},
            None if route is None else plan.repeats[route][0],
            lambda index: setattr(session, "selected", () if index is None else (index,)),
        )
    if route is None:
        return
    if route in plan.locked:
        st.caption(f"{plain(titles[route])} is locked, so it keeps its days.")
        return
    offered = [days for days in plan.days_for_round(route) if days != plan.days_of(plan.repeats[route])]
    why = f"No other days suit all the stops of {titles[route]}."
    _offer_days(
        session,
        "Move the round to another day",
        offered,
        lambda plan, days: plan.move_round(route, days),
        why,
    )


def _offer_days(
    session: EditSession,
    label: str,
    offered: Sequence[Pattern],
    move: Callable[[EditedPlan, Pattern], EditedPlan],
    why_none: str,
) -> None:
    calendar = session.current.scenario.settings.calendar
    choices = {capitalised(days_text(calendar, days)): days for days in offered}

    def choose(chosen: str | None) -> None:
        if chosen in choices:
            apply_move(session, lambda plan: move(plan, choices[chosen]))

    if choices:
        st.selectbox(label, choices, placeholder="Choose the days", **bound(label, None, choose))
    else:
        st.caption(plain(why_none))
