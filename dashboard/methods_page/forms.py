"""What to compare, and what to tune."""

from dataclasses import replace

import streamlit as st

from dashboard.state.tab import this_tab
from dashboard.sweeps_page.form import SECONDS
from dashboard.text import duration, plain
from engine.experiments.comparison import Comparison
from engine.experiments.tuning import USUAL_LEVELS, Tuning, usual_levels
from engine.methods.taguchi import ARRAYS
from engine.plan.options import Options
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.solving.solve import METHODS

SETTINGS = {
    "population": "Population",
    "crossover_rate": "Crossover rate",
    "generations": "Generations",
    "mutation_rate": "Mutation rate",
}
ARRAY_TITLES = {"L9": "L9: 9 trials, 3 levels", "L16": "L16: 16 trials, 4 levels"}


def ask_comparison(scenario: Scenario) -> Comparison:
    described = "\n\n".join(f"**{name}:** {plain(words)}" for name, words in METHODS.items())
    methods = st.multiselect("Methods", list(METHODS), ["hybrid", "nsga2"], wrap=True, help=described)
    seeds = st.slider("Runs of each method", 1, 30, 5, help="With fewer than 4, luck cannot be ruled out.")
    return Comparison(scenario, _ask_length(this_tab().options), tuple(methods), seeds)


def ask_tuning(scenario: Scenario) -> Tuning:
    method = st.selectbox("Method", list(USUAL_LEVELS))
    array = st.selectbox("Taguchi array", list(ARRAYS), format_func=ARRAY_TITLES.__getitem__)
    seeds = st.slider("Runs of each trial", 1, 10, 2)
    options = _ask_length(this_tab().options.with_method(method))
    levels = {}
    with st.expander("Levels to try"):
        for name, usual in usual_levels(options, array).items():
            shown = ", ".join(f"{level:g}" for level in usual)
            typed = st.text_input(SETTINGS[name], shown, key=f"levels_{name}_{shown}")
            try:
                levels[name] = [float(part) for part in typed.replace(",", " ").split()]
            except ValueError:
                raise InputError(Problem(f"{SETTINGS[name]} needs numbers, such as {shown}.")) from None
    return Tuning(scenario, options, array, levels, seeds)


def _ask_length(options: Options) -> Options:
    """By time or by generations, as on the Optimise page."""
    if options.generations is None:
        return replace(
            options, seconds=st.select_slider("Time for each run", SECONDS, 3, format_func=duration)
        )
    caution = "A generation of hybrid does far more work than one of nsga2; equal time is the fair test."
    return replace(
        options, generations=st.slider("Generations in each run", 1, 500, options.generations, help=caution)
    )
