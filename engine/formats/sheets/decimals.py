"""Whether 1,250 and 1.250 are a little over one or over a thousand: their neighbours tell."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from engine.formats.sheets.sheet import StoredNumber
from engine.scenario.cells import CellError, number_text, parse_number

_EITHER_WAY = re.compile(r"[+−-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+−-]?[\d.,' \xa0\u202f]*([.,])\d+(?:[eE][+-]?\d+)?")
_OTHER = {".": ",", ",": "."}


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks for which these cells give proof."""
    marks = set()
    for cell in {cell for cell in cells if not isinstance(cell, StoredNumber)}:
        for figure in map(str.strip, cell.split("|")):
            found = _DECIMAL.fullmatch(figure)
            if found and not _EITHER_WAY.fullmatch(figure):
                if figure.count(found[1]) == 1:
                    marks.add(found[1])
                elif figure[-4] == found[1]:
                    marks.add(_OTHER[found[1]])
    return marks


def doubtful(cells: Sequence[str]) -> int | None:
    """The index of the first cell that can be read either way."""
    for index, cell in enumerate(cells):
        if not isinstance(cell, StoredNumber) and any(
            _EITHER_WAY.fullmatch(one.strip()) for one in cell.split("|")
        ):
            return index
    return None


def with_points(cells: Sequence[str], marks: set[str]) -> list[str]:
    """The cells with decimal points and no grouping. What is no number, or is in doubt, stays as typed."""
    mark = next(iter(marks)) if len(marks) == 1 else ""
    plain = {
        cell: "|".join(_with_point(figure.strip(), mark) for figure in cell.split("|")) for cell in set(cells)
    }
    return [str(cell) if isinstance(cell, StoredNumber) else plain[cell] for cell in cells]


def _with_point(figure: str, mark: str) -> str:
    either = _EITHER_WAY.fullmatch(figure)
    if either and mark:
        return figure.replace(either[1], "." if either[1] == mark else "").replace("−", "-")
    if re.fullmatch(r"[+-]?\d*,\d+", figure) and not either:
        return figure.replace(",", ".")
    if "%" not in figure and (not figure.isascii() or re.search(r"[,' ]|\..*\.", figure)):
        with suppress(CellError):
            return number_text(parse_number(figure))
    return figure
