"""Which plan is edited, and saving it."""

from collections.abc import Callable, Collection
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.app_pages.hand_edits.edit_session import EditSession
from dashboard.plans.today import cached_todays_plan
from engine.editing.edited_plan import EditedPlan
from engine.editing.today import has_today
from engine.plan.plan import Plan, Route
from engine.scenario.scenario import Scenario


def choose_session(scenario: Scenario) -> EditSession | None:
    sources = _sources(scenario)
    if not sources:
        return None
    sessions: dict[object, EditSession] = st.session_state.setdefault(
        f"edit-sessions-{state.current_revision().scenario}", {}
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        source, make = sources[st.selectbox("Plan to edit", sources)]
        if source not in sessions:
            sessions[source] = EditSession(make())
        session = sessions[source]
        session.rescore(scenario)
        st.button("Undo", icon=":material/undo:", disabled=not session.steps, on_click=session.undo)
        st.button(
            "Save as a run",
            icon=":material/save:",
            help="Until it is saved, an edited plan is kept only in this tab.",
            disabled=session.current.audited is session.start.audited,
            on_click=_save,
            args=[session],
        )
    return session


def _sources(scenario: Scenario) -> dict[str, tuple[object, Callable[[], EditedPlan]]]:
    """The plans to start from, by their names; the one last looked at comes first."""
    sources: dict[str, tuple[object, Callable[[], EditedPlan]]] = {}
    if run := state.current_run():
        front = run.front
        first = state.plan_in_view(run)
        plans = {
            f"Plan {at + 1}": plan
            for at, plan in sorted(enumerate(front.plans), key=lambda one: one[0] != first)
        }
        for name, plan in plans.items() or [("The nearest plan", front.nearest)]:
            if plan:
                sources[f"{name} of {run.label}"] = (
                    (run.id, name),
                    partial(_with_locks, scenario, plan.plan, front.locked),
                )
    if has_today(scenario):
        described = tuple((stop.today_route, stop.today_order, stop.today_vehicle) for stop in scenario.stops)
        version = hash((described, tuple(site.open_today for site in scenario.sites)))
        sources["Today's plan"] = (
            version,
            lambda: EditedPlan.of(scenario, cached_todays_plan(scenario).audited.plan),
        )
    return sources


def _with_locks(scenario: Scenario, plan: Plan, locked: Collection[Route]) -> EditedPlan:
    return EditedPlan.of(scenario, plan, [at for at, route in enumerate(plan.routes) if route in locked])


def _save(session: EditSession) -> None:
    label = "Edited by hand"
    taken = sum(run.label.startswith(label) for run in state.runs())
    label += f" ({taken + 1})" * bool(taken)
    run = state.add_run(session.current.as_front(), label)
    state.choose_run(run)
    state.notify(f"Saved as “{label}”. Compare and Report can show it.")
