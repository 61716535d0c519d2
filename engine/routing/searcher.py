"""Drives the kernel on one thread."""

import time
from collections.abc import Callable, Iterator
from itertools import pairwise
from math import floor, inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.compiling.memory import new_table, pointer_to
from engine.routing.encoding import Solution, with_rounds_matched
from engine.routing.kernel.anneal import ANNEAL, MEASURE, READ, REINSERT_TRIPS, WRITE_BEST, WRITE_CURRENT, run
from engine.routing.kernel.cost.measures import MEASURE_COUNT
from engine.routing.kernel.cost.terms import (
    CONSTRAINTS,
    DISTANCE,
    EMISSIONS,
    EXCESS_COUNT,
    OPEN_SHORTFALL,
    OPEN_SITES,
    OVERTIME,
    PENALTIES,
    SITE_SHORTFALL,
    TERM_COUNT,
    TERMS,
    TRANSPORT,
)
from engine.routing.kernel.incumbent import OBJECTIVES
from engine.routing.kernel.state.problem import DEPOT, HUGE, PLANT, STATION
from engine.routing.kernel.state.solution import Shipment
from engine.routing.memory import new_search
from engine.routing.params import (
    HAUL_HEAT,
    HAUL_STEPS,
    HAULS_ABORT_SHARE,
    LIMIT_SLACK,
    MOST_RAISED,
    MOST_REPAIR_MOVES,
    OVERTIME_SCALE,
    REPAIR_FACTOR,
    REPAIR_ROUNDS,
    SHORTEST_LEG,
    SLICE_SECONDS,
    STAGE_WORK,
    STAGES,
    TIE,
    TripMove,
    draws,
    params_for,
    penalty_factors,
    temperature_range,
)
from engine.routing.problem_data import ProblemData
from engine.routing.weights import Weights

UNSCALED = np.ones(TERM_COUNT)
LEAST_SHARES = np.array([term.least_share for term in TERMS])
Steer = Callable[["Searcher", float], None]  # between stages, with the share of the run that is done


def scaled_penalties(factor: float) -> NDArray[np.float64]:
    """A value for `Searcher.penalty_scale`."""
    scale = UNSCALED.copy()
    scale[list(PENALTIES)] = factor
    return scale


def compile_search() -> None:
    run.compile((run.typeof_pyval(0),) * 3)  # type: ignore[attr-defined]


class Cooling(NamedTuple):
    cool: Callable[[float, float, float, float], Iterator[None]]  # as `Searcher.cool`
    threads: int = 1


class Result(NamedTuple):
    solution: Solution
    measures: NDArray[np.float64]
    violation: float  # 0 if the kernel holds it feasible


