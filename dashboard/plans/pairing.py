"""Which plan the Compare page puts beside the chosen one."""

from collections.abc import Collection, Sequence

import streamlit as st

from dashboard.charts.front import Pick
from engine.workspace.runs import Run

PAIRED = "compare-paired"
TODAYS = Pick(-1, 0)  # today's plan, which is on no front
_OTHER = "compare-other"


def other_plan(runs: Sequence[Run], offered: Collection[Pick]) -> Pick | None:
    """None while one plan is shown alone."""
    if not offered or not st.session_state.get(PAIRED):
        return None
    wanted = st.session_state.get(_OTHER)
    return next((pick for pick in offered if _lasting(runs, pick) == wanted), next(iter(offered)))


def put_beside(runs: Sequence[Run], pick: Pick) -> None:
    st.session_state[PAIRED], st.session_state[_OTHER] = True, _lasting(runs, pick)


def _lasting(runs: Sequence[Run], pick: Pick) -> tuple[int, int]:
    """A plan by its run's id, which stays the same when other runs are overlaid."""
    return pick if pick == TODAYS else (runs[pick.front].id, pick.plan)
