"""Packs long trips into few shifts, by a search that moves whole stretches of stops."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from engine.routing.aggregation import AggregatedProblem, Path, cut
from engine.routing.kernel.state.layout import LATE, LOAD, WEIGHED
from engine.routing.problem_data import MANY
from engine.routing.searcher import PLAIN, Searcher

CUTS = 3  # a trip of the mean length has at least this many stretches
LEAST_STOPS = 3  # in the mean stretch; with fewer, the stops may as well be moved themselves
FEWEST_STRETCHES, MOST_STRETCHES = 8, 1200  # the legs between them are a full table
STAGES = 12
HEATS = (1.0, 0.1)  # mean legs between stretches, at first and at last
# Penalties that adapt would leap whenever a truck is saved, as no stretch fits exactly, and undo the saving.
STRICTNESS = (1.7, 6.0)
LATE_SHIFT = 0.6  # overrunning by this share of a shift costs as much as a route, at a strictness of 1


def stretches_to_pack(searcher: Searcher) -> list[Path]:
    """Those of its present plan, or none where packing cannot help."""
    problem, nodes = searcher.problem, searcher.problem.nodes
    longest = round(searcher.trip_stops / CUTS)
    counts_stops = (problem.trucks["max_stops"] < MANY).any()  # the kernel would count a stretch as one
    if (
        not problem.packs_trips
        or counts_stops
        or longest < max(LEAST_STOPS, len(nodes.stops) / MOST_STRETCHES)
    ):
        return []
    stretches = cut(problem, searcher.present(), longest)
    free = sum(nodes.stop_of[stretch[0]] < nodes.free_stops for stretch in stretches)
    helps = FEWEST_STRETCHES <= free <= nodes.free_stops / LEAST_STOPS
    return stretches if helps and len(stretches) <= MOST_STRETCHES else []


def pack(
    searcher: Searcher, stretches: list[Path], moves: float, seconds: float, seed: int
) -> Iterator[None]:
    """Yields between slices. At the end the searcher reads the result, which may still break some limits."""
    problem = AggregatedProblem(searcher.problem, stretches)
    prices = searcher.prices.on(problem)
    rough = Searcher(problem, np.zeros(0), False, searcher.search.locked_routes)
    rough.aim(searcher.sites["allowed"][:-1], prices, searcher.search.shift_cap, seed)
    rough.search.step = searcher.search.step
    rough.search.habits.update(stuck_factor=1, raising_factor=1, lowering_factor=1)
    rough.read(problem.folded(searcher.present()))
    plain = PLAIN.copy()
    shift = max(problem.trucks["max_minutes"].min(), 1.0)
    plain[LATE] = prices.route / (LATE_SHIFT * shift) / prices.weights[LATE]
    heats = np.geomspace(*HEATS, STAGES + 1) * rough.mean_leg * prices.rate
    for (hot, cold), factor in zip(pairwise(heats), np.geomspace(*STRICTNESS, STAGES), strict=True):
        strictness = plain.copy()
        strictness[LOAD:WEIGHED] *= factor
        rough.strictness = strictness
        yield from rough.cool(hot, cold, moves / STAGES, seconds / STAGES)
    searcher.read(problem.unfolded(rough.present()), rough.strictness)
