"""The Compare page: a front, and the plans that are clicked on it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.app_pages.compare.compromise import show_compromise
from dashboard.app_pages.compare.reoptimise_flows import offer_reoptimisation
from dashboard.charts.front import FrontChart, Pick
from dashboard.navigation import link_to
from dashboard.plans.figures import show_breaches
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.pairing import PAIRED, TODAYS, other_plan, put_beside
from dashboard.plans.pickers import BEST_BALANCE, ask_run, run_title
from dashboard.plans.plan_view import show_one, show_two
from dashboard.plans.today import TODAY, show_saving, today_beside
from dashboard.status.preconditions import explain_no_plan, usable_run, warn_if_outdated
from dashboard.ui.text import objective_values, plain
from dashboard.ui.widgets import choose_from
from engine.analysis.knee import knee as knee_of
from engine.plan.wording import proof_words
from engine.workspace.runs import Run


def show() -> None:
    if (run := usable_run("to compare the plans")) is None:
        return
    runs = _choose_runs(run)
    warn_if_outdated(run)
    for one in filter(state.is_outdated, runs[1:]):
        st.caption(
            plain(
                f"The scenario has been edited since “{one.label}”, so its plans are for an earlier version."
            )
        )
    if run.front.plans:
        _show_front(runs)
        with st.container(horizontal=True):
            link_to("report", "Next: make a report of the chosen plan")
            if run.front.plans[0].audit.routes:
                link_to("hand_edits", "Or change it by hand")
        return
    explain_no_plan(run.front)
    if run.front.nearest:
        st.subheader("The nearest plan, which is not valid", anchor=False)
        show_one(LabelledPlan("Nearest", run.front.scenario, run.front.nearest), run.front.objectives, "plan")


def _choose_runs(run: Run) -> list[Run]:
    """The run, and those that are drawn over it."""
    runs = {one.id: one for one in state.runs()}
    if len(runs) == 1:
        return [run]
    left, right = st.columns(2)
    with left:
        ask_run(run, "compare-run")
    others = [one.id for one in runs.values() if one.id != run.id and one.plan_count]
    overlaid = right.multiselect(
        "Overlay",
        others,
        format_func=lambda one: run_title(runs[one]),
        placeholder="Other runs",
        key=f"overlay-{run.id}",
        on_change=_keep_to,
        args=(run,),
    )
    return [run, *(runs[one] for one in overlaid)]


def _keep_to(run: Run) -> None:
    """A plan that was once clicked in another run would otherwise take over as that run is overlaid."""
    state.choose_plan(run, state.plan_in_view(run))


def _show_front(runs: Sequence[Run]) -> None:
    front = runs[0].front
    index = knee_of(front)
    knee = None if index is None else Pick(0, index)
    names = _plan_names(runs, knee)
    clicked = (Pick(at, plan) for at, run in enumerate(runs) if (plan := state.chosen_plan(run)) is not None)
    chosen = next((pick for pick in clicked if pick in names), knee or Pick(0, 0))
    today = today_beside(runs[chosen.front])
    others = {**({TODAYS: TODAY} if today else {}), **{pick: names[pick] for pick in names if pick != chosen}}
    other = other_plan(runs, others)

    def choose(pick: Pick) -> None:
        state.choose_plan(runs[pick.front], pick.plan)

    choose_other = partial(put_beside, runs)
    fronts, marks = [(run.label, run.front) for run in runs], {TODAY: today.audit} if today else {}
    chart = FrontChart(fronts, chosen, None if other == TODAYS else other, knee, marks, height=320)
    if chart.compares:
        # A new key clears the chart's own selection, so that any point can be clicked again.
        chart.show(f"front-{chosen}-{other}", choose_other if other else choose)
    st.caption(" ".join([_advice(len(names), other is not None, knee is not None), *map(plain, front.notes)]))
    show_compromise(runs[0])
    if others:
        with st.container(horizontal=True, vertical_alignment="bottom", key="plan_lists"):
            choose_from("Plan", "compare-plan", names, chosen, choose)
            if other:
                choose_from("Compared with", "compare-with", others, other, choose_other)
            st.toggle("Put another plan beside it", key=PAIRED)
    if today:
        show_saving(today, _labelled(runs, chosen))
    if today and other == TODAYS:
        show_two(today, _labelled(runs, chosen), front.objectives, "pair")
    elif other:
        show_two(_labelled(runs, chosen), _labelled(runs, other), front.objectives, "pair")
    else:
        show_breaches(_labelled(runs, chosen))
        offer_reoptimisation(runs[chosen.front], chosen.plan)
        show_one(_labelled(runs, chosen), front.objectives, "plan")


def _labelled(runs: Sequence[Run], pick: Pick) -> LabelledPlan:
    run = runs[pick.front]
    label = f"Plan {pick.plan + 1}" + (f" of {run.label}" if len(runs) > 1 else "")
    return LabelledPlan(label, run.front.scenario, run.front.plans[pick.plan])


def _plan_names(runs: Sequence[Run], knee: Pick | None) -> dict[Pick, str]:
    objectives, names = runs[0].front.objectives, {}
    for at, run in enumerate(runs):
        for index, plan in enumerate(run.front.plans):
            if plan.values.keys() >= set(objectives):
                pick = Pick(at, index)
                labelled = _labelled(runs, pick)
                values = objective_values(objectives, plan.values, labelled.currency)
                values += f" · {proof_words(plan.proof)}" if plan.proof else ""
                names[pick] = f"{labelled.label}: {values}" + BEST_BALANCE * (pick == knee)
    return names


def _advice(plans: int, is_paired: bool, has_knee: bool) -> str:
    if plans == 1:
        return "One plan is best in every respect. For trade-offs, add sites or choose other objectives."
    if is_paired:
        return "Click the plan to put beside the chosen one."
    knee = " The knee is where gaining on one side begins to cost much on the other." * has_knee
    return f"Each point is a whole plan: click one to see it.{knee}"
