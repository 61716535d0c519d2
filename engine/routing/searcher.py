"""Drives the kernel on one thread."""

import time
from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.compiling.memory import new_table
from engine.routing.encoding import Solution
from engine.routing.kernel.anneal import ANNEAL, READ, RESETTLE, WRITE_BEST, WRITE_PRESENT, run
from engine.routing.kernel.state.layout import (
    BEYOND,
    COUNT,
    DEPOT,
    DISTANCE,
    FACTS,
    HUGE,
    LOAD,
    OPEN_SHORT,
    PLANT,
    SHORT,
    SITES,
    STATION,
    TOTALS,
    TRANSPORT,
    WEIGHED,
    Consignment,
)
from engine.routing.memory import new_search
from engine.routing.params import habits_for, heat_range, penalty_factors
from engine.routing.problem_data import ProblemData
from engine.routing.weights import Prices

SLICE_SECONDS = 0.04  # between looks at the clock and at Stop
MENDING_ROUNDS = 6
PLAIN = np.ones(TOTALS)


def compile_search() -> None:
    run.compile((run.typeof_pyval(0),) * 3)  # type: ignore[attr-defined]


class Finding(NamedTuple):
    solution: Solution
    facts: NDArray[np.float64]
    violation: float  # 0 if the kernel holds it feasible


