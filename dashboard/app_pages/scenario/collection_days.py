"""The working days, how often each waste type is emptied, and which types are collected together."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.navigation import link_to
from dashboard.status.sound_edits import save_change
from dashboard.ui.callbacks import queued
from dashboard.ui.text import number, plain
from dashboard.ui.widgets import bound, choose_from
from engine.experiments.frequencies import (
    pass_mates,
    with_pass,
    with_type_frequency,
    with_weekdays,
    with_working_days,
)
from engine.experiments.frequencies.cycle import with_type_cells
from engine.experiments.frequencies.words import offered_frequencies, own_visits, type_frequency, type_row
from engine.model.amounts import NOTHING, whole_load
from engine.model.pickups import passes, pickups
from engine.plan.wording import counted, listed
from engine.scenario.calendar import WEEKDAYS
from engine.scenario.draft import Draft
from engine.scenario.scenario import Scenario

FIELD_WIDTH = 210  # pixels
DAYS_HELP = (
    "Leave it blank for evenly spread days. Or write those allowed: Mon+Thu or Tue+Fri; Tue A for week A."
)


def show_collection_days() -> None:
    if (scenario := state.current_scenario()) is None:
        st.info("Mend the problems below first.")
    elif not scenario.stops:
        st.info("Add your collection points first.")
    elif not scenario.settings.working_days:
        _offer_start(scenario)
    else:
        _show_week(scenario)
        for waste in scenario.wastes:
            _show_type(scenario, waste)
        _show_rules(scenario)
        st.caption(
            "The amounts in your tables are those of one visit, and stay as they are here. "
            "To empty the same waste more or less often, make a variant."
        )
        link_to("variants", "Try another frequency with the same tonnes")


def _saving(change: Callable[[Scenario, Any], Draft]) -> Callable[[Any], None]:
    return lambda value: save_change(lambda scenario: change(scenario, value))


def _offer_start(scenario: Scenario) -> None:
    days = scenario.settings.cycle_days
    now = "on every working day" if days == 1 else f"once in {days} working days"
    now = "The days are only numbered." if scenario.has_calendar else f"Each stop is now emptied {now}."
    st.markdown(f"{now} With a calendar, each waste type has its own frequency, such as twice a week.")
    start = partial(save_change, lambda scenario: with_weekdays(scenario).draft)
    st.button("Set frequencies", type="primary", icon=":material/calendar_month:", on_click=queued(start))


def _show_week(scenario: Scenario) -> None:
    calendar = scenario.settings.calendar
    st.pills(
        "Working days",
        range(len(WEEKDAYS)),
        selection_mode="multi",
        format_func=lambda day: WEEKDAYS[day][:3],
        **bound("working_days", sorted(calendar.weekdays), _saving(with_working_days)),
    )
    last = calendar.label(calendar.count)[-1]
    weeks = f"every {calendar.weeks} weeks, which are called A {'and' if last == 'B' else 'to'} {last}"
    st.caption(f"The plan repeats {weeks if calendar.weeks > 1 else 'every week'}.")


def _show_type(scenario: Scenario, waste: str) -> None:
    calendar, frequency = scenario.settings.calendar, type_frequency(scenario, waste)
    mates, title = pass_mates(scenario, waste), plain(waste.capitalize())

    def set_frequency(chosen: Fraction) -> None:
        save_change(lambda now: with_type_frequency(now, [waste], chosen))
        if (after := state.current_scenario()) and len(pass_mates(after, waste)) < len(mates):
            state.notify(f"{waste.capitalize()} is now collected on its own, as its frequency differs.")

    def set_days(now: Scenario, text: str) -> Draft:
        return with_type_cells(now.draft, {one: {"days": text.strip()} for one in pass_mates(now, waste)})

    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=FIELD_WIDTH):
            offered = offered_frequencies(calendar, frequency)
            choose_from(f"{title} is emptied", f"often-{waste}", offered, frequency, set_frequency)
        if len(scenario.wastes) > 1:
            with st.container(width=FIELD_WIDTH):
                _ask_pass(scenario, waste, f"{title} is collected")
        st.text_input(
            f"{title} may come on",
            placeholder="any evenly spread days",
            help=DAYS_HELP,
            width=FIELD_WIDTH,
            **bound(f"days-{waste}", type_row(scenario, waste).days, _saving(set_days)),
        )
        tonnes = whole_load(scenario).get(waste, NOTHING).expected / calendar.weeks
        own = sum(waste in stop.waste and bool(own_visits(scenario, stop, waste)) for stop in scenario.stops)
        note = f"; own frequency at {counted(own, 'stop')}" * bool(own)
        st.caption(f"{number(tonnes)} t a week{note}", width="content")


def _ask_pass(scenario: Scenario, waste: str, label: str) -> None:
    groups: dict[str, list[str]] = {}
    for other, name in passes(scenario).items():
        if other != waste:
            groups.setdefault(name, []).append(other)
    offered: dict[str | None, str] = {None: "on its own"}
    offered.update((own[0], f"with {listed(own)}") for own in groups.values())
    partner = next(iter(groups.get(passes(scenario)[waste], ())), None)
    choose_from(
        label, f"pass-{waste}", offered, partner, _saving(lambda now, one: with_pass(now, waste, one))
    )


def _show_rules(scenario: Scenario) -> None:
    """Each only where it can make a difference."""
    settings, calendar = scenario.settings, scenario.settings.calendar
    kinds = {id(own): own for own in pickups(scenario).values()}.values()
    has_uneven_gaps = any(
        len(set(calendar.gaps(pattern))) > 1 for own in kinds for one in own for pattern in one.patterns
    )
    has_weekly_passes = any(sum(one.visits <= calendar.weeks for one in own) > 1 for own in kinds)
    rules = {
        "builds_up": (has_uneven_gaps, "Bins are fuller after a longer gap, such as the weekend"),
        "one_weekday": (has_weekly_passes, "A stop's weekly and rarer collections share one weekday"),
        "day_zones": (len(calendar.weekdays) > 1, "Each day's stops lie together in one area"),
    }
    for name, (matters, words) in rules.items():
        if (is_on := getattr(settings, name)) or matters:
            st.toggle(words, **bound(f"rule-{name}", is_on, partial(_set_rule, name)))


def _set_rule(name: str, is_on: bool) -> None:
    state.edit_settings({name: is_on or None})
