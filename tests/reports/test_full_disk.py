"""A limit on a file's size stands in for a full disk."""

import sqlite3
from contextlib import closing, contextmanager

import pytest

import engine
from engine.reports import formats
from engine.reports.report import Report
from tests.releases.surface import RELEASE
from tests.support.commands import wasteplan
from tests.support.reported import along_the_equator

resource = pytest.importorskip("resource")


@contextmanager
def room_for(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("suffix", [".pdf", ".gpkg", ".xlsx", ".html"])
def test_the_command_says_so_and_keeps_the_earlier_file(suffix, cases, tmp_path):
    out = tmp_path / f"plan{suffix}"
    arguments = ("report", cases / "tipping", RELEASE / "results" / "tipping.json", "--out", out)
    wasteplan(*arguments)
    earlier = out.read_bytes()
    with room_for(2000):
        said = wasteplan(*arguments, status=2)
    assert "cannot be made" in said or "cannot be written" in said
    assert out.read_bytes() == earlier


def test_a_geopackage_is_whole_or_refused_wherever_the_room_ends():
    def contents(data):
        with closing(sqlite3.connect(":memory:")) as connection:
            connection.deserialize(data)
            return connection.execute("SELECT name FROM sqlite_master ORDER BY name").fetchall()

    report = Report(along_the_equator())
    whole = formats.GEOPACKAGE.render(report)
    for short in (4096, 8192, 40_000, 80_000):
        with room_for(len(whole) - short), pytest.raises(engine.InputError, match="cannot be made"):
            formats.GEOPACKAGE.render(report)
    with room_for(3 * len(whole)):
        assert contents(formats.GEOPACKAGE.render(report)) == contents(whole)
