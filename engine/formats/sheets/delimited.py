"""CSV and its relatives, in and out."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from engine.formats.sheets.limits import MOST_BYTES, check_lengths, check_rows
from engine.formats.sheets.sheet import Sheet
from engine.scenario.problems import InputError, Problem

SEPARATORS = "\t;,|"
csv.field_size_limit(MOST_BYTES)  # a shape may be longer than the default

_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*(?=[\r\n])', re.IGNORECASE)
_FENCE = re.compile(r"^```\w*[ \t]*(?=\r?$)", re.MULTILINE)
_FIGURES = re.compile(r"[+-]?[\d.]+(e[+-]?\d+)?(\|[+-]?[\d.]+(e[+-]?\d+)?)*", re.IGNORECASE)
_FORMULA = re.compile(r"'*[=+@-]")


def read_delimited(text: str, source: str) -> Sheet:
    text = without_fence(text)
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _separator(text)
    text = text[declared.end() :] if declared else text
    try:
        rows, lines = _rows(text, source, separator, strict=True)
    except csv.Error:
        rows, lines = _rows(text, source, separator, strict=False)
    if "'" in text:
        rows = [
            [cell[1:] if cell[:1] == "'" and _looks_like_formula(cell) else cell for cell in row]
            for row in rows
        ]
    return Sheet("", source, rows, lines, separator)


def without_fence(text: str) -> str:
    """Text that was copied from a web page may come with the marks round its code block."""
    return _FENCE.sub("", text) if text.lstrip().startswith("```") else text


def delimited_text(rows: Iterable[Sequence[str]]) -> str:
    """An apostrophe keeps a spreadsheet from running a name such as =1+1. Reading takes it off again."""
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:
        writer = quoting if "\r" in "".join(row) else plain
        writer.writerow(["'" + cell if _looks_like_formula(cell) else cell for cell in row])
    written = text.getvalue()
    return written if _separator(written) == "," else f"sep=,\n{written}"


def _looks_like_formula(cell: str) -> bool:
    return bool(_FORMULA.match(cell)) and not _FIGURES.fullmatch(cell.lstrip("'"))


def _rows(text: str, source: str, separator: str, strict: bool) -> tuple[list[list[str]], list[int]]:
    """Leniently, a stray quote is put up with as long as it swallows no other line."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )
    rows, lines = [], []
    line = 1
    for row in reader:
        if not strict and any(cell.count(separator) > 1 and re.search("[\r\n]", cell) for cell in row):
            raise InputError(Problem('a quotation mark (") opens here and is not closed', source, line))
        cells = list(map(str.strip, row))
        if any(cells):
            rows.append(cells)
            lines.append(line)
            check_rows(source, len(rows))
            check_lengths(source, line, cells)
        line = reader.line_num + 1
    return rows, lines


def _separator(text: str) -> str:
    """The one that gives the most rows of one width, with a row of words among them for a header."""

    def merit(separator: str) -> float:
        reader = csv.reader(
            io.StringIO(text[:200_000], newline=""), delimiter=separator, skipinitialspace=True
        )
        rows = [row for row in islice(reader, 200) if len(row) > 1]
        if not rows:
            return 0
        widths = Counter(map(len, rows))
        width = max(widths, key=lambda one: (widths[one], one))
        headed = any(len(row) >= width and not any(cell[:1].isdigit() for cell in row) for row in rows[:50])
        return (widths[width] + len(rows)) * (1 if headed else 0.4)

    best = max(SEPARATORS, key=merit)
    return best if merit(best) else ","
