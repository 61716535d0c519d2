"""The route search's tolerances and tuned figures.

They were tuned on the benchmarks, and follow smoothly from the scenario's size. An iteration is one ruin or
trip move, and the exchanges after it.
"""

from collections.abc import Mapping
from enum import IntEnum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.compiling.memory import Record
from engine.compiling.rows import Row, Rows, fields_of

# Tolerances.
SLACK = 1e-6  # what the audit allows on every limit
LIMIT_SLACK = 0.99 * SLACK  # a little less, so that rounding never gives a plan that the audit refuses
CLOCK_SLACK = 1e-5  # minutes; matrices hold single floats
RESIDUE = 1e-7  # what rounding may leave of a sum that was added to and taken from again
TIE = 1e-9  # figures this close are equal; also what stands for zero in a divisor
IMPROVEMENT = 1e-14  # of the best value; a smaller gain is rounding
DOMINANCE = 1e-13  # likewise of an objective, which is a longer sum

# Moves, each with its share of the draws.


class TripMove(IntEnum):
    REINSERT = auto()
    REINSERT_TWO = auto()
    REVERSE = auto()
    SPLIT = auto()
    SWAP = auto()
    REASSIGN_ROUTE = auto()
    SWAP_VEHICLES = auto()
    REDRAW_FACILITIES = auto()
    REDRAW_TWO_FACILITIES = auto()
    DISTRIBUTE = auto()


class HaulMove(IntEnum):
    TOGGLE_CUT = auto()
    CHANGE_VEHICLE = auto()
    CHANGE_PLANT = auto()
    CHANGE_PLANTS = auto()
    SWAP = auto()
    REVERSE = auto()
    RELOCATE = auto()


class InsertionOrder(IntEnum):
    RANDOM = auto()
    HEAVIEST = auto()
    FARTHEST = auto()
    NEAREST = auto()
    TIGHTEST_WINDOW = auto()


TRIP_MOVES = dict.fromkeys(TripMove, 1) | {
    TripMove.REINSERT: 3,
    TripMove.REINSERT_TWO: 2,
    TripMove.DISTRIBUTE: 2,
}
HAUL_MOVES = dict.fromkeys(HaulMove, 1) | {HaulMove.RELOCATE: 2}
TO_THE_END = -1  # of a trip: 2-opt within one, and a swap of tails between two
SEGMENT_LENGTHS = {TO_THE_END: 4, 2: 1, 4: 1, 8: 1, 16: 1}  # the most stops that an exchange moves
INSERTION_ORDERS = {  # as Christiaens and Vanden Berghe's
    InsertionOrder.RANDOM: 4,
    InsertionOrder.HEAVIEST: 4,
    InsertionOrder.FARTHEST: 2,
    InsertionOrder.NEAREST: 1,
}
WINDOW_ORDERS = INSERTION_ORDERS | {InsertionOrder.TIGHTEST_WINDOW: 3}


