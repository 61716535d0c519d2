"""One place to drop any file: a whole scenario opens at once, and a city's list leads to the import step."""

from typing import Literal

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard import state
from dashboard.app_pages.scenario.import_step import SUFFIXES, show_import_step, unfinished
from dashboard.navigation import link_to
from dashboard.state.address import ASKING
from dashboard.state.tab import this_tab
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.formats.city_files.own_scenarios import whole_scenario
from engine.formats.sheets.limits import MEGABYTE, MOST_BYTES
from engine.formats.starters import starter_draft
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError
from engine.scenario.questions import QUESTIONS, Question
from engine.solving.questions import with_question


def awaited_question() -> Question | None:
    """The one that was chosen on the Start page, until its file has come."""
    return QUESTIONS.get(st.query_params.get(ASKING, ""))


def ask_for_file(question: Question) -> None:
    st.subheader(question.title, anchor=False)
    st.markdown(
        f"Upload **{question.file}**. Take the file as it is: its columns may have any names, and you check "
        "how it was read before anything is saved. A whole Wasteplan scenario opens at once."
    )
    _receive(_ask_file("Your file: a spreadsheet, a CSV file, a GIS layer or a zip", "visible"), question)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Start without a file"):
            _open(starter_draft("My town", question.study), question)
            _stop_asking()
        link_to("start", "Ask another question")


def ask_any_file() -> UploadedFile | None:
    """For the toolbar."""
    with st.container(key="any_file", horizontal=True, vertical_alignment="center", gap="xsmall"):
        file = _ask_file("Upload a table or a scenario", "collapsed")
        st.caption("Any table of your city (stops, districts, sites, trucks, days, distances), or a scenario")
    return file


def show_upload(file: UploadedFile | None) -> bool:
    """True while the import step has the page."""
    _receive(file)
    if (upload := unfinished.current()) is None:
        _offer_unfinished()
        return False
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(plain(f"Importing “{upload.name}”."), width="content")
        st.button("Cancel the import", icon=":material/close:", on_click=unfinished.end, args=(upload,))
    if show_import_step(upload):
        unfinished.end(upload)
        this_tab().scrolls_to_top = True
        st.rerun()
    return True


def _ask_file(label: str, shown: Literal["visible", "collapsed"]) -> UploadedFile | None:
    return st.file_uploader(
        label,
        type=list(SUFFIXES),
        max_upload_size=MOST_BYTES // MEGABYTE,
        label_visibility=shown,
        key=f"upload_{this_tab().uploads}",
    )


def _receive(file: UploadedFile | None, question: Question | None = None) -> None:
    if file is not None:
        try:
            _take(file.name, file.getvalue(), question)
        except InputError as error:
            show_error(error)
        else:
            this_tab().uploads += 1  # an uploader is only emptied by a new key
            _stop_asking()


def _stop_asking() -> None:
    st.query_params.pop(ASKING, None)
    st.rerun()


def _take(name: str, data: bytes, question: Question | None) -> None:
    with st.spinner("Reading the file"):
        if (draft := whole_scenario(name, data)) is None:
            unfinished.begin(name, data, question)
            return
    _open(draft.with_settings({"name": draft.settings.get("name") or name.rpartition(".")[0]}), question)


def _open(draft: Draft, question: Question | None) -> None:
    if question and question.suits(draft.study_kind):
        draft = with_question(draft, question)
    elif question:
        state.notify(f"“{question.title}” cannot be asked of this kind of study, so it is opened as it is.")
    state.open_new(draft)
    if upload := unfinished.current():
        unfinished.end(upload)


def _offer_unfinished() -> None:
    for upload in unfinished.of_open_scenario():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(f"The import of “{upload.name}” is not finished."), width="content")
            st.button("Go on with it", key=f"resume-{upload.id}", on_click=unfinished.resume, args=(upload,))
            st.button("Discard it", key=f"discard-{upload.id}", on_click=unfinished.end, args=(upload,))
