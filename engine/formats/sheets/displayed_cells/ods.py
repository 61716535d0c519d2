"""Of an OpenDocument spreadsheet, whose cells hold the text that they show beside their values."""

import io
import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from engine.formats.sheets.displayed_cells.shown import Shown, check_reach

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_FAILED = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_PAST_MIDNIGHT = re.compile(r"PT(2[4-9]|3\d)H(\d\d)M.*")  # which calamine leaves as it is written


def mended_cells(name: str, content: bytes) -> Iterator[tuple[str, list[Shown]]]:
    sheet, cells, line, last_place = "", list[Shown](), 1, 0
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        if element.tag == f"{TABLE}table" and event == "start":
            sheet, cells, line, last_place = element.get(f"{TABLE}name", ""), [], 1, 0
        elif element.tag == f"{TABLE}table":
            yield sheet, cells
        elif element.tag == f"{TABLE}table-row" and event == "end":
            lines = range(line, line := line + _repeats(element, "rows"))
            for places, cell in _filled(element):
                check_reach(name, sheet, line - 1, last_place := max(last_place, places.stop - 1))
                if text := _mended(cell):
                    cells += [(*at, text) for at in product(lines, places)]
            element.clear()


def _filled(row: Element) -> Iterator[tuple[range, Element]]:
    place = 0
    for cell in row:
        places = range(place, place := place + _repeats(cell, "columns"))
        if f"{OFFICE}value-type" in cell.attrib:
            yield places, cell


def _repeats(element: Element, of_what: str) -> int:
    count = element.get(f"{TABLE}number-{of_what}-repeated", "")
    return int(count) if count.isdecimal() else 1


def _mended(cell: Element) -> str:
    """Blank where calamine's reading stands."""
    shown = cell.findtext("{*}p") or ""
    if late := _PAST_MIDNIGHT.fullmatch(cell.get(f"{OFFICE}time-value", "")):
        return f"{late[1]}:{late[2]}"
    is_padded = shown.isdecimal() and shown[0] == "0" and shown.lstrip("0") == cell.get(f"{OFFICE}value")
    return shown if is_padded or _FAILED.fullmatch(shown) else ""
