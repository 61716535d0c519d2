import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from engine.formats.results import parse_result, restore_front, result_bytes
from engine.methods import compromise
from engine.methods.best_worst import best_worst
from engine.methods.compromise import ObjectiveScale, best_row, scores
from engine.options.rules import RULES
from engine.options.search import Options
from engine.scenario.problems import InputError
from engine.solving.compromise import MISSED, search_further
from engine.solving.solve import solve
from engine.solving.studies import audit
from tests.support.app_driver import stored_front
from tests.support.commands import wasteplan
from tests.support.scenarios import customer, route, scenario_of, truck

# The shortfalls are (0, 1), (0.1, 0.6), (0.4, 0.4) and (1, 0).
TABLE = np.array([[100.0, 20], [110, 16], [140, 14], [200, 10]])


def picked(table=TABLE, objectives=("cost", "impact"), **settings):
    return best_row(
        table, ObjectiveScale(objectives, table.min(axis=0), table.max(axis=0)), Options(**settings)
    )


@pytest.mark.parametrize(
    ("settings", "row"),
    [
        ({"method": "weighted-sum"}, 1),
        ({"method": "weighted-sum", "weights": (1, 4)}, 3),
        ({"method": "weighted-sum", "weights": (9, 1)}, 0),
        ({"method": "goal-programming"}, 1),
        ({"method": "goal-programming", "goals": (150, 13)}, 2),
        ({"method": "goal-attainment"}, 2),
        ({"method": "goal-attainment", "weights": (3, 1)}, 1),
        ({"method": "max-min"}, 2),  # 0.5, 0.625, 0.714, 0.5
        ({"method": "th"}, 2),  # 0.3, 0.55, 0.6, 0.3
        ({"method": "th", "phi": 0.1}, 1),  # 0.45, 0.625, 0.6, 0.45
        ({"method": "so"}, 1),
        ({"method": "so", "phi": 0.7}, 2),
        ({"method": "fgp"}, 1),
        ({"method": "fgp", "least": (0, 0.6)}, 2),
        ({"method": "fgp", "least": (0.7, 0.7)}, 2),  # none reaches both; it misses by 0.2
    ],
)
def test_rules_pick_as_worked_by_hand(settings, row):
    assert picked(**settings) == row


def test_ratios_to_the_best_favour_the_objective_that_varies_more():
    table = np.array([[1000.0, 20], [1010, 10]])
    assert picked(table, method="weighted-sum", weights=(3, 1)) == 0
    assert picked(table, method="weighted-sum", weights=(3, 1), scale="best") == 1


def test_a_maximised_objective_keeps_its_sense():
    table, objectives = np.array([[100.0, -2], [125, -7], [160, -10]]), ("cost", "clearance")
    objective_scale = ObjectiveScale(objectives, table.min(axis=0), table.max(axis=0))
    assert -scores(table, objective_scale, Options(method="max-min")) == pytest.approx([0.2, 0.7, 0.625])
    assert picked(table, objectives, method="goal-programming", goals=(160, 10)) == 2


@pytest.mark.parametrize("phi", [0.2, 0.5, 0.8])
def test_so_is_the_optimum_of_its_linear_program(phi):
    objective_scale = ObjectiveScale(("cost", "impact"), TABLE.min(axis=0), TABLE.max(axis=0))
    found = scores(TABLE, objective_scale, Options(method="so", phi=phi, weights=(0.3, 0.7)))
    gains = [-phi, -(1 - phi) * 0.3, -(1 - phi) * 0.7]
    optima = [
        linprog(gains, [[1, 1, 0], [1, 0, 1]], row, bounds=(0, 1)).fun
        for row in objective_scale.satisfactions(TABLE)
    ]
    assert found == pytest.approx(optima)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("rows", [[[5, 3]], [[5, 3], [5, 3]], [[0, 3], [1, 3]], [[-4, 0], [2, 0]]])
def test_lone_equal_flat_and_negative_values_are_ranked(rule, rows):
    with np.errstate(all="raise"):
        assert picked(np.array(rows, float), method=rule) == 0
        assert picked(np.array(rows, float), method=rule, scale="best") == 0


