"""What to sweep."""

import streamlit as st

from dashboard import state
from dashboard.search.experiments import ask_length
from dashboard.state.tab import remembered, this_tab
from engine.experiments.inputs import Input, inputs_of
from engine.experiments.sweep import Axis, Sweep, tornado_axes, tornado_inputs
from engine.scenario.scenario import Scenario

RANGE, TORNADO = "Over a range", "Which input matters most"


def ask_sweep(scenario: Scenario) -> Sweep:
    """Raises InputError for a choice that makes no sweep."""
    inputs = sorted(inputs_of(scenario, by_row=True), key=lambda found: bool(found.row))
    saved = state.current_revision().scenario  # another has other inputs
    kind = st.segmented_control(
        "Kind",
        [RANGE, TORNADO],
        default=RANGE,
        required=True,
        label_visibility="collapsed",
        **remembered("kind"),
    )
    if kind == TORNADO:
        chosen = st.multiselect(
            "Inputs, each changed alone",
            [found for found in inputs if not found.is_confidence],
            tornado_inputs(scenario),
            format_func=_label,
            wrap=True,
            **remembered(f"inputs_{saved}"),
        )
        percent = st.slider("Down and up by", 5, 50, 20, 5, format="%d %%", **remembered("percent"))
        options = ask_length(this_tab().options)
        return Sweep(scenario, tornado_axes(chosen, percent / 100), options, separately=True)
    first = st.selectbox("Input", inputs, format_func=_label, **remembered(f"first_{saved}"))
    ranges = [(first, _ask_range(first, 6 if first.is_confidence else 5))]
    others = [found for found in inputs if found != first]
    second = st.selectbox(
        "Second input", others, None, format_func=_label, placeholder="None", **remembered(f"second_{saved}")
    )
    ranges += [(second, _ask_range(second, 3))] if second else []
    options = ask_length(this_tab().options)
    axes = (Axis.between(found, *span, relative=not found.is_confidence) for found, span in ranges)
    return Sweep(scenario, tuple(axes), options)


def _label(found: Input) -> str:
    return found.label


def _ask_range(found: Input, steps: int) -> tuple[float, float, int]:
    usual, most, unit = ((50, 100), 100, "%") if found.is_confidence else ((80, 120), 10_000, "% of now")
    with st.container(horizontal=True, wrap=False):
        low = st.number_input(f"From ({unit})", 0, most, usual[0], 10, **remembered(f"from_{found.name}"))
        high = st.number_input("To", 0, most, usual[1], 10, **remembered(f"to_{found.name}"))
        count = st.number_input("Steps", 2, 25, steps, **remembered(f"steps_{found.name}"))
    return low / 100, high / 100, count
