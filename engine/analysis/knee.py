"""The plan at the bend of a front, past which a little more of one objective costs much of another."""

import numpy as np
from numpy.typing import NDArray

from engine.plan.front import Front
from engine.plan.measures import NOTICED_OVERLAP
from engine.scenario.objectives import minimised
from engine.scenario.settings import FLOAT_NOISE

LEAST_BEND = 1e-6


def knee(front: Front) -> int | None:
    """Its index among the plans, or None where the front has no bend.

    With each objective scaled from 0 at its best to 1 at its worst, it is the plan with the least sum. For
    two objectives that is the plan farthest from the line between the front's ends.
    """
    if len(front.plans) < 3:
        return None
    values = np.array([minimised(plan.values, front.objectives) for plan in front.plans])
    ranges = np.ptp(values, axis=0)
    varying = ranges > FLOAT_NOISE * np.abs(values).max(axis=0)
    if varying.sum() < 2:
        return None
    sums = ((values - values.min(axis=0))[:, varying] / ranges[varying]).sum(axis=1)
    sums[_are_tangled(front)] = np.inf
    best = int(sums.argmin())
    return best if sums[best] < varying.sum() - 1 - LEAST_BEND else None


def _are_tangled(front: Front) -> NDArray[np.bool_]:
    """Few moves can be bought with overlap, which a planner who asked for compact rounds would not do."""
    if not front.scenario.settings.is_compact or "changed" not in front.objectives:
        return np.zeros(len(front.plans), bool)
    overlaps = np.array([plan.values["overlap"] for plan in front.plans])
    todays = [plan.values["overlap"] for plan in front.plans if not plan.values["changed"]]
    return overlaps > max([overlaps.min(), *todays]) + NOTICED_OVERLAP
