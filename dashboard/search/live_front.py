"""A running search: its stage, and the front so far."""

import streamlit as st

from dashboard.charts.front import FrontChart
from dashboard.state.jobs import Job
from dashboard.status.progress import follow_job
from engine.plan.wording import counted

POLL_SECONDS = 0.4


def show_search(job: Job) -> None:
    follow_job(job, _stage_words, _show_so_far, every=POLL_SECONDS)


def _stage_words(job: Job) -> str:
    progress = job.progress
    if progress is None or progress.stage == "preparing":
        return "Preparing…"
    if progress.stage == "compiling":
        return "Setting the search up for this computer. This takes about a minute, the first time only."
    found = counted(len(progress.front.plans), "plan") if progress.front.plans else "no valid plan"
    if progress.stage == "proving":
        proven = sum(bool(plan.proof and plan.proof.proven) for plan in progress.front.plans)
        return f"Proving: {found} so far, {proven} proven"
    return f"Searching: {found} so far"


def _show_so_far(job: Job) -> None:
    progress = job.progress
    if progress is not None and progress.front.plans:
        FrontChart([("So far", progress.front)]).show("growing_front")
    st.caption("Stop keeps the plans found so far. The search goes on if you change page or reload.")
