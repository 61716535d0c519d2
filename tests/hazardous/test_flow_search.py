import json
from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as some

from engine.exact.hazardous.flows import optimal_flows
from engine.exact.hazardous.subproblems import ExactSubproblems
from engine.flows.decomposition import find_flows, whole_horizon
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import flow_problem
from engine.flows.schedules import plan_of
from engine.flows.site_repair import SiteRepair
from engine.formats.inputs import read_input
from engine.methods.hybrid.hazardous import HazardousStudy
from engine.methods.hybrid.study import Monitor, Scalarisation, Task
from engine.model.hazardous.amounts import generated
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.scenario.build import build_scenario, revise
from engine.scenario.generators import generate
from engine.solving.reoptimise_flows import reoptimise_plan
from engine.solving.solve import solve
from engine.solving.studies import audit, infeasibilities
from tests.support.hazardous import chain, chain_plan, milp_cost, random_hazardous

pytestmark = pytest.mark.kernels

BRIEF = Options(generations=1, population=4)
UNMONITORED = Monitor(bool, bool, print)


def aim_of(*weights):
    return Scalarisation(weights, weights, (np.inf,) * len(weights))


def test_the_three_minima_of_the_case_are_found(cases):
    minima = json.loads((cases / "hazardous" / "expected.json").read_text())["minima"]
    front = solve(read_input(cases / "hazardous"), Options(generations=3, population=8))

    assert {name: min(plan.values[name] for plan in front.plans) for name in minima} == pytest.approx(minima)


def check_tonnes(scenario, plan):
    """From the rows alone: what is generated is destroyed, recovered or disposed of, for each type."""
    gone = Counter()
    for _, name, waste, tonnes in plan.flows.each_processing():
        site = scenario.site_by_id[name]
        removed = {(row.technology, row.waste): row.mass_reduction for row in scenario.technologies}
        shares = {
            "treatment": removed.get((site.technology, waste)),
            "recycling": site.recovery,
            "disposal": 1,
        }
        gone[waste] += tonnes * shares[site.role]
    assert [gone[waste] for waste in scenario.wastes] == pytest.approx(
        generated(scenario).sum(axis=(0, 1, 3)), abs=1e-6
    )


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(some.integers(0, 10**6), some.tuples(*[some.sampled_from([0.001, 0.03, 1.0])] * 3))
def test_no_tonne_is_made_or_lost_and_the_search_scores_as_the_audit_does(seed, weights):
    scenario = random_hazardous(seed)
    assume(not infeasibilities(scenario))
    network = flow_problem(scenario)
    sites = SiteRepair(scenario, network).repair(frozenset(network.sites.tolist()), Random(seed))
    trial = find_flows(
        WeightedCosts(network, weights),
        whole_horizon(network),
        sites,
        np.zeros(len(network.ids)),
        with_moves=True,
    )
    best = optimal_flows(network, sites, np.array(weights), bool)

    assert audit(scenario, plan_of(network, trial.schedule)).feasible == (trial.violation == 0)
    for schedule in filter(None, [best, None if trial.violation else trial.schedule]):
        plan = plan_of(network, schedule)
        found = audit(scenario, plan)
        assert found.breaches == () and tuple(found.values.values()) == pytest.approx(
            schedule.values, abs=1e-5
        )
        check_tonnes(scenario, plan)
    if not trial.violation:
        assert np.dot(weights, best.values) <= np.dot(weights, trial.schedule.values) + 1e-5


@pytest.mark.parametrize("seed", range(8))
def test_the_search_and_the_milp_agree_on_random_scenarios(seed):
    scenario = revise(random_hazardous(seed), {"objectives": ["cost"]})
    optimum = milp_cost(scenario)
    plans = () if infeasibilities(scenario) else solve(scenario, Options(generations=2, population=4)).plans

    assert min((plan.values["cost"] for plan in plans), default=np.inf) == pytest.approx(optimum, rel=0.005)


