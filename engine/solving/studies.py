"""The checks of each study, before a search and after it."""

from collections.abc import Mapping

from engine.plan import obstacles
from engine.plan.audit import audit_routes
from engine.plan.findings import Audit
from engine.plan.plan import Plan
from engine.scenario.problems import Problem
from engine.scenario.scenario import Scenario


def audit(scenario: Scenario, plan: Plan) -> Audit:
    """Score a plan, and list each limit that it breaks."""
    return audit_routes(scenario, plan)


def find_obstacles(scenario: Scenario) -> tuple[Problem, ...]:
    """What arithmetic shows that no plan can overcome."""
    return obstacles.routed_obstacles(scenario)


def fixed_objectives(scenario: Scenario) -> Mapping[str, str]:
    """The objectives that cannot vary, each with a sentence that says why."""
    return obstacles.fixed_objectives(scenario)
