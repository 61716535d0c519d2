"""The collection and transfer studies, as the hybrid method sees them."""

import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from math import inf
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.methods.hybrid.study import Individual, Monitor, Scalarisation, Sites, Task
from engine.plan.plan import Plan, Route
from engine.routing.aggregation import Path
from engine.routing.encoding import Codec, Solution
from engine.routing.kernel.state.layout import BEYOND, COUNT, LOAD, NEARNESS, WEIGHED
from engine.routing.packing import pack, stretches_to_pack
from engine.routing.problem_data import ProblemData
from engine.routing.savings import savings
from engine.routing.searcher import PLAIN, Searcher
from engine.routing.sites.estimate import Estimator
from engine.routing.sites.repair import Choices
from engine.routing.weights import Prices, mix_of, prices_for
from engine.scenario.scenario import Scenario

MOST_ARCHIVED = 25  # stops; up to here, the kernel offers every plan that it meets to the front
FEWEST_FOR_SAVINGS = 50
WELL_WORKED = 200.0  # moves for each stop that a plan given as a start is taken to have had
PACKING_SHARE = 0.45  # of a run
PACKED_WORTH = 8.0  # a run that packs gets about as far as one this many times as long that does not
STRICT = PLAIN.copy()
STRICT[LOAD:WEIGHED] = 1000  # a first plan should be feasible at once


class Content(NamedTuple):
    solution: Solution
    strictness: NDArray[np.float64] = PLAIN  # the penalties that suited it
    worked: float = 0.0  # moves for each stop


