"""The rows as they would be imported: on a map, in a table, and those that would not."""

import pandas as pd
import streamlit as st

from dashboard import palette
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.map.component import show_map
from dashboard.map.layers import Key, Layer, Shape, Style, shapes_layer
from dashboard.state.cache import cached
from dashboard.ui.text import bullets, counted, plain, quantity
from engine.formats.city_files.conversion import Imported
from engine.formats.city_files.summary import far_places
from engine.formats.city_files.wastes import MIXED
from engine.scenario.records import Position

MOST_ROWS = 1000
MOST_LISTED = 5
NEAR, FAR = Style(palette.BLUE, 8), Style(palette.BROKEN, 12)


def show_preview(upload: Upload, imported: Imported | None) -> None:
    if imported is None:
        st.caption("The first rows, as the file has them.")
        _show_file(upload)
        return
    choices = imported.choices
    if imported.rows_read:
        subject = (upload.key("map"), choices.position, choices.crs, choices.swap, imported.rows_read)
        show_map("import-map", [_dots(imported)], geographic=imported.geographic, subject=subject, height=380)
    if tonnes := imported.tonnes:
        each = quantity(1000 * sum(tonnes.values()) / len(imported.table.rows), "kg")
        totals = ", ".join(
            f"{quantity(total, 't')} of {waste}" + " waste" * (waste == MIXED)
            for waste, total in tonnes.items()
        )
        cycle = counted(choices.amounts.cycle_days, "working day")
        st.markdown(plain(f"That makes {totals} in {cycle}, or {each} at an average stop."))
    if imported.far:
        lines = bullets(far_places(imported), MOST_LISTED)
        st.warning(
            f"**{counted(len(imported.far), 'place')} far from the rest**\n\n{lines}",
            icon=":material/warning:",
        )
    if imported.far or choices.drop_far:
        st.checkbox("Leave out places far from the rest", **upload.choice("drop_far"))
    if imported.remarks:
        lines = bullets(
            [str(remark).removeprefix(remark.source).lstrip(",: ") for remark in imported.remarks]
        )
        st.warning(f"**Worth a look**\n\n{lines}", icon=":material/warning:")
    _show_rows(upload, imported)


def _show_rows(upload: Upload, imported: Imported) -> None:
    titles = [f"Read ({imported.rows_read:,})", f"Not read ({len(imported.unread):,})", "The file"]
    read, unread, file = st.tabs(titles)
    table = imported.table
    with read:
        rows = pd.DataFrame(
            table.rows[:MOST_ROWS], pd.Index(table.lines[:MOST_ROWS], name="row"), table.columns
        )
        st.dataframe(rows, height=280)
        if len(table.rows) > MOST_ROWS:
            st.caption(f"The first {MOST_ROWS:,} are shown.")
    with unread:
        if imported.unread:
            st.dataframe(pd.DataFrame(imported.unread, columns=["Row", "Why", "Content"]), hide_index=True)
        else:
            st.caption("Every row was read.")
    with file:
        _show_file(upload)


def _show_file(upload: Upload) -> None:
    listing = upload.listing
    columns = {header: list(map(str, cells[:MOST_ROWS])) for header, cells in listing.columns.items()}
    st.dataframe(pd.DataFrame(columns, pd.Index(list(listing.lines[:MOST_ROWS]), name="row")), height=280)


@cached
def _dots(imported: Imported) -> Layer:
    table = imported.table
    named = 2 if "name" in table.columns else 1
    shapes = (
        Shape(row[0], (Position(*point),), FAR if index in imported.far else NEAR, " ".join(row[:named]))
        for index, (row, point) in enumerate(zip(table.rows, imported.points.tolist(), strict=True))
    )
    legend = [Key("Read", NEAR.colour, "dot"), Key("Far from the rest", FAR.colour, "dot")]
    return shapes_layer(shapes, legend if imported.far else ())
