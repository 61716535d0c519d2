"""Loads, trips and the vehicles' limits, worked out by hand. A km takes a minute and costs 1."""

import pytest

from tests.support.scenarios import audited, broken, customer, depot, plant, route, scenario_of, truck

PAIR = [customer("a", 3, 0, waste=2), customer("b", 3, 4, waste=3)]
SORTED = [customer("a", 3, 0, waste={"paper": 2, "glass": 1}), customer("b", 3, 4, waste={"paper": 1})]
SORTING = [depot(), plant("mill", 0, 4, accepts="paper"), plant("kiln", 0, 1, accepts="glass")]


def test_every_stop_is_served_once():
    assert broken(scenario_of(PAIR), "a b depot") == []
    assert broken(scenario_of(PAIR), "a depot", "a depot") == [("served_twice", "a"), ("unserved", "b")]


@pytest.mark.parametrize(
    ("column", "enough", "too_little"),
    [
        ("capacity", 3, 2.99),
        ("max_tonnes", 5, 4.99),
        ("max_stops", 2, 1),
        ("max_trips", 2, 1),
        ("max_km", 16, 15.99),
    ],
)
def test_a_limit_of_the_vehicle_may_be_met_but_not_passed(column, enough, too_little):
    two_trips = "a depot b depot"  # 3 + 3 + 5 + 5 km
    assert broken(scenario_of(PAIR, vehicles=[truck(**{column: enough})]), two_trips) == []
    assert broken(scenario_of(PAIR, vehicles=[truck(**{column: too_little})]), two_trips) == [
        (column, "truck")
    ]


def test_a_breach_is_a_sentence_with_its_figures_and_its_route():
    (breach,) = audited(scenario_of(PAIR, vehicles=[truck(capacity=2.9999)]), "a depot", "b depot").breaches
    assert breach.message == "Route 2 (truck) carries 3 t on trip 1; the limit is 2.9999."
    assert breach.route == 1


def test_decimal_tonnes_that_sum_to_a_truckload_fit():
    scenario = scenario_of(
        [customer("a", waste=0.1), customer("b", waste=0.2)], vehicles=[truck(capacity=0.3)]
    )
    assert broken(scenario, "a b depot") == []


def test_a_compartment_limits_its_own_type():
    for paper, breaches in ((3, []), (2.5, [("capacity_paper", "truck")])):
        scenario = scenario_of(SORTED, SORTING, [truck(capacity_paper=paper, capacity_glass=9)])
        assert broken(scenario, "a b mill kiln") == breaches


def test_a_compartment_of_zero_forbids_waste_that_is_only_possible():
    stops = [customer("a", waste={"paper": 1, "glass": "0|0|1"})]
    scenario = scenario_of(stops, vehicles=[truck(capacity_glass=0)], settings={"confidence": 0.2})
    assert broken(scenario, "a depot") == [("capacity_glass", "truck")]


def test_a_trip_drives_to_plants_until_it_is_empty():
    scenario = scenario_of(SORTED, SORTING)
    audit = audited(scenario, "a b mill kiln")
    assert audit.values["cost"] == 3 + 4 + 3 + 3 + 1
    assert [visit.on_board for visit in audit.routes[0].visits] == [3, 4, 1, 0]
    assert {site.id: site.by_waste for site in audit.sites} == {
        "depot": {"paper": 3, "glass": 1},
        "mill": {"paper": 3},
        "kiln": {"glass": 1},
    }
    assert broken(scenario, "a b mill") == [("unloading", "truck")]
    assert broken(scenario, "a mill b mill kiln") == [("unloading", "b")]


def test_a_visit_to_a_plant_must_unload_something():
    assert broken(scenario_of(SORTED, SORTING), "a mill kiln b kiln mill") == [("unloading", "kiln")]


def test_a_trip_that_collected_nothing_needs_no_plant():
    scenario = scenario_of([customer("a", 3, 0, waste=0)], [depot(), plant(x=50, fixed_cost=99)])
    audit = audited(scenario, "a")
    assert audit.feasible
    assert audit.values["cost"] == 6


def test_trucks_unload_at_their_base_only_where_there_is_no_plant():
    assert broken(scenario_of(PAIR, [depot(), plant()]), "a b depot") == [("unloading", "depot")]
    assert broken(scenario_of(PAIR, [depot(), depot("other")]), "a b other") == [("unloading", "other")]


def test_a_contractor_does_not_drive_home():
    scenario = scenario_of(PAIR, [depot(), plant(y=4)], [truck(), truck("hired", returns=False)])
    assert audited(scenario, "a b plant").values["cost"] == 14
    assert audited(scenario, route("a b plant", "hired")).values["cost"] == 10


def test_a_vehicle_keeps_to_its_count_and_its_depot():
    scenario = scenario_of(PAIR, [depot(), depot("other")], [truck(count=1, depot="depot")])
    assert broken(scenario, "a depot", "b depot") == [("count", "truck")]
    assert broken(scenario, route("a b other", base="other")) == [("depot", "truck")]


def test_limits_use_planned_values_and_costs_expected_ones():
    stops = [customer("a", waste="1|2|3|6")]  # expected 3; planned 4.5 at 0.75 and 1.5 at 0.25
    sites, trucks = [depot(cost_per_t="0|1|2|5")], [truck(capacity="2|4|5|7")]  # planned 3 and 6
    for waste, vehicle, feasible in ((0.75, 0.75, False), (0.75, 0.25, True), (0.25, 0.75, True)):
        settings = {"confidence": {"waste": waste, "vehicle": vehicle}}
        audit = audited(scenario_of(stops, sites, trucks, settings), "a depot")
        assert audit.feasible == feasible
        assert audit.routes[0].tonnes == (4.5 if waste == 0.75 else 1.5)
        assert audit.values["cost"] == 3 * 2


def test_a_service_row_replaces_the_time_and_adds_its_cost():
    stops = [customer("a", waste=2, service_min=10), customer("b", service_min=7)]
    trucks = [truck(cost_per_hour=60, load_min_per_t=3), truck("other", cost_per_hour=60, load_min_per_t=3)]
    rows = [
        {"stop": "a", "vehicle": "truck", "service_min": 4, "cost_per_t": 50},
        {"stop": "b", "vehicle": "truck", "cost_per_t": 1},
    ]
    scenario = scenario_of(stops, vehicles=trucks, service=rows)
    assert audited(scenario, "a b depot").values["cost"] == pytest.approx(4 + 7 + 9 + 101)
    assert audited(scenario, route("a b depot", "other")).values["cost"] == pytest.approx(10 + 7 + 9)


def test_a_degree_of_latitude_is_111_km_and_roads_add_the_detour():
    stops = [{"id": "a", "lat": 51, "lon": 7, "waste_mixed": 1}]
    sites = [{"id": "depot", "lat": 50, "lon": 7, "role": "depot"}]
    assert audited(scenario_of(stops, sites), "a depot").routes[0].km == pytest.approx(
        2 * 1.3 * 111.195, rel=1e-5
    )


def test_a_plan_for_another_scenario_is_scored_and_its_strangers_named():
    scenario = scenario_of(PAIR)
    drives = ("a gone depot", route("b depot", "lorry"), route("b yard", base="yard"), "")
    assert broken(scenario, *drives) == [
        ("unknown", "gone"),
        ("unknown", "lorry"),
        ("unknown", "yard"),
        ("empty", "truck"),
        ("unserved", "b"),
    ]
    assert [found.km for found in audited(scenario, *drives).routes] == [6, 0, 0, 0]
