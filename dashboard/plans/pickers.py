"""The lists from which any page lets the planner choose a run or a plan."""

from functools import partial

from dashboard import state
from dashboard.ui.text import counted, moment, objective_values
from dashboard.ui.widgets import choose_from
from engine.analysis.knee import knee
from engine.workspace.runs import Run

BEST_BALANCE = " (best balance)"


def run_title(run: Run) -> str:
    return f"{run.label}: {counted(run.plan_count, 'plan')}, {moment(run.saved)}"


def ask_run(current: Run, key: str) -> None:
    runs = {run.id: run for run in state.runs()}
    names = {run.id: run_title(run) for run in runs.values()}
    choose_from("Run", key, names, current.id, lambda chosen: state.choose_run(runs[chosen]))


def ask_plan(run: Run, label: str, key: str) -> int:
    front, balanced, index = run.front, knee(run.front), state.plan_in_view(run)
    currency = front.scenario.settings.currency
    names = {
        at: f"Plan {at + 1}: {objective_values(front.objectives, plan.values, currency)}"
        + BEST_BALANCE * (at == balanced)
        for at, plan in enumerate(front.plans)
    }
    choose_from(label, key, names, index, partial(state.choose_plan, run))
    return index
