"""The hazardous study, as the hybrid method sees it."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from math import inf
from random import Random
from typing import NamedTuple, Protocol

import numpy as np

from engine.arrays import Floats
from engine.flows.decomposition import average_period, find_flows, whole_horizon
from engine.flows.echelon_flows import StoppedError
from engine.flows.gains import greedy_sites
from engine.flows.local_search import SiteSearch
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import OBJECTIVES, flow_problem
from engine.flows.schedules import Schedule, plan_of
from engine.flows.site_repair import SiteRepair
from engine.flows.trade_off import Blend
from engine.methods.hybrid.study import Individual, Monitor, Scalarisation, Sites, Task
from engine.plan.findings import Audit
from engine.plan.plan import Plan
from engine.scenario.scenario import Scenario
from engine.scenario.settings import FLOAT_NOISE

MOST_SOURCES = 700  # in all periods; with more, sites are searched on one average period
MOST_REVISED = 20_000  # sources; with more, a second pass over the stores takes too long for its gain
MOST_PLANS = 40
TILT = 0.4  # the share of attention that is added to one objective
OVERRUN = 4  # times its time, in CPU seconds, after which a task is given up: ties can make flows very slow
FIRST_CAUTION = 1.0
SITING_SHARE = 0.6  # of a task's time
NEAR = 0.01  # a choice within this share of the best may prove better once its flows are exact
MOVE_SECONDS, MOVE_SOLVES = 0.005, 3  # about what a move takes, and a tree's programs in that time
BEFORE_TREE = 0.1  # of a task's time and moves, for the local search that gives a tree its start
TREE_OVERRUN = 2  # times a task's time: a tree that is cut short has gained little
TIE_BREAK = 1e-7  # the share of an objective that the planner has not chosen


class Subproblems(Protocol):
    """Optimal answers, from the layer above."""

    has_trees: bool

    def flows(
        self, costs: WeightedCosts, sites: Sites, may_take_long: bool, must_stop: Callable[[], bool]
    ) -> Schedule | None:
        """None where there are none, or where finding them would not be quick."""

    def flows_by_weights(self, sites: Sites) -> Callable[[Floats], Schedule | None]: ...

    def better_sites(
        self, costs: WeightedCosts, start: Sites, solves: float, rng: Random, must_stop: Callable[[], bool]
    ) -> list[Schedule]:
        """The flows of the start, and of each choice that a branch-and-bound tree came upon."""


class Content(NamedTuple):
    schedule: Schedule | Blend | None
    prices: Floats | None = None  # by place, as shares of the usual price
    caution: float = FIRST_CAUTION  # with which the average period gave sites that fit all periods


class HazardousStudy:
    def __init__(self, scenario: Scenario, subproblems: Subproblems | None = None) -> None:
        self.network = network = flow_problem(scenario)
        self.choices, self.subproblems = SiteRepair(scenario, network), subproblems
        self.candidates: Sequence[int] = self.choices.candidates
        self.roomiest: Sequence[int] = self.candidates
        self.whole = whole_horizon(network)
        self.chosen = [OBJECTIVES.index(name) for name in scenario.settings.objectives]
        self.capped: Sequence[bool] = [False] * len(self.chosen)
        self.is_small = network.periods == 1 or network.echelons[0].supply.size <= MOST_SOURCES
        self.child_moves = 10 + min(len(self.candidates) // 5, 60)
        self.enough_moves = 10 * min(len(self.candidates), 200) + 10
        self.station_rooms: Mapping[int, float] = {}
        self.most_plans, self.child_seconds, self.leads_alone = MOST_PLANS, 0.0, True
        self.founder_steps = 0  # `improve` builds first sites that are better than the estimate's
        self.is_guided = False  # likewise
        tables = network.legs.cost, network.legs.people, network.people
        # Of a tonne, by objective.
        self.sizes = np.array([table.max(initial=0.0) + FLOAT_NOISE for table in tables])
        opening = network.fixed.max(initial=0.0) / (network.generated.sum() + 1)
        self.sizes[0] += np.abs(network.per_tonne).max(initial=0.0) + opening
        self._tariff = lru_cache(64)(lambda weights: WeightedCosts(network, self._every_weight(weights)))
        self._has_flows = False

    def rivals(self, site: int) -> Sequence[int]:
        return self.choices.around(site)[:60].tolist()

    def changes(self, sites: Sites, aim: Scalarisation) -> Sequence[tuple[int, int]]:
        return ()

    def repair(self, sites: Sites, aim: Scalarisation, rng: Random, keep: int = -1) -> Sites | None:
        return self.choices.repair(sites, rng, keep)

    def estimate(self, sites: Sites, aim: Scalarisation) -> float:
        return self._tariff(aim.weights).without_limits(sites)

    def can_share(self, individual: Individual) -> bool:
        return False

    def adopt(self, plan: Plan, aim: Scalarisation) -> Individual:
        used = {*plan.open}
        if plan.flows:
            used |= {plan.flows.places[end] for end in np.unique(plan.flows.moved["end"])}
        sites = frozenset(site for site in self.candidates if self.network.ids[site] in used)
        return Individual((), inf, self.choices.repair(sites, Random(0)), aim, Content(None))

    def anchors(self) -> Sequence[tuple[Plan, Sequence[float]]]:
        return ()

    def judged(self, audit: Audit) -> Sequence[float]:
        return [audit.values[OBJECTIVES[objective]] for objective in self.chosen]

    def plan_of(self, content: Content) -> Plan:
        schedule = content.schedule.schedule() if isinstance(content.schedule, Blend) else content.schedule
        return plan_of(self.network, schedule) if schedule else Plan()

    def improve(self, task: Task, monitor: Monitor) -> list[Individual]:
        """The first flows are finished whatever the clock says, so that there is something to show."""

        overdue = time.thread_time() + OVERRUN * max(task.seconds, 1.0)
        deadline = time.perf_counter() + TREE_OVERRUN * task.seconds
        moves = min(task.moves, task.seconds / MOVE_SECONDS)

        def must_stop() -> bool:
            return self._has_flows and (monitor.must_stop() or time.thread_time() > overdue)

        def is_late() -> bool:
            return time.perf_counter() > deadline or monitor.must_stop()

        rng, costs = Random(task.seed), self._tariff(task.aim.weights)
        caution = task.parents[0].content.caution if task.parents else FIRST_CAUTION
        caution = max(caution + rng.uniform(-0.15, 0.1), 0.0)
        horizon = self.whole if self.is_small else average_period(self.network, caution)
        site_search = SiteSearch(self.choices, costs, horizon, rng, must_stop)
        individuals: list[Individual] = []
        has_time = task.thorough and self.is_small and moves >= 2 * len(self.candidates)
        trees = self.subproblems if self.subproblems and self.subproblems.has_trees and has_time else None
        with suppress(StoppedError):
            self._search_sites(site_search, task, monitor, BEFORE_TREE if trees else 1.0)
            if not self.is_small:
                mean, thorough = (
                    site_search.best[0],
                    task.thorough and self.whole.supply[0].size <= MOST_REVISED,
                )
                site_search = SiteSearch(
                    self.choices, costs, self.whole, rng, must_stop, with_moves=True, thorough=thorough
                )
                trial = site_search.attempt(mean.sites, mean.prices)
                caution += 0.15 * (trial.violation > 0)
                site_search.mend(trial, 3, frozenset())
            prices = site_search.best[0].prices / self._usual(costs)
            found = []
            if trees:
                start, solves = site_search.best[0].sites, MOVE_SOLVES * task.moves
                found = [(one, 0.0) for one in trees.better_sites(costs, start, solves, rng, is_late)]
            for schedule, violation in found or self._finished(site_search, task):
                individuals.append(self._member(schedule, task.aim, violation, prices, caution))
                self._has_flows = True
        return self._offered(individuals, task, monitor)

    def member_for(self, sites: Sites, aim: Scalarisation) -> Individual:
        """Flows for just these sites, for a method that searches the sites by itself."""
        costs, sites = self._tariff(aim.weights), sites | self.choices.required
        mean = self.whole if self.is_small else average_period(self.network, FIRST_CAUTION)
        prices = find_flows(costs, mean, sites, np.zeros(len(self.network.ids))).prices
        trial = find_flows(costs, self.whole, sites, prices, with_moves=True)
        return self._member(trial.schedule, aim, trial.violation)

    def _member(
        self,
        schedule: Schedule,
        aim: Scalarisation,
        violation: float = 0.0,
        prices: Floats | None = None,
        caution: float = FIRST_CAUTION,
    ) -> Individual:
        values = tuple(schedule.values[objective] for objective in self.chosen)
        return Individual(values, violation, schedule.sites, aim, Content(schedule, prices, caution))

    def _offered(self, individuals: list[Individual], task: Task, monitor: Monitor) -> list[Individual]:
        individuals.sort(
            key=lambda individual: (individual.violation, np.dot(task.aim.weights, individual.values))
        )
        if individuals and monitor.wants_glimpse():
            monitor.show(individuals[0].content)
        return individuals

    def _search_sites(self, site_search: SiteSearch, task: Task, monitor: Monitor, share: float) -> None:
        began, seconds = time.perf_counter(), share * task.seconds * SITING_SHARE
        starts = []
        for sites, shares in self._starts(site_search, task):
            prices = (
                np.zeros(len(self.network.ids)) if shares is None else shares * self._usual(site_search.costs)
            )
            trial = site_search.attempt(sites, prices)
            starts.append(
                site_search.mend(trial, 3, frozenset()) if self.is_small or shares is None else trial
            )
            if time.perf_counter() > began + seconds / 2:
                break
        # The first trial has found the prices by which this one steers its residue.
        best = min(starts, key=lambda one: one.rank)
        start = site_search.mend(site_search.attempt(best.sites, best.prices), 3, frozenset())
        for moves, _ in enumerate(site_search.wander(start), start=1):
            if moves >= share * task.moves or time.perf_counter() > began + seconds or monitor.must_stop():
                break

    def _starts(self, site_search: SiteSearch, task: Task) -> Iterator[tuple[Sites, Floats | None]]:
        """Sites with a guess at their prices, the likeliest first."""
        parent = task.parents[0] if task.parents else None
        # A plan of another aim is a poor start, and there may be no time to mend one.
        if parent is None or not (task.thorough or _is_like(parent, task.aim)):
            yield greedy_sites(self.choices, site_search.costs, site_search.horizon, site_search.rng), None
        # A small study can afford to leave a good parent, which is what takes it out of a local optimum.
        if parent and not self.is_small:
            yield parent.sites, parent.content.prices
        if self.is_small or (parent and parent.sites != task.sites):
            yield task.sites, parent.content.prices if parent else None

    def _finished(self, site_search: SiteSearch, task: Task) -> Iterator[tuple[Schedule, float]]:
        """The best trial's flows and violation, and then those of sites that exact flows may favour."""
        best = site_search.best[0]

        def exact(sites: Sites, may_take_long: bool) -> Schedule | None:
            return (
                self.subproblems.flows(site_search.costs, sites, may_take_long, site_search.must_stop)
                if self.subproblems
                else None
            )

        has_time = task.thorough and task.seconds >= 1
        if (schedule := exact(best.sites, has_time or best.is_hopeful)) is not None:
            yield schedule, 0.0
        else:
            trial = best
            if not site_search.with_moves:
                trial = find_flows(
                    site_search.costs, self.whole, best.sites, best.given_prices, with_moves=True
                )
            yield trial.schedule, trial.violation
            if task.thorough and not (self.is_small or trial.violation):
                yield from self._tilted(site_search, task)
        near = [
            one
            for one in site_search.best[1:]
            if task.thorough and one.value < best.value + NEAR * abs(best.value)
        ]
        hopeful = [one for one in site_search.hopeful if one.bare_value < best.value]
        # The breeder's own choice too: the trials can misjudge sites whose residue hardly fits.
        for sites in dict.fromkeys([*(one.sites for one in (*near, *hopeful)), task.sites]):
            if sites != best.sites and not site_search.must_stop() and (schedule := exact(sites, False)):
                yield schedule, 0.0

    def _tilted(self, site_search: SiteSearch, task: Task) -> Iterator[tuple[Schedule, float]]:
        """Flows for the same sites that favour each objective in turn, as there is time for few sites."""
        best, count = site_search.best[0], len(self.chosen)
        for favoured in range(count if count > 1 else 0):
            if site_search.must_stop():
                return
            if task.aim.shares[favoured] < 1 - TILT:
                weights = list(task.aim.weights)
                weights[favoured] *= 1 + TILT / max(task.aim.shares[favoured], FLOAT_NOISE)
                costs = self._tariff(tuple(weights))
                prices = best.prices / self._usual(site_search.costs) * self._usual(costs)
                trial = find_flows(
                    costs, self.whole, best.sites, prices, must_stop=site_search.must_stop, with_moves=True
                )
                yield trial.schedule, trial.violation

    def _usual(self, costs: WeightedCosts) -> Floats:
        return np.array(costs.usual)[self.network.role]

    def _every_weight(self, weights: Sequence[float] | Floats) -> Floats:
        every = TIE_BREAK * (self.sizes[self.chosen] @ weights) / self.sizes
        every[self.chosen] = weights
        return every


def _is_like(parent: Individual, aim: Scalarisation) -> bool:
    """A plan that the planner gave has no values, and is always worth trying first."""
    return not parent.values or float(np.abs(np.subtract(aim.shares, parent.aim.shares)).sum()) < 0.7
