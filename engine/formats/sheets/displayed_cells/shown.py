"""A cell as its workbook shows it, and how far from the corner one may lie."""

from xlsxwriter.utility import xl_col_to_name

from engine.formats.sheets.limits import MOST_SHEET_CELLS
from engine.scenario.problems import InputError, Problem

Shown = tuple[int, int, str]  # its line from 1, its place in the line from 0, and its text
PADDING = "00+"  # the number formats that add leading zeros


def check_reach(name: str, sheet: str, line: int, place: int) -> None:
    """Calamine holds the whole rectangle up to the last cell, so one stray cell can exhaust the memory."""
    if (place + 1) * line > MOST_SHEET_CELLS:
        message = (
            f"reaches to column {xl_col_to_name(place)} and row {line:,}, beyond the limit of "
            f"{MOST_SHEET_CELLS:,} cells; delete stray cells far from the table"
        )
        raise InputError(Problem(message, f"{name}, sheet {sheet}"))
