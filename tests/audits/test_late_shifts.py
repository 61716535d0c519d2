"""Evening and night rounds, worked out by hand. A km takes a minute unless a truck has its own speed."""

from random import Random

import numpy as np
import pytest

import engine
from benchmarks.optimality import points, prove_alone
from engine.plan.findings import AuditedPlan
from engine.scenario.clock import clock_text, working_day
from engine.solving.stress import stress_test
from tests.support.every_plan import true_points
from tests.support.scenarios import audited, customer, depot, plan_of, plant, scenario_of, truck

LUNCH = {"break_min": 30, "break_from": "11:00", "break_to": "13:00"}
LONG_DAY = [depot(opens="05:00", closes="23:30")]
COST = {"objectives": ["cost"]}
METHODS = pytest.mark.parametrize("method", ["hybrid", "nsga2", "epsilon"])


def between(hours):
    return dict(zip(("opens", "closes"), hours.split("-"), strict=True))


def times(found):
    return (
        clock_text(found.starts),
        clock_text(found.ends),
        found.break_starts and clock_text(found.break_starts),
    )


def cheapest(scenario, method):
    return engine.solve(scenario, engine.Options(method=method, generations=5)).plans[0]


@METHODS
def test_an_evening_round_takes_no_lunch(method):
    stop = customer("a", 10, service_min=10, **between("21:00-22:00"))
    scenario = scenario_of([stop], LONG_DAY, [truck(speed_kmh=30, count=1, max_hours=8, **LUNCH)], COST)
    found = cheapest(scenario, method).audit
    assert found.values["cost"] == pytest.approx(20) and not found.warnings
    assert times(found.routes[0]) == ("20:40", "21:30", None)


@METHODS
def test_a_yard_that_opens_after_lunch_has_no_break(method):
    sites = [depot(**between("14:00-22:00"))]
    found = cheapest(scenario_of([customer("a", 10)], sites, [truck(**LUNCH)], COST), method).audit
    assert times(found.routes[0]) == ("14:00", "14:20", None)


@pytest.mark.parametrize(
    ("opens", "expected"), [("13:00", ("12:20", "14:10", "12:20")), ("13:01", ("12:51", "14:11", None))]
)
def test_no_route_starts_late_just_to_avoid_the_break(opens, expected):
    stop = customer("a", 10, service_min=60, opens=opens, closes="20:00")
    assert times(audited(scenario_of([stop], LONG_DAY, [truck(**LUNCH)]), "a depot").routes[0]) == expected


def test_only_the_first_stop_counts():
    stops = [customer("any", 10), customer("late", 10, **between("15:00-16:00"))]
    scenario = scenario_of(stops, LONG_DAY, [truck(**LUNCH)])
    assert times(audited(scenario, "late any depot").routes[0]) == ("14:50", "15:10", None)
    assert times(audited(scenario, "any late depot").routes[0]) == ("13:00", "15:10", "13:00")


@pytest.mark.parametrize("yard", ["14:00-23:00", "22:00-07:00"])
@pytest.mark.parametrize(("service", "warns"), [(340, False), (341, True)])
def test_over_six_hours_without_a_break_gets_a_warning(yard, service, warns):
    scenario = scenario_of(
        [customer("a", 10, service_min=service)], [depot(**between(yard))], [truck(**LUNCH)]
    )
    found = audited(scenario, "a depot")
    assert found.feasible and len(found.warnings) == warns
    assert not warns or "Route 1 (truck) lasts 6.02 h without a break" in found.warnings[0]


def test_the_stress_test_adds_no_lunch_to_an_evening_round():
    # At most 20 + 39 minutes, within the hour; with a break it would always overrun.
    stop = customer("a", 10, service_min="20|30|39", **between("21:00-22:00"))
    scenario = scenario_of([stop], LONG_DAY, [truck(max_hours=1, **LUNCH)])
    assert stress_test(scenario, AuditedPlan(plan_of("a depot"), audited(scenario, "a depot"))).rate == 0


NIGHT = [customer("late", 5, **between("22:00-23:30")), customer("early", 10, **between("01:00-03:00"))]


@METHODS
@pytest.mark.parametrize("cells", [{"max_hours": 8}, {}, {"max_hours": 8, **LUNCH}])
def test_a_night_round_needs_no_yard_hours(method, cells):
    found = cheapest(scenario_of(NIGHT, None, [truck(count=1, **cells)], COST), method).audit
    assert found.values["cost"] == pytest.approx(20)
    assert times(found.routes[0]) == ("23:25", "01:10", None)


@METHODS
def test_a_night_crew_and_a_day_crew(method):
    stops = [*NIGHT, customer("noon", -10, **between("08:00-17:00"))]
    found = cheapest(scenario_of(stops, None, [truck(count=2, max_hours=4)], COST), method).audit
    assert found.values["cost"] == pytest.approx(40)


def test_night_loads_wait_for_the_plant_that_opens_in_the_morning():
    stops = [*NIGHT, customer("afternoon", 10, **between("14:00-17:00"))]
    sites = [depot(), plant(x=10, **between("04:00-16:00"))]
    found = cheapest(scenario_of(stops, sites, [truck(count=2, max_hours=5)], COST), "hybrid").audit
    assert found.values["cost"] == pytest.approx(40)
    assert ("23:25", "04:10", None) in map(times, found.routes)


def test_a_route_that_keeps_to_the_calendar_day_stays_valid():
    stops = [
        customer("dawn", 10, **between("04:00-05:00")),
        customer("dusk", 10, service_min="1|2|3", **between("20:00-21:00")),
    ]
    scenario = scenario_of(stops)
    over_night, over_day = audited(scenario, "dusk dawn depot"), audited(scenario, "dawn dusk depot")
    assert over_night.feasible and times(over_night.routes[0])[:2] == ("20:50", "04:10")
    assert over_day.feasible and times(over_day.routes[0])[:2] == ("04:50", "20:13")
    assert stress_test(scenario, AuditedPlan(plan_of("dawn dusk depot"), over_day)).rate == 0


def test_a_day_round_still_ends_by_lunch_where_the_working_day_begins_in_the_afternoon():
    by_day = [customer(own, **between(own)) for own in ("06:00-07:00", "10:00-11:00", "14:00-15:00")]
    scenario = scenario_of([*NIGHT, *by_day, customer("any", 10, service_min=460)], None, [truck(**LUNCH)])
    assert working_day(scenario).opens > 13 * 60
    assert times(audited(scenario, "any depot").routes[0]) == ("05:00", "13:00", None)


@pytest.mark.parametrize("seed", range(8))
def test_the_searches_and_the_exact_method_agree_with_trying_every_plan(seed):
    rng = Random(seed)
    hours = ["09:00-12:00", "12:30-15:00", "13:30-16:00", "15:00-20:00", "05:00-23:00"]
    stops = [
        customer(
            f"c{number}",
            rng.uniform(-20, 20),
            rng.uniform(-20, 20),
            service_min=rng.randint(10, 70),
            **between(own),
        )
        for number, own in enumerate(rng.sample(hours, 3))
    ]
    vehicles = [truck(capacity=2, fixed_cost=20, max_hours=5, **LUNCH)]
    scenario = scenario_of(stops, LONG_DAY, vehicles, {"objectives": ["cost", "longest_route"]})
    true = true_points(scenario)
    np.testing.assert_allclose(points(prove_alone(scenario)), true, rtol=1e-6)
    assert cheapest(scenario, "hybrid").values["cost"] == pytest.approx(true[0][0])
