"""The courses of all streets on one flat sheet, in km."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.scenario.ground import EARTH_RADIUS_KM
from engine.scenario.records import Position, Street

Floats = NDArray[np.float64]
Courses = Sequence[Sequence[Position]]
KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)
OSM_PREFIX = "osm-"  # of the ids of streets from OpenStreetMap


def credit_for(streets: Sequence[Street]) -> str:
    """What any map of these streets has to say."""
    return "© OpenStreetMap contributors" if any(one.id.startswith(OSM_PREFIX) for one in streets) else ""


class Sheet:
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


class Shapes:
    def __init__(self, streets: Sequence[Street], geographic: bool) -> None:
        self.streets, self.sheet = streets, Sheet(streets[0].shape[0], geographic)
        self.lines = self.sheet.lines([street.shape for street in streets])
        self.corners = shapely.get_coordinates(self.lines)
        self.first = np.cumsum([0, *(len(street.shape) for street in streets)])
        steps = np.hypot(*np.diff(self.corners, axis=0).T)
        steps[self.first[1:-1] - 1] = 0.001  # any gap keeps one street's end apart from the next one's start
        self.run = np.concatenate([[0.0], np.cumsum(steps)])  # at each corner, over all streets in turn
        self.begins = self.run[self.first[:-1]]
        self.lengths = self.run[self.first[1:] - 1] - self.begins

    @cached_property
    def setting_off(self) -> Floats:
        """For each lane, the unit vector in which it begins."""
        starts, ends = self.first[:-1], self.first[1:] - 1
        forward, backward = (
            self.corners[starts + 1] - self.corners[starts],
            self.corners[ends - 1] - self.corners[ends],
        )
        steps = np.stack([forward, backward], axis=1).reshape(-1, 2)
        return steps / np.maximum(np.hypot(*steps.T), 1e-12)[:, None]

    def points_at(self, streets: NDArray[np.intp], shares: Floats) -> Floats:
        run = self.begins[streets] + np.clip(shares, 0, 1) * self.lengths[streets]
        corner = np.searchsorted(self.run, run, "right") - 1
        corner = np.clip(corner, self.first[streets], self.first[streets + 1] - 2)
        part = (run - self.run[corner]) / np.maximum(self.run[corner + 1] - self.run[corner], 1e-12)
        return self.corners[corner] + part[:, None] * (self.corners[corner + 1] - self.corners[corner])

    def piece(self, lane: int, start: float, end: float) -> Sequence[Position]:
        """The course of a lane between two shares of its length."""
        street, backwards = divmod(lane, 2)
        shape = self.streets[street].shape
        low, high = (1 - end, 1 - start) if backwards else (start, end)
        if low > 0 or high < 1:
            run = self.run[self.first[street] : self.first[street + 1]] - self.begins[street]
            between = (run > low * run[-1] + 1e-9) & (run < high * run[-1] - 1e-9)
            cuts = self.sheet.positions(self.points_at(np.array([street, street]), np.array([low, high])))
            at_ends = {0.0: shape[0], 1.0: shape[-1]}
            inner = (shape[corner] for corner in np.flatnonzero(between))
            shape = (at_ends.get(low, cuts[0]), *inner, at_ends.get(high, cuts[1]))
        return shape[::-1] if backwards else shape
