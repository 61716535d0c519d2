"""Areas, hours and moves in the PDF and the GIS layers. tests/support/districts.py works out the figures."""

import json
from itertools import combinations

import numpy as np
import pyogrio.raw
import pytest
import shapely

from engine.reports import formats
from engine.reports.label_placement import Label, label_lines, place_labels
from engine.reports.report import Report
from tests.support.districts import CLOSING, LONG, MARKUP, PERSIAN, four_districts
from tests.support.reported import along_the_equator, pages_of

approx = pytest.approx


@pytest.fixture(scope="module")
def report():
    return Report(four_districts())


def layer(content, name):
    about, _, geometries, columns = pyogrio.raw.read(content, layer=name)
    return {
        **dict(zip(about["fields"], map(list, columns), strict=True)),
        "shape": shapely.from_wkb(geometries),
    }


def test_the_pdf_has_todays_rounds_beside_the_plans_with_hours_and_moves(report):
    pages = pages_of(formats.PDF, report)
    text = " ".join(pages)

    before, _, after = pages[0].partition(" Today ")[2].partition(" Proposed ")  # the names on the maps
    assert CLOSING in before and MARKUP in after and CLOSING not in after
    assert "Rounds 4 3" in text and "Working day (h) 3.0 2.9–6.0" in text
    assert "Today: mean 3.0 h, shift 8.0 h Proposed: mean 4.0 h, shift 8.0 h" in text
    assert f"{CLOSING} 3.0 – {MARKUP} 3.0 3.1" in text
    assert f"It moves 37 stops of 144 to another round. It dissolves {CLOSING}." in text
    assert f"From To Stops {CLOSING} {LONG} 36" in text


@pytest.mark.filterwarnings("ignore:File .* has GPKG application_id")
def test_gdal_reads_the_areas_and_the_moves(report):
    content = formats.GEOPACKAGE.render(report)
    areas, stops, moves = (layer(content, name) for name in ("territories", "stops", "moves"))

    assert areas["round"] == layer(content, "routes")["round"] == [MARKUP, PERSIAN, LONG]
    assert areas["stops"] == [37, 35, 72] and areas["tonnes"] == approx([3.7, 3.5, 7.2])
    assert areas["hours"] == approx([185 / 60, 175 / 60, 6], abs=0.001)
    for name, shape in zip(areas["round"], areas["shape"], strict=True):
        assert list(shape.contains(stops["shape"])) == [one == name for one in stops["round"]]
    assert len(moves["id"]) == 37
    assert [moves[key][-1] for key in ("id", "from_round", "to_round")] == ["6-0", PERSIAN, MARKUP]
    assert moves["shape"][-1] == shapely.Point(0.6, 0)


def test_one_routes_layers_have_its_area_and_its_moves(report):
    features = json.loads(formats.GEOJSON.render(Report(report.front, route=1)))["features"]
    found = [one["properties"] for one in features if one["properties"]["layer"] in ("territories", "moves")]
    assert [one.get("round") or one["id"] for one in found] == [PERSIAN, "6-0"]


def test_an_area_is_cut_at_the_180th_meridian():
    def areas(first_longitude):
        features = json.loads(formats.GEOJSON.render(Report(along_the_equator(first_longitude))))["features"]
        return [shapely.geometry.shape(one["geometry"]) for one in features[-2:]]

    cut, whole = areas(179.97), areas(10)
    assert shapely.is_valid(cut).all() and (cut[1].bounds[0], cut[1].bounds[2]) == (-180, 180)
    assert shapely.area(cut) == approx(shapely.area(whole), rel=1e-3)
    assert all(piece.exterior.is_ccw for one in (*cut, *whole) for piece in one.geoms)  # as GeoJSON asks


def test_a_name_with_room_stands_on_its_point_and_crowded_ones_stand_aside():
    crowd = [Label(300 + 9 * (at % 4), 300 + 9 * (at // 4), 70, 16, 4, True) for at in range(16)]
    labels = [Label(60, 60, 70, 16, 40, True), Label(500, 60, 70, 16, 4, False), *crowd]
    pin = (340, 290, 420, 330)
    placed = place_labels(labels, [pin], (0, 0, 600, 600))
    boxes = [shapely.box(x - 35, y - 8, x + 35, y + 8) for x, y, _ in placed.values()]

    assert placed[0] == (60, 60, False) and set(placed) == {0, *range(2, 18)}
    assert not any(one.intersects(other) for one, other in combinations([*boxes, shapely.box(*pin)], 2))
    assert not shapely.contains_xy(shapely.union_all(boxes), np.array(crowd)[:, :2]).any()


def test_a_long_name_keeps_its_start_and_its_end():
    assert label_lines("SAN JOSE DEL CONDADO") == ["SAN JOSE DEL", "CONDADO"]
    assert label_lines("16-2仁愛區仁二路137巷(民防指揮部)")[0].startswith("16-2")
    assert label_lines("基隆市仁愛區仁二路民防部") == ["基隆市仁愛區仁二", "路民防部"]  # twice as wide
    assert label_lines(LONG) == ["The long way", "round by th…ain 12"]
