"""Branch and bound over HiGHS's linear programs, for a model that says what to branch on.

A choice among thousands of routes has a tight relaxation, which is solved in milliseconds, while HiGHS's own
tree spends seconds on cuts first. It also cannot be told to settle the sites before the routes.
"""

from collections.abc import Callable
from math import ceil, floor, inf
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from engine.exact.highs import Program, Status, load
from engine.exact.model import LAST, Model, Solution

WHOLE_ENOUGH = 1e-7
MOST_NODES = 20_000  # a tree that is larger needs HiGHS's cuts after all
PIVOTS_BETWEEN_LOOKS = 200
WORTH_SHRINKING = 300  # variables


class Guide:
    """A model's advice on branching, as arrays."""

    def __init__(self, model: Model) -> None:
        self.ranks = np.full(len(model.variable_names), LAST)
        self.ranks[list(model.ranks)] = list(model.ranks.values())
        self.split_ranks = np.array([split.rank for split in model.splits], int)
        self.sides = [np.asarray(side, int) for split in model.splits for side in (split.these, split.those)]
        rows = np.repeat(np.arange(len(self.sides)), [len(side) for side in self.sides])
        columns = np.concatenate([np.zeros(0, int), *self.sides])
        shape = (len(self.sides), len(self.ranks))
        self.members = csc_array((np.ones(len(rows), np.float32), (rows, columns)), shape)


class Relaxation:
    """The linear program over some of the variables; the others are nothing."""

    def __init__(self, program: Program, kept: NDArray) -> None:
        self.kept, self.whole = kept, program.whole[kept]
        self.lows, self.highs = program.lows[kept], program.highs[kept]
        options = {"presolve": "off", "simplex_iteration_limit": PIVOTS_BETWEEN_LOOKS}
        self.solver = load(program.relaxed_to(kept), options)

    def limit(self, lows: NDArray, highs: NDArray) -> None:
        changed = np.flatnonzero((lows != self.lows) | (highs != self.highs)).astype(np.int32)
        self.solver.changeColsBounds(len(changed), changed, lows[changed], highs[changed])
        self.lows, self.highs = lows, highs


class Node(NamedTuple):
    relaxation: Relaxation
    lows: NDArray
    highs: NDArray
    bound: float


class Tree:
    """`floors` holds, for each variable, the least that a solution can cost in which it is not nothing."""

    def __init__(
        self, program: Program, guide: Guide, floors: NDArray, must_stop: Callable[[], bool]
    ) -> None:
        self.program, self.guide, self.floors, self.must_stop = program, guide, floors, must_stop
        self.solution: Solution | None = None
        self.cost = inf
        self.nodes = 0
        root = Relaxation(program, np.flatnonzero((program.highs != 0) | (program.lows != 0)))
        self._open = [Node(root, root.lows, root.highs, -inf)]

    @property
    def bound(self) -> float:
        return min([self.cost, *(node.bound for node in self._open)])

    def try_first(self, variables: NDArray, values: NDArray) -> None:
        root, fixed = self._open[0], np.full(len(self.program.costs), np.nan)
        fixed[variables] = values
        fixed = np.where(root.relaxation.whole, fixed[root.relaxation.kept].round(), np.nan)
        lows, highs = np.fmax(root.lows, fixed), np.fmin(root.highs, fixed)
        self._open.append(Node(root.relaxation, lows, highs, -inf))

    def search(self) -> bool:
        """True if the whole tree was searched."""
        while self._open:
            if self.nodes >= MOST_NODES or self.must_stop():
                return False
            children = self._children(self._open[-1])
            if children is None:
                return False
            self._open[-1:] = children
        return True

    @property
    def _cutoff(self) -> float:
        return self.cost - 1e-6 - 1e-10 * abs(self.cost) if self.cost < inf else inf

    def _children(self, node: Node) -> list[Node] | None:
        """The likelier comes last. None where the program could not be solved."""
        highs = np.where(self.floors[node.relaxation.kept] >= self._cutoff, 0.0, node.highs)
        if node.bound >= self._cutoff or (node.lows > highs).any():
            return []
        self.nodes += 1
        node = self._shrunk(node._replace(highs=highs))
        solver = self._solved(node)
        status = solver.getModelStatus()
        if status in (Status.kInfeasible, Status.kObjectiveBound):
            return []
        if status != Status.kOptimal:
            return None
        bound, answer = solver.getObjectiveValue(), solver.getSolution()
        if bound >= self._cutoff:
            return []
        values, whole = np.array(answer.col_value), node.relaxation.whole
        doubts = np.where(whole, np.abs(values - values.round()), 0.0)
        if doubts.max() <= WHOLE_ENOUGH:
            self.solution, self.cost = np.zeros(len(self.program.costs)), bound
            self.solution[node.relaxation.kept] = values
            return []
        # A variable whose next unit would cost more than is left to gain stays where it is.
        too_dear = whole & (np.array(answer.col_dual) >= self._cutoff - bound + 1e-7)
        node = node._replace(highs=np.where(too_dear, node.lows, node.highs), bound=bound)
        return self._branch(node, values, doubts)

    def _shrunk(self, node: Node) -> Node:
        alive = (node.highs != 0) | (node.lows != 0)
        if len(alive) < WORTH_SHRINKING or not 0 < alive.mean() < 0.3:
            return node
        smaller = Relaxation(self.program, node.relaxation.kept[alive])
        return Node(smaller, node.lows[alive], node.highs[alive], node.bound)

    def _solved(self, node: Node) -> highspy.Highs:
        solver = node.relaxation.solver
        node.relaxation.limit(node.lows, node.highs)
        solver.setOptionValue("objective_bound", self._cutoff)
        for attempt in range(1, 1000):
            solver.run()
            status = solver.getModelStatus()
            if status in (Status.kOptimal, Status.kInfeasible, Status.kObjectiveBound) or self.must_stop():
                break
            if status != Status.kIterationLimit:
                if attempt > 2:
                    break
                solver.clearSolver()
        return solver

    def _branch(self, node: Node, values: NDArray, doubts: NDArray) -> list[Node]:
        """On whatever is most in doubt, among those of the first rank that has any doubt."""
        kept, guide = node.relaxation.kept, self.guide
        used = np.flatnonzero(values > WHOLE_ENOUGH)
        sides = (guide.members[:, kept[used]] @ values[used]).reshape(-1, 2)
        doubts = np.concatenate([doubts, sides.min(axis=1)])
        ranks = np.concatenate([guide.ranks[kept], guide.split_ranks])
        chosen = int(np.argmax(np.where(doubts > WHOLE_ENOUGH, doubts - ranks, -inf)))
        if chosen >= len(kept):
            split = chosen - len(kept)
            lighter = int(np.argmin(sides[split]))
            return [self._without(node, guide.sides[2 * split + side]) for side in (1 - lighter, lighter)]
        down, up = node._replace(highs=node.highs.copy()), node._replace(lows=node.lows.copy())
        down.highs[chosen], up.lows[chosen] = floor(values[chosen]), ceil(values[chosen])
        return [up, down] if values[chosen] % 1 < 0.4 and guide.ranks[kept[chosen]] < LAST else [down, up]

    def _without(self, node: Node, variables: NDArray) -> Node:
        barred = np.zeros(len(self.program.costs), bool)
        barred[variables] = True
        return node._replace(highs=np.where(barred[node.relaxation.kept], 0.0, node.highs))
