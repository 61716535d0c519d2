"""The Scenario page."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.collection_days import show_collection_days
from dashboard.app_pages.scenario.columns import columns_in_use, show_column_buttons
from dashboard.app_pages.scenario.guesses import current_guesses, note_guesses, show_guesses
from dashboard.app_pages.scenario.overview import show_overview
from dashboard.app_pages.scenario.settings import show_settings
from dashboard.app_pages.scenario.status import show_figures, show_problems
from dashboard.app_pages.scenario.table_editor import show_table
from dashboard.app_pages.scenario.toolbar import show_toolbar
from dashboard.app_pages.scenario.trucks import show_truck_buttons
from dashboard.app_pages.scenario.upload import ask_any_file, ask_for_file, awaited_question, show_upload
from dashboard.guide.checklist import show_next_step
from dashboard.guide.steps import DAYS, OVERVIEW
from dashboard.state.tab import this_tab
from dashboard.status.preconditions import show_infeasibilities
from dashboard.ui.text import plain
from dashboard.ui.widgets import bound
from engine.plan.wording import counted
from engine.scenario.blank import blank_draft, usual_columns
from engine.scenario.draft import GUESSES, Table
from engine.scenario.headers import plain_columns
from engine.scenario.records import TABLES
from engine.workspace.scenarios import name_of
from sample_data import samples

SETTINGS = "settings"


def show() -> None:
    if (question := awaited_question()) is not None:
        ask_for_file(question)
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        show_toolbar()
        file = ask_any_file()
    if show_upload(file):
        return
    scenario = state.current_scenario()
    with st.container(key="scenario_heading", border=True, horizontal=True, vertical_alignment="center"):
        _show_heading()
        if scenario is not None:
            show_figures(scenario)
        else:  # as high as the figures, or the table would jump from under the pointer
            st.metric("Problems to mend", len(state.current_problems()))
    part = _choose_part()
    if part == OVERVIEW:
        if scenario is not None:
            show_overview(scenario)
    elif part == SETTINGS:
        show_settings()
        note_guesses(SETTINGS)
    elif part == DAYS:
        show_collection_days()
    elif part == GUESSES and not _has_faulty_guesses():
        show_guesses()
    else:
        _show_table(part)
    if part != OVERVIEW and scenario is not None:
        show_next_step()
    show_problems()
    if scenario is not None and scenario.stops and scenario.sites:
        show_infeasibilities(with_links=False)


def _show_heading() -> None:
    name = name_of(state.current_draft())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(plain(name), anchor=False, width="content")
        st.badge(state.current_settings().study_kind.title, color="gray")
        if guesses := current_guesses():
            st.badge(counted(len(guesses), "guess", "guesses"), color="orange", help="Listed under Guesses.")
        if (sample := next((sample for sample in samples() if sample.title == name), None)) is not None:
            with st.popover("About this sample", type="tertiary", icon=":material/info:"):
                st.markdown(sample.notes.partition("\n")[2])


def _choose_part() -> str:
    tab, draft, study = this_tab(), state.current_draft(), state.current_settings().study
    usual = blank_draft("", study).tables
    tables = {name: kind for name, kind in TABLES.items() if name != GUESSES}
    shown = [
        name
        for name, kind in tables.items()
        if name in usual or draft.table(name).rows or (name == tab.table and study in kind.studies)
    ]
    others = [name for name, kind in tables.items() if name not in shown and study in kind.studies]
    parts = [OVERVIEW, *shown, *[DAYS] * draft.study_kind.has_routes, SETTINGS]
    parts += [GUESSES] * bool(current_guesses() or _has_faulty_guesses())
    part = tab.table = tab.table if tab.table in parts else OVERVIEW

    def turn_to(name: str) -> None:
        tab.table = name

    with st.container(horizontal=True, vertical_alignment="center"):
        st.segmented_control(
            "Table",
            parts,
            format_func=str.capitalize,
            required=True,
            label_visibility="collapsed",
            wrap=True,
            **bound("scenario_part", part, turn_to),
        )
        if others:
            st.menu_button(
                "More tables",
                others,
                format_func=str.capitalize,
                type="tertiary",
                key="more_tables",
                on_click=lambda: turn_to(st.session_state["more_tables"]),
            )
    return part


def _has_faulty_guesses() -> bool:
    """From a file, and to be mended in the grid."""
    source = state.current_draft().table(GUESSES).source or GUESSES
    return any(one.source == source and not one.is_warning for one in state.current_problems())


def _show_table(name: str) -> None:
    table = state.current_draft().table(name)
    usual = usual_columns(state.current_settings().study, geographic=state.is_geographic()).get(name, ())
    if not table.columns:
        table = Table(usual or tuple(plain_columns(name)))
    if name == "vehicles":
        show_truck_buttons()
        usual = ("id", "count")  # the form has the others
    table = columns_in_use(name, table, usual)
    st.caption(
        f"{TABLES[name].help} {counted(len(table.rows), 'row')}. Point at a header for its meaning; "
        "double-click a cell to change it, or paste from a spreadsheet. Fill in an empty row to add one; "
        "tick a row and press Delete to remove it."
    )
    show_table(name, table)
    note_guesses(name)
    with st.container(horizontal=True):
        show_column_buttons(name, table)
