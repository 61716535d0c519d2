"""The flows for one choice of sites: each echelon in turn, steered by the prices of the later ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Numbers
from engine.flows.echelon_flows import answer_to
from engine.flows.kernel.echelon import PENALTY, EchelonProblem, EchelonSolution
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import DISPOSAL, ROLES, FlowProblem
from engine.flows.schedules import Schedule, Stage
from engine.scenario.settings import FLOAT_NOISE

NEARLY = 0.03  # of all tonnes
NUDGE = 0.1  # of the usual price
NEGLIGIBLE = 1e-7  # tonnes


class Horizon(NamedTuple):
    """The periods that are planned: all of them, or one average period that stands for all."""

    supply: tuple[Floats, ...]  # from the customers, for each role
    least: Floats  # by place
    most: Floats
    repeats: int


def whole_horizon(network: FlowProblem) -> Horizon:
    return Horizon(tuple(echelon.supply for echelon in network.echelons), network.least, network.most, 1)


def average_period(network: FlowProblem, caution: float) -> Horizon:
    """At a caution of 1, limits are so narrow that the busiest and slackest periods need no store."""
    tonnes = network.generated.sum(axis=(1, 2, 3)) + FLOAT_NOISE
    most = network.most / (1 + caution * (tonnes.max() / tonnes.mean() - 1))
    least = network.least / max(1 - caution * (1 - tonnes.min() / tonnes.mean()), 0.3)
    supply = tuple(echelon.supply.mean(axis=0, keepdims=True) for echelon in network.echelons)
    return Horizon(supply, np.minimum(least, most), most, network.periods)


@dataclass(frozen=True)
class Trial:
    sites: frozenset[int]
    opened: tuple[Numbers, ...]  # the same, by role
    supply: tuple[Floats, ...]  # for each role, by origin and kind, in all
    answers: tuple[EchelonSolution, ...]
    schedule: Schedule  # without moves, unless they were asked for
    given_prices: Floats  # by place
    prices: Floats  # that these flows call for
    violation: float  # tonnes
    value: float  # weighted, with the penalty

    @property
    def bare_value(self) -> float:
        return self.value - PENALTY * self.violation

    @property
    def is_hopeful(self) -> bool:
        """Whether it is so near to its limits that solving the echelons together might keep them."""
        return 0 < self.violation < NEARLY * (self.supply[0].sum() + self.supply[1].sum())

    @property
    def rank(self) -> tuple[bool, float]:
        return self.violation > 0, self.value


def find_flows(
    costs: WeightedCosts,
    horizon: Horizon,
    sites: frozenset[int],
    prices: Floats,
    *,
    like: Trial | None = None,
    with_moves: bool = False,
    thorough: bool = False,
    must_stop: Callable[[], bool] = bool,
) -> Trial:
    """The flows of `like` are kept up to the first echelon whose sites differ."""
    network, opened = costs.network, costs.network.by_role(sites)
    handling, _ = costs.handlings(opened, prices)
    room = np.tile(network.storage[network.customers], (len(horizon.supply[0]), 1))
    values = np.array([network.fixed[list(sites)].sum() + network.idle_cost, 0.0, 0.0])
    stages: list[Stage] = []
    answers, supplies, found, violation = [], [], np.zeros_like(prices), 0.0
    for role, own in zip(ROLES, opened, strict=True):
        origins, supply = network.origins(role, opened), _arising(network, horizon, role, stages)
        # Residue leaves in the period in which it arises: only customers have a store here.
        rooms, customers = np.zeros(supply.shape[:2]), 0 if role == DISPOSAL else len(network.customers)
        rooms[:, :customers] = room[:, :customers]
        limits = horizon.least[own], horizon.most[own], network.storage[own], costs.holding[own]
        legs = costs.legs_between(origins, own)
        subproblem = EchelonProblem(
            supply, rooms, costs.holding[origins], legs, handling[role], *limits, prices[own]
        )
        if like and np.array_equal(like.opened[role], own):
            answer, moves = like.answers[role], like.schedule.stages[role].moves
        else:
            like, (answer, moves) = None, answer_to(subproblem, with_moves, thorough, must_stop)
        room[:, :customers] -= answer.held[:, :customers]
        values += horizon.repeats * _values(network, origins, own, answer)
        violation += horizon.repeats * (answer.untaken.sum() + answer.lacking.sum())
        found[own] = _next_prices(prices[own], answer.prices, costs.usual[role])
        stages.append(Stage(origins, own, moves, answer.processed))
        answers.append(answer)
        supplies.append(supply.sum(axis=0) * horizon.repeats)
    violation = float(violation) if violation > NEGLIGIBLE + 1e-14 * supplies[0].sum() else 0.0
    schedule = Schedule(tuple(stages), tuple(values.tolist()))
    value = float(costs.weights @ values) + PENALTY * violation
    return Trial(sites, opened, tuple(supplies), tuple(answers), schedule, prices, found, violation, value)


def _next_prices(given: Floats, found: Floats, usual: float) -> Floats:
    """A price that the penalty has set says no more than in which direction to move."""
    nudged = given + NUDGE * usual * np.sign(found)
    return np.clip(np.where(np.abs(found) > 3 * usual, nudged, found), -3 * usual, 3 * usual)


def _arising(network: FlowProblem, horizon: Horizon, role: int, before: Sequence[Stage]) -> Floats:
    parts, kinds = [horizon.supply[role]], np.eye(network.echelons[role].kinds)
    for echelon, stage in zip(network.echelons, before, strict=False):
        parts.append((stage.processed * echelon.residue[role, stage.sites]) @ kinds[echelon.later_kind])
    return np.ascontiguousarray(np.concatenate(parts, axis=1))


def _values(network: FlowProblem, origins: Numbers, sites: Numbers, answer: EchelonSolution) -> Floats:
    cells, tonnes = network.cells(origins, sites), answer.carried.sum(axis=0)
    cost = (answer.carried * network.legs.cost[cells]).sum() + tonnes @ network.per_tonne[sites]
    cost += answer.held.sum(axis=0) @ network.holding[origins] + answer.site_held @ network.holding[sites]
    return np.array(
        [cost, (answer.carried * network.legs.people[cells]).sum(), tonnes @ network.people[sites]]
    )
