"""A scenario as the planner wrote it: text that may still be wrong, and that never changes in place."""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from engine.scenario.problems import Problem
from engine.scenario.studies import StudyKind, study_kind

# A result records these for itself, so changing one does not outdate it.
RUN_SETTINGS = ("name", "objectives", "confidence", "spread")
# These say how the work is done now, which no plan depends on.
TODAY_COLUMNS = ("today_route", "today_order", "today_vehicle", "open_today")


@dataclass(frozen=True)
class Table:
    """Cells are text with a decimal point; a blank is ""."""

    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    source: str = field(default="", compare=False)  # the file or sheet that it was read from
    lines: tuple[int, ...] = field(default=(), compare=False)  # each row's line there

    @classmethod
    def from_records(cls, records: Iterable[Mapping[str, str]], columns: Iterable[str] = ()) -> "Table":
        records = list(records)
        headers = tuple(dict.fromkeys([*columns, *(header for record in records for header in record)]))
        return cls(headers, tuple(tuple(record.get(header, "") for header in headers) for record in records))

    @property
    def row_numbers(self) -> Sequence[int]:
        """What a message calls each row: its line in the file, or else its place in the table."""
        return self.lines if len(self.lines) == len(self.rows) else range(1, len(self.rows) + 1)

    def records(self) -> list[dict[str, str]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def with_rows(self, records: Iterable[Mapping[str, str]]) -> "Table":
        return Table.from_records([*self.records(), *records], self.columns)

    def with_cells(self, changes: Mapping[str, Mapping[str, str]]) -> "Table":
        """Change cells, given by row id and then by header."""
        return Table.from_records(
            ({**record, **changes.get(record.get("id", ""), {})} for record in self.records()), self.columns
        )

    def without(self, ids: Collection[str]) -> "Table":
        return Table.from_records(
            (record for record in self.records() if record.get("id") not in ids), self.columns
        )

    @cached_property
    def fingerprint(self) -> str:
        """The same for tables that differ only in the order of columns, in empty ones, or in today's plan."""
        columns = zip(self.columns, *self.rows, strict=True)
        filled = sorted(cells for cells in columns if any(cells[1:]) and cells[0] not in TODAY_COLUMNS)
        return _digest(filled)


@dataclass(frozen=True)
class Draft:
    settings: Mapping[str, Any] = field(default_factory=dict)  # as in scenario.toml
    tables: Mapping[str, Table] = field(default_factory=dict)
    remarks: tuple[Problem, ...] = field(default=(), compare=False)  # warnings from reading its files

    @property
    def study_kind(self) -> StudyKind:
        return study_kind(self.settings.get("study"))

    def table(self, name: str) -> Table:
        return self.tables.get(name, Table())

    def with_table(self, name: str, table: Table) -> "Draft":
        return replace(self, tables={**self.tables, name: table})

    def with_settings(self, changes: Mapping[str, Any]) -> "Draft":
        """Change settings; None removes one."""
        merged = {**self.settings, **changes}
        return replace(self, settings={name: value for name, value in merged.items() if value is not None})

    @cached_property
    def fingerprint(self) -> str:
        settings = {
            name: int(value) if isinstance(value, float) and value.is_integer() else value
            for name, value in self.settings.items()
            if name not in (*RUN_SETTINGS, "format")
        }
        tables = {name: table.fingerprint for name, table in self.tables.items() if table.rows}
        return _digest([settings, tables])


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:16]
