"""What the edits that a grid reports do to its table."""

import csv
import io
from collections.abc import Iterator, Mapping
from typing import Any

from engine.scenario.draft import Table

Edits = Mapping[str, Any]

MOST_QUOTED = 3
SPARE_ROWS = 10  # the grid cannot number a row that it adds itself


def column_key(place: int) -> str:
    """Columns go by their place, because a faulty file may have two with one header."""
    return f"c{place}"


def with_spare_rows(table: Table) -> list[tuple[str, ...]]:
    return [*table.rows, *[("",) * len(table.columns)] * SPARE_ROWS]


def edited(table: Table, edits: Edits) -> Table:
    return Table(table.columns, tuple(_numbered_rows(table, edits).values()))


def is_spread(table: Table, edits: Edits) -> bool:
    """Whether the grid shows in one cell what fills several."""
    return any(len(block) > 1 or len(block[0]) > 1 for _, _, block in _blocks(table, edits))


def differences(table: Table, edits: Edits, saved: Table) -> list[str]:
    """Sentences on where the grid shows something else than was saved of its edits."""
    shown = _numbered_rows(table, edits)
    respelt = {
        typed: cell
        for row, saved_row in zip(shown.values(), saved.rows, strict=True)
        if row != saved_row
        for typed, cell in zip(row, saved_row, strict=True)
        if typed != cell
    }
    sentences = [f"“{typed}” is saved as {cell}." for typed, cell in list(respelt.items())[-MOST_QUOTED:]]
    if max(shown, default=0) != len(shown) or len(shown) > len(table.rows) + SPARE_ROWS:
        sentences.append("The rows have new numbers.")
    return sentences


def _numbered_rows(table: Table, edits: Edits) -> dict[int, tuple[str, ...]]:
    """By their places in the grid as it began, from 1. A new row counts once something is in it."""
    rows = [list(row) for row in with_spare_rows(table)]
    for top, left, block in _blocks(table, edits):
        rows += ([""] * len(table.columns) for _ in range(len(rows), top + len(block)))
        for row, cells in zip(rows[top:], block, strict=False):
            for place, cell in zip(range(left, len(row)), cells, strict=False):
                row[place] = cell.strip()
    deleted = set(edits["deleted_rows"])
    return {
        at + 1: tuple(row)
        for at, row in enumerate(rows)
        if at not in deleted and (at < len(table.rows) or any(row))
    }


def _blocks(table: Table, edits: Edits) -> Iterator[tuple[int, int, list[list[str]]]]:
    """The row and column of each edit, and the cells that it fills from there."""
    changed = [(int(at), cells) for at, cells in edits["edited_rows"].items()]
    for at, cells in (*changed, *enumerate(edits["added_rows"], len(table.rows) + SPARE_ROWS)):
        for place in range(len(table.columns)):
            is_new, key = at >= len(table.rows), column_key(place)
            if key in cells and (cells[key] or not is_new):
                yield at, place, _cells_in(str(cells[key] or ""), "" if is_new else table.rows[at][place])


def _cells_in(text: str, before: str) -> list[list[str]]:
    """While a cell is open, all that is pasted from a spreadsheet lands in there."""
    if not text.strip() or not any(mark in text and mark not in before for mark in "\t\n"):
        return [[text]]
    return list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
