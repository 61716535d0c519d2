"""Dijkstra's search from spot to spot. A lane's label is the effort of getting to its beginning."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import helper, inlined, kernel
from engine.travel.streets.gates import GateList
from engine.travel.streets.graph import TIE_BREAK, Graph
from engine.travel.streets.heap import Lanes, drop_least, push


class Labels(NamedTuple):
    """One thread's working space. Between searches every effort is infinite."""

    effort: Floats
    km: Floats
    before: Lanes  # the lane before; at a path's start, -1 less the index of its spot
    touched: Lanes
    keys: Floats
    queue: Lanes


def new_labels(lanes: int, turns: int) -> Labels:
    room = 2 * turns + lanes + 2
    return Labels(
        np.full(lanes, np.inf),
        np.zeros(lanes),
        np.zeros(lanes, np.int32),
        np.zeros(lanes, np.int32),
        np.zeros(room),
        np.zeros(room, np.int32),
    )


def new_rows(sources: GateList, targets: GateList) -> Floats:
    return np.empty((2, len(sources.first) - 1, len(targets.first) - 1))


@inlined
def arrive(graph: Graph, labels: Labels, starts: Floats, ends: Floats) -> tuple[float, float, int, int]:
    """The best effort and km to any of the ends, that end, and the start if no junction lies between."""
    best, km, best_end, best_start = np.inf, np.inf, -1, -1
    for end in range(len(ends)):
        lane, share, turning = int(ends[end, 0]), ends[end, 1], ends[end, 2]
        effort = labels.effort[lane] + share * graph.effort[lane] + turning
        if effort < best:
            best, km, best_end, best_start = effort, labels.km[lane] + share * graph.km[lane], end, -1
        for start in range(len(starts)):
            if starts[start, 0] == lane and starts[start, 1] <= share + 1e-12:
                part = max(share - starts[start, 1], 0.0)
                effort = starts[start, 2] + part * graph.effort[lane] + turning
                if effort <= best:
                    best, km, best_end, best_start = effort, part * graph.km[lane], end, start
    return best, km, best_end, best_start


@helper
def arrive_at_all(
    graph: Graph, labels: Labels, starts: Floats, targets: GateList, kms: Floats, minutes: Floats
) -> None:
    for target in range(len(targets.first) - 1):
        ends = targets.spots[targets.first[target] : targets.first[target + 1]]
        effort, km, _, _ = arrive(graph, labels, starts, ends)
        kms[target], minutes[target] = km, max(effort - TIE_BREAK * km, 0.0) if km < np.inf else km


@helper
def spread(graph: Graph, labels: Labels, starts: Floats, ends: Floats) -> int:
    """Labels lanes until the best way to the ends is known; with no ends, all. Returns how many."""
    size = touched = start = 0
    limit = arrive(graph, labels, starts, ends)[0]
    while start < len(starts) or size:
        if start < len(starts):
            lane, left = int(starts[start, 0]), 1 - starts[start, 1]
            effort, km = starts[start, 2] + left * graph.effort[lane], left * graph.km[lane]
            start += 1
            before = -start
        else:
            effort, lane = labels.keys[0], labels.queue[0]
            size = drop_least(labels.keys, labels.queue, size)
            if effort >= limit:
                break
            if effort > labels.effort[lane]:
                continue
            for end in range(len(ends)):
                if ends[end, 0] == lane:
                    limit = min(limit, effort + ends[end, 1] * graph.effort[lane] + ends[end, 2])
            effort, km, before = effort + graph.effort[lane], labels.km[lane] + graph.km[lane], lane
        for turn in range(graph.first[lane], graph.first[lane + 1]):
            onto, reached = graph.onto[turn], effort + graph.turning[turn]
            if reached < labels.effort[onto]:
                if labels.effort[onto] == np.inf:
                    labels.touched[touched] = onto
                    touched += 1
                labels.effort[onto], labels.km[onto], labels.before[onto] = reached, km, before
                size = push(labels.keys, labels.queue, size, reached, onto)
    return touched


@helper
def wipe(labels: Labels, touched: int) -> None:
    for index in range(touched):
        labels.effort[labels.touched[index]] = np.inf


@kernel
def find_leg(graph: Graph, labels: Labels, starts: Floats, ends: Floats) -> tuple[float, float, int, int]:
    """As `arrive`. The path can then be read from `labels.before`."""
    touched = spread(graph, labels, starts, ends)
    found = arrive(graph, labels, starts, ends)
    wipe(labels, touched)
    return found


@kernel
def find_rows(
    graph: Graph, labels: Labels, sources: GateList, targets: GateList, found: NDArray[np.float64]
) -> None:
    """Fills found[0] with the km and found[1] with the minutes, a row for each source."""
    for source in range(len(sources.first) - 1):
        starts = sources.spots[sources.first[source] : sources.first[source + 1]]
        touched = spread(graph, labels, starts, starts[:0])
        arrive_at_all(graph, labels, starts, targets, found[0, source], found[1, source])
        wipe(labels, touched)
