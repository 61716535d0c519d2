"""What to search for, and how. Objectives and rounds are the scenario's; the rest belongs to the tab."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.navigation import link_to
from dashboard.search.options import option, set_options
from dashboard.search.rule_settings import ask_details, ask_weights, fit_to_objectives
from dashboard.state.address import MOST_SEED
from dashboard.state.cache import cached
from dashboard.state.tab import this_tab
from dashboard.ui.text import method_title, plain
from dashboard.ui.widgets import bound
from engine.cores import usable_threads
from engine.options.rules import RULES
from engine.options.search import DEFAULT_SECONDS, Options
from engine.scenario.objectives import OBJECTIVES, known_objectives
from engine.scenario.scenario import Scenario
from engine.scenario.settings_reader import MOST_OBJECTIVES
from engine.solving.solve import METHODS
from engine.solving.studies import fixed_objectives

USUAL_GENERATIONS = 20

_fixed_objectives = cached(fixed_objectives)


def show_objectives(scenario: Scenario) -> None:
    def choose(names: list[str]) -> None:
        if names:
            state.edit_settings({"objectives": names})
        else:
            state.notify("A search needs at least one objective. Add the new one first.")

    wanted = {*known_objectives(scenario), *scenario.settings.objectives}
    offered = [name for name in OBJECTIVES if name in wanted]
    st.multiselect(
        "Objectives (one to three)",
        offered,
        format_func=lambda name: OBJECTIVES[name].label,
        max_selections=MOST_OBJECTIVES,
        select_all=False,
        wrap=True,
        help="\n\n".join(f"**{OBJECTIVES[name].label}:** {OBJECTIVES[name].help}" for name in offered),
        **bound("objectives", list(scenario.settings.objectives), choose),
    )
    if scenario.stops and scenario.sites and len(scenario.settings.objectives) > 1:
        fixed = _fixed_objectives(scenario)
        for name in (name for name in scenario.settings.objectives if name in fixed):
            st.caption(plain(fixed[name]))


def show_rounds(scenario: Scenario) -> None:
    settings = scenario.settings
    if not settings.study_kind.has_routes:
        return

    def save(name: str, value: object) -> None:
        state.edit_settings({name: value})

    st.toggle(
        "Compact rounds",
        help="Each round has an area of its own, and the crews' hours are even. That may cost a little more.",
        **bound("rounds", settings.is_compact, lambda on: save("rounds", "compact" if on else "free")),
    )
    if scenario.todays_rounds or settings.max_changed is not None:
        st.number_input(
            "Move at most … % of the stops",
            0.0,
            100.0,
            None,
            step=5.0,
            format="%g",
            placeholder="no limit",
            help="The others stay on the round that they have today.",
            **bound("max_changed", settings.max_changed, partial(save, "max_changed")),
        )
    if settings.counts_changes and not scenario.todays_rounds:
        st.caption("Today's rounds are not known, so no stop counts as moved.")
        link_to("today", "Load today's routes")


def show_search_settings(scenario: Scenario) -> None:
    options = this_tab().options
    st.caption("The search breeds new plans from good ones. These settings suit most scenarios as they are.")
    st.selectbox(
        "Method",
        list(METHODS),
        format_func=method_title,
        **bound("option_method", options.method, _set_method),
    )
    st.caption(plain(METHODS[options.method]))
    if options.method in RULES:
        _show_rule(scenario.settings.objectives)
    st.toggle(
        "Count generations, not time",
        help="Then the same seed always gives the same plans.",
        **bound("by_generations", options.generations is not None, _count_generations),
    )
    with st.expander("Breeding, which a proof does not use") if options.is_exact else st.container():
        st.slider("Population", 2, max(400, options.population), **option("population"))
        st.slider("Crossover rate", 0.0, 1.0, step=0.05, **option("crossover_rate"))
        st.slider("Mutation rate", 0.0, 1.0, step=0.05, **option("mutation_rate"))
    with st.container(horizontal=True):
        st.number_input("Seed", 0, MOST_SEED, **option("seed"))
        cores = max(usable_threads(), options.threads or 1)
        st.number_input("Cores", 1, cores, None, placeholder="all", **option("threads"))


def _show_rule(objectives: tuple[str, ...]) -> None:
    tab = this_tab()
    options = tab.options = fit_to_objectives(tab.options, objectives)
    if "weights" in RULES[options.method].reads:
        st.number_input("Sweep the weights: levels", 2, 101, None, placeholder="one set", **option("sweep"))
    if not options.sweep:
        ask_weights("option", options, objectives, _keep)
    ask_details("option", options, objectives, _keep)


def _set_method(method: str) -> None:
    _keep(this_tab().options.with_method(method))


def _keep(options: Options) -> None:
    this_tab().options = options


def _count_generations(counted: bool) -> None:
    set_options(
        seconds=None if counted else DEFAULT_SECONDS, generations=USUAL_GENERATIONS if counted else None
    )
