"""How far each rule of both audits is missed, worked out by hand. A km takes a minute."""

from dataclasses import replace
from math import inf

import pytest

from engine.formats.results import result_document
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.flows import Flow, Flows, Processing
from engine.plan.front import Front
from engine.plan.plan import Plan
from engine.solving.studies import audit
from tests.support.hazardous import BURN, chain, chain_plan, chain_rows
from tests.support.scenarios import (
    customer,
    depot,
    haul,
    plan_of,
    plant,
    route,
    scenario_of,
    station,
    truck,
)

STOPS = [customer("a", 10, waste=3), customer("b", 30, waste=4)]
BOTH, APART = ["a b depot"], ["a depot", "b depot"]


def amounts(scenario, plan, rule):
    found = [breach for breach in audit(scenario, plan).breaches if breach.rule == rule]
    return [(round(breach.amount, 6), breach.unit) for breach in found]


@pytest.mark.parametrize(
    ("rule", "cells", "routes", "expected"),
    [
        ("capacity", {"capacity": 5.5}, BOTH, (7 - 5.5, "t")),
        ("capacity_mixed", {"capacity_mixed": 6}, BOTH, (7 - 6, "t")),
        ("max_tonnes", {"max_tonnes": 4.5}, ["a depot b depot"], (7 - 4.5, "t")),
        ("max_km", {"max_km": 45}, BOTH, (60 - 45, "km")),
        ("max_hours", {"max_hours": 0.75}, BOTH, (1 - 0.75, "h")),
        ("max_stops", {"max_stops": 1}, ["a b a depot"], (3 - 1, "stops")),
        ("max_trips", {"max_trips": 1}, ["a depot b depot"], (2 - 1, "trips")),
        ("count", {"count": 1}, [*APART, "a depot"], (3 - 1, "routes")),
        ("unserved", {}, ["a depot"], (1, "stops")),
        ("served_twice", {}, ["a b a depot", "a depot"], (3 - 1, "visits")),
        ("unloading", {}, ["a b"], (7, "t")),
        ("unknown", {}, ["a b ghost depot"], (1, "")),
        ("empty", {}, [*BOTH, ""], (1, "")),
    ],
)
def test_a_trucks_limits(rule, cells, routes, expected):
    assert amounts(scenario_of(STOPS, vehicles=[truck(**cells)]), plan_of(*routes), rule) == [expected]


@pytest.mark.parametrize(
    ("rule", "cells", "expected"),
    [
        ("capacity", {"capacity": 2}, (7 - 2 * 2, "t")),
        ("min_throughput", {"min_throughput": 6}, (2 * 6 - 7, "t")),
        ("max_vehicles", {"max_vehicles": 1}, (5 - 2 * 1, "routes")),
        ("status", {"status": "excluded"}, (1, "")),
    ],
)
def test_a_sites_limits_over_two_days(rule, cells, expected):
    scenario = scenario_of(STOPS, [depot(**cells), depot("other")], settings={"cycle_days": 2})
    assert amounts(scenario, plan_of(*APART, "", "", ""), rule) == [expected]


def test_waste_that_may_not_be_carried_or_stays_on_board():
    stops = [customer("a", 10, waste={"glass": 2, "paper": 5}), customer("b", 30, waste={"paper": 1})]
    sites = [depot(), plant("mill", accepts="paper"), plant()]
    scenario, plan = scenario_of(stops, sites, [truck(capacity_glass=0)]), plan_of("a mill b plant")
    assert amounts(scenario, plan, "unloading") == [(2, "t")]
    assert amounts(scenario, plan_of("a b plant"), "capacity_glass") == [(2, "t")]


def test_minutes_late_for_a_window_and_for_a_break():
    stops = [customer("a", 50, opens="06:00", closes="06:20")]
    scenario = scenario_of(stops, [depot(opens="06:00", closes="14:00")])
    assert amounts(scenario, plan_of("a depot"), "closes") == [(30, "min")]
    # The stop must be served from 06:50 to 07:50, so the break comes a quarter of an hour too late.
    crew = truck(break_min=30, break_from="06:00", break_to="07:35")
    stops = [customer("a", 50, opens="06:00", closes="06:50", service_min=60)]
    scenario = scenario_of(stops, [depot(opens="06:00", closes="14:00")], [crew])
    assert amounts(scenario, plan_of("a depot"), "break_to") == [(15, "min")]


@pytest.mark.parametrize(
    ("queue", "expected"), [("trucks", (2 - 1.5, "trucks/h")), ("tonnes", (7 - 1.5, "tonnes/h"))]
)
def test_arrivals_that_the_bays_cannot_take(queue, expected):
    scenario = scenario_of(STOPS, [depot(unload_min=40)], settings={"queue": queue, "queue_hours": 1})
    assert amounts(scenario, plan_of(*APART), "queue") == [expected]


