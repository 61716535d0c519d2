"""How the places fit the streets, and the planner's decisions on what does not."""

from collections.abc import Sequence
from statistics import median

import streamlit as st

from dashboard import state
from dashboard.ui.callbacks import queued
from dashboard.ui.text import number
from dashboard.ui.widgets import bound
from engine.plan.wording import counted
from engine.scenario.map_places import delete_places
from engine.scenario.records import Customer, Place, Site
from engine.scenario.scenario import Scenario
from engine.scenario.street_waste import clear_waste
from engine.travel.streets.diagnostics import StreetDiagnostics
from engine.travel.streets.hazmat import tunnel_code_of

SIDES = {"either": "Either side", "right": "Right", "left": "Left"}
TUNNEL_CODES = {
    "b": "B: not in tunnels B to E",
    "c": "C: not in tunnels C to E",
    "d": "D: not in tunnels D and E",
    "e": "E: not in tunnels E",
    "none": "None: any tunnel",
}


def show_checks(scenario: Scenario, survey: StreetDiagnostics) -> None:
    streets, km = counted(len(scenario.streets), "street"), number(sum(one.km for one in scenario.streets))
    turns = f", with {counted(len(scenario.turns), 'forbidden turn')}" if scenario.turns else ""
    st.markdown(f"{streets}, {km} km in all{turns}.")
    _show_hazmat(scenario, survey)
    _show_stranded_places(scenario, survey)
    _show_stranded_streets(scenario, survey)
    _show_distances(scenario, survey)


def show_driving(scenario: Scenario) -> None:
    settings = scenario.settings
    st.number_input(
        "Time for a U-turn (min)",
        min_value=0.0,
        step=0.5,
        help="Also at a stop. A truck goes round the block if that is quicker. At a site it turns freely.",
        **bound(
            "u_turn_min",
            float(settings.u_turn_min),
            lambda minutes: state.edit_settings({"u_turn_min": minutes}),
        ),
    )
    st.radio(
        "Side of the truck on which a bin must stand",
        SIDES,
        format_func=SIDES.__getitem__,
        horizontal=True,
        help="The kerb side: right where traffic keeps right. In a one-way street, both sides are served.",
        **bound("kerb_side", settings.kerb_side, lambda side: state.edit_settings({"kerb_side": side})),
    )
    st.caption("To change a street's direction or speed, click it on the map.")


def _show_hazmat(scenario: Scenario, survey: StreetDiagnostics) -> None:
    if (code := tunnel_code_of(scenario)) is None:
        return
    if barred := survey.barred_streets:
        st.info(f"Closed to hazardous loads: {counted(len(barred), 'street')}.", icon=":material/warning:")
    if local := sum(street.hazmat == "destination" for street in scenario.streets):
        st.caption(f"Used only where there is no other way: {counted(local, 'street')}.")
    if any(street.tunnel_category != "a" for street in scenario.streets):
        st.selectbox(
            "The loads' tunnel code",
            TUNNEL_CODES,
            format_func=TUNNEL_CODES.__getitem__,
            help="The ADR tunnel restriction code in the transport papers. Of several, the earliest letter.",
            **bound("tunnel_code", code, lambda chosen: state.edit_settings({"tunnel_code": chosen})),
        )
    elif not (barred or local):
        st.caption("No street has a rule for hazardous loads. To close one to them, click it on the map.")


def _show_stranded_places(scenario: Scenario, survey: StreetDiagnostics) -> None:
    if stranded := survey.stranded_places:
        st.error(
            f"{_counted(stranded)} stranded: a truck cannot both reach and leave the nearest street.",
            icon=":material/block:",
        )
        if scenario.settings.snap_to == "nearest" and not all(place.junction for place in stranded):
            st.button(
                "Serve them from a street that works",
                type="primary",
                on_click=queued(lambda: state.edit_settings({"snap_to": "reachable"})),
            )
        _offer_deleting(stranded, "stranded")
        _list("Stranded places", stranded, survey)
    if survey.moved:
        st.info(f"{_counted(survey.moved)} served from another street, since the nearest is stranded.")
        st.button(
            "Keep them at their nearest street",
            on_click=queued(lambda: state.edit_settings({"snap_to": "nearest"})),
        )
        _list("Served from another street", survey.moved, survey)


def _show_stranded_streets(scenario: Scenario, survey: StreetDiagnostics) -> None:
    stranded = survey.stranded_streets
    if not stranded:
        which = "open street" if survey.barred_streets else "street"
        st.success(f"A truck can get from every {which} to every other.")
        return
    if with_waste := [street for street in stranded if street.id in scenario.stop_by_id]:
        st.error(
            f"{counted(len(with_waste), 'stranded street')} with waste cannot be collected.",
            icon=":material/block:",
        )
        st.button(
            "Take the waste off them",
            on_click=queued(lambda: state.edit(clear_waste(state.current_draft(), with_waste))),
        )
    st.caption(
        f"**{counted(len(stranded), 'street')} stranded** ({number(sum(one.km for one in stranded))} km), in "
        "red. Most lead out of the extract, or lie behind a closed road. Without waste they do no harm. "
        "To open one up, click it and make it two-way, or load a wider area."
    )


def _show_distances(scenario: Scenario, survey: StreetDiagnostics) -> None:
    if not survey.snaps:
        return
    metres = [1000 * snap.km for snap in survey.snaps.values()]
    st.markdown(
        f"Half of the places are within {median(metres):,.0f} m of their street, and all within "
        f"{max(metres):,.0f} m."
        if max(metres) >= 0.5
        else "Every place lies on a street."
    )
    st.number_input(
        "Too far from a street (m)",
        min_value=0.0,
        step=10.0,
        format="%.0f",
        **bound(
            "far_from_street",
            round(1000.0 * scenario.settings.far_from_street_km, 3),
            lambda limit: state.edit_settings({"far_from_street_km": limit / 1000}),
        ),
    )
    if survey.far:
        st.warning(f"{_counted(survey.far)} too far. The way from the street is not counted.")
        _offer_deleting(survey.far, "far")
        _list("Too far", survey.far, survey)


def _counted(places: Sequence[Place]) -> str:
    counts = {"customer": Customer, "site": Site}
    found = {word: sum(isinstance(place, kind) for place in places) for word, kind in counts.items()}
    words = " and ".join(counted(count, word) for word, count in found.items() if count)
    return f"{words} {'is' if len(places) == 1 else 'are'}"


def _offer_deleting(places: Sequence[Place], word: str) -> None:
    if ids := [place.id for place in places if isinstance(place, Customer)]:
        st.button(
            f"Delete the {counted(len(ids), f'{word} customer')}",
            icon=":material/delete:",
            on_click=queued(lambda: state.edit(delete_places(state.current_draft(), ids))),
        )


def _list(title: str, places: Sequence[Place], survey: StreetDiagnostics) -> None:
    rows = [
        {"Id": place.id, "To its street (m)": round(1000 * survey.snaps[place.id].km), "Name": place.name}
        for place in places
    ]
    with st.expander(title):
        st.dataframe(rows, hide_index=True)
