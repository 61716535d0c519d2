"""Cost against the rate of failure, over confidence levels."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import palette, state
from dashboard.app_pages.stress.results import percent
from dashboard.app_pages.stress.wording import wording_of
from dashboard.charts.frame import framed, show_chart
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.state.cache import cached
from dashboard.state.jobs import Job, running_job, start_job
from dashboard.status.progress import follow_job, show_failure
from dashboard.ui.tables import show_table
from dashboard.ui.text import chart_text, duration, objective_title, objective_value, plain
from engine.experiments.confidence_curve import LEVELS, ConfidenceCurve, Level
from engine.experiments.runner import run_trials
from engine.experiments.trials import Outcome, stored_outcome
from engine.plan.findings import AuditedPlan
from engine.plan.wording import counted
from engine.scenario.scenario import Scenario
from engine.stress import Stress

PAGE = "stress"


def show_curve(labelled: LabelledPlan, stress: Stress, correlation: float) -> None:
    st.subheader("What confidence costs, and what it buys", anchor=False)
    st.caption(
        f"The cheapest plans for the sites of {labelled.label.lower()} are found at {len(LEVELS)} confidence "
        "levels, and each plan is tested in the same way. Choose the level whose failures you can live with."
    )
    if (job := running_job(PAGE)) is not None:
        follow_job(job, lambda _: "Finding a plan for each level…", every=1)
        return
    show_failure(PAGE)
    curve = _curve(labelled.scenario, labelled.plan)
    finished = sum(trial.key in state.workspace().trials for trial in curve.trials)
    levels = _levels(curve, finished, correlation)
    if waiting := len(LEVELS) - len(levels):
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Compare the levels", type="primary", icon=":material/play_arrow:"):
                _start(curve)
            st.caption(f"{counted(waiting, 'search', 'searches')} of {duration(curve.seconds)}")
    if any(level.plan for level in levels):
        show_chart(_chart(labelled, stress, levels), "confidence-curve")
        show_table([_row(labelled, level) for level in levels if level.plan])
    for level in levels:
        if level.plan is None:
            st.warning(
                plain(f"At {percent(level.confidence)} there is no plan for these sites. {level.failure}")
            )


@cached
def _curve(scenario: Scenario, plan: AuditedPlan) -> ConfidenceCurve:
    return ConfidenceCurve(scenario, plan)


@lru_cache(8)
def _levels(curve: ConfidenceCurve, finished: int, correlation: float) -> list[Level]:
    """They are worked out again when more trials have `finished`."""
    return curve.levels(
        [stored_outcome(trial, state.workspace().trials) for trial in curve.trials], correlation
    )


def _start(curve: ConfidenceCurve) -> None:
    store, keys = state.workspace().trials, [trial.key for trial in curve.trials]
    # The workspace drops the trials that no experiment names.
    state.workspace().experiments.add(
        state.current_revision().scenario, "confidence curve", "", curve.scenario.draft, {}, keys
    )

    def work(job: Job) -> str:
        def report(outcomes: Sequence[Outcome | None]) -> None:
            job.share = sum(map(bool, outcomes)) / len(outcomes)

        outcomes = run_trials(curve.trials, store, stop=job.stop, on_progress=report)
        return (
            "The confidence levels are compared."
            if all(outcomes)
            else "Stopped. The finished levels are kept."
        )

    start_job(PAGE, "Comparing confidence levels", work)
    st.rerun()


def _row(labelled: LabelledPlan, level: Level) -> dict[str, Any]:
    assert level.plan and level.stress
    return {
        "Confidence": percent(level.confidence),
        objective_title("cost", labelled.currency): level.plan.values["cost"],
        "Routes": len(level.plan.plan.routes) or None,
        "Loads": sum(route.trips for route in level.plan.audit.routes) or None,
        f"{wording_of(labelled.scenario).days.capitalize()} with a failure": percent(level.stress.rate),
    }


def _chart(labelled: LabelledPlan, stress: Stress, levels: Sequence[Level]) -> go.Figure:
    points = defaultdict(list)  # one plan may be the cheapest at several levels
    for level in levels:
        if level.plan and level.stress:
            points[level.stress.rate, level.plan.values["cost"]].append(percent(level.confidence))
    names = [names[0] if len(names) == 1 else f"{names[0][:-2]}–{names[-1]}" for names in points.values()]
    curve = _trace(labelled, "Cheapest plan, labelled with its confidence", list(points), palette.BLUE)
    curve.update(mode="lines+markers+text", text=[f"  {name}" for name in names], textposition="top right")
    own = _trace(labelled, labelled.label, [(stress.rate, labelled.plan.values["cost"])], palette.CHOSEN)
    own.update(marker={"symbol": "circle-open", "size": 19, "line": {"width": 3}})
    figure = framed(go.Figure([curve, own]))
    figure.update_xaxes(
        title=f"{wording_of(labelled.scenario).days.capitalize()} with a failure (%)", rangemode="tozero"
    )
    return figure.update_yaxes(title=chart_text(objective_title("cost", labelled.currency)))


def _trace(
    labelled: LabelledPlan, name: str, points: Sequence[tuple[float, float]], colour: str
) -> go.Scatter:
    words = [
        f"{objective_value('cost', cost, labelled.currency)}, failing on {percent(rate)}"
        for rate, cost in points
    ]
    return go.Scatter(
        name=name,
        x=[rate * 100 for rate, _ in points],
        y=[cost for _, cost in points],
        mode="markers",
        marker={"color": colour, "size": 10},
        hovertext=list(map(chart_text, words)),
        hoverinfo="text",
        cliponaxis=False,
    )
