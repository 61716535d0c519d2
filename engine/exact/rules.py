"""The compromise rules as rows of a MILP."""

from collections.abc import Sequence
from math import inf

import numpy as np

from engine.exact.epsilon import Payoff
from engine.exact.model import Model, Terms
from engine.methods.compromise import ObjectiveScale, weights_of
from engine.options.rules import RULES
from engine.options.search import Options
from engine.scenario.objectives import OBJECTIVES

DEFICIT_PRICE = 1e4  # so that least satisfactions come first, and yet some plan is always found


def needs_front(options: Options, objectives: Sequence[str]) -> bool:
    """Ratios are not linear where one objective is maximised, and a MILP would spoil a plan for a goal."""
    if options.method == "max-min":
        return any(OBJECTIVES[name].maximised for name in objectives)
    return bool(options.goals) and "goals" in RULES[options.method].reads


class RuleScalarisation:
    def __init__(self, options: Options, objectives: tuple[str, ...]) -> None:
        self.options, self.objectives = options, objectives
        self.objective_scale: ObjectiveScale | None = None  # known once the payoff table is

    def __call__(self, model: Model, shortfalls: Sequence[int], payoff: Payoff) -> Terms:
        options, rule, count = self.options, self.options.method, len(shortfalls)
        self.objective_scale = ObjectiveScale(self.objectives, np.array(payoff.best), np.array(payoff.worst))

        def weighted(factors: np.ndarray) -> list[tuple[int, float]]:
            return list(zip(shortfalls, factors.tolist(), strict=True))

        def largest(factors: np.ndarray) -> int:
            bound = model.add_variable("largest", -inf)
            for shortfall, factor in weighted(factors):
                model.add_row("largest", {bound: 1, shortfall: -factor}, low=0)
            return bound

        scale = "best" if rule == "max-min" else options.scale
        units = np.array(payoff.ranges) / self.objective_scale.units(scale)
        if rule == "max-min":
            return {largest(units): 1}
        weights = weights_of(options, count)
        if rule == "goal-attainment":
            return {largest(weights * units): 1}
        if rule in ("th", "so"):
            evenness = options.phi if rule == "th" else max(2 * options.phi - 1, 0)
            return [*weighted((1 - options.phi) * weights), (largest(np.ones(count)), evenness)]
        if rule != "fgp":
            return weighted(weights * units)
        terms = weighted(weights)
        for shortfall, least in zip(shortfalls, options.least, strict=False):
            if least:
                terms.append((model.add_variable("deficit"), DEFICIT_PRICE))
                model.add_row("least", {shortfall: 1, terms[-1][0]: -1}, high=1 - least)
        return terms
