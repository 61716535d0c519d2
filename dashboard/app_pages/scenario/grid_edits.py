"""What the edits that a grid reports do to its table."""

import csv
import io
from collections.abc import Iterator, Mapping
from typing import Any

from engine.scenario.draft import Table

Edits = Mapping[str, Any]


def column_key(place: int) -> str:
    """Columns go by their place, because a faulty file may have two with one header."""
    return f"c{place}"


def edited(table: Table, edits: Edits) -> Table:
    """An added row counts once something is in it."""
    rows = [list(row) for row in table.rows]
    for top, left, block in _blocks(table, edits):
        rows += ([""] * len(table.columns) for _ in range(len(rows), top + len(block)))
        for row, cells in zip(rows[top:], block, strict=False):
            for place, cell in zip(range(left, len(row)), cells, strict=False):
                row[place] = cell.strip()
    deleted = set(edits["deleted_rows"])
    kept = (row for at, row in enumerate(rows) if at not in deleted and (at < len(table.rows) or any(row)))
    return Table(table.columns, tuple(map(tuple, kept)))


def is_out_of_step(table: Table, edits: Edits) -> bool:
    """Whether the grid shows other cells than the edited table has, or other numbers for its rows."""
    is_spread = any(len(block) > 1 or len(block[0]) > 1 for _, _, block in _blocks(table, edits))
    return is_spread or bool(edits["deleted_rows"])


def _blocks(table: Table, edits: Edits) -> Iterator[tuple[int, int, list[list[str]]]]:
    """The row and column of each edit, and the cells that it fills from there."""
    changed = [(int(at), cells) for at, cells in edits["edited_rows"].items()]
    for at, cells in (*changed, *enumerate(edits["added_rows"], len(table.rows))):
        for place in range(len(table.columns)):
            is_added, key = at >= len(table.rows), column_key(place)
            if key in cells and (cells[key] or not is_added):
                yield at, place, _cells_in(str(cells[key] or ""), "" if is_added else table.rows[at][place])


def _cells_in(text: str, before: str) -> list[list[str]]:
    """A click on a new row opens its cell, and then all that is pasted from a spreadsheet lands in there."""
    if not text.strip() or not any(mark in text and mark not in before for mark in "\t\n"):
        return [[text]]
    return list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
