"""Input of the kinds that break routing tools: each gives the right plan, or a message with the cause.

Unless a test says otherwise, the depot is at the origin, and a km takes a minute and costs 1.
"""

import math

import pytest

from engine.options.search import Options
from engine.scenario.clock import clock_text
from engine.scenario.problems import InfeasibleError, InputError
from engine.solving.solve import solve
from tests.support.scenarios import customer, depot, plant, scenario_of, truck

pytestmark = pytest.mark.kernels

BRIEFLY = Options(generations=3, population=4, threads=1)
ONE = [customer("a", 3, 4)]


def best(*tables, **named):
    (plan,) = solve(scenario_of(*tables, **named), BRIEFLY).plans
    return plan.audit


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (([],), "customers: there is nothing to collect"),
        ((ONE, None, []), "vehicles: there is no vehicle that collects"),
        ((ONE, []), "sites: there is no depot"),
        ((ONE, [plant()]), "sites: there is no depot"),
        (
            (ONE, [depot(status="excluded"), plant(status="excluded")]),
            "every depot is excluded",
        ),
        (
            ([customer("a", 90, opens="06:00", closes="07:00")], [depot(opens="06:00", closes="18:00")]),
            "row 1, closes: a closes at 07:00; no truck can be there before 07:30",
        ),
        (
            ([*ONE, customer("farm", 300)], None, [truck(max_hours=8)]),
            "row 2: farm is too far for any shift: serving it alone takes 10 h; truck may work 8 h",
        ),
    ],
)
def test_a_scenario_without_a_plan_says_why(tables, cause):
    with pytest.raises(InfeasibleError, match=cause):
        solve(scenario_of(*tables), BRIEFLY)


def test_limits_that_clash_only_together_give_the_nearest_plan_as_invalid():
    stops = [customer(name, x, opens="08:00", closes="08:10") for name, x in (("a", 30), ("b", -30))]
    front = solve(scenario_of(stops, vehicles=[truck(count=1)]), BRIEFLY)
    assert front.plans == ()
    assert {breach.rule for breach in front.nearest.audit.breaches} <= {"closes", "count", "unserved"}


def test_one_customer():
    assert best(ONE).values["cost"] == 10


def test_a_stop_at_the_depots_own_position():
    assert best([customer("a")], vehicles=[truck(fixed_cost=7)]).values["cost"] == 7
    assert best([customer("b"), *ONE], vehicles=[truck(fixed_cost=7)]).values["cost"] == 17


def test_a_hundred_stops_at_one_position():
    stops = [customer(f"c{number}", 3, 4) for number in range(100)]
    assert best(stops, vehicles=[truck(capacity=25)]).values["cost"] == 4 * 10


def test_a_stop_with_no_waste_is_still_served():
    audit = best([customer("empty", 3, 0, waste=0), *ONE], [depot(), plant(y=4)])
    assert audit.values["cost"] == 3 + 4 + 3 + 4


def test_a_town_with_no_waste_needs_no_plant():
    audit = best([customer("empty", 3, 0, waste=0)], [depot(), plant(y=4, fixed_cost=50)])
    assert (audit.values["cost"], audit.open_sites) == (6, ("depot",))


def test_waste_exactly_equal_to_the_fleets_capacity():
    tonnes = (7, 3, 6, 4, 5, 3, 2, 8, 1, 1)
    stops = [customer(f"c{at}", math.cos(at * 2), math.sin(at * 2), waste=t) for at, t in enumerate(tonnes)]
    audit = best(stops, [depot(capacity=40)], [truck(count=4, capacity=10, max_trips=1)])
    assert [route.tonnes for route in audit.routes] == [10] * 4


@pytest.mark.parametrize(
    ("tonnes", "capacity"), [((0.1, 0.2), 0.3), ((0.1,) * 30, 3), ((1100.1, 2200.2), 3300.3)]
)
def test_decimal_tonnes_that_sum_to_exactly_a_truckload(tonnes, capacity):
    stops = [customer(f"c{at}", 3, 4, waste=t) for at, t in enumerate(tonnes)]
    assert best(stops, [depot(capacity=capacity)], [truck(capacity=capacity)]).values["cost"] == 10


