"""Threads that share one plan. Parts are made tiny here, so that a small town has several."""

from functools import partial
from math import inf
from random import Random

import numpy as np
import pytest

from engine.audits.routed import audit_routes
from engine.methods.hybrid import routed
from engine.methods.hybrid.routed import RoutedStudy
from engine.methods.hybrid.study import Monitor, Scalarisation, Task
from engine.options.search import Options
from engine.routing import params, parts
from engine.routing.encoding import Solution
from engine.routing.searcher import Cooling
from engine.routing.weights import weights_for
from engine.scenario.build import revise
from engine.solving.solve import solve
from tests.support.scenarios import (
    FEATURES,
    TRUCK_FEATURES,
    customer,
    depot,
    plan_of,
    plant,
    random_features,
    random_scenario,
    route,
    scenario_of,
    truck,
)

pytestmark = pytest.mark.kernels
SHAREABLE = [
    one for one in (*FEATURES, *TRUCK_FEATURES, "owned") if one not in ("queue", "transfer", "cycle")
]
BRIEF = {"generations": 2, "population": 2}


@pytest.fixture(autouse=True)
def tiny_parts(monkeypatch):
    monkeypatch.setattr(params, "PART_STOPS", 10)
    monkeypatch.setattr(params, "PART_ROUTES", 2)
    monkeypatch.setattr(parts, "PARALLEL_RUNS", 4)


@pytest.fixture
def shared_runs(monkeypatch):
    runs = []
    monkeypatch.setattr(routed, "cool_in_parts", lambda *given: runs.append(1) or parts.cool_in_parts(*given))
    return runs


def holding(scenario, plan, locked=()):
    study = RoutedStudy(scenario, locked)
    searcher, used = study.searcher(), study.adopt(plan, None).sites | study.site_repair.required
    allowed = np.isin(range(len(study.problem.nodes.sites)), list(used))
    searcher.configure(allowed, weights_for(study.problem, study.mix[0]), inf, 1)
    searcher.read(study.codec.encode(plan))
    return study, searcher


def joined_parts(study, searcher, seed):
    """The audit of what four parts have wandered to, each of which has checked only its own limits."""
    tours = parts._cut(searcher, searcher.current().tour, 4, np.random.default_rng(seed))[1]
    assert len(tours) > 1
    found = []
    for number, tour in enumerate(tours):
        part = parts.Part(searcher, tour, parts.Share(number, len(tours)), seed)
        assert part.has_best
        part.search.params.update(**params.penalty_factors(1))
        list(part.cool(3 * searcher.prices.rate, searcher.prices.rate / 20, 3000, inf))
        found.append(part.best().tour)
    return audit_routes(study.problem.scenario, study.codec.decode(Solution(np.concatenate(found))))


def rough_plan(scenario):
    """Feasible, with much left to gain."""
    study = RoutedStudy(scenario)
    aim, monitor = Scalarisation((1.0,), (1.0,), (inf,)), Monitor(lambda: False, lambda: False, print)
    sites = study.repair(frozenset(study.roomiest), aim, Random(1))
    found = (study.improve(Task(sites, aim, (), 1, moves), monitor)[0] for moves in (1, 30, 300, 3000))
    return study.plan_of(next(one for one in found if not one.violation).content)


@pytest.mark.parametrize("seed", range(8))
def test_parts_that_keep_their_own_limits_make_a_better_plan_that_the_audit_accepts(seed):
    scenario = random_scenario(seed, random_features(seed, SHAREABLE) | {"limits"}, customers=60)
    study, searcher = holding(scenario, plan := rough_plan(scenario))
    assert parts.has_parts(study.problem, searcher.search.route_end)
    audit = joined_parts(study, searcher, seed)
    assert audit.breaches == ()
    assert audit.values["cost"] < audit_routes(scenario, plan).values["cost"]


