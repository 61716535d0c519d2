"""A finished run's front."""

from typing import Any

import streamlit as st

from dashboard import state
from dashboard.charts.front import FrontChart, Pick
from dashboard.navigation import link_to
from dashboard.plans.figures import cost_words, leading_costs, rounds_cells, show_headline
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.pickers import show_picker
from dashboard.status.preconditions import explain_no_plan
from dashboard.ui.tables import show_table
from dashboard.ui.text import objective_title, plain, site_names, with_unit
from engine.plan.front import Front
from engine.plan.wording import counted, proof_words
from engine.scenario.objectives import known_objectives
from engine.workspace.runs import Run


def show_run(run: Run) -> None:
    front = run.front
    st.subheader(f"{plain(run.label)}: {counted(len(front.plans), 'plan')}", anchor=False)
    chosen = show_picker(run)
    for note in front.notes:
        st.info(plain(note), icon=":material/info:")
    if not front.plans:
        explain_no_plan(front)
        return
    if len(front.plans) == 1:
        _show_only_plan(front)
        return
    st.markdown(cost_words(LabelledPlan(f"Plan {chosen + 1}", front.scenario, front.plans[chosen])))
    chart = FrontChart([(run.label, front)], chosen=Pick(0, chosen))
    # A new key clears the chart's own selection, so that any point can be clicked again.
    chart.show(f"front-{run.id}-{chosen}", lambda pick: state.choose_plan(run, pick.plan))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Each point is a plan that none of the others beats. Click one.", width="content")
        link_to("compare", "Next: compare the plans")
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


def _plan_rows(front: Front) -> list[dict[str, Any]]:
    currency, known = front.scenario.settings.currency, known_objectives(front.scenario)
    return [
        {
            "Plan": index + 1,
            **{
                with_unit(name, "money", currency): cost
                for name, cost in leading_costs(front.scenario, plan.audit).items()
            },
            **{
                objective_title(name, currency): plan.values[name]
                for name in front.objectives
                if name in known
            },
            **rounds_cells(plan.audit, front.objectives),
            "Proof": proof_words(plan.proof) if plan.proof else None,
            "Open sites": site_names(front.scenario, plan.audit.open_sites),
        }
        for index, plan in enumerate(front.plans)
    ]
