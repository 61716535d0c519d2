"""Background work as pages and the sidebar show it."""

import time
from collections.abc import Callable

import streamlit as st

from dashboard import state
from dashboard.state.jobs import Job, job_of, unannounced_jobs
from dashboard.state.tab import this_tab
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error


def announce_ended_jobs() -> None:
    for job in unannounced_jobs():
        if job.ended is not None:
            job.is_announced = True
            state.notify(f"{job.title} did not work: {job.error}" if job.error else job.outcome)
            if job.run is not None and job.scenario == state.current_revision().scenario:
                this_tab().run = job.run


def follow_in_sidebar(page: str) -> None:
    """The jobs that this page does not show itself."""
    jobs = [job for job in unannounced_jobs() if job is not job_of(page)]

    @st.fragment(run_every=2)
    def follow() -> None:
        if any(job.ended is not None for job in jobs):
            st.rerun()
        for job in jobs:
            st.progress(_share(job), f"{plain(job.title)}…")

    if jobs:
        with st.sidebar:
            follow()


def follow_job(
    job: Job, describe: Callable[[Job], str], show: Callable[[Job], None] | None = None, *, every: float
) -> None:
    """A bar with Stop, and whatever `show` draws, until the job ends. At first it is renewed every so many
    seconds."""
    pace = _pace(job, every)

    @st.fragment(run_every=pace)
    def follow() -> None:
        if job.ended is not None or _pace(job, every) != pace:
            st.rerun()
        if job.refusal:
            st.warning(plain(job.refusal), icon=":material/hourglass_top:")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.progress(_share(job), "Stopping…" if job.stop.is_set() else plain(describe(job)))
            st.button("Stop", icon=":material/stop:", on_click=job.stop.set, key=f"stop_{job.page}")
        if show:
            show(job)

    follow()


def show_failure(page: str) -> None:
    job = job_of(page)
    if job is not None and job.error:
        show_error(job.error)
    elif job is not None and job.stop.is_set() and job.run is None:
        st.info(plain(job.outcome), icon=":material/stop:")


def _pace(job: Job, quickest: float) -> float:
    """Drawing takes processor time from the job, and late in a search there is little news."""
    age = 0 if job.stop.is_set() else time.time() - job.began
    return max(quickest, 0 if age < 4 else 1 if age < 20 else 2)


def _share(job: Job) -> float:
    return min(max(job.share, 0.0), 1.0)
