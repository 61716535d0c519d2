"""Estimating the waste along streets."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import streamlit as st

from dashboard import state
from dashboard.map.places import tonnes_of
from dashboard.ui.callbacks import queued
from dashboard.ui.text import number
from dashboard.ui.widgets import show_error
from engine.plan.wording import counted
from engine.scenario.problems import InputError
from engine.scenario.records import Street
from engine.scenario.scenario import Scenario
from engine.scenario.street_waste import HOME_STREETS, Basis, Estimate, clear_waste, estimate_waste, size_of
from engine.travel.streets.diagnostics import StreetDiagnostics


class Rates(NamedTuple):
    """Figures to start from: a house's weekly bin, or a km of such houses."""

    title: str
    each: str
    kg: float
    minutes: float


BASES: Mapping[Basis, Rates] = {
    "buildings": Rates("By buildings", "building", 15.0, 0.3),
    "km": Rates("By length", "km", 1000.0, 20.0),
}


def show_waste_estimate(scenario: Scenario, survey: StreetDiagnostics, selected: Collection[str]) -> None:
    if served := [stop for stop in scenario.stops if isinstance(stop, Street)]:
        st.markdown(f"Now: {number(sum(map(tonnes_of, served)))} t on {counted(len(served), 'street')}.")
    chosen = _choose_streets(scenario, selected)
    stranded = {street.id for street in survey.stranded_streets}
    streets = [street for street in chosen if street.id not in stranded]
    if len(streets) < len(chosen):
        st.caption(f"{counted(len(chosen) - len(streets), 'stranded street')} among them will get no waste.")
    bases = [basis for basis in BASES if basis == "km" or size_of(scenario.streets, basis)]
    basis = st.radio("Estimate", bases, format_func=lambda one: BASES[one].title, horizontal=True)
    usual = BASES[basis]
    with st.container(horizontal=True):
        kg = st.number_input(f"Waste (kg a {usual.each})", 0.0, value=usual.kg, step=usual.kg / 10, width=140)
        minutes = st.number_input(f"Time (min a {usual.each})", 0.0, value=usual.minutes, step=0.1, width=140)
    waste = st.text_input("Type of waste", scenario.wastes[0] if scenario.wastes else "mixed")
    size = size_of(streets, basis)
    amount = f"{number(size)} km" if basis == "km" else counted(round(size), "building")
    st.caption(f"{amount} make {number(size * kg / 1000)} t at one visit. The time is besides driving.")
    label = f"Estimate for {counted(len(streets), 'street')}"
    if st.button(label, type="primary", icon=":material/calculate:", disabled=not size * kg):
        try:
            state.edit(estimate_waste(scenario.draft, streets, Estimate(waste, basis, kg / 1000, minutes)))
        except InputError as error:
            show_error(error)
        else:
            st.rerun()
    if any(street.id in scenario.stop_by_id for street in chosen):
        st.button(
            "Take their waste off", on_click=queued(lambda: state.edit(clear_waste(scenario.draft, chosen)))
        )


def _choose_streets(scenario: Scenario, selected: Collection[str]) -> list[Street]:
    if picked := [street for street in scenario.streets if street.id in selected]:
        st.markdown(f"For the **{counted(len(picked), 'selected street')}**.")
        return picked
    streets = [street for street in scenario.streets if street.stopping]
    kinds = sorted({street.kind for street in streets})
    if len(kinds) > 1:
        wanted = st.multiselect(
            "Kinds of street",
            kinds,
            [kind for kind in kinds if kind in HOME_STREETS] or kinds,
            format_func=lambda kind: kind.replace("_", " ") or "(none given)",
        )
        streets = [street for street in streets if street.kind in wanted]
    st.caption("Or select streets on the map: click, hold Shift for more, or draw round them with the lasso.")
    return streets
