"""Minimum-cost flow by successive shortest paths, from any prices at the start.

A node's worth is what one more tonne there would cost to be rid of. The sink takes and gives any amount, and
is never searched through, so each search stays near its root. Arcs may share the room of one store. That is
beyond a network flow: a full store keeps whatever came first, and the result may then be a little above the
least cost.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.compiling import helper, inlined, kernel
from engine.flows.kernel.heap import WAITING, pop, push

SINK, NO_STORE = 0, -1
CRUMB = 1e-10  # tonnes
TIE = 1e-12  # costs are scaled to about 1

NODE = np.dtype(
    [
        ("worth", "f8"),
        ("excess", "f8"),
        ("distance", "f8"),
        ("first_out", "i4"),  # its arcs end where those of the next node begin
        ("first_in", "i4"),
        ("via", "i4"),
        ("mark", "i4"),  # the number of the search that last reached it, negated once it is settled
    ],
    align=True,
)
ARC = np.dtype(
    [("flow", "f8"), ("cost", "f8"), ("most", "f8"), ("tail", "i4"), ("head", "i4"), ("store", "i4")],
    align=True,
)
STORE = np.dtype([("room", "f8"), ("uses", "i8")])


class Graph(NamedTuple):
    nodes: NDArray[Any]  # and one more, which ends the last one's arcs
    arcs: NDArray[Any]
    incoming: NDArray[np.int32]  # arcs by their head
    stores: NDArray[Any]
    heap: NDArray[Any]
    settled: NDArray[np.int32]
    searches: NDArray[np.int64]  # one counter


def empty_graph(nodes: int, arcs: int, stores: int) -> Graph:
    return Graph(
        np.zeros(nodes + 1, NODE),
        np.empty(arcs, ARC),
        np.empty(arcs, np.int32),
        np.zeros(stores, STORE),
        np.empty(arcs + 1, WAITING),
        np.empty(nodes, np.int32),
        np.zeros(1, np.int64),
    )


@kernel
def balance(graph: Graph) -> None:
    """Sends every excess on and fills every lack."""
    for sign in (1, -1):
        for root in range(1, len(graph.nodes) - 1):
            while sign * graph.nodes[root]["excess"] > CRUMB:
                _search_and_send(graph, root, sign)


@helper
def _search_and_send(graph: Graph, root: int, sign: int) -> None:
    """Dijkstra's search: with the flow from an excess (sign 1), or against it from a lack (-1)."""
    nodes, arcs, settled = graph.nodes, graph.arcs, graph.settled
    graph.searches[0] += 1
    mark = graph.searches[0]
    nodes[root]["mark"], nodes[root]["distance"], settled[0] = -mark, 0.0, root
    count, scanned, waiting, target, bound = 1, 0, 0, -1, np.inf
    while True:
        while scanned == count and waiting and graph.heap[0]["distance"] < bound:
            number = graph.heap[0]["node"]
            waiting = pop(graph.heap, waiting)
            if nodes[number]["mark"] == mark:
                nodes[number]["mark"], settled[count] = -mark, number
                count += 1
        if scanned == count or nodes[settled[scanned]]["distance"] + TIE >= bound:
            break
        node, following = nodes[settled[scanned]], nodes[settled[scanned] + 1]
        scanned += 1
        outs = following["first_out"] - node["first_out"]
        for step in range(outs + following["first_in"] - node["first_in"]):
            index = (
                node["first_out"] + step if step < outs else graph.incoming[node["first_in"] + step - outs]
            )
            arc, change = arcs[index], sign if step < outs else -sign
            if _room(graph.stores, arc, change) <= CRUMB:
                continue
            number = arc["head"] if step < outs else arc["tail"]
            other = nodes[number]
            extra = change * (arc["cost"] + nodes[arc["head"]]["worth"] - nodes[arc["tail"]]["worth"])
            distance = node["distance"] + (extra if extra > TIE else 0.0)
            if distance >= bound or other["mark"] == -mark:
                continue
            if other["mark"] == mark and distance >= other["distance"]:
                continue
            other["distance"], other["via"], other["mark"] = distance, index, mark
            if number == SINK or sign * other["excess"] < -CRUMB:
                target, bound = number, distance
            elif extra <= TIE:
                other["mark"], settled[count] = -mark, number
                count += 1
            else:
                waiting = push(graph.heap, waiting, distance, number)
    if target < 0:  # only crumbs lead away
        nodes[root]["excess"] = 0.0
        return
    for step in range(count):
        node = nodes[settled[step]]
        node["worth"] += sign * (bound - node["distance"])
    _send(graph, root, target, sign)


@helper
def _send(graph: Graph, root: int, target: int, sign: int) -> None:
    """Walks the path three times: to count its uses of each store, to see what fits, and to send it."""
    nodes = graph.nodes
    tonnes = sign * nodes[root]["excess"]
    if target != SINK:
        tonnes = min(tonnes, -sign * nodes[target]["excess"])
    for walk in range(3):
        number = target
        while number != root:
            arc = graph.arcs[nodes[number]["via"]]
            change = sign if arc["head"] == number else -sign
            number = arc["tail"] if arc["head"] == number else arc["head"]
            uses = 1
            if arc["store"] != NO_STORE:
                store = graph.stores[arc["store"]]
                if walk == 0 and change > 0:
                    store["uses"] += 1
                elif walk == 1 and change > 0:
                    uses = store["uses"]
                elif walk == 2:
                    store["room"], store["uses"] = store["room"] - change * tonnes, 0
            if walk == 1:
                tonnes = min(tonnes, _room(graph.stores, arc, change) / uses)
            elif walk == 2:
                arc["flow"] += change * tonnes
    nodes[root]["excess"] -= sign * tonnes
    nodes[target]["excess"] += sign * tonnes


@inlined
def _room(stores: NDArray[Any], arc: Any, change: int) -> float:
    if change < 0:
        return arc["flow"]
    return arc["most"] - arc["flow"] if arc["store"] == NO_STORE else stores[arc["store"]]["room"]
