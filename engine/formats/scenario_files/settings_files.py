"""A scenario's settings from scenario.toml, or from a workbook's sheet."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from engine.formats.sheets.decoding import decode
from engine.formats.sheets.delimited import without_fence
from engine.formats.sheets.nesting import check_toml
from engine.formats.sheets.sheet import Sheet, StoredNumber
from engine.scenario.cells import LONGEST_FIGURE, CellError, key_of, parse_cell
from engine.scenario.columns import Column, Kind, columns_of
from engine.scenario.problems import InputError, Problem
from engine.scenario.settings import Settings
from engine.scenario.settings_reader import GROUPS

_LONG_NUMBER = re.compile(rf"\b\d\w{{{LONGEST_FIGURE}}}")


def declared_settings() -> Iterator[tuple[str, Column]]:
    """Each setting by its full name, such as confidence.waste."""
    yield from ((column.header, column) for column in columns_of(Settings))
    for name, group in GROUPS.items():
        yield from ((f"{name}.{column.header}", column) for column in columns_of(group))


def settings_of_toml(source: str, data: bytes) -> tuple[dict[str, Any], list[Problem]]:
    text, remarks = decode(data, source)
    text = re.sub(r"\r\n?", "\n", without_fence(text))
    try:
        settings = _parsed(source, text)
    except tomllib.TOMLDecodeError:
        try:
            # What a word processor or a web page makes of spaces and quotes.
            settings = _parsed(source, text.translate(str.maketrans("\xa0“”„", ' """')))
        except tomllib.TOMLDecodeError as error:
            raise InputError(_toml_problem(source, text, str(error))) from None
    return {key_of(name): value for name, value in settings.items()}, remarks


def settings_of_sheet(sheet: Sheet) -> dict[str, Any]:
    """Rows of a name and a value; a blank value leaves the default."""
    declared = dict(declared_settings())
    first = min((next(place for place, cell in enumerate(row) if cell) for row in sheet.rows), default=0)
    places, start = (first, first + 1), 0
    for index, headers in enumerate([list(map(key_of, row)) for row in sheet.rows]):
        if "setting" in headers and "value" in headers:
            places, start = (headers.index("setting"), headers.index("value")), index + 1
    settings: dict[str, Any] = {}
    for line, row in zip(sheet.lines[start:], sheet.rows[start:], strict=True):
        typed, text = (row[place] if place < len(row) else "" for place in places)
        name = re.sub(rf"^({'|'.join(GROUPS)})_", r"\1.", key_of(typed))
        if not text or (key_of(text) == "value" and name not in declared):
            continue
        group, _, member = name.rpartition(".")
        within = settings.setdefault(group, {}) if group else settings
        if not isinstance(within, dict) or member in within:
            raise InputError(Problem("this setting is given twice", sheet.source, line, typed))
        within[member] = _typed(declared.get(name), text)
    return settings


def _parsed(source: str, text: str) -> dict[str, Any]:
    check_toml(source, text)
    if long := _LONG_NUMBER.search(text):  # Python would raise an error of its own
        message = f"has a number of more than {LONGEST_FIGURE} characters, which is the limit"
        raise InputError(Problem(message, source, text.count("\n", 0, long.start()) + 1))
    return tomllib.loads(text)


def _typed(column: Column | None, text: str) -> Any:
    if column and column.kind in (Kind.NAMES, Kind.YES_NO):
        with suppress(CellError):
            value = parse_cell(column, text)
            return list(value) if column.kind is Kind.NAMES else value
    if isinstance(text, StoredNumber) and not (column and column.kind is Kind.TEXT):
        return int(text) if text.isdigit() else float(text)
    return str(text)


def _toml_problem(source: str, text: str, error: str) -> Problem:
    found = re.search(r" \(at line (\d+), column \d+\)", error)
    line = int(found[1]) if found else len(text.rstrip().split("\n"))
    cause = error.partition(" (at ")[0].lower()
    shown = text.split("\n")[line - 1].strip()[:80]
    message = f'cannot be read ({cause}): {shown}. Write settings like name = "My town" or detour = 1.3'
    return Problem(message, source, line)
