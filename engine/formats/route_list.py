"""A planner's list of stops with their routes, as a table."""

from engine.formats.sheets.decoding import decode
from engine.formats.sheets.delimited import read_delimited
from engine.formats.sheets.limits import check_size
from engine.formats.sheets.sheet import filled_width
from engine.formats.sheets.workbooks import is_workbook, read_workbook
from engine.scenario.draft import Table
from engine.scenario.problems import InputError, Problem


def read_route_list(name: str, data: bytes) -> tuple[Table, list[Problem]]:
    """With warnings. Of a workbook, the longest sheet; the header is the first row of two cells or more."""
    check_size(name, len(data))
    if is_workbook(name, data):
        sheets, remarks = read_workbook(name, data), list[Problem]()
    else:
        text, remarks = decode(data, name)
        sheets = [read_delimited(text, name)]
    sheet = max(sheets, key=lambda one: len(one.rows), default=None)
    rows = list(zip(sheet.lines, sheet.rows, strict=True)) if sheet else []
    start = next((at for at, (_, row) in enumerate(rows) if sum(map(bool, row)) > 1), len(rows))
    if sheet is None or len(rows) < start + 2:
        raise InputError(Problem("needs a header, and under it each stop's id and route", name))
    (_, top), *body = rows[start:]
    headers: list[str] = []
    for place, cell in enumerate(top[: filled_width(top)], 1):
        headers.append(str(cell) if cell and cell not in headers else f"{cell} (column {place})".strip())
    for line, row in body:
        if sheet.separator and filled_width(row) > len(headers):
            message = f"has {filled_width(row)} cells, but the header has {len(headers)}"
            raise InputError(Problem(message, sheet.source, line))
    cells = tuple(tuple(map(str, [*row, *[""] * len(headers)][: len(headers)])) for _, row in body)
    return Table(tuple(headers), cells, sheet.source, tuple(line for line, _ in body)), remarks
