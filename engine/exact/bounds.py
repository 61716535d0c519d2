"""What the solves so far have shown: their solutions, and what no solution can beat."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, isclose
from typing import NamedTuple

import numpy as np

from engine.exact.solver import Outcome, Point
from engine.plan.findings import Proof

AGREEMENT = 1e-6  # of a value: how far the model and the audit may differ by rounding


class Bound(NamedTuple):
    """No solution under the ceilings has a weighted sum below `least`."""

    weights: Point
    ceilings: Point
    least: float


@dataclass
class KnownBounds:
    solutions: list[Outcome] = field(default_factory=list)  # `proven` here means that none dominates it
    bounds: list[Bound] = field(default_factory=list)
    optima: list[Point] = field(default_factory=list)  # the proven rows of the payoff table

    def add_solution(self, outcome: Outcome) -> None:
        if outcome.solution is not None:
            self.solutions.append(outcome)

    def add_bound(self, weights: Point, ceilings: Point, least: float) -> None:
        if least > -inf:
            self.bounds.append(Bound(weights, ceilings, least))

    @property
    def proven_points(self) -> list[Point]:
        return efficient([outcome.point for outcome in self.solutions if outcome.proven], self.optima)

    def proof_of(self, point: Point) -> Proof:
        """The gap is how much a plan that is no worse on the others could gain on the first objective."""
        if any(outcome.proven and is_same(point, outcome.point) for outcome in self.solutions):
            return Proof(True, 0.0)
        gains = [
            (float(np.dot(weights, point)) - least) / weights[0]
            for weights, ceilings, least in self.bounds
            if weights[0] and least < inf and is_within(point, ceilings)
        ]
        return Proof(False, share_of(min(gains), point[0]) if gains else None)

    def is_contradicted_by(self, point: Point) -> bool:
        """Whether a plan with these values would show a proof to be wrong."""
        return any(
            is_within(point, ceilings)
            and np.dot(weights, point) < least - 10 * AGREEMENT * (np.dot(weights, np.abs(point)) + 1)
            for weights, ceilings, least in self.bounds
        )


def share_of(gain: float, value: float) -> float:
    """Where the value is nothing, any gain is the whole of it."""
    return max(gain, 0.0) / (max(abs(value), abs(value - gain)) or 1.0)


def is_within(point: Point, ceilings: Point) -> bool:
    return all(value <= ceiling for value, ceiling in zip(point, ceilings, strict=False))


def is_same(point: Point, other: Point) -> bool:
    return all(
        isclose(*pair, rel_tol=AGREEMENT, abs_tol=AGREEMENT) for pair in zip(point, other, strict=True)
    )


def is_as_good(point: Point, other: Point) -> bool:
    return is_within(point, tuple(value + AGREEMENT * max(abs(value), 1) for value in other))


def efficient(points: list[Point], protected: Sequence[Point] = ()) -> list[Point]:
    """Those that no other dominates, in order. Of points that differ only by rounding, the first is kept.

    Where a front is steep, a neighbour is worse by less than rounding on one objective and clearly better on
    another. It displaces a point, unless that is `protected`.
    """
    firm = {point for point in points if any(is_same(point, other) for other in protected)}

    def displaces(point: Point, other: Point) -> bool:
        if other in firm:
            return is_within(point, other) or is_same(point, other)
        return is_as_good(point, other)

    kept: list[Point] = []
    for point in points:
        if not any(displaces(other, point) for other in kept):
            kept = [other for other in kept if not displaces(point, other)] + [point]
    return sorted(kept)
