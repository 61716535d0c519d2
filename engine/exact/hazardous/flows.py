"""The best flows for given sites: a linear program on HiGHS."""

from collections.abc import Callable
from math import inf

import numpy as np
from scipy.sparse import csc_array, vstack

from engine.arrays import Floats, Numbers
from engine.exact.hazardous.program import FlowProgram
from engine.exact.highs import SerialHighs, Status
from engine.flows.problem_data import FlowProblem
from engine.flows.schedules import Schedule

AFFORDABLE = 6_000  # flows, of which HiGHS finds the best in under a second
NO_CEILINGS = np.full(3, inf)
PIVOTS_BETWEEN_LOOKS = 600
GAIN = 1e-7  # HiGHS's own tolerance on reduced costs


class FlowSolver:
    """The program with some of its arcs, and perhaps with a ceiling on each objective."""

    def __init__(
        self, program: FlowProgram, must_stop: Callable[[], bool], ceilings: Floats = NO_CEILINGS
    ) -> None:
        self.program, self.picked, self.must_stop = program, np.zeros(0, np.intp), must_stop
        self.values, self.weights = np.zeros((0, 3)), np.zeros(3)
        # HiGHS's tolerances are absolute, so a tonne counts about 1 under a ceiling, and 100 in the aim.
        self.sizes = np.abs(np.concatenate([program.values, program.arcs["values"], np.zeros((1, 3))]))
        capped = np.isfinite(ceilings)
        self.caps = np.diag(1 / np.where(self.sizes.any(axis=0), self.sizes.max(axis=0), 1.0))[capped]
        lows, highs = (bounds.ravel() for bounds in program.row_bounds())
        lows = np.r_[lows, np.full(len(self.caps), -inf)]
        highs = np.r_[highs, self.caps[:, capped] @ (ceilings - program.fixed_values)[capped]]
        self.empty_fits = bool((lows <= 0).all())
        self.highs = SerialHighs({"primal_feasibility_tolerance": 1e-8})
        self.highs.addRows(len(lows), lows, highs, 0, np.zeros(len(lows), np.int32), [], [])
        self._add(program.matrix(), program.values)
        if program.network.periods * len(program.arcs) > AFFORDABLE:
            for event in (self.highs.cbSimplexInterrupt, self.highs.cbIpmInterrupt):
                event.subscribe(lambda asked: asked.interrupt(must_stop()))
        else:  # asking at every iteration would slow a small one, and so does presolving
            self.highs.setOptionValue("presolve", "off")
            self.highs.setOptionValue("simplex_iteration_limit", PIVOTS_BETWEEN_LOOKS)

    def add_arcs(self, picked: Numbers) -> None:
        self._add(self.program.arc_matrix(picked), self.program.arc_values(picked))
        self.picked = np.r_[self.picked, picked]

    def solve(self, weights: Floats) -> Schedule | None:
        self.weights, count = 100 * weights / ((self.sizes @ weights).max() or 1.0), len(self.values)
        self.highs.changeColsCost(count, np.arange(count, dtype=np.int32), self.values @ self.weights)
        self.highs.run()
        while (status := self.highs.getModelStatus()) == Status.kIterationLimit and not self.must_stop():
            self.highs.run()
        if status == Status.kModelEmpty and self.empty_fits:
            return self.program.schedule_of(np.zeros(0), self.picked)
        if status != Status.kOptimal:
            return None
        return self.program.schedule_of(np.array(self.highs.getSolution().col_value), self.picked)

    def gainful_arcs(self) -> Numbers:
        """For each source and period, the arc left out that would gain most, if any would."""
        program, arcs = self.program, self.program.arcs
        duals, count = np.array(self.highs.getSolution().row_dual), program.network.periods * program.height
        prices = duals[:count].reshape(program.network.periods, program.height)
        costs = arcs["values"] @ (self.weights - duals[count:] @ self.caps)
        reduced = (costs - prices[:, arcs["source_row"]] + prices[:, arcs["intake_row"]]).ravel()
        reduced[self.picked] = 0
        gainful = np.flatnonzero(reduced < -GAIN)
        gainful = gainful[np.argsort(reduced[gainful], kind="stable")]
        periods, numbers = np.divmod(gainful, max(len(arcs), 1))
        return gainful[
            np.unique(periods * program.height + arcs["source_row"][numbers], return_index=True)[1]
        ]

    def _add(self, matrix: csc_array, values: Floats) -> None:
        if len(self.caps):
            matrix = csc_array(vstack([matrix, csc_array(self.caps @ values.T)]))
        starts, rows = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        count, nothing = len(values), np.zeros(len(values))
        self.highs.addCols(count, nothing, nothing, nothing + inf, matrix.nnz, starts, rows, matrix.data)
        self.values = np.concatenate([self.values, values])


def optimal_flows(
    network: FlowProblem, sites: frozenset[int], weights: Floats, must_stop: Callable[[], bool]
) -> Schedule | None:
    solver = FlowSolver(FlowProgram(network, sites), must_stop)
    solver.add_arcs(solver.program.every_arc)
    return solver.solve(weights)
