"""The seven rules that pick one plan from a front. `Options.method` names the rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from engine.arrays import Floats
from engine.options.rules import RULES
from engine.options.search import LISTS, Options
from engine.plan.front import Front
from engine.scenario.objectives import OBJECTIVES, minimised
from engine.scenario.problems import InputError, Problem

SLACK = 1e-9


@dataclass(frozen=True)
class ObjectiveScale:
    """Each objective's best and worst value. Here and in the tables that it measures, less is better."""

    objectives: tuple[str, ...]
    best: Floats
    worst: Floats

    @classmethod
    def of(cls, front: Front) -> "ObjectiveScale":
        table = table_of(front)
        return cls(front.objectives, table.min(axis=0), table.max(axis=0))

    @property
    def signs(self) -> Floats:
        return np.array([-1.0 if OBJECTIVES[name].maximised else 1.0 for name in self.objectives])

    @property
    def ranges(self) -> Floats:
        """An objective that does not vary is given a range beside which its rounding errors vanish."""
        spans, sizes = self.worst - self.best, np.maximum(np.abs(self.best), 1.0)
        return np.where(spans > SLACK * sizes, spans, sizes)

    def units(self, scale: str) -> Floats:
        """A best value of 0 or less has no ratios, so its range stands in."""
        bests = self.best * self.signs
        return np.where(bests > SLACK, bests, self.ranges) if scale == "best" else self.ranges

    def satisfactions(self, table: Floats) -> Floats:
        return 1 - (table - self.best) / self.ranges


def table_of(front: Front) -> Floats:
    rows = [minimised(plan.values, front.objectives) for plan in front.plans]
    return np.array(rows, float).reshape(-1, len(front.objectives))


def check_lists(options: Options, objectives: Sequence[str]) -> None:
    for name in LISTS:
        given = len(getattr(options, name))
        if name in RULES[options.method].reads and given not in (0, len(objectives)):
            message = f"{name} needs one number for each of {', '.join(objectives)}; it has {given}"
            raise InputError(Problem(message))


def weights_of(options: Options, count: int) -> Floats:
    weights = np.array(options.weights or [1.0] * count, float)
    return weights / weights.sum()


def swept(options: Options, count: int) -> list[Options]:
    """One for each set of weights: those given, or every set on the sweep's levels that adds up to 1."""
    if not options.sweep or "weights" not in RULES[options.method].reads:
        return [options]
    steps = options.sweep - 1
    heads = (head for head in product(range(steps + 1), repeat=count - 1) if sum(head) <= steps)
    return [replace(options, weights=(*head, steps - sum(head))) for head in heads]


def scores(table: Floats, objective_scale: ObjectiveScale, options: Options) -> Floats:
    """Each row's value under the rule, with the sign changed for a rule that maximises."""
    rule, phi = options.method, options.phi
    if rule == "max-min":
        excess = (table - objective_scale.best) / objective_scale.units("best")
        return -np.where(objective_scale.signs > 0, 1 / (1 + excess), 1 - excess).min(axis=1)
    weights = weights_of(options, table.shape[1])
    if "scale" in RULES[rule].reads:
        has_goals = options.goals and "goals" in RULES[rule].reads
        goals = np.array(options.goals) * objective_scale.signs if has_goals else objective_scale.best
        distances = weights * np.abs(table - goals) / objective_scale.units(options.scale)
        return distances.max(axis=1) if rule == "goal-attainment" else distances.sum(axis=1)
    satisfactions = objective_scale.satisfactions(table)
    lowest, overall = satisfactions.min(axis=1), satisfactions @ weights
    if rule == "fgp":
        return -overall
    # In SO a rise of λ₀ earns φ and costs 1 − φ, so it is either 0 or the lowest satisfaction.
    return -((phi if rule == "th" else max(2 * phi - 1, 0)) * lowest + (1 - phi) * overall)


def deficits(table: Floats, objective_scale: ObjectiveScale, options: Options) -> Floats:
    """By how much each row falls below the least satisfactions, in all."""
    if not (options.least and "least" in RULES[options.method].reads):
        return np.zeros(len(table))
    return np.maximum(np.array(options.least) - objective_scale.satisfactions(table) - SLACK, 0).sum(axis=1)


def best_row(table: Floats, objective_scale: ObjectiveScale, options: Options) -> int:
    """Where none reaches the least satisfactions, the nearest. Ties go to the most satisfying overall."""
    overall = objective_scale.satisfactions(table).sum(axis=1)
    keys = (-overall, scores(table, objective_scale, options), deficits(table, objective_scale, options))
    return int(np.lexsort(np.round(keys, 12))[0])


def pick(front: Front, options: Options) -> int:
    """The index of the plan that the rule likes best."""
    check_lists(options, front.objectives)
    return best_row(table_of(front), ObjectiveScale.of(front), options)


def satisfactions_of(front: Front, index: int) -> dict[str, float]:
    """From 0 at the front's worst value to 1 at its best."""
    row = ObjectiveScale.of(front).satisfactions(table_of(front))[index]
    return dict(zip(front.objectives, row.clip(0, 1).tolist(), strict=True))


def successor(front: Front, index: int, later: Front) -> int:
    """The plan of a later front that gains most on this one, by the objective in which it gains least."""
    losses = (table_of(later) - table_of(front)[index]) / ObjectiveScale.of(front).ranges
    return int(np.lexsort((losses.sum(axis=1), losses.max(axis=1).round(12)))[0])


def misses_least(front: Front, options: Options) -> bool:
    return bool(deficits(table_of(front), ObjectiveScale.of(front), options).min() > 0)


def is_weighted_sum(options: Options) -> bool:
    """Whether these settings make the rule pick as the weighted sum does, on any front."""
    by_range = options.scale == "range"
    return {
        "weighted-sum": by_range,
        "goal-programming": by_range and not options.goals,
        "fgp": not any(options.least),
        "so": options.phi <= 0.5,
        "th": options.phi == 0,
    }.get(options.method, False)
