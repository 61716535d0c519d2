"""A plan as a page shows it."""

from typing import NamedTuple

from engine.plan.findings import Audit, AuditedPlan
from engine.scenario.scenario import Scenario


class LabelledPlan(NamedTuple):
    label: str
    scenario: Scenario  # the one that it was audited on
    plan: AuditedPlan
    route_names: tuple[str, ...] = ()  # the planner's own, where there are any

    @property
    def audit(self) -> Audit:
        return self.plan.audit

    @property
    def currency(self) -> str:
        return self.scenario.settings.currency

    def place_name(self, place: str) -> str:
        found = self.scenario.site_by_id.get(place) or self.scenario.stop_by_id.get(place)
        return (found and found.name) or place
