"""The exact method as `solve` and the command line offer it."""

import json
import threading
from dataclasses import replace
from functools import partial

import highspy
import pytest

from benchmarks import optimality, proofs
from engine.exact.run import DISAGREEMENT, Clock, ExactRun
from engine.formats.inputs import read_input
from engine.formats.results import parse_result, restore_front, result_bytes
from engine.options.search import Options
from engine.plan.findings import Proof
from engine.plan.front import Front
from engine.scenario.problems import InputError
from engine.solving.exact import exported_model, formulate, solve_exactly
from engine.solving.solve import Request, solve
from engine.solving.studies import audit
from tests.support.commands import wasteplan
from tests.support.scenarios import customer, depot, plant, random_scenario, route, scenario_of, truck

EXACT = Options(method="epsilon", generations=1, threads=1)


@pytest.fixture(scope="module")
def three_plants():
    """Its front is (6, 2), (10, 4) and (20, 9)."""
    sites = [depot(), *(plant(f"p{km}", km) for km in (3, 5, 10))]
    return scenario_of([customer("c1", 1)], sites, settings={"objectives": ["cost", "clearance"]})


@pytest.mark.parametrize(
    "case",
    ["plants", "queue-tonnes", "queue-trucks", "streets", "tehran", "tipping", "transfer", "hazardous"],
)
def test_each_case_is_proven(cases, case):
    options = replace(EXACT, grid=2) if case == "hazardous" else EXACT
    front = solve(read_input(cases / case), options)
    assert proofs.is_as_expected(front, json.loads((cases / case / "expected.json").read_text()))
    assert all(plan.proof == Proof(True, 0) and plan.audit.feasible for plan in front.plans)


@pytest.mark.parametrize(
    ("study", "seed"), [("collection", 1), ("collection", 2), ("transfer", 1), ("hazardous", 3)]
)
def test_the_search_comes_near_the_proven_front_and_never_beats_it(study, seed):
    match = optimality.play(optimality.small_scenario(study, seed))
    assert match.is_proven
    assert match.share >= 0.99
    assert not match.beating


def test_a_search_that_beat_a_proof_or_missed_a_plan_would_be_noticed(three_plants):
    whole = optimality.prove_alone(three_plants)
    short = replace(whole, plans=whole.plans[::2])
    assert optimality.Match(short, whole, 0, 0).beating == [(10, -4)]
    assert optimality.Match(whole, short, 0, 0).share < 0.7


def test_a_plan_that_dominates_one_of_a_sampled_front_would_be_noticed(three_plants):
    whole = optimality.prove_alone(three_plants)
    first = whole.plans[0]
    dearer = replace(first, audit=replace(first.audit, values={**first.values, "cost": 6.001}))
    assert optimality.Match(replace(whole, plans=(dearer,), complete=False), whole, 0, 0).beating == [(6, -2)]


def test_stop_keeps_the_plans_and_claims_only_what_is_proven(cases):
    stop, stages = threading.Event(), set()

    def watch(progress):
        stages.add(progress.stage)
        if any(plan.proof and plan.proof.proven for plan in progress.front.plans):
            stop.set()

    front = solve(read_input(cases / "tipping"), EXACT, on_progress=watch, stop=stop)
    assert "proving" in stages and front.stopped and not front.complete
    cheapest, *others = front.plans
    assert cheapest.proof.proven and others
    for plan in others:
        assert plan.proof == (False, pytest.approx(1 - cheapest.values["cost"] / plan.values["cost"]))
    assert f"was stopped with 1 of {len(front.plans)} plans proven" in front.notes[-1]


def test_a_deadline_too_near_for_the_model_leaves_the_search_s_plans(cases):
    front = solve(read_input(cases / "plants"), Options(exact=True, seconds=1e-6))
    assert not front.complete and not front.stopped
    assert all(plan.proof == Proof(False, None) for plan in front.plans)
    assert "not proven" in front.notes[-1]


