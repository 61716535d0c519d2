"""The Sweeps page."""

import math
from functools import lru_cache

import streamlit as st

from dashboard import state
from dashboard.app_pages.sweeps.charts import line_chart
from dashboard.app_pages.sweeps.form import ask_sweep
from dashboard.app_pages.sweeps.results import show_sweep_results
from dashboard.charts.frame import show_chart
from dashboard.plans.pickers import cached_confidence_words
from dashboard.search.experiments import ExperimentKind
from dashboard.state.jobs import Job
from dashboard.status.preconditions import usable_scenario
from dashboard.ui.text import objective_title
from dashboard.ui.widgets import panel_and_main, show_error
from engine.cores import usable_threads
from engine.experiments.sensitivity import Sensitivity, follow_ups_of
from engine.experiments.stages import stored_stages
from engine.experiments.sweep import Sweep
from engine.scenario.build import build_scenario
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.experiments import Experiment
from engine.workspace.workspace import Workspace

SWEEP = ExperimentKind("sweep", "sweeps", "Sweeping")


def show() -> None:
    if (scenario := usable_scenario()) is None:
        return
    panel, main, _ = panel_and_main()
    with panel:
        _show_form(scenario)
    with main:
        if SWEEP.follow(show=_show_so_far):
            return
        if saved := SWEEP.saved():
            _show_saved(saved)
        else:
            st.info("Choose an input and press **Run the sweep**. The scenario is solved for each value.")


def _show_form(scenario: Scenario) -> None:
    try:
        sweep = ask_sweep(scenario)
    except InputError as error:
        show_error(error)
        return
    runs, options = len(sweep.points), sweep.options
    rounds = math.ceil(runs / (options.threads or usable_threads()))
    if SWEEP.offer_run(runs, options.time_limit and rounds * options.time_limit):
        SWEEP.start(sweep, options.threads, follow_ups_of(sweep))


def _show_so_far(job: Job) -> None:
    found = None
    if so_far := job.progress:
        points = len(so_far.design.points)
        found = Sensitivity(so_far.design, so_far.outcomes[:points])
        if len(so_far.outcomes) > points:
            st.caption("The sites differ between runs. Further runs now tell real changes from luck.")
    if found is not None and not found.sweep.separately and found.best:
        title = objective_title(found.objective, found.sweep.scenario.settings.currency)
        show_chart(line_chart(found, title, lambda audit: audit.values[found.objective]), "growing_sweep")
    st.caption("Each finished run is saved, so a sweep that is stopped can go on later.")


def _show_saved(saved: list[Experiment]) -> None:
    workspace = state.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        experiment = SWEEP.choose(saved)
        found, waiting = _read(workspace, experiment, workspace.experiments.finished(experiment.id))
        objectives = found.sweep.scenario.settings.objectives
        if len(objectives) > 1:
            objective = st.selectbox(
                "Best plan by", objectives, format_func=lambda name: OBJECTIVES[name].label, width=190
            )
            found = _judged_by(found, objective)
        SWEEP.offer_delete(experiment)
    confidence = cached_confidence_words(found.sweep.scenario)
    if any(axis.input.is_confidence for axis in found.sweep.axes):
        confidence += ", but for the levels that it varies"
    SWEEP.show_how_made(found.sweep, confidence)
    if SWEEP.offer_resume(experiment, waiting, is_checking=len(found.outcomes) == len(found.sweep.points)):
        SWEEP.start(found.sweep, found.sweep.options.threads, follow_ups_of(found.sweep))
    show_sweep_results(found)


@lru_cache(4)
def _read(workspace: Workspace, experiment: Experiment, finished: int) -> tuple[Sensitivity, int]:
    """It is read again when more of its runs have `finished`."""
    sweep = Sweep.from_design(build_scenario(workspace.experiments.draft(experiment.id)), experiment.design)
    known, waiting = stored_stages(sweep.trials(), follow_ups_of(sweep), workspace.trials)
    return Sensitivity.of(sweep, known), waiting


@lru_cache(4)
def _judged_by(found: Sensitivity, objective: str) -> Sensitivity:
    return Sensitivity.of(found.sweep, found.known, objective)
