"""A contraction hierarchy (Geisberger, Sanders, Schultes and Delling), for tables over a whole city.

Lanes are taken out one by one, the least important first. A shortcut joins two neighbours wherever the
quickest way between them led through the lane that went.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import helper, kernel
from engine.travel.streets.graph import Graph
from engine.travel.streets.heap import Lanes, drop_least, push
from engine.travel.streets.paths import Labels, new_labels, wipe

OUT, IN = 0, 1
END = -1
# A search for a way round may give up after so many lanes. That only adds a needless shortcut.
SETTLED_TO_WEIGH, SETTLED_TO_CONTRACT = 30, 300
MOST_NEIGHBOURS = 1 << 20

LINK = np.dtype([("effort", "f8"), ("km", "f8"), ("ends", "i4", 2), ("next", "i4", 2)], align=True)


class Links(NamedTuple):
    """Turns and shortcuts. Each is in two chains: OUT of its tail, where ends[OUT] is its head, and IN."""

    rows: NDArray[np.void]
    first: NDArray[np.int32]  # by side and lane
    used: NDArray[np.int64]  # one figure: the rows so far


class Order(NamedTuple):
    rank: Lanes  # END until the lane is taken out
    depth: Lanes
    keys: Floats
    queue: Lanes
    waiting: NDArray[np.int64]  # one figure: the size of the queue


def contract(graph: Graph) -> tuple[Lanes, NDArray[np.void]]:
    """Each lane's rank, and all links."""
    count = len(graph.km)
    links = Links(
        np.zeros(2 * len(graph.onto) + 16, LINK), np.full((2, count), END, np.int32), np.zeros(1, int)
    )
    order = Order(
        np.full(count, END, np.int32),
        np.zeros(count, np.int32),
        np.zeros(count + 1),
        np.zeros(count + 1, np.int32),
        np.zeros(1, int),
    )
    labels = new_labels(count, MOST_NEIGHBOURS)
    _begin(graph, links, order, labels)
    while not _go_on(links, order, labels):
        links = links._replace(rows=np.concatenate([links.rows, np.zeros(len(links.rows) // 2, LINK)]))
    return order.rank, links.rows[: links.used[0]]


@helper
def _link(links: Links, tail: int, head: int, effort: float, km: float) -> None:
    at = links.first[OUT, tail]
    while at != END and links.rows[at].ends[OUT] != head:
        at = links.rows[at].next[OUT]
    if at == END:
        at = links.used[0]
        links.used[0] += 1
        row = links.rows[at]
        row.effort, row.ends[OUT], row.ends[IN] = np.inf, head, tail
        row.next[OUT], row.next[IN] = links.first[OUT, tail], links.first[IN, head]
        links.first[OUT, tail] = links.first[IN, head] = at
    if effort < links.rows[at].effort:
        links.rows[at].effort, links.rows[at].km = effort, km


@helper
def _search_round(links: Links, labels: Labels, start: int, lane: int, to_lane: float, most: int) -> int:
    """Labels the ways from `start` that avoid `lane`, as far as they could beat one through it."""
    limit, open_ends, at = 0.0, 0, links.first[OUT, lane]
    while at != END:
        row = links.rows[at]
        head, at = row.ends[OUT], row.next[OUT]
        if head != start:
            # These two labels are free here, and mark the lanes to reach with the effort to beat.
            labels.before[head], labels.km[head] = lane + 1, to_lane + row.effort
            limit, open_ends = max(limit, to_lane + row.effort), open_ends + 1
    labels.effort[start], labels.touched[0], touched = 0.0, start, 1
    size = push(labels.keys, labels.queue, 0, 0.0, start)
    while size and most and open_ends and size < MOST_NEIGHBOURS:
        effort, here = labels.keys[0], labels.queue[0]
        size = drop_least(labels.keys, labels.queue, size)
        if effort > labels.effort[here]:
            continue
        most, at = most - 1, links.first[OUT, here]
        while at != END:
            row = links.rows[at]
            onto, reached, at = row.ends[OUT], effort + row.effort, row.next[OUT]
            if reached <= limit and reached < labels.effort[onto] and onto != lane:
                if labels.before[onto] == lane + 1 and reached <= labels.km[onto] < labels.effort[onto]:
                    open_ends -= 1
                if labels.effort[onto] == np.inf:
                    labels.touched[touched] = onto
                    touched += 1
                labels.effort[onto] = reached
                size = push(labels.keys, labels.queue, size, reached, onto)
    return touched


@helper
def _bridge(links: Links, labels: Labels, lane: int, for_real: bool) -> int:
    """Counts the shortcuts that taking a lane out needs, and `for_real` adds them."""
    needed, coming = 0, links.first[IN, lane]
    most = SETTLED_TO_CONTRACT if for_real else SETTLED_TO_WEIGH
    while coming != END:
        before = links.rows[coming]
        tail = int(before.ends[IN])
        touched = _search_round(links, labels, tail, lane, before.effort, most)
        going = links.first[OUT, lane]
        while going != END:
            after = links.rows[going]
            head, effort = int(after.ends[OUT]), before.effort + after.effort
            if effort < labels.effort[head]:
                needed += 1
                if for_real:
                    _link(links, tail, head, effort, before.km + after.km)
            going = after.next[OUT]
        wipe(labels, touched)
        coming = before.next[IN]
    return needed


@helper
def _degree(links: Links, side: int, lane: int) -> int:
    count, at = 0, links.first[side, lane]
    while at != END:
        count, at = count + 1, links.rows[at].next[side]
    return count


@helper
def _importance(links: Links, order: Order, labels: Labels, lane: int) -> float:
    going = _degree(links, OUT, lane) + _degree(links, IN, lane)
    return order.depth[lane] + 4 * _bridge(links, labels, lane, False) / (going + 1e-3)


@helper
def _detach(links: Links, order: Order, lane: int) -> None:
    for side in range(2):
        at, back = links.first[side, lane], 1 - side
        while at != END:
            other = links.rows[at].ends[side]
            order.depth[other] = max(order.depth[other], order.depth[lane] + 1)
            earlier = links.first[back, other]
            if earlier == at:
                links.first[back, other] = links.rows[at].next[back]
            else:
                while links.rows[earlier].next[back] != at:
                    earlier = links.rows[earlier].next[back]
                links.rows[earlier].next[back] = links.rows[at].next[back]
            at = links.rows[at].next[side]


@kernel
def _begin(graph: Graph, links: Links, order: Order, labels: Labels) -> None:
    for lane in range(len(graph.km)):
        for turn in range(graph.first[lane], graph.first[lane + 1]):
            if graph.onto[turn] != lane:
                effort = graph.effort[lane] + graph.turning[turn]
                _link(links, lane, int(graph.onto[turn]), effort, graph.km[lane])
    for lane in range(len(graph.km)):
        importance = _importance(links, order, labels, lane)
        order.waiting[0] = push(order.keys, order.queue, order.waiting[0], importance, lane)


@kernel
def _go_on(links: Links, order: Order, labels: Labels) -> bool:
    """False if the links need more room first."""
    while order.waiting[0]:
        lane = int(order.queue[0])
        if links.used[0] + _degree(links, OUT, lane) * _degree(links, IN, lane) > len(links.rows):
            return False
        size = drop_least(order.keys, order.queue, order.waiting[0])
        importance = _importance(links, order, labels, lane)
        if size and importance > order.keys[0]:
            size = push(order.keys, order.queue, size, importance, lane)
        else:
            _bridge(links, labels, lane, True)
            _detach(links, order, lane)
            order.rank[lane] = len(order.rank) - 1 - size
        order.waiting[0] = size
    return True
