"""The Compare page: a front, and the plans that are clicked on it."""

from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard import state
from dashboard.charts.front import FrontChart, Pick
from dashboard.compare.figures import show_verdict
from dashboard.compare.panels import PANELS
from dashboard.compare.perfecting import offer_perfecting
from dashboard.compare.plan_view import show_one, show_two
from dashboard.compare.shown import Shown
from dashboard.compare.today import TODAY, show_saving, today_beside
from dashboard.navigation import link_to
from dashboard.text import counted, moment, objective_value, plain
from dashboard.verdicts import explain_no_plan, warn_if_outdated
from dashboard.widgets import choose_from
from engine.plan.knee import knee as knee_of
from engine.plan.wording import proof_words
from engine.workspace.runs import Run

PAIRED = "compare-paired"
OTHER = "compare-other"
TODAYS = Pick(-1, 0)  # today's plan, which is on no front


def show() -> None:
    run = state.current_run()
    if run is None:
        st.info("There are no plans for this scenario yet.", icon=":material/info:")
        link_to("optimise", "Optimise, and come back to compare the plans")
        return
    runs = _choose_runs(run)
    for one in runs:
        warn_if_outdated(one)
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
        show_one(Shown("Nearest", run.front.scenario, run.front.nearest), run.front.objectives, "plan")


def _choose_runs(run: Run) -> list[Run]:
    """The run, and those that are drawn over it."""
    runs = {one.id: one for one in state.runs()}
    if len(runs) == 1:
        return [run]
    names = {
        one.id: f"{one.label}: {counted(one.plan_count, 'plan')}, {moment(one.saved)}"
        for one in runs.values()
    }
    left, right = st.columns(2)
    with left:
        choose_from("Run", "compare-run", names, run.id, lambda chosen: state.choose_run(runs[chosen]))
    others = [one.id for one in runs.values() if one.id != run.id and one.plan_count]
    overlaid = right.multiselect(
        "Overlay", others, format_func=names.__getitem__, placeholder="Other runs", key=f"overlay-{run.id}"
    )
    return [run, *(runs[one] for one in overlaid)]


def _show_front(runs: Sequence[Run]) -> None:
    front = runs[0].front
    index = knee_of(front)
    knee = None if index is None else Pick(0, index)
    names = _plan_names(runs, knee)
    clicked = (Pick(at, plan) for at, run in enumerate(runs) if (plan := state.chosen_plan(run)) is not None)
    chosen = next((pick for pick in clicked if pick in names), knee or Pick(0, 0))
    today = today_beside(runs[chosen.front])
    others = {**({TODAYS: TODAY} if today else {}), **{pick: names[pick] for pick in names if pick != chosen}}
    other = _other(runs, others) if st.session_state.get(PAIRED) and others else None

    def choose(pick: Pick) -> None:
        state.choose_plan(runs[pick.front], pick.plan)

    def choose_other(pick: Pick) -> None:
        st.session_state[OTHER] = _lasting(runs, pick)

    fronts, marks = [(run.label, run.front) for run in runs], {TODAY: today.audit} if today else {}
    chart = FrontChart(fronts, chosen, None if other == TODAYS else other, knee, marks, height=320)
    # A new key clears the chart's own selection, so that any point can be clicked again.
    chart.show(f"front-{chosen}-{other}", choose_other if other else choose)
    st.caption(_advice(len(names), other is not None, knee is not None))
    for note in front.notes:
        st.caption(plain(note))
    for panel in PANELS:
        panel(runs[0])
    if others:
        left, right = st.columns(2, vertical_alignment="bottom")
        with left:
            choose_from("Plan", "compare-plan", names, chosen, choose)
        with right:
            st.toggle("Put another plan beside it", key=PAIRED)
            if other:
                choose_from("Compared with", "compare-with", others, other, choose_other)
    if today:
        show_saving(today, _shown(runs, chosen))
    if today and other == TODAYS:
        show_two(today, _shown(runs, chosen), front.objectives, "pair")
    elif other:
        show_two(_shown(runs, chosen), _shown(runs, other), front.objectives, "pair")
    else:
        show_verdict(_shown(runs, chosen))
        offer_perfecting(runs[chosen.front], chosen.plan)
        show_one(_shown(runs, chosen), front.objectives, "plan")


def _other(runs: Sequence[Run], others: Mapping[Pick, str]) -> Pick:
    wanted = st.session_state.get(OTHER)
    return next((pick for pick in others if _lasting(runs, pick) == wanted), next(iter(others)))


def _lasting(runs: Sequence[Run], pick: Pick) -> tuple[int, int]:
    """A plan by its run's id, which stays the same when other runs are overlaid."""
    return pick if pick == TODAYS else (runs[pick.front].id, pick.plan)


def _shown(runs: Sequence[Run], pick: Pick) -> Shown:
    run = runs[pick.front]
    label = f"Plan {pick.plan + 1}" + (f" of {run.label}" if len(runs) > 1 else "")
    return Shown(label, run.front.scenario, run.front.plans[pick.plan])


def _plan_names(runs: Sequence[Run], knee: Pick | None) -> dict[Pick, str]:
    objectives, names = runs[0].front.objectives, {}
    for at, run in enumerate(runs):
        for index, plan in enumerate(run.front.plans):
            if plan.values.keys() >= set(objectives):
                pick = Pick(at, index)
                shown = _shown(runs, pick)
                values = " · ".join(
                    objective_value(one, plan.values[one], shown.currency) for one in objectives
                )
                values += f" · {proof_words(plan.proof)}" if plan.proof else ""
                names[pick] = f"{shown.label}: {values}" + (" (best balance)" if pick == knee else "")
    return names


def _advice(plans: int, is_paired: bool, has_knee: bool) -> str:
    if plans == 1:
        return "One plan is best in every respect. Optimise with other objectives to see trade-offs."
    if is_paired:
        return "Click the plan to put beside the chosen one."
    knee = " The knee is where gaining on one side begins to cost much on the other." * has_knee
    return f"Click a plan to see it.{knee}"
