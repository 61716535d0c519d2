"""Runs NSGA-II against the clock, on one thread, and audits what is shown."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from math import inf

from engine.methods.hybrid.running import AUDIT_SHARE, SECONDS_TO_STOP, SHOWING_SHARE
from engine.methods.hybrid.selection import non_dominated
from engine.methods.nsga2.encoding import Encoding
from engine.methods.nsga2.evolution import Evolution
from engine.plan.findings import Audit, AuditedPlan
from engine.plan.front import Front, Progress
from engine.plan.plan import Plan
from engine.scenario.objectives import minimised


class Run:
    def __init__(
        self,
        encoding: Encoding,
        empty: Front,
        audit: Callable[[Plan], Audit],
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event,
    ) -> None:
        self.encoding, self.empty, self.audit = encoding, empty, audit
        self.on_progress, self.stop = on_progress, stop
        self.began, self.limit = time.perf_counter(), empty.options.time_limit or inf
        self.audited: dict[bytes, AuditedPlan] = {}
        self.audit_seconds = self.reserve = 0.0  # for one plan, and for the last front

    def front(self) -> Front:
        evolution = Evolution(self.encoding, self.empty.options, self._must_stop)
        wanted, next_look = self.empty.options.generations or inf, 0.0
        while evolution.generations < wanted and not self._must_stop():
            if (now := self._spent) >= next_look:
                shown = self._front(evolution, self._affordable(0.3) if self.on_progress else 1)
                self.reserve = self.audit_seconds * len(evolution.best(self._affordable_at_last()).genomes)
                next_look = self._spent + max(0.3, (self._spent - now) / SHOWING_SHARE)
                if self.on_progress:
                    share = min(max(now / self.limit, evolution.generations / wanted), 1.0)
                    self.on_progress(Progress("searching", share, replace(shown, nearest=None)))
            evolution.breed()
        return self._front(evolution, self._affordable_at_last())

    @property
    def _spent(self) -> float:
        return time.perf_counter() - self.began

    def _must_stop(self) -> bool:
        return self.stop.is_set() or self._spent + self.reserve >= self.limit

    def _affordable(self, seconds: float) -> int:
        if not self.audit_seconds and seconds < inf:
            return 3
        return int(min(max(seconds / (self.audit_seconds or 1.0), 2), self.encoding.most_plans))

    def _affordable_at_last(self) -> int:
        return self._affordable(SECONDS_TO_STOP if self.stop.is_set() else self.limit * AUDIT_SHARE + 0.2)

    def _front(self, evolution: Evolution, most: int) -> Front:
        known, self.audited = self.audited, {}
        for genome in evolution.best(most).genomes:
            if (key := genome.tobytes()) not in known:
                began, plan = time.thread_time(), self.encoding.plan_of(genome)
                known[key] = AuditedPlan(plan, self.audit(plan))
                self.audit_seconds = time.thread_time() - began + 1e-6
            self.audited[key] = known[key]
        checked = list(self.audited.values())
        feasible = [one for one in checked if one.audit.feasible]
        values = [minimised(one.values, self.empty.objectives) for one in feasible]
        return replace(
            self.empty,
            plans=tuple(feasible[index] for index in sorted(non_dominated(values), key=values.__getitem__)),
            nearest=None if feasible else checked[0],
            seconds=self._spent,
            generations=evolution.generations,
            stopped=self.stop.is_set(),
        )
