"""The step between a city's file and a scenario: what was understood, and the means to correct it."""

import streamlit as st

from dashboard.app_pages.scenario.import_step.amounts import ask_amounts
from dashboard.app_pages.scenario.import_step.places import ask_columns, ask_kind, ask_positions
from dashboard.app_pages.scenario.import_step.preview import show_preview
from dashboard.app_pages.scenario.import_step.save import finish, offer_trucks
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.formats.city_files.conversion import Imported
from engine.formats.city_files.positions.questions import open_question
from engine.formats.city_files.reading import SUFFIXES
from engine.formats.city_files.summary import headline
from engine.scenario.problems import InputError

__all__ = ["SUFFIXES", "show_import_step"]


def show_import_step(upload: Upload) -> bool:
    """True once the rows are in a scenario."""
    verdict = st.container()
    questions, preview = st.container(key="import_step").columns(2, gap="medium")
    with questions:
        ask_kind(upload)
        ask_positions(upload)
        if upload.choices.table == "customers" and not open_question(upload.listing, upload.choices):
            ask_amounts(upload)
        ask_columns(upload)
    with verdict:
        imported = _judged(upload)
    with preview:
        show_preview(upload, imported)
    if imported is None or not imported.rows_read:
        return False
    return finish(upload, imported, offer_trucks(upload, imported))


def _judged(upload: Upload) -> Imported | None:
    if open_question(upload.listing, upload.choices):
        st.subheader("One question first", anchor=False)
        return None
    try:
        imported = upload.imported()
    except InputError as error:
        show_error(error)
        return None
    st.subheader(plain(headline(imported)), anchor=False)
    st.caption("Check the map and the answers, correct what is wrong, and finish at the foot of the page.")
    return imported
