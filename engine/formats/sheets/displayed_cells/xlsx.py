"""Of an Excel workbook."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree import ElementTree

from engine.formats.sheets.displayed_cells.shown import PADDING, Shown, check_reach
from engine.formats.sheets.limits import Archive

_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>/]*>.*?<v>([^<]*)</v>', re.DOTALL)
_WHOLE = re.compile(rb'<c r="([A-Z]+)(\d+)" s="(\d+)"(?: t="n")?><v>(\d+)</v>')
_NEVER_CALCULATED = re.compile(rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


def mended_cells(name: str, archive: Archive) -> Iterator[tuple[str, list[Shown]]]:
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
        if re.fullmatch(PADDING, code := codes.get(style.get("numFmtId"), ""))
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


def _unread_cells(name: str, sheet: str, xml: bytes) -> list[Shown]:
    filled = _FILLED.findall(xml)
    if filled:
        letters = max({letters for letters, _ in filled}, key=_place)
        check_reach(name, sheet, int(filled[-1][1]), _place(letters))
    errors = _ERROR.findall(xml) if b't="e"' in xml else []
    formulas = _NEVER_CALCULATED.findall(xml) if b"<f>" in xml else []
    cells = errors + [(letters, line, b"=" + formula) for letters, line, formula in formulas]
    return [(int(line), _place(letters), text.decode(errors="replace")) for letters, line, text in cells]


def _place(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
