"""The rows as they would be imported: on a map, in a table, and those that would not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd
import shapely
import streamlit as st

from dashboard import palette
from dashboard.app_pages.scenario.import_step.part import Part
from dashboard.map.component import show_map
from dashboard.map.layers import Key, Layer, Shape, Style, shapes_layer
from dashboard.state.cache import cached
from dashboard.ui.imports import LONGEST_CELL, MOST_ROWS, show_file, show_remarks, show_unread
from dashboard.ui.text import bullets, plain, quantity
from engine.formats.city_files.conversion import Imported
from engine.formats.city_files.listing import Unread
from engine.formats.city_files.outcome import Outcome
from engine.formats.city_files.summary import far_places
from engine.formats.city_files.wastes import MIXED
from engine.plan.wording import counted, listed
from engine.scenario.draft import Table
from engine.scenario.outlines import outline_of
from engine.scenario.records import Position

MOST_LISTED = 5
MOST_OUTLINES = 2000
OUTLINE = Style(palette.BLUE, 1, 0.6)
NEAR, FAR = Style(palette.BLUE, 8), Style(palette.BROKEN, 12)


def show_preview(part: Part, imported: Imported | None) -> None:
    if imported is None:
        st.caption("The first rows, as the file has them.")
        show_file(part.listing)
        return
    choices = imported.choices
    if imported.table.rows:
        subject = (part.key("map"), choices.position, choices.crs, choices.swap, imported.rows_read)
        show_map("import-map", [_dots(imported)], geographic=imported.geographic, subject=subject, height=380)
    if tonnes := imported.tonnes:
        each = quantity(1000 * sum(tonnes.values()) / len(imported.table.rows), "kg")
        totals = ", ".join(
            f"{quantity(total, 't')} of {waste}" + " waste" * (waste == MIXED)
            for waste, total in tonnes.items()
        )
        cycle = "one visit to each" if imported.week else counted(choices.amounts.cycle_days, "working day")
        st.markdown(plain(f"That makes {totals} in {cycle}, or {each} at an average stop."))
    if imported.passes:
        st.markdown(
            plain(f"The types {listed(imported.passes)} are collected apart, each on a pass of its own.")
        )
    if imported.far:
        lines = bullets(far_places(imported), MOST_LISTED)
        st.warning(
            f"**{counted(len(imported.far), 'place')} far from the rest**\n\n{lines}",
            icon=":material/warning:",
        )
    if imported.far or choices.drop_far:
        st.checkbox("Leave out places far from the rest", **part.choice("drop_far"))
    show_remarks(part.listing, imported.remarks)
    sites = imported.sites
    table = (
        replace(imported.table.with_rows(sites.records()), lines=imported.table.lines + sites.lines)
        if sites.rows
        else imported.table
    )
    _show_rows(part, imported.rows_read, table, imported.unread)


def show_outcome(part: Part, outcome: Outcome) -> None:
    show_remarks(part.listing, outcome.remarks)
    _show_rows(part, outcome.rows_read, outcome.table, outcome.unread)


def _show_rows(part: Part, count: int, table: Table, left_out: Sequence[Unread]) -> None:
    read, unread, file = st.tabs([f"Read ({count:,})", f"Not read ({len(left_out):,})", "The file"])
    with read:
        rows = pd.DataFrame(
            table.rows[:MOST_ROWS], pd.Index(table.row_numbers[:MOST_ROWS], name="row"), table.columns
        )
        st.dataframe(rows.map(lambda cell: cell[:LONGEST_CELL]), height=280, hide_index=not table.lines)
        if len(table.rows) > MOST_ROWS:
            st.caption(f"The first {MOST_ROWS:,} are shown.")
    with unread:
        show_unread(left_out)
    with file:
        show_file(part.listing)


@cached
def _dots(imported: Imported) -> Layer:
    table = imported.table
    named = 2 if "name" in table.columns else 1
    shapes = (
        Shape(row[0], (Position(*point),), FAR if index in imported.far else NEAR, " ".join(row[:named]))
        for index, (row, point) in enumerate(zip(table.rows, imported.points.tolist(), strict=True))
    )
    legend = [Key("Read", NEAR.colour, "dot"), Key("Far from the rest", FAR.colour, "dot")]
    return shapes_layer([*_outlines(imported), *shapes], legend if imported.far else ())


def _outlines(imported: Imported) -> Iterator[Shape]:
    rows = imported.table.records() if len(imported.table.rows) <= MOST_OUTLINES else []
    for row in rows:
        if outline := outline_of(row.get("shape", ""), imported.geographic):
            for ring in shapely.get_rings(shapely.get_parts(outline)):
                yield Shape(None, [Position(*corner) for corner in ring.coords], OUTLINE)
