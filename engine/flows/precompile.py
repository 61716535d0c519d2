"""Has the flow kernels compiled, or loaded from the cache, by running each on next to nothing."""

import numpy as np

from engine.flows.echelon_flows import all_at_once, period_by_period
from engine.flows.kernel.echelon import EchelonProblem
from engine.flows.kernel.gains import find_cheapest, find_gains


def compile_flows() -> None:
    one, table = np.ones(1), np.ones((1, 1))
    subproblem = EchelonProblem(np.ones((1, 1, 1)), table, one, table, table, one, one, one, one, one)
    all_at_once(subproblem, False)
    period_by_period(subproblem, False, False, bool)
    find_cheapest(table, table, np.empty((1, 1)))
    find_gains(table, table, table, table, one, np.empty((1, 2)), np.empty((3, 1)))
