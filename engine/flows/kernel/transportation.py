"""One period's transportation problem, for thousands of sources and few bins (sites and stores).

It is the method of `paths`, on a graph of the bins alone. An edge from one bin to another stands for the
source that is cheapest to move between them, and a bin's edges are listed again only when its sources have
changed. That makes a search some thirty times quicker. What a bin passes to the sink costs more from tier to
tier.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import helper, inlined, kernel
from engine.flows.kernel.heap import WAITING, pop, push
from engine.flows.kernel.min_cost_flow import CRUMB, TIE

BIN = np.dtype(
    [(name, "f8") for name in ("price", "load", "passed", "distance")]
    + [(name, "i8") for name in ("first", "edges", "parent", "via", "mark", "slot")]
)
EDGE = np.dtype([("extra", "f8"), ("bin", "i4"), ("source", "i4"), ("old", "i4"), ("new", "i4")])
STALE = -1  # as a bin's count of edges


class Transportation(NamedTuple):
    options: NDArray[np.int32]  # bins, by source and rank; -1 is none
    costs: Floats  # likewise
    flows: Floats  # likewise
    ends: Floats  # by bin and tier: the load at which the tier ends; the last never does
    rates: Floats  # by bin and tier, rising
    bins: NDArray[Any]  # the last is the sink
    members: NDArray[np.int32]  # source × ranks + rank, by bin
    edges: NDArray[Any]
    heap: NDArray[Any]


def market_of(options: NDArray[np.int32], costs: Floats, bins: int, tiers: int) -> Transportation:
    table, listed = np.zeros(bins + 1, BIN), np.flatnonzero(options >= 0)
    owners = options.ravel()[listed]
    table["first"][1:] = np.cumsum(np.bincount(owners, minlength=bins))
    members = listed[np.argsort(owners.astype(np.min_scalar_type(bins)), kind="stable")].astype(np.int32)
    room = len(members) * options.shape[1]
    ends, rates = np.full((bins, tiers), np.inf), np.zeros((bins, tiers))
    work = np.empty(room, EDGE), np.empty(room + 2 * bins + 2, WAITING)
    return Transportation(options, costs, np.zeros(options.shape), ends, rates, table, members, *work)


@kernel
def clear_market(market: Transportation, supply: Floats) -> None:
    """The bins come with what they hold already, and with a guess at their prices."""
    bins, sink = market.bins, len(market.bins) - 1
    for source in range(len(supply)):
        best, least = -1, np.inf
        for rank in range(market.options.shape[1]):
            market.flows[source, rank], number = 0.0, market.options[source, rank]
            if number >= 0 and market.costs[source, rank] + bins[number]["price"] < least:
                best, least = rank, market.costs[source, rank] + bins[number]["price"]
        if best >= 0:
            market.flows[source, best] = supply[source]
            bins[market.options[source, best]]["load"] += supply[source]
    bins[sink]["load"], bins[sink]["passed"], bins[sink]["price"], bins[sink]["mark"] = 0.0, 0.0, 0.0, 0
    for number in range(sink):
        own, low, high = bins[number], 0.0, 0.0
        for tier in range(market.ends.shape[1]):
            low = market.ends[number, tier] if market.rates[number, tier] < own["price"] else low
            high = market.ends[number, tier] if market.rates[number, tier] <= own["price"] else high
        own["passed"], own["edges"], own["mark"] = min(max(own["load"], low), high), STALE, 0
        bins[sink]["load"] += own["passed"] - own["load"]
    mark = 0
    for root in range(sink + 1):
        while bins[root]["load"] - bins[root]["passed"] > CRUMB:
            mark += 1
            target = _search(market, root, mark)
            if target < 0:  # only crumbs are lacking
                break
            _send(market, root, target)
    for number in range(sink + 1):
        bins[number]["price"] -= bins[sink]["price"]


@helper
def _search(market: Transportation, root: int, mark: int) -> int:
    """Dijkstra's search for the nearest bin that lacks something. Prices rise until that path is free."""
    bins, sink = market.bins, len(market.bins) - 1
    bins[root]["mark"], bins[root]["distance"] = mark, 0.0
    waiting, target, bound = push(market.heap, 0, 0.0, root), -1, np.inf
    while waiting and market.heap[0]["distance"] + TIE < bound:
        number = market.heap[0]["node"]
        waiting, own = pop(market.heap, waiting), bins[number]
        if own["mark"] != mark:
            continue
        own["mark"] = -mark
        if number != sink and own["edges"] == STALE:
            _list_edges(market, number)
        first = own["first"] * market.options.shape[1]
        for step in range(sink if number == sink else own["edges"] + 1):
            if number == sink:
                following, via = step, _tier(market, step, -1)
                extra = -market.rates[step, via] if via >= 0 else np.inf
            elif step == own["edges"]:
                following, via = sink, _tier(market, number, 1)
                extra = market.rates[number, via]
            else:
                via = first + step
                following, extra = market.edges[via]["bin"], market.edges[via]["extra"]
            other = bins[following]
            distance = own["distance"] + max(extra + other["price"] - own["price"], 0.0)
            if distance >= bound or other["mark"] == -mark:
                continue
            if other["mark"] != mark or distance + TIE < other["distance"]:
                other["distance"], other["parent"], other["via"], other["mark"] = distance, number, via, mark
                if other["passed"] - other["load"] > CRUMB:
                    target, bound = following, distance
                else:
                    waiting = push(market.heap, waiting, distance, following)
    for number in range(sink + 1 if target >= 0 else 0):
        if bins[number]["mark"] == -mark:
            bins[number]["price"] += bound - bins[number]["distance"]
    return target