class Params(Row):
    """What the kernel reads as it runs, so that tuning needs no compiling."""

    # Ruin.
    removed: float = 10  # stops, on average
    longest_string: float = 6
    split_share: float = 0.5  # of strings whose middle stays
    keep_share: float = 0.8  # the chance that this middle grows by one more
    again_share: float = 0.1  # of second strings from one trip
    whole_share: float = 0.05  # of ruins that take a whole trip
    longest_whole_trip: int = 30  # stops; a longer one is hardly ever put back as well
    repair_share: float = 0.1  # of moves aimed at a broken limit
    focus_share: float = 0.6  # of moves near the sites in which a child differs from its parent
    sweep_window: int = 32  # stops, within which the next move starts
    # Recreate.
    insertion_orders: Rows[int]
    blink: float = 0.01  # the chance of overlooking a position
    neighbours: int = 16
    more_neighbours: int = 20  # tried where no near position keeps the limits
    far_share: float = 0.15  # of stops that are offered far positions although a near one fits
    far_trips: int = 8  # whose ends are then tried
    new_trip_share: float = 0.05  # of stops offered a new trip although they fit elsewhere
    new_trip_blink: float = 0.2
    fresh_share: float = 0.035  # of ruins whose first stop starts a new trip
    chain_steps: int = 150  # spent on bettering a trip's greedy chain of facilities
    # Patterns of days.
    pattern_share: float = 0.7  # of ruins that take all the visits of the stops that they touch
    change_share: float = 0.5  # of those, in which the first stop may not take its old pattern again
    one_day_share: float = 0.5  # of ruins that keep to the day of their first stop
    # Exchanges.
    exchanges: int = 24  # tried in each iteration
    segment_lengths: Rows[int]
    relief_share: float = 0.125  # of exchanges whose legs may cost all that their routes pay in penalties
    partners: int = 24  # the nearest stops that one may be joined to
    walk: int = 12  # the nearest stops at which the next exchange may start
    first_leg_share: float = 0.25  # of the threshold, by which the first new leg may be dearer than the old
    bold_share: float = 0.05  # of iterations whose exchanges are tried however dear that leg is
    # Trips and hauls.
    trip_moves: Rows[int]
    trip_share: float = 0.03  # of iterations
    haul_moves: Rows[int]
    haul_share: float = 0.25  # of iterations
    haul_steps: int = 1  # in such an iteration
    haul_heat: float = 1.0  # times the temperature, as a haul costs far more than a leg between stops
    cut_share: float = 0.25  # of relocated stations that start a tour
    thirds_share: float = 0.25  # of distributed trips that are cut in three, not two
    # Mixed fleets.
    refit_share: float = 0.9  # of moves after which their routes get the best types of truck
    downsize_share: float = 0.3  # of ruined routes that get theirs before the stops go back
    upsize_share: float = 0.7  # of ruins whose stops may call for larger trucks
    upsize_power: float = 0.5  # on the random share of the extra price that such a stop pays
    # Penalties.
    period: int  # iterations between changes to their weights
    feasible_share: float = 0.2  # of iterations in which each limit should hold
    stuck_factor: float  # on a weight, after a period in which its limit never held
    raising_factor: float
    lowering_factor: float


# Among a few stops the greedy choice is always the same, so these rise to the values here.
FEW = 8  # stops
AMONG_FEW = {
    "blink": 0.15,
    "far_share": 1,
    "new_trip_share": 1,
    "new_trip_blink": 0.5,
    "fresh_share": 0.2,
    "trip_share": 0.4,
    "bold_share": 1,
}
PACKING_TRIP_SHARE = 0.15  # where trips have to be packed into shifts to save a truck
HAUL_STEPS = 4  # haul moves in a row, for each station beyond the first
HAUL_HEAT = 0.25  # of a drive from a station to a plant, for each mean leg of the temperature
HAULS_ABORT_SHARE = 0.8  # of half-made plans that are given up once too dear; the rest may yet save a haul

# The shape of penalties.
LOAD_STEP = 0.05  # of a mean stop's tonnes: added to any excess load, so that the smallest is worth repairing
LIGHTEST = 1e-4  # tonnes that a mean stop is taken to have at least, so that penalties stay finite
STEEPEST = 8.0  # the most that a tonne of a large excess counts, against a tonne of a small one
BUSIEST = 0.999  # an overloaded queue is timed as if it were this busy, and penalised besides
EASED = 0.95  # that penalty is the tonnes which would have to go to make it this busy
PEAK_SHARE = 0.6  # of a truck's price, which its busiest days share
TIDINESS = 1e-7  # of a km's price, added so that of two equal plans the shorter wins
FREE_KM = 1e-3  # where no objective counts km: a typical drive's price, against that of a truck or a site
MOST_RAISED = 1e7  # times a penalty's first weight
FIRST_PLAN_SCALE = 1000  # on the penalties, as a first plan should be feasible at once
MOST_INHERITED_SCALE = 100  # of a parent's penalties, so that a child can still cross infeasible plans
OVERTIME_SCALE = 1e3  # in judging the best plan, any overtime outweighs cost
REPAIR_ROUNDS, REPAIR_FACTOR = 6, 4  # for a run that has met no feasible plan
MOST_REPAIR_MOVES = 1000  # in a round
STOPS_A_FIRST_REPAIR = 100  # for one such move; among a city's routes, a first plan has a few that just fail

