"""The panel beside the map, in which the selected places are edited. Each field is saved as it is left."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.map.frequency_fields import show_frequencies
from dashboard.map.places import ROLE_NAMES
from dashboard.ui.callbacks import queued
from dashboard.ui.text import plain, with_unit
from dashboard.ui.widgets import bound
from engine.plan.wording import counted
from engine.scenario.columns import Column, Kind
from engine.scenario.headers import CALENDAR, COORDINATES, column_for, plain_columns, standard_header
from engine.scenario.map_places import cells_of, change_places, delete_places
from engine.scenario.problems import InputError
from engine.scenario.studies import study_kind

STATUSES = ("candidate", "required", "excluded")
NOT_HERE = ("id", "status", "from", "to", "shape", *COORDINATES)
FIRST = ("name", "fixed_cost", "capacity", "cost_per_t", "accepts", "service_min", "oneway")
LABELS: Mapping[str, str] = {
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "East",
    "y": "North",
    "km": "Length",
    "speed_kmh": "Speed",
    "oneway": "One way",
    "service_min": "Service time",
    "unload_min": "Unloading time",
    "cost_per_t": "Fee",
    "min_throughput": "Least throughput",
    "max_vehicles": "Most routes a day",
    "lifetime_years": "Lifetime",
    "place": "Plot",
    "visits": "Visits in a cycle",
    "days": "Days allowed",
    "today_days": "Days today",
}
MOST_OFFERED = 50
FIELD_WIDTH = 148  # pixels: two side by side on a laptop


def show_editor(ids: Collection[str], geographic: bool) -> bool:
    """False if none of these places is there any more."""
    tables = cells_of(state.current_draft(), ids)
    rows = [(name, row) for name, found in tables.items() for row in found]
    if len(rows) == 1:
        name, row = rows[0]
        st.subheader(plain(row.get("name") or row["id"]), anchor=False)
        kind = ROLE_NAMES.get(row.get("role", "").lower(), name[:-1].capitalize())
        st.caption(plain(f"{kind} · {row['id']}"))
    elif rows:
        st.subheader(
            ", ".join(counted(len(found), name[:-1]) for name, found in tables.items()), anchor=False
        )
    else:
        return False
    if "sites" in tables:
        _show_status(tables["sites"])
    show_frequencies(ids)
    if len(rows) == 1:
        _show_one(*rows[0], geographic)
    else:
        _show_many(tables, geographic)
    st.button("Delete", icon=":material/delete:", on_click=queued(partial(_delete, ids, len(rows))))
    return True


def label_of(header: str, column: Column) -> str:
    words = LABELS.get(header) or header.replace("_", ": " if column.family else " ", 1).replace("_", " ")
    currency = str(state.current_draft().settings.get("currency", ""))
    is_daily = header in ("fixed_cost", "capacity") and not state.current_settings().study_kind.has_periods
    return with_unit(words[0].upper() + words[1:], column.unit + "/day" * is_daily, currency)


def _key(*parts: object) -> str:
    return f"place-{hash((state.current_revision().scenario, *parts))}"


def _refused() -> dict[str, tuple[str, str]]:
    """What was typed into a field and could not be taken, and why, by the field's key."""
    return st.session_state.setdefault("refused_cells", {})


def _show_status(sites: Sequence[Mapping[str, str]]) -> None:
    ids = [site["id"].strip() for site in sites]
    statuses = {site.get("status", "").strip().lower() or "candidate" for site in sites}
    shared = statuses.pop() if len(statuses) == 1 and statuses <= set(STATUSES) else None

    def apply(status: str | None) -> None:
        if status:
            _change(ids, "status", status)

    st.segmented_control(
        "Status",
        STATUSES,
        format_func=str.capitalize,
        help=plain_columns("sites")["status"].help,
        **bound(_key("status", *ids), shared, apply),
    )


def _columns(table: str) -> dict[str, Column]:
    """What can be edited here, by header: the amounts of waste, then what is most often needed."""
    draft = state.current_draft()
    study = study_kind(draft.settings.get("study")).name
    headers = list(map(standard_header, draft.table(table).columns))
    if table != "sites":
        everywhere = (*draft.table("customers").columns, *draft.table("streets").columns)
        wastes = [header for header in map(standard_header, everywhere) if header.startswith("waste_")]
        headers += wastes or ["waste_mixed"]
    found = {header: column_for(table, header) for header in (*FIRST, *headers, *plain_columns(table))}
    scenario = state.current_scenario()
    unused = () if scenario and scenario.has_calendar else set(CALENDAR).difference(headers)
    return {
        header: column
        for header, column in sorted(found.items(), key=lambda one: (one[0] != "name", not _is_waste(one[0])))
        if column and header not in (*NOT_HERE, *unused) and study in column.studies
    }


