"""New, open, download, undo and redo."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.state.samples import open_sample
from dashboard.state.scenario import attempt
from dashboard.status.saving import file_stem, show_undo_and_redo
from dashboard.ui.text import moment, plain, study_title
from engine.formats.scenario_files import template_bytes, workbook_bytes, zip_bytes
from engine.formats.starters import starter_draft
from engine.plan.wording import counted
from engine.scenario.studies import STUDY_KINDS
from engine.solving.questions import likely_question, with_question
from sample_data import samples

MOST_LISTED = 8


def show_toolbar() -> None:
    if st.button("New", icon=":material/add:"):
        _ask_new()
    if st.button("Open", icon=":material/folder_open:"):
        _ask_open()
    with st.popover("Download", icon=":material/download:"):
        _downloads()
    show_undo_and_redo()


@st.dialog("New scenario")
def _ask_new() -> None:
    name = st.text_input("Name", "My town")
    study = st.radio(
        "What is to be planned?",
        list(STUDY_KINDS),
        format_func=study_title,
        captions=[kind.description for kind in STUDY_KINDS.values()],
    )
    on_plane = st.toggle("Positions are km on a plane, not latitude and longitude")
    if st.button("Create", type="primary"):
        draft = starter_draft(name.strip(), study, geographic=not on_plane)
        attempt(lambda: state.open_new(with_question(draft, likely_question(draft))))
        st.rerun()


@st.dialog("Open a scenario", width="medium")
def _ask_open() -> None:
    st.subheader("Last edited", anchor=False)
    entries = state.workspace().scenarios.entries()
    for entry in entries[:MOST_LISTED]:
        if _offer(entry.name, f"{moment(entry.saved)} · {counted(entry.runs, 'run')}", f"open_{entry.id}"):
            state.open_saved(entry.id)
            st.rerun()
    if len(entries) > MOST_LISTED:
        st.caption(f"The Workspace page lists all {len(entries)}.")
    st.subheader("Samples", anchor=False)
    for sample in samples():
        if _offer(sample.title, sample.summary, f"sample_{sample.key}"):
            attempt(partial(open_sample, sample))
            st.rerun()


def _offer(name: str, about: str, key: str) -> bool:
    button, words = st.columns([2, 3], vertical_alignment="center")
    words.caption(plain(about))
    return button.button(plain(name), key=key, width="stretch")


def _downloads() -> None:
    draft, study = state.current_draft(), state.current_settings().study
    stem = file_stem(draft)
    for label, make, name in (
        ("Excel workbook", lambda: workbook_bytes(draft), f"{stem}.xlsx"),
        ("Zip of CSV files", lambda: zip_bytes(draft), f"{stem}.zip"),
        ("Empty workbook to fill in", lambda: template_bytes(study), f"{study}-template.xlsx"),
    ):
        st.download_button(label, make, name, on_click="ignore", width="stretch")
