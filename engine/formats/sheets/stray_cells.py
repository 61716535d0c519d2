"""Closing the gaps in a workbook's sheets before calamine reads it.

Calamine holds the whole rectangle up to a sheet's last cell, so one stray cell can cost gigabytes.
"""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from xlsxwriter.utility import xl_col_to_name

from engine.formats.sheets.displayed_cells.shown import check_reach
from engine.formats.sheets.displayed_cells.xlsx import place_of, sheet_paths
from engine.formats.sheets.limits import Archive, check_rows, is_zip

LARGE = 100_000  # cells; a smaller rectangle is quickly read, however empty
SPARSE = 10  # times the cells of the rows and columns that are in use
LONG_GAP = 1000  # rows

_XLSX_CELL = re.compile(rb'(<(?:\w+:)?c (?:[^<>]*? )??r=")([A-Z]{1,3})(\d{1,9})("[^<>/]*+>)')
_ODS_TAG = re.compile(rb"(<table:table(?:-row)?[ >][^<]*+)")
_ODS_REPEATS = re.compile(rb' table:number-rows-repeated="(\d{1,9})"')

Lines = dict[int, Sequence[int]]  # by the sheet's place in the workbook: the line that each row had


def without_gaps(name: str, data: bytes) -> tuple[bytes, Lines]:
    if not is_zip(data):
        return data, {}
    archive, lines = Archive(name, data), Lines()
    closed: dict[PurePosixPath, bytes] = {}
    if (content := PurePosixPath("content.xml")) in archive.members:
        closed[content], lines = _ods(name, archive.read(content))
    for place, (sheet, path) in enumerate(sheet_paths(archive)):
        if found := _xlsx(name, sheet, archive.read(path)):
            closed[path], lines[place] = found
    return (archive.with_members(closed) if lines else data), lines


def _xlsx(name: str, sheet: str, xml: bytes) -> tuple[bytes, list[int]] | None:
    cells = _XLSX_CELL.findall(xml)
    if not cells:
        return None
    letters = sorted({cell[1] for cell in cells}, key=place_of)
    lines = sorted(map(int, {cell[2] for cell in cells}))
    check_reach(name, sheet, lines[-1], place_of(letters[-1]))
    if lines[-1] * (place_of(letters[-1]) + 1) < max(LARGE, SPARSE * len(lines) * len(letters)):
        return None
    columns = {old: xl_col_to_name(place).encode() for place, old in enumerate(letters)}
    rows = {old: b"%d" % line for line, old in enumerate(lines, 1)}
    return _XLSX_CELL.sub(lambda at: at[1] + columns[at[2]] + rows[int(at[3])] + at[4], xml), lines


def _ods(name: str, xml: bytes) -> tuple[bytes, Lines]:
    """A run of empty rows becomes one."""
    pieces, line, has_gap = _ODS_TAG.split(xml), 1, False
    sheets: list[list[int]] = []
    for at in range(1, len(pieces), 2):
        if not pieces[at].startswith(b"<table:table-row"):
            sheets.append([])
            line = 1
        elif sheets:
            found = _ODS_REPEATS.search(pieces[at])
            repeats = int(found[1]) if found else 1
            if b"office:value-type" in pieces[at + 1]:
                check_rows(name, len(sheets[-1]) + repeats)
                has_gap |= line > len(sheets[-1]) + LONG_GAP
                sheets[-1] += range(line, line + repeats)
            else:
                pieces[at] = _ODS_REPEATS.sub(b"", pieces[at])
                sheets[-1].append(line)
            line += repeats
    return b"".join(pieces), dict(enumerate(sheets)) if has_gap else {}
