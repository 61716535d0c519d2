"""Runs NSGA-II against the clock, on one thread, and audits what is shown."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from math import inf

from engine.methods.auditor import Auditor, efficient, pause_after_showing
from engine.methods.nsga2.encoding import Encoding
from engine.methods.nsga2.evolution import Evolution
from engine.plan.findings import Audit, AuditedPlan
from engine.plan.front import Front, Progress
from engine.plan.plan import Plan


class Run:
    def __init__(
        self,
        encoding: Encoding,
        empty: Front,
        audit: Callable[[Plan], Audit],
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event,
        began: float,
    ) -> None:
        self.encoding, self.empty = encoding, empty
        self.auditor = Auditor(encoding.plan_of, audit, encoding.most_plans)
        self.on_progress, self.stop = on_progress, stop
        self.began, self.limit = began, empty.options.time_limit or inf
        self.audited: dict[bytes, AuditedPlan] = {}
        self.reserve = 0.0  # seconds, to audit the last front

    def front(self) -> Front:
        evolution = Evolution(self.encoding, self.empty.options, self._must_stop)
        wanted, next_look = self.empty.options.generations or inf, 0.0
        while evolution.generations < wanted and not self._must_stop():
            if (now := self._spent) >= next_look:
                shown = self._front(evolution, self.auditor.plans_to_show() if self.on_progress else 1)
                self.reserve = self.auditor.seconds * len(evolution.best(self._affordable_at_last()).genomes)
                next_look = self._spent + pause_after_showing(self._spent - now)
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

    def _affordable_at_last(self) -> int:
        return self.auditor.plans_at_last(self.limit, self.stop.is_set())

    def _front(self, evolution: Evolution, most: int) -> Front:
        known, self.audited = self.audited, {}
        for genome in evolution.best(most).genomes:
            key = genome.tobytes()
            self.audited[key] = known[key] = known.get(key) or self.auditor.check(genome)
        checked = list(self.audited.values())
        plans = efficient(checked, self.empty.objectives)
        return replace(
            self.empty,
            plans=plans,
            nearest=None if plans else checked[0],
            seconds=self._spent,
            generations=evolution.generations,
            stopped=self.stop.is_set(),
        )
