"""Of a workbook of Excel 97 to 2003."""

import io
import re
from collections.abc import Iterator

import xlrd

from engine.formats.sheets.displayed_cells.shown import PADDING, Shown
from engine.scenario.problems import InputError, Problem


def mended_cells(name: str, data: bytes) -> Iterator[tuple[str, list[Shown]]]:
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
            ragged_rows=True,
        )
        yield from ((sheet.name, list(_cells(book, sheet))) for sheet in book.sheets())
    except Exception as error:  # xlrd has no one error for a damaged file
        raise InputError(
            Problem(f"is damaged, locked with a password, or not a workbook ({error})", name)
        ) from None


def _cells(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> Iterator[Shown]:
    codes = (book.format_map[style.format_key].format_str or "" for style in book.xf_list)
    digits = {style: len(code) for style, code in enumerate(codes) if re.fullmatch(PADDING, code)}
    for line, row in enumerate(sheet.get_rows(), 1):
        for place, cell in enumerate(row):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                yield line, place, xlrd.error_text_from_code.get(cell.value, "#ERROR")
            elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in digits and cell.value.is_integer():
                yield line, place, f"{cell.value:.0f}".zfill(digits[cell.xf_index])
