"""The years, growth and interest of a business case. They are settings, saved with the scenario."""

import streamlit as st

from dashboard import state
from dashboard.state.tab import remembered, this_tab
from dashboard.ui.text import duration, plain
from dashboard.ui.widgets import bound
from engine.experiments.investment.design import USUAL_SECONDS, Investment
from engine.investment.site_rules import SiteRules
from engine.investment.wording import free_building
from engine.options.search import Options
from engine.plan.wording import called, counted, listed
from engine.scenario.scenario import Scenario

SECONDS = (10, 30, 60, int(USUAL_SECONDS), 180, 300, 600, 1800, 3600)


def ask_investment(scenario: Scenario) -> Investment:
    settings = scenario.settings
    st.number_input(
        "Years",
        1,
        100,
        **bound("case_years", settings.years, lambda years: state.edit_settings({"years": years})),
    )
    own = "A waste type's or a customer's own growth, on the Scenario page, goes before this."
    _ask_percent("Growth of the waste (% a year)", "growth", settings.growth, -50.0, own)
    _ask_percent("Interest (% a year)", "interest_rate", settings.interest_rate, 0.0, "Above inflation.")
    seconds = st.select_slider(
        "Time for the case",
        SECONDS,
        int(USUAL_SECONDS),
        duration,
        help="A small scenario is done sooner, and a large one may take longer. More time means less noise.",
        **remembered("seconds"),
    )
    _describe_sites(scenario)
    options = this_tab().options
    return Investment(scenario, Options(seconds=seconds, seed=options.seed, threads=options.threads))


def _ask_percent(label: str, name: str, share: float, least: float, hint: str) -> None:
    binding = bound(
        f"case_{name}",
        round(100.0 * share, 8),
        lambda typed: state.edit_settings({name: round(typed / 100, 10)}),
    )
    st.number_input(label, least, 100.0, step=0.5, format="%g", help=hint, **binding)


def _describe_sites(scenario: Scenario) -> None:
    rules = SiteRules(scenario)
    today = listed(called(site) for site in scenario.sites if site.id in rules.today)
    new = rules.usable - rules.today
    st.caption(plain(f"Today's sites: {today or 'none'}. To choose from: {counted(len(new), 'other site')}."))
    if not any(site.open_today for site in scenario.sites):
        st.caption("The Today page names no site as open today, so the required ones stand in.")
    for words in free_building(scenario, new):
        st.caption(plain(words))
