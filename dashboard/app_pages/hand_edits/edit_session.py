"""A plan that is being edited, with its steps and what is selected in it."""

from dataclasses import dataclass, field

from dashboard.map.layers import Id
from engine.editing.edited_plan import EditedPlan
from engine.scenario.scenario import Scenario

STEPS_KEPT = 30


@dataclass
class EditSession:
    start: EditedPlan
    steps: list[EditedPlan] = field(default_factory=list)
    selected: tuple[Id, ...] = ()

    @property
    def current(self) -> EditedPlan:
        return self.steps[-1] if self.steps else self.start

    @property
    def stops(self) -> list[str]:
        return [id for id in self.selected if isinstance(id, str) and id in self.current.scenario.stop_by_id]

    @property
    def routes(self) -> list[int]:
        """Those that are selected, or that serve a selected stop."""
        routes = (id if isinstance(id, int) else self.current.route_of.get(id) for id in self.selected)
        return sorted({at for at in routes if at is not None and at < len(self.current.audited.plan.routes)})

    def push(self, step: EditedPlan) -> None:
        self.steps = [*self.steps[-STEPS_KEPT:], step]

    def undo(self) -> None:
        del self.steps[-1:]

    def rescore(self, scenario: Scenario) -> None:
        """After the scenario has been edited, the same routes are scored on the new one."""
        if self.start.scenario is not scenario:
            self.steps = [EditedPlan.of(scenario, one.audited.plan, one.locked) for one in self.steps[-1:]]
            self.start = EditedPlan.of(scenario, self.start.audited.plan)
