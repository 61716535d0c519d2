"""Undo and Redo, and what any page says when work could not be saved where it was meant to go."""

import re
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.state import scenario, unsaved
from dashboard.state.tab import this_tab
from dashboard.ui.callbacks import queued
from dashboard.ui.text import plain
from engine.formats.results import result_bytes
from engine.formats.scenario_files import zip_bytes
from engine.scenario.draft import Draft
from engine.workspace.database import WorkspaceError
from engine.workspace.scenarios import Revision, name_of


def show_undo_and_redo() -> None:
    with st.container(horizontal=True, width="content"):
        for label, step, is_possible in (
            ("Undo", scenario.undo, scenario.can_undo()),
            ("Redo", scenario.redo, scenario.can_redo()),
        ):
            st.button(
                label, icon=f":material/{label.lower()}:", on_click=queued(step), disabled=not is_possible
            )


def show_saving() -> None:
    """Before each page, once the tab has caught up with the workspace."""
    deleted = scenario.begin_page()
    # Always one element, or the page below would be built anew, and a grid would lose its place.
    if works := unsaved.held():
        with st.container():
            st.space("xxsmall")  # clear of the header
            for work in works:
                _show_unsaved(work)
    else:
        st.empty()
    if deleted is not None:
        _show_deleted(deleted)
        st.stop()  # a click that was meant for it must not reach the same button of another scenario


def file_stem(draft: Draft) -> str:
    return re.sub(r"\W+", "-", name_of(draft)).strip("-") or "scenario"


def _show_deleted(deleted: Revision) -> None:
    this_tab().notices.clear()
    st.space("xxsmall")
    name, other = plain(name_of(deleted.draft)), plain(name_of(state.current_draft()))
    st.warning(f"“{name}” was deleted in another tab, so nothing was changed.", icon=":material/delete:")
    with st.container(horizontal=True):
        st.button("Restore it", type="primary", on_click=scenario.attempt, args=[scenario.restore_deleted])
        st.button(f"Go on with “{other}”", on_click=scenario.leave_deleted)


def _show_unsaved(work: unsaved.Unsaved) -> None:
    st.error(
        f"**Not saved: {plain(work.what)}.** {plain(work.cause)}\n\nThis work is kept only until Wasteplan "
        "is closed. Try again once that is mended, or download it.",
        icon=":material/error:",
    )
    stem = file_stem(work.draft)
    files = {"Download the scenario": (partial(zip_bytes, work.draft), f"{stem}.zip")}
    if work.front is not None:
        files["Download the plans"] = (partial(result_bytes, work.front), f"{stem}-result.json")
    with st.container(horizontal=True):
        st.button("Try again", type="primary", key=f"retry_{work.key}", on_click=_retry, args=[work])
        for label, (make, name) in files.items():
            st.download_button(label, make, name, key=f"{label}_{work.key}", on_click="ignore")
        st.button("Discard", key=f"discard_{work.key}", on_click=unsaved.release, args=[work])


def _retry(work: unsaved.Unsaved) -> None:
    if unsaved.is_held(work):  # another tab may have been first
        unsaved.release(work)
        try:
            state.notify(work.save())
        except WorkspaceError as error:
            work.cause = str(error)
            unsaved.hold(work)
            state.notify("It still cannot be saved.")
