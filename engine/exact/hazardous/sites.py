"""The best sites for one aim, by branch and bound.

Bounds come from the summed periods. Each choice of sites that they cannot rule out is given its optimal
flows, so a tree that is searched to its end proves the MILP's optimum.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count
from math import floor, inf
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Floats, Numbers
from engine.exact.branch_and_bound import WHOLE_ENOUGH
from engine.exact.hazardous.aggregated import AIM, SummedPeriods
from engine.exact.hazardous.flows import AFFORDABLE, optimal_flows
from engine.exact.hazardous.program import count_arcs
from engine.exact.highs import Status, load, program_of
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import FlowProblem
from engine.flows.schedules import Schedule
from engine.scenario.settings import FLOAT_NOISE

SCALE = 100  # HiGHS's tolerances are absolute, and suit a tonne that costs about this
DEVEX = 1  # HiGHS's usual pricing would be worked out anew for each basis that it is given


def suits_a_tree(network: FlowProblem) -> bool:
    """Whether each of its programs is solved in a few tenths of a second, as none can be stopped."""
    return count_arcs(network, frozenset(network.sites.tolist())) <= AFFORDABLE * min(network.periods, 8)


class Node(NamedTuple):
    bound: float
    number: int  # breaks ties
    lows: Floats  # these four are by whole variable
    highs: Floats
    values: Floats
    reduced_costs: Floats
    basis: Any


class SiteTree:
    """Chooses `among` these sites. It passes over nodes that cannot gain the share `gap`."""

    def __init__(
        self,
        costs: WeightedCosts,
        among: frozenset[int],
        gap: float = 0.0,
        must_stop: Callable[[], bool] = bool,
    ) -> None:
        self.costs, self.gap, self.must_stop = costs, gap, must_stop
        summed = SummedPeriods(costs, among)
        program = program_of(summed.model)._replace(costs=SCALE * summed.model.objective(AIM))
        self.whole = np.flatnonzero(program.whole).astype(np.int32)
        self.sites = np.array(list(summed.opens), np.intp)  # theirs are the first of the whole variables
        self._role_counts = np.searchsorted(self.whole, summed.role_counts)
        options = {"presolve": "off", "simplex_dual_edge_weight_strategy": DEVEX}
        self.solver = load(program.relaxed_to(np.arange(len(program.costs))), options)
        self.found: dict[frozenset[int], Schedule | None] = {}
        self.value = inf  # of the best plan
        self.solves, self._numbers, self._has_failed = 0, count(), False
        # By direction and variable: the sum of the bound's rises for a whole step, and how many were seen.
        self._rises, self._seen = np.zeros((2, 2, len(self.whole)))
        self._root = self._solved(program.lows[self.whole], program.highs[self.whole], None)
        self._open = [self._root] if self._root else []

    @property
    def cutoff(self) -> float:
        return self.value - self.gap * abs(self.value) if self.value < inf else inf

    @property
    def is_searched(self) -> bool:
        return not self._open or self._open[0].bound >= self.cutoff

    @property
    def bound(self) -> float:
        """No choice among these sites has a lower value."""
        return -inf if self._has_failed else min([self.cutoff, *(node.bound for node in self._open[:1])])

    @property
    def best(self) -> Schedule | None:
        weights = self.costs.weights
        return min(filter(None, self.found.values()), key=lambda one: weights @ one.values, default=None)

    def search(self, solves: float = inf) -> None:
        """To the end, or until it must stop or has solved so many programs. It can be taken up again."""
        while not (self.is_searched or self.solves > solves or self.must_stop()):
            self._dive()

    def shares_open(self) -> Floats:
        """By site: the most that it is open in the relaxation, as it is or with whole numbers of sites."""
        if (root := self._root) is None:
            return np.zeros(len(self.sites))
        lows, highs, counts = root.lows.copy(), root.highs.copy(), self._role_counts
        lows[counts] = highs[counts] = np.ceil(root.values[counts] - 0.25)  # one too few seldom has room
        rounded = self._solved(lows, highs, root.basis) or root
        return np.maximum(root.values, rounded.values)[: len(self.sites)]

    def try_sites(self, sites: frozenset[int]) -> None:
        if sites not in self.found:
            weights = self.costs.weights
            flows = optimal_flows(self.costs.network, sites, weights, self.must_stop)
            if flows or not self.must_stop():
                self.found[sites] = flows
                self.value = min(self.value, float(weights @ flows.values) if flows else inf)

    def _dive(self) -> None:
        """From the node with the lowest bound, follows the better branch until it ends."""
        nodes = [heappop(self._open)]
        while nodes and not self.must_stop():
            nodes = sorted(node for node in self._children(nodes[0]) if node and node.bound < self.cutoff)
            for node in nodes[1:]:
                heappush(self._open, node)
        for node in nodes[:1]:
            heappush(self._open, node)

    def _children(self, node: Node) -> list[Node | None]:
        too_dear = node.reduced_costs > self.cutoff - node.bound + 1e-8
        node = node._replace(highs=np.where(too_dear, node.lows, node.highs))
        doubtful = np.flatnonzero(np.abs(node.values - node.values.round()) > WHOLE_ENOUGH)
        return self._split_best(node, doubtful) if len(doubtful) else self._split_whole(node)

    def _split_best(self, node: Node, doubtful: Numbers) -> list[Node | None]:
        """On the variable that has raised both bounds most so far. One that is new is tried first."""
        steps, ceiling = np.array([node.values % 1, -node.values % 1]), node.bound + 0.1 * abs(node.bound)

        def measured(variable: int) -> list[Node | None]:
            children = self._split(node, variable, floor(node.values[variable]))
            bounds = np.array([child.bound if child else min(self.value, ceiling) for child in children])
            self._rises[:, variable] += (bounds - node.bound) / np.maximum(steps[:, variable], 0.05)
            self._seen[:, variable] += 1
            return children

        tried = {one: measured(one) for one in doubtful if not (self._seen[0, one] or self.must_stop())}
        expected = (steps * self._rises)[:, doubtful] / self._seen[:, doubtful].clip(1)
        chosen = doubtful[np.maximum(expected, FLOAT_NOISE).prod(axis=0).argmax()]
        return tried.get(chosen) or measured(chosen)

    def _split_whole(self, node: Node) -> list[Node | None]:
        """These sites may be worse than their bound, and others in the node better."""
        values, loose = node.values.round(), node.lows < node.highs
        self.try_sites(sites := frozenset(self.sites[values[: len(self.sites)] > 0].tolist()))
        if sites not in self.found:  # Stop came first
            return [node]
        if not loose.any() or node.bound >= self.cutoff:
            return []
        variable = int(np.argmax(loose * (1 + values - node.lows)))
        return self._split(node, variable, max(values[variable] - 1, node.lows[variable]))

    def _split(self, node: Node, variable: int, below: float) -> list[Node | None]:
        lows, highs = node.lows.copy(), node.highs.copy()
        highs[variable], lows[variable] = below, below + 1
        return [self._solved(node.lows, highs, node.basis), self._solved(lows, node.highs, node.basis)]

    def _solved(self, lows: Floats, highs: Floats, basis: Any) -> Node | None:
        """None where nothing in it can beat the best plan."""
        solver, self.solves = self.solver, self.solves + 1
        solver.changeColsBounds(len(self.whole), self.whole, lows, highs)
        solver.setOptionValue("objective_bound", SCALE * self.value)
        if basis is not None:
            solver.setBasis(basis)
        solver.run()
        if (status := solver.getModelStatus()) != Status.kOptimal:
            self._has_failed |= status not in (Status.kInfeasible, Status.kObjectiveBound)
            return None
        answer, bound = solver.getSolution(), solver.getObjectiveValue() / SCALE
        values, reduced = (np.array(part)[self.whole] for part in (answer.col_value, answer.col_dual))
        return Node(bound, next(self._numbers), lows, highs, values, reduced / SCALE, solver.getBasis())
