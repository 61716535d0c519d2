"""What every import shows of its file: the remarks, the rows that were not read, and the file itself."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard.ui.text import bullets
from engine.formats.city_files.listing import Listing, Unread
from engine.scenario.problems import Problem

MOST_ROWS = 1000
LONGEST_CELL = 200


def show_remarks(listing: Listing, remarks: Sequence[Problem | str]) -> None:
    if remarks:
        lines = bullets([str(remark).removeprefix(listing.source).lstrip(",: ") for remark in remarks])
        st.warning(f"**Worth a look**\n\n{lines}", icon=":material/warning:")


def show_unread(unread: Sequence[Unread]) -> None:
    if unread:
        st.dataframe(pd.DataFrame(unread, columns=["Row", "Why", "Content"]), hide_index=True)
    else:
        st.caption("Every row was read.")


def show_file(listing: Listing) -> None:
    columns = {
        header: [str(cell)[:LONGEST_CELL] for cell in cells[:MOST_ROWS]]
        for header, cells in listing.columns.items()
    }
    st.dataframe(pd.DataFrame(columns, pd.Index(list(listing.lines[:MOST_ROWS]), name="row")), height=280)
