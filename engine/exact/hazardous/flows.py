"""The best flows for given sites: a linear program on HiGHS."""

import threading
import time
from collections.abc import Callable
from math import inf
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csc_array, vstack

from engine.exact.hazardous.program import FlowProgram, count_arcs
from engine.exact.highs import Status
from engine.flows.network import OBJECTIVES, Floats, Network, Numbers, network_of
from engine.flows.schedules import Schedule, plan_of
from engine.plan.findings import AuditedPlan
from engine.plan.hazardous.amounts import place_numbers
from engine.plan.plan import Plan
from engine.scenario.scenario import Scenario

AFFORDABLE = 6_000  # flows, of which HiGHS finds the best in under a second
NO_CEILINGS = np.full(3, inf)
PIVOTS_BETWEEN_LOOKS = 600
GAIN = 1e-7  # HiGHS's own tolerance on reduced costs


class Perfected(NamedTuple):
    plan: Plan | None  # None if time ran out before the first solution
    proven: bool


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
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("primal_feasibility_tolerance", 1e-8)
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
    network: Network, sites: frozenset[int], weights: Floats, must_stop: Callable[[], bool]
) -> Schedule | None:
    solver = FlowSolver(FlowProgram(network, sites), must_stop)
    solver.add_arcs(solver.program.every_arc)
    return solver.solve(weights)


def perfect_flows(scenario: Scenario, given: AuditedPlan, seconds: float, stop: threading.Event) -> Perfected:
    """With the same sites, flows that are worse on no chosen objective and that no others can better on all.

    It begins with the arcs that the plan uses, and adds those that the prices call for until none is left.
    """
    network, numbers, deadline = network_of(scenario), place_numbers(scenario), time.monotonic() + seconds
    sites = frozenset(numbers[site] for site in given.audit.open_sites if network.role[numbers[site]] >= 0)
    program = FlowProgram(network, sites)
    values = np.array(
        [given.values[name] if name in scenario.settings.objectives else inf for name in OBJECTIVES]
    )

    def must_stop() -> bool:
        return stop.is_set() or time.monotonic() > deadline

    solver = FlowSolver(program, must_stop, values + 1e-12 * np.abs(values))
    is_small = count_arcs(network, sites) <= AFFORDABLE
    wanted = program.every_arc if is_small else _used_arcs(scenario, program, given.plan)
    best, proven = None, False
    while not (proven or must_stop()):
        solver.add_arcs(wanted)
        if (found := solver.solve(1 / np.maximum(np.abs(values), 1.0))) is None:
            break
        best, wanted = found, solver.gainful_arcs()
        proven = not len(wanted)
    return Perfected(plan_of(network, best) if best else None, proven)


def _used_arcs(scenario: Scenario, program: FlowProgram, plan: Plan) -> Numbers:
    network, picked = program.network, [np.zeros(0, np.intp)]
    if plan.flows is None:
        return picked[0]
    moved = plan.flows.moved
    places = np.array([place_numbers(scenario).get(name, 0) for name in plan.flows.places], np.intp)
    wastes = np.array([network.wastes.index(name) for name in plan.flows.wastes], np.intp)
    for role, (echelon, layer) in enumerate(zip(network.echelons, program.layers, strict=True)):
        own = np.flatnonzero(program.arcs["role"] == role)
        arcs, rows = program.arcs[own], moved[moved["stream"] == role]
        shape = (network.periods, len(network.ids), echelon.kinds, len(network.ids))
        periods = np.arange(network.periods)[:, None]
        keys = np.ravel_multi_index(
            (periods, layer.origins[arcs["origin"]], arcs["kind"], layer.sites[arcs["site"]]), shape
        )
        kinds = echelon.kind_of[wastes[rows["waste"]]]
        used = np.ravel_multi_index(
            (rows["period"] - 1, places[rows["start"]], kinds, places[rows["end"]]), shape
        )
        picked.append((periods * len(program.arcs) + own)[np.isin(keys, used)])
    return np.concatenate(picked)
