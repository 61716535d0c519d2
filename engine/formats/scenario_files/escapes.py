"""An apostrophe in front of a cell means, as in a spreadsheet, that it is to be taken as it stands.

Reading guesses at decimal marks, units, comments and rows of totals. Writing escapes each cell that such a
guess could change, so that a table comes back as it was.
"""

import re
from collections.abc import Sequence

from engine.formats.sheets.sheet import StoredNumber
from engine.formats.sheets.totals import says_total, total_row
from engine.scenario.cells import ENDLESS
from engine.scenario.columns import NUMERIC
from engine.scenario.draft import Table
from engine.scenario.headers import column_for, standard_header
from engine.scenario.records import TABLES

COMMENT = "# "
_FIGURE = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_PLAIN = re.compile(rf"{_FIGURE}(?:\|{_FIGURE})*(?: ?%)?")


def escaped_rows(name: str, table: Table) -> list[list[str]]:
    numeric = [name in TABLES and _is_numeric(name, header) for header in table.columns]
    rows = [list(map(_escaped, row, numeric)) for row in table.rows if any(row)]
    for row in rows:
        if is_comment(row):
            row[0] = f"'{row[0]}"
    while (total := total_row(rows)) is not None:
        rows[total] = [f"'{cell}" if says_total(cell) else cell for cell in rows[total]]
    return rows


def unescaped(name: str, header: str, cells: Sequence[str]) -> list[str]:
    if _is_numeric(name, header):
        return [StoredNumber(cell[1:]) if cell[:1] == "'" else cell for cell in cells]
    return [cell[1:] if _is_escaped_text(cell) else cell for cell in cells]


def is_comment(row: Sequence[str]) -> bool:
    return row[0].startswith(COMMENT) and not any(row[1:])


def _is_numeric(name: str, header: str) -> bool:
    column = column_for(name, standard_header(header))
    return column is not None and column.kind in NUMERIC


def _escaped(cell: str, is_numeric: bool) -> str:
    if is_numeric:
        return cell if not cell or _PLAIN.fullmatch(cell) or cell.lower() in ENDLESS else f"'{cell}"
    return f"'{cell}" if _is_escaped_text(cell) else cell


def _is_escaped_text(cell: str) -> bool:
    """The apostrophe of 't Hoekje is part of the name."""
    return cell[:1] == "'" and (says_total(bare := cell.lstrip("'")) or bare.startswith(COMMENT))