class RoutedStudy:
    def __init__(
        self, scenario: Scenario, locked: Sequence[Route] = (), objectives: Sequence[str] = ()
    ) -> None:
        visited = {visit.id for route in locked for visit in route.visits}
        self.problem = problem = ProblemData(scenario, visited)
        self.codec, self.locked = Codec(problem, locked), locked
        used = visited | {route.base for route in locked}
        self.choices = Choices(problem, [index for site, index in problem.site_index.items() if site in used])
        self.estimator = Estimator(problem)
        self.candidates: Sequence[int] = self.choices.candidates
        self.objectives = tuple(objectives) or scenario.settings.objectives
        self.mix = mix_of(self.objectives)
        self.capped: Sequence[bool] = [name in ("clearance", "longest_route") for name in self.objectives]
        stops = problem.nodes.free_stops
        self.child_moves, self.enough_moves = 200 + 15 * stops, 2000 + 30 * stops * min(stops, 300)
        self.child_seconds = stops * 5e-5
        self.founder_steps = 200
        self.leads_alone = False
        self.most_plans = min(max(40_000 // (len(problem.stops) + 175), 12), 200)
        self._prices = lru_cache(64)(lambda weights: prices_for(problem, np.array(weights) @ self.mix))
        self._own = threading.local()

    def rivals(self, site: int) -> Sequence[int]:
        return self.choices.rivals[site]

    def repair(self, sites: Sites, aim: Scalarisation, chance: Random, keep: int = -1) -> Sites | None:
        return self.choices.repair(sites, self._ceiling(aim, "clearance"), chance, keep)

    def estimate(self, sites: Sites, aim: Scalarisation) -> float:
        nearness = max((self.choices.nearness[site] for site in sites), default=-inf)
        nuisance = float(aim.weights @ self.mix[:, NEARNESS]) * nearness if nearness > -1e200 else 0.0
        return self.estimator.price(sites, self._prices(aim.weights)) + nuisance

    def adopt(self, plan: Plan, aim: Scalarisation) -> Individual:
        used = {route.base for route in plan.routes} | {haul.plant for haul in plan.hauls}
        used |= {visit.id for route in plan.routes for visit in route.visits}
        sites = frozenset(index for site, index in self.problem.site_index.items() if site in used)
        return Individual((), inf, sites, aim, Content(self.codec.encode(plan), STRICT, WELL_WORKED))

    def plan_of(self, content: Content) -> Plan:
        return self.codec.plan_of(content.solution)

    def improve(self, task: Task, monitor: Monitor) -> list[Individual]:
        searcher = self.searcher()
        allowed = np.zeros(len(self.problem.nodes.sites), bool)
        allowed[list(task.sites)] = True
        cap = 60 * self._ceiling(task.aim, "longest_route")
        searcher.aim(allowed, self._pressed(self._prices(task.aim.weights), cap, task), cap, task.seed)
        worked = self._begin(searcher, task, allowed)
        if searcher.has_best and monitor.wants_glimpse():
            monitor.show(Content(searcher.best()))
        work = searcher.work_within(task.moves, task.seconds)
        # Packing melts the plan, so it is for a run that can make good the work that it undoes.
        may_pack = PACKED_WORTH * work >= worked or all(task.sites != one.sites for one in task.parents)
        if may_pack and (stretches := stretches_to_pack(searcher)):
            worked = PACKED_WORTH * work
            value, unpacked = searcher.search.best_value, searcher.best()
            self._follow(self._pack_and_anneal(searcher, stretches, task, worked), task, monitor)
            if searcher.search.best_value > value:
                searcher.read(unpacked, searcher.strictness)
        else:
            self._follow(searcher.anneal(task.moves, task.seconds, worked), task, monitor)
        others, strictness = list(searcher.archived()), np.minimum(searcher.strictness, 100)
        strictness[BEYOND] = 1.0  # the next cap is another
        own = searcher.finish()
        opened = frozenset(np.flatnonzero(searcher.search.sites["is_open"][:-1]).tolist())
        return [
            Individual(
                tuple((self.mix @ finding.facts).tolist()),
                finding.violation,
                sites | self.choices.required,
                task.aim,
                Content(finding.solution, strictness, max(worked, work)),
            )
            for finding, sites in [
                (own, opened),
                *((other, self._sites_of(other.solution)) for other in others),
            ]
        ]

    def _follow(self, slices: Iterator[None], task: Task, monitor: Monitor) -> None:
        """Runs a search to its end or to Stop, and mends what is then still broken."""
        searcher = self.searcher()
        for _ in slices:
            if monitor.must_stop():
                break
            if searcher.has_best and task.thorough and monitor.wants_glimpse():
                monitor.show(Content(searcher.best()))
        searcher.mend(min(self.child_moves // 10, 1000))

    def _pack_and_anneal(
        self, searcher: Searcher, stretches: list[Path], task: Task, worked: float
    ) -> Iterator[None]:
        began = time.perf_counter()
        yield from pack(
            searcher, stretches, task.moves * PACKING_SHARE, task.seconds * PACKING_SHARE, task.seed
        )
        left = task.seconds - (time.perf_counter() - began)
        yield from searcher.anneal(task.moves * (1 - PACKING_SHARE), left, worked)

    def _pressed(self, prices: Prices, cap: float, task: Task) -> Prices:
        """However little the parent's longest route is over the cap, that must outweigh another truck."""
        if cap == inf or not task.parents or not task.parents[0].values:
            return prices
        over = 60 * task.parents[0].values[self.objectives.index("longest_route")] - cap
        weights = prices.weights.copy()
        weights[BEYOND] = max(weights[BEYOND], weights[COUNT] / over if over > 0 else 0.0)
        return replace(prices, weights=weights)

    def _begin(self, searcher: Searcher, task: Task, allowed: NDArray[np.bool_]) -> float:
        """Gives the work that has gone into the plan that it begins with."""
        if not task.parents:
            tours = [self.codec.encode(Plan()).tour]
            if self.problem.nodes.free_stops >= FEWEST_FOR_SAVINGS:
                tours.append(savings(self.problem, allowed).tour)
            searcher.read(Solution(np.concatenate(tours)), STRICT)
            searcher.strictness = PLAIN
            return 0.0
        strictness = task.parents[0].content.strictness

        def standing(parent: Individual) -> float:
            searcher.read(parent.content.solution, strictness)
            if task.sites - parent.sites:
                searcher.resettle()
            return searcher.standing

        standings = {parent: standing(parent) for parent in dict.fromkeys(task.parents)}
        parent = min(reversed(standings), key=standings.__getitem__)
        if parent is not next(reversed(standings)):  # the searcher holds only the last
            standing(parent)
        if strictness is STRICT:
            searcher.strictness = PLAIN
        if not task.thorough and (changed := sorted(task.sites ^ parent.sites)):
            free = self.problem.nodes.free_stops
            km = self.problem.nodes.site_km[changed, :free].min(axis=0)
            searcher.focus_on(
                np.argsort(km, kind="stable")[: free * len(changed) // len(task.sites | parent.sites)]
            )
        # Routes that were shaped for other sites have that much less to lose from heat.
        return parent.content.worked * (len(task.sites & parent.sites) / len(task.sites | parent.sites)) ** 8

    def searcher(self) -> Searcher:
        if not hasattr(self._own, "searcher"):
            small = len(self.problem.stops) <= MOST_ARCHIVED and (
                len(self.objectives) > 1 or any(self.capped)
            )
            self._own.searcher = Searcher(self.problem, self.mix, small, len(self.locked))
        return self._own.searcher

    def _ceiling(self, aim: Scalarisation, objective: str) -> float:
        return aim.ceilings[self.objectives.index(objective)] if objective in self.objectives else inf

    def _sites_of(self, solution: Solution) -> Sites:
        tour, rows = solution
        tips = tour[tour >= self.problem.nodes.first_site_node] - self.problem.nodes.first_site_node
        plants = rows["plant"][(rows["shuttles"] > 0) | (rows["rides"] >= 0)]
        return frozenset([*tips.tolist(), *tour[np.flatnonzero(tour < 0) + 1].tolist(), *plants.tolist()])
