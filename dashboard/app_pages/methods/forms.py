"""What to compare, and what to tune."""

import re

import streamlit as st

from dashboard.search.experiments import ask_length
from dashboard.state.cache import cached
from dashboard.state.tab import remembered, this_tab
from dashboard.ui.text import method_title, plain
from engine.experiments.comparison import Comparison
from engine.experiments.tuning import USUAL_LEVELS, Tuning, usual_levels
from engine.methods.taguchi import ARRAYS
from engine.options.search import Options
from engine.plan.wording import capitalised
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.solving.solve import METHODS
from engine.solving.support import check_method

SETTINGS = {
    "population": "Population",
    "crossover_rate": "Crossover rate",
    "generations": "Generations",
    "mutation_rate": "Mutation rate",
}
UNEQUAL = "A generation of hybrid does far more work than one of nsga2; equal time is the fair test."
ARRAY_TITLES = {"L9": "9 trials of 3 levels (Taguchi L9)", "L16": "16 trials of 4 levels (Taguchi L16)"}


def ask_comparison(scenario: Scenario) -> Comparison:
    described = "\n\n".join(f"**{name}:** {plain(words)}" for name, words in METHODS.items())
    methods = st.multiselect(
        "Methods",
        list(METHODS),
        ["hybrid", _usual_rival(scenario)],
        method_title,
        wrap=True,
        help=described,
        **remembered("methods"),
    )
    seeds = st.slider(
        "Runs of each method",
        1,
        30,
        5,
        help="With fewer than 4, luck cannot be ruled out.",
        **remembered("seeds"),
    )
    return Comparison(scenario, ask_length(this_tab().options, UNEQUAL), tuple(methods), seeds)


@cached
def _usual_rival(scenario: Scenario) -> str:
    try:
        check_method(scenario, Options(method="nsga2"))
    except InputError:
        return "weighted-sum"
    return "nsga2"


def ask_tuning(scenario: Scenario) -> Tuning:
    method = st.selectbox("Method", list(USUAL_LEVELS), format_func=method_title, **remembered("tuned"))
    array = st.selectbox(
        "How many settings to try", list(ARRAYS), format_func=ARRAY_TITLES.__getitem__, **remembered("array")
    )
    seeds = st.slider("Runs of each trial", 1, 10, 2, **remembered("trial_seeds"))
    options = ask_length(this_tab().options.with_method(method))
    levels = {}
    with st.expander("Levels to try"):
        for name, usual in usual_levels(options, array).items():
            shown = ", ".join(f"{level:g}" for level in usual)
            typed = st.text_input(SETTINGS[name], shown, **remembered(f"levels_{name}_{shown}"))
            try:
                levels[name] = [float(part) for part in typed.replace(",", " ").split()]
            except ValueError:
                raise InputError(Problem(f"{SETTINGS[name]} needs numbers, such as {shown}.")) from None
    try:
        return Tuning(scenario, options, array, levels, seeds)
    except InputError as error:
        # The engine names a setting as a program or a command does.
        words = re.sub("|".join(SETTINGS), lambda name: SETTINGS[name[0]].lower(), str(error))
        raise InputError(Problem(f"{capitalised(words)}.")) from None
