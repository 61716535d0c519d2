"""How a search is to be run."""

from dataclasses import dataclass

from engine.scenario.columns import Kind, column, columns_of
from engine.scenario.problems import InputError, Problem

DEFAULT_SECONDS = 10.0
EXACT_SECONDS = 120.0


@dataclass(frozen=True, kw_only=True)
class Options:
    """With generations alone, a seed gives one result on any number of threads. With seconds too, the first
    to run out ends the search. With neither, it takes ten seconds, or up to two minutes for a proof."""

    method: str = column(Kind.TEXT, "How plans are found.", "hybrid")
    seconds: float | None = column(Kind.NUMBER, "Time for the search.", unit="s", positive=True)
    generations: int | None = column(Kind.WHOLE, "Rounds of breeding new plans.", low=1)
    population: int = column(Kind.WHOLE, "Plans kept from one round to the next.", 16, low=2, high=1000)
    crossover_rate: float = column(Kind.NUMBER, "How often a new plan mixes two plans' sites.", 0.7, high=1)
    mutation_rate: float = column(Kind.NUMBER, "How often it opens, closes or swaps a site.", 0.6, high=1)
    seed: int = column(Kind.WHOLE, "Starts the random choices.", 1)
    threads: int | None = column(Kind.WHOLE, "Processor cores to use; blank is all.", low=1, high=256)
    exact: bool = column(Kind.YES_NO, "Prove the plans best. For small scenarios only.", False)
    grid: int | None = column(
        Kind.WHOLE,
        "Levels of each objective for a proof; blank is every plan, or a usual grid.",
        low=2,
        high=1000,
    )

    def __post_init__(self) -> None:
        for declared in columns_of(Options):
            value = getattr(self, declared.field)
            if value is None or declared.kind not in (Kind.NUMBER, Kind.WHOLE):
                continue
            above = value > declared.low if declared.positive else value >= declared.low
            if not (above and value <= declared.high and value < float("inf")):
                least = f"{'above' if declared.positive else 'at least'} {declared.low:g}"
                most = f" and at most {declared.high:g}" if declared.high < float("inf") else ""
                raise InputError(Problem(f"{declared.field} is {value}; it must be {least}{most}"))

    @property
    def is_exact(self) -> bool:
        return self.exact or self.method == "epsilon"

    @property
    def time_limit(self) -> float | None:
        usual = EXACT_SECONDS if self.is_exact else DEFAULT_SECONDS
        return usual if self.seconds is None and self.generations is None else self.seconds
