"""Seeded property tests: a value, however it is spelt, comes back; any other text is refused cleanly."""

import csv
import io
import math
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.formats.city_files.positions.coordinates import parse_coordinate, parse_pair
from engine.formats.scenario_files import read_draft_bytes, workbook_bytes, zip_bytes
from engine.formats.sheets.decimals import decimal_marks, with_points
from engine.scenario.build import build_scenario
from engine.scenario.cells import CellError, parse_cell, parse_clock, parse_number
from engine.scenario.columns import Column, Kind
from engine.scenario.draft import Draft, Table
from engine.scenario.records import TABLES
from tests.support.files import cells, imported, positions
from tests.support.scenarios import random_scenario

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=80)
few = settings(seeded, max_examples=40)

LOCALES = st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0"), (".", "'")])
NEAR_FIGURES = st.text("0123456789.,|:-+eE %°'\"NSWh()POINT ٣−²", max_size=14)
NAMES = st.text(
    st.sampled_from("=+-@'\",;|\t\n #0_x<{éش北") | st.characters(categories=["L", "N", "P", "S"]), max_size=12
).map(lambda text: unicodedata.normalize("NFC", text).strip())


def spelt(number, decimals, locale):
    mark, group = locale
    return f"{number:,.{decimals}f}".translate({ord("."): mark, ord(","): group})


@seeded
@given(st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(0, 4)), min_size=1, max_size=5), LOCALES)
def test_a_column_of_numbers_in_any_locale(figures, locale):
    texts = [spelt(whole / 10**decimals, decimals, locale) for whole, decimals in [*figures, (5, 1)]]

    read = map(parse_number, with_points(texts, decimal_marks(texts)))

    assert list(read) == [whole / 10**decimals for whole, decimals in [*figures, (5, 1)]]


@seeded
@given(st.integers(0, 23), st.integers(0, 59))
def test_a_time_in_any_spelling(hour, minute):
    half = f"{(hour - 1) % 12 + 1}:{minute:02d} {'PM' if hour >= 12 else 'a.m.'}"
    spellings = [f"{hour}:{minute:02d}", f"{hour:02d}{minute:02d}", f"{hour}h{minute:02d}", half]
    spellings += [f"{hour:02d}.{minute:02d} Uhr", f"1899-12-30 {hour:02d}:{minute:02d}:00"]

    assert set(map(parse_clock, spellings)) == {hour * 60 + minute}


@seeded
@given(st.integers(-89 * 3600, 89 * 3600), st.integers(-179 * 3600, 179 * 3600))
def test_degrees_minutes_and_seconds(north, east):
    def angle(seconds, letters):
        minutes, second = divmod(abs(seconds), 60)
        return f"{minutes // 60}°{minutes % 60:02d}'{second}\"{letters[seconds < 0]}"

    assert parse_coordinate(angle(north, "NS")) == pytest.approx(north / 3600)
    assert parse_pair(f"{angle(north, 'NS')} {angle(east, 'EW')}")[:2] == pytest.approx(
        (east / 3600, north / 3600)
    )


@settings(seeded, max_examples=250)
@given(NEAR_FIGURES | st.text(max_size=8))
def test_any_text_is_a_finite_value_or_is_refused(text):
    for kind in Kind:
        with suppress(CellError):
            value = parse_cell(Column(kind, ""), text)
            if kind is Kind.FUZZY and value is not None:
                assert 0 <= value.least <= value.low <= value.high <= value.most < math.inf
    assert not math.isinf(parse_coordinate(text))
    assert all(map(math.isfinite, parse_pair(text) or ()))


@few
@given(
    st.lists(st.tuples(NAMES, st.integers(0, 9999), st.integers(0, 9999)), min_size=1, max_size=6),
    st.sampled_from([",", ";", "\t", "|"]),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_citys_table_however_it_is_saved(rows, separator, mark, encoding):
    places = [(f"51.9{north:04d}", f"7.6{east:04d}") for _, north, east in rows]
    names = [f"at {name}".strip() for name, _, _ in rows]
    writer = csv.writer(text := io.StringIO(), delimiter=separator)
    writer.writerow(["Name", "Latitude", "Longitude"])
    writer.writerows(
        [name, *(axis.replace(".", mark) for axis in place)]
        for name, place in zip(names, places, strict=True)
    )

    result = imported(text.getvalue().encode(encoding))

    assert cells(result, "name") == names
    assert positions(result) == [float(axis) for place in places for axis in place]


@few
@given(st.lists(st.tuples(NAMES, NAMES, st.floats(0, 1e9)), min_size=1, max_size=5), NAMES.filter(bool))
def test_any_text_and_figure_survives_a_zip_and_a_workbook(rows, title):
    table = Table(("id", "name", "waste_mixed"), tuple((id, name, repr(tonnes)) for id, name, tonnes in rows))
    draft = Draft({"format": 1, "name": title}, {"customers": table})

    assert read_draft_bytes("a.zip", zip_bytes(draft)) == draft
    assert read_draft_bytes("a.xlsx", workbook_bytes(draft)) == draft


@pytest.mark.parametrize("seed", range(12))
def test_a_random_scenario_survives_a_zip_and_a_workbook(seed):
    scenario = random_scenario(seed)

    for write in (zip_bytes, workbook_bytes):
        back = build_scenario(read_draft_bytes("saved", write(scenario.draft)))
        assert back.draft.fingerprint == scenario.draft.fingerprint
        assert all(getattr(back, part) == getattr(scenario, part) for part in ("settings", *TABLES))
