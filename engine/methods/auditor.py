"""Audits a search's plans, as many as the time allows."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from engine.methods.hybrid.selection import non_dominated
from engine.plan.findings import Audit, AuditedPlan
from engine.plan.plan import Plan
from engine.scenario.objectives import minimised
from engine.scenario.settings import FLOAT_NOISE

SHOWING_SHARE = 0.04  # of the time, at most, goes on audits for the growing front
LAST_SHARE = 0.15  # and on those of the last
SHOWING_SECONDS = 0.3  # at most for one showing, and at least between two
SECONDS_TO_STOP = 0.4


class Auditor:
    def __init__(self, plan_of: Callable[[Any], Plan], audit: Callable[[Plan], Audit], most: int) -> None:
        self.plan_of, self.audit, self.most = plan_of, audit, most
        self.seconds = 0.0  # for one plan, once that is known

    def check(self, content: Any) -> AuditedPlan:
        began = time.thread_time()
        plan = self.plan_of(content)
        checked = AuditedPlan(plan, self.audit(plan))
        seconds = time.thread_time() - began + 1e-6
        self.seconds = (self.seconds + seconds) / 2 if self.seconds else seconds
        return checked

    def plans_to_show(self) -> int:
        return self._plans_within(SHOWING_SECONDS, 2) if self.seconds else 3

    def plans_at_last(self, time_limit: float, stopped: bool, fewest: int = 2) -> int:
        return self._plans_within(SECONDS_TO_STOP if stopped else time_limit * LAST_SHARE + 0.2, fewest)

    def _plans_within(self, seconds: float, fewest: int) -> int:
        return int(min(max(seconds / max(self.seconds, FLOAT_NOISE), fewest), self.most))


def pause_after_showing(seconds: float) -> float:
    return max(SHOWING_SECONDS, seconds / SHOWING_SHARE)


def efficient(plans: Sequence[AuditedPlan], objectives: Sequence[str]) -> tuple[AuditedPlan, ...]:
    """The feasible plans that no other dominates, in the order of the objectives."""
    feasible = [plan for plan in plans if plan.audit.feasible]
    values = [minimised(plan.values, objectives) for plan in feasible]
    return tuple(feasible[index] for index in sorted(non_dominated(values), key=values.__getitem__))
