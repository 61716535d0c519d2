"""The panel beside the map, in which the selected places are edited."""

import re
from collections.abc import Collection, Mapping, Sequence

import streamlit as st

from dashboard import state
from dashboard.map.places import ROLE_NAMES
from dashboard.ui.text import counted, plain, with_unit
from engine.scenario.columns import Column, Kind
from engine.scenario.headers import COORDINATES, column_for, plain_columns, standard_header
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
    if len(rows) == 1:
        _show_one(*rows[0], geographic)
    else:
        _show_many(tables, geographic)
    st.button("Delete", icon=":material/delete:", on_click=_delete, args=(ids, len(rows)))
    return True


def label_of(header: str, column: Column) -> str:
    words = LABELS.get(header) or header.replace("_", ": " if column.family else " ", 1).replace("_", " ")
    currency = str(state.current_draft().settings.get("currency", ""))
    is_daily = header in ("fixed_cost", "capacity") and not state.current_settings().study_kind.has_periods
    return with_unit(words[0].upper() + words[1:], column.unit + "/day" * is_daily, currency)


def _widget_key(*parts: object) -> str:
    """With the saved value among the parts, a field never shows what has been undone or dragged away, and the
    browser builds anew only those that changed."""
    return f"place-{hash((state.current_revision().scenario, *parts))}"


def _show_status(sites: Sequence[Mapping[str, str]]) -> None:
    ids = [site["id"].strip() for site in sites]
    statuses = {site.get("status", "").strip().lower() or "candidate" for site in sites}
    key = _widget_key("status", state.current_revision().id, *ids)

    def apply() -> None:
        if status := st.session_state[key]:
            state.edit(change_places(state.current_draft(), ids, {"status": status}))

    st.segmented_control(
        "Status",
        STATUSES,
        default=statuses.pop() if len(statuses) == 1 and statuses <= set(STATUSES) else None,
        format_func=str.capitalize,
        key=key,
        on_change=apply,
        help=plain_columns("sites")["status"].help,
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
    return {
        header: column
        for header, column in sorted(found.items(), key=lambda one: (one[0] != "name", not _is_waste(one[0])))
        if column and header not in NOT_HERE and study in column.studies
    }


def _is_waste(header: str) -> bool:
    return header.startswith("waste_")


def _field(header: str, column: Column, text: str, key: str) -> str:
    label = label_of(header, column)
    # Screen readers are given a label as it is written, backslashes too.
    label = label if re.fullmatch(r"([^\W_]|[ ()/°]|: )+", label) else plain(label)
    if header == "role" and text.lower() in ROLE_NAMES:
        roles = list(ROLE_NAMES)
        role = st.selectbox(label, roles, roles.index(text.lower()), ROLE_NAMES.__getitem__, key=key)
        return text if role == text.lower() else role
    hints = {Kind.CLOCK: "such as 06:30", Kind.YES_NO: "yes or no", Kind.NAMES: "all, or paper+glass"}
    hint = "all" if header == "accepts" else hints.get(column.kind)
    return st.text_input(label, text, key=key, help=column.help, placeholder=hint)


def _show_one(table: str, row: Mapping[str, str], geographic: bool) -> None:
    columns = _columns(table)
    first = [header for header in columns if header in FIRST or _is_waste(header)]
    if table != "streets":
        pair = ("lat", "lon") if geographic else ("x", "y")
        columns = {**{header: COORDINATES[header] for header in pair}, **columns}

    def field(header: str) -> str:
        text = row.get(header, "")
        return _field(header, columns[header], text, _widget_key(row["id"], header, text))

    with st.form(_widget_key(row["id"]), border=False):
        typed = {"name": field("name")}
        with st.container(horizontal=True, gap="xsmall"):
            for header in first[1:]:
                with st.container(width=FIELD_WIDTH):
                    typed[header] = field(header)
        with st.expander("Position and more"):
            typed |= {header: field(header) for header in columns if header not in first}
        if st.form_submit_button("Save", type="primary", icon=":material/check:"):
            _save([row["id"].strip()], {key: text for key, text in typed.items() if text != row.get(key, "")})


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
    with st.form("many", border=False):
        text = st.text_input("To", help=offered[name, header].help)
        if st.form_submit_button(f"Set for {counted(len(tables[name]), name[:-1])}", type="primary"):
            _save([row["id"].strip() for row in tables[name]], {header: text})


def _save(ids: Collection[str], cells: Mapping[str, str]) -> None:
    if cells.keys() & COORDINATES.keys():
        cells = {"junction": "", **cells}
    try:
        state.edit(change_places(state.current_draft(), ids, cells))
    except InputError as error:
        st.error("Not saved. " + " ".join(plain(f"{problem}.") for problem in error.problems))
    else:
        state.notify("Saved.")
        st.rerun()


def _delete(ids: Collection[str], count: int) -> None:
    before = state.current_draft()
    state.edit(delete_places(before, ids))
    freed = state.current_draft().table("vehicles") != before.table("vehicles")
    note = " The trucks that were based there may now use any base." if freed else ""
    state.notify(f"Deleted {counted(count, 'place')}.{note} Undo takes that back.")
