"""The encoding of the hazardous study (Manavizadeh and Moayed): a key of 0.5 or more opens a site.

The study does not say how flows follow. Here they are optimised, under weights that the last keys give."""

from collections.abc import Callable
from functools import lru_cache
from math import inf
from random import Random

import numpy as np
from numpy.random import Generator

from engine.arrays import Floats, Numbers
from engine.methods.hybrid.hazardous import HazardousStudy
from engine.methods.hybrid.study import Individual, Scalarisation, Sites
from engine.methods.nsga2 import operators
from engine.plan.plan import Plan
from engine.scenario.scenario import Scenario

LEVELS = 4  # of each weight
REMEMBERED_SOURCES = 200_000  # bounds the memory of the flows that are kept


class HazardousEncoding:
    def __init__(self, scenario: Scenario) -> None:
        self.study = study = HazardousStudy(scenario)
        self.candidates, self.count = np.array(study.candidates, int), len(scenario.settings.objectives)
        self.width, self.batch, self.most_plans = len(self.candidates) + self.count, 1, study.most_plans
        alone = [
            Scalarisation(tuple(row), tuple(row), (inf,) * self.count) for row in np.eye(self.count).tolist()
        ]
        widest = study.choices.repair(frozenset(study.candidates), Random(0))
        self.sizes = np.array([abs(study.estimate(widest, aim)) or 1.0 for aim in alone])
        kept = min(max(REMEMBERED_SOURCES // max(study.network.echelons[0].supply.size, 1), 1), 2000)
        self._member = lru_cache(kept)(self._new_member)

    def founders(self, count: int, random: Generator, must_stop: Callable[[], bool]) -> Floats:
        """Each opens its own share of the sites, as a good plan seldom opens half."""
        genomes = random.random((count, self.width))
        genomes[:, : len(self.candidates)] *= random.uniform(0.5, 1, (count, 1))
        return genomes

    def parents(self, values: Floats, penalties: Floats, pairs: int, random: Generator) -> Numbers:
        return operators.parents_by_roulette(values, penalties, pairs, random)

    def cross(self, mine: Floats, theirs: Floats, random: Generator) -> Floats:
        return operators.one_point(mine, theirs, random)

    def mutate(self, genomes: Floats, random: Generator) -> Floats:
        return operators.redrawn(genomes, random)

    def score(self, genomes: Floats) -> tuple[Floats, Floats]:
        members = [self._decoded(genome) for genome in genomes]
        return np.array([one.values for one in members]), np.array([one.violation for one in members])

    def plan_of(self, genome: Floats) -> Plan:
        return self.study.plan_of(self._decoded(genome).content)

    def _decoded(self, genome: Floats) -> Individual:
        opened = self.candidates[genome[: len(self.candidates)] >= 0.5]
        levels = np.minimum(genome[len(self.candidates) :] * LEVELS, LEVELS - 1).astype(int)
        return self._member(frozenset(opened.tolist()), tuple(levels.tolist()))

    def _new_member(self, sites: Sites, levels: tuple[int, ...]) -> Individual:
        shares = np.array(levels) ** 2 + 1e-3
        shares /= shares.sum()
        aim = Scalarisation(
            tuple(shares.tolist()), tuple((shares / self.sizes).tolist()), (inf,) * self.count
        )
        return self.study.member_for(self.study.choices.repair(sites, Random(0)), aim)