class Searcher:
    def __init__(
        self, problem: ProblemData, mix: NDArray[np.float64], archives: bool, locked_routes: int
    ) -> None:
        self.problem, self.search = problem, new_search(problem, archives)
        params = params_for(problem.nodes.free_stops, problem.packs_trips, self.search.has_time_windows)
        self.search.update(params=params, locked_routes=locked_routes)
        self.search.archive_mix[: mix.size] = mix.ravel()
        self.search.has_lower_bound = not (
            problem.has_hauls and (np.minimum(problem.sites["fee"], problem.sites["co2_per_t"]) < 0).any()
        )
        self.services: list[NDArray[Any]] = []  # its own, where they change with the patterns
        if self.search.builds_up:
            self.services = [
                table.copy()
                for table, row in zip(problem.services, problem.trucks, strict=True)
                if row["owns_services"]
            ]
            self.search.has_lower_bound &= not (
                any(problem.trucks[field].any() for field in ("load_min", "energy_per_t"))
                or any(problem.sites[field].any() for field in ("fee", "co2_per_t"))
                or problem.scenario.service
            )
        # A move that looks too dear may yet save a haul, or serve another objective.
        self.search.abort_share = (
            0.0
            if archives or not self.search.has_lower_bound
            else HAULS_ABORT_SHARE
            if problem.has_hauls
            else 1.0
        )
        self.moves_a_second = 20_000.0  # until measured

    def configure(self, allowed: NDArray[np.bool_], prices: Weights, shift_cap: float, seed: int) -> None:
        search, self.prices = self.search, prices
        self.sites = self.problem.sites.copy()
        self.sites["allowed"][:-1], self.sites["price"] = allowed, prices.sites
        kinds = self.sites["kind"][:-1]
        bases = np.flatnonzero(allowed & (kinds != PLANT))
        # A station is a facility only for trucks from a depot.
        unloadings = (kinds == PLANT) | (kinds == STATION) & (kinds[bases] == DEPOT).any()
        facilities = np.flatnonzero(allowed & unloadings)
        self.stations = np.flatnonzero(allowed & (kinds == STATION) & self.problem.has_hauls)
        search.bases[: len(bases)], search.facilities[: len(facilities)] = bases, facilities
        search.vehicles[:] = prices.vehicles
        search.least_weights[:], search.most_weights[:] = (
            prices.terms * LEAST_SHARES,
            prices.terms * MOST_RAISED,
        )
        search.feasible_for[:] = 0
        search.least_fees[:] = self._least_fees(bases, facilities)
        search.update(base_count=len(bases), facility_count=len(facilities), station_count=len(self.stations))
        search.update(shift_cap=min(shift_cap, HUGE), overtime_price=prices.terms[OVERTIME] * OVERTIME_SCALE)
        search.params.haul_steps = max(HAUL_STEPS * (len(self.stations) - 1), 1)
        self.reseed(seed)
        most, known = self.problem.scenario.settings.max_changed, search.todays_stops
        search.most_changed = known if most is None else floor((most + LIMIT_SLACK) * known / 100)
        search.update(iterations=0, archive_count=0, focus_count=0, keeps_unloadings=False, temperature=0.0)

    def reseed(self, seed: int) -> None:
        self.search.random = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] >> 1 | 1
        self.search.sweep_start = seed % max(self.search.free_stops, 1)

    def read(self, solution: Solution, penalty_scale: NDArray[np.float64] = UNSCALED) -> None:
        """`penalty_scale` multiplies the first penalties."""
        search = self.search
        if search.counts_changes:
            solution = with_rounds_matched(self.problem, solution, search.locked_routes)
        search.weights[:] = self.prices.terms * penalty_scale
        search.sites[:], search.stocks[:] = self.sites, 0
        if search.day_count:
            search.daily[:], search.day_routes[:] = 0, 0
        if search.builds_up:
            self._reset_amounts()
        search.tour[: len(solution.tour)], search.tour_length = solution.tour, len(solution.tour)
        rows = self._shipments(solution).ravel()
        search.shipments[: len(rows)] = rows
        run(search.address, READ, 0)

    def _reset_amounts(self) -> None:
        """The kernel scales them again and again, and its rounding must not pass from one run to the next."""
        search, problem, own = self.search, self.problem, iter(self.services)
        search.stops[:], search.amounts[:], search.bookings[:] = (
            problem.stops,
            problem.amounts,
            problem.nodes.bookings,
        )
        for row, usual in zip(search.vehicles, problem.services, strict=False):
            if row["owns_services"]:
                table = next(own)
                table[:] = usual
            row["services"] = pointer_to(table)

    def reinsert_trips(self) -> None:
        run(self.search.address, REINSERT_TRIPS, 0)

    def measures(self) -> NDArray[np.float64]:
        """Of the present plan."""
        run(self.search.address, MEASURE, 0)
        return self.search.measures.copy()

    def focus_on(self, stops: NDArray[np.intp]) -> None:
        self.search.focus[: len(stops)], self.search.focus_count = stops, len(stops)

    @property
    def penalty_scale(self) -> NDArray[np.float64]:
        weights = self.prices.terms
        return np.divide(self.search.weights, weights, out=np.ones(TERM_COUNT), where=weights > 0)

    @penalty_scale.setter
    def penalty_scale(self, penalty_scale: NDArray[np.float64]) -> None:
        self.search.weights[:] = self.prices.terms * penalty_scale

    @property
    def penalised_cost(self) -> float:
        """The present plan's price, with its penalties."""
        search = self.search
        return float(search.weights @ search.totals + search.totals[OPEN_SITES])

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
        driven = self.search.totals[DISTANCE] - self.problem.services[0]["km"].sum()
        return max(float(driven) / len(self.problem.stops), self.problem.typical_km * SHORTEST_LEG)

    def _moves_within(self, moves: float, seconds: float) -> float:
        return max(min(moves, seconds * self.moves_a_second), 1)

    def work_within(self, moves: float, seconds: float) -> float:
        """The moves that each stop can expect."""
        return self._moves_within(moves, seconds) / max(self.search.free_stops, 1)

    def anneal(
        self,
        moves: float,
        seconds: float,
        worked: float = 0.0,
        steer: Steer | None = None,
        cooling: Cooling | None = None,
    ) -> Iterator[None]:
        """`worked` is the moves for each stop of the longest run that the plan has had."""
        params, (cool, threads) = self.search.params, cooling or Cooling(self.cool)
        work = self.work_within(moves, seconds * threads)
        hot, cold = temperature_range(legs := self._legs(), self.trip_stops, work, worked)
        params.haul_heat = max(HAUL_HEAT * self._haul_leg() / legs[0], 1.0)
        params.update(**penalty_factors(self._moves_within(moves, seconds) / params.period))
        if steer is None:
            yield from cool(hot, cold, moves, seconds)
            return
        stages = int(np.clip(work / STAGE_WORK, *STAGES))
        ends = time.perf_counter() + seconds
        for stage, temperatures in enumerate(pairwise(np.geomspace(hot, cold, stages + 1).tolist())):
            steer(self, stage / stages)
            left = (ends - time.perf_counter()) / (stages - stage)
            yield from cool(*temperatures, moves / stages, max(left, TIE))

    def cool(self, hot: float, cold: float, moves: float, seconds: float) -> Iterator[None]:
        """Over the moves or the seconds, whichever are fewer; it yields between slices.

        Without seconds the clock only cuts the slices, so the result does not depend on it.
        """
        search, began, done = self.search, time.perf_counter(), 0
        search.update(temperature=hot, cooling=(cold / hot) ** (1 / self._moves_within(moves, seconds)))
        now = began
        while done < moves and now - began < seconds:
            left = seconds - (now - began)
            batch = max(int(min(moves - done, min(SLICE_SECONDS, left) * self.moves_a_second)), 1)
            if seconds < inf:
                search.temperature = hot * (cold / hot) ** max(done / moves, (now - began) / seconds)
                search.cooling = (cold / search.temperature) ** (
                    1 / max(min(moves - done, left * self.moves_a_second), batch)
                )
            run(search.address, ANNEAL, batch)
            done, then, now = done + batch, now, time.perf_counter()
            if batch > 20 or now - then > SLICE_SECONDS:
                self.moves_a_second = min(
                    (self.moves_a_second + batch / (now - then)) / 2, 4 * self.moves_a_second
                )
            yield

    def repair(self, moves: int) -> None:
        """Cold moves under ever higher penalties, for a run that has met no feasible plan."""
        penalty_scale = self.penalty_scale
        self.search.cooling = 1.0
        for _ in range(REPAIR_ROUNDS):
            if not self.has_best:
                self.search.weights[list(PENALTIES)] *= REPAIR_FACTOR
                run(self.search.address, ANNEAL, moves)
        self.penalty_scale = np.sqrt(penalty_scale * self.penalty_scale)

    def level_days(self) -> None:
        """Without a standing cost, annealing leaves routes on any day. This levels them if that is free."""
        search, params = self.search, self.search.params
        if search.day_count < 2 or self.problem.trucks["standing_cost"].all() or not self.has_best:
            return
        self.read(self.best(), self.penalty_scale)
        usual = {"trip_share": params.trip_share, "trip_moves": params.trip_moves}
        params.update(trip_share=1.0, trip_moves=draws({TripMove.REASSIGN_ROUTE: 1}))
        self.focus_on(np.arange(search.free_stops))
        search.temperature = 0.0
        run(search.address, ANNEAL, min(10 * search.route_end * search.collectors, MOST_REPAIR_MOVES))
        params.update(**usual)

    def best(self) -> Solution:
        """The best feasible plan, or failing that the present one."""
        return self._written(WRITE_BEST, self.search.best_shipments) if self.has_best else self.current()

    def current(self) -> Solution:
        return self._written(WRITE_CURRENT, self.search.shipments)

    def _written(self, command: int, shipments: NDArray[Any]) -> Solution:
        search = self.search
        run(search.address, command, 0)
        return Solution(search.tour[: search.tour_length].copy(), self._by_waste(shipments))

    def finish(self) -> Result:
        """Reads the best plan afresh, so that its measures carry no rounding from the moves."""
        search = self.search
        self.read(self.best(), self.penalty_scale)
        weights, totals = self.prices.terms, search.totals
        broken = (weights * np.maximum(totals, 0))[list(CONSTRAINTS)].sum() + weights[
            SITE_SHORTFALL
        ] * totals[OPEN_SHORTFALL]
        violation = 0.0 if self.has_best else max(broken / weights[EXCESS_COUNT], TIE)
        # Reading may choose other facilities and hauls; the measures are those of the plan as read.
        return Result(self.best(), search.measures.copy(), violation)

    def archived(self) -> Iterator[Result]:
        search, rows = self.search, self.search.waste_count * self.search.station_count
        for slot in range(search.archive_count):
            if search.archive_values[OBJECTIVES * slot] < HUGE:
                tour = search.archive_tours[slot * search.tour_size :]
                solution = Solution(
                    tour[1 : 1 + tour[0]].copy(), self._by_waste(search.archive_shipments[slot * rows :])
                )
                yield Result(
                    solution,
                    search.archive_measures[slot * MEASURE_COUNT : (slot + 1) * MEASURE_COUNT].copy(),
                    0.0,
                )

    def _least_fees(self, bases: NDArray[np.intp], facilities: NDArray[np.intp]) -> NDArray[np.float64]:
        sites, least = self.sites, np.zeros(self.search.waste_count)
        fees = self.prices.terms[TRANSPORT] * sites["fee"] + self.prices.terms[EMISSIONS] * sites["co2_per_t"]
        if not fees.any():
            return least
        own_tip = (sites["kind"][bases] == STATION) | (not self.search.has_plants)
        for waste in range(len(least)):
            takers = facilities[sites["accepts"][facilities] >> waste & 1 == 1]
            least[waste] = (fees[bases] + np.where(own_tip, 0, min(fees[takers], default=0))).min()
        return least

    def _legs(self) -> tuple[float, float]:
        """The prices of the plan's mean leg, and of a leg to a near neighbour."""
        problem, rate = self.problem, self.prices.rate
        mean = min(self.mean_leg, 4 * problem.typical_km)
        near = max(problem.near_km, mean / 10, problem.typical_km * SHORTEST_LEG)
        return max(mean, near) * rate, near * rate

    def _haul_leg(self) -> float:
        """The price of a typical drive from a station to a plant."""
        problem, sites = self.problem, self.sites[:-1]
        plants = np.flatnonzero(sites["allowed"] & (sites["kind"] == PLANT))
        rates = self.prices.vehicles["rate"][len(problem.collectors) :]
        km = problem.nodes.site_km[np.ix_(plants, len(problem.stops) + self.stations)]
        return float(np.median(km) * rates.mean()) if km.size and rates.size else 0.0

    def _by_waste(self, rows: NDArray[Any]) -> NDArray[Any]:
        shape = (self.search.waste_count, len(self.stations))
        return rows[: shape[0] * shape[1]].reshape(shape).copy()

    def _shipments(self, solution: Solution) -> NDArray[Any]:
        """The solution's rows for the stations that are still allowed, and new rows for the others."""
        wastes, old = self.search.waste_count, solution.shipments
        rows = new_table(Shipment, wastes * len(self.stations)).reshape(wastes, -1)
        rows["station"], rows["plant"], rows["vehicle"] = self.stations, -1, -1
        if old.size and rows.size:
            kept = old[self.sites["allowed"][old["station"]]].reshape(wastes, -1)
            rows = np.hstack([kept, rows[:, ~np.isin(self.stations, kept["station"][0])]])
        return rows
