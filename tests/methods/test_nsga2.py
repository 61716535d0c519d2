import threading

import numpy as np
import pytest

from engine.methods.compromise import table_of
from engine.methods.nsga2 import operators
from engine.methods.nsga2.evolution import order_of_merit
from engine.methods.nsga2.kernel import permutations
from engine.methods.nsga2.kernel.clustering import grow_cluster
from engine.options.search import Options
from engine.scenario.build import build_scenario, revise
from engine.scenario.generators import generate
from engine.scenario.objectives import minimised
from engine.scenario.problems import InputError
from engine.solving.nsga2 import encoding_of
from engine.solving.solve import solve
from engine.solving.studies import audit, infeasibilities
from tests.support.app_driver import stored_front
from tests.support.scenarios import random_scenario

pytestmark = pytest.mark.kernels

OBJECTIVES = (["cost", "impact", "clearance"], ["transport_cost", "exposure", "longest_route"])


def test_the_decoder_scores_as_the_audit_does():
    feasible = 0
    for seed in range(80):
        scenario = revise(random_scenario(seed), {"objectives": OBJECTIVES[seed % 2]})
        if infeasibilities(scenario):
            continue
        encoding = encoding_of(scenario)
        genomes = encoding.founders(6, np.random.default_rng(seed), bool)
        for genome, values, penalty in zip(genomes, *encoding.score(genomes), strict=True):
            found = audit(scenario, encoding.plan_of(genome))
            rests = any(vehicle.break_min for vehicle in scenario.vehicles)
            # The decoder places a break greedily, so the audit may find a shorter day.
            assert found.feasible == (penalty == 0) or (rests and found.feasible), (seed, found.breaches)
            if not penalty:
                feasible += 1
                audited = minimised(found.values, scenario.settings.objectives)
                assert values[: 3 - rests] == pytest.approx(audited[: 3 - rests], rel=1e-5), seed
                assert values[2] >= audited[2] - 1e-4
    assert feasible > 150


@pytest.mark.parametrize("case", ["plants", "tipping", "queue-trucks", "transfer", "streets", "tehran"])
def test_it_comes_near_the_true_front_and_never_beats_it(cases, case):
    true = stored_front(cases / case)
    found, known = table_of(solve(true.scenario, Options(method="nsga2", generations=60))), table_of(true)
    assert all((known <= row + 1e-6 * np.abs(row)).all(axis=1).any() for row in found)
    assert found.min(axis=0) == pytest.approx(known.min(axis=0), rel=0.1)


@pytest.mark.parametrize(("family", "size"), [("collection", 11), ("transfer", 3), ("hazardous", 2)])
def test_generations_improve_on_the_start_and_follow_from_the_seed(family, size):
    scenario = build_scenario(generate(family, size, 1))
    start, later, again = (
        table_of(solve(scenario, Options(method="nsga2", generations=count, population=30)))
        for count in (1, 12, 12)
    )
    assert later[0, 0] < start[0, 0]
    assert later.tolist() == again.tolist()


def test_stop_keeps_the_plans_so_far_and_locks_are_refused(cases):
    true, stop = stored_front(cases / "plants"), threading.Event()
    options = Options(method="nsga2", generations=10**6)
    front = solve(true.scenario, options, stop=stop, on_progress=lambda one: one.front.plans and stop.set())
    assert front.stopped and front.plans
    with pytest.raises(InputError, match="locked"):
        solve(true.scenario, options, locked=true.plans[0].plan.routes[:1])


def test_each_method_has_its_own_usual_settings():
    assert Options(method="nsga2").population > Options().population
    assert Options(population=7).with_method("th").population == 7
    assert Options(population=7).with_method("nsga2") == Options(method="nsga2")


def test_mutations_swap_insert_and_reverse():
    keys = np.tile(operators.keys_in_order(np.arange(4)), (200, 1))

    def orders(move):
        changed = operators.reordered(keys, np.full(200, move), np.random.default_rng(1))
        return {"".join("abcd"[place] for place in row) for row in changed.argsort(axis=1)}

    assert orders(permutations.SWAP) == {"bacd", "cbad", "dbca", "acbd", "adcb", "abdc"}
    assert orders(permutations.REVERSE) == {"bacd", "cbad", "dcba", "acbd", "adcb", "abdc"}
    assert orders(permutations.INSERT) == {
        "bacd",
        "bcad",
        "bcda",
        "acbd",
        "acdb",
        "cabd",
        "abdc",
        "dabc",
        "adbc",
    }


def test_one_point_crossover_keeps_a_permutation():
    mine, theirs = (
        np.tile(operators.keys_in_order(np.array(order)), (50, 1)) for order in ([0, 1, 2, 3], [3, 2, 1, 0])
    )
    children = operators.one_point_in_order(mine, theirs, np.random.default_rng(1)).argsort(axis=1)
    assert set(map(tuple, children.tolist())) == {(0, 3, 2, 1), (0, 1, 3, 2), (0, 1, 2, 3)}


def test_the_parents_of_a_pair_are_good_at_different_objectives():
    values = np.array([[0.0, 9], [9, 0], [9, 9]])
    first, second = operators.parents_by_roulette(values, np.zeros(3), 500, np.random.default_rng(1))
    assert (first + second == 1).mean() > 0.75


def test_merit_is_feasibility_then_rank_then_room():
    values = np.array([[0.0, 0], [5, 5], [1, 9], [6, 6], [9, 1], [1, 9]])
    assert order_of_merit(values, np.array([1.0, 0, 0, 0, 0, 0])).tolist() == [2, 4, 1, 3, 0, 5]


def test_a_cluster_takes_the_nearest_stops_until_it_is_full():
    points, waiting = np.array([[9.0, 0], [1, 0], [3, 0], [2, 0], [0, 0]]), np.arange(5)
    left = grow_cluster(points, np.ones((5, 1)), np.array([3.0]), waiting, 5)
    assert sorted(waiting[left:]) == [1, 3, 4]
