import base64
import json
from itertools import pairwise

from dashboard.map.routes import route_layers
from engine.audits.routed import audit_routes
from engine.formats.results import read_result
from engine.formats.scenario_files import read_draft
from engine.plan.findings import AuditedPlan
from engine.scenario.build import build_scenario


def first_plan(folder):
    """The scenario, its plan, and what the browser is sent of each shape."""
    scenario = build_scenario(read_draft(folder))
    plan = read_result(folder / "expected.json").plans[0].plan
    shapes = []
    for layer in route_layers(scenario, AuditedPlan(plan, audit_routes(scenario, plan))):
        sent = json.loads(base64.b64decode(layer.packed))
        points = list(zip(sent["xy"][::2], sent["xy"][1::2], strict=True))
        for at, style in enumerate(sent["style"]):
            line = points[sent["starts"][at] : sent["starts"][at + 1]]
            shapes.append({"id": sent["ids"][at], "line": line, **sent["styles"][style]})
    return scenario, plan, shapes


def test_a_haul_is_drawn_from_its_stations_to_its_plant(cases):
    scenario, plan, shapes = first_plan(cases / "transfer")
    calls = [[*(visit.id for visit in haul.visits), haul.plant] for haul in plan.hauls]

    assert calls
    assert [shape["line"] for shape in shapes if shape["id"] is None and shape["arrows"]] == [
        [scenario.site_by_id[site].position for site in sites] for sites in calls
    ]


def test_streets_are_solid_in_the_direction_served_and_driving_through_keeps_to_the_streets(cases):
    scenario, plan, shapes = first_plan(cases / "streets")
    served = {shape["id"]: shape["line"] for shape in shapes if not shape["dashed"]}
    drivable = {street.shape for street in scenario.streets}
    drivable |= {street.shape[::-1] for street in scenario.streets if not street.oneway}
    driven = {piece for shape in shapes if shape["dashed"] for piece in pairwise(shape["line"])}

    assert driven and driven <= drivable
    for visit in (visit for route in plan.routes for visit in route.visits):
        if street := scenario.stop_by_id.get(visit.id):
            assert served[visit.id] == list(street.shape[::-1] if visit.reversed else street.shape)
