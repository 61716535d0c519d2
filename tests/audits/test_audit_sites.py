"""Sites, queues, nuisance and the cycle, worked out by hand."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.audits.routed.days import RouteLoad, deal_days
from engine.model.queues import stay_minutes
from tests.support.scenarios import audited, broken, customer, depot, plant, scenario_of, truck

PAIR = [customer("a", 3, 0, waste=2), customer("b", 3, 4, waste=3)]


def test_a_site_is_open_when_it_is_required_or_used():
    sites = [
        depot(fixed_cost=1, impact_noise=2),
        plant(fixed_cost=10, impact_noise=20, impact_soil=5, cost_per_t=-4),
        plant("idle", status="required", fixed_cost=100),
        plant("shut", fixed_cost=1000, impact_noise=2000),
    ]
    audit = audited(scenario_of(PAIR, sites, [truck(fixed_cost=7, co2_per_km=0.5)]), "a b plant")
    assert audit.open_sites == ("depot", "plant", "idle")
    assert [audit.values[name] for name in ("site_cost", "fleet_cost", "transport_cost")] == [111, 7, 12 - 20]
    assert audit.values["cost"] == 110
    assert audit.impact_parts == {"Trucks' emissions": 6, "Sites: noise": 22, "Sites: soil": 5}
    assert audit.values["impact"] == 33


def test_a_building_cost_is_spread_as_an_annuity():
    sites = [depot(capital_cost=260_000, lifetime_years=10)]  # the 10-year factor at 4 % is 0.123291
    assert audited(scenario_of(PAIR, sites), "a b depot").values["site_cost"] == pytest.approx(
        123.291, abs=1e-3
    )


@pytest.mark.parametrize("role", ["depot", "plant"])
@pytest.mark.parametrize(("column", "kept", "missed"), [("capacity", 5, 4.9), ("min_throughput", 5, 5.1)])
def test_an_open_sites_tonnes_lie_between_its_limits(role, column, kept, missed):
    for limit, breaches in ((kept, []), (missed, [(column, role)])):
        sites = [site | ({column: limit} if site["id"] == role else {}) for site in (depot(), plant())]
        assert broken(scenario_of(PAIR, sites), "a plant", "b plant") == breaches


def test_capacity_is_tested_on_planned_tonnes_and_least_throughput_on_expected():
    stops = [customer("a", waste="1|2|3|6")]
    scenario = scenario_of(stops, [depot(capacity=5, min_throughput=4)], settings={"confidence": 1})
    assert broken(scenario, "a depot") == [("capacity", "depot"), ("min_throughput", "depot")]


def test_rules_on_which_sites_may_open():
    def breaches(first, second, **settings):
        sites = [depot(), plant("one", **first), plant("two", **second)]
        return broken(scenario_of(PAIR, sites, settings=settings), "a one", "b two")

    assert breaches({}, {}) == []
    assert breaches({"status": "excluded"}, {}) == [("status", "one")]
    assert breaches({"place": "quay"}, {"place": "quay"}) == [("place", "two")]
    assert breaches({}, {}, one_plant_per_waste=True) == [("one_plant_per_waste", "mixed")]


def test_a_base_has_room_for_so_many_routes():
    assert broken(scenario_of(PAIR, [depot(max_vehicles=1)]), "a depot", "b depot") == [
        ("max_vehicles", "depot")
    ]


def test_clearance_and_exposure_count_open_plants_in_straight_lines():
    sites = [depot(x=3), plant(x=3, y=5.5), plant("far", x=9, status="required"), plant("shut", x=3)]
    homes = [{"x": 3, "y": 5, "population": 100}, {"x": 9, "y": 1, "population": 10}]
    audit = audited(scenario_of(PAIR, sites, settings={"detour": 2}, residents=homes), "a b plant")
    assert audit.values["clearance"] == 1.5
    assert audit.values["exposure"] == 100 * 0.75 + 10 * 0.5
    assert audited(scenario_of(PAIR, sites), "a b plant").values["exposure"] == 0.25  # b alone, as one person


def test_erlang_c_gives_the_textbook_stay():
    assert stay_minutes(10, 10, 2) / 60 == pytest.approx(0.545455, abs=1e-6)
    assert stay_minutes(3, 10, 1) == pytest.approx(20)  # 1 / (6 - 3) hours
    assert stay_minutes(3, 10, 10**9) == 10


@pytest.mark.parametrize(("queue", "stay"), [("off", 10), ("trucks", 60 / (6 - 2)), ("tonnes", 60 / (6 - 5))])
def test_the_whole_stay_in_a_queue_is_paid_and_timed(queue, stay):
    sites, trucks = [depot(), plant(unload_min=10)], [truck(cost_per_km=0, cost_per_hour=60)]
    audit = audited(scenario_of(PAIR, sites, trucks, {"queue": queue, "queue_hours": 1}), "a plant b plant")
    assert audit.values["cost"] == pytest.approx(16 + 2 * stay)
    assert audit.routes[0].hours * 60 == pytest.approx(16 + 2 * stay)
    assert audit.warnings == ()


def test_a_busy_queue_is_pointed_out_and_an_endless_one_is_a_breach():
    def scenario(unload_min):
        return scenario_of(
            PAIR, [depot(unload_min=unload_min)], settings={"queue": "trucks", "queue_hours": 1}
        )

    assert "busy 90 %" in audited(scenario(27), "a depot b depot").warnings[0]
    assert broken(scenario(30), "a depot b depot") == [("queue", "depot")]


def test_a_cycle_multiplies_what_is_given_by_the_day():
    sites = [
        depot(fixed_cost=10, impact_noise=1, capacity=2.5, min_throughput=2.5, max_vehicles=1, unload_min=10)
    ]
    cycle = {"cycle_days": 2, "queue": "trucks", "queue_hours": 1}
    audit = audited(scenario_of(PAIR, sites, [truck(count=1, fixed_cost=100)], cycle), "a depot", "b depot")
    assert audit.breaches == ()
    assert (audit.values["cost"], audit.values["impact"]) == (20 + 200 + 16, 2)
    assert audit.sites[0].stay_min == pytest.approx(60 / (6 - 1))
    assert [(found.day, found.truck) for found in audit.routes] == [(2, 1), (1, 1)]
    assert audit.warnings == (
        "On day 1, depot handles 3 t, above its 2.5 t a day. Over the whole cycle it has room.",
    )


def test_heavy_routes_share_their_days_with_light_ones():
    loads = [RouteLoad("truck", "depot", {"plant": tonnes}) for tonnes in (9, 1, 7, 3)]
    assert deal_days(loads, 2) == [1, 1, 2, 2]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.sampled_from("abcd"), st.sampled_from("wxyz"), st.integers(0, 9)), max_size=40),
    st.integers(1, 7),
)
def test_no_day_gets_more_than_its_share_of_a_type_a_base_or_all_routes(routes, days):
    dealt = deal_days([RouteLoad(vehicle, base, {base: tonnes}) for vehicle, base, tonnes in routes], days)
    assert set(dealt) <= set(range(1, days + 1))
    owners = [(owner, day) for route, day in zip(routes, dealt, strict=True) for owner in (*route[:2], "all")]
    totals = Counter(owner for owner, _ in owners)
    for (owner, _), count in Counter(owners).items():
        assert count <= -(-totals[owner] // days)
