"""The search's settings. They were tuned on the benchmarks, and follow smoothly from the number of stops."""

from engine.compiling.memory import Record
from engine.routing.kernel.search import Habits

TUNED: dict[str, float] = {
    "removed": 9,
    "longest_string": 10,
    "split_share": 0.5,
    "keep_share": 0.8,
    "again_share": 0.03,
    "blink": 0.01,
    "neighbours": 16,
    "more_neighbours": 20,
    "far_share": 0.2,
    "far_trips": 12,
    "whole_share": 0.02,
    "mend_share": 0.2,
    "opening_share": 0.05,
    "opening_blink": 0.2,
    "fresh_share": 0.01,
    "exchanges": 20,
    "trip_share": 0.03,
    "feasible_share": 0.25,
    "focus_share": 0.6,
    "patience": 0.0,
}
HEAT = {
    "respect": 0.5,
    "periods": 300.0,
    "step": 0.05,
    "curve": 1.0,
    "long": 0.6,
    "start": 3.0,
    "hot": 0.6,
    "cold": 0.04,
    "full_at": 1000.0,
    "power": 0.3,
}


def habits_for(stops: int) -> Record:
    habits = dict(TUNED, period=min(max(stops // 2, 50), 2000))
    few = min(1.0, 8 / max(stops, 1)) ** 2  # among a few stops the greedy choice is always the same
    habits["removed"] = min(habits["removed"], 1 + stops / 2)
    for name, most in (
        ("blink", 0.15),
        ("far_share", 1.0),
        ("opening_share", 1.0),
        ("fresh_share", 0.2),
        ("trip_share", 0.4),
        ("opening_blink", 0.5),
    ):
        habits[name] += few * (most - habits[name])
    return Record(Habits, **habits)


def heat_range(mean_leg: float, near_leg: float, moves_per_stop: float, worked: float) -> tuple[float, float]:
    """The first and last temperature.

    A short run must not melt more than it has time to rebuild, least of all in a plan that has had more work.
    """
    hot = HEAT["hot"] * mean_leg * min(1.0, moves_per_stop / HEAT["full_at"]) ** HEAT["power"]
    hot *= min(1.0, moves_per_stop / max(worked, 1e-9)) ** HEAT["respect"]
    cold = HEAT["cold"] * near_leg
    return max(hot, 2 * cold), cold


def penalty_factors(periods: float) -> dict[str, float]:
    """Penalties that change faster than a plan can follow undo the annealing; a short run has to risk that."""
    speed = min(max(HEAT["periods"] / periods, 1.0), 8.0)
    return {"stuck_factor": 1.05**speed, "raising_factor": 1.02**speed, "lowering_factor": 0.99**speed}
