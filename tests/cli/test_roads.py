import json

import pytest

from engine.formats.scenario_files import write_folder
from engine.scenario.from_rows import draft_of
from tests.support.commands import wasteplan
from tests.support.scenarios import truck
from tests.support.streets import small_town

BLOCK_KM = 0.22239


@pytest.fixture
def town(tmp_path):
    bins = [
        {"id": "oneway", "lon": 0.00201, "lat": 0.001, "waste_mixed": 1},
        {"id": "beyond", "lon": 0.0042, "lat": 0.0022, "waste_mixed": 1},
    ]
    sites = [{"id": "depot", "role": "depot", "lon": 0, "lat": 0}]
    write_folder(draft_of({}, customers=bins, sites=sites, vehicles=[truck()]), tmp_path / "town")
    (tmp_path / "town.osm").write_bytes(small_town())
    return tmp_path / "town", tmp_path / "result.json", ("--roads", tmp_path / "town.osm")


def test_solve_check_and_report_use_the_roads(town, tmp_path):
    folder, result, roads = town
    said = wasteplan("solve", folder, "--out", result, "--generations", 2, *roads)
    assert "Served from another street" in said
    assert "beyond (31 m)" in said
    assert json.loads(result.read_text())["plans"][0]["values"]["cost"] == pytest.approx(
        6 * BLOCK_KM, abs=1e-3
    )
    assert "edited" not in wasteplan("check", folder, result, *roads)
    wasteplan("report", folder, result, "--out", tmp_path / "plan.geojson", *roads)
    shapes = [one["geometry"] for one in json.loads((tmp_path / "plan.geojson").read_text())["features"]]
    assert "[0.002, 0.002]" in json.dumps([one for one in shapes if "Line" in one["type"]])


def test_a_missing_file_exits_2(town):
    folder, result, _ = town
    assert "no such file" in wasteplan("solve", folder, "--out", result, "--roads", "none.osm.pbf", status=2)