def test_a_seed_gives_one_front_on_any_number_of_threads():
    one, two = (solve(random_hazardous(3), replace(BRIEF, threads=threads)) for threads in (1, 2))

    assert len(one.plans) > 2 and [plan.plan for plan in one.plans] == [plan.plan for plan in two.plans]


def test_a_study_too_large_for_one_graph_gets_sound_flows_that_can_be_perfected():
    scenario = build_scenario(generate("hazardous", 9))
    study = HazardousStudy(scenario)
    aim = aim_of(1.0, 0.003, 0.003)
    individual = study.improve(Task(study.repair(frozenset(), aim, Random(1)), aim, (), 1, 40), UNMONITORED)[
        0
    ]
    plan = study.plan_of(individual.content)
    first = AuditedPlan(plan, audit(scenario, plan))
    assert first.audit.feasible and tuple(first.values.values()) == pytest.approx(individual.values)
    check_tonnes(scenario, plan)

    found = reoptimise_plan(Front(scenario=scenario, options=BRIEF, plans=(first,)), 0, 600)
    (better,) = found.front.plans
    assert better.audit.open_sites == first.audit.open_sites and "no flows are better" in found.said
    gains = [1 - better.values[name] / first.values[name] for name in first.values]
    assert min(gains) > -1e-9 and 0 < sum(gains) < 0.1


@pytest.mark.parametrize("size", [3, 4, 5, 6])
def test_generated_scenarios_have_a_plan_and_use_their_limits(size):
    scenario = build_scenario(generate("hazardous", size))
    study, aim = HazardousStudy(scenario, ExactSubproblems(flow_problem(scenario))), aim_of(1.0, 0.0, 0.0)
    individual = study.improve(Task(study.repair(frozenset(), aim, Random(1)), aim, (), 1, 20), UNMONITORED)[
        0
    ]
    found = audit(scenario, study.plan_of(individual.content))

    assert found.feasible and found.flows.stocks
    assert any(
        max(found.flows.processed[site.id]) == pytest.approx(site.capacity / scenario.settings.periods)
        for site in found.sites
    )


@pytest.mark.parametrize(("size", "seed"), [(size, seed) for size in (1, 2, 3) for seed in range(4)])
def test_the_smallest_generated_scenarios_have_a_plan(size, seed):
    scenario = build_scenario(generate("hazardous", size, seed))
    study, aim = HazardousStudy(scenario, ExactSubproblems(flow_problem(scenario))), aim_of(1.0, 0.0, 0.0)
    individual = study.improve(Task(study.repair(frozenset(), aim, Random(1)), aim, (), 1, 10), UNMONITORED)[
        0
    ]

    assert infeasibilities(scenario) == () and audit(scenario, study.plan_of(individual.content)).feasible


def test_a_search_starts_from_a_plan_of_an_earlier_scenario():
    oven = {"id": "oven", "x": 9, "role": "treatment", "technology": "burn"}
    front = solve(
        chain(more_sites=[oven], cells={"kiln": {"status": "excluded"}}), BRIEF, start=[chain_plan()]
    )

    assert [plan.audit.open_sites for plan in front.plans] == [("mill", "pit", "oven")]


def test_with_no_waste_nothing_opens():
    (plan,) = solve(chain(cells={"works": {"waste_oil": 0}}), BRIEF).plans

    assert plan.values["cost"] == 0 and plan.audit.feasible


def test_where_arithmetic_sees_no_obstacle_the_nearest_plan_is_given():
    """Two ovens of 50–60 t cannot share 80 t."""
    limits = {"min_throughput": 50, "capacity": 60}
    oven = {"id": "oven", "x": 9, "role": "treatment", "technology": "burn", **limits}
    front = solve(chain(more_sites=[oven], cells={"kiln": limits}), BRIEF)

    assert not front.plans and front.nearest.audit.breaches
