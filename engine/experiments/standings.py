"""What a comparison's runs show: each method's measures, and whether they differ."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from engine.experiments.comparison import Comparison
from engine.experiments.trials import Outcome
from engine.methods.compromise import table_of
from engine.methods.measures import MEASURES, ReferenceFront
from engine.methods.significance import Chances, chances
from engine.plan.front import Front


class MeasuredRun(NamedTuple):
    method: str
    seed: int
    outcome: Outcome
    measures: Mapping[str, float | None]


class PairedComparison(NamedTuple):
    measure: str
    ahead: str  # the method with the better mean
    behind: str
    chances: Chances | None


class MethodRanking:
    def __init__(self, comparison: Comparison, outcomes: Sequence[Outcome | None], raw: bool = False) -> None:
        self.comparison, self.outcomes = comparison, outcomes
        self.objectives = objectives = comparison.scenario.settings.objectives
        ended = [
            (trial.options, one) for trial, one in zip(comparison.trials(), outcomes, strict=True) if one
        ]
        tables = [one.table(objectives) for _, one in ended]
        self.judge = ReferenceFront(objectives, [np.zeros((0, len(objectives))), *tables], raw)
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

    def duels(self, measure: str) -> list[PairedComparison]:
        sign = -1 if MEASURES[measure].more_is_better else 1
        figures = {method: found for method in self.methods if (found := self.figures(method, measure))}
        ranked = sorted(figures, key=lambda method: sign * fmean(figures[method]))
        return [
            PairedComparison(measure, one, two, chances(figures[one], figures[two]))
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
