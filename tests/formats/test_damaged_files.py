"""Whatever bytes a reader is given, it reads them or says why not."""

import json
import random
from contextlib import suppress
from pathlib import Path

import pytest

from engine.formats.city_files.reading import read_listings
from engine.formats.scenario_files import holds_scenario, read_draft, read_draft_bytes
from engine.formats.sheets import limits
from engine.scenario.build import build_scenario
from engine.scenario.problems import InputError
from tests.support.city_samples import FORMATS
from tests.support.files import imported, workbook_of, zip_of

FORMAT_1 = Path(__file__).parent / "fixtures" / "scenario-format-1"
ROUNDS = 40


def damaged(data, chance):
    at = chance.randrange(len(data))
    junk = chance.choice([b'"', b",", b"\n", b"\0", b"-", b"e999", b"[", b"<", chance.randbytes(3)])
    return chance.choice(
        [
            data[:at],
            data[:at] + junk + data[at:],
            data[:at] + junk + data[at + len(junk) :],
            data[:at] + data[at + 9 :],
        ]
    )


def survivors(data, read):
    """How many damaged copies were read. Any error but an InputError fails the test."""
    chance, count = random.Random(1), 0
    for _ in range(ROUNDS):
        with suppress(InputError):
            read(damaged(data, chance))
            count += 1
    return count


@pytest.mark.parametrize("name", FORMATS)
def test_a_damaged_city_file_is_read_or_refused(name, tmp_path):
    def read(data):
        holds_scenario(name, data)
        result = imported(data, name)
        assert all(abs(lon) <= 180 and abs(lat) <= 90 for lon, lat in result.points)

    assert survivors(FORMATS[name](tmp_path), read) < ROUNDS


@pytest.mark.parametrize("suffix", [".zip", ".xlsx", ".xls", ".ods"])
def test_a_damaged_scenario_is_read_or_refused(suffix):
    data = Path(f"{FORMAT_1}{suffix}").read_bytes()

    assert survivors(data, lambda data: build_scenario(read_draft_bytes(suffix, data))) < ROUNDS


@pytest.mark.parametrize("name", ["scenario.toml", "customers.csv", "streets.csv"])
def test_a_damaged_part_of_a_scenario_is_read_or_refused(name):
    files = {path.name: path.read_bytes() for path in FORMAT_1.iterdir()}

    def read(data):
        build_scenario(read_draft_bytes("town.zip", zip_of(files | {name: data})))

    assert 0 < survivors(files[name], read) < ROUNDS


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.csv", b"", "the file is empty"),
        ("a.csv", b"lat,lon\n", "has no rows"),
        ("a.csv", b"%PDF-1.7\n1 0 obj", "is not a table or text"),
        ("a.csv", b"<!DOCTYPE html><html>Log in", "is a web page"),
        ("a.json", json.dumps([{"lat": 1, "lon": 2}]).encode()[:-4], "row 1: is damaged or cut short"),
        ("a.json", b"[" * 100_000, "nested too deeply"),
        ("a.kml", b"<kml>\n<Placemark>", "row 2: is damaged or cut short"),
        ("a.kml", b'<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', "declares XML entities"),
        ("a.kml", b"<kml><NetworkLink/></kml>", "only links to a map"),
        ("a.zip", zip_of({"a.csv": "lat,lon\n1,2"})[:30], "is damaged or cut short"),
        ("a.zip", zip_of({"photo.png": "x"}), "holds no table"),
        ("a.zip", zip_of({"a.shp": b"\0\0\x27\x0a"}), "lacks its .shx"),
        ("a.shp", b"\0\0\x27\x0a", "zip its .shp, .shx, .dbf and .prj together"),
        ("a.gpkg", b"SQLite format 3\0", "not a GeoPackage"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(name, data, message):
    with pytest.raises(InputError, match=f"^{name}.*{message}"):
        read_listings(name, data)


def test_a_file_over_the_limit_is_refused_before_it_is_read(tmp_path):
    with (path := tmp_path / "huge.zip").open("wb") as file:
        file.truncate(201_000_000)

    with pytest.raises(InputError, match="has 201 MB; the limit is 200 MB"):
        read_draft(path)


def test_a_zip_is_refused_by_what_it_would_unpack_to(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 2_000_000)

    with pytest.raises(InputError, match="unpacks to 3 MB; the limit is 2 MB"):
        read_listings("small.zip", zip_of({"a.csv": "0" * 3_000_000}))


@pytest.mark.parametrize("name", FORMATS)
def test_too_many_rows_are_refused(name, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 2)

    with pytest.raises(InputError, match="has more than 2 rows"):
        read_listings(name, FORMATS[name](tmp_path))


def test_a_stray_cell_far_from_the_table_is_refused_before_the_sheet_is_laid_out():
    data = workbook_of({"bins": [["lat", "lon"], *[[]] * 9_999, {"XFD": 1}]})

    with pytest.raises(InputError, match="reaches to column XFD and row 10,001"):
        read_listings("a.xlsx", data)
