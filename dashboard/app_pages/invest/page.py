"""The Business case page."""

from functools import lru_cache

import streamlit as st

from dashboard import state
from dashboard.app_pages.invest.form import ask_investment
from dashboard.app_pages.invest.results import show_case
from dashboard.navigation import link_to
from dashboard.plans.pickers import cached_confidence_words
from dashboard.search.experiments import ExperimentKind
from dashboard.state.jobs import Job
from dashboard.status.preconditions import routed_scenario
from dashboard.ui.text import duration, plain
from dashboard.ui.widgets import panel_and_main, show_error
from engine.experiments.investment.design import Investment
from engine.experiments.investment.run_budget import CaseProgress
from engine.experiments.investment.storing import store_case, stored_case
from engine.investment.case import BusinessCase
from engine.plan.wording import counted
from engine.scenario.build import build_scenario
from engine.workspace.experiments import Experiment
from engine.workspace.workspace import Workspace

CASE = ExperimentKind("business case", "invest", "Working out the business case")


def show() -> None:
    if (scenario := routed_scenario("it has no business case; it plans its own periods")) is None:
        return
    panel, main, _ = panel_and_main()
    with panel:
        asked = ask_investment(scenario)
        if CASE.offer_start("Work out the case", "It solves many years, for several choices of sites."):
            _start(asked)
    with main:
        if CASE.follow(_progress_words):
            return
        if saved := CASE.saved():
            _show_saved(saved)
        else:
            st.info(
                "Press **Work out the case** to see what to build in which year, and whether it pays against "
                "keeping today's sites."
            )
            link_to("map", "Add candidate sites on the map")


def _start(asked: Investment) -> None:
    store = state.workspace().trials

    def work(job: Job, scheduler: str | None) -> bool:
        def report(progress: CaseProgress) -> None:
            job.progress, job.share = progress, progress.share

        return store_case(asked, store, scheduler=scheduler, stop=job.stop, on_progress=report)

    CASE.launch(asked, [asked.key], work)


def _progress_words(job: Job) -> str:
    so_far = job.progress
    return "Preparing…" if so_far is None else f"{so_far.stage}: {counted(len(so_far.runs), 'run')} finished"


def _show_saved(saved: list[Experiment]) -> None:
    workspace = state.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        experiment = CASE.choose(saved)
        CASE.offer_delete(experiment)
    asked, case = _read(workspace, experiment, workspace.experiments.finished(experiment.id))
    # Which sites are open today is no edit for a plan, but a case rests on it.
    if Investment(state.current_scenario() or asked.scenario, asked.options).key != asked.key:
        st.warning(
            "The scenario has been edited since this business case was made.", icon=":material/history:"
        )
    if case is None:
        if CASE.offer_resume(experiment, None):
            _start(asked)
        return
    if isinstance(case, str):
        show_error(case)
        return
    show_case(case, experiment.id)
    made = (
        f"{counted(case.runs, 'run')} in {duration(case.seconds)}, {cached_confidence_words(case.scenario)}"
    )
    st.caption(plain(f"This business case was made with {made}."))


@lru_cache(4)
def _read(
    workspace: Workspace, experiment: Experiment, finished: int
) -> tuple[Investment, BusinessCase | str | None]:
    """It is read again once it has `finished`."""
    asked = Investment.from_design(
        build_scenario(workspace.experiments.draft(experiment.id)), experiment.design
    )
    return asked, stored_case(asked, workspace.trials)