# Temperature.
SHORTEST_LEG = 1e-4  # of the km to a typical site, where all stops lie at one spot
HOT = 0.7  # mean legs
COLD = 0.04  # legs to a near neighbour
FULL_RUN = 1000  # iterations for each stop
SHORT_TRIP = 10  # stops

# A run for one choice of sites.
SLICE_SECONDS = 0.04  # between looks at the clock and at Stop
FEWEST_FOR_SAVINGS = 50  # stops; below it, insertion makes the first plan
MOST_ARCHIVED = 25  # stops; up to here, the kernel offers every plan that it meets to the front
ARCHIVE_SIZE = 200
WELL_WORKED = 200.0  # iterations for each stop that a plan given as a start is taken to have had
# On the share of sites in common: routes shaped for other sites lose little when hot.
INHERITED_WORK_POWER = 8
CHILD_SECONDS = 5e-5  # for each stop: about the least in which a choice of sites can be judged
FOUNDER_STEPS = 200  # changes of sites that the estimate judges for one first plan

# Rounds. The pull is the price of reaching a km into another round, against that of driving a km.
FIRST_PULL = 2.0
FORMING_PULL = 0.25  # early in a run: low, so that the real costs decide the number of trucks
PULLS = (0.3, 5.0)
PULL_STEPS = (0.87, 1.4)  # in one stage
OVERLAP_PULL, MOST_PULL = 2.0, 8.0  # as an objective: where a stop inside costs as much as driving a radius
ZONE_PULL = 1.0  # likewise for reaching into another day's zone
SHORTEST_RADIUS = 1e-2  # of the km to a typical site, where most stops lie at one spot
AIMED_OVERLAP, MOST_OVERLAP = 3.0, 4.5  # % of the stops
REDRAWN = 40.0  # % of the stops changed, from which on today's faults excuse none
HEAT_OVERLAP = 6.0  # % that is allowed besides when a run is at its hottest
AIMED_UNEVEN, MOST_UNEVEN = 26.0, 29.5  # minutes above the mean day
OVERLAP_SURCHARGE, UNEVEN_SURCHARGE = 0.003, 0.008  # of the cost: for each %, and for the root of the minutes
UNEVEN_ROUTE = (240.0, 12.0)  # minutes over the ceiling that cost as much as a route, at first and at least
EVENING_IN_PACKING, EVENING_FROM = -0.5, 0.25  # halfway through packing, or else this far into the run
LIMIT_STEP = 1.3  # in one stage, on the price that keeps changed stops within their limit
STAGES = (3, 10)  # of a run
STAGE_WORK = 8.0  # iterations for each stop
TYPICAL_PERCENT = 50.0  # of overlap or changed stops, before any plan is known
COST_TIE_BREAK = 1e-3  # where no objective counts money: a route's price, against that of one such stop

# Parts of one plan.
PART_STOPS, PART_ROUTES = 1000, 10  # at least
PART_FEASIBLE_SHARE = 0.9  # a part that breaks a limit when cold has fewer routes to mend it with
EPOCH_WORK, EPOCHS = 8.0, (2, 100)  # iterations for each stop between two cuts; cuts in a run

# Roads without a table.
KNOWN_LEGS, MOST_KNOWN_LEGS = 1 << 8, 1 << 21  # in the cache: for each stop, and in all

# Savings.
SAVINGS_PAIRS = 16  # for each stop
SHARE_OF_SHIFT = 0.8  # of what is left after the drive out and back; the rest is for unloading and waiting

