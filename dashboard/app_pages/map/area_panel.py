"""Forbidden and allowed areas beside the map: drawn, uploaded, changed and deleted."""

from collections.abc import Collection, Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.map.places import ROLE_NAMES
from dashboard.map.regions import RULES
from dashboard.ui.callbacks import queued
from dashboard.ui.text import plain
from dashboard.ui.widgets import bound, choose_from, show_error
from engine.formats.area_files import read_areas
from engine.formats.city_files.reading import SUFFIXES
from engine.plan.wording import counted
from engine.scenario.area_edits import change_area, delete_areas, with_areas, with_drawn_area
from engine.scenario.cells import CellError
from engine.scenario.problems import InputError
from engine.scenario.records import Area, Position
from engine.scenario.scenario import Scenario

DRAWING = "drawing_area"  # the rule of the area that is being drawn


def drawing() -> str:
    return st.session_state.get(DRAWING) or ""


def add_drawn(corners: Sequence[Position]) -> None:
    if rule := drawing():
        try:
            state.edit(with_drawn_area(state.current_draft(), corners, rule, state.is_geographic()))
        except CellError:
            state.notify("Those corners enclose nothing, so no area was added.")
        st.session_state[DRAWING] = None


def show_area_tools(scenario: Scenario) -> None:
    st.segmented_control(
        "Draw an area",
        RULES,
        format_func=str.capitalize,
        help="No site is suggested in a forbidden area, or outside the allowed ones if there are any.",
        **bound("area_rule", drawing() or None, partial(st.session_state.__setitem__, DRAWING)),
    )
    if drawing():
        st.info("Click its corners, and then the first one again. Esc starts anew.")
    with st.expander("Areas from a file"):
        _show_upload(scenario)
    if scenario.areas:
        st.caption(f"{counted(len(scenario.areas), 'area')}. Click one to change or delete it.")


def show_area(scenario: Scenario, area: Area) -> None:
    def change(header: str, text: str) -> None:
        state.edit(change_area(state.current_draft(), area.id, {header: text}))

    key = f"area-{state.current_revision().scenario}-{area.id}"
    with st.container(border=True):
        st.text_input("Name of the area", **bound(f"{key}-name", area.name, partial(change, "name")))
        rules = {rule: rule.capitalize() for rule in RULES}
        choose_from("Rule", f"{key}-rule", rules, area.rule, partial(change, "rule"))
        roles = {"": "All sites"} | {role: f"{name}s" for role, name in ROLE_NAMES.items()}
        choose_from("It binds", f"{key}-role", roles, area.role, partial(change, "role"))
        with st.container(horizontal=True):
            st.button("Delete", icon=":material/delete:", on_click=queued(partial(_delete, [area.id])))
            if len(every := [one.id for one in scenario.areas]) > 1:
                st.button(f"Delete all {len(every):,}", on_click=queued(partial(_delete, every)))


def _delete(ids: Collection[str]) -> None:
    state.edit(delete_areas(state.current_draft(), ids))
    state.notify(f"Deleted {counted(len(ids), 'area')}. Undo takes that back.")


def _show_upload(scenario: Scenario) -> None:
    uploads = st.session_state.setdefault("area_uploads", 0)
    file = st.file_uploader("A map file with polygons", SUFFIXES, key=f"area_file-{uploads}")
    rule = st.radio("They are", RULES, horizontal=True, help="A column named rule in the file goes first.")
    crs = scenario.geographic and st.text_input(
        "Coordinate system, if the file states none", placeholder="such as EPSG:25832"
    )
    if st.button("Add these areas", disabled=not file) and file:
        try:
            areas, remarks = read_areas(file.name, file.getvalue(), scenario, rule, crs or "")
        except InputError as error:
            show_error(error)
            return
        state.edit(with_areas(state.current_draft(), areas))
        st.session_state["area_remarks"], st.session_state["area_uploads"] = remarks, uploads + 1
        state.notify(f"Added {counted(len(areas), 'area')}.")
        st.rerun()
    for remark in st.session_state.pop("area_remarks", ()):
        st.warning(plain(remark))
