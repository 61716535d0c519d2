"""The audit of a published solution, on our reading of its file, gives the published cost."""

import csv
import re

import pytest

from engine.audits.routed import audit_routes
from engine.formats.inputs import read_input
from engine.plan.plan import Haul, Plan, Route, Visit


@pytest.fixture
def sets(data_folder):
    return data_folder / "benchmarks"


def best_known(folder):
    rows = csv.DictReader((folder / "best_known.csv").read_text().splitlines())
    return {row["instance"]: float(row["best_known"]) for row in rows}


def round_trip(base, customers):
    return Route("truck", base, (*(Visit(f"C{number}") for number in customers), Visit(base)))


def cost_of(scenario, routes, hauls=()):
    found = audit_routes(scenario, Plan(tuple(routes), tuple(hauls)))
    assert found.breaches == ()
    return found.values["cost"]


def test_x(sets):
    for name, cost in best_known(sets / "cvrp_x").items():
        lines = re.findall(r"Route #\d+:(.*)", (sets / "cvrp_x" / f"{name}.sol").read_text())
        routes = [round_trip("D1", line.split()) for line in lines]
        assert cost_of(read_input(sets / "cvrp_x" / f"{name}.vrp"), routes) == cost, name


def test_prins(sets):
    lines = re.findall(r"V (\d+) 0 (.*) 21", (sets / "clrp_prins/solutions/coord20-5-1.sol").read_text())
    routes = [round_trip(f"D{depot}", customers.split()) for depot, customers in lines]
    assert cost_of(read_input(sets / "clrp_prins/coord20-5-1.dat"), routes) == 54793


def test_two_echelons(sets):
    folder = sets / "lrp2e_prodhon"
    for name, cost in best_known(folder).items():
        scenario = read_input(folder / f"{name}.dat")
        satellites = len(scenario.sites) - 1
        routes, hauls = [], []
        for line in (folder / "solutions" / f"{name}.sol").read_text().strip().splitlines():
            base, *calls, _ = (int(call.split("(")[0]) for call in line.split(" - ")[1].split(" -> "))
            if base:
                routes.append(round_trip(f"D{base}", [call - satellites for call in calls]))
            else:
                hauls.append(Haul("tour", "T1", tuple(Visit(f"D{call}") for call in calls)))
        assert cost_of(scenario, routes, hauls) == cost, name


@pytest.mark.parametrize(
    ("folder", "name", "cost"),
    [
        ("carp_gdb", "gdb1", 316),
        ("carp_egl", "egl-e1-A", 3548),
        ("carp_egl_large", "egl-g2-D", 1489711),
        ("carp_egl_large", "egl-g2-E", 1604598),
    ],
)
def test_arc_routing(sets, folder, name, cost):
    scenario = read_input(sets / folder / f"{name}.dat")
    routes = []
    for line in (sets / folder / "solutions" / f"{name}.sol").read_text().splitlines():
        visits = [
            Visit(f"E{edge}", scenario.stop_by_id[f"E{edge}"].start != f"J{start}")
            for edge, start in re.findall(r"\(S (\d+),(\d+),\d+\)", line)
        ]
        if visits:
            routes.append(Route("truck", "D1", (*visits, Visit("D1"))))
    assert cost_of(scenario, routes) == pytest.approx(cost)


def test_kim(sets):
    def visit(node):  # the file lists the depot, two landfills and then the stops
        return Visit(f"T{node}" if node <= 2 else f"C{node - 2}")

    lines = (sets / "wcvrptw_kim/solutions/102_stop.sol").read_text().strip().splitlines()
    routes = [Route("truck", "D1", tuple(visit(int(node)) for node in line.split()[1:-1])) for line in lines]
    scenario = read_input(sets / "wcvrptw_kim/102_stop.txt")
    assert cost_of(scenario, routes) == pytest.approx(149.2536, abs=1e-4)


def test_a_miscounted_list_is_read_with_a_warning(sets):
    scenario = read_input(sets / "mcarptif/Cen-IF-c.dat")
    assert len(scenario.stops) == 2252 + 266
    assert "REQ_ARCS is 267, but 266 are listed" in str(scenario.warnings[0])
