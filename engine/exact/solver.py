"""One model, solved again and again under changing weights and ceilings."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, vstack

from engine.exact.branch_and_bound import Guide, Tree
from engine.exact.highs import Program, load, program_of, run
from engine.exact.model import Answer, Hint, Model, Shortcut, Solution

Point = tuple[float, ...]  # a value for each objective

USUAL_FACTORS = (1.0, 1e4)  # HiGHS's tolerances are absolute, and suit objectives with factors of this size


class Outcome(NamedTuple):
    solution: Solution | None  # the best that was found
    point: Point
    bound: float  # no solution has a lower weighted sum; infinite where there is no solution at all
    proven: bool  # to be the best, or that there is none


class Solver:
    """`must_stop` is asked on the caller's thread, many times a second."""

    def __init__(
        self,
        model: Model,
        objectives: Sequence[str],
        must_stop: Callable[[], bool] = lambda: False,
        shortcuts: Mapping[str, Shortcut] | None = None,
    ) -> None:
        self.model, self.must_stop = model, must_stop
        self.shortcuts = [(shortcuts or {}).get(name) for name in objectives]
        self.factors = np.array([model.objective(name) for name in objectives])
        self.floors = np.array([model.floors_of(name) for name in objectives])
        self.units = np.array([_unit(row) for row in self.factors])
        program = program_of(model)
        self.program = program._replace(
            matrix=csc_array(vstack([program.matrix, csc_array(self.factors / self.units[:, None])])),
            row_lows=np.append(program.row_lows, np.full(len(objectives), -inf)),
        )
        self.guide = Guide(model) if model.ranks else None
        self.solves = 0

    def takes_whole_values(self, objective: int) -> bool:
        factors = self.factors[objective]
        return not factors[~self.program.whole].any() and bool((factors == factors.round()).all())

    def minimise(
        self,
        weights: Sequence[float],
        ceilings: Sequence[float] | None = None,
        start: Hint | None = None,
        seconds: float = inf,
    ) -> Outcome:
        self.solves += 1
        deadline, scale = perf_counter() + seconds, float((np.array(weights) * self.units).max())
        shares, tops = np.array(weights) / scale, np.array(ceilings or [inf] * len(self.units))
        program = self.program._replace(
            costs=shares @ self.factors,
            highs=np.where((self.floors > tops[:, None]).any(axis=0), 0.0, self.program.highs),
            row_highs=np.append(self.program.row_highs, tops / self.units),
        )
        if (program.lows > program.highs).any():
            return Outcome(None, (), inf, True)

        def must_stop() -> bool:
            return perf_counter() > deadline or self.must_stop()

        first, *others = shares.nonzero()[0]
        if (shortcut := self.shortcuts[first]) and not others and (tops == inf).all():
            chosen, least, proven = shortcut(start, must_stop)
            solution = None if chosen is None else self._solve_rest(program, chosen)
            bound, proven = least * shares[first], proven and (chosen is None or solution is not None)
        elif self.guide:
            solution, bound, proven = self._by_tree(program, self.guide, shares, start, must_stop)
        else:
            solution, bound, proven = self._by_highs(program, start, must_stop)
        if solution is None:
            return Outcome(None, (), bound * scale, proven)
        solution = self._settle(program, solution)
        if np.count_nonzero(shares) > 1:
            solution = self._tighten(solution)
        return Outcome(solution, tuple((self.factors @ solution).tolist()), bound * scale, proven)

    def _by_tree(
        self,
        program: Program,
        guide: Guide,
        shares: NDArray,
        start: Hint | None,
        must_stop: Callable[[], bool],
    ) -> Answer:
        first, *others = shares.nonzero()[0]
        floors = np.full(len(program.costs), -inf) if others else self.floors[first] * shares[first]
        tree = Tree(program, guide, floors, must_stop)
        if start is not None and len(start):
            tree.try_first(*_as_arrays(start))
        if (finished := tree.search()) or must_stop():
            return Answer(tree.solution, tree.bound, finished)
        solution, bound, proven = self._by_highs(program, tree.solution, must_stop)
        if solution is None and tree.solution is not None:
            return Answer(tree.solution, tree.bound, False)
        return Answer(solution, max(bound, tree.bound), proven)

    def _by_highs(self, program: Program, start: Hint | None, must_stop: Callable[[], bool]) -> Answer:
        highs = load(program, {"mip_rel_gap": 0.0, **self.model.hints})
        if start is not None and len(start):
            highs.setSolution(len(start), *_as_arrays(start))
        return run(highs, must_stop)

    def _settle(self, program: Program, solution: Solution) -> Solution:
        """A site that is open by a millionth may still have been given waste, so round and solve the rest."""
        whole = program.whole
        drift = np.abs(solution - solution.round())[whole].max(initial=0.0)
        solution[whole] = solution[whole].round()
        if drift < 1e-11:
            return solution
        eased = program.row_highs.copy()
        eased[-len(self.units) :] += 1e-6 * (np.abs(eased[-len(self.units) :]) + 1)
        for attempt in (program, program._replace(row_highs=eased)):
            if (settled := self._solve_rest(attempt, solution)) is not None:
                return settled
        return solution

    def _tighten(self, solution: Solution) -> Solution:
        """A weight can be too slight for HiGHS to feel, and leave a longest route overstated."""
        program = self.program._replace(
            costs=(1 / self.units) @ self.factors,
            row_highs=np.append(self.program.row_highs, self.factors @ solution / self.units),
        )
        tightened = self._solve_rest(program, solution)
        return solution if tightened is None else tightened

    def _solve_rest(self, program: Program, solution: Solution) -> Solution | None:
        """With the whole variables as they are."""
        if program.whole.all():
            return None
        fixed = program._replace(
            lows=np.where(program.whole, solution, program.lows),
            highs=np.where(program.whole, solution, program.highs),
        )
        kept = np.flatnonzero(~program.whole | (solution != 0))
        values, _, proven = run(load(fixed.relaxed_to(kept), {}), self.must_stop)
        if values is None or not proven:
            return None
        solved = np.zeros(len(solution))
        solved[kept] = values
        return solved


def _as_arrays(start: Hint) -> tuple[NDArray, NDArray]:
    if isinstance(start, np.ndarray):
        return np.arange(len(start), dtype=np.int32), start
    return np.array(list(start), np.int32), np.array(list(start.values()), float)


def _unit(factors: NDArray) -> float:
    largest = float(np.abs(factors).max(initial=0.0))
    if not largest or USUAL_FACTORS[0] <= largest <= USUAL_FACTORS[1]:
        return 1.0
    return 2.0 ** round(np.log2(largest / 1000))
