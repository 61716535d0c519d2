"""Methods side by side, each over several seeds."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import combinations
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from engine.experiments.trials import Outcome, Trial
from engine.methods.compromise import Floats, table_of
from engine.methods.measures import MEASURES, Judge
from engine.methods.significance import Chances, chances
from engine.plan.front import Front
from engine.plan.options import Options
from engine.plan.rules import RULES
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.solving.solve import METHODS

FORMAT = 1
MOST_SEEDS = 100
SWEEP_LEVELS = 6  # of a rule's weights, so that it gives a front


@dataclass(frozen=True)
class Comparison:
    """The options' population and rates go to their own method; the others take their usual ones."""

    scenario: Scenario
    options: Options  # whose seed is the first
    methods: tuple[str, ...]
    seeds: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "methods", tuple(dict.fromkeys(self.methods)))
        for method in self.methods or ("",):
            if method not in METHODS:
                wrong = f"there is no method {method}" if method else "no method is named"
                raise InputError(Problem(f"{wrong}; choose from {', '.join(METHODS)}"))
        check_seeds(self.seeds)

    @property
    def title(self) -> str:
        return f"{' against '.join(self.methods)}, {self.seeds} seed{'s' * (self.seeds > 1)}"

    def trials(self) -> list[Trial]:
        """Seed by seed, so that a stopped comparison is still fair."""
        given = replace(self.options, exact=False, weights=(), goals=(), least=())
        return [
            Trial(
                self.scenario.draft,
                replace(
                    given.with_method(method), seed=seed, sweep=SWEEP_LEVELS if method in RULES else None
                ),
                traced=True,
            )
            for seed in range(given.seed, given.seed + self.seeds)
            for method in self.methods
        ]

    def design(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "options": asdict(self.options),
            "methods": self.methods,
            "seeds": self.seeds,
        }

    @classmethod
    def from_design(cls, scenario: Scenario, design: Mapping[str, Any]) -> "Comparison":
        check_format(design)
        return cls(scenario, Options(**design["options"]), design["methods"], design["seeds"])


def runs_at_once(options: Options) -> int | None:
    """Against the clock, one: runs in one process wait for each other's Python, some more than others."""
    return 1 if options.time_limit else options.threads


def check_seeds(seeds: int) -> None:
    if not 1 <= seeds <= MOST_SEEDS:
        raise InputError(Problem(f"seeds is {seeds}; it must be from 1 to {MOST_SEEDS}"))


def check_format(design: Mapping[str, Any]) -> None:
    if design["format"] > FORMAT:
        raise InputError(Problem("this experiment was saved by a newer Wasteplan; update to open it"))


def table_in(outcome: Outcome, objectives: Sequence[str]) -> Floats:
    return table_of(outcome.front) if outcome.front else np.zeros((0, len(objectives)))


class MeasuredRun(NamedTuple):
    method: str
    seed: int
    outcome: Outcome
    measures: Mapping[str, float | None]


class Duel(NamedTuple):
    measure: str
    ahead: str  # the method with the better mean
    behind: str
    chances: Chances | None


class Standings:
    """What a comparison's finished runs show."""

    def __init__(self, comparison: Comparison, outcomes: Sequence[Outcome | None], raw: bool = False) -> None:
        self.comparison, self.outcomes = comparison, outcomes
        self.objectives = objectives = comparison.scenario.settings.objectives
        ended = [
            (trial.options, one) for trial, one in zip(comparison.trials(), outcomes, strict=True) if one
        ]
        tables = [table_in(one, objectives) for _, one in ended]
        self.judge = Judge(objectives, [np.zeros((0, len(objectives))), *tables], raw)
        self.runs = [
            MeasuredRun(options.method, options.seed, one, self.judge.measures(table))
            for (options, one), table in zip(ended, tables, strict=True)
        ]
        self.methods = [method for method in comparison.methods if self.runs_of(method)]

    def runs_of(self, method: str) -> list[MeasuredRun]:
        return [run for run in self.runs if run.method == method]

    def figures(self, method: str, measure: str) -> list[float]:
        return [figure for run in self.runs_of(method) if (figure := run.measures[measure]) is not None]

    def mean(self, method: str, measure: str) -> float | None:
        return fmean(figures) if (figures := self.figures(method, measure)) else None

    def typical_front(self, method: str) -> Front | None:
        """That of its run with the median hypervolume."""
        runs = sorted(self.runs_of(method), key=lambda run: run.measures["hypervolume"] or 0.0)
        front = runs[len(runs) // 2].outcome.front
        return front if front and front.plans else None

    def growth(self, run: MeasuredRun) -> tuple[list[float], list[float]]:
        """Seconds, and the hypervolume that the run showed from then on."""
        front, history = run.outcome.front, list(run.outcome.history)
        history += [(front.seconds, table_of(front).tolist())] if front else []
        tables = [np.array(rows, float).reshape(-1, len(self.objectives)) for _, rows in history]
        return [seconds for seconds, _ in history], [self.judge.hypervolume(table) for table in tables]

    def duels(self, measure: str) -> list[Duel]:
        sign = -1 if MEASURES[measure].more_is_better else 1
        figures = {method: found for method in self.methods if (found := self.figures(method, measure))}
        ranked = sorted(figures, key=lambda method: sign * fmean(figures[method]))
        return [
            Duel(measure, one, two, chances(figures[one], figures[two]))
            for one, two in combinations(ranked, 2)
        ]

    def failures(self) -> list[str]:
        failed = [run for run in self.runs if run.outcome.failure]
        first = {run.method: run.outcome.failure for run in reversed(failed)}
        return [
            f"{method} has no valid plan in {sum(run.method == method for run in failed)} of "
            f"{len(self.runs_of(method))} runs. {why}"
            for method, why in first.items()
        ]

    def verdict(self) -> str:
        duels = self.duels("hypervolume")
        if not duels or not self.mean(duels[0].ahead, "hypervolume"):
            return ""
        _, ahead, behind, found = duels[0]
        shares = [f"{100 * (self.mean(method, 'hypervolume') or 0):.1f} %" for method in (ahead, behind)]
        if shares[0] == shares[1]:
            return f"{ahead} and {behind} are level: each covers {shares[0]} of the best known trade-off."
        said = f"{ahead} covers {shares[0]} of the best known trade-off, and {behind} {shares[1]}."
        if found and found.is_clear:
            return f"{said} Both tests say that this is more than the luck of the seeds."
        return f"{said} That may be the luck of the seeds; more seeds would tell."

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "method": run.method,
                "seed": run.seed,
                "seconds": run.outcome.front.seconds if run.outcome.front else None,
                **run.measures,
            }
            for run in self.runs
        ]

    def test_rows(self) -> list[dict[str, Any]]:
        return [
            {"measure": measure, "ahead": duel.ahead, "behind": duel.behind, **duel.chances._asdict()}
            for measure in MEASURES
            for duel in self.duels(measure)
            if duel.chances
        ]
