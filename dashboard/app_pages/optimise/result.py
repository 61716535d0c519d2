"""A finished run's front."""

from typing import Any

import streamlit as st

from dashboard import state
from dashboard.app_pages.optimise.confidence import TITLES, levels_used
from dashboard.charts.front import FrontChart, Pick
from dashboard.navigation import link_to
from dashboard.plans.figures import show_headline
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.status.preconditions import explain_no_plan, warn_if_outdated
from dashboard.ui.tables import show_table
from dashboard.ui.text import counted, duration, moment, objective_title, objective_value, plain, site_names
from engine.plan.front import Front
from engine.plan.wording import proof_words
from engine.scenario.objectives import OBJECTIVES
from engine.workspace.runs import Run


def show_run(run: Run) -> None:
    front = run.front
    st.subheader(f"{plain(run.label)}: {counted(len(front.plans), 'plan')}", anchor=False)
    st.caption(_how_made(run))
    warn_if_outdated(run)
    if not state.is_outdated(run) and not run.answers(state.current_draft()):
        st.info("The objectives or sliders have changed since. Press Optimise to apply them.")
    for note in front.notes:
        st.info(plain(note), icon=":material/info:")
    if not front.plans:
        explain_no_plan(front)
        return
    if len(front.plans) == 1:
        _show_only_plan(front)
        return
    chosen = state.chosen_plan(run)
    chart = FrontChart([(run.label, front)], chosen=None if chosen is None else Pick(0, chosen))
    chart.show("front", lambda pick: state.choose_plan(run, pick.plan))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_plan_words(front, chosen), width="content")
        link_to("compare", "Next: compare the plans" if chosen is None else "See this plan in full")
    show_table(_plan_rows(front))


def _show_only_plan(front: Front) -> None:
    (plan,) = front.plans
    with st.container(border=True):
        show_headline(LabelledPlan("Plan 1", front.scenario, plan), front.objectives)
        proof = f" Proof: {proof_words(plan.proof)}." if plan.proof else ""
        st.markdown(
            plain(f"It opens {site_names(front.scenario, plan.audit.open_sites) or 'no site'}.{proof}")
        )
        link_to("compare", "Next: see this plan in full")


def _how_made(run: Run) -> str:
    front, confidence = run.front, run.front.scenario.settings.confidence
    levels = [
        f"{TITLES[level.field].lower()} {getattr(confidence, level.field) * 100:.0f} %"
        for level, example in levels_used(front.scenario)
        if not example.figure.is_crisp
    ]
    parts = [
        moment(run.saved),
        f"{'stopped after ' if front.stopped else ''}{duration(front.seconds)}",
        counted(front.generations, "generation") if front.generations and not front.options.is_exact else "",
        f"{counted(len(front.locked), 'route')} locked" if front.locked else "",
        f"confidence: {', '.join(levels)}" if levels else "",
    ]
    return " · ".join(filter(None, parts))


def _plan_words(front: Front, chosen: int | None) -> str:
    if chosen is None:
        return "Each point is a plan that no other beats on every objective. Click one."
    values, currency = front.plans[chosen].values, front.scenario.settings.currency
    figures = (
        f"{OBJECTIVES[name].label.lower()} {objective_value(name, values[name], currency)}"
        for name in front.objectives
    )
    return f"**Plan {chosen + 1}:** {plain(', '.join(figures))}"


def _plan_rows(front: Front) -> list[dict[str, Any]]:
    currency = front.scenario.settings.currency
    return [
        {
            "Plan": index + 1,
            **{objective_title(name, currency): plan.values[name] for name in front.objectives},
            "Routes": len(plan.audit.routes) or None,
            "Proof": proof_words(plan.proof) if plan.proof else None,
            "Open sites": site_names(front.scenario, plan.audit.open_sites),
        }
        for index, plan in enumerate(front.plans)
    ]
