"""The row of sums that people put under a table."""

import math
import re
from collections.abc import Sequence

from engine.formats.sheets.decimals import decimal_marks, with_points

_TOTAL = re.compile(
    r"(grand |sub)?(tota(a?l[et]?|ls|ux)|sum(a|me|ma)?|som(me|ma|a)?|(ins)?gesamt(summe)?|celkem|razem|"
    r"toplam|yhteensä|összesen|i alt|всего|итого|合[計计]|[總总][計计]|합계|جمع|المجموع) ?:?"
)
LAST_ROWS = 4  # notes may follow it


def total_row(rows: Sequence[Sequence[str]]) -> int | None:
    """Its index. A filling station may be called Total too, so one of its figures has to add up."""
    for index in range(max(1, len(rows) - LAST_ROWS), len(rows)):
        if any(map(says_total, rows[index])) and any(
            _adds_up([row[place] if place < len(row) else "" for row in rows[: index + 1]])
            for place, cell in enumerate(rows[index])
            if cell
        ):
            return index
    return None


def says_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell.lower()))


def _adds_up(cells: Sequence[str]) -> bool:
    if cells[-1].upper().startswith("=SUM("):
        return True
    try:
        *figures, total = (float(cell) for cell in with_points(cells, decimal_marks(cells)) if cell)
    except ValueError:
        return False
    return len(list(filter(None, figures))) > 1 and math.isclose(sum(figures), total, rel_tol=1e-3)