class Searcher:
    def __init__(
        self, problem: ProblemData, mix: NDArray[np.float64], archives: bool, locked_routes: int
    ) -> None:
        self.problem, self.search = problem, new_search(problem, archives)
        habits = habits_for(problem.nodes.free_stops, problem.packs_trips)
        self.search.update(habits=habits, locked_routes=locked_routes)
        self.search.archive_mix[: mix.size] = mix.ravel()
        self.search.floored = not (problem.hauling and (problem.sites["fee"] < 0).any())
        # A move that looks too dear may yet save a haul, or serve another objective.
        self.search.abort_share = (
            0.0 if archives or not self.search.floored else 0.8 if problem.hauling else 1.0
        )
        self.moves_a_second = 20_000.0  # until measured

    def aim(self, allowed: NDArray[np.bool_], prices: Prices, shift_cap: float, seed: int) -> None:
        search, self.prices = self.search, prices
        self.sites = self.problem.sites.copy()
        self.sites["allowed"][:-1], self.sites["price"] = allowed, prices.sites
        kinds = self.sites["kind"][:-1]
        bases = np.flatnonzero(allowed & (kinds != PLANT))
        # A station is a choice of tip only for trucks from a depot.
        tips = (kinds == PLANT) | (kinds == STATION) & (kinds[bases] == DEPOT).any()
        outlets = np.flatnonzero(allowed & tips)
        self.stations = np.flatnonzero(allowed & (kinds == STATION) & self.problem.hauling)
        search.bases[: len(bases)], search.outlets[: len(outlets)] = bases, outlets
        search.vehicles[:] = prices.vehicles
        search.least_weights[:], search.most_weights[:] = prices.weights * 1e-3, prices.weights * 1e7
        search.least_weights[COUNT] = prices.weights[COUNT] / 20
        search.feasible_for[:] = 0
        search.least_fees[:] = prices.weights[TRANSPORT] * self._least_fees(bases, outlets)
        search.update(base_count=len(bases), outlet_count=len(outlets), station_count=len(self.stations))
        search.update(shift_cap=min(shift_cap, HUGE), shift_price=prices.weights[BEYOND] * 1e3)
        search.update(random=np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] >> 1 | 1)
        search.sweep_start = seed % max(search.free_stops, 1)
        search.update(iterations=0, archive_count=0, focus_count=0, keeps_tips=False, heat=0.0)

    def read(self, solution: Solution, strictness: NDArray[np.float64] = PLAIN) -> None:
        """`strictness` multiplies the first penalties."""
        search = self.search
        search.weights[:] = self.prices.weights * strictness
        search.sites[:], search.stocks[:] = self.sites, 0
        search.tour[: len(solution.tour)], search.tour_length = solution.tour, len(solution.tour)
        rows = self._consignments(solution).ravel()
        search.consignments[: len(rows)] = rows
        run(search.address, READ, 0)

    def resettle(self) -> None:
        run(self.search.address, RESETTLE, 0)

    def focus_on(self, stops: NDArray[np.intp]) -> None:
        self.search.focus[: len(stops)], self.search.focus_count = stops, len(stops)

    @property
    def strictness(self) -> NDArray[np.float64]:
        weights = self.prices.weights
        return np.divide(self.search.weights, weights, out=np.ones(TOTALS), where=weights > 0)

    @strictness.setter
    def strictness(self, strictness: NDArray[np.float64]) -> None:
        self.search.weights[:] = self.prices.weights * strictness

    @property
    def standing(self) -> float:
        """The present plan's price, with its penalties."""
        search = self.search
        return float(search.weights[:WEIGHED] @ search.totals[:WEIGHED] + search.totals[SITES])

    @property
    def has_best(self) -> bool:
        return self.search.best_value < HUGE

    @property
    def trip_stops(self) -> float:
        """In the present plan's mean trip."""
        search = self.search
        return max(search.free_stops, 1) / max(int((search.trips["route"][: search.trip_end] >= 0).sum()), 1)

    @property
    def mean_leg(self) -> float:
        """The present plan's km between stops, for each stop."""
        driven = self.search.totals[DISTANCE] - self.problem.tasks[0]["km"].sum()
        return max(float(driven) / len(self.problem.stops), self.problem.typical_km * 1e-4)

    def _moves_within(self, moves: float, seconds: float) -> float:
        return max(min(moves, seconds * self.moves_a_second), 1)

    def work_within(self, moves: float, seconds: float) -> float:
        """The moves that each stop can expect."""
        return self._moves_within(moves, seconds) / max(self.search.free_stops, 1)

    def anneal(self, moves: float, seconds: float, worked: float = 0.0) -> Iterator[None]:
        """`worked` is the moves for each stop of the longest run that the plan has had."""
        habits = self.search.habits
        hot, cold = heat_range(self._legs(), self.trip_stops, self.work_within(moves, seconds), worked)
        habits.update(**penalty_factors(self._moves_within(moves, seconds) / habits.period))
        return self.cool(hot, cold, moves, seconds)

    def cool(self, hot: float, cold: float, moves: float, seconds: float) -> Iterator[None]:
        """Over the moves or the seconds, whichever are fewer; it yields between slices.

        Without seconds the clock only cuts the slices, so the result does not depend on it.
        """
        search, began, done = self.search, time.perf_counter(), 0
        search.update(heat=hot, cooling=(cold / hot) ** (1 / self._moves_within(moves, seconds)))
        now = began
        while done < moves and now - began < seconds:
            left = seconds - (now - began)
            batch = max(int(min(moves - done, min(SLICE_SECONDS, left) * self.moves_a_second)), 1)
            if seconds < inf:
                search.heat = hot * (cold / hot) ** max(done / moves, (now - began) / seconds)
                search.cooling = (cold / search.heat) ** (
                    1 / max(min(moves - done, left * self.moves_a_second), batch)
                )
            run(search.address, ANNEAL, batch)
            done, then, now = done + batch, now, time.perf_counter()
            if batch > 20 or now - then > SLICE_SECONDS:
                self.moves_a_second = min(
                    (self.moves_a_second + batch / (now - then)) / 2, 4 * self.moves_a_second
                )
            yield

    def mend(self, moves: int) -> None:
        """Cold moves under ever higher penalties, for a run that has met no feasible plan."""
        strictness = self.strictness
        self.search.cooling = 1.0
        for _ in range(MENDING_ROUNDS):
            if not self.has_best:
                self.search.weights[LOAD:WEIGHED] *= 4
                run(self.search.address, ANNEAL, moves)
        self.strictness = np.sqrt(strictness * self.strictness)

    def best(self) -> Solution:
        """The best feasible plan, or failing that the present one."""
        return self._written(WRITE_BEST, self.search.best_consignments) if self.has_best else self.present()

    def present(self) -> Solution:
        return self._written(WRITE_PRESENT, self.search.consignments)

    def _written(self, command: int, consignments: NDArray[Any]) -> Solution:
        search = self.search
        run(search.address, command, 0)
        return Solution(search.tour[: search.tour_length].copy(), self._by_waste(consignments))

    def finish(self) -> Finding:
        """Reads the best plan afresh, so that its facts carry no rounding from the moves."""
        search = self.search
        self.read(self.best(), self.strictness)
        weights, totals = self.prices.weights, search.totals
        broken = weights[LOAD:SHORT] @ totals[LOAD:SHORT] + weights[SHORT] * totals[OPEN_SHORT]
        violation = 0.0 if self.has_best else max(broken / weights[COUNT], 1e-9)
        # Reading may choose other tips and hauls, and the facts are those of the plan as it was read.
        return Finding(self.best(), search.facts.copy(), violation)

    def archived(self) -> Iterator[Finding]:
        search, rows = self.search, self.search.waste_count * self.search.station_count
        for slot in range(search.archive_count):
            if search.archive_values[3 * slot] < HUGE:
                tour = search.archive_tours[slot * search.tour_size :]
                solution = Solution(
                    tour[1 : 1 + tour[0]].copy(), self._by_waste(search.archive_consignments[slot * rows :])
                )
                yield Finding(solution, search.archive_facts[slot * FACTS : (slot + 1) * FACTS].copy(), 0.0)

    def _least_fees(self, bases: NDArray[np.intp], outlets: NDArray[np.intp]) -> NDArray[np.float64]:
        sites, least = self.sites, np.zeros(self.search.waste_count)
        if not sites["fee"].any():
            return least
        own_tip = (sites["kind"][bases] == STATION) | (not self.search.has_plants)
        for waste in range(len(least)):
            takers = outlets[sites["accepts"][outlets] >> waste & 1 == 1]
            least[waste] = (
                sites["fee"][bases] + np.where(own_tip, 0, min(sites["fee"][takers], default=0))
            ).min()
        return least

    def _legs(self) -> tuple[float, float]:
        """The prices of the plan's mean leg, and of a leg to a near neighbour."""
        problem, rate = self.problem, self.prices.rate
        mean = min(self.mean_leg, 4 * problem.typical_km)
        near = max(problem.near_km, mean / 10, problem.typical_km * 1e-4)
        return max(mean, near) * rate, near * rate

    def _by_waste(self, rows: NDArray[Any]) -> NDArray[Any]:
        shape = (self.search.waste_count, len(self.stations))
        return rows[: shape[0] * shape[1]].reshape(shape).copy()

    def _consignments(self, solution: Solution) -> NDArray[Any]:
        """The sketch's rows for the stations that are still allowed, and new rows for the others."""
        wastes, old = self.search.waste_count, solution.consignments
        rows = new_table(Consignment, wastes * len(self.stations)).reshape(wastes, -1)
        rows["station"], rows["plant"], rows["vehicle"] = self.stations, -1, -1
        if old.size and rows.size:
            kept = old[self.sites["allowed"][old["station"]]].reshape(wastes, -1)
            rows = np.hstack([kept, rows[:, ~np.isin(self.stations, kept["station"][0])]])
        return rows
