"""One echelon over all periods, as a graph.

Each period has a node for each source (an origin's waste of one kind) and for each site. A source sends to
its few cheapest sites, or into its origin's store. A site's own store needs no kinds, since it can process
all that it has taken. Limits are kept by a large penalty, so there is always a flow, and it shows what is
missing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import helper, inlined, kernel
from engine.flows.kernel.min_cost_flow import CRUMB, NO_STORE, SINK, Graph

PENALTY = 100.0  # for a tonne that is not taken, or that a minimum lacks


class EchelonProblem(NamedTuple):
    supply: Floats  # by period, origin and kind
    room: Floats  # in store, by period and origin
    holding: Floats  # by origin
    legs: Floats  # by origin and site
    handling: Floats  # by kind and site, with what its residue will cost; infinite where it is not taken
    least: Floats  # these five are by site
    most: Floats
    storage: Floats
    site_holding: Floats
    prices: Floats  # a guess at what each site's limits add to a tonne; the nearer, the quicker


class EchelonSolution(NamedTuple):
    carried: Floats  # by origin and site
    held: Floats  # by period and origin
    untaken: Floats  # by kind
    worth: Floats  # the mean of the periods, by origin and kind
    processed: Floats  # by period, site and kind
    site_held: Floats  # these three are by site
    lacking: Floats  # of the minimum
    prices: Floats


@kernel
def lay_out(subproblem: EchelonProblem, graph: Graph, options: NDArray[np.int32]) -> None:
    """`options` holds each source's sites, by origin, kind and rank."""
    periods, origins, kinds = subproblem.supply.shape
    sites, nodes = len(subproblem.least), graph.nodes
    width, count = origins * kinds + sites, 0
    for period in range(periods):
        first, is_last = 1 + period * width, period == periods - 1
        first_site = first + origins * kinds
        for origin in range(origins):
            store = period * origins + origin
            graph.stores[store]["room"] = subproblem.room[period, origin]
            for kind in range(kinds):
                number = first + origin * kinds + kind
                node, cheapest = nodes[number], count
                node["first_out"], node["worth"] = count, PENALTY
                count = _add(graph, count, number, SINK, PENALTY, np.inf)
                for rank in range(options.shape[2]):
                    site = options[origin, kind, rank]
                    if site < 0:
                        break
                    cost = subproblem.legs[origin, site] + subproblem.handling[kind, site]
                    if rank == 0:
                        cheapest, node["worth"] = count, cost + subproblem.prices[site]
                    count = _add(graph, count, number, first_site + site, cost, np.inf)
                graph.arcs[cheapest]["flow"] = subproblem.supply[period, origin, kind]
                nodes[graph.arcs[cheapest]["head"]]["excess"] += subproblem.supply[period, origin, kind]
                if not is_last and subproblem.room[period, origin] > CRUMB:
                    count = _add(graph, count, number, number + width, subproblem.holding[origin], np.inf)
                    graph.arcs[count - 1]["store"] = store
        for site in range(sites):
            node, price, least = nodes[first_site + site], subproblem.prices[site], subproblem.least[site]
            node["first_out"], node["worth"] = count, price
            spare = subproblem.most[site] - least
            count = _add(graph, count, first_site + site, SINK, -PENALTY, least)
            count = _add(graph, count, first_site + site, SINK, 0.0, spare)
            above = spare if price > 0 else 0.0 if price < 0 else min(max(node["excess"] - least, 0.0), spare)
            graph.arcs[count - 2]["flow"], graph.arcs[count - 1]["flow"] = least, above
            node["excess"] -= least + above
            if not is_last and subproblem.storage[site] > CRUMB:
                cost, most = subproblem.site_holding[site], subproblem.storage[site]
                count = _add(graph, count, first_site + site, first_site + site + width, cost, most)
    nodes[len(nodes) - 1]["first_out"] = count
    _list_incoming(graph, count)


@inlined
def _add(graph: Graph, count: int, tail: int, head: int, cost: float, most: float) -> int:
    arc = graph.arcs[count]
    arc["tail"], arc["head"], arc["store"] = tail, head, NO_STORE
    arc["flow"], arc["cost"], arc["most"] = 0.0, cost, most
    return count + 1


@helper
def _list_incoming(graph: Graph, count: int) -> None:
    nodes = graph.nodes
    for index in range(count):
        nodes[graph.arcs[index]["head"]]["first_in"] += 1
    for number in range(1, len(nodes)):
        nodes[number]["first_in"] += nodes[number - 1]["first_in"]
    for index in range(count - 1, -1, -1):
        head = nodes[graph.arcs[index]["head"]]
        head["first_in"] -= 1
        graph.incoming[head["first_in"]] = index


@kernel
def read_off(subproblem: EchelonProblem, graph: Graph, answer: EchelonSolution, moves: NDArray[Any]) -> int:
    """Fills a zeroed answer, and lists the moves as far as there is room. Returns how many there are."""
    periods, origins, kinds = subproblem.supply.shape
    sites, nodes, arcs, count = len(subproblem.least), graph.nodes, graph.arcs, 0
    for period in range(periods):
        first = 1 + period * (origins * kinds + sites)
        first_site = first + origins * kinds
        for source in range(origins * kinds):
            origin, kind = source // kinds, source % kinds
            answer.worth[origin, kind] += nodes[first + source]["worth"] / periods
            for index in range(nodes[first + source]["first_out"], nodes[first + source + 1]["first_out"]):
                arc = arcs[index]
                if arc["head"] == SINK:
                    answer.untaken[kind] += arc["flow"]
                elif arc["store"] != NO_STORE:
                    answer.held[period, origin] += arc["flow"]
                elif arc["flow"] > 0:
                    site = arc["head"] - first_site
                    answer.carried[origin, site] += arc["flow"]
                    answer.processed[period, site, kind] += arc["flow"]
                    if count < len(moves):
                        move = moves[count]
                        move["period"], move["origin"], move["kind"] = period, origin, kind
                        move["site"], move["tonnes"] = site, arc["flow"]
                    count += 1
        for site in range(sites):
            node = nodes[first_site + site]
            answer.prices[site] += node["worth"] / periods
            answer.lacking[site] += subproblem.least[site] - arcs[node["first_out"]]["flow"]
            if nodes[first_site + site + 1]["first_out"] - node["first_out"] < 3:
                continue
            # What stays in store is the same share of every kind at hand.
            kept, at_hand = arcs[node["first_out"] + 2]["flow"], 1e-300
            answer.site_held[site] += kept
            for kind in range(kinds):
                at_hand += answer.processed[period, site, kind]
            for kind in range(kinds):
                stays = answer.processed[period, site, kind] * min(kept / at_hand, 1.0)
                answer.processed[period, site, kind] -= stays
                answer.processed[period + 1, site, kind] += stays
    return count
