"""A hazardous study so small that HiGHS gives a child the whole trade-off of its sites."""

from functools import lru_cache
from random import Random

import numpy as np

from engine.arrays import Floats
from engine.flows.trade_off import Face, faces_of, some_blends
from engine.methods.hybrid.hazardous import Content, HazardousStudy, Subproblems
from engine.methods.hybrid.study import Individual, Monitor, Scalarisation, Sites, Task
from engine.scenario.scenario import Scenario

BLENDS = 10  # of one child, for each objective after the first
MOST_PLANS = {1: 1, 2: 60, 3: 120}  # by the number of objectives: a surface needs more than a line
ALONE = 0.999  # the share of an objective that is the whole aim
SOLVES = 500  # of one tree


class TinyHazardousStudy(HazardousStudy):
    def __init__(self, scenario: Scenario, subproblems: Subproblems) -> None:
        super().__init__(scenario, subproblems)
        self.exact, self.most_plans = subproblems, MOST_PLANS[len(self.chosen)]
        self.child_moves, self.enough_moves = 3, 1000
        self._faces = lru_cache(500)(self._new_faces)

    def improve(self, task: Task, monitor: Monitor) -> list[Individual]:
        rng, sites = Random(task.seed), task.sites | self.choices.required
        individuals = self._members_for(sites, task.aim, rng)
        if task.thorough or not individuals or max(task.aim.shares) > ALONE:
            costs = self._tariff(task.aim.weights)
            found = self.exact.better_sites(costs, sites, SOLVES, rng, monitor.must_stop)
            individuals += [self._member(schedule, task.aim) for schedule in found]
            best = min(
                individuals, key=lambda individual: np.dot(task.aim.weights, individual.values), default=None
            )
            if best and best.sites != sites:
                individuals += self._members_for(best.sites, task.aim, rng)
        # Where no sites will do, the compiled flows show what comes nearest.
        return self._offered(individuals, task, monitor) if individuals else super().improve(task, monitor)

    def _members_for(self, sites: Sites, aim: Scalarisation, rng: Random) -> list[Individual]:
        """Each gets the aim for which it is best."""
        individuals, ranges = [], np.divide(aim.shares, aim.weights)
        for blend, face in some_blends(self._faces(sites), BLENDS * (len(self.chosen) - 1), rng):
            weights = face.weights / (face.weights @ ranges)
            own = Scalarisation(tuple((weights * ranges).tolist()), tuple(weights.tolist()), aim.ceilings)
            values = tuple(np.take(blend.values, self.chosen).tolist())
            individuals.append(Individual(values, 0.0, sites, own, Content(blend)))
        return individuals

    def _new_faces(self, sites: Sites) -> list[Face]:
        best_for = self.exact.flows_by_weights(sites)
        sizes: Floats = self.sizes[self.chosen]
        return faces_of(lambda weights: best_for(self._every_weight(weights)), self.chosen, sizes)
