"""What any page says about a result or a scenario that cannot be taken at face value."""

import streamlit as st

from dashboard import state
from dashboard.navigation import link_to
from dashboard.ui.text import bullets, plain
from engine.plan.front import Front, Origin
from engine.plan.wording import counted, listed
from engine.scenario.draft import RUN_SETTINGS, Draft
from engine.scenario.problems import Problem
from engine.scenario.records import TABLES
from engine.scenario.scenario import Scenario
from engine.scenario.settings import Settings
from engine.scenario.settings_reader import SOURCE
from engine.workspace.runs import Run

SETTING_WORDS = {"rounds": "choice of compact rounds", "max_changed": "limit on stops moved"}


def located_message(problem: Problem, draft: Draft) -> str:
    """With its table and row as the Scenario page shows them."""
    table = draft.table(problem.source)
    row = "" if problem.row is None else f"row {problem.row}"
    if problem.row is not None and problem.row <= len(table.rows) and "id" in table.columns:
        name = table.rows[problem.row - 1][table.columns.index("id")]
        row += f" ({name})" if name else ""
    source = "Settings" if problem.source == SOURCE else problem.source
    where = ", ".join(
        filter(None, (source.capitalize() if source in TABLES else source, row, problem.column))
    )
    return f"{where}: {problem.message}" if where else problem.message


def usable_scenario() -> Scenario | None:
    """The open scenario; or None, after saying where to mend it."""
    scenario = state.current_scenario()
    if scenario is None:
        st.error(f"The scenario has {counted(len(state.current_problems()), 'problem')} to mend first.")
        link_to("scenario", "See the list")
    return scenario


def routed_scenario(lack: str) -> Scenario | None:
    """Likewise, for a page that needs routes. `lack` is what a study without them cannot do there."""
    scenario = usable_scenario()
    if scenario is None or scenario.settings.study_kind.has_routes:
        return scenario
    st.info(f"A {scenario.settings.study} study has flows and no routes, so {lack}.", icon=":material/info:")
    link_to("variants", "To try a network of your own, close sites or force them open")
    return None


def usable_run(purpose: str) -> Run | None:
    """The current run; or None, after saying where to make one."""
    run = state.current_run()
    if run is None:
        st.info("There are no plans for this scenario yet.", icon=":material/info:")
        link_to("optimise", f"Optimise, and come back {purpose}")
    return run


def show_infeasibilities(*, with_links: bool = True) -> bool:
    """What arithmetic says against the open scenario, if anything."""
    infeasibilities = [
        located_message(problem, state.current_draft()) for problem in state.current_infeasibilities()
    ]
    if infeasibilities:
        st.error(f"**No plan can work yet.**\n\n{bullets(infeasibilities)}", icon=":material/block:")
    if infeasibilities and with_links:
        with st.container(horizontal=True):
            link_to("map", "Add or change sites on the map")
            link_to("scenario", "Change trucks or amounts")
    return bool(infeasibilities)


def warn_if_outdated(run: Run) -> None:
    if state.is_outdated(run):
        st.warning(
            f"The scenario has been edited since “{plain(run.label)}” was made. "
            "These plans are for the earlier version; optimise again to bring them up to date.",
            icon=":material/history:",
        )
    elif changed := changed_settings(run.front.scenario.settings):
        st.info(changed, icon=":material/tune:")


def changed_settings(solved: Settings) -> str:
    """A sentence on what a result was not made with, of the settings that count as no edit."""
    now = state.current_settings()
    names = [
        SETTING_WORDS.get(name, name)
        for name in RUN_SETTINGS
        if name != "name" and getattr(now, name) != getattr(solved, name)
    ]
    if not names:
        return ""
    return f"You have changed the {listed(names)} since. What is shown here keeps what it was made with."


def explain_no_plan(front: Front) -> None:
    """For a front without plans."""
    if front.nearest is None:
        cause = "was stopped" if front.stopped else "ended"
        st.info(f"The search {cause} before it had a plan. Give it more time.", icon=":material/info:")
        return
    breaches = [breach.message for breach in front.nearest.audit.breaches]
    limits = counted(len(breaches), "limit")
    if front.origin is Origin.HAND_EDIT:
        words = f"**This plan was edited by hand, and breaks {limits}.** Mend it on the Hand edits page."
    else:
        words = (
            f"**No plan was found that keeps every limit.** The nearest one is not valid: it breaks "
            f"{limits}. Ease these, add trucks or sites, or search for longer."
        )
    st.error(f"{words}\n\n{bullets(breaches)}", icon=":material/error:")
