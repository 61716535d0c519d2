"""What a tuning shows, and applying its settings."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from dashboard import state
from dashboard.app_pages.methods.charts import effects_chart
from dashboard.app_pages.methods.forms import SETTINGS
from dashboard.charts.frame import show_chart
from dashboard.navigation import link_to
from dashboard.search.best_worst import ask_best_worst
from dashboard.state.tab import this_tab
from dashboard.ui.tables import show_table
from dashboard.ui.text import with_unit
from engine.experiments.rows import rows_csv
from engine.experiments.trials import Outcome
from engine.experiments.tuning import Tuned, Tuning
from engine.scenario.objectives import OBJECTIVES

BY_NOISE, BY_CRITERIA = "Steadily good plans (signal to noise)", "My own weights (Best-Worst)"


def show_tuning_results(tuning: Tuning, outcomes: Sequence[Outcome]) -> None:
    weights: tuple[float, ...] = ()
    if st.radio("Judge by", [BY_NOISE, BY_CRITERIA], horizontal=True) == BY_CRITERIA:
        with st.container(border=True):
            labels = [OBJECTIVES[name].label for name in tuning.scenario.settings.objectives]
            weights = ask_best_worst("tuning", ["Running time", *labels])
    found = Tuned(tuning, outcomes, weights)
    if found.is_flat:
        st.info("Every setting did equally well. To tell them apart, give each run less time.")
    else:
        best = ", ".join(f"{SETTINGS[name].lower()} {value:g}" for name, value in found.winner.items())
        st.success(f"Best for {tuning.options.method}: {best}.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Apply these settings", type="primary", disabled=found.is_flat, on_click=_apply, args=(found,)
        )
        link_to("optimise", "Then optimise with them")
    show_chart(effects_chart(found, SETTINGS), "methods_effects")
    st.caption(
        "Each point is the mean of the trials at that level. A flat line is a setting that matters little."
    )
    _show_trials(found)
    st.download_button(
        "The trials", rows_csv(found.rows()), "tune.csv", icon=":material/download:", on_click="ignore"
    )


def _show_trials(found: Tuned) -> None:
    currency = found.tuning.scenario.settings.currency
    headers = {**SETTINGS, "signal_to_noise": "Signal to noise (dB)"}
    for name, objective in OBJECTIVES.items():
        headers[f"mean_{name}"] = with_unit(f"Mean {objective.label.lower()}", objective.unit, currency)
    show_table(
        [{headers.get(name, name.capitalize()): value for name, value in row.items()} for row in found.rows()]
    )


def _apply(found: Tuned) -> None:
    tab, method = this_tab(), found.tuning.options.method
    seconds = None if "generations" in found.winner else tab.options.seconds
    tab.options = replace(tab.options.with_method(method), exact=False, seconds=seconds, **found.winner)
    state.notify(f"Optimise now uses {method} with these settings.")
