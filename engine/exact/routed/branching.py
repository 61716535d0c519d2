"""Questions that halve the routes, where ruling out one route would change next to nothing."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from engine.exact.model import Split
from engine.exact.routed.enumeration import Option
from engine.exact.routed.linear_sums import PAIRS, SHARES, LinearSums


def add_splits(linear_sums: LinearSums, options: Mapping[int, Option]) -> None:
    """Of the route that serves a stop: which truck is it, which sites does it use, and which other stops?"""
    instance, variables = linear_sums.instance, np.array(list(options), int)
    serves = _as_table([option.stops for option in options.values()], len(instance.stops))
    uses = _as_table([option.label.sites for option in options.values()], len(instance.sites))
    vehicles = np.array([option.truck.vehicle.id for option in options.values()])
    traits = [*uses.T, *(vehicles == vehicle for vehicle in np.unique(vehicles))]

    def halves(routes: NDArray, answers: NDArray, rank: int) -> Iterator[Split]:
        if answers.any() and not answers.all():
            yield Split(routes[answers], routes[~answers], rank)

    for stop, serving in enumerate(serves.T):
        routes = variables[serving]
        for trait in traits:
            linear_sums.model.splits += halves(routes, trait[serving], SHARES)
        for other in range(stop):
            together = serving & serves[:, other]
            apart = serving ^ serves[:, other]
            if together.any() and apart.any():
                linear_sums.model.splits.append(Split(variables[together], variables[apart], PAIRS))


def _as_table(sets: list[int], count: int) -> NDArray[np.bool_]:
    width = count // 8 + 1
    packed = np.frombuffer(b"".join(bits.to_bytes(width, "little") for bits in sets), np.uint8)
    return np.unpackbits(packed.reshape(-1, width), axis=1, count=count, bitorder="little").astype(bool)
