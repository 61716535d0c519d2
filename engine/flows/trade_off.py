"""The whole trade-off of one choice of sites.

Weights find only its corners. A blend of flows with the same sites keeps every limit too, and the blends of
neighbouring corners are all the rest.
"""

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from engine.arrays import Floats
from engine.flows.schedules import Schedule, Stage
from engine.scenario.settings import FLOAT_NOISE

MOST_SOLVES = 30
SLIGHT = 1e-5  # the weight that breaks ties
NOTICEABLE = 1e-3  # of the ranges


class Face(NamedTuple):
    corners: tuple[Schedule, ...]
    weights: Floats  # under which all of it is best
    extent: float


class Blend(NamedTuple):
    corners: tuple[Schedule, ...]
    shares: Floats

    @property
    def values(self) -> tuple[float, ...]:
        return tuple((self.shares @ [corner.values for corner in self.corners]).tolist())

    def schedule(self) -> Schedule:
        stages = zip(*(corner.stages for corner in self.corners), strict=True)
        return Schedule(tuple(_blended(alike, self.shares) for alike in stages), self.values)


def faces_of(
    best_for: Callable[[Floats], Schedule | None], chosen: Sequence[int], sizes: Floats
) -> list[Face]:
    """Each corner alone, and then the faces between them. Weights and `sizes` are by chosen objective."""
    corners: list[Face] = []
    for weights in np.eye(len(chosen)).clip(SLIGHT) / sizes:
        if (found := best_for(weights)) is None:
            return []
        corners.append(Face((found,), weights, 0.0))

    def values() -> Floats:
        return np.array([corner.corners[0].values for corner in corners])[:, chosen]

    ranges = np.ptp(values(), axis=0)
    if not (varies := ranges > 1e-7 * np.abs(values()).max(axis=0) + FLOAT_NOISE).sum() > 1:
        return corners
    ranges, asked = np.where(varies, ranges, np.abs(values()[0]) + 1), set[bytes]()
    while True:
        points = (values() - values().min(axis=0)) / ranges
        sides = _sides(points)
        new = [normal for _, normal in sides if normal.round(4).tobytes() not in asked]
        if not new or len(asked) >= MOST_SOLVES:
            break
        for normal in new[: MOST_SOLVES - len(asked)]:
            asked.add(normal.round(4).tobytes())
            weights = normal.clip(SLIGHT) / ranges
            found = best_for(weights)
            if found and np.take(found.values, chosen) @ weights < (values() @ weights).min() - NOTICEABLE:
                corners.append(Face((found,), weights, 0.0))
    return corners + [
        Face(
            tuple(corners[end].corners[0] for end in ends),
            normal.clip(SLIGHT) / ranges,
            float(np.linalg.norm(np.ptp(points[ends], axis=0))) ** (len(ends) - 1),
        )
        for ends, normal in sides
    ]


def some_blends(faces: Sequence[Face], count: int, rng: Random) -> Iterator[tuple[Blend, Face]]:
    """Every corner, and this many blends at random."""
    yield from ((Blend(face.corners, np.ones(1)), face) for face in faces if len(face.corners) == 1)
    extents = [face.extent for face in faces]
    for face in rng.choices(faces, extents, k=count) if any(extents) else ():
        shares = np.array([rng.expovariate(1) for _ in face.corners])
        yield Blend(face.corners, shares / shares.sum()), face


def _sides(points: Floats) -> list[tuple[list[int], Floats]]:
    """The ends and the normal of each side that faces the ideal point."""
    count, width = points.shape
    # With a worse twin of each point on each axis, the hull has a volume even if the front is a line.
    hull = ConvexHull(np.concatenate([points, *(points + 10 * axis for axis in np.eye(width))]))
    sides = {}
    for ends, plane in zip(hull.simplices, hull.equations, strict=True):
        if (plane[:-1] < FLOAT_NOISE).all() and (ends < count).sum() > 1:
            sides[tuple(sorted(ends[ends < count].tolist()))] = np.abs(plane[:-1])
    return [(list(ends), normal) for ends, normal in sides.items()]


def _blended(stages: Sequence[Stage], shares: Floats) -> Stage:
    moves = np.concatenate([stage.moves for stage in stages])
    tonnes = moves["tonnes"] * np.repeat(shares, [len(stage.moves) for stage in stages])
    moves["tonnes"] = 0.0
    moves, numbers = np.unique(moves, return_inverse=True)
    moves["tonnes"] = np.bincount(numbers, tonnes, len(moves))
    processed = np.tensordot(shares, [stage.processed for stage in stages], 1)
    return stages[0]._replace(moves=moves, processed=processed)
