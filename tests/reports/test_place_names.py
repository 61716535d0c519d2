"""The names on a document's maps."""

import pytest

from engine.reports.documents.blocks import RoundMaps, Side
from engine.reports.documents.map_shapes import ShapeBuilder
from engine.reports.documents.maps import round_maps
from tests.support.reported import front_of
from tests.support.scenarios import customer, depot, plan_of, plant, scenario_of


def test_stops_name_a_place_where_they_lie_together():
    stops = [customer(f"m{at}", at / 10) | {"name": f"Mill Lane {at}a, back door"} for at in range(3)]
    stops += [
        customer("town", 9, population=900) | {"name": "Aldmere"},
        customer("x", 5) | {"name": "No. 17"},
    ]
    stops += [customer(f"l{at}", 3 * at, 1) | {"name": "Litter basket"} for at in range(4)]
    names = ShapeBuilder(scenario_of(stops)).place_names
    assert [name.text for name in names] == ["Aldmere", "Mill Lane"]
    assert names[0].x - names[1].x == pytest.approx(8.9)


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("Mill Lane (car park)", "Mill Lane"),
        ("Mill Lane/High Street", "Mill Lane"),
        ("C/ Mayor 3", "C/ Mayor"),
    ],
)
def test_a_place_is_named_without_its_note_or_second_street(name, place):
    stops = [customer("a", 1) | {"name": name}]
    assert [one.text for one in ShapeBuilder(scenario_of(stops)).place_names] == [place]


def test_a_streets_name_lies_along_it_and_never_upside_down():
    junctions = [{"id": "j1", "x": 0, "y": 0}, {"id": "j2", "x": 2, "y": 2}, {"id": "j3", "x": 3, "y": 2}]
    streets = [
        {"id": name, "name": name, "from": start, "to": end, "waste_mixed": 1}
        for name, start, end in (("Short", "j3", "j2"), ("Long", "j2", "j1"))
    ]
    names = ShapeBuilder(scenario_of([], junctions=junctions, streets=streets)).place_names
    assert [(name.text, round(name.angle)) for name in names] == [("Long", 45), ("Short", 0)]


def test_a_far_site_gets_an_overview_and_lines_are_named():
    stops = [
        customer(f"s{at}", at % 4, at // 4) | {"name": f"Heath {at}" if at < 2 else ""} for at in range(12)
    ]
    scenario = scenario_of(stops, [depot(y=-1) | {"name": "Yard"}, plant("tip", 30) | {"name": "Far Field"}])
    routes = (" ".join(f"s{at}" for at in part) + " tip" for part in (range(6), range(6, 12)))
    side = Side("Proposed", scenario, front_of(scenario, plan_of(*routes)).plans[0])
    close, overview = round_maps(ShapeBuilder(scenario), RoundMaps([side], as_areas=False))
    assert {name.lines[0] for name in close.names} == {"Yard", "Route 1", "Route 2", "Heath"}
    assert {name.lines[0] for name in overview.names if name.kind == "site"} == {"Yard", "Far Field"}
