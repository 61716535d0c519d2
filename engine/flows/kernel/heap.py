"""A binary heap of nodes by distance. A node may be in it several times."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.compiling import inlined

WAITING = np.dtype([("distance", "f8"), ("node", "i8")])


@inlined
def push(heap: NDArray[Any], size: int, distance: float, node: int) -> int:
    place = size
    while place and heap[(place - 1) >> 1]["distance"] > distance:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place]["distance"], heap[place]["node"] = distance, node
    return size + 1


@inlined
def pop(heap: NDArray[Any], size: int) -> int:
    size, place = size - 1, 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and heap[child + 1]["distance"] < heap[child]["distance"]:
            child += 1
        if heap[child]["distance"] >= heap[size]["distance"]:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = heap[size]
    return size
