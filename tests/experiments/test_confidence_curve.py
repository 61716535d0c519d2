import pytest

from engine.experiments.confidence_curve import ConfidenceCurve
from engine.experiments.runner import run_trials
from engine.plan.audit import audit_routes
from engine.plan.findings import AuditedPlan
from tests.support.scenarios import customer, depot, plan_of, scenario_of, truck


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
