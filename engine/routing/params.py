"""The search's settings. They were tuned on the benchmarks, and follow smoothly from the scenario's size."""

from engine.compiling.memory import Record
from engine.routing.kernel.state.search import Habits

TUNED: dict[str, float] = {
    "removed": 10,
    "longest_string": 6,
    "split_share": 0.5,
    "keep_share": 0.8,
    "again_share": 0.1,
    "blink": 0.01,
    "neighbours": 16,
    "more_neighbours": 20,
    "far_share": 0.15,
    "far_trips": 8,
    "whole_share": 0.05,
    "mend_share": 0.1,
    "opening_share": 0.05,
    "opening_blink": 0.2,
    "fresh_share": 0.035,
    "exchanges": 24,
    "bold_share": 0.05,
    "trip_share": 0.03,
    "feasible_share": 0.2,
    "focus_share": 0.6,
}
# Among a few stops the greedy choice is always the same, so these rise to the values here.
AMONG_FEW = {
    "blink": 0.15,
    "far_share": 1,
    "opening_share": 1,
    "opening_blink": 0.5,
    "fresh_share": 0.2,
    "trip_share": 0.4,
    "bold_share": 1,
}
PACKING_TRIP_SHARE = 0.15  # where trips have to be packed into shifts to save a truck
HOT = 0.7  # mean legs
COLD = 0.04  # legs to a near neighbour
FULL_RUN = 1000  # moves for each stop
SHORT_TRIP = 10  # stops


def habits_for(stops: int, packs_trips: bool) -> Record:
    habits = dict(TUNED, period=min(max(stops // 2, 50), 2000))
    habits["removed"] = min(habits["removed"], 1 + stops / 2)
    if packs_trips:
        habits["trip_share"] = PACKING_TRIP_SHARE
    few = min(1.0, 8 / max(stops, 1)) ** 2
    for name, most in AMONG_FEW.items():
        habits[name] += few * (most - habits[name])
    return Record(Habits, **habits)


def heat_range(
    legs: tuple[float, float], trip_stops: float, moves: float, worked: float
) -> tuple[float, float]:
    """The first and last temperature, from the prices of a mean and a near leg and the moves for each stop.

    Long trips take more heat to reshape. A short run must not melt more than it has time to rebuild, least of
    all in a plan that has had a longer one.
    """
    length = max(trip_stops / SHORT_TRIP, 1.0)
    hot = HOT * legs[0] * length**0.85 * min(1.0, moves / FULL_RUN) ** 0.3
    hot *= min(1.0, moves / max(worked, 1e-9)) ** 0.5
    cold = COLD * legs[1] * length**0.35
    return max(hot, 2 * cold), cold


def penalty_factors(periods: float) -> dict[str, float]:
    """Penalties that change faster than a plan can follow undo the annealing; a short run has to risk it."""
    speed = min(max(300 / periods, 1.0), 8.0)
    return {"stuck_factor": 1.05**speed, "raising_factor": 1.02**speed, "lowering_factor": 0.99**speed}
