"""Excel and OpenDocument workbooks as sheets of text."""

import datetime
import io
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, PasswordError

from engine.formats.sheets.limits import MOST_SHEET_CELLS, Archive, check_rows, is_zip
from engine.formats.sheets.sheet import Sheet, StoredNumber
from engine.scenario.problems import InputError, Problem

OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>/]*>.*?<v>([^<]*)</v>', re.DOTALL)
_WHOLE = re.compile(rb'<c r="([A-Z]+)(\d+)" s="(\d+)"(?: t="n")?><v>(\d+)</v>')
_NEVER_CALCULATED = re.compile(rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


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
        unread = dict(_mended_cells(name, data))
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


def _mended_cells(name: str, data: bytes) -> Iterator[tuple[str, list[tuple[int, int, str]]]]:
    """For each sheet, the line, place and text of the cells that calamine does not give as they are shown."""
    if is_zip(data):
        archive = Archive(name, data)
        digits = _padding_styles(archive)
        for sheet, xml in _sheet_sources(archive):
            padded = [
                (int(line), _place(letters), figure.decode().zfill(digits[style]))
                for letters, line, style, figure in (_WHOLE.findall(xml) if digits else ())
                if style in digits
            ]
            yield sheet, _unread_cells(name, sheet, xml) + padded


def _padding_styles(archive: Archive) -> dict[bytes, int]:
    """The styles such as 00000, by which an id is shown with leading zeros, and their digits."""
    path = PurePosixPath("xl/styles.xml")
    if path not in archive.members:
        return {}
    styles = ElementTree.fromstring(archive.read(path))
    codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/*")}
    return {
        str(index).encode(): len(code)
        for index, style in enumerate(styles.iterfind("{*}cellXfs/*"))
        if re.fullmatch("00+", code := codes.get(style.get("numFmtId"), ""))
    }


def _sheet_sources(archive: Archive) -> Iterator[tuple[str, bytes]]:
    index, links = PurePosixPath("xl/workbook.xml"), PurePosixPath("xl/_rels/workbook.xml.rels")
    if index not in archive.members or links not in archive.members:
        return
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(archive.read(links))}
    for sheet in ElementTree.fromstring(archive.read(index)).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = PurePosixPath("xl", targets.get(link, "").removeprefix("/xl/"))
        if path in archive.members:
            yield sheet.get("name", ""), archive.read(path)


def _unread_cells(name: str, sheet: str, xml: bytes) -> list[tuple[int, int, str]]:
    """Calamine gives #DIV/0! and a formula without a result as blanks, which would mean "no limit".

    It also holds the whole rectangle up to the last cell, so one stray cell can exhaust the memory.
    """
    filled = _FILLED.findall(xml)
    if filled:
        letters = max({letters for letters, _ in filled}, key=_place)
        if (_place(letters) + 1) * int(filled[-1][1]) > MOST_SHEET_CELLS:
            message = (
                f"reaches to column {letters.decode()} and row {int(filled[-1][1]):,}, beyond the limit of "
                f"{MOST_SHEET_CELLS:,} cells; delete stray cells far from the table"
            )
            raise InputError(Problem(message, f"{name}, sheet {sheet}"))
    errors = _ERROR.findall(xml) if b't="e"' in xml else []
    formulas = _NEVER_CALCULATED.findall(xml) if b"<f>" in xml else []
    cells = errors + [(letters, line, b"=" + formula) for letters, line, formula in formulas]
    return [(int(line), _place(letters), text.decode(errors="replace")) for letters, line, text in cells]


def _place(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
