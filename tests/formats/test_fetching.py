import socket

import pytest

from engine.formats.street_files import read_streets
from engine.formats.street_files.overpass import fetch_area
from engine.formats.street_files.street_options import Area
from engine.scenario.problems import InputError
from tests.support.certificates import self_signed, server_context
from tests.support.overpass import overpass
from tests.support.streets import small_town

AREA = Area(west=-0.01, south=-0.02, east=0.03, north=0.04)
GAVE_UP = small_town().replace(b"</osm>", b"<remark> runtime error: Query timed out </remark></osm>")


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def test_an_area_is_fetched_with_its_restrictions_and_buildings(monkeypatch):
    with overpass(small_town()) as (address, queries):
        monkeypatch.setenv("WASTEPLAN_OVERPASS", address)
        assert len(read_streets("fetched", fetch_area(AREA)).streets.rows) == 8
    (query,) = queries
    assert 'way["building"](-0.02000,-0.01000,0.04000,0.03000)' in query
    assert "restriction" in query


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        (b"", 429, "is busy"),
        (b"", 400, "HTTP 400"),
        (GAVE_UP, 200, "gave up"),
        (small_town()[:900], 200, "whole street map"),
        (b"<html>Log in to the guest network</html>", 200, "whole street map"),
    ],
    ids=range(5),
)
def test_a_failure_or_half_an_answer_is_explained(monkeypatch, answer, status, words):
    with overpass(answer, status) as (address, _):
        monkeypatch.setenv("WASTEPLAN_OVERPASS", address)
        with pytest.raises(InputError, match=f"{words}.*load it as a file"):
            fetch_area(AREA)


def test_too_large_an_area_is_not_asked_for(monkeypatch):
    with overpass(small_town()) as (address, queries):
        monkeypatch.setenv("WASTEPLAN_OVERPASS", address)
        with pytest.raises(InputError, match="zoom in"):
            fetch_area(Area(0, 0, 1, 1))
    assert not queries


def test_an_unknown_certificate_is_explained_and_can_be_trusted(monkeypatch, tmp_path):
    certificate = self_signed(tmp_path / "office.pem")
    with overpass(small_town(), tls=server_context(certificate)) as (address, _):
        monkeypatch.setenv("WASTEPLAN_OVERPASS", address)
        with pytest.raises(InputError, match=r"does not trust \(self.signed.*SSL_CERT_FILE"):
            fetch_area(AREA)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert fetch_area(AREA) == small_town()


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_silent_server_is_told_from_one_that_is_not_there(monkeypatch, scheme):
    monkeypatch.setattr("engine.formats.street_files.overpass.SECONDS_TO_WAIT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        monkeypatch.setenv("WASTEPLAN_OVERPASS", f"{scheme}://127.0.0.1:{silent.getsockname()[1]}/")
        with pytest.raises(InputError, match="could not be reached"):
            fetch_area(AREA)
        silent.listen()
        with pytest.raises(InputError, match="did not answer in time"):
            fetch_area(AREA)
