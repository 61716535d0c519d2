"""Excel and OpenDocument workbooks as sheets of text."""

import datetime
import io
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from engine.formats.sheets.displayed_cells import mended_cells
from engine.formats.sheets.limits import Archive, check_rows, is_zip
from engine.formats.sheets.sheet import Sheet, StoredNumber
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
        unread = mended_cells(name, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {
            sheet: book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            for sheet in book.sheet_names
        }
    sheets = []
    for sheet, grid in grids.items():
        check_rows(name, len(grid))
        rows = {line: [cell_text(cell) for cell in row] for line, row in enumerate(grid, 1)}
        for line, place, text in unread.get(sheet, ()):
            row = rows.setdefault(line, [])
            row += [""] * (place + 1 - len(row))
            row[place] = text
        lines = sorted(line for line, row in rows.items() if any(row))
        sheets.append(Sheet(sheet, f"{name}, sheet {sheet}", [rows[line] for line in lines], lines))
    return sheets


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
