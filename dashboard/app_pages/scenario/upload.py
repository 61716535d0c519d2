"""One place to drop any file: a whole scenario opens at once, and a city's list leads to the import step."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.import_step import SUFFIXES, show_import_step
from dashboard.state.tab import this_tab
from dashboard.ui.widgets import show_error
from engine.formats.scenario_files import holds_scenario, read_draft_bytes
from engine.formats.sheets.limits import MEGABYTE, MOST_BYTES
from engine.scenario.problems import InputError


def show_upload() -> bool:
    """True while the import step has the page."""
    tab = this_tab()
    file = st.file_uploader(
        "Upload a list of collection points, or a whole scenario",
        type=list(SUFFIXES),
        max_upload_size=MOST_BYTES // MEGABYTE,
        key=f"upload_{tab.uploads}",
    )
    if file is None:
        return False
    try:
        if holds_scenario(file.name, file.getvalue()):
            draft = read_draft_bytes(file.name, file.getvalue())
            state.open_new(draft.with_settings({"name": draft.settings.get("name") or _stem(file.name)}))
        elif not show_import_step(file.name, file.getvalue()):
            return True
    except InputError as error:
        show_error(error)
        return False
    tab.uploads += 1  # an uploader is only emptied by a new key
    st.rerun()


def _stem(name: str) -> str:
    return name.rpartition(".")[0]
