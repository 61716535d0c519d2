"""Which plan the Compare page puts beside the chosen one."""

from collections.abc import Collection
from typing import NamedTuple

import streamlit as st

PAIRED = "compare-paired"
_OTHER = "compare-other"


class RunPlan(NamedTuple):
    run: int  # its id, which stays the same when other runs are overlaid
    plan: int


TODAYS = RunPlan(-1, 0)  # today's plan, which is of no run


def other_plan(offered: Collection[RunPlan]) -> RunPlan | None:
    """None while one plan is shown alone."""
    if not offered or not st.session_state.get(PAIRED):
        return None
    wanted = st.session_state.get(_OTHER)
    return wanted if wanted in offered else next(iter(offered))


def put_beside(other: RunPlan) -> None:
    st.session_state[PAIRED], st.session_state[_OTHER] = True, other
