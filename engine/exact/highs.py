"""Handing a program to HiGHS, and running it so that it can be stopped."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from math import inf, isfinite
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from engine.exact.model import Answer, Model, Solution

Status = highspy.HighsModelStatus

SECONDS_BETWEEN_LOOKS = 0.05
SECONDS_TO_GIVE_UP = 0.3  # HiGHS does not look for an interrupt while it presolves


class Program(NamedTuple):
    """A model as arrays, with one objective."""

    matrix: csc_array
    costs: NDArray
    lows: NDArray
    highs: NDArray
    row_lows: NDArray
    row_highs: NDArray
    whole: NDArray

    def relaxed_to(self, kept: NDArray) -> "Program":
        """Over these variables alone, none of which need be whole."""
        columns = (self.matrix[:, kept], self.costs[kept], self.lows[kept], self.highs[kept])
        return Program(*columns, self.row_lows, self.row_highs, np.zeros(len(kept), bool))


def program_of(model: Model) -> Program:
    """Its costs are still to be set."""
    limits = map(np.array, (model.lows, model.highs, model.row_lows, model.row_highs))
    lows, highs, row_lows, row_highs = limits
    whole = np.array(model.whole, bool)
    return Program(model.matrix().tocsc(), np.zeros(len(lows)), lows, highs, row_lows, row_highs, whole)


class SerialHighs(highspy.Highs):
    """Every instance is one of these. With threads of its own, HiGHS can hang or crash on Windows."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__()
        self.silent()
        for option, value in {**options, "threads": 1}.items():
            self.setOptionValue(option, value)

    def run(self) -> highspy.HighsStatus:
        if (status := super().run()) != highspy.HighsStatus.kError:
            return status
        # It refuses where the caller's program has run HiGHS on this thread with another number of threads.
        self.resetGlobalScheduler(True)
        return super().run()


def load(program: Program, options: Mapping[str, Any]) -> highspy.Highs:
    highs, matrix = SerialHighs({"large_matrix_value": 1e19, **options}), program.matrix
    highs.passModel(
        *(matrix.shape[1], matrix.shape[0], matrix.nnz),
        *(int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(program.costs, program.lows, program.highs, program.row_lows, program.row_highs),
        *(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data),
        program.whole.astype(np.int32),
    )
    return highs


def run(highs: highspy.Highs, must_stop: Callable[[], bool]) -> Answer:
    watch = _Watch(highs)
    ended: Future[None] = Future()
    threading.Thread(target=_run_into, args=(highs, ended), name="exact").start()
    try:
        while not _has_ended(ended, SECONDS_BETWEEN_LOOKS):
            if must_stop():
                watch.cancelled = True
                if not _has_ended(ended, SECONDS_TO_GIVE_UP):
                    return Answer(watch.solution, watch.bound, False)
    finally:
        watch.cancelled = True
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
        return Answer(None, inf, True)
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    solution = np.array(highs.getSolution().col_value) if feasible else None
    if status == Status.kOptimal and feasible:
        return Answer(solution, info.objective_function_value, True)
    return Answer(solution, watch.bound, False)


class _Watch:
    """Passes a cancellation in, and the best solution and bound so far out."""

    def __init__(self, highs: highspy.Highs) -> None:
        self.cancelled = False
        self.solution: Solution | None = None
        self.bound = -inf
        highs.cbMipInterrupt.subscribe(self._note_bound)
        highs.cbSimplexInterrupt.subscribe(self._interrupt)
        highs.cbMipImprovingSolution.subscribe(self._note_solution)

    def _interrupt(self, event: Any) -> None:
        if self.cancelled:
            event.interrupt()

    def _note_bound(self, event: Any) -> None:
        if isfinite(bound := event.data_out.mip_dual_bound):
            self.bound = bound
        self._interrupt(event)

    def _note_solution(self, event: Any) -> None:
        self.solution = np.array(event.data_out.mip_solution)


def _run_into(highs: highspy.Highs, ended: Future[None]) -> None:
    try:
        highs.run()
    except BaseException as error:
        ended.set_exception(error)
    else:
        ended.set_result(None)


def _has_ended(ended: Future[None], seconds: float) -> bool:
    try:
        ended.result(seconds)
    except TimeoutError:
        return False
    return True
