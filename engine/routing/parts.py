"""Several threads on one plan: each anneals a part, which is a group of neighbouring routes.

The plan is cut anew for each epoch, so that no border lasts. The parts share out what the fleet and the sites
have to spare, so they keep the limits together if each keeps its own.
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from math import inf
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.options.search import PARALLEL_RUNS
from engine.routing import params
from engine.routing.encoding import Solution, route_starts
from engine.routing.kernel.giant_tour import HEADER
from engine.routing.kernel.state.problem import HUGE, MANY
from engine.routing.memory import part_of
from engine.routing.problem_data import ProblemData
from engine.routing.searcher import Searcher

Indexes = NDArray[np.intp]
Tour = NDArray[np.int32]
Scale = NDArray[np.float64]  # of each penalty, against its first weight


class Share(NamedTuple):
    number: int
    parts: int

    def of(self, spare: Any) -> Any:
        """The parts' shares of whole numbers add up to them."""
        return (spare + self.number) // self.parts


def has_parts(problem: ProblemData, routes: float) -> bool:
    """Hauls, queues, days and today's rounds tie all routes together, so such a plan stays whole."""
    settings, schedule = problem.scenario.settings, problem.schedule
    has_days = schedule and (schedule.day_count > 1 or schedule.todays_places or settings.day_zones)
    is_tied = problem.has_hauls or settings.queue != "off" or has_days or problem.members["round"].any()
    return not is_tied and _most_parts(problem.nodes.free_stops, routes) >= 2


def _most_parts(stops: int, routes: float) -> int:
    return int(min(stops / params.PART_STOPS, routes / params.PART_ROUTES))


class Part(Searcher):
    """It has the whole's prices, and some of its routes."""

    def __init__(self, whole: Searcher, tour: Tour, share: Share, seed: int) -> None:
        self.problem, self.prices, self.stations = whole.problem, whole.prices, whole.stations
        self.moves_a_second, self.sites = whole.moves_a_second, whole.sites.copy()
        self.search = part_of(whole.search, whole.problem, np.sort(_stops_in(whole.problem, tour)[1]))
        self.search.params.feasible_share = params.PART_FEASIBLE_SHARE
        self.reseed(seed)
        self.read(Solution(tour), whole.penalty_scale)
        if self._take_share(whole, share):
            self.read(Solution(tour), whole.penalty_scale)

    def _take_share(self, whole: Searcher, share: Share) -> bool:
        """Its limits become what it uses, and a share of what is spare. False if no limit has changed."""
        search, every, sites = self.search, whole.search, self.sites
        own, all_sites, used = search.sites, every.sites, every.vehicles["used"]
        before = sites.tobytes(), search.vehicles.tobytes()
        for field in ("count", "daily_count") if search.day_count else ("count",):
            most = every.vehicles[field]
            mine = search.vehicles["used"] + share.of(most - used)
            search.vehicles[field] = np.where(most < MANY, np.maximum(mine, 0), most)
        mine = own["routes"] + share.of(sites["max_routes"] - all_sites["routes"])
        sites["max_routes"] = np.where(sites["max_routes"] < MANY, np.maximum(mine, 0), MANY)
        # What is lacking is shared by use, as a part can only give up what it has.
        spare, use = (
            sites["capacity"] - all_sites["tonnes"],
            own["tonnes"] / (all_sites["tonnes"] + params.TIE),
        )
        mine = own["tonnes"] + spare * np.where(spare < 0, use, 1 / share.parts)
        sites["capacity"] = np.where(sites["capacity"] < HUGE, mine, HUGE)
        surplus = all_sites["expected"] - sites["minimum"]
        is_bound = all_sites["is_open"] & (sites["minimum"] > 0)
        sites["minimum"][is_bound] = np.maximum(own["expected"] - surplus / share.parts, 0.0)[is_bound]
        sites["required"] |= (all_sites["routes"] > own["routes"]) | (
            all_sites["unloadings"] > own["unloadings"]
        )
        search.usual_routes = search.vehicles["used"].sum() + share.of(every.usual_routes - used.sum())
        return before != (sites.tobytes(), search.vehicles.tobytes()) or search.has_rounds


class Annealed(NamedTuple):
    """A part after an epoch."""

    current: Tour
    best: Tour  # or the current one, if it met no feasible plan
    penalty_scale: Scale
    moves_a_second: float


