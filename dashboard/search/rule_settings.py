"""The widgets of a compromise rule's settings, for the Compare and Optimise pages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.state.tab import notify
from dashboard.ui.widgets import bound
from engine.options.rules import RULES
from engine.options.search import LISTS, Options
from engine.scenario.objectives import OBJECTIVES

Keep = Callable[[Options], None]
SCALES = {"range": "Its range, from best to worst", "best": "Its best value"}


def fit_to_objectives(options: Options, objectives: Sequence[str]) -> Options:
    """Without the lists that were made for another number of objectives."""
    blank: dict[str, Any] = {name: () for name in LISTS if len(getattr(options, name)) != len(objectives)}
    return replace(options, **blank)


def ask_weights(key: str, options: Options, objectives: Sequence[str], keep: Keep) -> None:
    if "weights" not in RULES[options.method].reads:
        return
    weights = options.weights or (50,) * len(objectives)

    def change(place: int, weight: int) -> None:
        if any(changed := _with(weights, place, weight)):
            keep(replace(options, weights=changed))
        else:
            notify("At least one objective must count.")

    for place, name in enumerate(objectives):
        binding = bound(f"{key}_weight_{name}", round(weights[place]), partial(change, place))
        st.slider(f"Weight of {OBJECTIVES[name].label.lower()}", 0, 100, **binding)


def ask_details(
    key: str,
    options: Options,
    objectives: Sequence[str],
    keep: Keep,
    ideal: Mapping[str, float] | None = None,
) -> None:
    """Whatever the rule reads besides weights. With no `ideal` to start from, goals are not asked for."""
    reads = RULES[options.method].reads

    def field(name: str) -> dict[str, Any]:
        return bound(
            f"{key}_{name}", getattr(options, name), lambda new: keep(replace(options, **{name: new}))
        )

    if "phi" in reads:
        st.slider(
            "Evenness, φ", 0.0, 1.0, step=0.05, help="1 looks only at the weakest objective.", **field("phi")
        )
    least = options.least or (0.0,) * len(objectives)
    goals = options.goals or tuple(ideal[name] for name in objectives if ideal)

    def set_least(place: int, percent: int) -> None:
        keep(replace(options, least=_with(least, place, percent / 100)))

    def set_goal(place: int, goal: float) -> None:
        keep(replace(options, goals=_with(goals, place, goal)))

    for place, name in enumerate(objectives):
        label = OBJECTIVES[name].label.lower()
        if "least" in reads:
            binding = bound(f"{key}_least_{name}", round(100 * least[place]), partial(set_least, place))
            st.slider(f"Least satisfaction with {label}", 0, 100, step=5, format="%d %%", **binding)
        if "goals" in reads and goals:
            binding = bound(f"{key}_goal_{name}", float(goals[place]), partial(set_goal, place))
            st.number_input(f"Goal for {label}", step=1.0, **binding)
    if "scale" in reads:
        st.selectbox(
            "Measure each objective against", list(SCALES), format_func=SCALES.__getitem__, **field("scale")
        )


def _with(values: Sequence[float], place: int, value: float) -> tuple[float, ...]:
    return (*values[:place], value, *values[place + 1 :])