@inlined
def _tier(market: Transportation, number: int, direction: int) -> int:
    """The tier into which one more tonne would go, or from which one would come; -1 if there is none."""
    passed, tier = market.bins[number]["passed"] + direction * CRUMB, 0
    while market.ends[number, tier] <= passed:
        tier += 1
    return tier if passed > 0 else -1


@helper
def _list_edges(market: Transportation, number: int) -> None:
    bins, edges, ranks = market.bins, market.edges, market.options.shape[1]
    first = count = bins[number]["first"] * ranks
    flows = market.flows
    for member in range(bins[number]["first"], bins[number + 1]["first"]):
        source = np.uint32(market.members[member]) // np.uint32(ranks)
        old = market.members[member] - source * ranks
        for new in range(ranks if flows[source, old] > CRUMB else 0):
            following = market.options[source, new]
            if following < 0 or new == old:
                continue
            slot, extra = bins[following]["slot"], market.costs[source, new] - market.costs[source, old]
            if not (first <= slot < count and edges[slot]["bin"] == following):
                slot, count = count, count + 1
                bins[following]["slot"] = slot
            elif edges[slot]["extra"] <= extra:
                continue
            edge = edges[slot]
            edge["extra"], edge["bin"], edge["source"], edge["old"], edge["new"] = (
                extra,
                following,
                source,
                old,
                new,
            )
    bins[number]["edges"] = count - first


@inlined
def _passes_through(market: Transportation, number: int, root: int, source: int) -> bool:
    """Whether the path enters this bin with the source that it leaves with, and so needs none of it there."""
    own = market.bins[number]
    return (
        number != root
        and own["parent"] != len(market.bins) - 1
        and market.edges[own["via"]]["source"] == source
    )


@helper
def _send(market: Transportation, root: int, target: int) -> None:
    """Walks the path twice: to see what fits, and to send it."""
    bins, sink = market.bins, len(market.bins) - 1
    tonnes = min(bins[root]["load"] - bins[root]["passed"], bins[target]["passed"] - bins[target]["load"])
    for walk in range(2):
        number, sent = target, tonnes * walk
        while number != root:
            own, parent, via = bins[number], bins[bins[number]["parent"]], bins[number]["via"]
            if number == sink:
                room = market.ends[own["parent"], via] - parent["passed"]
                parent["passed"], own["load"] = parent["passed"] + sent, own["load"] + sent
            elif own["parent"] == sink:
                room = own["passed"] - (market.ends[number, via - 1] if via else 0.0)
                own["passed"], parent["load"] = own["passed"] - sent, parent["load"] - sent
            else:
                edge = market.edges[via]
                room = market.flows[edge["source"], edge["old"]]
                is_new = market.flows[edge["source"], edge["new"]] <= CRUMB
                market.flows[edge["source"], edge["old"]] -= sent
                market.flows[edge["source"], edge["new"]] += sent
                parent["load"], own["load"] = parent["load"] - sent, own["load"] + sent
                if _passes_through(market, own["parent"], root, edge["source"]):
                    room = np.inf
                if walk and is_new:
                    own["edges"] = STALE
                if walk and room - sent <= CRUMB:
                    parent["edges"] = STALE
            tonnes, number = tonnes if walk else min(tonnes, room), own["parent"]