def _is_waste(header: str) -> bool:
    return header.startswith("waste_")


def _show_field(id: str, header: str, column: Column, text: str) -> None:
    label = label_of(header, column)
    # Screen readers are given a label as it is written, backslashes too.
    label = label if re.fullmatch(r"([^\W_]|[ ()/°]|: )+", label) else plain(label)
    key, refused = _key(id, header), _refused()

    def apply(typed: str) -> None:
        refused.pop(key, None)
        if error := _change([id], header, typed):
            refused[key] = typed, error
            state.notify(error)  # the click that left the field may also have closed the panel

    if header == "role" and text.lower() in ROLE_NAMES:
        st.selectbox(label, ROLE_NAMES, format_func=ROLE_NAMES.__getitem__, **bound(key, text.lower(), apply))
        return
    hints = {Kind.CLOCK: "such as 06:30", Kind.YES_NO: "yes or no", Kind.NAMES: "all, or paper+glass"}
    hint = "all" if header == "accepts" else hints.get(column.kind)
    text, error = refused.get(key, (text, ""))
    st.text_input(label, help=column.help, placeholder=hint, **bound(key, text, apply))
    if error:
        st.error(plain(error))


def _show_one(table: str, row: Mapping[str, str], geographic: bool) -> None:
    columns = _columns(table)
    first = [header for header in columns if header in FIRST or _is_waste(header)]
    if table != "streets":
        pair = ("lat", "lon") if geographic else ("x", "y")
        columns = {**{header: COORDINATES[header] for header in pair}, **columns}

    def show(header: str) -> None:
        _show_field(row["id"].strip(), header, columns[header], row.get(header, ""))

    show("name")
    with st.container(horizontal=True, gap="xsmall"):
        for header in first[1:]:
            with st.container(width=FIELD_WIDTH):
                show(header)
    with st.expander("Position and more"):
        for header in columns:
            if header not in first:
                show(header)
    st.caption("Each change is saved when you leave its field.")


def _show_many(tables: Mapping[str, Sequence[Mapping[str, str]]], geographic: bool) -> None:
    rows = {row["id"].strip(): (name, row) for name, found in tables.items() for row in found}
    if len(rows) <= MOST_OFFERED:
        one = st.selectbox("Edit", [None, *rows], format_func=lambda id: id or "All of them together")
        if one is not None:
            _show_one(*rows[one], geographic)
            return
    offered = {
        (name, header): column
        for name in tables
        for header, column in _columns(name).items()
        if header not in ("name", "junction")
    }
    name, header = st.selectbox(
        "Set",
        offered,
        format_func=lambda one: label_of(one[1], offered[one]) + (f", of the {one[0]}" * (len(tables) > 1)),
    )

    def set_all() -> None:
        ids = [row["id"].strip() for row in tables[name]]
        state.notify(_change(ids, header, st.session_state["many_to"]) or f"Set for {how_many}.")

    how_many = counted(len(tables[name]), name[:-1])
    with st.form("many", border=False):
        st.text_input("To", help=offered[name, header].help, key="many_to")
        st.form_submit_button(f"Set for {how_many}", type="primary", on_click=queued(set_all))


def _change(ids: Collection[str], header: str, text: str) -> str:
    """Returns why it is refused, if it is."""
    cells = {"junction": "", header: text} if header in COORDINATES else {header: text}
    try:
        state.edit(change_places(state.current_draft(), ids, cells))
    except InputError as error:
        return "Not saved. " + " ".join(f"{problem.message}." for problem in error.problems)
    return ""


def _delete(ids: Collection[str], count: int) -> None:
    before = state.current_draft()
    after = delete_places(before, ids)
    state.edit(after)
    freed = after.table("vehicles") != before.table("vehicles")
    note = " The trucks that were based there may now use any base." if freed else ""
    state.notify(f"Deleted {counted(count, 'place')}.{note} Undo takes that back.")
