import pytest

from engine.audits.hazardous.evaluation import audit_flows
from engine.audits.routed import audit_routes
from engine.experiments.confidence_curve import ConfidenceCurve
from engine.experiments.runner import run_trials
from engine.experiments.trials import Outcome
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.scenario.build import build_scenario
from tests.support.hazardous import chain, chain_plan
from tests.support.scenarios import customer, depot, haul, plan_of, plant, route, scenario_of, station, truck


def test_more_confidence_costs_more_and_fails_less_until_the_sites_are_too_small():
    # At confidence p a stop is planned at p tonnes: the truck takes both up to 0.6, and the depot up to 0.9.
    stops = [customer(name, 3, 4, waste="0|0.5|1") for name in "ab"]
    sites = [depot(capacity=1.8), depot("nearer", 3, 4)]
    scenario = scenario_of(stops, sites, [truck(capacity=1.2)], {"confidence": 0.5})
    plan = plan_of("a b depot")
    curve = ConfidenceCurve(scenario, AuditedPlan(plan, audit_routes(scenario, plan)))

    *solved, sure = curve.levels(run_trials(curve.trials, threads=7), correlation=1)

    assert [level.plan.values["cost"] for level in solved] == [10, 10, 10, 20, 20, 20]
    # A triangle's tail beyond x is 2 (1 - x)²: above 0.6 t the truck overflows, and above 0.9 t the depot.
    assert [level.stress.rate for level in solved] == pytest.approx([0.32] * 3 + [0.02] * 3, abs=0.015)
    assert sure.plan is None
    assert "the depots take 1.8 t; the stops make 2 t" in sure.failure


def test_a_plans_routes_serve_at_other_levels_with_the_hauls_that_they_need_there():
    trucks = [truck(), truck("shuttle", duty="shuttle", carries="mixed", capacity=10)]
    settings = {"study": "transfer", "confidence": 1}
    scenario = scenario_of([customer("a", waste="0|10|20")], [station(), plant(x=5)], trucks, settings)
    plan = plan_of(route("a station", base="station"), haul("station", "shuttle", times=2))
    curve = ConfidenceCurve(scenario, AuditedPlan(plan, audit_routes(scenario, plan)))
    unlucky = [
        Outcome(Front(scenario=build_scenario(one.draft), options=one.options)) for one in curve.trials
    ]

    assert [level.plan.values["cost"] for level in curve.levels(unlucky, 0)] == [10, 10, 20, 20, 20, 20, 20]


def test_a_hazardous_plan_has_a_curve_too():
    # At confidence p the works are planned at 50 + 100 p t, of which the kiln takes 0.8.
    scenario = chain(
        {"confidence": 0.5}, cells={"works": {"waste_oil": "50|100|150"}, "kiln": {"capacity": 105}}
    )
    curve = ConfidenceCurve(scenario, AuditedPlan(chain_plan(), audit_flows(scenario, chain_plan())))

    *solved, high, sure = curve.levels(run_trials(curve.trials, threads=7), correlation=0)

    assert [level.plan.audit.tonnes for level in solved] == pytest.approx([80, 100, 110, 120, 130])
    assert [level.stress.rate for level in solved] == pytest.approx([2 * (18.75 / 100) ** 2] * 5, abs=0.01)
    assert high.plan is sure.plan is None
