"""The one solution of a model that a compromise rule likes best."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from math import inf

from engine.exact.bounds import share_of
from engine.exact.epsilon import EpsilonLoop, Payoff
from engine.exact.model import Model, Solution, Terms
from engine.exact.solver import Solver
from engine.plan.findings import Proof

# Adds its own variables and rows, and returns what to minimise. It is given a variable for each objective
# that holds (value − best) / range, by the payoff table, with a maximised objective's sign changed.
Scalarisation = Callable[[Model, Sequence[int], Payoff], Terms]
SCALE = 1000  # takes a rule's score, which is about 1, well clear of HiGHS's tolerances


def best_for(aim: Scalarisation, loop: EpsilonLoop, seconds: float) -> tuple[Solution, Proof] | None:
    """Of the solutions that the rule ranks equal, one that no other dominates."""
    model, payoff = deepcopy(loop.solver.model), loop.payoff
    size, shortfalls = len(model.variable_names), []
    for factors, unit, best, span in zip(
        loop.solver.factors, loop.solver.units, payoff.best, payoff.ranges, strict=True
    ):
        shortfalls.append(model.add_total("shortfall", factors / unit, span / unit, best / unit))
    model.add_to_objective("rule", aim(model, shortfalls, payoff))
    score = model.add_total("score", model.objective("rule"))
    model.add_to_objective("score", {score: SCALE})
    model.add_to_objective("shortfalls", dict.fromkeys(shortfalls, SCALE))

    solver = Solver(model, ("score", "shortfalls"), loop.solver.must_stop)
    first = solver.minimise((1, 0), seconds=seconds)
    if first.solution is None:
        return None
    if not first.proven:
        gap = share_of(first.point[0] - first.bound, first.point[0]) if first.bound > -inf else None
        return first.solution[:size], Proof(False, gap)
    second = solver.minimise((0, 1), (first.point[0] + 1e-6, inf), first.solution, seconds)
    if second.solution is None:
        return first.solution[:size], Proof(False, 0.0)
    return second.solution[:size], Proof(second.proven and loop.is_payoff_proven, 0.0)