def cool_in_parts(
    whole: Searcher,
    threads: int,
    must_stop: Callable[[], bool],
    hot: float,
    cold: float,
    moves: float,
    seconds: float,
) -> Iterator[None]:
    """As `Searcher.cool`. It yields between epochs, and the searcher then holds the best plan so far."""
    ends = time.perf_counter() + seconds
    random = np.random.default_rng(abs(whole.search.random))  # the kernel's state is signed
    work = whole.work_within(moves, seconds * threads)
    epochs = int(np.clip(work / params.EPOCH_WORK, *params.EPOCHS))
    most = threads if seconds < inf else PARALLEL_RUNS

    def anneal(
        temperatures: tuple[float, float],
        until: float,
        floor: Scale | float,
        tour: Tour,
        share: Share,
        seed: int,
    ) -> Annealed:
        part = Part(whole, tour, share, seed)
        part.search.least_weights[:] = np.maximum(whole.search.least_weights, floor * whole.prices.terms)
        own_moves = moves / epochs * part.search.free_stops / whole.search.free_stops
        for _ in part.cool(*temperatures, own_moves, max(until - time.perf_counter(), params.TIE)):
            if must_stop():
                break
        return Annealed(part.current().tour, part.best().tour, part.penalty_scale, part.moves_a_second)

    present, scale = whole.current(), whole.penalty_scale
    scales: list[Scale] = []  # after each epoch
    best, least = whole.best(), whole.search.best_value
    with ThreadPoolExecutor(threads, "part") as pool:
        for epoch, temperatures in enumerate(pairwise(np.geomspace(hot, cold, epochs + 1).tolist())):
            until = ends - (ends - time.perf_counter()) * (1 - 1 / (epochs - epoch)) if seconds < inf else inf
            floor = _least_scale(scales, epochs)
            whole.read(present, scale)
            locked, tours = _cut(whole, present.tour, most, random)
            shares = [Share(number, len(tours)) for number in random.permutation(len(tours)).tolist()]
            seeds = random.integers(1 << 62, size=len(tours)).tolist()
            found = list(pool.map(partial(anneal, temperatures, until, floor), tours, shares, seeds))
            whole.moves_a_second = fmean(part.moves_a_second for part in found)
            scale = np.max([part.penalty_scale for part in found], axis=0)  # one broken part breaks the whole
            scales.append(scale)
            present = Solution(np.concatenate([locked, *(part.current for part in found)]))
            whole.read(joined := Solution(np.concatenate([locked, *(part.best for part in found)])), scale)
            if whole.search.best_value <= least:
                best, least = joined, whole.search.best_value
            else:
                whole.read(best, scale)
            whole.search.temperature = temperatures[1]
            yield


def _least_scale(scales: list[Scale], epochs: int) -> Scale | float:
    """In the second half of the epochs, the geometric mean of the second quarter.

    Under lower penalties a cold plan slips into an overload, and the repair undoes much work.
    """
    half = epochs // 2
    return np.exp(np.log(scales[half // 2 : half]).mean(axis=0)) if len(scales) >= half else 0.0


def _stops_in(problem: ProblemData, tour: Tour) -> tuple[Indexes, NDArray[np.int32]]:
    """Their places in the tour, and their numbers."""
    is_stop = tour < problem.nodes.first_site_node
    is_stop[np.add.outer(route_starts(tour), range(HEADER))] = False
    return np.flatnonzero(is_stop), problem.nodes.stop_of[tour[is_stop]]


def _cut(whole: Searcher, tour: Tour, most: int, random: np.random.Generator) -> tuple[Tour, list[Tour]]:
    """The tour of the locked routes, and those of the parts."""
    starts, locked = np.array(route_starts(tour)), whole.search.locked_routes
    places, stops = _stops_in(whole.problem, tour)
    owners = np.searchsorted(starts, places) - 1
    sizes = np.bincount(owners, minlength=len(starts))
    sums = [np.bincount(owners, axis, len(starts)) for axis in whole.problem.nodes.stop_points[stops].T]
    free = np.arange(locked, len(starts))
    count = int(np.clip(_most_parts(whole.search.free_stops, len(free)), 1, most))
    routes = np.split(tour, starts[1:])
    groups = _bisected(free, np.column_stack(sums) / np.maximum(sizes, 1)[:, None], sizes, count, random)
    return tour[: starts[locked]], [np.concatenate([routes[one] for one in group]) for group in groups]


def _bisected(
    routes: Indexes, centres: NDArray[Any], sizes: Indexes, count: int, random: np.random.Generator
) -> list[Indexes]:
    """Groups with about as many stops each. A cut is random, but more often across the longer side."""
    if count == 1 or len(routes) == 1:
        return [routes]
    offsets = centres[routes] - centres[routes].mean(axis=0)
    order = routes[np.argsort(offsets @ (random.normal(size=len(routes)) @ offsets), kind="stable")]
    before, first = np.cumsum(sizes[order]), count // 2
    place = int(np.abs(before[:-1] - before[-1] * first / count).argmin()) + 1
    return [
        *_bisected(order[:place], centres, sizes, first, random),
        *_bisected(order[place:], centres, sizes, count - first, random),
    ]
