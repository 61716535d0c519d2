"""Weights from comparisons with the most and the least important criterion (Rezaei 2015, the ratio model)."""

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np

from engine.scenario.problems import InputError, Problem

MOST_TIMES = 9


class CriterionWeights(NamedTuple):
    weights: tuple[float, ...]  # they sum to 1
    error: float  # ξ: the most by which a ratio of weights differs from its comparison
    inconsistency: float  # ξ over the largest that it could be: 0 where all comparisons agree, and up to 1


def best_worst(best_to_others: Sequence[float], others_to_worst: Sequence[float]) -> CriterionWeights:
    """How many times as much the best criterion matters as each, and each as the worst, from 1 to 9."""
    over, under = np.array(best_to_others, float), np.array(others_to_worst, float)
    best, worst = _ends(over, under)
    span = float(over[worst])
    others = [one for one in range(len(over)) if one not in (best, worst)]

    def room(error: float) -> tuple[float, float]:
        """What the best's weight may be, where the worst's is 1."""
        lows = np.maximum(over[others] - error, 0) * np.maximum(under[others] - error, 0)
        highs = (over[others] + error) * (under[others] + error)
        return float(lows.max(initial=span - error)), float(highs.min(initial=span + error))

    too_small, error = 0.0, float(MOST_TIMES)
    for _ in range(60):
        middle = (too_small + error) / 2
        low, high = room(middle)
        too_small, error = (too_small, middle) if low <= high else (middle, error)
    top = sum(room(error)) / 2
    # With four criteria or more some weights have room to move, and take its middle.
    lows = np.maximum(under - error, top / (over + error))
    highs = np.minimum(under + error, top / np.maximum(over - error, 1e-12))
    weights = (lows + highs) / 2
    weights[best], weights[worst] = top, 1.0
    largest = (1 + 2 * span - sqrt(1 + 8 * span)) / 2
    error = round(error, 12)
    return CriterionWeights(
        tuple((weights / weights.sum()).tolist()), error, error / largest if error else 0.0
    )


def _ends(over: np.ndarray, under: np.ndarray) -> tuple[int, int]:
    if len(over) != len(under) or len(over) < 2:
        raise InputError(Problem("both lists of comparisons need one number for each criterion"))
    if not all(1 <= times <= MOST_TIMES for times in (*over, *under)):
        raise InputError(Problem(f"a comparison must be from 1 to {MOST_TIMES}"))
    best, worst = int(np.lexsort((-under, over))[0]), int(np.lexsort((over, -under))[-1])
    if over[best] != 1 or under[worst] != 1:
        raise InputError(
            Problem("the best criterion is 1 in the first list, and the worst is 1 in the second")
        )
    if not over[worst] == under[best] == max(*over, *under):
        raise InputError(
            Problem("the best against the worst must be the same in both lists, and the largest")
        )
    return best, worst
