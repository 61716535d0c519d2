"""Of an Excel workbook."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree import ElementTree

from engine.formats.sheets.displayed_cells.shown import PADDING, Shown
from engine.formats.sheets.limits import Archive

_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>/]*>(?:<f[^>]*>(?:[^<]*</f>)?|\s)*+<v>([^<]*)</v>')
_WHOLE = re.compile(rb'<c r="([A-Z]+)(\d+)" s="(\d+)"(?: t="n")?><v>(\d+)</v>')
_NEVER_CALCULATED = re.compile(rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


def mended_cells(archive: Archive) -> Iterator[tuple[str, list[Shown]]]:
    digits = _padding_styles(archive)
    for sheet, path in sheet_paths(archive):
        xml = archive.read(path)
        padded = [
            (int(line), place_of(letters), figure.decode().zfill(digits[style]))
            for letters, line, style, figure in (_WHOLE.findall(xml) if digits else ())
            if style in digits
        ]
        yield sheet, _unread_cells(xml) + padded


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


def sheet_paths(archive: Archive) -> Iterator[tuple[str, PurePosixPath]]:
    index, links = PurePosixPath("xl/workbook.xml"), PurePosixPath("xl/_rels/workbook.xml.rels")
    if index not in archive.members or links not in archive.members:
        return
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(archive.read(links))}
    for sheet in ElementTree.fromstring(archive.read(index)).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = PurePosixPath("xl", targets.get(link, "").removeprefix("/xl/"))
        if path in archive.members:
            yield sheet.get("name", ""), path


def _unread_cells(xml: bytes) -> list[Shown]:
    errors = _ERROR.findall(xml) if b't="e"' in xml else []
    formulas = _NEVER_CALCULATED.findall(xml) if b"<f>" in xml else []
    cells = errors + [(letters, line, b"=" + formula) for letters, line, formula in formulas]
    return [(int(line), place_of(letters), text.decode(errors="replace")) for letters, line, text in cells]


def place_of(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
