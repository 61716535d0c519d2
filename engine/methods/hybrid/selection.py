"""NSGA-II's order of merit (Deb et al. 2002), and the archive of plans that nothing dominates."""

from collections.abc import Sequence

import moocore
import numpy as np
from numpy.typing import NDArray

from engine.methods.hybrid.study import Individual


def rounded(values: Sequence[Sequence[float]]) -> NDArray[np.float64]:
    """Without the last digits, in which equal plans differ."""
    mantissas, exponents = np.frexp(np.array(values, float))
    return np.ldexp(np.round(mantissas, 13), exponents)


def non_dominated(values: Sequence[Sequence[float]]) -> list[int]:
    """Of equal rows, the first."""
    if not values:
        return []
    table = rounded(values)
    if table.shape[1] == 1:
        return [int(table.argmin())]
    distinct, firsts = np.unique(table, axis=0, return_index=True)
    return firsts[moocore.is_nondominated(distinct)].tolist()


def crowding(table: NDArray[np.float64]) -> NDArray[np.float64]:
    room = np.zeros(len(table))
    for column in table.T:
        order = np.argsort(column, kind="stable")
        if span := column[order[-1]] - column[order[0]]:
            room[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / span
            room[order[[0, -1]]] = np.inf
    return room


def thinned(individuals: Sequence[Individual], most: int) -> list[Individual]:
    """Drops the most crowded, one at a time."""
    kept = list(individuals)
    while len(kept) > most:
        room = crowding(rounded([individual.values for individual in kept]))
        del kept[len(kept) - 1 - int(room[::-1].argmin())]
    return kept


def front_of(individuals: Sequence[Individual]) -> list[Individual]:
    feasible = [individual for individual in individuals if not individual.violation]
    return [feasible[index] for index in non_dominated([individual.values for individual in feasible])]


def ranked(individuals: Sequence[Individual]) -> list[Individual]:
    """Best first. A choice of sites appears again only with another trade-off, which keeps them varied."""
    by_sites: dict[frozenset[int], list[Individual]] = {}
    for individual in individuals:
        by_sites.setdefault(individual.sites, []).append(individual)
    feasible: list[Individual] = []
    broken: list[Individual] = []
    for alike in by_sites.values():
        best = front_of(alike) if len(alike) > 1 or alike[0].violation else alike
        feasible += best
        if not best:
            broken.append(min(alike, key=lambda individual: individual.violation))
    broken.sort(key=lambda individual: individual.violation)
    if len(feasible) < 2 or len(feasible[0].values) == 1:
        return sorted(feasible, key=lambda individual: individual.values) + broken
    table = rounded([individual.values for individual in feasible])
    ranks, room = moocore.pareto_rank(table), np.zeros(len(table))
    for rank in np.unique(ranks):
        room[ranks == rank] = crowding(table[ranks == rank])
    return [feasible[index] for index in np.lexsort((table[:, 0], -room, ranks))] + broken
