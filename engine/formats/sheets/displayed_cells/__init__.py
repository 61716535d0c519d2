"""The cells of a workbook that calamine does not give as they are shown.

It gives #DIV/0! and a formula without a result as blanks, which would mean "no limit", and it drops the
leading zeros that a format such as 00000 gives an id.
"""

from pathlib import PurePosixPath

from engine.formats.sheets.displayed_cells import ods, xls, xlsx
from engine.formats.sheets.displayed_cells.shown import Shown
from engine.formats.sheets.limits import Archive, is_zip


def mended_cells(name: str, data: bytes) -> dict[str, list[Shown]]:
    """By sheet."""
    if not is_zip(data):
        return dict(xls.mended_cells(name, data))
    archive = Archive(name, data)
    if (content := PurePosixPath("content.xml")) in archive.members:
        return dict(ods.mended_cells(name, archive.read(content)))
    return dict(xlsx.mended_cells(archive))
