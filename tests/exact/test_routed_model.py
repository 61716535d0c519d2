"""The model against the audit: the same front as trying every plan, and rules worked out by hand."""

import numpy as np
import pytest

from benchmarks.optimality import points, prove_alone
from engine.exact.model import TooLargeError
from engine.exact.routed import check_size, formulate, size
from tests.support.every_plan import true_points
from tests.support.scenarios import customer, depot, plant, random_scenario, scenario_of, station, truck


def assert_true_front(scenario):
    front, true = prove_alone(scenario), true_points(scenario)
    assert true and front.complete
    np.testing.assert_allclose(points(front), true, rtol=1e-6, atol=1e-6)
    return front


@pytest.mark.parametrize(
    ("features", "objectives"),
    [
        ("fleet contractor limits cycle service", "cost impact longest_route"),
        ("windows break night fuzzy", "cost longest_route"),
        ("plants wastes fuzzy globe", "transport_cost exposure clearance"),
        ("plants site_limits", "cost impact"),
        ("plants wastes one_plant queue", "cost clearance"),
        ("plants queue windows break limits", "cost longest_route"),
    ],
)
def test_collection_has_the_front_of_trying_every_plan(features, objectives):
    sizes = {"customers": 3, "depots": 1, "plants": 2}
    assert_true_front(random_scenario(4, features.split(), **sizes, objectives=objectives.split()))


@pytest.mark.parametrize("features", ["transfer fuzzy", "transfer queue one_plant windows"])
def test_transfer_has_the_front_of_trying_every_plan(features):
    objectives = ("cost", "impact", "longest_route")
    assert_true_front(
        random_scenario(2, features.split(), customers=2, depots=1, plants=2, objectives=objectives)
    )


def test_a_tour_shares_its_truck_only_while_the_remainders_fit():
    def cost(room):
        hauls = [
            truck("shuttle", duty="shuttle", carries="mixed", capacity=4),
            truck("tour", duty="tour", carries="mixed", capacity=room),
        ]
        sites = [station("s1", 0, 3, capacity=6), station("s2", 0, -3, capacity=6), plant(x=4)]
        stops = [customer("c1", 0, 3, 6), customer("c2", 0, -3, 5)]
        scenario = scenario_of(stops, sites, [truck(), *hauls], {"study": "transfer", "objectives": ["cost"]})
        return assert_true_front(scenario).plans[0].values["cost"]

    # A shuttle of 10 km from each station leaves 2 t and 1 t: one round of 16 km, or two of 10.
    assert (cost(3), cost(2.9)) == pytest.approx((36, 40))


@pytest.mark.parametrize(("closes", "cost"), [("07:30", 40), ("07:29", 140)])
def test_the_wait_in_a_queue_can_cost_a_second_truck(closes, cost):
    # Two visits in 2 h at 30 min each make a stay of 60 min, so one truck is at c2 at 07:30 at the soonest.
    stops = [
        customer("c1", 10, opens="06:10", closes="06:11"),
        customer("c2", -10, opens="06:00", closes=closes),
    ]
    sites = [depot(opens="06:00", closes="18:00", unload_min=30)]
    settings = {"objectives": ["cost"], "queue": "trucks", "queue_hours": 2}
    front = assert_true_front(scenario_of(stops, sites, [truck(capacity=1, fixed_cost=100)], settings))
    assert front.plans[0].values["cost"] == pytest.approx(100 + cost)


def test_a_stop_without_waste_needs_no_plant():
    stops = [customer("c1", 3, waste=0), customer("c2", -3)]
    scenario = scenario_of(stops, [depot(), plant(x=-4)], [truck(returns=False)], {"objectives": ["cost"]})
    assert assert_true_front(scenario).plans[0].values["cost"] == pytest.approx(7)


def test_a_site_with_a_benefit_counts_only_if_it_is_used():
    sites = [depot(), plant("near", 2), plant("far", 5, impact_compost=-50)]
    front = assert_true_front(
        scenario_of([customer("c1", 1)], sites, settings={"objectives": ["cost", "impact"]})
    )
    assert points(front) == [(4, 0), (10, -50)]


def test_links_that_break_the_triangle_rule_are_followed():
    links = [{"from": "c1", "to": "c2", "km": 50}, {"from": "c2", "to": "c1", "km": 0.5, "minutes": 300}]
    settings = {"objectives": ["cost", "longest_route"]}
    front = assert_true_front(
        scenario_of([customer("c1", 4), customer("c2", 5)], settings=settings, links=links)
    )
    assert [plan.values["cost"] for plan in front.plans] == [9.5, 18]


def test_the_size_that_is_said_to_work_does(monkeypatch):
    monkeypatch.setattr(size, "TRIAL_EFFORT", 10_000)
    monkeypatch.setattr(size, "MOST_OPTIONS", 5000)

    def town(stops):
        return random_scenario(1, ["plants", "wastes", "site_limits"], customers=stops)

    with pytest.raises(TooLargeError, match=r"it has 40 stops.* about \d+ would work") as refusal:
        check_size(town(40), town(40).stops)
    stops = int(str(refusal.value).split("about ")[1].split()[0])
    assert stops >= 3
    assert 500 < len(formulate(town(stops)).options) <= 5000
