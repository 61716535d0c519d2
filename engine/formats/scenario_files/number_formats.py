"""What a spreadsheet's number formats add to a figure when it is saved as text."""

import re
from collections.abc import Sequence

from engine.formats.sheets.sheet import StoredNumber
from engine.scenario.cells import LONGEST_FIGURE
from engine.scenario.columns import Column

_CURRENCY = (
    r"[A-Z]{0,2}[$€£¥₹₺₽₩₪₫฿₦₱﷼]|EUR|USD|GBP|CHF|[SND][EOK]K|PLN|CZK|zł|Kč|kr\.?|Ft|lei|Fr\.|руб\.|元|円"
)
_OTHER_SPELLINGS = {"min": "mins?|minutes", "t": "t|tonnes", "h": "h|hours", "km/h": "km/h|kmh"}
_IN_BRACKETS = re.compile(r"\(([\d.,' \xa0\u202f]+)\)|([\d.,' \xa0\u202f]*\d)-")


def bare_figures(cells: Sequence[str], column: Column) -> list[str]:
    """Without the column's own unit or its one currency, and with an accountant's (12) or 12- as -12.

    Any other unit stays, so that 500 kg is refused and never taken for tonnes.
    """
    is_money = column.unit.startswith("money")
    unit = _CURRENCY if is_money else _OTHER_SPELLINGS.get(column.unit, re.escape(column.unit))
    pattern = re.compile(rf"\s*(?<![^\W\d])({unit})(?![^\W\d])\s*")
    dressed = {
        cell
        for cell in set(cells)
        if not isinstance(cell, StoredNumber) and len(cell) <= LONGEST_FIGURE and cell.strip("0123456789.,|")
    }
    found = {one for cell in dressed for one in pattern.findall(cell)} if unit else set()
    is_plain = not found or (is_money and len(found) > 1)
    bare = {cell: _signed(cell if is_plain else _without(pattern, cell)) for cell in dressed}
    return [cell if isinstance(cell, StoredNumber) else bare.get(cell, cell) for cell in cells]


def _without(unit: re.Pattern[str], cell: str) -> str:
    """Only at a figure's ends: 1h30 is not 130."""
    figures = [unit.split(figure)[::2] for figure in cell.split("|")]
    if any(sum(any(map(str.isdigit, piece)) for piece in pieces) != 1 for pieces in figures):
        return cell
    return "|".join(map("".join, figures))


def _signed(cell: str) -> str:
    found = _IN_BRACKETS.fullmatch(cell)
    return f"-{(found[1] or found[2]).strip()}" if found else cell
