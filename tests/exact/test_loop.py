"""The ε-constraint loop on plain models."""

from itertools import product

import numpy as np
import pytest

from benchmarks import proofs
from engine.exact import branch_and_bound
from engine.exact.bounds import KnownBounds, efficient
from engine.exact.epsilon import EpsilonLoop
from engine.exact.model import PLAIN_BRANCHING, Model
from engine.exact.solver import Solver


def knapsack(seed, objectives, scale=1.0, items=9):
    """With the true front, from trying every load."""
    random = np.random.default_rng(seed)
    weights, gains = random.integers(10, 99, items), random.integers(10, 99, (objectives, items)) * scale
    model = Model()
    chosen = [model.add_choice("item") for _ in range(items)]
    model.add_row("room", zip(chosen, weights, strict=True), high=weights.sum() / 2)
    for number, row in enumerate(gains):
        model.add_to_objective(str(number), zip(chosen, -row, strict=True))
    model.hints.update(PLAIN_BRANCHING)
    loads = [load for load in product((0, 1), repeat=items) if weights @ load <= weights.sum() / 2]
    points = {tuple(-gains @ load) for load in loads}
    true = [
        one
        for one in points
        if not any(other != one and all(map(float.__le__, other, one)) for other in points)
    ]
    return model, sorted(true)


@pytest.mark.parametrize("ranked", [False, True])
@pytest.mark.parametrize(("objectives", "scale"), [(1, 1.0), (2, 0.0137), (3, 1.0), (3, 1.234567e7)])
def test_the_complete_front_is_that_of_trying_everything(objectives, scale, ranked):
    model, true = knapsack(3, objectives, scale)
    model.ranks.update({0: 0} if ranked else {})
    loop = EpsilonLoop(Solver(model, list(map(str, range(objectives)))))
    assert loop.run()
    np.testing.assert_allclose(loop.known.proven_points, true)


def test_highs_finishes_a_tree_that_grows_too_large(monkeypatch):
    monkeypatch.setattr(branch_and_bound, "MOST_NODES", 3)
    model, true = knapsack(5, 2)
    model.ranks[0] = 0
    loop = EpsilonLoop(Solver(model, "01"))
    assert loop.run()
    np.testing.assert_allclose(loop.known.proven_points, true)


def one_of(points):
    model = Model()
    chosen = [model.add_choice("plan") for _ in points]
    model.add_row("one", dict.fromkeys(chosen, 1), 1, 1)
    for name, values in zip("abc", np.transpose(points), strict=False):
        model.add_to_objective(name, zip(chosen, values, strict=True))
    return model


def test_a_plan_that_is_a_few_millionths_better_is_not_stepped_over():
    points = [(292.0, 2.3), (439.7, 1.0886842), (451.6, 1.0886817), (602.4, 0.85)]
    loop = EpsilonLoop(Solver(one_of(points), "ab"))
    assert loop.run()
    assert loop.known.proven_points == points


def test_a_plan_beyond_the_payoff_table_is_found():
    points = [(0, 5, 5), (5, 0, 5), (5, 5, 0), (1, 1, 9), (1, 9, 1), (6, 6, 6)]
    loop = EpsilonLoop(Solver(one_of(points), "abc"))
    assert loop.run()
    assert loop.payoff.worst == (5, 5, 5)
    assert loop.known.proven_points == sorted(points[:5])


def test_a_grid_samples_a_continuous_front_evenly():
    model = Model()
    one, other = model.add_variable("one"), model.add_variable("other")
    model.add_row("enough", {one: 1, other: 2}, low=8)
    model.add_to_objective("a", {one: 1})
    model.add_to_objective("b", {other: 1})
    loop = EpsilonLoop(Solver(model, "ab"), grid=5)
    assert loop.run()
    np.testing.assert_allclose(loop.known.proven_points, [(0, 4), (2, 3), (4, 2), (6, 1), (8, 0)], atol=1e-6)


@pytest.mark.parametrize("looks", [2, 5, 10, 20, 40, 80])
def test_a_gap_is_never_less_than_the_truth(looks):
    model, true = knapsack(3, 2)
    model.ranks[0] = 0
    left = iter(range(looks))
    loop = EpsilonLoop(Solver(model, "01", lambda: next(left, None) is None))
    assert not loop.run()
    assert set(loop.known.proven_points) <= set(true)
    for first, second in true:
        assert not loop.known.is_contradicted_by((first, second))
        proof = loop.known.proof_of((first + 30, second))
        assert not proof.proven
        assert proof.gap is None or proof.gap >= 30 / abs(first) - 1e-9


def test_a_gap_comes_from_the_best_bound_that_covers_the_plan():
    known = KnownBounds()
    known.add_bound((1, 0), (np.inf, np.inf), 80)
    known.add_bound((1, 0), (np.inf, 5), 95)
    assert [known.proof_of((100, second)).gap for second in (6, 5)] == pytest.approx([0.2, 0.05])
    assert known.is_contradicted_by((90, 5)) and not known.is_contradicted_by((90, 6))


def test_points_that_differ_by_rounding_are_one():
    assert efficient([(1, 2), (1 - 1e-9, 2 + 1e-9), (1 - 1e-9, 3), (2, 1)]) == [(1, 2), (2, 1)]


def test_all_35_points_of_the_published_knapsack(data_folder):
    folder = data_folder / "benchmarks" / "mokp" / "2kp50"
    loop = proofs.knapsack_loop(folder)
    assert loop.run()
    found = proofs.profits(loop.known.proven_points)
    assert len(found) == 35
    assert found == proofs.profits(-proofs.table(folder, "pareto_sols"))
    assert proofs.profits(loop.payoff.rows) == proofs.profits(-proofs.table(folder, "payoff_table"))


def test_a_slight_weight_leaves_no_slack():
    model = Model()
    choice, length = model.add_choice("plan", forced=True), model.add_variable("length", -np.inf, 50)
    model.add_row("least", {length: 1, choice: -7}, low=0)
    model.add_to_objective("a", {choice: 1})
    model.add_to_objective("b", {length: 1})
    model.ranks[choice] = 0
    assert Solver(model, "ab").minimise((1, 1e-13)).point == pytest.approx((1, 7))
