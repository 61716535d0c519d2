"""Each objective's optimum is on every exact front, whatever plans the opening search brings."""

import json
from functools import partial

import pytest

from engine.exact.bounds import efficient
from engine.exact.run import Clock, ExactRun
from engine.formats.inputs import read_input
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.plan.plan import Plan
from engine.scenario.objectives import minimised
from engine.solving.exact import formulate
from engine.solving.solve import solve
from engine.solving.studies import audit
from tests.support.scenarios import customer, depot, plant, route, scenario_of


def least_of_each(plans, objectives):
    return [min(column) for column in zip(*(minimised(one, objectives) for one in plans), strict=True)]


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
@pytest.mark.parametrize("case", ["hazardous", "plants", "streets"])
def test_a_case_s_optima_are_on_its_front(cases, case, seed):
    expected = json.loads((cases / case / "expected.json").read_text())
    true = [expected["minima"]] if "minima" in expected else [one["values"] for one in expected["plans"]]
    options = Options(method="epsilon", grid=2, seconds=3600, seed=seed)
    front = solve(read_input(cases / case), options)
    found = least_of_each([one.values for one in front.plans], front.objectives)
    assert found == pytest.approx(least_of_each(true, front.objectives), abs=0.006)
    assert all(one.proof.proven for one in front.plans)


@pytest.mark.parametrize("grid", [None, 2])
def test_a_plan_that_is_dearer_by_less_than_rounding_does_not_displace_the_cheapest(grid):
    """Each plant's round is twice its distance long, and the second charges five millionths for the tonne."""
    sites = [depot(), plant("near", 3, cost_per_t=4), plant("far", 5, cost_per_t=5e-6), plant("last", 10)]
    scenario = scenario_of([customer("c1", 1)], sites, settings={"objectives": ["cost", "clearance"]})
    plan = Plan((route("c1 far"),))
    options = Options(method="epsilon", grid=grid)
    searched = Front(scenario=scenario, options=options, plans=(AuditedPlan(plan, audit(scenario, plan)),))
    shown = []
    clock = Clock(None, lambda: False)
    front = ExactRun(formulate(scenario), searched, partial(audit, scenario), clock, shown.append).front()
    for one in (front, shown[-1].front):
        cheapest = one.plans[0]
        assert (cheapest.values["cost"], cheapest.values["clearance"], cheapest.proof.proven) == (10, 2, True)


def test_only_a_point_that_is_no_worse_displaces_a_protected_one():
    optimum, neighbour, better = (1.0, 5.0), (1 + 1e-7, 4.0), (1.0, 4.0)
    for points in ([optimum, neighbour], [neighbour, optimum]):
        assert efficient(points) == [neighbour]
        assert efficient(points, [optimum]) == [optimum, neighbour]
    assert efficient([optimum, better], [optimum]) == [better]