def test_best_worst_gives_the_worked_weights():
    found = best_worst((2, 3, 1), (2, 1, 3))
    assert found.weights == pytest.approx((0.2985, 0.1667, 0.5348), abs=5e-5)
    assert found.error == pytest.approx(0.2087, abs=5e-5)
    assert found.inconsistency == pytest.approx(0.2087, abs=5e-5)  # the index for 3 is 1


def test_comparisons_that_agree_are_their_own_weights():
    assert best_worst((1, 2, 4, 8), (8, 4, 2, 1)).weights == pytest.approx(np.array([8, 4, 2, 1]) / 15)
    assert best_worst((1, 1, 1), (1, 1, 1)) == (pytest.approx((1 / 3,) * 3), 0, 0)
    assert best_worst((1, 9, 9), (9, 9, 1)).inconsistency == pytest.approx(1)


@pytest.mark.parametrize(
    "lists", [((1, 3), (2, 1)), ((2, 3), (3, 1)), ((1, 10), (10, 1)), ((1, 2, 3), (3, 1))]
)
def test_impossible_comparisons_are_refused(lists):
    with pytest.raises(InputError):
        best_worst(*lists)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("rule", RULES)
def test_as_a_method_a_rule_finds_its_pick_of_the_true_front(cases, rule, exact):
    true = stored_front(cases / "plants")
    options = Options(method=rule, weights=(2, 3), phi=0.7, least=(0.5, 0), generations=4, exact=exact)
    (found,) = solve(true.scenario, options).plans
    wanted = true.plans[compromise.pick(true, options)]
    assert [found.values[name] for name in true.objectives] == pytest.approx(
        [wanted.values[name] for name in true.objectives]
    )
    assert bool(found.proof and found.proof.proven) == exact


@pytest.mark.parametrize("exact", [False, True])
def test_minimums_that_no_plan_reaches_are_said(cases, exact):
    scenario = stored_front(cases / "plants").scenario
    front = solve(scenario, Options(method="fgp", least=(1, 1), generations=2, exact=exact))
    assert MISSED in front.notes and len(front.plans) == 1
    assert parse_result(result_bytes(front), "result").options == front.options


def test_searching_further_keeps_the_front_and_adds_to_it(cases):
    true = stored_front(cases / "plants")
    ends = replace(true, plans=(true.plans[0], true.plans[-1]))
    found = search_further(ends, 0, Options(generations=2))
    assert found.plans[0] is ends.plans[0] and found.plans[-1] is ends.plans[1]
    assert len(found.plans) > 2 and compromise.successor(ends, 1, found) == len(found.plans) - 1


def test_searching_further_keeps_the_locked_routes_of_a_stored_run():
    scenario = scenario_of([customer(f"c{x}", x) for x in range(1, 7)], vehicles=[truck(capacity=3)])
    clumsy = route("c5 c1 c6 depot")  # unlocked, the best plan costs 18
    stored = result_bytes(solve(scenario, Options(generations=2), locked=[clumsy]))
    front = restore_front(scenario, parse_result(stored, "result"), audit)
    found = search_further(front, 0, Options(generations=2))
    assert found.locked == (clumsy,)
    assert [plan.values["cost"] for plan in found.plans] == [pytest.approx((5 + 4 + 5 + 6) + 2 * 4)]


def test_a_sweep_reaches_both_ends(cases, tmp_path):
    out = tmp_path / "result.json"
    wasteplan("solve", cases / "plants", "--out", out, "--method", "th", "--sweep", 5, "--generations", 4)
    found, true = (
        json.loads(file.read_text())["plans"] for file in (out, cases / "plants" / "expected.json")
    )
    assert [found[end]["values"] for end in (0, -1)] == [
        pytest.approx(true[end]["values"]) for end in (0, -1)
    ]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--weights 1,2", "only for --method"),
        ("--method th --weights 1,2,3", "one number for each"),
        ("--method th --weights 0,0", "all 0"),
        ("--method th --weights 1,x", "must be numbers"),
        ("--method th --weights 1,nan", "must be numbers"),
        ("--method fgp --least 50,0", "from 0 to 1"),
    ],
)
def test_bad_preferences_are_refused(cases, tmp_path, flags, said):
    assert said in wasteplan(
        "solve", cases / "plants", "--out", tmp_path / "r.json", *flags.split(), status=2
    )