def test_no_plan_is_proven_where_arithmetic_cannot_tell():
    hours = {"opens": "08:00", "closes": "08:05"}
    stops = [customer("c1", 10, **hours), customer("c2", -10, **hours)]
    front = solve(scenario_of(stops, vehicles=[truck(count=1)]), EXACT)
    assert not front.plans and front.nearest
    assert "proven that no plan" in front.notes[-1]


def test_a_locked_route_is_kept_and_paid_for():
    stops = [customer("c1", 1), customer("c2", 2), customer("c3", 3)]
    scenario = scenario_of(stops, [depot(cost_per_t=10)], settings={"objectives": ["cost"]})
    kept = route("c3 depot c1 depot")
    (best,) = solve(scenario, EXACT, locked=[kept]).plans
    assert kept in best.plan.routes and best.proof.proven
    assert best.values["cost"] == pytest.approx(8 + 4 + 30)


def test_nothing_is_claimed_if_the_audit_disagrees(three_plants):
    formulation = formulate(three_plants)
    formulation.model.add_to_objective("cost", dict.fromkeys(formulation.options, -1.0))
    empty = Front(scenario=three_plants, options=EXACT)
    front = ExactRun(formulation, empty, partial(audit, three_plants), Clock(None, lambda: False)).front()
    assert front.notes == (DISAGREEMENT,) and not front.complete
    assert [plan.proof.proven for plan in front.plans] == [False] * 3


def test_an_aim_picks_one_proven_plan(three_plants):
    def least_worst(model, shortfalls, payoff):
        worst = model.add_variable("worst")
        for shortfall in shortfalls:
            model.add_row("worst", {worst: 1, shortfall: -1}, low=0)
        return {worst: 1}

    request = Request(Front(scenario=three_plants, options=EXACT), None, threading.Event(), (), ())
    front = solve_exactly(request, [least_worst, lambda model, shortfalls, payoff: {shortfalls[1]: 1}])
    assert [(plan.values["cost"], plan.proof.proven) for plan in front.plans] == [(10, True), (20, True)]


def test_proofs_are_saved_and_lapse_when_the_scenario_changes(three_plants):
    result = parse_result(result_bytes(solve(three_plants, EXACT)), "result.json")
    same = restore_front(three_plants, result, audit)
    assert same.complete and [plan.proof for plan in same.plans] == [Proof(True, 0)] * 3
    changed = restore_front(three_plants, result, audit, {"confidence": 0.6})
    assert not changed.complete and [plan.proof for plan in changed.plans] == [None] * 3


def test_a_large_scenario_is_refused_before_any_search():
    stages = []
    with pytest.raises(InputError, match=r"too large .* 300 stops.* about \d+ would work"):
        solve(random_scenario(1, (), customers=300), EXACT, on_progress=lambda one: stages.append(one.stage))
    assert stages == ["preparing"]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(("objectives", "best"), [(["cost", "clearance"], 6), (["clearance", "cost"], -9)])
def test_the_exported_model_has_the_same_optimum_whatever_the_names(tmp_path, suffix, objectives, best):
    sites = [depot("end"), plant("تهران", 3), plant("قم", 5), plant("1e5 <= x: free", 10)]
    scenario = scenario_of([customer("c 1", 1)], sites, settings={"objectives": objectives})
    path = tmp_path / f"model{suffix}"
    path.write_bytes(exported_model(scenario, suffix))
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(best)
    assert b"objective_clearance" in path.read_bytes()


def test_the_commands(cases, tmp_path):
    out = tmp_path / "result.json"
    wasteplan("solve", cases / "streets", "--exact", "--generations", 1, "--out", out)
    result = json.loads(out.read_text())
    assert (
        result["complete"] and [(plan["proven"], plan["gap"]) for plan in result["plans"]] == [(True, 0)] * 4
    )
    wasteplan("export-model", cases / "streets", "--out", tmp_path / "model.lp")
    assert "serve_s1" in (tmp_path / "model.lp").read_text()
    wasteplan("export-model", cases / "streets", "--out", tmp_path / "model.txt", status=2)
    wasteplan("report", cases / "streets", out, "--out", tmp_path / "report.html")
    assert ">proven<" in (tmp_path / "report.html").read_text()
