"""The Sweeps page."""

import math
import os
from collections.abc import Sequence
from functools import lru_cache

import streamlit as st

from dashboard import state
from dashboard.charts.frame import show_chart
from dashboard.charts.sweeps import line_chart
from dashboard.progress import follow_job, show_failure
from dashboard.state.jobs import Job, running_job, start_job
from dashboard.sweeps_page.findings import show_findings
from dashboard.sweeps_page.form import ask_scheduler, ask_sweep
from dashboard.text import counted, duration, moment, objective_title, plain
from dashboard.verdicts import usable_scenario
from dashboard.widgets import panel_and_main, show_error
from engine.experiments.runner import run_trials
from engine.experiments.sensitivity import Sensitivity
from engine.experiments.sweep import Sweep
from engine.experiments.trials import Outcome, stored_outcome
from engine.scenario.build import build_scenario
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.experiments import Experiment
from engine.workspace.workspace import Workspace

PAGE = "sweeps"
KIND = "sweep"


def show() -> None:
    if (scenario := usable_scenario()) is None:
        return
    panel, main, _ = panel_and_main()
    with panel:
        scheduler = _show_form(scenario)
    with main:
        if (job := running_job(PAGE)) is not None:
            follow_job(job, _progress_words, _show_so_far, every=1)
            return
        show_failure(PAGE)
        if saved := state.workspace().experiments.of(state.current_revision().scenario, KIND):
            _show_saved(saved, scheduler)
        else:
            st.info("Choose an input and press **Run the sweep**. The scenario is solved for each value.")


def _show_form(scenario: Scenario) -> str | None:
    try:
        sweep = ask_sweep(scenario)
    except InputError as error:
        show_error(error)
        return None
    button, scheduler = st.container(), ask_scheduler()
    is_busy, runs = running_job(PAGE) is not None, len(sweep.points)
    if button.button(
        "Run the sweep", type="primary", icon=":material/play_arrow:", width="stretch", disabled=is_busy
    ):
        _start(sweep, scheduler)
    rounds = math.ceil(runs / (sweep.options.threads or os.cpu_count() or 1))
    wait = (
        f", about {duration(rounds * limit)}" if (limit := sweep.options.time_limit) and not scheduler else ""
    )
    button.caption(f"{counted(runs, 'run')}{wait}")
    return scheduler


def _start(sweep: Sweep, scheduler: str | None) -> None:
    workspace, trials = state.workspace(), sweep.trials()
    keys, draft = [trial.key for trial in trials], sweep.scenario.draft
    workspace.experiments.add(
        state.current_revision().scenario, KIND, sweep.title, draft, sweep.design(), keys
    )

    def work(job: Job) -> str:
        def report(outcomes: Sequence[Outcome | None]) -> None:
            job.progress = Sensitivity(sweep, outcomes)
            job.share = len(job.progress.outcomes) / len(trials)

        threads = sweep.options.threads
        outcomes = run_trials(
            trials, workspace.trials, scheduler=scheduler, threads=threads, stop=job.stop, on_progress=report
        )
        return (
            "The sweep is stopped. Its finished runs are kept." if None in outcomes else "The sweep is done."
        )

    start_job(PAGE, "Sweeping", work)
    st.rerun()


def _progress_words(job: Job) -> str:
    found = job.progress
    return (
        "Preparing…" if found is None else f"{len(found.outcomes)} of {len(found.sweep.points)} runs finished"
    )


def _show_so_far(job: Job) -> None:
    found = job.progress
    if found is not None and not found.sweep.separately and found.best:
        title = objective_title(found.objective, found.sweep.scenario.settings.currency)
        show_chart(line_chart(found, title, lambda audit: audit.values[found.objective]), "growing_sweep")
    st.caption("Each finished run is saved, so a sweep that is stopped can go on later.")


def _show_saved(saved: list[Experiment], scheduler: str | None) -> None:
    workspace = state.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        place = st.selectbox(
            "Sweep",
            range(len(saved)),
            format_func=lambda at: f"{len(saved) - at}. {saved[at].label} ({moment(saved[at].saved)})",
            key=f"sweep_{saved[0].id}_{len(saved)}",
        )
        experiment = saved[place]
        finished = workspace.experiments.finished(experiment.id)
        found = _read(workspace, experiment, finished)
        objectives = found.sweep.scenario.settings.objectives
        if len(objectives) > 1:
            objective = st.selectbox(
                "Best plan by", objectives, format_func=lambda name: OBJECTIVES[name].label, width=190
            )
            found = _judged_by(found, objective)
        with st.popover("Delete", key=f"delete_sweep_{experiment.id}"):
            st.button(
                "Delete this sweep for good", on_click=workspace.experiments.delete, args=(experiment.id,)
            )
    if found.sweep.scenario.draft.fingerprint != state.current_draft().fingerprint:
        st.warning("The scenario has been edited since this sweep was made.", icon=":material/history:")
    if waiting := len(found.sweep.points) - len(found.outcomes):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(plain(f"This sweep is not finished: {counted(waiting, 'run')} to go."))
            if st.button("Resume", type="primary"):
                _start(found.sweep, scheduler)
    show_findings(found)


@lru_cache(4)
def _read(workspace: Workspace, experiment: Experiment, finished: int) -> Sensitivity:
    """It is read again when more of its runs have `finished`."""
    sweep = Sweep.from_design(build_scenario(workspace.experiments.draft(experiment.id)), experiment.design)
    return Sensitivity(sweep, [stored_outcome(trial, workspace.trials) for trial in sweep.trials()])


@lru_cache(4)
def _judged_by(found: Sensitivity, objective: str) -> Sensitivity:
    return Sensitivity(found.sweep, [found.outcomes.get(point) for point in found.sweep.points], objective)
