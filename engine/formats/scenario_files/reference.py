"""The declared columns and settings in words, for the workbook's help and the manual."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine.formats.scenario_files.settings_files import declared_settings
from engine.scenario.columns import STUDIES, Column, Kind, columns_of
from engine.scenario.fuzzy import Fuzzy
from engine.scenario.records import TABLES
from engine.scenario.settings_reader import setting_text


class Entry(NamedTuple):
    name: str
    holds: str
    unit: str
    blank: str
    meaning: str


def table_entries(table: str, study: str | None = None) -> Iterator[Entry]:
    for column in columns_of(TABLES[table].record):
        if study is None or study in column.studies:
            member = "<factor>" if column.header == "impact" else "<type>"
            yield entry(f"{column.header}_{member}" if column.family else column.header, column)


def setting_entries() -> Iterator[Entry]:
    return (entry(name, column) for name, column in declared_settings())


def entry(name: str, column: Column) -> Entry:
    only = "" if column.studies == STUDIES else f" Only in {' and '.join(column.studies)} studies."
    if column.kind is Kind.POSITION:
        return Entry("lat, lon or x, y", "numbers", "degrees or km", "needed", column.help)
    return Entry(name, _holds(column), column.unit, _blank(column), column.help + only)


def _holds(column: Column) -> str:
    if column.choices:
        return ", ".join(column.choices)
    if column.high < math.inf:
        return f"{column.kind.value}, {column.low:g} to {column.high:g}"
    if column.positive:
        return f"{column.kind.value} above {column.low:g}"
    return f"{column.kind.value} from {column.low:g}" if column.low > 0 else column.kind.value


def _blank(column: Column) -> str:
    default = column.default.expected if isinstance(column.default, Fuzzy) else column.default
    if column.required:
        return "needed"
    if default == math.inf:
        return "no limit"
    return f"{default:g}" if isinstance(default, float) else setting_text(column, default)
