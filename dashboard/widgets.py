"""Widgets whose value is kept elsewhere, such as in the saved scenario."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from dashboard.text import plain


def bound(key: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's `key` and `on_change`. It shows `value`, also after an undo or another tab's edit."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def choose_from(
    label: str, key: str, names: Mapping[Any, str], current: object, apply: Callable[[Any], None]
) -> None:
    """A list that shows a choice which a click elsewhere may change too."""
    # Streamlit tells options apart by their words, and two runs may have the same.
    options: dict[str, Any] = {}
    for option, words in names.items():
        options[words if words not in options else f"{words} ({len(options) + 1})"] = option
    shown = next(words for words, option in options.items() if option == current)

    def choose(words: str) -> None:
        # A slow browser may still send an entry of the list before, such as when a search has just ended.
        if words in options:
            apply(options[words])

    st.selectbox(label, options, **bound(key, shown, choose))


def show_error(error: object) -> None:
    st.error("\n\n".join(plain(line) for line in str(error).splitlines()), icon=":material/error:")


def figures_column(figures: Sequence[float]) -> Any:
    """A table's column of numbers, with as many decimals as its largest needs."""
    largest = max((abs(figure) for figure in figures if math.isfinite(figure)), default=0)
    are_counts = all(isinstance(figure, int) for figure in figures)
    decimals = 0 if are_counts or largest >= 1000 else 1 if largest >= 100 else 2 if largest >= 0.1 else 4
    return st.column_config.NumberColumn(format=f"%,.{decimals}f")


def panel_and_main() -> tuple[Any, Any, Any]:
    """Places for the chief controls, the results, and further controls. style.css lays them out."""
    whole = st.container(key="panel_and_main")
    return whole.container(key="panel"), whole.container(key="main"), whole.container(key="further")