# Packing shifts.
PACKING_SHARE = 0.45  # of a run
PACKED_WORTH = 8.0  # a run that packs gets about as far as one this many times as long that does not
CUTS = 3  # a trip of the mean length has at least this many stretches
EVENNESS = 0.3  # how much a cut near the middle is preferred to one at a longer leg
TURNING_SLACK = 1.05  # a stretch that is longer than this when driven backwards keeps its direction
LEAST_STOPS = 3  # in the mean stretch; with fewer, the stops may as well be moved themselves
FEWEST_STRETCHES, MOST_STRETCHES = 8, 1200  # the legs between them are a full matrix
PACKING_STAGES = 12
PACKING_TEMPERATURES = (1.0, 0.1)  # mean legs between stretches, at first and at last
# Penalties that adapt would leap whenever a truck is saved, as no stretch fits exactly, and undo the saving.
PACKING_SCALES = (1.7, 6.0)
LATE_SHIFT = 0.6  # overrunning by this share of a shift costs as much as a route, at a scale of 1

# Repairing a choice of sites, and its estimate.
COVER_STEPS = 300  # of the search for exactly one plant for each waste
ROOMY_SHARE = 0.7  # of the sites opened for room that have enough by themselves
SAMPLE = 300  # stops
RADIUS = 0.8  # of a trip, in the spacing of its stops times the root of their number
FROM_BASE = 0.6  # of the trips, where a truck may make several
SUBGRADIENT_STEPS, STEP_DECAY = 12, 0.85


def params_for(stops: int, packs_trips: bool, has_time_windows: bool) -> Record:
    tuned: dict[str, Any] = {name: vars(Params)[name] for name in fields_of(Params) if name in vars(Params)}
    tuned["removed"] = min(tuned["removed"], 1 + stops / 2)
    if packs_trips:
        tuned["trip_share"] = PACKING_TRIP_SHARE
    few = min(1.0, FEW / max(stops, 1)) ** 2
    for name, most in AMONG_FEW.items():
        tuned[name] += few * (most - tuned[name])
    return Record(
        Params,
        period=min(max(stops // 2, 50), 2000),
        insertion_orders=draws(WINDOW_ORDERS if has_time_windows else INSERTION_ORDERS),
        segment_lengths=draws(SEGMENT_LENGTHS),
        trip_moves=draws(TRIP_MOVES),
        haul_moves=draws(HAUL_MOVES),
        **tuned,
    )


def draws(shares: Mapping[Any, int]) -> NDArray[np.int32]:
    """A table for `rng.draw`."""
    return np.repeat(np.array(list(shares), np.int32), list(shares.values()))


def child_moves(stops: int) -> int:
    """Enough to tell a good choice of sites from a poor one."""
    return 200 + 15 * stops


def enough_moves(stops: int) -> int:
    """More in one go gain less than starting again."""
    return 2000 + 30 * stops * min(stops, 300)


def most_plans(stops: int) -> int:
    """On a front. A city's plans are slow to audit and to improve, so it keeps fewer."""
    return min(max(40_000 // (stops + 175), 12), 200)


def temperature_range(
    legs: tuple[float, float], trip_stops: float, moves: float, worked: float
) -> tuple[float, float]:
    """The first and last temperature, from the prices of a mean and a near leg and the moves for each stop.

    Long trips need a hotter start. A short run must not undo more than it has time to rebuild, least of
    all in a plan that has had a longer one.
    """
    length = max(trip_stops / SHORT_TRIP, 1.0)
    hot = HOT * legs[0] * length**0.85 * min(1.0, moves / FULL_RUN) ** 0.3
    hot *= min(1.0, moves / max(worked, TIE)) ** 0.5
    cold = COLD * legs[1] * length**0.35
    return max(hot, 2 * cold), cold


def penalty_factors(periods: float) -> dict[str, float]:
    """Penalties that change faster than a plan can follow undo the annealing; a short run has to risk it."""
    speed = min(max(300 / periods, 1.0), 8.0)
    return {"stuck_factor": 1.05**speed, "raising_factor": 1.02**speed, "lowering_factor": 0.99**speed}
