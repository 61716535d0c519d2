"""Asking HiGHS for the best flows of the chosen hazardous plan."""

import streamlit as st

from dashboard.state.jobs import Job, running_job, start_job
from dashboard.state.search import save_run
from dashboard.state.tab import this_tab, workspace
from dashboard.status.progress import follow_job, show_failure
from engine.solving.reoptimise_flows import reoptimise_plan
from engine.workspace.runs import Run

PAGE = "compare"
MOST_SECONDS = 600


def offer_reoptimisation(run: Run, index: int) -> None:
    if run.front.plans[index].audit.flows is None:
        return
    if job := running_job(PAGE):
        follow_job(job, lambda _: "Finding the best flows; Stop keeps the best so far…", every=0.5)
        return
    st.button(
        "Perfect this plan's flows",
        icon=":material/auto_fix_high:",
        help="Keeps the sites, and has an exact solver look for flows that are better in some way and "
        "worse in none. Better flows are saved as a new run.",
        on_click=_start,
        args=(run, index),
    )
    show_failure(PAGE)


def _start(run: Run, index: int) -> None:
    runs, tab = workspace().runs, this_tab()

    def reoptimise(job: Job) -> str:
        front = run.front
        found = reoptimise_plan(front, index, MOST_SECONDS, job.stop)
        if found.front is not front:
            label = f"{run.label}, plan {found.plan + 1} perfected"
            job.run = save_run(runs, job.scenario, found.front, label).id
            tab.plan = (job.run, found.plan)
        return found.said

    start_job(PAGE, "Perfecting the flows", reoptimise)