@pytest.mark.parametrize(
    ("rule", "wrong"),
    [
        ("depot", route("a b other", base="other")),
        ("role", route("a b plant", base="plant")),
        ("duty", route("a b plant", "tour")),
    ],
)
def test_a_rule_that_is_simply_kept_or_not_counts_one(rule, wrong):
    vehicles = [truck(depot="depot"), truck("tour", duty="tour", carries="mixed", capacity=9)]
    scenario = scenario_of(STOPS, [depot(), depot("other"), plant()], vehicles, {"study": "transfer"})
    assert amounts(scenario, plan_of(wrong), rule) == [(1, "")]


def test_too_many_open_plants():
    sites = [depot(), *(plant(name, place="yard") for name in "pqr")]
    scenario = scenario_of(STOPS, sites, settings={"one_plant_per_waste": True})
    plan = plan_of("a p b q r")
    assert amounts(scenario, plan, "place") == [(2, "sites")]
    assert amounts(scenario, plan, "one_plant_per_waste") == [(2, "plants")]


@pytest.mark.parametrize(
    ("rule", "hauls", "expected"),
    [
        ("shuttle", [haul("station", "shuttle")], (3 - 1, "loads")),
        ("shuttle", [haul("station", "shuttle", times=7)], (7 - 3, "loads")),
        ("tour", [], (1, "tours")),
        ("tour", [haul("station", "tour", times=4)], (4 - 1, "tours")),
        ("max_km", [haul("station", "tour")], (80 - 70, "km")),
        ("haul", [haul("station", "shuttle"), haul("station", "tour", "other")], (2 - 1, "plants")),
        ("haul", [haul("station station station", "shuttle")], (3 - 1, "stations")),
        ("duty", [haul("station", "truck")], (1, "")),
        ("accepts", [haul("station", "tour", "station")], (1, "")),
    ],
)
def test_hauls_of_three_shuttle_loads_and_a_tonne(rule, hauls, expected):
    vehicles = [
        truck(),
        truck("shuttle", duty="shuttle", carries="mixed", capacity=2),
        truck("tour", duty="tour", carries="mixed", capacity=2, max_km=70),
    ]
    scenario = scenario_of(STOPS, [station(), plant(x=40), plant("other")], vehicles, {"study": "transfer"})
    assert amounts(scenario, plan_of(route("a b station", base="station"), *hauls), rule) == [expected]


@pytest.mark.parametrize(
    ("rule", "cells", "scales", "expected"),
    [
        ("capacity", {"kiln": {"capacity": 90}}, (0.75, 1.25), (80 * 1.25 - 90, "t")),
        ("min_throughput", {"kiln": {"min_throughput": 75}}, (0.75, 1.25), (75 - 80 * 0.75, "t")),
        ("storage", {"works": {"storage": 21}}, (0.75, 1.25), (25 - 21, "t")),
        ("balance", {}, (1.25, 0.75), (80 * 0.25, "t")),  # of the larger stream
        ("unserved", {}, (1, 0.7), (30, "t")),
        ("residue", {"mill": {"recovery": 0.7}}, (1, 1), (30 * 0.3 - 3, "t")),
        ("status", {"pit": {"status": "excluded"}}, (1, 1), (1, "")),
    ],
)
def test_hazardous_limits_over_two_periods(rule, cells, scales, expected):
    assert amounts(chain({"periods": 2}, cells=cells), chain_plan(*scales), rule) == [expected]


@pytest.mark.parametrize(
    ("rule", "rows", "expected"),
    [
        ("role", [Flow(1, "works", "pit", "oil", "hazardous", t) for t in (2, 3)], (5, "t")),
        ("role", [Processing(1, "works", "oil", t) for t in (2, 4)], (6, "t")),
        ("unknown", [Processing(1, "ghost", "oil", 2)], (1, "")),
        ("periods", [Processing(9, "pit", "oil", 2)], (1, "")),
        ("tonnes", [Processing(1, "pit", "oil", inf)], (1, "")),
    ],
)
def test_hazardous_rows_that_cannot_be(rule, rows, expected):
    moved, processed = chain_rows()
    (moved if isinstance(rows[0], Flow) else processed).extend(rows)
    assert amounts(chain(), Plan(flows=Flows.of(moved, processed)), rule) == [expected]


def test_hazardous_waste_at_a_site_that_cannot_take_it():
    cells = {"works": {"waste_acid": 0}, "pit": {"accepts": "acid"}}
    scenario = chain(cells=cells, technologies=[{**BURN, "waste": "acid"}])
    assert amounts(scenario, chain_plan(), "technology") == [(80, "t")]
    assert amounts(scenario, chain_plan(), "accepts") == [(33, "t")]
    assert amounts(scenario, replace(chain_plan(), routes=(route("works"),)), "study") == [(1, "")]


def test_a_result_has_the_amounts_beside_the_sentences():
    scenario, plan = scenario_of(STOPS, vehicles=[truck(capacity=5.5)]), plan_of(*BOTH)
    front = Front(scenario=scenario, options=Options(), nearest=AuditedPlan(plan, audit(scenario, plan)))
    nearest = result_document(front)["nearest"]
    assert nearest["breaches"] == ["Route 1 (truck) carries 7 t on trip 1; the limit is 5.5."]
    assert nearest["breach_amounts"] == [{"rule": "capacity", "subject": "truck", "amount": 1.5, "unit": "t"}]
