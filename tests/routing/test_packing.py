"""Moving whole stretches of stops: what the kernel predicts for them, and the trucks that it saves."""

from math import inf

import numpy as np
import pytest

from engine.formats.inputs import read_input
from engine.methods.hybrid.routed import RoutedStudy
from engine.methods.hybrid.study import Monitor, Scalarisation, Task
from engine.methods.hybrid.variation import Variation
from engine.options.search import Options
from engine.routing.aggregation import AggregatedProblem, cut
from engine.routing.kernel.cost.terms import FLEET, TRANSPORT
from engine.routing.packing import pack, stretches_to_pack
from engine.routing.searcher import Searcher
from engine.solving.solve import solve
from engine.solving.studies import audit
from sample_data import Sample
from tests.support.scenarios import (
    FEATURES,
    customer,
    depot,
    plan_of,
    random_scenario,
    route,
    scenario_of,
    truck,
)

pytestmark = pytest.mark.kernels

UNMONITORED = Monitor(lambda: False, lambda: False, print)
CHEAPEST = Scalarisation((1.0,), (1.0,), (inf,))


def in_stretches(scenario, longest):
    """A searcher that holds a first plan in stretches, and a function that audits its present plan."""
    study = RoutedStudy(scenario, objectives=("cost",))
    sites, aim, _ = next(Variation(study, Options()).founders([], 1))
    solution = study.improve(Task(sites, aim, (), 1, moves=300), UNMONITORED)[0].content.solution
    whole, problem = study.searcher(), AggregatedProblem(study.problem, cut(study.problem, solution, longest))
    rough = Searcher(problem, study.mix, False, 0)
    rough.configure(whole.sites["allowed"][:-1], whole.prices.on(problem), inf, 1)
    rough.read(problem.folded(solution))
    assert len(problem.stops) < len(study.problem.stops)
    return rough, lambda: audit(scenario, study.codec.decode(problem.unfolded(rough.current())))


def assert_as_audited(rough, found):
    assert rough.search.totals[TRANSPORT] == pytest.approx(found.values["transport_cost"], rel=1e-5)
    assert rough.search.totals[FLEET] == pytest.approx(found.values["fleet_cost"])
    longest = max(60 * one.hours for one in found.routes)
    assert rough.search.routes["duration"][rough.search.routes["vehicle"] >= 0].max() == pytest.approx(
        longest, rel=1e-5
    )


@pytest.mark.parametrize("most_tabled", [0, 1500])
@pytest.mark.parametrize("left_out", [(), ("transfer",), ("transfer", "globe", "plants")])
def test_stretches_cost_what_their_stops_do_wherever_they_are_moved(left_out, most_tabled, monkeypatch):
    monkeypatch.setattr("engine.routing.nodes.MOST_TABLED", most_tabled)
    features = set(FEATURES) - {"queue", "windows", "break", "night", *left_out}
    rough, audited = in_stretches(random_scenario(2, features, customers=60), 3)
    assert_as_audited(rough, audited())
    before = rough.current().tour
    for _ in rough.anneal(2000, inf):
        pass
    assert not np.array_equal(before, rough.current().tour)
    assert_as_audited(rough, audited())


def test_stretches_of_one_way_streets_cost_what_their_stops_do():
    helsinki = read_input(Sample("helsinki").folder)
    rough, audited = in_stretches(helsinki, 8)
    found = audited()
    assert rough.search.totals[TRANSPORT] == pytest.approx(found.values["transport_cost"], rel=1e-5)
    assert found.feasible
    stops = rough.problem.stops
    assert (stops["node"] == stops["other"]).any(), "some stretch cannot be driven backwards"


def districts(count, cells=None, **limits):
    """Each has 40 stops, which fill a truck and take five hours, 2 km from the depot."""
    customers = [
        customer(f"c{district}-{number}", 2 + number / 100, district / 10, 0.25, service_min=7.5)
        | (cells or {}).get((district, number), {})
        for district in range(count)
        for number in range(40)
    ]
    vehicle = truck(capacity=10, fixed_cost=200, max_hours=8, **limits)
    scenario = scenario_of(customers, [depot(status="required")], [vehicle], {"objectives": ["cost"]})
    routes = [route(" ".join(f"c{one}-{number}" for number in range(40)) + " depot") for one in range(count)]
    return scenario, plan_of(*routes)


def holding(scenario, plan, locked=()):
    study = RoutedStudy(scenario, locked)
    searcher = study.searcher()
    searcher.configure(np.ones(1, bool), study._prices(CHEAPEST.weights), inf, 1)
    searcher.read(study.codec.encode(plan))
    return study, searcher


def test_packing_alone_saves_the_truck_that_arithmetic_allows_and_leaves_locked_routes():
    # Three free districts are 15 hours of work and under half an hour of driving: two shifts, not three.
    scenario, plan = districts(4)
    study, searcher = holding(scenario, plan, plan.routes[:1])
    locked = searcher.current().tour[:45].tolist()
    for _ in pack(searcher, stretches_to_pack(searcher), 5000, inf, 1):
        pass
    packed = study.codec.decode(searcher.current())
    assert len(packed.routes) == 3 and audit(scenario, packed).feasible
    assert searcher.current().tour[:45].tolist() == locked


def test_a_stop_with_its_own_hours_is_a_stretch_by_itself():
    scenario, plan = districts(3, {(1, 20): {"opens": "06:00", "closes": "12:00"}})
    study, searcher = holding(scenario, plan)
    names = [[study.problem.nodes.calls[node][0] for node in one] for one in stretches_to_pack(searcher)]
    assert ["c1-20"] in names
    assert sorted(name for one in names for name in one) == sorted(one.id for one in scenario.customers)


def test_a_limit_on_stops_rules_packing_out():
    assert not stretches_to_pack(holding(*districts(3, max_stops=70))[1])


@pytest.mark.parametrize("slices", [0, 5, 12, 13])
def test_stop_during_or_after_packing_gives_no_worse_a_plan(slices, monkeypatch):
    monkeypatch.setattr(
        "engine.routing.packing.PACKING_TEMPERATURES", (500.0, 500.0)
    )  # so that it ends in disorder
    scenario, _ = districts(3)
    start = solve(scenario, Options(generations=1, threads=1)).plans[0]
    study, asked = RoutedStudy(scenario), iter(range(10**6))
    parent = study.adopt(start.plan, CHEAPEST)
    monitor = Monitor(lambda: next(asked) >= slices, lambda: False, print)
    individual = study.improve(Task(parent.sites, CHEAPEST, (parent,), 1, moves=4000), monitor)[0]
    found = audit(scenario, study.plan_of(individual.content))
    assert found.feasible and found.values["cost"] <= start.values["cost"] + 1e-6
