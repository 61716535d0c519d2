"""A draft as one workbook, with help and drop-downs."""

import io
import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import xlsxwriter

from engine.formats.scenario_files.escapes import escaped_rows
from engine.formats.scenario_files.reading import HELP_SHEET, SETTINGS_SHEETS
from engine.formats.scenario_files.reference import entry, table_entries
from engine.formats.scenario_files.settings_files import declared_settings
from engine.formats.sheets.sheet import StoredNumber
from engine.scenario.cells import significant
from engine.scenario.columns import NUMERIC, Column, Kind
from engine.scenario.draft import Draft, Table
from engine.scenario.headers import CALENDAR, column_for, families, plain_columns, standard_header
from engine.scenario.objectives import objectives_of
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import TABLES
from engine.scenario.settings import FORMAT
from engine.scenario.settings_reader import setting_text
from engine.scenario.studies import DEFAULT_STUDY

LAST_ROW = 1_048_575
LONGEST_CELL = 32_767
ADVICE = (
    "Fill in one sheet for each table; leave empty those that you do not need. Select a cell to see "
    "its help.",
    "Units are km, tonnes and minutes. Times look like 06:30. A blank limit is no limit.",
    "Add a column for each type of waste: waste_paper, waste_glass. Columns named note_… are your own.",
    "Say how often each type is collected on the sheet wastes. A stop's own visits and days go before those.",
    "An uncertain figure is least|likely|most, such as 1|1.5|2.5, or four rising figures.",
)


def template_bytes(study: str = DEFAULT_STUDY) -> bytes:
    """An empty scenario with every column that this study uses."""
    tables = {}
    for name, kind in TABLES.items():
        if study in kind.studies:
            plain = [header for header, column in plain_columns(name).items() if study in column.studies]
            headers = [header for header in plain if header not in ("x", "y")]
            members = [
                f"{column.header}_{'site' if column.header == 'impact' else 'mixed'}"
                for column in families(name)
                # Those that only refine a plain column, as days_paper does, are left to the help.
                if study in column.studies and column.header not in CALENDAR
            ]
            after = next((headers.index(one) + 1 for one in ("lon", "capacity", "to") if one in headers), 0)
            after = after if name != "sites" else len(headers)
            headers[after:after] = members
            tables[name] = Table(
                tuple(sorted(headers, key=lambda header: header not in ("id", "name", "role")))
            )
    return workbook_bytes(Draft({"name": "My town", "study": study, "objectives": ["cost"]}, tables))


def workbook_bytes(draft: Draft) -> bytes:
    packed = io.BytesIO()
    study = draft.study_kind.name
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        styles = {
            "header": book.add_format({"bold": True, "bg_color": "#E3EFE8", "bottom": 1}),
            "text": book.add_format({"num_format": "@"}),  # keeps an id's leading zeros
            "left": book.add_format({"align": "left"}),
        }
        _write_settings(book.add_worksheet(SETTINGS_SHEETS[0]), draft.settings, study, styles)
        for name, table in draft.tables.items():
            if table.columns:
                _write_table(book.add_worksheet(name), name, table, styles)
        _write_help(book.add_worksheet(HELP_SHEET), study, styles)
    return packed.getvalue()


def _write_settings(sheet: Any, settings: Mapping[str, Any], study: str, styles: Mapping[str, Any]) -> None:
    given: dict[str, Any] = {"format": FORMAT}
    for name, value in settings.items():
        given |= (
            {f"{name}.{key}": one for key, one in value.items()}
            if isinstance(value, Mapping)
            else {name: value}
        )
    declared = dict(declared_settings())
    offered = [
        name
        for name, column in declared.items()
        if study in column.studies and name.partition(".")[0] not in given
    ]
    sheet.write_row(0, 0, ("setting", "value", "if blank", "meaning"), styles["header"])
    for place, width in enumerate((22, 30, 12, 90)):
        sheet.set_column(place, place, width, styles["left"])
    for row, name in enumerate(dict.fromkeys([*given, *offered]), 1):
        column = declared.get(name, Column(Kind.NUMBER, ""))
        if column.unit == "%":  # or a spreadsheet would store a typed 10% as 0.1
            sheet.set_row(row, None, styles["text"])
        sheet.write_string(row, 0, name)
        value = given.get(name)
        _write_cell(sheet, row, 1, setting_text(column, value), None if isinstance(value, str) else column)
        if name in declared:
            described = entry(name, column)
            listed = f" Join them with +: {', '.join(objectives_of(study))}." if name == "objectives" else ""
            sheet.write_row(row, 2, (described.blank, column.help + listed))
            sheet.data_validation(row, 1, row, 1, _guidance(name, column))


def _write_table(sheet: Any, name: str, table: Table, styles: Mapping[str, Any]) -> None:
    rows = escaped_rows(name, table)
    if len(rows) > LAST_ROW or any(len(cell) > LONGEST_CELL for row in rows for cell in row):
        raise InputError(Problem("is too large for a workbook; save the scenario as a zip", name))
    sheet.freeze_panes(1, 1)
    for place, header in enumerate(table.columns):
        column = column_for(name, standard_header(header)) if name in TABLES else None
        numeric = column is not None and column.kind in NUMERIC
        longest = max((len(row[place]) for row in rows[:200]), default=0)
        sheet.set_column(
            place, place, min(40, max(10, len(header), longest) + 2), None if numeric else styles["text"]
        )
        sheet.write_string(0, place, header, styles["header"])
        if column:
            sheet.data_validation(1, place, LAST_ROW, place, _guidance(header, column))
        for row, cells in enumerate(rows, 1):
            _write_cell(sheet, row, place, cells[place], column)


def _write_cell(sheet: Any, row: int, place: int, text: str, column: Column | None) -> None:
    """As a number only where it reads back as the same text, so that results stay current."""
    if column and column.kind in NUMERIC:
        with suppress(ValueError):
            number = float(text)
            if math.isfinite(number) and StoredNumber.of(significant(number, 16)) == text:
                sheet.write_number(row, place, number)
                return
    if text:
        # XlsxWriter would take <r>…</r> for its own markup. Reading trims the space.
        sheet.write_string(row, place, f"{text} " if text.endswith("</r>") else text)


def _guidance(name: str, column: Column) -> dict[str, Any]:
    described = entry(name, column)
    unit = f" ({column.unit})" if column.unit else ""
    blank = f" Blank: {described.blank}." if described.blank and not column.required else ""
    choices = ("yes", "no") if column.kind is Kind.YES_NO else column.choices
    rule = {"validate": "list", "source": list(choices)} if choices else {"validate": "any"}
    return {**rule, "input_title": (name + unit)[:32], "input_message": (column.help + blank)[:255]}


def _write_help(sheet: Any, study: str, styles: Mapping[str, Any]) -> None:
    for place, width in enumerate((14, 20, 34, 14, 12, 90)):
        sheet.set_column(place, place, width)
    sheet.write_column(0, 0, ADVICE)
    start = len(ADVICE) + 1
    sheet.write_row(start, 0, ("sheet", "column", "holds", "unit", "if blank", "meaning"), styles["header"])
    rows = [
        (name, *one)
        for name, kind in TABLES.items()
        if study in kind.studies
        for one in table_entries(name, study)
    ]
    for row, cells in enumerate(rows, start + 1):
        sheet.write_row(row, 0, cells)
