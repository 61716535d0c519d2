"""Today's plan beside a run's plans, and what they save against it."""

from typing import Any

import streamlit as st

from dashboard import state
from dashboard.plans.figures import rounds_cells
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.state.cache import cached
from dashboard.ui.text import number, plain, quantity, with_unit
from engine.analysis.differences import rounds_against_today, short_days_words
from engine.editing.today import Today, has_today, saving, todays_plan, yearly_saving
from engine.plan.findings import Audit
from engine.plan.front import Front
from engine.plan.measures import SHARES
from engine.scenario.build import build_scenario
from engine.scenario.cells import significant
from engine.scenario.draft import RUN_SETTINGS
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.runs import Run

TODAY = "Today"

cached_todays_plan = cached(todays_plan)


def labelled_today(today: Today) -> LabelledPlan:
    return LabelledPlan(TODAY, today.scenario, today.audited)


def todays_scenario(scenario: Scenario) -> Scenario:
    """The open scenario as every page scores today's plan on it: at the chosen run's confidence, so that
    the two can be compared."""
    run = state.current_run()
    return scenario if run is None or state.is_outdated(run) else _with_today(run)


def today_beside(run: Run) -> LabelledPlan | None:
    """None if it is not known."""
    scenario = _with_today(run)
    try:
        return labelled_today(cached_todays_plan(scenario)) if has_today(scenario) else None
    except InputError:  # the Today page says why
        return None


def _with_today(run: Run) -> Scenario:
    """The run's own figures and confidence, with today's columns, which may have been filled in since."""
    current, solved = state.current_scenario(), run.front.scenario
    return solved if current is None or state.is_outdated(run) else _as_solved(current, solved)


@cached
def _as_solved(current: Scenario, solved: Scenario) -> Scenario:
    if current.settings == solved.settings:
        return current
    settings = {name: solved.draft.settings.get(name) for name in RUN_SETTINGS}
    return build_scenario(current.draft.with_settings(settings))


def show_saving(today: LabelledPlan, labelled: LabelledPlan) -> None:
    cost = saving("cost", today.audit, labelled.audit)
    share = "" if cost.share is None else f" ({number(abs(100 * cost.share), 2)} %)"
    in_a_year = abs(yearly_saving(labelled.scenario, today.audit, labelled.audit))
    yearly = quantity(significant(in_a_year, 3), "money", labelled.currency)
    words = f"saves about {yearly} a year{share}"
    if cost.amount < 0:
        words = f"costs about {yearly} a year more{share}"
    caveat = "" if today.audit.feasible else " Today's plan breaks limits that this one keeps."
    rounds = plain(rounds_against_today(labelled.audit, today.audit))
    st.markdown(f"Against today, {plain(labelled.label)} **{plain(words)}**. {rounds}{caveat}")
    doubt_saving(today, labelled.audit)


def doubt_saving(today: LabelledPlan, plan: Audit) -> None:
    for doubt in short_days_words(today.scenario, plan, today.audit):
        st.warning(plain(doubt), icon=":material/help:")


def saving_rows(today: LabelledPlan, front: Front) -> list[dict[str, Any]]:
    rows = []
    for index, plan in enumerate(front.plans):
        row: dict[str, Any] = {"Plan": index + 1}
        for name in dict.fromkeys(name for name in ("cost", *front.objectives) if name not in SHARES):
            objective, gain = OBJECTIVES[name], saving(name, today.audit, plan.audit)
            label = f"{objective.label} {'gained' if objective.maximised else 'saved'}"
            row[with_unit(label, objective.unit, today.currency)] = gain.amount
            if name == "cost":
                row["Saved (%)"] = None if gain.share is None else 100 * gain.share
                yearly = yearly_saving(front.scenario, today.audit, plan.audit)
                row[with_unit("Saved a year", "money", today.currency)] = yearly
        rows.append(row | rounds_cells(plan.audit, front.objectives))
    return rows
