"""The scenario's settings, as its study uses them."""

import contextlib
from functools import partial
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.site_limits import show_site_counts
from dashboard.ui.text import plain, study_title, with_unit
from dashboard.ui.widgets import bound
from engine.scenario.cells import CellError, parse_number
from engine.scenario.columns import Column, Kind, columns_of
from engine.scenario.headers import standard_header
from engine.scenario.objectives import objectives_of
from engine.scenario.problems import InputError
from engine.scenario.settings import Settings
from engine.scenario.settings_reader import SOURCE, setting_text

ON_OTHER_PAGES = ("question", "objectives", "rounds", "max_changed", "correlation", "winter_allowance")
ON_COLLECTION_DAYS = ("working_days", "builds_up", "one_weekday", "day_zones")
STREET_SETTINGS = ("u_turn_min", "kerb_side", "snap_to", "far_from_street_km", "tunnel_code")
DISTRICT_SETTINGS = ("people_per_household", "min_per_household")
LABELS = {
    "budget": "Budget for new sites",
    "years": "Years of a business case",
    "growth": "Yearly growth of the waste",
    "setback_km": "Suggested sites' distance from homes",
    "people_per_household": "People in a household",
    "min_per_household": "Time for a household",
    "cycle_days": "Working days in a cycle",
    "builds_up": "Bins are fuller after a longer gap",
    "one_weekday": "One weekday for each stop",
    "day_zones": "An area for each day",
    "spare_share": "Share of spare trucks",
    "links_both_ways": "Links hold both ways",
    "detour": "Detour factor",
    "metric": "Distance on the plane",
    "rounding": "Rounding of legs",
    "one_plant_per_waste": "One plant for each waste type",
    "queue": "Queues at plants",
    "queue_hours": "Hours of arrivals",
    "exposure_km": "Reach of nuisance",
    "u_turn_min": "Time for a U-turn",
    "kerb_side": "Side on which bins stand",
    "snap_to": "Street that serves a point",
    "far_from_street_km": "Far from a street",
    "days_per_year": "Working days in a year",
    "period_days": "Days in a period",
    "cost_per_t_km": "Cost of moving waste",
}


def show_settings() -> None:
    settings, given = state.current_settings(), state.current_draft().settings
    faulty = {problem.column for problem in state.current_problems() if problem.source == SOURCE}
    columns = [column for column in columns_of(Settings) if column.header not in ON_OTHER_PAGES]
    with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
        for column in columns:
            if column.header in faulty or _matters(column, settings):
                with st.container(width=250):
                    _show_setting(column, settings, given.get(column.header))
    show_site_counts()
    # A misspelt setting in an uploaded file has no field in which it could be mended.
    mendable = {column.header for column in columns}
    for name in sorted({name.partition(".")[0] for name in faulty} - mendable - {""}):
        st.button(f"Remove the faulty setting “{plain(name)}”", on_click=_save, args=({name: None},))


def _matters(column: Column, settings: Settings) -> bool:
    draft = state.current_draft()
    if column.header in ("metric", "rounding"):
        return not state.is_geographic()
    if column.header in ON_COLLECTION_DAYS and column.header not in draft.settings:
        scenario = state.current_scenario()
        if column.header == "working_days":  # it may be the cure for a problem
            return scenario is None and settings.study in column.studies
        # That form needs working days, and waste also builds up over numbered ones.
        return (
            column.header == "builds_up"
            and bool(scenario and scenario.has_calendar)
            and not settings.working_days
        )
    if column.header == "spare_share" and not settings.spare_share:
        return "standing_cost" in map(standard_header, draft.table("vehicles").columns)
    if column.header in ("budget", "years", "growth") and column.header not in draft.settings:
        is_built = "capital_cost" in map(standard_header, draft.table("sites").columns)
        return is_built and settings.study in column.studies
    if column.header in DISTRICT_SETTINGS and column.header not in draft.settings:
        headers = set(map(standard_header, draft.table("customers").columns))
        return "divisible" in headers and settings.study in column.studies
    if column.header == "queue_hours" and settings.queue == "off":
        return False
    if column.header == "links_both_ways" and not draft.table("links").rows:
        return False
    if column.header in STREET_SETTINGS and not draft.table("streets").rows:
        return False
    return settings.study in column.studies


def _show_setting(column: Column, settings: Settings, given: Any) -> None:
    name, key = column.header, f"setting_{column.header}"
    title = LABELS.get(name, name.replace("_", " ").capitalize())
    label, hint = plain(with_unit(title, column.unit, settings.currency)), plain(column.help)
    change = partial(_change, column)
    if column.kind is Kind.YES_NO:
        st.toggle(label, help=hint, **bound(key, getattr(settings, column.field), change))
    elif column.choices:
        st.selectbox(
            label,
            column.choices,
            format_func=lambda choice: study_title(choice).capitalize(),
            help=hint,
            **bound(key, getattr(settings, column.field), change),
        )
    else:
        usual = f"{column.default:g}" if isinstance(column.default, int | float) else None
        st.text_input(label, placeholder=usual, help=hint, **bound(key, setting_text(column, given), change))


def _change(column: Column, value: Any) -> None:
    if isinstance(value, str):
        value = value.strip() or None
    if value and column.kind in (Kind.NUMBER, Kind.WHOLE, Kind.FUZZY):
        with contextlib.suppress(CellError):  # what is no number is kept as typed, and listed as a problem
            figure = parse_number(value)
            value = int(figure) if figure.is_integer() and abs(figure) < 1e15 else figure
    if column.header == "name" and value:
        try:
            state.workspace().scenarios.check_name(state.current_revision().scenario, value)
        except InputError as error:
            state.notify(str(error))
            return
    changes = {column.header: value}
    if column.header == "study":
        kept = [name for name in state.current_settings().objectives if name in objectives_of(value)]
        changes["objectives"] = kept or ["cost"]
    _save(changes)


def _save(changes: dict[str, Any]) -> None:
    state.edit_settings(changes)
