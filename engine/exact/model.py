"""A mixed-integer linear model with several objectives, and what ties one to a study."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import inf
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from engine.plan.plan import Plan

Solution = NDArray[np.float64]  # a value for each variable
Terms = Mapping[int, float] | Iterable[tuple[int, float]]  # variables and their factors; repeats add up


class Model:
    """Every objective is minimised: one that the planner maximises is entered with its sign changed."""

    def __init__(self) -> None:
        self.variable_names: list[str] = []
        self.lows, self.highs, self.whole = array("d"), array("d"), array("b")
        self.row_names: list[str] = []
        self.row_lows, self.row_highs = array("d"), array("d")
        self._row_starts, self._variables, self._factors = array("i", [0]), array("i"), array("d")
        self._objectives: defaultdict[str, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))

    def add_variable(self, name: str, low: float = 0.0, high: float = inf, *, whole: bool = False) -> int:
        """Names are for a reader of the exported file, and may be any text."""
        self.variable_names.append(name)
        self.lows.append(low)
        self.highs.append(high)
        self.whole.append(whole)
        return len(self.variable_names) - 1

    def add_choice(self, name: str, *, forced: bool = False) -> int:
        return self.add_variable(name, float(forced), 1.0, whole=True)

    def add_row(self, name: str, terms: Terms, low: float = -inf, high: float = inf) -> None:
        for variable, factor in _pairs(terms):
            self._variables.append(variable)
            self._factors.append(factor)
        self._row_starts.append(len(self._variables))
        self.row_names.append(name)
        self.row_lows.append(low)
        self.row_highs.append(high)

    def add_to_objective(self, objective: str, terms: Terms) -> None:
        factors = self._objectives[objective]
        for variable, factor in _pairs(terms):
            factors[variable] += factor

    def objective(self, name: str) -> NDArray[np.float64]:
        """Its factor on each variable."""
        factors = np.zeros(len(self.variable_names))
        terms = self._objectives.get(name, {})
        factors[list(terms)] = list(terms.values())
        return factors

    def matrix(self) -> csr_array:
        parts = (np.array(self._factors), np.array(self._variables), np.array(self._row_starts))
        matrix = csr_array(parts, shape=(len(self.row_names), len(self.variable_names)))
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        return matrix


class Formulation(Protocol):
    """One scenario as a model, with each of its chosen objectives under its usual name."""

    @property
    def model(self) -> Model: ...

    @property
    def continuous(self) -> bool:
        """True where plans can be blended, so that the front can only be sampled on a grid."""

    def plan_of(self, solution: Solution) -> Plan:
        """Whole variables arrive rounded, and the others solved again for those roundings."""

    def start_from(self, plan: Plan) -> Mapping[int, float]:
        """The values of some whole variables in this plan, such as its open sites. HiGHS fills in the rest."""


class TooLargeError(Exception):
    """Raised before much time is spent, with a sentence that gives the size that would work."""


def _pairs(terms: Terms) -> Iterable[tuple[int, float]]:
    return terms.items() if isinstance(terms, Mapping) else terms
