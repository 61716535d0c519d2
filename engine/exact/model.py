"""A mixed-integer linear model with several objectives, and what ties one to a study."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import inf
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from engine.plan.plan import Plan

Solution = NDArray[np.float64]  # a value for each variable
Hint = Mapping[int, float] | Solution  # the values of some variables, or of all
Terms = Mapping[int, float] | Iterable[tuple[int, float]]  # variables and their factors; repeats add up

# Where nearly every variable is a choice and rows are few, these take HiGHS several times what they save.
PLAIN_BRANCHING = {
    "presolve": "off",
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}
LAST = 9  # the rank of a variable that has been given none
ROW_TOLERANCE = 1e-7  # by how much HiGHS lets a solution break a row


class Split(NamedTuple):
    """Two sets of choices such that no solution makes a choice from both."""

    these: Sequence[int] | NDArray
    those: Sequence[int] | NDArray
    rank: int


class Answer(NamedTuple):
    solution: Solution | None
    bound: float
    proven: bool


# Minimises one objective from a start, until it must stop. Only its solution's whole variables count.
Shortcut = Callable[[Hint | None, Callable[[], bool]], Answer]


class Model:
    """Every objective is minimised: one that the planner maximises is entered with its sign changed."""

    def __init__(self) -> None:
        self.hints: dict[str, Any] = {}  # options of HiGHS that suit this model
        # Advice, which changes no answer. A model with ranks is branched on in their order, lowest first.
        self.ranks: dict[int, int] = {}
        self.splits: list[Split] = []
        self.floors: defaultdict[str, dict[int, float]] = defaultdict(dict)  # an objective's, by choice made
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

    def add_total(self, name: str, factors: NDArray[np.float64], unit: float = 1.0, less: float = 0.0) -> int:
        """A variable that holds the sum of each variable times its factor, less so much, in this unit."""
        total = self.add_variable(name, -inf)
        terms = [(int(variable), factors[variable]) for variable in factors.nonzero()[0]]
        self.add_row(name, [*terms, (total, -unit)], less, less)
        return total

    def objective(self, name: str) -> NDArray[np.float64]:
        """Its factor on each variable."""
        factors = np.zeros(len(self.variable_names))
        terms: Mapping[int, float] = self._objectives.get(name, {})
        factors[list(terms)] = list(terms.values())
        return factors

    def floors_of(self, name: str) -> NDArray[np.float64]:
        floors, known = np.full(len(self.variable_names), -inf), self.floors.get(name, {})
        floors[list(known)] = list(known.values())
        return floors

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

    @property
    def shortcuts(self) -> Mapping[str, Shortcut]:
        """By objective: quicker ways than the model's to its least value, when nothing else is limited."""

    def plan_of(self, solution: Solution) -> Plan:
        """Whole variables arrive rounded, and the others solved again for those roundings."""

    def start_from(self, plan: Plan) -> Mapping[int, float]:
        """Some whole variables of this plan, such as its open sites. HiGHS fills in the rest."""


class TooLargeError(Exception):
    """Raised before much time is spent, with a sentence that gives the size that would work."""


class UnfinishedError(Exception):
    """Stop or the deadline came before the model was built."""


def _pairs(terms: Terms) -> Iterable[tuple[int, float]]:
    return terms.items() if isinstance(terms, Mapping) else terms
