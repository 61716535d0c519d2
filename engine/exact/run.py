"""Runs the exact method against the clock, audits what it finds, and says what is proven."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from time import perf_counter

from engine.exact.bounds import AGREEMENT, efficient, is_as_good
from engine.exact.epsilon import EpsilonLoop, Start
from engine.exact.model import Formulation, Solution
from engine.exact.scalarised import Scalarisation, best_for
from engine.exact.solver import Point, Solver
from engine.plan.findings import Audit, AuditedPlan, Proof
from engine.plan.front import Front, Progress
from engine.plan.plan import Plan
from engine.scenario.objectives import minimised

USUAL_GRIDS = {1: None, 2: 20, 3: 6}  # by the number of objectives, where the front has no end of plans
SECONDS_BETWEEN_REPORTS = 0.25
UNKNOWN = Proof(False, None)
DISAGREEMENT = (
    "The audit and the exact model disagree about a plan, which happens when figures differ too much in size "
    "for the solver. The plans shown have passed the audit, but none is claimed as proven."
)


class Clock:
    def __init__(self, limit: float | None, is_stopped: Callable[[], bool]) -> None:
        self.limit, self.is_stopped, self.began = limit or inf, is_stopped, perf_counter()

    @property
    def spent(self) -> float:
        return perf_counter() - self.began

    @property
    def left(self) -> float:
        return 0.0 if self.is_stopped() else max(self.limit - self.spent, 0.0)


class ExactRun:
    """`searched` has the plans to start from. They stand in for any that there is no time to prove."""

    def __init__(
        self,
        formulation: Formulation,
        searched: Front,
        audit: Callable[[Plan], Audit],
        clock: Clock,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.formulation, self.searched, self.audit = formulation, searched, audit
        self.clock, self.on_progress = clock, on_progress
        self.objectives = searched.objectives
        usual = USUAL_GRIDS[len(self.objectives)] if formulation.continuous else None
        self.grid = searched.options.grid or usual
        starts = [Start(self._point(one), formulation.start_from(one.plan)) for one in searched.plans]
        solver = Solver(formulation.model, self.objectives, self._must_stop, formulation.shortcuts)
        self.loop = EpsilonLoop(solver, starts, self.grid, self._show_plans)
        self.shown = searched
        self._audited: dict[Point, AuditedPlan] = {}
        self._is_doubted = False
        self._next_report = 0.0

    def front(self) -> Front:
        complete = self.loop.run(self.clock.left)
        plans = self._plans(with_searched=not complete)
        complete &= not self._is_doubted
        if complete and not plans:
            return self._ended((), "The exact method has proven that no plan keeps every limit.", complete)
        return self._ended(plans, self._verdict(plans, complete), complete and self.grid is None)

    def compromises(self, aims: Sequence[Scalarisation]) -> Front:
        """One plan for each aim, and fewer where aims agree."""
        self.loop.seconds_each = self.clock.left / (len(self.objectives) + len(aims))
        if not self.loop.fill_payoff_table():
            return self.front()
        found: list[AuditedPlan] = []
        for number, aim in enumerate(aims):
            if self.clock.left and (best := best_for(aim, self.loop, self.clock.left / (len(aims) - number))):
                audited = self._audit(best[0], tuple((self.loop.solver.factors @ best[0]).tolist()))
                found += [replace(audited, proof=best[1])] if audited.audit.feasible else []
            self.loop.share = (number + 1) / len(aims)
        if not found:
            plans = tuple(replace(one, proof=UNKNOWN) for one in self._plans(with_searched=True))
            return self._ended(plans, "The exact method had no time to apply the rule; nothing is proven.")
        if self._is_doubted:
            return self._ended(self._efficient([replace(one, proof=UNKNOWN) for one in found]), DISAGREEMENT)
        return self._ended(self._efficient(found), "")

    def _ended(self, plans: tuple[AuditedPlan, ...], note: str, complete: bool = False) -> Front:
        return replace(
            self.searched,
            plans=plans,
            nearest=None if plans else self.searched.nearest,
            seconds=self.clock.spent,
            stopped=self.clock.is_stopped() and not complete,
            notes=(*self.searched.notes, *filter(None, [note])),
            complete=complete,
        )

    def _verdict(self, plans: Sequence[AuditedPlan], complete: bool) -> str:
        if self._is_doubted:
            return DISAGREEMENT
        if complete and len(self.objectives) == 1:
            return "Proven: no plan is better."
        if complete and self.grid:
            return (
                "Proven: no plan beats any of these. They sample the trade-off at "
                f"{self.grid} levels of each objective after the first; there may be more between them."
            )
        if complete:
            return "Proven: no plan beats any of these, and no trade-off is missing."
        cause = "was stopped" if self.clock.is_stopped() else "ran out of time"
        if not plans:
            return f"The exact method {cause} before it had found a plan or shown that there is none."
        proven = sum(map(_is_proven, plans))
        return (
            f"The exact method {cause} with {proven} of {len(plans)} plans proven; others may be missing. "
            "A gap is the most that a plan's first objective could improve at no cost to the others."
        )

    def _plans(self, with_searched: bool) -> tuple[AuditedPlan, ...]:
        known = self.loop.known
        solved = sorted(known.solutions, key=lambda outcome: not outcome.proven)
        wanted = {*known.proven_points, *efficient([outcome.point for outcome in solved])}
        found = [
            self._audit(outcome.solution, outcome.point)
            for outcome in solved
            if outcome.point in wanted and outcome.solution is not None
        ]
        self._is_doubted |= any(known.is_contradicted_by(self._point(one)) for one in self.searched.plans)
        plans = [*(one for one in found if one.audit.feasible), *self.searched.plans]
        if self._is_doubted:
            return tuple(replace(one, proof=UNKNOWN) for one in self._efficient(plans))
        judged = [replace(one, proof=known.proof_of(self._point(one))) for one in plans]
        proven = self._efficient([one for one in judged if _is_proven(one)], known.optima)
        if not with_searched:
            return proven
        unproven = [one for one in judged if not _is_proven(one)]
        return self._efficient([*proven, *unproven], [self._point(one) for one in proven])

    def _efficient(
        self, plans: Sequence[AuditedPlan], protected: Sequence[Point] = ()
    ) -> tuple[AuditedPlan, ...]:
        """Of plans with the same values, the cheapest: it matters where cost is not an objective."""
        by_point: dict[Point, AuditedPlan] = {}
        for one in sorted(plans, key=lambda one: float(f"{one.values['cost']:.6g}")):
            by_point.setdefault(self._point(one), one)
        return tuple(by_point[point] for point in efficient(list(by_point), protected))

    def _audit(self, solution: Solution, claimed: Point) -> AuditedPlan:
        if claimed not in self._audited:
            plan = self.formulation.plan_of(solution)
            self._audited[claimed] = audited = AuditedPlan(plan, self.audit(plan))
            # The model may overstate a wait that it was not minimising, but must never understate.
            allowed = tuple(value + 10 * AGREEMENT * abs(value) for value in claimed)
            self._is_doubted |= not (audited.audit.feasible and is_as_good(self._point(audited), allowed))
        return self._audited[claimed]

    def _point(self, audited: AuditedPlan) -> Point:
        return minimised(audited.values, self.objectives)

    def _show_plans(self) -> None:
        if self.on_progress:
            self.shown = replace(self.searched, plans=self._plans(with_searched=True))
            self._report()

    def _report(self) -> None:
        self._next_report = self.clock.spent + SECONDS_BETWEEN_REPORTS
        if self.on_progress:
            share = min(max(self.clock.spent / self.clock.limit, self.loop.share), 1.0)
            self.on_progress(Progress("proving", share, replace(self.shown, seconds=self.clock.spent)))

    def _must_stop(self) -> bool:
        if self.clock.spent > self._next_report:
            self._report()
        return not self.clock.left


def _is_proven(audited: AuditedPlan) -> bool:
    return bool(audited.proof and audited.proof.proven)
