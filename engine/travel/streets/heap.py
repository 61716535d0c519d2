"""A binary heap of lanes, least key first, in two arrays. The caller keeps its size."""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import inlined

Lanes = NDArray[np.int32]


@inlined
def push(keys: Floats, lanes: Lanes, size: int, key: float, lane: int) -> int:
    place = size
    while place and keys[(place - 1) >> 1] > key:
        parent = (place - 1) >> 1
        keys[place], lanes[place] = keys[parent], lanes[parent]
        place = parent
    keys[place], lanes[place] = key, lane
    return size + 1


@inlined
def drop_least(keys: Floats, lanes: Lanes, size: int) -> int:
    size -= 1
    key, place, child = keys[size], 0, 1
    while child < size:
        child += keys[child + 1] < keys[child]
        if keys[child] >= key:
            break
        keys[place], lanes[place] = keys[child], lanes[child]
        place, child = child, 2 * child + 1
    keys[place], lanes[place] = key, lanes[size]
    return size
