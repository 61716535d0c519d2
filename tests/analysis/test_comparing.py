"""The knee of a front, and two plans' differences."""

from dataclasses import replace

import pytest

from engine.analysis.differences import beats, details, headline, short_days_words, value_change
from engine.analysis.knee import knee
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.plan.plan import Plan
from tests.support import two_rounds
from tests.support.scenarios import audited, customer, depot, plant, scenario_of, truck

SITES = [
    depot(),
    {**plant("h", 3, fixed_cost=94), "name": "Harbour"},
    {**plant("n", 5.1, fixed_cost=93.8), "name": "North"},
]
TOWN = scenario_of(
    [customer("a", 1)], SITES, settings={"objectives": ["cost", "clearance"], "currency": "EUR"}
)


def test_a_plan_is_told_from_another_in_words():
    north, harbour = audited(TOWN, "a n"), audited(TOWN, "a h")
    assert headline(TOWN, north, harbour) == (
        "opens North instead of Harbour: 4 % dearer, 2.1 km farther from homes"
    )
    assert details(TOWN, north, harbour) == [
        "Its working days last 0.2 h instead of 0.1 h.",
        "Its trucks drive 10.2 km instead of 6.",
        "It spends 4.2 EUR more on driving.",
        "It spends 0.2 EUR less on sites.",
    ]
    assert headline(TOWN, north, north) == "opens the same sites: no better and no worse"


def test_a_change_from_nothing_or_from_a_profit_is_an_amount():
    assert value_change("cost", -20, -50, "EUR") == "30 EUR dearer"
    assert value_change("impact", 5, 0) == "5 kg CO₂e more impact"
    assert value_change("cost", 100.004, 100) == "0.004 % dearer"


def test_a_plan_beats_another_only_if_it_is_valid_and_worse_in_nothing():
    north, harbour, idle = audited(TOWN, "a n"), audited(TOWN, "a h"), audited(TOWN)
    assert beats(harbour, north, ["cost"]) and beats(north, harbour, ["clearance"])
    assert not beats(harbour, north, ["cost", "clearance"])
    assert not beats(north, north, ["cost"])
    assert idle.values["cost"] < north.values["cost"] and not beats(idle, north, ["cost"])


def test_a_manifold_rise_is_said_in_times():
    assert value_change("site_risk", 290, 100) == "190 % more site risk"
    assert value_change("site_risk", 1227, 100) == "12 times the site risk"


@pytest.mark.parametrize(
    ("points", "index"),
    [
        ([(100, 1), (110, 8), (150, 9), (200, 10)], 1),
        ([(100, 1), (102, 2), (120, 9), (200, 10)], 2),
        ([(100, 0), (150, 5), (200, 10)], None),
        ([(100, 0), (190, 1), (200, 10)], None),
        ([(100, 0), (200, 10)], None),
    ],
)
def test_the_knee_is_the_plan_that_bulges_most_towards_the_ideal(points, index):
    audit = audited(TOWN, "a n")
    plans = [
        AuditedPlan(Plan(), replace(audit, values={"cost": cost, "clearance": km})) for cost, km in points
    ]
    assert knee(Front(scenario=TOWN, options=Options(), plans=tuple(plans))) == index


@pytest.mark.parametrize(
    ("rounds", "fewest_moves", "index"),
    [("free", (7, 32), 2), ("compact", (7, 32), 1), ("compact", (0, 20), 2)],
)
def test_a_compact_knee_is_no_more_tangled_than_the_tidiest_plan_or_today(rounds, fewest_moves, index):
    scenario, audit = two_rounds.town(objectives=["cost", "changed"], rounds=rounds), audited(TOWN, "a n")
    points = [(100, 23, 7), (101, 14, 11), (102, 10, 22), (110, *fewest_moves)]
    values = [dict(zip(("cost", "changed", "overlap"), point, strict=True)) for point in points]
    plans = tuple(AuditedPlan(Plan(), replace(audit, values=own)) for own in values)
    assert knee(Front(scenario=scenario, options=Options(), plans=plans)) == index


@pytest.mark.parametrize(("shift", "share"), [(2, "20 %"), (0.75, None)])
def test_a_truck_saved_by_joining_short_rounds_is_doubted(shift, share):
    bins = [customer("a", 12), customer("b", -12)]  # 24 minutes each, there and back
    town = scenario_of(bins, [depot()], [truck(max_hours=shift, speed_kmh=60)])
    today, plan = audited(town, "a depot", "b depot"), audited(town, "a b depot")
    doubts = list(short_days_words(town, plan, today))
    assert [f"fill only {share} of a shift" in one for one in doubts] == ([True] if share else [])
    assert not list(short_days_words(town, today, today))
