"""Measures of fronts. A front is a table with a row for each plan, in which less is better."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import moocore
import numpy as np
from scipy.spatial.distance import cdist

from engine.arrays import Floats
from engine.methods.compromise import SLACK, ObjectiveScale

REFERENCE = 1.1  # hypervolume is measured up to here, so that the worst plan on an objective still counts


class Measure(NamedTuple):
    title: str
    help: str
    more_is_better: bool


MEASURES: Mapping[str, Measure] = {
    "hypervolume": Measure("Hypervolume", "How much of the best known trade-off it covers; 1 is all.", True),
    "igd_plus": Measure("IGD+", "How far it lags behind the best known plans, on average.", False),
    "nps": Measure("Plans (NPS)", "How many plans it offers.", True),
    "sm1": Measure("Spacing (SM1)", "How unevenly its plans lie, by straight distances.", False),
    "sm2": Measure("Spacing (SM2)", "How unevenly its plans lie, by city-block distances.", False),
    "dm": Measure("Diversity (DM)", "The root of the sum of each plan's distance to its farthest.", True),
    "diameter": Measure("Largest distance", "Between any two of its plans.", True),
    "md": Measure("Maximum spread (MD)", "The diagonal of the box round its plans.", True),
    "mid": Measure(
        "Distance to the ideal (MID)", "From its plans to the best of everything, on average.", False
    ),
    "ras": Measure("RAS", "Its plans' summed shares above the best values, on average.", False),
}


def efficient(table: Floats) -> Floats:
    """The distinct rows that none dominates."""
    distinct = np.unique(table, axis=0)
    return distinct[moocore.is_nondominated(distinct)] if min(distinct.shape) > 1 else distinct[:1]


class ReferenceFront:
    """Measures fronts against each other. The best known front is the best of all their plans.

    Distances are in shares of each objective's range over all these fronts, or if `raw`, in its own units."""

    def __init__(self, objectives: tuple[str, ...], fronts: Sequence[Floats], raw: bool = False) -> None:
        plans = np.vstack(fronts)
        plans = plans if len(plans) else np.zeros((1, len(objectives)))
        self.objective_scale = ObjectiveScale(objectives, plans.min(axis=0), plans.max(axis=0))
        self.units = np.ones(len(objectives)) if raw else self.objective_scale.ranges
        self.known = efficient(plans)
        self._whole = self._volume(self.known)

    def hypervolume(self, table: Floats) -> float:
        """As a share of the best known front's."""
        return self._volume(table) / self._whole

    def measures(self, table: Floats) -> dict[str, float | None]:
        """A front with no plan covers nothing, and its other measures are None."""
        if not len(table):
            return {**dict.fromkeys(MEASURES), "hypervolume": 0.0, "nps": 0}
        best, table = self.objective_scale.best, efficient(table)
        points, known = (table - best) / self.units, (self.known - best) / self.units
        distances = cdist(points, points)
        sizes = np.where(np.abs(best) > SLACK, np.abs(best), self.objective_scale.ranges)
        lags = np.linalg.norm(np.maximum(points[:, None] - known, 0), axis=2)
        return {
            "hypervolume": self.hypervolume(table),
            "igd_plus": float(lags.min(axis=0).mean()),
            "nps": len(table),
            "sm1": _spacing(distances),
            "sm2": _spacing(cdist(points, points, "cityblock")),
            "dm": float(np.sqrt(distances.max(axis=1).sum())),
            "diameter": float(distances.max()),
            "md": float(np.linalg.norm(np.ptp(points, axis=0))),
            "mid": float(np.linalg.norm(points, axis=1).mean()),
            "ras": float(((table - best) / sizes).sum(axis=1).mean()),
        }

    def _volume(self, table: Floats) -> float:
        points = (table - self.objective_scale.best) / self.objective_scale.ranges
        points = points[(points < REFERENCE).all(axis=1)]
        if not len(points) or points.shape[1] == 1:
            return float(REFERENCE - points.min(initial=REFERENCE))
        return float(moocore.hypervolume(points, ref=[REFERENCE] * points.shape[1]))


def _spacing(distances: Floats) -> float:
    return float(np.sort(distances, axis=1)[:, 1].std(ddof=1)) if len(distances) > 1 else 0.0
