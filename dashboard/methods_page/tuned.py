"""What a tuning shows, and applying its settings."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from dashboard import state
from dashboard.charts.frame import show_chart
from dashboard.charts.methods import effects_chart
from dashboard.methods_page.forms import SETTINGS
from dashboard.navigation import link_to
from dashboard.state.tab import this_tab
from dashboard.weighing import ask_best_worst
from dashboard.widgets import figures_column
from engine.experiments.rows import rows_csv
from engine.experiments.trials import Outcome
from engine.experiments.tuning import Tuned, Tuning
from engine.scenario.objectives import OBJECTIVES

BY_NOISE, BY_CRITERIA = "Steadily good plans (signal to noise)", "My own weights (Best-Worst)"
HEADERS = {
    **SETTINGS,
    **{f"mean_{name}": f"Mean {objective.label.lower()}" for name, objective in OBJECTIVES.items()},
    "signal_to_noise": "Signal to noise (dB)",
}


def show_tuned(tuning: Tuning, outcomes: Sequence[Outcome]) -> None:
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
    rows = [
        {HEADERS.get(name, name.capitalize()): value for name, value in row.items()} for row in found.rows()
    ]
    columns = {header: figures_column([row[header] for row in rows]) for header in rows[0]}
    st.dataframe(rows, hide_index=True, column_config=columns)
    st.download_button(
        "The trials", rows_csv(found.rows()), "tune.csv", icon=":material/download:", on_click="ignore"
    )


def _apply(found: Tuned) -> None:
    tab, method = this_tab(), found.tuning.options.method
    seconds = None if "generations" in found.winner else tab.options.seconds
    tab.options = replace(tab.options.with_method(method), exact=False, seconds=seconds, **found.winner)
    state.notify(f"Optimise now uses {method} with these settings.")
