"""NSGA-II (Deb et al. 2002), one generation at a time."""

from collections.abc import Callable
from math import ceil
from typing import NamedTuple

import moocore
import numpy as np

from engine.arrays import Floats, Numbers
from engine.methods.hybrid.selection import crowding, rounded
from engine.methods.nsga2.encoding import Encoding
from engine.options.search import Options


class Population(NamedTuple):
    genomes: Floats
    values: Floats
    penalties: Floats

    def rows(self, indexes: Numbers) -> "Population":
        return Population(*(table[indexes] for table in self))


class Evolution:
    def __init__(self, encoding: Encoding, options: Options, must_stop: Callable[[], bool]) -> None:
        self.encoding, self.options, self.must_stop = encoding, options, must_stop
        self.random = np.random.default_rng(options.seed)
        self.population = self._survivors([], encoding.founders(options.population, self.random, must_stop))
        self.generations = 1

    def breed(self) -> None:
        """The two rates are the numbers of children and of mutants, as shares of the population."""
        encoding, options, random = self.encoding, self.options, self.random
        genomes, values, penalties = self.population
        pairs = ceil(options.crossover_rate * options.population / 2)
        mutants = ceil(options.mutation_rate * options.population)
        parents = encoding.parents(values, penalties, pairs, random)
        children = encoding.cross(genomes[parents.ravel()], genomes[parents[::-1].ravel()], random)
        changed = encoding.mutate(genomes[random.integers(len(genomes), size=mutants)], random)
        self.population = self._survivors([self.population], np.vstack([children, changed]))
        self.generations += 1

    def best(self, most: int) -> Population:
        """The feasible genomes that none dominates, the least crowded first; or else the least penalised."""
        population = self.population
        rows = np.flatnonzero(population.penalties == 0)
        if not len(rows):
            return population.rows(np.arange(1))
        table = rounded(population.values[rows].tolist())
        firsts = np.sort(np.unique(table, axis=0, return_index=True)[1])
        return population.rows(rows[firsts[_ranks(table[firsts]) == 0]][:most])

    def _survivors(self, parts: list[Population], genomes: Floats) -> Population:
        for first in range(0, len(genomes), self.encoding.batch):
            if parts and self.must_stop():
                break
            batch = genomes[first : first + self.encoding.batch]
            parts.append(Population(batch, *self.encoding.score(batch)))
        pool = Population(*(np.concatenate(tables) for tables in zip(*parts, strict=True)))
        return pool.rows(order_of_merit(pool.values, pool.penalties)[: self.options.population])


def order_of_merit(values: Floats, penalties: Floats) -> Numbers:
    """By rank and then by crowding. A penalty outweighs any objective, and copies come last of all."""
    table = rounded(np.column_stack([values, penalties]).tolist())
    order = np.lexsort(table.T)
    is_copy = np.zeros(len(table), bool)
    is_copy[order[1:]] = (table[order[1:]] == table[order[:-1]]).all(axis=1)
    ranks, room = np.zeros(len(table), int), np.zeros(len(table))
    rows = np.flatnonzero(~is_copy & (penalties == 0))
    if len(rows):
        ranks[rows] = _ranks(table[rows, :-1])
        for rank in np.flatnonzero(np.bincount(ranks[rows]) > 2):
            alike = rows[ranks[rows] == rank]
            room[alike] = crowding(table[alike, :-1])
    return np.lexsort((-room, ranks, penalties, is_copy))


def _ranks(table: Floats) -> Numbers:
    """From 0, for distinct rows."""
    if table.shape[1] == 1:
        return table[:, 0].argsort().argsort()
    ranks = moocore.pareto_rank(table)
    return ranks - ranks.min()
