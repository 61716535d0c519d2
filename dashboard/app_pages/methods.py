"""The Methods page."""

from collections.abc import Sequence
from functools import lru_cache

import streamlit as st

from dashboard import state
from dashboard.methods_page.forms import ask_comparison, ask_tuning
from dashboard.methods_page.standings import show_standings
from dashboard.methods_page.tuned import show_tuned
from dashboard.progress import follow_job, show_failure
from dashboard.state.jobs import Job, running_job, start_job
from dashboard.sweeps_page.form import ask_scheduler
from dashboard.text import counted, duration, moment
from dashboard.verdicts import usable_scenario
from dashboard.widgets import panel_and_main, show_error
from engine.experiments.comparison import Comparison
from engine.experiments.runner import run_trials, runs_at_once
from engine.experiments.trials import Outcome, stored_outcome
from engine.experiments.tuning import Tuning
from engine.scenario.build import build_scenario
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.experiments import Experiment
from engine.workspace.workspace import Workspace

PAGE = "methods"
COMPARISON, TUNING = "comparison", "tuning"
TASKS = {COMPARISON: "Compare methods", TUNING: "Tune settings"}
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
        kind = st.segmented_control(
            "Task",
            list(TASKS),
            default=COMPARISON,
            required=True,
            format_func=TASKS.__getitem__,
            key="methods_task",
            label_visibility="collapsed",
            persist_state="session",
        )
        scheduler = _show_form(scenario, kind)
    with main:
        if (job := running_job(PAGE)) is not None:
            follow_job(job, lambda job: job.progress or "Preparing…", lambda _: None, every=1)
            st.caption("Each finished run is saved, so what is stopped can go on later.")
            return
        show_failure(PAGE)
        if saved := state.workspace().experiments.of(state.current_revision().scenario, kind):
            _show_saved(saved, kind, scheduler)
        else:
            st.info(FIRST_STEPS[kind])


def _show_form(scenario: Scenario, kind: str) -> str | None:
    try:
        design = ask_comparison(scenario) if kind == COMPARISON else ask_tuning(scenario)
    except InputError as error:
        show_error(error)
        return None
    button, scheduler = st.container(), ask_scheduler()
    is_busy, runs = running_job(PAGE) is not None, len(design.trials())
    if button.button(
        f"Run the {kind}", type="primary", icon=":material/play_arrow:", width="stretch", disabled=is_busy
    ):
        _start(design, kind, scheduler)
    limit = design.options.seconds
    button.caption(
        counted(runs, "run") + (f", about {duration(runs * limit)}" if limit and not scheduler else "")
    )
    return scheduler


def _start(design: Design, kind: str, scheduler: str | None) -> None:
    workspace, trials = state.workspace(), design.trials()
    keys, draft = [trial.key for trial in trials], design.scenario.draft
    workspace.experiments.add(
        state.current_revision().scenario, kind, design.title, draft, design.design(), keys
    )

    def work(job: Job) -> str:
        def report(outcomes: Sequence[Outcome | None]) -> None:
            ended = sum(one is not None for one in outcomes)
            job.progress, job.share = f"{ended} of {len(trials)} runs finished", ended / len(trials)

        threads = runs_at_once(design.options)
        outcomes = run_trials(
            trials, workspace.trials, scheduler=scheduler, threads=threads, stop=job.stop, on_progress=report
        )
        return (
            f"The {kind} is stopped. Its finished runs are kept."
            if None in outcomes
            else f"The {kind} is done."
        )

    start_job(PAGE, "Comparing methods" if kind == COMPARISON else "Tuning", work)
    st.rerun()


def _show_saved(saved: list[Experiment], kind: str, scheduler: str | None) -> None:
    workspace = state.workspace()
    names = {f"{len(saved) - at}. {one.label} ({moment(one.saved)})": one for at, one in enumerate(saved)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        experiment = names[st.selectbox(kind.capitalize(), names, key=f"{kind}_{saved[0].id}_{len(saved)}")]
        with st.popover("Delete", key=f"delete_{kind}_{experiment.id}"):
            st.button(
                f"Delete this {kind} for good", on_click=workspace.experiments.delete, args=(experiment.id,)
            )
    design, outcomes = _read(workspace, experiment, kind, workspace.experiments.finished(experiment.id))
    if design.scenario.draft.fingerprint != state.current_draft().fingerprint:
        st.warning(f"The scenario has been edited since this {kind} was made.", icon=":material/history:")
    if waiting := outcomes.count(None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(f"This {kind} is not finished: {counted(waiting, 'run')} to go.")
            if st.button("Resume", type="primary"):
                _start(design, kind, scheduler)
    ended = list(filter(None, outcomes))
    if ended and all(one.failure for one in ended):
        show_error(f"No run has found a valid plan. {ended[0].failure}")
    elif isinstance(design, Comparison) and ended:
        show_standings(design, outcomes)
    elif isinstance(design, Tuning) and not waiting:
        show_tuned(design, ended)


@lru_cache(4)
def _read(
    workspace: Workspace, experiment: Experiment, kind: str, finished: int
) -> tuple[Design, list[Outcome | None]]:
    """It is read again when more of its runs have `finished`."""
    scenario = build_scenario(workspace.experiments.draft(experiment.id))
    design = (Comparison if kind == COMPARISON else Tuning).from_design(scenario, experiment.design)
    return design, [stored_outcome(trial, workspace.trials) for trial in design.trials()]
