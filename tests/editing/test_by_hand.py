"""A km costs 1 and takes a minute."""

import random

import pytest

from engine.analysis.polylines import trace_route
from engine.editing.edited_plan import EditedPlan
from engine.formats.results import read_result
from engine.formats.scenario_files import read_draft
from engine.plan.plan import Plan
from engine.scenario.build import build_scenario
from tests.support.scenarios import customer, depot, plan_of, plant, route, scenario_of, truck

LINE = [customer("e1", 1), customer("e2", 2), customer("e3", 3), customer("w", -5)]


def ids(edited):
    return [" ".join(visit.id for visit in one.visits) for one in edited.audited.plan.routes]


def test_a_moved_stop_takes_the_cheapest_place_and_the_cost_follows():
    stops = [customer("a", 0, 3), customer("b", 4, 0), customer("corner", 4, 3), customer("w", -4, 3)]
    before = EditedPlan.of(scenario_of(stops), plan_of("a b depot", "w corner depot"))
    after = before.move(["corner"], 0)

    assert ids(after) == ["a corner b depot", "w depot"]
    assert (before.audited.values["cost"], after.audited.values["cost"]) == (12 + 18, 14 + 10)


def test_an_overload_is_reported_unless_another_trip_avoids_it():
    plan = plan_of("e1 e3 depot", "e2 w depot")
    once = EditedPlan.of(scenario_of(LINE, vehicles=[truck(capacity=2, max_trips=1)]), plan).move(["e2"], 0)
    twice = EditedPlan.of(scenario_of(LINE, vehicles=[truck(capacity=2)]), plan).move(["e2"], 0)

    assert [(one.rule, one.route) for one in once.audited.audit.breaches] == [("capacity", 0)]
    assert once.as_front().plans == () and once.with_locks([0]).locked_breaches
    assert ids(twice) == ["e1 e3 depot e2 depot", "w depot"] and twice.audited.audit.feasible


def test_a_window_outweighs_the_shortest_place():
    stops = [
        customer("e1", 1, opens="08:00", closes="08:05"),
        customer("e3", 3, opens="09:00", closes="09:05"),
        customer("e2", 2, opens="07:00", closes="07:05"),
    ]
    edited = EditedPlan.of(scenario_of(stops), plan_of("e1 e3 depot", "e2 depot")).move(["e2"], 0)

    assert ids(edited) == ["e2 e1 e3 depot"]


def test_locks_follow_their_routes_when_one_is_emptied():
    edited = EditedPlan.of(scenario_of(LINE), plan_of("e1 depot", "e2 e3 depot", "w depot"), locked=[0, 2])

    assert edited.move(["e1"], 1).locked_routes == (route("w depot"),)


def test_a_stop_can_follow_another_or_start_a_route():
    edited = EditedPlan.of(scenario_of(LINE), plan_of("e1 e2 e3 w depot"))

    assert ids(edited.move_after("e1", "e3")) == ["e2 e3 e1 w depot"]
    assert ids(edited.move(["w"], None)) == ["e1 e2 e3 depot", "w depot"]


def test_the_calls_at_plants_follow_the_waste():
    stops = [customer("p", 1, waste={"paper": 1}), customer("q", 2, waste={"paper": 1})]
    stops.append(customer("g", 3, waste={"glass": 1}))
    sites = [depot(), plant("mill", 4, accepts="paper"), plant("kiln", 5, accepts="glass")]
    edited = EditedPlan.of(scenario_of(stops, sites), plan_of("p mill", "q g mill kiln")).move(["g"], 0)

    assert ids(edited) == ["p g mill kiln", "q mill"]


def test_a_plan_of_an_earlier_scenario_loses_what_is_gone_and_shows_what_is_new():
    edited = EditedPlan.of(scenario_of(LINE), plan_of("e1 gone e2 e3 depot", route("w depot", "sold")))

    assert ids(edited) == ["e1 e2 e3 depot"]
    assert [breach.subject for breach in edited.audited.audit.breaches] == ["w"]
    assert edited.move(["w"], 0).audited.audit.feasible
    assert ids(EditedPlan.of(scenario_of(LINE), Plan()).move(["w"], None)) == ["w depot"]


@pytest.mark.parametrize("case", ["plants", "tipping", "transfer", "streets", "tehran"])
def test_a_plan_keeps_its_values_until_moved_and_stays_whole_after(cases, case):
    scenario, chance = build_scenario(read_draft(cases / case)), random.Random(1)
    for stored in read_result(cases / case / "expected.json").plans:
        edited = EditedPlan.of(scenario, stored.plan)
        assert {name: edited.audited.values[name] for name in stored.values} == pytest.approx(stored.values)
        for _ in range(6):
            stops = chance.sample(list(scenario.stop_by_id), chance.randint(1, 3))
            edited = edited.move(stops, chance.choice([None, *range(len(edited.audited.plan.routes))]))
            broken = {breach.rule for breach in edited.audited.audit.breaches}
            assert len({edited.route_of[stop] for stop in stops}) == 1
            assert not broken & {"unserved", "served_twice", "unloading", "haul", "shuttle", "tour", "oneway"}


def test_a_route_is_traced_as_collecting_and_driving_through():
    sites, fleet = [depot(), plant(x=9)], [truck(), truck("hired", returns="no")]
    scenario = scenario_of(LINE, sites, fleet)

    def traced(vehicle):
        stretches = trace_route(scenario, route("e1 e2 e3 plant", vehicle))
        return [([point.x for point in points], collecting) for points, collecting in stretches]

    assert traced("truck") == [([0, 1], False), ([1, 2, 3], True), ([3, 9, 0], False)]
    assert traced("hired")[-1] == ([3, 9], False)
