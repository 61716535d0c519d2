"""The Workspace page: every saved scenario and run, and the bin."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.navigation import go_to
from dashboard.state.scenario import attempt, leave_deleted
from dashboard.ui.text import moment, plain, study_title
from dashboard.ui.widgets import show_error
from engine.plan.wording import counted
from engine.scenario.problems import InputError, Problem
from engine.workspace.runs import Run
from engine.workspace.scenarios import ScenarioEntry, name_of

ROWS_A_PAGE = 15
UNREADABLE = "No version of it can be read. Upload it again, or go back to a backup of the workspace."


def show() -> None:
    scenarios, runs, bin_ = st.tabs(["Scenarios", "Runs of the open scenario", "Bin"], key="workspace_part")
    with scenarios:
        _show_scenarios()
    with runs:
        _show_runs()
    with bin_:
        _show_bin()
    st.caption(f"It is all in one file, which you can back up: {plain(state.workspace().path)}")


def _show_scenarios() -> None:
    saved = state.workspace().scenarios
    entries = saved.entries()
    names = {entry.id: entry.name for entry in entries}
    for entry in _paged(entries, "scenario_pages"):
        is_open = entry.id == state.current_revision().scenario
        origin = f" · variant of {names[entry.parent]}" if entry.parent in names else ""
        badge = "Last edit damaged" if entry.hides_damage else "Open now" if is_open else ""
        with _row(f"scenario_{entry.id}", entry.name, _about(entry) + origin, badge):
            if st.button("Open", key=f"open_{entry.id}"):
                state.open_saved(entry.id)
                go_to("scenario")
            if st.button("Rename", key=f"rename_{entry.id}"):
                _ask_name(entry.name, partial(_rename, entry.id))
            _button("Copy", f"copy_{entry.id}", partial(_copy, entry))
            _button("Delete", f"delete_{entry.id}", partial(_delete, entry.id, entry.name))
    for scenario in saved.unreadable():
        with _row(f"scenario_{scenario}", f"Scenario {scenario}", UNREADABLE, "Damaged"):
            _button("Delete", f"delete_{scenario}", partial(_delete, scenario, f"Scenario {scenario}"))


def _show_runs() -> None:
    runs = state.runs()
    if not runs:
        st.info("This scenario has no runs yet. The Optimise page makes them.")
    for run in _paged(runs, "run_pages"):
        is_outdated = state.is_outdated(run)
        with _row(
            f"run_{run.id}", run.label, _about_run(run), "Scenario edited since" if is_outdated else ""
        ):
            if st.button("Look", key=f"look_{run.id}"):
                state.choose_run(run)
                go_to("compare")
            if is_outdated:
                hint = "Open a copy of the scenario exactly as this run had it."
                _button("Recover", f"recover_{run.id}", partial(_recover, run), hint)
            if st.button("Rename", key=f"rename_run_{run.id}"):
                _ask_name(run.label, partial(_rename_run, run))
            _button("Delete", f"delete_run_{run.id}", partial(state.workspace().runs.delete, run.id))


def _show_bin() -> None:
    workspace = state.workspace()
    entries = {one.id: (one.name, _about(one)) for one in workspace.scenarios.entries(deleted=True)}
    entries |= {id: (f"Scenario {id}", UNREADABLE) for id in workspace.scenarios.unreadable(deleted=True)}
    runs = workspace.runs.in_bin()
    if not entries and not runs:
        st.info("The bin is empty. What you delete waits here until you empty it.")
        return
    for scenario, (name, about) in entries.items():
        with _row(f"deleted_{scenario}", name, about):
            _button("Restore", f"restore_{scenario}", partial(workspace.scenarios.restore, scenario))
    names = {entry.id: entry.name for entry in workspace.scenarios.entries()}
    for run in runs:
        with _row(f"deleted_run_{run.id}", f"{run.label} of {names.get(run.scenario)}", _about_run(run)):
            _button("Restore", f"restore_run_{run.id}", partial(workspace.runs.restore, run.id))
    if st.button("Empty the bin", icon=":material/delete_forever:"):
        _confirm_emptying(f"{counted(len(entries), 'scenario')} and {counted(len(runs), 'run')}")


def _row(key: str, name: str, about: str, badge: str = "") -> Any:
    """Returns the place for its buttons."""
    row = st.container(key=key, border=True, horizontal=True, vertical_alignment="center")
    with row.container(gap=None, width=420):
        st.markdown(f"**{plain(name)}**" + (f" &nbsp; :gray-badge[{badge}]" if badge else ""))
        st.caption(plain(about))
    row.space("stretch")
    return row.container(horizontal=True, width="content", gap="xsmall")


def _button(label: str, key: str, change: Callable[[], None], hint: str | None = None) -> None:
    st.button(label, key=key, help=hint, on_click=attempt, args=[change])


def _paged(rows: list[Any], key: str) -> list[Any]:
    pages = -(-len(rows) // ROWS_A_PAGE)
    first = (st.pagination(pages, key=f"{key}_{pages}") - 1) * ROWS_A_PAGE if pages > 1 else 0
    return rows[first : first + ROWS_A_PAGE]


def _about(entry: ScenarioEntry) -> str:
    study = study_title(entry.study)
    return f"{study} · edited {moment(entry.saved)} · {counted(entry.runs, 'run')}"


def _about_run(run: Run) -> str:
    return f"{moment(run.saved)} · {counted(run.plan_count, 'plan')}"


@st.dialog("Rename")
def _ask_name(name: str, rename: Callable[[str], None]) -> None:
    with st.form("rename", border=False):
        wanted = st.text_input("New name", name).strip()
        if st.form_submit_button("Save", type="primary") and wanted:
            try:
                rename(wanted)
            except InputError as error:
                show_error(error)
            else:
                st.rerun()


@st.dialog("Empty the bin?")
def _confirm_emptying(contents: str) -> None:
    st.markdown(f"This removes {contents} for good.")
    if st.button("Remove for good", type="primary"):
        attempt(state.workspace().empty_bin)
        st.rerun()


def _rename(scenario: int, name: str) -> None:
    if scenario == state.current_revision().scenario:
        state.workspace().scenarios.check_name(scenario, name)
        state.edit_settings({"name": name})
    else:
        state.workspace().scenarios.rename(scenario, name)


def _rename_run(run: Run, label: str) -> None:
    if any(other.label == label and other.id != run.id for other in state.runs()):
        raise InputError(Problem(f"Another run is called “{label}”. Choose a different name."))
    state.workspace().runs.rename(run.id, label)


def _copy(entry: ScenarioEntry) -> None:
    if (revision := state.workspace().scenarios.latest(entry.id)) is not None:
        state.workspace().scenarios.create(revision.draft.with_settings({"name": f"{entry.name}, copy"}))


def _delete(scenario: int, name: str) -> None:
    state.workspace().scenarios.delete(scenario)
    if scenario == state.current_revision().scenario:
        leave_deleted()  # it is announced when it is missed
    else:
        state.notify(f"“{name}” is in the bin.")


def _recover(run: Run) -> None:
    draft = run.front.scenario.draft
    state.open_new(draft.with_settings({"name": f"{name_of(draft)}, as in {run.label}"}))
    state.add_run(run.front, run.label)
    state.notify(f"“{name_of(state.current_draft())}” is now open.")
