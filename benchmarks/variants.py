"""Each site of the cheapest plan is closed in turn: short searches, beside a long one from nothing.

Run as `python -m benchmarks.variants [THREADS]`.
"""

import sys
import threading
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from benchmarks.cities import generated_city
from benchmarks.tables import header, machine, row
from engine.experiments.variants import with_status
from engine.options.search import Options
from engine.plan.front import Front
from engine.scenario.build import build_scenario
from engine.solving.solve import solve
from engine.solving.warmup import wait_until_compiled

BINS = 2_000
SHORT_SECONDS = 3
LONG_SECONDS = 30
SEEDS = range(1, 6)  # of the short searches
AIM = 0.01


def least_cost(front: Front) -> float:
    return min((plan.values["cost"] for plan in front.plans), default=float("inf"))


def summary(gaps: Sequence[float]) -> str:
    within = sum(gap <= AIM for gap in gaps)
    return f"{fmean(gaps):+.2%} ({min(gaps):+.2%} to {max(gaps):+.2%}), {within} of {len(gaps)}"


def main(threads: int | None) -> None:
    wait_until_compiled(threading.Event())
    city = generated_city(BINS)
    short, long = (Options(seconds=seconds, threads=threads) for seconds in (SHORT_SECONDS, LONG_SECONDS))
    before = solve(city, long)
    starts = {"From the earlier plans": [plan.plan for plan in before.plans], "From nothing": []}
    gaps: dict[str, list[float]] = {name: [] for name in starts}
    longest = 0.0
    print(f"The cost above the long search's: mean (range), and the runs within {AIM:.0%}.\n")
    print(header("Closed", f"{LONG_SECONDS} s from nothing", *starts))
    for site in before.plans[0].audit.open_sites:
        closed = build_scenario(with_status(city, {site: "excluded"}))
        reference = least_cost(solve(closed, long))
        for name, start in starts.items():
            fronts = [solve(closed, replace(short, seed=seed), start=start) for seed in SEEDS]
            gaps[name] += [least_cost(front) / reference - 1 for front in fronts]
            longest = max(longest, *(front.seconds for front in fronts))
        cells = (summary(own[-len(SEEDS) :]) for own in gaps.values())
        print(row([f"{city.site_by_id[site].role} {site}", f"{reference:,.0f}", *cells]), flush=True)
    print(row(["Any", "", *map(summary, gaps.values())]))
    print(f"\nThe longest of the short searches took {longest:.2f} s. {machine('numba')}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