def tempting_town():
    """Each part would like all of the cheap plant, of the near depot and of the small trucks."""
    stops = [customer(f"c{n}", n % 8, n // 8) for n in range(64)]
    sites = [
        depot("near", 4, 4, max_vehicles=7, status="required"),
        depot("far", 4, 30, status="required"),
        plant("cheap", 4, 5, capacity=30, status="required"),
        plant("dear", 4, 6, cost_per_t=50, status="required"),
        plant("dearest", 4, 7, cost_per_t=90, min_throughput=10, status="required"),
    ]
    trucks = [truck("small", count=5), truck("hired", fixed_cost=100)]
    return scenario_of(stops, sites, [one | {"capacity": 4, "max_trips": 1} for one in trucks])


@pytest.mark.parametrize("seed", range(3))
def test_parts_share_out_what_each_could_use_up_alone(seed):
    loads = [" ".join(f"c{n}" for n in range(first, first + 4)) for first in range(0, 64, 4)]
    plan = plan_of(*(route(f"{stops} dearest", "hired", "far") for stops in loads))
    audit = joined_parts(*holding(tempting_town(), plan), seed)
    assert audit.breaches == ()
    assert sum(route.vehicle == "small" for route in audit.routes) == 5
    assert sum(route.base == "near" for route in audit.routes) == 7


def test_a_cold_plans_penalties_stay_at_least_as_high_as_they_were_when_warm():
    scales = [np.array([weight, 1.0]) for weight in (100, 100, 2, 8, 0.1, 0.1)]
    assert parts._least_scale(scales[:3], epochs=8) == 0
    for done in (4, 6):
        assert parts._least_scale(scales[:done], epochs=8) == pytest.approx([4, 1])


def test_borders_move_so_that_neighbouring_routes_meet():
    scenario = tempting_town()
    _, searcher = holding(scenario, rough_plan(scenario))
    tour, random = searcher.current().tour, np.random.default_rng(1)
    cuts = [parts._cut(searcher, tour, 4, random)[1] for _ in range(20)]
    groups = [[frozenset(parts._stops_in(searcher.problem, one)[1].tolist()) for one in cut] for cut in cuts]
    assert all(sorted(stop for group in cut for stop in group) == list(range(64)) for cut in groups)
    assert len({frozenset(cut) for cut in groups}) > 10


@pytest.mark.parametrize("rounds", ["free", "compact"])
def test_a_seed_gives_one_plan_on_any_number_of_threads(shared_runs, rounds):
    scenario = revise(tempting_town(), {"rounds": rounds, "objectives": ["cost"]})
    found = [solve(scenario, Options(**BRIEF, threads=threads)).plans[0].plan for threads in (1, 2, 5)]
    assert shared_runs
    assert found[0] == found[1] == found[2]


def test_locked_routes_stay_and_use_up_their_share(shared_runs):
    scenario = revise(tempting_town(), {"objectives": ["cost"]})
    first = solve(scenario, Options(**BRIEF)).plans[0].plan
    locked = [route for route in first.routes if route.vehicle == "small"][:3]
    shared_runs.clear()
    found = solve(scenario, Options(**BRIEF, seed=2), locked=locked).plans[0]
    assert shared_runs
    assert [route.visits for route in found.plan.routes[:3]] == [route.visits for route in locked]
    assert sum(route.vehicle == "small" for route in found.plan.routes) == 5


def test_between_epochs_the_searcher_holds_the_best_plan_so_far():
    scenario = tempting_town()
    study, searcher = holding(scenario, rough_plan(scenario))
    epochs = searcher.anneal(
        6000, inf, cooling=Cooling(partial(parts.cool_in_parts, searcher, 2, lambda: False))
    )
    audits = [audit_routes(scenario, study.codec.decode(searcher.best())) for _ in epochs]
    costs = [round(audit.values["cost"], 6) for audit in audits]
    assert all(audit.feasible for audit in audits)
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@pytest.mark.parametrize("feature", ["queue", "transfer"])
def test_a_plan_whose_routes_are_tied_together_stays_whole(shared_runs, feature):
    assert solve(random_scenario(1, {feature, "limits"}, customers=60), Options(**BRIEF)).plans
    assert not shared_runs


def test_a_plan_is_shared_whatever_random_numbers_the_kernel_has_drawn():
    scenario = tempting_town()
    study, searcher = holding(scenario, rough_plan(scenario))
    searcher.search.random = -1  # half of its states are negative
    list(parts.cool_in_parts(searcher, 2, lambda: False, 1.0, 0.1, 1000, inf))
    assert audit_routes(scenario, study.codec.decode(searcher.best())).feasible
