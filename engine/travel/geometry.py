"""Straight lines: on the globe or on a plane, without detour."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.scenario.distance import EARTH_RADIUS_KM, straight_km
from engine.scenario.records import Customer, Position, Site, Street


def in_space(positions: Sequence[Position] | NDArray[np.float64], geographic: bool) -> NDArray[np.float64]:
    """Rows of x, y, z in km, in which nearness is plain distance, at the poles and the 180th meridian too."""
    flat = np.array(positions, dtype=float).reshape(-1, 2)
    if not geographic:
        return np.column_stack([flat, np.zeros(len(flat))])
    lon, lat = np.radians(flat).T
    return EARTH_RADIUS_KM * np.column_stack(
        [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    )


def chords_to_km(chords: NDArray[np.float64], geographic: bool) -> NDArray[np.float64]:
    """Distances between rows of `in_space`, as km along the ground."""
    if not geographic:
        return chords
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, chords / (2 * EARTH_RADIUS_KM)))


def between(start: Position, end: Position, share: float, geographic: bool) -> Position:
    """This share of the way from one position to another, the short way round."""
    east = (end.x - start.x + 180) % 360 - 180 if geographic else end.x - start.x
    x = start.x + east * share
    return Position(x - 360 * round(x / 360) if geographic else x, start.y + (end.y - start.y) * share)


def position_of(place: Customer | Site | Street, geographic: bool) -> Position:
    """Where a place is; for a street, halfway along it."""
    if not isinstance(place, Street):
        return place.position
    pieces = [(start, end, straight_km(start, end, geographic)) for start, end in pairwise(place.shape)]
    left = sum(km for _, _, km in pieces) / 2
    for start, end, km in pieces:
        if 0 < km >= left:
            return between(start, end, left / km, geographic)
        left -= km
    return place.shape[0]