@pytest.mark.parametrize("huge", ["999999999", "2147483648", "1e14", "1e30", "1.7976931348623157e308"])
def test_a_huge_number_for_no_limit(huge):
    limits = ("count", "capacity", "max_km", "max_hours", "max_trips", "max_stops", "max_tonnes")
    sites, trucks = [depot(capacity=huge, max_vehicles=huge)], [truck(**dict.fromkeys(limits, huge))]
    assert best([*ONE, customer("b", 3)], sites, trucks, {"cycle_days": 5}).values["cost"] == 12


def test_costs_of_a_hundred_billion_beside_costs_of_a_cent():
    corners = [(1, 0), (2, 2), (0, 1), (2, 0), (1, 2), (2, 1), (0, 2)]
    stops = [customer(f"c{x}{y}", x, y) for x, y in corners]
    sites = [depot(fixed_cost=1e11), depot("dearer", fixed_cost=1e11 + 0.01)]
    audit = best(stops, sites, [truck(fixed_cost=1e11, cost_per_km=0.01)])
    assert audit.open_sites == ("depot",)
    assert [route.km for route in audit.routes] == [8]
    assert audit.values["cost"] == pytest.approx(2e11 + 0.08, abs=1e-3)


@pytest.mark.parametrize(
    ("stops", "trucks", "cause"),
    [
        ([customer("a", waste="-1")], None, 'customers, row 1, waste_mixed: "-1"'),
        ([customer("a", waste="NaN")], None, 'customers, row 1, waste_mixed: "NaN"'),
        ([customer("a", waste="inf")], None, 'customers, row 1, waste_mixed: "inf"'),
        ([customer("a", "nan")], None, "customers, row 1, x: "),
        (ONE, [truck(cost_per_km="-2")], 'vehicles, row 1, cost_per_km: "-2"'),
        (ONE, [truck(fixed_cost="Infinity")], "vehicles, row 1, fixed_cost: "),
        (ONE, [truck(speed_kmh=0)], "vehicles, row 1, speed_kmh: "),
        ([customer("a", waste="1|3|2|4")], None, "customers, row 1, waste_mixed: .*order"),
        ([*ONE, *ONE], None, 'customers, row 2, id: "a" is a duplicate'),
        ([customer("depot")], None, 'sites, row 1, id: "depot" is already the id in customers'),
    ],
)
def test_a_figure_that_cannot_be_right_is_named_by_its_cell(stops, trucks, cause):
    with pytest.raises(InputError, match=cause):
        best(stops, vehicles=trucks)


def test_a_window_past_midnight_sets_the_order():
    stops = [
        customer("near", 10, opens="01:00", closes="01:10"),
        customer("middle", 20, opens="23:00", closes="23:10"),
        customer("far", 30, opens="23:55", closes="00:05"),
    ]
    (route,) = best(stops, [depot(opens="22:00", closes="04:00")], [truck(count=1)]).routes
    assert [(visit.id, clock_text(visit.begins)) for visit in route.visits[:3]] == [
        ("middle", "23:10"),
        ("far", "23:55"),
        ("near", "01:00"),
    ]
    assert route.km == 60


@pytest.mark.parametrize(("lat", "lon"), [(0, 0), (-16.8, 180), (70, 25)])
def test_a_town_on_the_equator_on_the_180th_meridian_or_far_north(lat, lon):
    def at(east, north):
        km_a_degree = 111.195
        east_of = lon + east / km_a_degree / math.cos(math.radians(lat))
        return {"lat": lat + north / km_a_degree, "lon": (east_of + 180) % 360 - 180}

    ring = [(1, -1), (-1, 1), (1, 0), (-1, 0), (1, 1), (0, -1), (0, 1)]
    stops = [{"id": f"c{number}", **at(*km), "waste_mixed": 1} for number, km in enumerate(ring)]
    sites = [
        {"id": "depot", "role": "depot", **at(-1, -1)},
        {"id": "near", "role": "disposal", **at(-1, -1)},
        {"id": "far", "role": "disposal", **at(4, 0)},
    ]
    scenario = scenario_of(stops, sites, settings={"objectives": ["cost", "clearance"]})
    cheap, clear = solve(scenario, BRIEFLY).plans
    assert cheap.values["cost"] == pytest.approx(8 * 1.3, rel=1e-3)
    assert [cheap.values["clearance"], clear.values["clearance"]] == pytest.approx([1, 3], rel=1e-3)
