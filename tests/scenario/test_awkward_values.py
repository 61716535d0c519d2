from math import inf

import pytest

from engine.options.search import Options
from engine.scenario.problems import InputError
from engine.solving.solve import solve
from tests.support.scenarios import customer, depot, plant, scenario_of, truck

TRUCK_LIMITS = (
    "count",
    "capacity",
    "capacity_mixed",
    "max_km",
    "max_hours",
    "max_trips",
    "max_stops",
    "max_tonnes",
)


def problems(*tables, **more):
    with pytest.raises(InputError) as raised:
        scenario_of(*tables, **more)
    return list(map(str, raised.value.problems))


@pytest.mark.parametrize("huge", ["999999", "2147483648", "99999999999999", "1e30", "1.7976931348623157e308"])
def test_a_huge_limit_gives_the_plan_of_no_limit(huge):
    scenario = scenario_of(
        [customer("a", 3, 0), customer("b", 3, 4)],
        [depot(capacity=huge, max_vehicles=huge), plant(capacity=huge, bays=huge, unload_min=5)],
        [truck(**dict.fromkeys(TRUCK_LIMITS, huge))],
        {"queue": "trucks", "cycle_days": 5},
    )

    (plan,) = solve(scenario, Options(generations=1, population=2, threads=1)).plans

    assert plan.values["cost"] == pytest.approx(3 + 4 + 5)


@pytest.mark.parametrize("word", ["inf", "Infinity", "∞", "no limit", "unlimited"])
def test_a_limit_may_be_infinite_in_words(word):
    (vehicle,) = scenario_of([], vehicles=[truck(count=word, capacity=word, max_km=word)]).vehicles

    assert (vehicle.count, vehicle.capacity.least, vehicle.max_km) == (inf, inf, inf)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-1", "is negative"),
        ("NaN", "is not a number"),
        ("inf", "is infinite"),
        ("-inf", "is infinite"),
        ("1e999", "is too large"),
        ("1e30", "is too large"),
        ("1|3|2|4", "is out of order"),
        ("3|2|1", "is out of order"),
        ("1|2", "is not a fuzzy number"),
        ("1,250", "may mean 1.250 or 1250"),
        ("50 %", "is a percentage"),
    ],
)
def test_an_amount_that_cannot_be_is_named_with_its_row(text, cause):
    (problem,) = problems([customer("a"), customer("b", waste=text)])

    assert problem.startswith(f'customers, row 2, waste_mixed: "{text}" {cause}')


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"max_km": "-1"}, 'max_km: "-1" is negative'),
        ({"max_km": "-inf"}, 'max_km: "-inf" is infinite'),
        ({"capacity": "nan"}, 'capacity: "nan" is not a number'),
        ({"capacity": "1|2|inf"}, 'capacity: "1|2|inf" is too large'),
        ({"count": "2.5"}, 'count: "2.5" is not a whole number'),
        ({"speed_kmh": "0"}, 'speed_kmh: "0" must be more than 0'),
        ({"speed_kmh": "1e-300"}, 'speed_kmh: "1e-300" is too small'),
        ({"break_from": "25:61"}, 'break_from: "25:61" is not a time of day'),
    ],
)
def test_a_truck_that_cannot_be(cells, message):
    (problem,) = problems([], vehicles=[truck(**cells)])

    assert message in problem


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"detour": float("nan")}, 'detour: "nan" is not a number'),
        ({"exposure_km": inf}, 'exposure_km: "inf" is infinite'),
        ({"confidence": {"waste": 90}}, 'confidence.waste: "90" is more than 1'),
        ({"cycle_days": 10**9}, 'cycle_days: "1000000000" is more than'),
        ({"study": "hazardous", "periods": 10**9}, 'periods: "1000000000" is more than'),
    ],
)
def test_a_setting_that_cannot_be(settings, message):
    (problem,) = problems([], settings=settings)

    assert message in problem


def test_duplicate_ids_name_both_rows_and_all_faults_come_at_once():
    found = problems(
        [customer("a"), customer("depot"), customer("a"), {"id": "c", "x": "nan", "y": 1}],
        vehicles=[truck(), truck()],
    )

    assert sorted(found) == [
        'customers, row 3, id: "a" is a duplicate: it is the id of row 1 too',
        'customers, row 4, x: "nan" is not a number',
        'sites, row 1, id: "depot" is already the id in customers, row 2',
        'vehicles, row 2, id: "truck" is a duplicate: it is the id of row 1 too',
    ]


def test_revenue_is_a_negative_cost_and_ids_differ_by_their_zeros():
    scenario = scenario_of([customer("7"), customer("007")], [depot(), plant(cost_per_t=-20)])

    assert [stop.id for stop in scenario.stops] == ["7", "007"]
    assert scenario.sites[1].cost_per_t.expected == -20


def test_a_tiny_interest_rate_is_as_none():
    sites = [plant(capital_cost=2600, lifetime_years=10)]
    scenario = scenario_of([], sites, settings={"interest_rate": 1e-18})

    assert scenario.fixed_cost(scenario.sites[0]) == pytest.approx(1)
