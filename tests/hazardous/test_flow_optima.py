from random import Random

import numpy as np
import pytest

from benchmarks.hazardous import least_cost
from benchmarks.optimality import prove_alone
from engine.exact.hazardous import formulate
from engine.exact.hazardous.sites import SiteTree
from engine.exact.hazardous.subproblems import ExactSubproblems
from engine.exact.model import TooLargeError, UnfinishedError
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import flow_problem
from engine.flows.schedules import Schedule, plan_of
from engine.flows.trade_off import faces_of, some_blends
from engine.formats.inputs import read_input
from engine.options.search import Options
from engine.scenario.build import build_scenario, revise
from engine.scenario.generators import generate
from engine.solving import exact
from engine.solving.solve import solve
from engine.solving.studies import audit
from tests.support.hazardous import chain, milp_cost, random_hazardous


def test_the_milp_and_the_tree_have_the_least_cost_of_the_case(cases):
    scenario = read_input(cases / "hazardous")

    assert [milp_cost(scenario), *least_cost(scenario, 600)[:2]] == pytest.approx([19175.1408] * 3)


def test_a_milp_that_is_too_large_is_refused_with_its_size():
    with pytest.raises(TooLargeError, match="possible flows"):
        formulate(build_scenario(generate("hazardous", 11)))


@pytest.mark.parametrize("seed", range(1, 18))
def test_the_tree_on_summed_periods_proves_the_optimum_of_the_milp(seed):
    scenario = random_hazardous(seed)

    assert least_cost(scenario, 600)[:2] == pytest.approx((milp_cost(scenario),) * 2)


def test_the_exact_method_proves_the_least_cost_among_many_sites():
    """The MILP's least cost of this size, solved whole, is 46,002.42."""
    scenario = revise(build_scenario(generate("hazardous", 2)), {"objectives": ["cost"]})
    (plan,) = prove_alone(scenario).plans

    assert "cost" in formulate(scenario).shortcuts
    assert plan.proof.proven and plan.values["cost"] == pytest.approx(46_002.42)


def test_a_tree_that_is_stopped_keeps_a_true_bound_and_can_go_on():
    network = flow_problem(build_scenario(generate("hazardous", 2)))
    costs = WeightedCosts(network, (1.0, 0.0, 0.0))
    tree = SiteTree(costs, frozenset(network.sites.tolist()))
    bounds = []
    while not tree.is_searched:
        tree.must_stop = lambda most=tree.solves + 4: tree.solves > most
        tree.search()
        bounds.append(tree.bound * costs.scale)

    assert len(bounds) > 2 and bounds[0] < 46_000 and max(bounds) == pytest.approx(46_002.42)


def test_a_required_site_whose_minimum_cannot_be_met_leaves_the_milp_without_a_plan():
    oven = {"id": "oven", "x": 9, "role": "treatment", "technology": "burn", "status": "required"}

    assert milp_cost(chain(more_sites=[oven | {"min_throughput": 80}])) < np.inf
    assert milp_cost(chain(more_sites=[oven | {"min_throughput": 81}])) == np.inf


def test_a_tree_among_likely_sites_mends_a_poor_choice():
    """The MILP's least cost of this size, solved whole, is 249,853.53."""
    network = flow_problem(build_scenario(generate("hazardous", 4)))
    costs = WeightedCosts(network, (1.0, 0.0, 0.0))
    found = ExactSubproblems(network).better_sites(costs, frozenset(), np.inf, Random(1), bool)

    assert 249_853 < min(schedule.values[0] for schedule in found) < 1.005 * 249_853


def test_a_crumb_on_the_way_to_a_closed_site_does_not_open_it():
    oven = {"id": "oven", "x": 9, "role": "treatment", "technology": "burn", "min_throughput": 2}
    scenario = chain(more_sites=[oven])
    formulation = formulate(scenario)
    tonnes = {"open kiln": 1, "open mill": 1, "open pit": 1}
    tonnes |= {"hazardous oil from works to kiln in 1": 80, "hazardous oil from works to oven in 1": 1e-8}
    solution = np.array([tonnes.get(name, 0.0) for name in formulation.model.variable_names])

    assert np.count_nonzero(solution) == len(tonnes)
    assert audit(scenario, formulation.plan_of(solution)).open_sites == ("kiln", "mill", "pit")


def test_faces_join_neighbouring_corners_only():
    corners = [Schedule((), (x, y, 0.0)) for x, y in [(0, 10), (1, 4), (4, 1), (10, 0), (5, 5)]]

    def best_for(weights):
        return min(corners, key=lambda one: weights @ one.values[:2])

    faces = faces_of(best_for, [0, 1], np.ones(2))
    lines = {tuple(sorted(corner.values[0] for corner in face.corners)) for face in faces if face.extent}

    assert lines == {(0, 1), (1, 4), (4, 10)}


def test_blends_keep_every_limit_and_score_as_the_audit_does():
    scenario = random_hazardous(17)
    network = flow_problem(scenario)
    subproblems, costs = ExactSubproblems(network), WeightedCosts(network, (0.001, 1.0, 1.0))
    sites = subproblems.better_sites(costs, frozenset(), np.inf, Random(1), bool)[-1].sites
    faces = faces_of(subproblems.flows_by_weights(sites), [0, 1, 2], np.ones(3))
    blends = [blend for blend, _ in some_blends(faces, 10, Random(1)) if len(blend.corners) > 1]

    assert len(blends) == 10
    for blend in blends:
        found = audit(scenario, plan_of(network, blend.schedule()))
        assert found.breaches == () and tuple(found.values.values()) == pytest.approx(blend.values)


def test_a_front_that_is_a_straight_line_has_plans_along_it():
    """Each tonne that goes to the far oven instead of the kiln costs more, and exposes fewer people."""
    oven = {"id": "oven", "x": -10, "role": "treatment", "technology": "burn", "population": 0}
    scenario = chain({"objectives": ["cost", "site_risk"]}, [oven], {"kiln": {"fixed_cost": 0}})
    plans = solve(scenario, Options(generations=2, population=4)).plans
    risks = np.sort([plan.values["site_risk"] for plan in plans])

    assert (risks[0], risks[-1]) == pytest.approx((66, 66 + 80 * 7))
    assert np.diff(risks).max() < 0.1 * 80 * 7


@pytest.mark.parametrize("looks", [0, 30, 200])
def test_stop_ends_the_building_of_the_model(looks):
    answers = iter([False] * looks + [True])

    with pytest.raises(UnfinishedError):
        exact.formulate(build_scenario(generate("hazardous", 3)), must_stop=answers.__next__)
