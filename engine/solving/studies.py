"""The checks of each study, before a search and after it."""

from collections.abc import Mapping

from engine.audits.hazardous.evaluation import audit_flows
from engine.audits.routed import audit_routes
from engine.feasibility import routed
from engine.feasibility.hazardous import fixed_hazardous_objectives, hazardous_infeasibilities
from engine.plan.findings import Audit
from engine.plan.plan import Plan
from engine.scenario.problems import Problem
from engine.scenario.scenario import Scenario


def audit(scenario: Scenario, plan: Plan) -> Audit:
    """Score a plan, and list each limit that it breaks."""
    if scenario.settings.study == "hazardous":
        return audit_flows(scenario, plan)
    return audit_routes(scenario, plan)


def infeasibilities(scenario: Scenario) -> tuple[Problem, ...]:
    """What arithmetic shows that no plan can overcome."""
    if scenario.settings.study == "hazardous":
        return hazardous_infeasibilities(scenario)
    return routed.routed_infeasibilities(scenario)


def fixed_objectives(scenario: Scenario) -> Mapping[str, str]:
    """The objectives that cannot vary, each with a sentence that says why."""
    if scenario.settings.study == "hazardous":
        return fixed_hazardous_objectives(scenario)
    return routed.fixed_objectives(scenario)
