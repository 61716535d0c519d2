"""What is asked of each parser, whatever bytes it is given: a sound value, or a refusal of its own kind."""

import json
import math
from contextlib import suppress
from functools import cache
from pathlib import Path

from engine.formats.city_files.positions.coordinates import parse_coordinate, parse_pair, srid_of
from engine.formats.results import parse_result
from engine.formats.scenario_files.escapes import escaped_rows
from engine.formats.scenario_files.tables import table_of
from engine.formats.sheets.decoding import decode
from engine.formats.sheets.delimited import delimited_text, read_delimited
from engine.scenario.canonical import canonical_cell
from engine.scenario.cells import CellError, parse_cell, parse_clock
from engine.scenario.draft import Draft, Table
from engine.scenario.headers import column_for
from engine.scenario.problems import InputError

RESULTS = Path(__file__).parents[1] / "releases" / "d934ac9" / "results"
HEADERS = {
    "sites": ("id", "lat", "x", "role", "capacity", "cost_per_t", "bays", "opens", "accepts"),
    "streets": ("oneway", "speed_kmh", "shape"),
    "customers": ("recyclable_paper",),
}
ODD_VALUES = (
    None,
    True,
    -1,
    0.5,
    1e308,
    2**31,
    2**63,
    10**400,
    math.nan,
    "",
    "x",
    "\ud800",
    [],
    [[]],
    [1],
    {},
)


def cells(data):
    """The stored spelling has the typed one's value, is not changed again, and comes back from a CSV file."""
    text = data.decode(errors="ignore")
    for name, headers in HEADERS.items():
        for column in (column_for(name, header) for header in headers):
            stored = canonical_cell(column, text)
            assert canonical_cell(column, stored) == stored
            if canonical_cell(None, text) == text:
                assert _value(column, stored) == _value(column, text)
    typed = Table(("id", "capacity", "opens"), tuple((part,) * 3 for part in text.split("&")))
    table = Draft().with_table("sites", typed).table("sites")
    written = delimited_text([table.columns, *escaped_rows("sites", table)]).encode()
    back, remarks = table_of("sites", read_delimited(decode(written, "a")[0], "a"))
    assert (back.rows, remarks) == (tuple(filter(any, table.rows)), [])


def positions(data):
    text = data.decode(errors="ignore").strip()
    assert not math.isinf(parse_coordinate(text))
    assert all(map(math.isfinite, parse_pair(text) or ()))
    srid_of(text)


def clock_times(data):
    with suppress(CellError):
        assert 0 <= parse_clock(data.decode(errors="ignore")) <= 24 * 60


def results(data):
    """The bytes as a file, and as changes to a sound one, since few changed bytes leave JSON whole."""
    for content in (data, _changed_result(data)):
        with suppress(InputError):
            parse_result(content, "result.json")


def _value(column, text):
    try:
        return parse_cell(column, text)
    except CellError:
        return CellError


@cache
def _sound_results():
    return [path.read_text() for path in sorted(RESULTS.glob("*.json"))]


def _changed_result(data):
    document = json.loads(_sound_results()[sum(data[:1]) % len(_sound_results())])
    slots = list(_slots(document))
    for high, low, value in zip(data[1:10:3], data[2::3], data[3::3], strict=False):
        holder, key = slots[(256 * high + low) % len(slots)]
        holder[key] = ODD_VALUES[value % len(ODD_VALUES)]
    return json.dumps(document).encode()


def _slots(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from _slots(node[key])


# Each with inputs to start from.
TARGETS = {
    "cells": (
        cells,
        [
            "1.250&0,5",
            "1 250,5e3",
            "1|2,5|3",
            "25 %",
            "no limit",
            "2&3&Total",
            "'# 1",
            "6h30",
            "LINESTRING (1 2, 3 4)",
        ],
    ),
    "positions": (
        positions,
        [
            "51°57'42.5\"N 7°37'34\"E",
            "lat: 51,9; lon: 7,6",
            "(51.9, 7.6e0)",
            "POINT Z (7e1 51 0)",
            "SRID=4326;GEOMETRYCOLLECTION(POLYGON((0 0, 1 0, 1 1, 0 0)), CIRCULARSTRING(0 0, 1 1, 2 0))",
            "0101000020E61000000000000000001C400000000000804940",
            "010700000001000000010200000000000000000000000000",
            '{"type": "LineString", "coordinates": [[7, 51], [8, 52]]}',
        ],
    ),
    "clock_times": (clock_times, ["06:30", "6.30 p.m.", "0630", "6h30", "1899-12-30 24:00:59,5 Uhr"]),
    "results": (results, ['{"format": 1, "plans": [{"routes": [], "values": {"cost": 1}}]}', "\1\0\1\2"]),
}
