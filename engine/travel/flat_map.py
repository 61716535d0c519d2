"""Positions as km on a plane, for measuring and drawing shapes."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.scenario.distance import KM_A_DEGREE
from engine.scenario.records import Position

Courses = Sequence[Sequence[Position]]


class FlatMap:
    """Km east and north of an origin, which is true enough across a city or a region."""

    def __init__(self, origin: Position, geographic: bool) -> None:
        self.geographic = geographic
        self.origin = np.array(origin if geographic else (0.0, 0.0))
        self.scale = KM_A_DEGREE * np.array([math.cos(math.radians(origin.y)), 1]) if geographic else 1.0

    def flatten(self, positions: Sequence[Position] | Floats) -> Floats:
        moved = np.array(positions, float).reshape(-1, 2) - self.origin
        if self.geographic:
            moved[:, 0] -= 360 * np.round(moved[:, 0] / 360)
        return moved * self.scale

    def positions(self, points: Floats) -> list[Position]:
        """Undoes `flatten`."""
        moved = points / self.scale + self.origin
        if self.geographic:
            moved[:, 0] -= 360 * np.round(moved[:, 0] / 360)
        return [Position(x, y) for x, y in moved.tolist()]

    def lines(self, courses: Courses) -> NDArray[np.object_]:
        corners = self.flatten(np.fromiter(chain.from_iterable(chain.from_iterable(courses)), float))
        return shapely.linestrings(corners, indices=np.repeat(range(len(courses)), list(map(len, courses))))
