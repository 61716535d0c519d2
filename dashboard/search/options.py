"""Widgets that are tied to the tab's search options."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.state.tab import page_key, this_tab
from dashboard.ui.text import duration
from dashboard.ui.widgets import bound
from engine.options.search import Options
from engine.scenario.cells import significant
from engine.scenario.columns import columns_of
from engine.scenario.scenario import Scenario
from engine.travel.choose import preparation_seconds

SECONDS = (1, 2, 3, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600)
NOTICED_SECONDS = 2
SECONDS_A_STOP = 0.002
HELP = {column.field: column.help for column in columns_of(Options)}


def show_length(scenario: Scenario) -> None:
    options = this_tab().options
    if options.generations is None:
        limit = options.time_limit or 0
        binding = bound(page_key("option_seconds"), limit, lambda time: set_options(seconds=time))
        st.select_slider("Time to search", sorted({*SECONDS, limit}), format_func=duration, **binding)
    else:
        st.slider("Generations", 1, max(500, options.generations), **option("generations"))
    for note in filter(None, [preparation_note(scenario, options), hurry_note(len(scenario.stops), options)]):
        st.caption(note)


def hurry_note(stops: int, options: Options) -> str:
    """A city's first plan is valid, but may have nearly twice the trucks that it needs."""
    enough = next((one for one in SECONDS if one >= stops * SECONDS_A_STOP), SECONDS[-1])
    if options.time_limit is None or options.time_limit >= stops * SECONDS_A_STOP:
        return ""
    return f"That is short for {stops:,} stops, so the plans will be rough. Allow {duration(enough)} or more."


def preparation_note(scenario: Scenario, options: Options) -> str:
    """Only where road distances would make the search end late."""
    seconds = preparation_seconds(scenario)
    if seconds < max(NOTICED_SECONDS, (options.time_limit or 0) / 2):
        return ""
    wait = duration(significant(seconds, 1))
    return f"Road distances are worked out first. That can add about {wait}, and less the next time."


def option(name: str) -> dict[str, Any]:
    """What ties a widget to a field of the tab's options."""
    value = getattr(this_tab().options, name)
    return {
        "help": HELP[name],
        **bound(page_key(f"option_{name}"), value, lambda new: set_options(**{name: new})),
    }


def set_options(**changes: Any) -> None:
    this_tab().options = replace(this_tab().options, **changes)
