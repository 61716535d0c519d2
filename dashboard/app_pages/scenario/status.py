"""The scenario at a glance: its size, and what is wrong with it."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.status.preconditions import located_message
from dashboard.ui.callbacks import queued
from dashboard.ui.text import bullets, quantity
from engine.model.amounts import total, whole_load
from engine.plan.wording import counted
from engine.scenario.checks import links_without_return
from engine.scenario.scenario import Scenario
from engine.scenario.uncertainty import total_waste


def show_figures(scenario: Scenario) -> None:
    kind = scenario.settings.study_kind
    span, routed = counted(scenario.settings.time_steps, kind.time_step), kind.has_routes
    waste = total(whole_load(scenario)).expected if scenario.has_calendar else total_waste(scenario).expected
    if routed and scenario.settings.working_days:
        span = counted(scenario.settings.calendar.weeks, "week")
    bases = sum(site.is_base for site in scenario.sites)
    figures: dict[str, str | int] = {
        "Stops" if routed else "Producers": f"{len(scenario.stops):,}",
        f"Waste in {span}": quantity(waste, "t"),
        **({kind.bases_title: bases} if routed else {}),
        "Plants": len(scenario.sites) - bases,
        **({"Truck types": len(scenario.vehicles)} if routed else {}),
    }
    with st.container(horizontal=True, gap="medium", width="content"):
        for label, value in figures.items():
            st.metric(label, value, width="content")


def show_problems(most: int = 50) -> None:
    draft, problems = state.current_draft(), state.current_problems()
    lines = [located_message(problem, draft) for problem in problems]
    if state.current_scenario() is None:
        st.error(
            f"**{counted(len(lines), 'problem')} to mend**\n\n{bullets(lines, most)}", icon=":material/error:"
        )
    elif lines:
        st.warning(f"**Worth a look**\n\n{bullets(lines, most)}", icon=":material/warning:")
        _offer_ways_back()


def _offer_ways_back() -> None:
    scenario = state.current_scenario()
    if scenario is None or not scenario.settings.study_kind.has_routes:
        return
    if scenario.settings.links_both_ways is None and links_without_return(scenario.links):
        with st.container(horizontal=True):
            for label, answer in (("Use each link both ways", True), ("Keep the links one way", False)):
                st.button(label, on_click=queued(partial(_answer_ways_back, answer)))


def _answer_ways_back(both_ways: bool) -> None:
    state.edit_settings({"links_both_ways": both_ways})
