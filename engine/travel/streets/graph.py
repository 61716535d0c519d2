"""The lanes and turns as the arrays that the path kernels read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.travel.streets.network import Network

# A path's effort is its minutes plus this much for each km, so the shorter of equally quick paths wins.
TIE_BREAK = 1e-7


class Graph(NamedTuple):
    first: NDArray[np.int32]  # the turns out of lane i are those from first[i] to first[i + 1]
    onto: NDArray[np.int32]
    turning: NDArray[np.float64]  # each turn's minutes
    effort: NDArray[np.float64]  # each lane's
    km: NDArray[np.float64]


def graph_of(network: Network, speed_kmh: float, u_turn_min: float, backwards: bool = False) -> Graph:
    streets = network.plain // 2
    km = network.km[streets]
    effort = km * (60 / np.nan_to_num(network.speed_kmh[streets], nan=speed_kmh) + TIE_BREAK)
    start, end = (network.turn_to, network.turn_from) if backwards else (network.turn_from, network.turn_to)
    order = np.argsort(start, kind="stable")
    first = np.searchsorted(start[order], np.arange(len(km) + 1))
    turning = np.where(network.is_u_turn[order], float(u_turn_min), 0.0)
    return Graph(first.astype(np.int32), end[order].astype(np.int32), turning, effort, km)
