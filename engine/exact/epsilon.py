"""The augmented ε-constraint method (AUGMECON2, Mavrotas and Florios 2013), for one to three objectives.

The first objective is minimised under ceilings on the others, which fall step by step. A little of the others
is added to it, so that no solution is merely as good as another.
"""

from collections.abc import Callable, Sequence
from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from engine.exact.bounds import AGREEMENT, KnownBounds, is_within
from engine.exact.model import ROW_TOLERANCE, Hint
from engine.exact.solver import Outcome, Point, Solver
from engine.scenario.settings import FLOAT_NOISE

STEP = 5e-7  # of a value, to the next ceiling: less than the ledger tells apart
AUGMENTATION = 1e-5  # of the first objective's range, for a complete front; more would skip solutions
GRID_AUGMENTATION = 1e-3  # as published
# The most that one solve takes in each pass, so that a hard one spoils no other.
TIME_SHARES = (0.1, 0.4, 1.0)


class Start(NamedTuple):
    point: Point
    variables: Hint


class Payoff(NamedTuple):
    """Each row is the best for one objective, and then for each of the others in turn."""

    rows: tuple[Point, ...]

    @property
    def best(self) -> Point:
        return tuple(map(min, zip(*self.rows, strict=True)))

    @property
    def worst(self) -> Point:
        return tuple(map(max, zip(*self.rows, strict=True)))

    @property
    def ranges(self) -> Point:
        """Never nothing, so that they can be divided by."""
        return tuple(
            worst - best if worst - best > AGREEMENT * abs(best) + FLOAT_NOISE else max(abs(best), 1.0)
            for best, worst in zip(self.best, self.worst, strict=True)
        )


