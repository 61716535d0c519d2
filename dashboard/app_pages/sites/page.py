"""The Which sites page."""

import math
from collections import Counter
from dataclasses import replace
from functools import lru_cache, partial

import streamlit as st

from dashboard import state
from dashboard.app_pages.sites.results import show_answers
from dashboard.navigation import link_to
from dashboard.search.experiments import ExperimentKind, ask_length
from dashboard.state.tab import remembered, this_tab
from dashboard.status.preconditions import usable_scenario
from dashboard.ui.text import duration
from dashboard.ui.widgets import panel_and_main
from engine.cores import usable_threads
from engine.experiments.site_answers import SiteAnswers
from engine.experiments.site_questions import SiteQuestions, candidates_of, possible_counts
from engine.experiments.stages import Known, stored_stages
from engine.experiments.trials import Trial
from engine.plan.wording import called, counted
from engine.scenario.build import build_scenario
from engine.scenario.scenario import Scenario
from engine.scenario.studies import ROLE_NAMES
from engine.workspace.experiments import Experiment
from engine.workspace.workspace import Workspace

SITE_STUDY = ExperimentKind("site study", "sites", "Weighing the sites")
MOST_ASKED_AT_FIRST = 40  # candidates
USUAL_NUMBERS = 4  # beyond the required sites


def show() -> None:
    if (scenario := usable_scenario()) is None:
        return
    panel, main, _ = panel_and_main()
    with panel:
        _show_form(scenario)
    with main:
        if SITE_STUDY.follow():
            return
        if saved := SITE_STUDY.saved():
            _show_saved(saved)
        elif candidates_of(scenario):
            st.info(
                "Press **Run the site study**. The cheapest plan is sought with each candidate forced open "
                "or shut, which shows what each site is worth, and why yours was passed over."
            )


def _show_form(scenario: Scenario) -> None:
    candidates, saved = candidates_of(scenario), state.current_revision().scenario
    if not candidates:
        st.info("No site is a candidate, so there is nothing to choose.")
        link_to("map", "Add candidates on the map")
        return
    role, up_to = _ask_numbers(scenario)
    ids = [site.id for site in candidates]
    if not st.toggle(
        "Ask about every candidate", len(ids) <= MOST_ASKED_AT_FIRST, **remembered(f"all_{saved}")
    ):
        names = {site.id: f"{called(site)} ({site.id})" if site.name else site.id for site in candidates}
        ids = st.multiselect(
            "Why not these?",
            ids,
            format_func=names.__getitem__,
            help="The sites of the best plan are always asked about.",
            wrap=True,
            **remembered(f"asked_{saved}"),
        )
    options = ask_length(replace(this_tab().options.with_method("hybrid"), exact=False))
    questions = SiteQuestions(scenario, options, tuple(ids), role, up_to)
    runs = len(questions.trials()) + len(ids)
    rounds = math.ceil(runs / (options.threads or usable_threads()))
    wait = f", {duration(rounds * options.time_limit)}" if options.time_limit else ""
    if SITE_STUDY.offer_start("Run the site study", f"About {counted(runs, 'run')}{wait}"):
        _start(questions)


def _ask_numbers(scenario: Scenario) -> tuple[str, int]:
    if not scenario.settings.study_kind.has_routes:
        return "", 0
    saved, own = state.current_revision().scenario, Counter(site.role for site in candidates_of(scenario))
    roles = sorted(
        (role for role in ROLE_NAMES if role in own), key=lambda role: (own[role] < 2, role != "transfer")
    )
    role = st.selectbox(
        "How many of",
        [*roles, ""],
        format_func=lambda role: f"{ROLE_NAMES[role].capitalize()}s" if role else "Do not vary the number",
        **remembered(f"role_{saved}"),
    )
    if not role or not (counts := possible_counts(scenario, role)):
        return "", 0
    usual = min(counts[0] + USUAL_NUMBERS, counts[-1])
    return role, st.number_input(
        "Up to", counts[0], counts[-1], usual, **remembered(f"up_to_{saved}_{role}_{counts[0]}_{counts[-1]}")
    )


def _start(questions: SiteQuestions) -> None:
    SITE_STUDY.start(
        questions, questions.options.threads, partial(_follow_ups, questions), len(questions.sites)
    )


def _follow_ups(questions: SiteQuestions, known: Known) -> list[Trial]:
    return SiteAnswers(questions, known).follow_ups()


def _show_saved(saved: list[Experiment]) -> None:
    workspace = state.workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        experiment = SITE_STUDY.choose(saved)
        SITE_STUDY.offer_delete(experiment)
    answers, waiting = _read(workspace, experiment, workspace.experiments.finished(experiment.id))
    SITE_STUDY.show_how_made(answers.questions)
    if SITE_STUDY.offer_resume(experiment, waiting):
        _start(answers.questions)
    show_answers(answers)


@lru_cache(4)
def _read(workspace: Workspace, experiment: Experiment, finished: int) -> tuple[SiteAnswers, int]:
    """It is read again when more of its runs have `finished`."""
    scenario = build_scenario(workspace.experiments.draft(experiment.id))
    questions = SiteQuestions.from_design(scenario, experiment.design)
    known, waiting = stored_stages(questions.trials(), partial(_follow_ups, questions), workspace.trials)
    return SiteAnswers(questions, known), waiting
