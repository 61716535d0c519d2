"""The one picker of a run and its plan, which every page that shows a result has."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.state.cache import cached
from dashboard.state.tab import page_key
from dashboard.status.preconditions import warn_if_outdated
from dashboard.ui.text import duration, moment, objective_values, plain
from dashboard.ui.widgets import choose_from
from engine.analysis.fleet import fleet_words, has_choice_of_trucks
from engine.analysis.knee import knee
from engine.plan.front import Front
from engine.plan.origins import confidence_words, is_searched, origin_words
from engine.plan.wording import counted, proof_words
from engine.scenario.objectives import known_objectives
from engine.solving.support import rounds_words
from engine.workspace.runs import Run

BEST_BALANCE = " (best balance)"

cached_confidence_words = cached(confidence_words)


def show_picker(run: Run) -> int:
    """The lists that change the tab's selection, and what made the run. Returns the plan's index."""
    index = state.plan_in_view(run)
    with st.container():  # so that a map below keeps its place when a warning comes or goes
        ask_plan(("Run", "Plan"), state.runs(), run, index, state.choose_run, partial(state.choose_plan, run))
        warn_if_outdated(run)
    return index


def ask_plan(
    labels: tuple[str, str],
    runs: Sequence[Run],
    run: Run,
    index: int,
    on_run: Callable[[Run], None],
    on_plan: Callable[[int], None],
) -> None:
    by_id = {one.id: one for one in runs}
    with st.container(gap="xsmall"):
        left, right = st.columns([2, 3])
        with left:
            titles = {one.id: run_title(one) for one in runs}
            choose_from(labels[0], page_key(labels[0]), titles, run.id, lambda chosen: on_run(by_id[chosen]))
        if run.front.plans:
            with right:
                titles = dict(enumerate(plan_titles(run.front)))
                choose_from(labels[1], page_key(labels[1]), titles, index, on_plan)
        st.caption(plain(how_made(run)))


def run_title(run: Run) -> str:
    return f"{run.label}: {counted(run.plan_count, 'plan')}, {moment(run.saved)}"


def plan_titles(front: Front, of: str = "") -> list[str]:
    balanced, currency = knee(front), front.scenario.settings.currency
    shown = [name for name in front.objectives if name in known_objectives(front.scenario)] or ["cost"]
    fleets = [fleet_words(plan.audit) for plan in front.plans]
    is_mixed = has_choice_of_trucks(front.scenario) and len(set(fleets)) > 1
    return [
        f"Plan {index + 1}{of}: {objective_values(shown, plan.values, currency)}"
        + (f" · {fleets[index]}" if is_mixed else "")
        + (f" · {proof_words(plan.proof)}" if plan.proof else "")
        + BEST_BALANCE * (index == balanced)
        for index, plan in enumerate(front.plans)
    ]


def how_made(run: Run) -> str:
    front = run.front
    parts = [f"{run.label}: {origin_words(front)}, {cached_confidence_words(front.scenario)}"]
    if is_searched(front):
        parts.append(f"{'stopped after ' * front.stopped}{duration(front.seconds)}")
        if front.generations and not front.options.is_exact:
            parts.append(counted(front.generations, "generation"))
    parts += rounds_words(front)
    if front.locked:
        parts.append(f"{counted(len(front.locked), 'route')} locked")
    return " · ".join(parts)
