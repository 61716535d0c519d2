"""What confidence costs and what it buys: the cheapest plan at each level, and how often it fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engine.editing.hauls import hauls_for
from engine.experiments.trials import Outcome, Trial
from engine.experiments.variants import keeping_sites
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.plan import Plan
from engine.scenario.scenario import Scenario
from engine.solving.stress import stress_test
from engine.solving.studies import audit
from engine.stress import Stress

LEVELS = (0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


class Level(NamedTuple):
    confidence: float
    plan: AuditedPlan | None
    stress: Stress | None
    failure: str = ""  # why there is no plan


@dataclass(frozen=True, eq=False)
class ConfidenceCurve:
    """The plan's sites stay open throughout, so that the points differ only in their margin of safety."""

    scenario: Scenario
    plan: AuditedPlan

    @property
    def seconds(self) -> int:
        """For each level. With the sites given and one objective, the search is short."""
        return min(max(len(self.scenario.stops) // 50, 1), 120)

    @cached_property
    def trials(self) -> tuple[Trial, ...]:
        draft = keeping_sites(self.scenario, self.plan.audit.open_sites)
        return tuple(
            Trial(
                draft.with_settings({"objectives": ["cost"], "confidence": level}),
                Options(seconds=self.seconds),
            )
            for level in LEVELS
        )

    def levels(self, outcomes: Sequence[Outcome | None], correlation: float) -> list[Level]:
        """Those whose trials are finished."""
        fronts = [outcome.front for outcome in outcomes if outcome and outcome.front]
        known = [self.plan.plan, *(found.plan for front in fronts for found in front.plans)]
        levels = []
        for confidence, outcome in zip(LEVELS, outcomes, strict=True):
            if outcome is None:
                continue
            # A plan for one level often holds at another, and a lucky search must not make safety look cheap.
            scenario = outcome.front.scenario if outcome.front else None
            audited = [_carried_over(scenario, plan) for plan in known] if scenario else []
            valid = [one for one in audited if one.audit.feasible]
            if scenario and valid:
                best = min(valid, key=lambda one: one.values["cost"])
                levels.append(Level(confidence, best, stress_test(scenario, best, correlation=correlation)))
            else:
                levels.append(Level(confidence, None, None, outcome.failure))
        return levels


def _carried_over(scenario: Scenario, plan: Plan) -> AuditedPlan:
    """Hauls follow the planned tonnes, so the same routes may need others at another level."""
    found = audit(scenario, plan)
    if plan.hauls and not found.feasible:
        sites = [scenario.site_by_id[site] for site in found.open_sites]
        plan = Plan(plan.routes, hauls_for(scenario, plan.routes, sites, plan.hauls))
        found = audit(scenario, plan)
    return AuditedPlan(plan, found)
