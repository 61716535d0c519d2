"""Selection, crossover and mutation, each on a whole generation at once. A genome is a row of keys."""

import numpy as np
from numpy.random import Generator

from engine.arrays import Floats, Numbers
from engine.methods.nsga2.kernel.permutations import cross_orders, mutate_orders


def roulette(values: Floats, penalties: Floats, count: int, random: Generator) -> Numbers:
    """Rows drawn in proportion to how far they are below the worst; by penalty while none is feasible."""
    feasible = penalties == 0
    judged, among = (values, feasible) if feasible.any() else (penalties, ~feasible)
    merit = np.where(among, judged[among].max() - judged, 0.0)
    chances = merit / (merit.max() or 1.0) + np.where(among, 0.05, 0.01)
    return random.choice(len(values), count, p=chances / chances.sum())


def parents_by_roulette(values: Floats, penalties: Floats, pairs: int, random: Generator) -> Numbers:
    """Two rows of parents. Those of a pair are drawn on different objectives."""
    objectives = values.shape[1]
    drawn = np.array([roulette(column, penalties, pairs, random) for column in values.T])
    if objectives == 1:
        return np.array([drawn[0], roulette(values[:, 0], penalties, pairs, random)])
    first = random.integers(objectives, size=pairs)
    second = (first + random.integers(1, objectives, size=pairs)) % objectives
    return drawn[[first, second], np.arange(pairs)]


def arithmetic(mine: Floats, theirs: Floats, random: Generator) -> Floats:
    share = random.random((len(mine), 1))
    return share * mine + (1 - share) * theirs


def one_point(mine: Floats, theirs: Floats, random: Generator) -> Floats:
    return np.where(np.arange(mine.shape[1]) < _cuts(mine, random), mine, theirs)


def one_point_in_order(mine: Floats, theirs: Floats, random: Generator) -> Floats:
    """For permutations: my head, and then the rest in their order."""
    keys = np.zeros(mine.shape)
    cross_orders(_orders(mine), _orders(theirs), _cuts(mine, random).ravel(), keys)
    return keys


def reordered(keys: Floats, moves: Numbers, random: Generator) -> Floats:
    """Swaps two elements of each row's order, moves one elsewhere, or reverses those between two."""
    count, length = keys.shape
    if length < 2:
        return keys
    ones, changed = random.integers(length, size=(count,)), keys.copy()
    others = (ones + random.integers(1, length, size=count)) % length
    mutate_orders(_orders(keys), moves, ones, others, changed)
    return changed


def redrawn(keys: Floats, random: Generator) -> Floats:
    changed = keys.copy()
    changed[np.arange(len(keys)), random.integers(keys.shape[1], size=len(keys))] = random.random(len(keys))
    return changed


def keys_in_order(order: Numbers) -> Floats:
    """Evenly spread keys that sort into this order."""
    return (order.argsort(axis=-1) + 0.5) / order.shape[-1]


def _orders(keys: Floats) -> Numbers:
    """numpy sorts faster than numba. One layout in memory keeps the kernels to one compiled form."""
    return np.ascontiguousarray(keys.argsort(axis=1))


def _cuts(keys: Floats, random: Generator) -> Numbers:
    return random.integers(1, max(keys.shape[1], 2), size=(len(keys), 1))
