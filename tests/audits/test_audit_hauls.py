"""The second leg, worked out by hand, and the conservation of waste on random plans."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.audits.routed.hauls import dispatch
from tests.support.balance import assert_no_tonne_made_or_lost
from tests.support.scenarios import (
    audited,
    broken,
    customer,
    depot,
    haul,
    plant,
    random_scenario,
    route,
    scenario_of,
    station,
    truck,
)

SITES = [station("east", 30, 0), station("north", 30, 40), plant(cost_per_t=2), plant("other"), depot(x=30)]
ROUTES = (route("a east", base="east"), route("b north", base="north"))
SHUTTLE = truck("shuttle", duty="shuttle", carries="mixed", capacity=10, fixed_cost=5, co2_per_km=2)


def tour(**cells):
    return truck("tour", **{"duty": "tour", "carries": "mixed", "capacity": 8, "fixed_cost": 7, **cells})


def network(a=23, b=4, haulers=None):
    stops = [customer("a", 30, 0, waste=a), customer("b", 30, 40, waste=b)]
    haulers = [SHUTTLE, tour()] if haulers is None else haulers
    return scenario_of(stops, SITES, [truck(), *haulers], {"study": "transfer"})


def test_full_loads_go_by_shuttle_and_the_rest_on_a_tour():
    audit = audited(network(), *ROUTES, haul("east", "shuttle", times=2), haul("east north", "tour"))
    assert audit.breaches == ()
    assert [found.fetched for found in audit.hauls] == [{"east": 20}, {"east": 3, "north": 4}]
    assert audit.values["fleet_cost"] == 2 * 5 + 7
    assert audit.values["transport_cost"] == 2 * 60 + (30 + 40 + 50) + 27 * 2
    assert audit.values["impact"] == 2 * 60 * 2
    assert audit.values["longest_route"] == 2


@pytest.mark.parametrize(
    ("tonnes", "haulers", "split"),
    [
        (20, [SHUTTLE, tour()], (2, 20, 0)),
        (19.9999999, [SHUTTLE, tour()], (2, 20, 0)),
        (28, [SHUTTLE, tour()], (2, 20, 8)),
        (29, [SHUTTLE, tour()], (3, 29, 0)),
        (21, [SHUTTLE], (3, 21, 0)),
        (21, [SHUTTLE, tour(count=0)], (3, 21, 0)),
        (21, [tour(capacity=30)], (0, 0, 21)),
    ],
)
def test_how_a_pile_is_split(tonnes, haulers, split):
    assert dispatch(network(haulers=haulers), "mixed", tonnes) == pytest.approx(split)


@pytest.mark.parametrize(
    ("hauls", "breaches"),
    [
        ([haul("east north", "tour")], [("shuttle", "east")]),
        ([haul("east", "shuttle", times=2), haul("east", "tour")], [("tour", "north")]),
        ([haul("east", "shuttle", times=3), haul("north", "tour")], [("shuttle", "east"), ("tour", "east")]),
        ([haul("east", "shuttle", "other", 2), haul("east north", "tour")], [("haul", "east")]),
    ],
)
def test_waste_left_behind_or_sent_to_two_plants_is_a_breach(hauls, breaches):
    assert broken(network(), *ROUTES, *hauls) == breaches


@pytest.mark.parametrize(("column", "limit"), [("capacity", 6.9), ("max_km", 119)])
def test_a_tour_keeps_its_limits(column, limit):
    scenario = network(a=3, haulers=[tour(**{column: limit})])
    assert broken(scenario, *ROUTES, haul("east north", "tour")) == [(column, "tour")]
    assert broken(scenario, *ROUTES, haul("east", "tour"), haul("north", "tour")) == []


def test_tours_are_counted():
    scenario = network(a=3, haulers=[tour(count=1)])
    assert broken(scenario, *ROUTES, haul("east", "tour"), haul("north", "tour")) == [("count", "tour")]


def test_a_depots_truck_may_choose_a_station_or_a_plant_but_a_stations_may_not():
    audit = audited(network(a=10), "a east b plant", haul("east", "shuttle"))
    assert audit.breaches == ()
    assert {site.id: site.tonnes for site in audit.sites} == {"east": 10, "plant": 14, "depot": 14}
    assert broken(network(), route("a b plant", base="east")) == [("unloading", "plant")]


def random_drives(scenario, chance):
    """Routes that unload wherever they may, and hauls that fetch what the rules ask."""
    stations = [site.id for site in scenario.sites if site.role == "transfer"]
    piles, drives = Counter(), []
    stops = chance.sample(scenario.stops, len(scenario.stops))
    for first in range(0, len(stops), 3):
        base = chance.choice([*stations, "d1"])
        tip = base if base in stations else chance.choice([*stations, "p1"])
        drives.append(route(" ".join([*(stop.id for stop in stops[first : first + 3]), tip]), base=base))
        for stop in stops[first : first + 3] if tip in stations else ():
            for waste, amount in stop.waste.items():
                piles[tip, waste] += amount.planned_demand(scenario.settings.confidence.waste)
    for (site, waste), tonnes in piles.items():
        shuttles, _, by_tour = dispatch(scenario, waste, tonnes)
        drives += [haul(site, f"shuttle-{waste}", "p1", shuttles)] if shuttles else []
        drives += [haul(site, f"tour-{waste}", "p1")] if by_tour else []
    return drives


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.integers(0, 10**6), st.sets(st.sampled_from(["wastes", "fuzzy", "cycle", "globe"])), st.integers(1, 25)
)
def test_no_tonne_is_made_or_lost(seed, features, size):
    scenario = random_scenario(seed, {"transfer", *features}, customers=size)
    drives = random_drives(scenario, random.Random(seed))
    audit = audited(scenario, *drives)
    assert not {breach.rule for breach in audit.breaches} & {"haul", "shuttle", "tour", "unloading"}
    assert_no_tonne_made_or_lost(scenario, audit)
    if audit.hauls:
        assert {"shuttle", "tour"} & {rule for rule, _ in broken(scenario, *drives[:-1])}
