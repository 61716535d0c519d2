"""The Methods page."""

from functools import lru_cache

import streamlit as st

from dashboard import state
from dashboard.app_pages.methods.comparison_results import show_comparison_results
from dashboard.app_pages.methods.forms import ask_comparison, ask_tuning
from dashboard.app_pages.methods.tuning_results import show_tuning_results
from dashboard.search.experiments import ExperimentKind
from dashboard.status.preconditions import usable_scenario
from dashboard.ui.text import plain
from dashboard.ui.widgets import panel_and_main, show_error
from engine.experiments.comparison import Comparison
from engine.experiments.runner import runs_at_once
from engine.experiments.trials import Outcome, stored_outcome
from engine.experiments.tuning import Tuning
from engine.scenario.build import build_scenario
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.experiments import Experiment
from engine.workspace.workspace import Workspace

PAGE = "methods"
COMPARISON, TUNING = (
    ExperimentKind("comparison", PAGE, "Comparing methods"),
    ExperimentKind("tuning", PAGE, "Tuning"),
)
TASKS = {"Compare methods": COMPARISON, "Tune settings": TUNING}
FIRST_STEPS = {
    COMPARISON: "Press **Run the comparison**. Each method solves the scenario several times.",
    TUNING: "Press **Run the tuning**. A few well-chosen trials show which settings suit this scenario.",
}
Design = Comparison | Tuning


def show() -> None:
    if (scenario := usable_scenario()) is None:
        return
    panel, main, _ = panel_and_main()
    with panel:
        task = st.segmented_control(
            "Task",
            list(TASKS),
            default=next(iter(TASKS)),
            required=True,
            key="methods_task",
            label_visibility="collapsed",
            persist_state="session",
        )
        kind = TASKS[task]
        _show_form(scenario, kind)
    with main:
        if kind.follow():
            return
        if saved := kind.saved():
            _show_saved(saved, kind)
        else:
            st.info(FIRST_STEPS[kind])


def _show_form(scenario: Scenario, kind: ExperimentKind) -> None:
    try:
        design = ask_comparison(scenario) if kind == COMPARISON else ask_tuning(scenario)
    except InputError as error:
        show_error(error)
        return
    _show_notes(design)
    runs, limit = len(design.trials()), design.options.seconds
    if kind.offer_run(runs, limit and runs * limit):
        kind.start(design, runs_at_once(design.options))


def _show_saved(saved: list[Experiment], kind: ExperimentKind) -> None:
    workspace = state.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        experiment = kind.choose(saved)
        kind.offer_delete(experiment)
    design, outcomes = _read(workspace, experiment, kind, workspace.experiments.finished(experiment.id))
    kind.show_how_made(design)
    _show_notes(design)
    if kind.offer_resume(experiment, waiting := outcomes.count(None)):
        kind.start(design, runs_at_once(design.options))
    ended = list(filter(None, outcomes))
    if ended and all(one.failure for one in ended):
        show_error(f"No run has found a valid plan. {ended[0].failure}")
    elif isinstance(design, Comparison) and ended:
        show_comparison_results(design, outcomes)
    elif isinstance(design, Tuning) and not waiting:
        show_tuning_results(design, ended)


def _show_notes(design: Design) -> None:
    for note in design.notes:
        st.caption(plain(note))


@lru_cache(4)
def _read(
    workspace: Workspace, experiment: Experiment, kind: ExperimentKind, finished: int
) -> tuple[Design, list[Outcome | None]]:
    """It is read again when more of its runs have `finished`."""
    scenario = build_scenario(workspace.experiments.draft(experiment.id))
    design = (Comparison if kind == COMPARISON else Tuning).from_design(scenario, experiment.design)
    return design, [stored_outcome(trial, workspace.trials) for trial in design.trials()]
