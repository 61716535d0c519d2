"""The Best-Worst Method in plain questions."""

from collections.abc import Sequence

import streamlit as st

from engine.methods.best_worst import MOST_TIMES, best_worst

AGREEING = 0.25  # the inconsistency up to which answers are taken to agree
TIMES = "From 1, the same, to 9, far more."


def ask_best_worst(key: str, criteria: Sequence[str]) -> tuple[float, ...]:
    """The weights that follow from the answers so far."""
    best = st.selectbox("Which matters most?", criteria, key=f"{key}_best")
    rest = [one for one in criteria if one != best]
    worst = rest[0]
    if len(rest) > 1:
        worst = st.selectbox("Which matters least?", rest, len(rest) - 1, key=f"{key}_worst_{best}")

    def times(more: str, less: str, most: int, usual: int) -> int:
        if most == 1:
            return 1
        question = f"How many times as much does {more.lower()} matter as {less.lower()}?"
        return st.slider(question, 1, most, min(usual, most), help=TIMES, key=f"{key}_{more}_{less}_{most}")

    span = times(best, worst, MOST_TIMES, 4)
    over, under = {best: 1, worst: span}, {best: span, worst: 1}
    for name in (one for one in rest if one != worst):
        over[name], under[name] = times(best, name, span, 2), times(name, worst, span, 2)
    found = best_worst([over[name] for name in criteria], [under[name] for name in criteria])
    st.write(
        " · ".join(
            f"{name} **{weight * 100:.0f} %**" for name, weight in zip(criteria, found.weights, strict=True)
        )
    )
    measure = f"Inconsistency is {found.inconsistency:.2f}, on a scale from 0 to 1."
    if found.inconsistency > AGREEING:
        st.warning(
            f"Your answers pull against each other: the last two should multiply to about {span}. {measure}"
        )
    elif len(criteria) > 2:
        st.caption(f"Your answers agree with each other. {measure}")
    return found.weights
