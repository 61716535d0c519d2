"""The open scenario. Each edit is saved at once, on the revision that the planner saw, or they are told."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace

import streamlit as st

from dashboard.state import unsaved
from dashboard.state.tab import Checked, Tab, notify, this_tab, workspace
from engine.scenario.build import build_scenario
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.scenario.settings import Settings
from engine.scenario.settings_reader import read_settings
from engine.solving.questions import objectives_after_edit
from engine.solving.studies import infeasibilities
from engine.workspace.database import WorkspaceError
from engine.workspace.scenarios import ConflictError, Revision, name_of


@dataclass
class _Editing:
    drawn: Revision | None = None  # what the browser shows: the last page, and this tab's own edits since
    deleted: Revision | None = None  # by another tab, until the planner has answered
    held: tuple[unsaved.Unsaved, Revision] | None = None  # edits that could not be saved


# Whether this run of the script has moved on to another tab's edit. The click that began the run was then
# made on an older revision than the one that the page's body sees. Callbacks come before that.
_is_overtaken = ContextVar("is_overtaken", default=False)


def current_revision() -> Revision:
    revision = this_tab().revision
    assert revision is not None, "the app opens a scenario before it shows a page"
    return revision


def current_draft() -> Draft:
    return current_revision().draft


def current_scenario() -> Scenario | None:
    """None while the draft has problems other than warnings."""
    return _checked().scenario


def current_problems() -> tuple[Problem, ...]:
    """What keeps the draft from being a scenario, or else its warnings."""
    return _checked().problems


def current_infeasibilities() -> tuple[Problem, ...]:
    """What arithmetic shows that no plan can overcome."""
    checked = _checked()
    if checked.infeasibilities is None:
        checked.infeasibilities = infeasibilities(checked.scenario) if checked.scenario else ()
    return checked.infeasibilities


def current_settings() -> Settings:
    """Also while the draft has problems: a faulty setting has its default."""
    return read_settings(current_draft().settings)[0]


def is_geographic() -> bool:
    if (scenario := current_scenario()) is not None:
        return scenario.geographic
    return not any("x" in table.columns for table in current_draft().tables.values())


def begin_page() -> Revision | None:
    """Notes the revision on which the page is drawn. Returns the last one if its scenario is deleted."""
    tab, editing, saved = this_tab(), _editing(), workspace().scenarios
    if editing.held and not unsaved.is_held(editing.held[0]):  # saved or discarded since, in any tab
        if tab.revision is editing.held[1]:
            tab.revision = editing.drawn = saved.latest(editing.held[1].scenario) or tab.revision
        editing.held = None
    drawn, now = editing.drawn or current_revision(), current_revision()
    if drawn.scenario != now.scenario and saved.latest(drawn.scenario) is None:
        editing.deleted = drawn
    _is_overtaken.set(drawn.scenario == now.scenario and drawn.id != now.id)
    editing.drawn = now
    return editing.deleted


def edit(draft: Draft) -> None:
    """If it cannot be saved, or has to become a copy, the planner is told."""
    # Session state is read only here: a newer click stops the script at its next use of that.
    tab, editing, based_on = this_tab(), _editing(), current_revision()
    if editing.deleted is not None or draft == based_on.draft:
        return
    draft = _with_suitable_objectives(tab, based_on, draft)
    if editing.held and _is_unsaved(tab, editing):
        unsaved.release(editing.held[0])  # this draft has those edits too
        editing.held = None
    try:
        if workspace().scenarios.latest(based_on.scenario) is None:
            return  # the next page says so
        _move_to(_save(tab, based_on, draft, as_copy=_is_overtaken.get()), tab, editing)
    except WorkspaceError as error:
        kept = replace(based_on, draft=draft)
        _move_to(kept, tab, editing)
        editing.held = _hold(based_on, draft, error), kept


def attempt(change: Callable[[], object]) -> None:
    """For a change of the workspace that is simply asked for again if it fails."""
    try:
        change()
    except WorkspaceError as error:
        this_tab().warning = f"Not saved. {error.problems[-1]}"


def can_undo() -> bool:
    return not _is_unsaved(this_tab(), _editing()) and workspace().scenarios.can_undo(current_revision())


def can_redo() -> bool:
    return not _is_unsaved(this_tab(), _editing()) and workspace().scenarios.can_redo(current_revision())


def undo() -> None:
    attempt(lambda: _step(workspace().scenarios.undo, "undone"))


def redo() -> None:
    attempt(lambda: _step(workspace().scenarios.redo, "redone"))


def restore_deleted() -> None:
    if (deleted := _editing().deleted) is not None:
        workspace().scenarios.restore(deleted.scenario)
        if not open_saved(deleted.scenario):  # the bin has been emptied, and this tab has the last copy
            open_new(deleted.draft)
        leave_deleted()


def leave_deleted() -> None:
    """The planner knows that the scenario which was open is deleted."""
    editing = _editing()
    editing.drawn = editing.deleted = None


def edit_settings(changes: Mapping[str, object]) -> None:
    edit(current_draft().with_settings(changes))


def open_new(draft: Draft, *, parent: int | None = None) -> None:
    """Save the draft as a new scenario, and work on that."""
    try:
        _open(workspace().scenarios.create(draft, parent=parent))
    except WorkspaceError as error:  # the form or the file from which it came is still there
        raise WorkspaceError([Problem("Not saved."), *error.problems]) from error


def open_saved(scenario: int) -> bool:
    """False if there is no such scenario."""
    revision = workspace().scenarios.latest(scenario)
    if revision is not None:
        _open(revision)
    return revision is not None


def _open(revision: Revision) -> None:
    _is_overtaken.set(False)
    tab = this_tab()
    tab.revision, tab.run, tab.warning, tab.table = revision, None, "", ""
    if revision.hides_damage:
        tab.warning = (
            f"The last edit of “{name_of(revision.draft)}” is damaged on the disk. "
            "This is the newest version that can be read."
        )


def _editing() -> _Editing:
    return st.session_state.setdefault("editing", _Editing())


def _is_unsaved(tab: Tab, editing: _Editing) -> bool:
    return editing.held is not None and tab.revision is editing.held[1]


def _move_to(revision: Revision, tab: Tab, editing: _Editing) -> None:
    if tab.revision is not None and tab.revision.scenario != revision.scenario:
        tab.run = None
    tab.revision = editing.drawn = revision
    _is_overtaken.set(False)


def _save(tab: Tab, based_on: Revision, draft: Draft, *, as_copy: bool = False) -> Revision:
    saved = workspace().scenarios
    if not as_copy:
        with suppress(ConflictError):
            return saved.save(based_on, draft)
    copy = saved.create(draft, parent=based_on.scenario)
    tab.warning = (
        f"“{name_of(based_on.draft)}” was changed in another tab. So that neither change is lost, "
        f"yours is saved as “{name_of(copy.draft)}”, which is now open here."
    )
    return copy


def _hold(based_on: Revision, draft: Draft, error: WorkspaceError) -> unsaved.Unsaved:
    def save() -> str:
        asking = this_tab()  # after a reload, this is no longer the tab that made the edits
        _move_to(_save(asking, based_on, draft), asking, _editing())
        return "Saved."

    work = unsaved.Unsaved(f"the changes to “{name_of(draft)}”", str(error), draft, save)
    unsaved.hold(work)
    return work


def _step(step: Callable[[Revision], Revision], done: str) -> None:
    tab, editing = this_tab(), _editing()
    try:
        _move_to(step(current_revision()), tab, editing)
    except ConflictError:
        notify(f"Nothing was {done}, because another tab has changed this scenario since.")


def _with_suitable_objectives(tab: Tab, based_on: Revision, draft: Draft) -> Draft:
    """A variant keeps those of its original, with which it is compared."""
    if not draft.settings.get("question"):
        return draft
    before, after = _check(tab, based_on.draft).scenario, _check(tab, draft).scenario
    if (
        not (before and after)
        or (wanted := objectives_after_edit(before, after)) == after.settings.objectives
    ):
        return draft
    with suppress(WorkspaceError):  # saving says what is wrong
        if workspace().scenarios.parent_of(based_on.scenario) is not None:
            return draft
    return draft.with_settings({"objectives": list(wanted)})


def _checked() -> Checked:
    return _check(this_tab(), current_draft())


def _check(tab: Tab, draft: Draft) -> Checked:
    if tab.checked is None or tab.checked.draft is not draft:
        try:
            scenario = build_scenario(draft)
            tab.checked = Checked(draft, scenario, scenario.warnings)
        except InputError as error:
            tab.checked = Checked(draft, None, error.problems)
    return tab.checked
