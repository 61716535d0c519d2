"""Capacity-bound centroid clustering, from which the studies make their first routes."""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import kernel


@kernel
def grow_cluster(points: Floats, loads: Floats, room: Floats, waiting: NDArray[np.int64], left: int) -> int:
    """Begins with the last of the `left` stops that wait, and adds the nearest to the centroid while it fits.

    The members move to the end of those, and the number of the others is returned. `room` is used up."""
    east = north = 0.0
    size, nearest = 0, left - 1
    while left:
        stop = waiting[nearest]
        for limit in range(len(room)):
            room[limit] -= loads[stop, limit]
            if size and room[limit] < 0:
                return left
        left, size = left - 1, size + 1
        waiting[nearest], waiting[left] = waiting[left], stop
        east += (points[stop, 0] - east) / size
        north += (points[stop, 1] - north) / size
        least = np.inf
        for place in range(left):
            across, up = points[waiting[place], 0] - east, points[waiting[place], 1] - north
            if across * across + up * up < least:
                nearest, least = place, across * across + up * up
    return left
