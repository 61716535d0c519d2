"""A draft from figures that a program has at hand, for generated and benchmark scenarios."""

from collections.abc import Iterable, Mapping
from typing import Any

from engine.scenario.cells import number_text
from engine.scenario.draft import Draft, Table
from engine.scenario.settings import FORMAT

Row = Mapping[str, Any]


def draft_of(settings: Mapping[str, Any], **tables: Iterable[Row]) -> Draft:
    return Draft(
        {"format": FORMAT, **settings},
        {
            name: Table.from_records({header: _cell(value) for header, value in row.items()} for row in rows)
            for name, rows in tables.items()
        },
    )


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else number_text(value)
