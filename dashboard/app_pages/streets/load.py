"""Loading streets from a file, or for the area in view."""

from dataclasses import dataclass, replace

import streamlit as st

from dashboard import state
from dashboard.app_pages.streets.fetch import PAGE, start_fetching, take_fetched, waiting_words
from dashboard.state.jobs import running_job
from dashboard.status.progress import follow_job, show_failure
from dashboard.ui.text import bullets, plain
from dashboard.ui.widgets import show_error
from engine.formats.street_files import (
    MARGIN_KM,
    SUFFIXES,
    Choices,
    StreetMap,
    area_around,
    read_streets,
    with_streets,
)
from engine.formats.street_files.drafts import WasteLostError
from engine.formats.street_files.overpass import server, server_name
from engine.formats.street_files.street_options import DELIVERY_HOURS, NEAR_ONLY, Area
from engine.plan.wording import counted
from engine.scenario.problems import InputError

SIZES = {
    "weight_t": "Laden weight (t)",
    "height_m": "Height (m)",
    "width_m": "Width (m)",
    "length_m": "Length (m)",
}
RIGHTS = {
    "service_roads": "Use service roads and alleys",
    "private_roads": "Use private roads",
    "exempt_from_truck_bans": "Refuse trucks are exempt from truck bans",
    "has_keys": "Crews have keys to locked gates",
    "delivery_hours": DELIVERY_HOURS,
}


@dataclass
class Loading:
    asks_view: bool = False  # the planner has clicked, and the map has yet to say what it shows
    view: Area | None = None  # to be fetched now
    held: tuple[StreetMap, str] | None = None  # streets that would cost the scenario some waste, and why
    notes: tuple[str, ...] = ()


def loading() -> Loading:
    return st.session_state.setdefault(f"loading-{state.current_revision().scenario}", Loading())


def show_loading() -> None:
    now = loading()
    file = st.file_uploader(
        "An OpenStreetMap extract, or a layer of lines",
        type=list(SUFFIXES),
        help="An extract is a .osm.pbf, .osm or .osm.gz file. A layer is GeoJSON, a GeoPackage or a zipped "
        "shapefile.",
    )
    choices = _ask_choices()
    try:
        if (
            st.button("Load these streets", type="primary", icon=":material/add_road:", disabled=not file)
            and file
        ):
            with st.spinner("Reading the streets…", show_time=True):
                _use(read_streets(file.name, file.getvalue(), choices))
        if view := now.view:
            now.view = None
            start_fetching(view, choices)
        _offer_fetching(now)
    except InputError as error:
        show_error(error)
    if now.held:
        st.warning(plain(f"Not loaded: {now.held[1]}."))
        if st.button("Load them all the same, and lose that waste"):
            _use(now.held[0], drop_waste=True)


def show_notes() -> None:
    if notes := loading().notes:
        with st.expander("How the streets were read"):
            st.markdown(bullets(notes))


def _ask_choices() -> Choices:
    usual, scenario = Choices(), state.current_scenario()
    addresses = st.checkbox(
        "Keep the address points",
        not ((scenario and scenario.stops) or state.current_draft().table("addresses").rows),
        help="Those of an extract, so that a list of addresses can be given positions on the Scenario page. "
        "They replace any that the scenario has.",
    )
    with st.expander("The truck, and where it may go"):
        with st.container(horizontal=True):
            sizes = {
                name: st.number_input(label, 0.1, 1000.0, getattr(usual, name), 0.1, width=130)
                for name, label in SIZES.items()
            }
        rights = {name: st.checkbox(label, getattr(usual, name)) for name, label in RIGHTS.items()}
        near = st.checkbox(NEAR_ONLY, True)
    with st.expander("For a layer of lines"):
        crs = st.text_input("Coordinate system, if the file states none", placeholder="such as EPSG:25832")
        joined = st.checkbox("Join lines wherever they cross", help="Otherwise they need a point in common.")
    area = area_around(scenario, MARGIN_KM) if near and scenario else None
    return replace(usual, **sizes, **rights, addresses=addresses, area=area, crs=crs, join_crossings=joined)


def _offer_fetching(now: Loading) -> None:
    if (job := running_job(PAGE)) is not None:
        follow_job(job, waiting_words, every=1)
    elif server() and state.is_geographic():
        st.button(
            "Fetch the area in view",
            icon=":material/cloud_download:",
            on_click=lambda: setattr(now, "asks_view", True),
        )
        st.caption(f"Needs internet. The map's corners are sent to {plain(server_name())}, and nothing else.")
        show_failure(PAGE)
        if (fetched := take_fetched()) is not None:
            _use(fetched)


def _use(street_map: StreetMap, drop_waste: bool = False) -> None:
    now = loading()
    try:
        draft = with_streets(state.current_draft(), street_map, drop_waste=drop_waste)
    except WasteLostError as error:
        now.held = street_map, str(error)
        return
    state.edit(draft)
    now.held, now.notes = None, street_map.notes
    state.notify(f"Loaded {counted(len(street_map.streets.rows), 'street')}.")
    st.rerun()
