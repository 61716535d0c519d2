"""What to sweep, and where to run it."""

import os
from dataclasses import replace

import streamlit as st

from dashboard.state.tab import this_tab
from dashboard.text import duration
from engine.experiments.inputs import Input, inputs_of
from engine.experiments.sweep import Axis, Sweep, tornado_axes, tornado_inputs
from engine.plan.options import Options
from engine.scenario.scenario import Scenario

RANGE, TORNADO = "Over a range", "Which input matters most"
SECONDS = (1, 2, 3, 5, 10, 20, 30, 60, 120, 300)
SCHEDULER_VARIABLE = "DASK_SCHEDULER_ADDRESS"


def ask_sweep(scenario: Scenario) -> Sweep:
    """Raises InputError for a choice that makes no sweep."""
    inputs = sorted(inputs_of(scenario, by_row=True), key=lambda found: bool(found.row))
    kind = st.segmented_control(
        "Kind", [RANGE, TORNADO], default=RANGE, required=True, key="sweep_kind", label_visibility="collapsed"
    )
    if kind == TORNADO:
        chosen = st.multiselect(
            "Inputs, each changed alone",
            [found for found in inputs if not found.is_confidence],
            tornado_inputs(scenario),
            format_func=_label,
            wrap=True,
        )
        percent = st.slider("Down and up by", 5, 50, 20, 5, format="%d%%")
        options = _ask_length()
        return Sweep(scenario, tornado_axes(chosen, percent / 100), options, separately=True)
    first = st.selectbox("Input", inputs, format_func=_label)
    ranges = [(first, _ask_range(first, 5))]
    others = [found for found in inputs if found != first]
    second = st.selectbox("Second input", others, None, format_func=_label, placeholder="None")
    ranges += [(second, _ask_range(second, 3))] if second else []
    options = _ask_length()
    axes = (Axis.between(found, *span, relative=not found.is_confidence) for found, span in ranges)
    return Sweep(scenario, tuple(axes), options)


def ask_scheduler() -> str | None:
    """For any page that starts many runs."""
    with st.expander("Run on many computers"):
        address = st.text_input(
            "Dask scheduler",
            os.environ.get(SCHEDULER_VARIABLE, ""),
            placeholder="tcp://host:8786",
            help="Blank runs on this computer. The manual's what-if page says how to start a cluster.",
            key="scheduler",
            persist_state="session",
        )
    return address.strip() or None


def _label(found: Input) -> str:
    return found.label


def _ask_range(found: Input, steps: int) -> tuple[float, float, int]:
    usual, most, unit = ((50, 100), 100, "%") if found.is_confidence else ((80, 120), 10_000, "% of now")
    with st.container(horizontal=True, wrap=False):
        low = st.number_input(f"From ({unit})", 0, most, usual[0], 10, key=f"from_{found.name}")
        high = st.number_input("To", 0, most, usual[1], 10, key=f"to_{found.name}")
        count = st.number_input("Steps", 2, 25, steps + found.is_confidence, key=f"steps_{found.name}")
    return low / 100, high / 100, count


def _ask_length() -> Options:
    """The rest of the options are the Optimise page's."""
    options = this_tab().options
    if options.generations is not None:
        return replace(options, generations=st.slider("Generations in each run", 1, 500, options.generations))
    return replace(options, seconds=st.select_slider("Time for each run", SECONDS, 3, format_func=duration))
