"""How a search is to be run."""

from dataclasses import dataclass, replace
from math import inf, isfinite

from engine.options.rules import SCALES
from engine.scenario.columns import Kind, column, columns_of
from engine.scenario.problems import InputError, Problem

DEFAULT_SECONDS = 10.0
EXACT_SECONDS = 120.0
PARALLEL_RUNS = 2  # in place of the number of threads, where the result must not depend on it
BREEDING = ("population", "crossover_rate", "mutation_rate")
USUAL_BREEDING = {"hybrid": (16, 0.7, 0.6), "nsga2": (150, 0.8, 0.5)}  # the other methods search as hybrid
LISTS = {"weights": (0, inf), "goals": (-inf, inf), "least": (0, 1)}  # with the range of their numbers


def _usual_breeding(method: str) -> tuple[int, float, float]:
    return USUAL_BREEDING.get(method, USUAL_BREEDING["hybrid"])


@dataclass(frozen=True, kw_only=True)
class Options:
    """With generations alone, a seed gives one result on any number of threads. With seconds too, the first
    to run out ends the search. With neither, it takes ten seconds, or up to two minutes for a proof.
    The population and the two rates, where they are not given, are those that suit the method."""

    method: str = column(Kind.TEXT, "How plans are found.", "hybrid")
    seconds: float | None = column(Kind.NUMBER, "Time for the search.", unit="s", positive=True)
    generations: int | None = column(Kind.WHOLE, "Rounds of breeding new plans.", low=1)
    population: int = column(Kind.WHOLE, "Plans kept from one round to the next.", low=2, high=1000)
    crossover_rate: float = column(Kind.NUMBER, "How often a new plan mixes two plans.", high=1)
    mutation_rate: float = column(Kind.NUMBER, "How often a new plan is changed at random.", high=1)
    seed: int = column(Kind.WHOLE, "Starts the random choices.", 1)
    threads: int | None = column(Kind.WHOLE, "Processor cores to use; blank is all.", low=1, high=256)
    exact: bool = column(Kind.YES_NO, "Prove the plans best. For small scenarios only.", False)
    grid: int | None = column(
        Kind.WHOLE,
        "Levels of each objective for a proof; blank is every plan, or a usual grid.",
        low=2,
        high=1000,
    )
    weights: tuple[float, ...] = column(
        Kind.NAMES, "For a rule: each objective's weight; blank is equal.", ()
    )
    goals: tuple[float, ...] = column(Kind.NAMES, "Each objective's goal; blank is its best value.", ())
    least: tuple[float, ...] = column(Kind.NAMES, "Each objective's least satisfaction, from 0 to 1.", ())
    phi: float = column(Kind.NUMBER, "How much the least satisfied objective counts.", 0.4, high=1)
    scale: str = column(Kind.TEXT, "Measure objectives against their range, or their best value.", SCALES[0])
    sweep: int | None = column(
        Kind.WHOLE, "For a rule: try each weight at this many levels from 0 to 1.", low=2, high=101
    )

    def __post_init__(self) -> None:
        for name, usual in zip(BREEDING, _usual_breeding(self.method), strict=True):
            if getattr(self, name) is None:
                object.__setattr__(self, name, usual)
        self._check_preferences()
        for declared in columns_of(Options):
            value = getattr(self, declared.field)
            if value is None or declared.kind not in (Kind.NUMBER, Kind.WHOLE):
                continue
            above = value > declared.low if declared.positive else value >= declared.low
            if not (above and value <= declared.high and value < float("inf")):
                least = f"{'above' if declared.positive else 'at least'} {declared.low:g}"
                most = f" and at most {declared.high:g}" if declared.high < float("inf") else ""
                raise InputError(Problem(f"{declared.field} is {value}; it must be {least}{most}"))

    def _check_preferences(self) -> None:
        for name, (low, high) in LISTS.items():
            values = tuple(getattr(self, name))
            object.__setattr__(self, name, values)
            if not all(
                isinstance(one, int | float) and isfinite(one) and low <= one <= high for one in values
            ):
                span = "" if low == -inf else " of 0 or more" if high == inf else " from 0 to 1"
                raise InputError(Problem(f"{name} is {list(values)}; it must be numbers{span}"))
        if self.weights and not any(self.weights):
            raise InputError(Problem("weights are all 0; at least one objective must count"))
        if self.scale not in SCALES:
            raise InputError(Problem(f"scale is {self.scale}; it must be {' or '.join(SCALES)}"))

    def with_method(self, method: str) -> "Options":
        """The population and rates carry over only to a method that breeds in the same way."""
        if _usual_breeding(method) == _usual_breeding(self.method):
            return replace(self, method=method)
        usual = Options(method=method)
        return replace(self, method=method, **{name: getattr(usual, name) for name in BREEDING})

    @property
    def is_exact(self) -> bool:
        return self.exact or self.method == "epsilon"

    @property
    def time_limit(self) -> float | None:
        usual = EXACT_SECONDS if self.is_exact else DEFAULT_SECONDS
        return usual if self.seconds is None and self.generations is None else self.seconds