class EpsilonLoop:
    """With `grid`, each ceiling takes that many values. Without it, the front is found whole."""

    def __init__(
        self,
        solver: Solver,
        starts: Sequence[Start] = (),
        grid: int | None = None,
        on_solved: Callable[[], None] = lambda: None,
    ) -> None:
        self.solver, self.starts, self.grid, self.on_solved = solver, list(starts), grid, on_solved
        self.count = len(solver.units)
        self.known = KnownBounds()
        self.payoff = Payoff(())
        self.share = 0.0  # of the last objective's range that has been swept
        self.seconds_each = inf
        self._is_sure = True  # every answer of this pass has been proven
        self._corners: dict[int, Outcome] = {}
        self._answers: list[tuple[Point, Outcome]] = []
        self._whole = [solver.takes_whole_values(objective) for objective in range(self.count)]

    def run(self, seconds: float = inf) -> bool:
        """True once every step is proven. `seconds` is shared out; the solver keeps the deadline."""
        for share in TIME_SHARES if self.count > 1 else TIME_SHARES[-1:]:
            self.seconds_each = seconds * share
            if self.fill_payoff_table() and self.count > 1:
                self._sweep(self.count - 1, (inf,) * self.count)
            if self._is_sure or self.solver.must_stop():
                break
        return self._is_sure

    def fill_payoff_table(self) -> bool:
        """False where no solution was found, or none exists."""
        self._is_sure, rows = True, []
        for objective in range(self.count):
            corner = self._corners.get(objective) or self._corner(objective)
            if corner.proven:
                self._corners[objective] = corner
            self._is_sure &= corner.proven
            if corner.solution is not None:
                rows.append(corner.point)
            elif corner.proven:
                return False
        if len(rows) < self.count:
            self._is_sure = False
            rows += [start.point for start in self.starts]
        self.payoff = Payoff(tuple(rows))
        return bool(rows)

    @property
    def is_payoff_proven(self) -> bool:
        return len(self._corners) == self.count

    def _corner(self, first: int) -> Outcome:
        ceilings, proven = [inf] * self.count, True
        best: Outcome | None = None
        for objective in (first, *(other for other in range(self.count) if other != first)):
            weights = tuple(float(other == objective) for other in range(self.count))
            outcome = self._solve(weights, tuple(ceilings))
            if outcome.solution is None and best is None:
                return outcome
            proven &= outcome.proven and outcome.solution is not None
            if outcome.solution is None:
                break
            best, value = outcome, outcome.point[objective]
            ceilings[objective] = (
                value + FLOAT_NOISE * abs(value) + ROW_TOLERANCE * self.solver.units[objective]
            )
            self.known.add_solution(best._replace(proven=False))
        assert best is not None
        best = best._replace(proven=proven)
        self.known.add_solution(best)
        if proven:
            self.known.optima.append(best.point)
        if proven and first == 0:
            self._answers.append(((inf,) * self.count, best))
        self.on_solved()
        return best

    def _sweep(self, objective: int, ceilings: Point) -> list[Point]:
        """Lower one ceiling until nothing lies under it, sweeping the earlier objectives at each step."""
        if objective == 0:
            answer = self._answer(ceilings)
            return [] if answer.solution is None else [answer.point]
        found: list[Point] = []
        ceiling, stride = inf, 1.0
        least = self._corners[objective].point[objective] if objective in self._corners else -inf
        while ceiling > -inf and ceiling >= least - FLOAT_NOISE * abs(least):
            points = self._sweep(objective - 1, (*ceilings[:objective], ceiling, *ceilings[objective + 1 :]))
            if not points:
                break
            found += points
            reached = max(point[objective] for point in points)
            # The solver's tolerance may let the last solution under the new ceiling again.
            stride = stride * 4 if reached > ceiling + self._step(objective, ceiling) / 2 else 1.0
            ceiling = self._next_ceiling(objective, min(reached, ceiling), stride)
            if objective == self.count - 1:
                left = (ceiling - self.payoff.best[objective]) / self.payoff.ranges[objective]
                self.share = max(self.share, min(1 - left, 1.0))
        return found

    def _step(self, objective: int, value: float) -> float:
        step = STEP * (abs(value) + self.solver.units[objective])
        return max(step, 1.0) if self._whole[objective] and isfinite(step) else step

    def _next_ceiling(self, objective: int, reached: float, stride: float) -> float:
        below = reached - self._step(objective, reached) * stride
        if self.grid is None:
            return below
        # Passing over the values that the last solution already keeps is AUGMECON2's bypass.
        values = np.linspace(self.payoff.best[objective], self.payoff.worst[objective], self.grid)
        value = float(values[values <= below].max(initial=-inf))
        return value + FLOAT_NOISE * abs(value) if isfinite(value) else value

    def _answer(self, ceilings: Point) -> Outcome:
        for earlier, outcome in self._answers:
            if is_within(ceilings, earlier) and is_within(outcome.point, ceilings):
                return outcome
        outcome = self._solve(self._weights(), ceilings)
        if outcome.proven:
            self._answers.append((ceilings, outcome))
        self._is_sure &= outcome.proven
        self.known.add_solution(outcome)
        self.on_solved()
        return outcome

    def _weights(self) -> Point:
        ranges = self.payoff.ranges
        added = ranges[0] * (AUGMENTATION if self.grid is None else GRID_AUGMENTATION)
        return (1.0, *(added * 0.1**later / span for later, span in enumerate(ranges[1:])))

    def _solve(self, weights: Point, ceilings: Point) -> Outcome:
        if self.solver.must_stop():
            return Outcome(None, (), -inf, False)
        suited = [start for start in self.starts if is_within(start.point, ceilings)]
        # Of equals the latest, which is a solution of this very model.
        start = min(suited[::-1], key=lambda one: _sum_of(weights, one.point), default=None)
        outcome = self.solver.minimise(
            weights, ceilings, start.variables if start else None, self.seconds_each
        )
        self.known.add_bound(weights, ceilings, outcome.bound)
        if outcome.solution is not None:
            self.starts.append(Start(outcome.point, outcome.solution))
        return outcome


def _sum_of(weights: Point, point: Point) -> float:
    return float(f"{np.dot(weights, point):.9g}")
