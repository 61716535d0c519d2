"""Excel and OpenDocument workbooks as sheets of text."""

import datetime
import io
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError

from engine.formats.sheets.displayed_cells import mended_cells
from engine.formats.sheets.displayed_cells.shown import Shown
from engine.formats.sheets.limits import Archive, check_lengths, check_rows, is_zip
from engine.formats.sheets.sheet import Sheet, StoredNumber
from engine.formats.sheets.stray_cells import without_gaps
from engine.scenario.problems import InputError, Problem

OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(name: str, data: bytes) -> bool:
    return data.startswith(OLD_EXCEL) or (is_zip(data) and Archive(name, data).is_workbook)


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError(Problem("is locked with a password; save it without one", name)) from None
    except (CalamineError, ElementTree.ParseError, OSError) as error:
        raise InputError(Problem(f"is damaged, or is not a workbook ({error})", name)) from None


def sheet_names(name: str, data: bytes) -> list[str]:
    with _opening(name):
        return CalamineWorkbook.from_filelike(io.BytesIO(data)).sheet_names


def read_workbook(name: str, data: bytes) -> list[Sheet]:
    with _opening(name):
        data, true_lines = without_gaps(name, data)
        unread = mended_cells(name, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _sheet(name, book.get_sheet_by_name(sheet), unread.get(sheet, []), true_lines.get(place))
            for place, sheet in enumerate(book.sheet_names)
        ]


def _sheet(name: str, grid: CalamineSheet, unread: list[Shown], true_lines: Sequence[int] | None) -> Sheet:
    source = f"{name}, sheet {grid.name}"
    check_rows(name, grid.height)
    rows = {
        line: list(map(cell_text, row))
        for line, row in enumerate(grid.to_python(skip_empty_area=False), 1)
        if row.count("") < len(row)
    }
    for line, place, text in unread:
        row = rows.setdefault(line, [])
        row += [""] * (place + 1 - len(row))
        row[place] = text
    filled = sorted(line for line, row in rows.items() if any(row))
    was = dict(enumerate(true_lines or (), 1))
    lines = [was.get(line, line) for line in filled]
    for line, at in zip(lines, filled, strict=True):
        check_lengths(source, line, rows[at])
    return Sheet(grid.name, source, [rows[at] for at in filled], lines)


def cell_text(cell: object) -> str:
    """A typed value of a workbook, a database or JSON as text."""
    match cell:
        case str():
            return unicodedata.normalize("NFC", cell).strip()
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case int() | float():
            return StoredNumber.of(cell) if cell == cell else ""
        case datetime.time():
            return _clock(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
        case datetime.timedelta():
            return _clock(cell.total_seconds())
        case datetime.datetime():
            return cell.isoformat(" ", "seconds")
        case _:
            return str(cell)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f":{second:02d}" if second else "")
