"""One table as a grid, saved on each edit."""

from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.grid_edits import column_key, edited, is_out_of_step
from dashboard.ui.text import plain, with_unit
from engine.scenario.columns import Kind
from engine.scenario.draft import Table
from engine.scenario.headers import column_for, standard_header

_KEY = "table_editor"
MOST_ROWS_IN_VIEW = 12
ROW_PIXELS = 33
HINTS = {
    Kind.FUZZY: "One figure, or least|likely|most, such as 4|5|7.",
    Kind.CLOCK: "Such as 06:30.",
    Kind.YES_NO: "Yes or no.",
    Kind.NAMES: "Join several with +.",
}


@dataclass
class _Sitting:
    """A grid loses its place when its data changes. So it keeps the table that it began with, and reports
    all its edits since then."""

    key: str
    about: tuple[object, ...]
    first: Table
    latest: Table


def show_table(name: str, table: Table) -> None:
    currency = state.current_settings().currency
    about = (state.current_revision().scenario, name, currency)
    sitting: _Sitting | None = st.session_state.get(_KEY)
    if (
        sitting is None
        or sitting.key not in st.session_state
        or (sitting.about, sitting.latest) != (about, table)
        or is_out_of_step(sitting.first, st.session_state[sitting.key])
    ):
        sitting = st.session_state[_KEY] = _Sitting(f"grid_{uuid4().hex}", about, table, table)
    first = sitting.first
    places = [column_key(place) for place in range(len(first.columns))]
    st.data_editor(
        pd.DataFrame(list(first.rows), pd.RangeIndex(1, len(first.rows) + 1), places, dtype="str"),
        column_config={
            "_index": st.column_config.Column("row", width=50, disabled=True),
            **{key: _looks(name, first, place, currency) for place, key in enumerate(places)},
        },
        key=sitting.key,
        on_change=_save,
        args=(name, sitting),
        num_rows="dynamic",
        hide_index=False,
        placeholder="",
        row_height=ROW_PIXELS,
        height=ROW_PIXELS * (min(len(first.rows) + 3, MOST_ROWS_IN_VIEW) + 1) + 4,
    )


def _save(name: str, sitting: _Sitting) -> None:
    sitting.latest = edited(sitting.first, st.session_state[sitting.key])
    state.edit(state.current_draft().with_table(name, sitting.latest))


def _looks(name: str, table: Table, place: int, currency: str) -> Any:
    header = table.columns[place]
    column = column_for(name, standard_header(header))
    if column is None:
        return st.column_config.TextColumn(header)
    label = with_unit(header, column.unit, currency)
    hint = plain(f"{column.help} {HINTS.get(column.kind, '')}")
    if column.choices and all(row[place] in ("", *column.choices) for row in table.rows):
        return st.column_config.SelectboxColumn(label, help=hint, options=column.choices)
    return st.column_config.TextColumn(label, help=hint, alignment="right" if column.unit else None)
