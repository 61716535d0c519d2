"""A site is closed: a short search from the earlier plans, beside a long one from nothing.

Run as `python -m benchmarks.variants [THREADS]`.
"""

import sys
import threading
from dataclasses import replace
from statistics import fmean

from benchmarks.cities import generated_city
from engine.experiments.variants import with_status
from engine.plan.front import Front
from engine.plan.options import Options
from engine.scenario.build import build_scenario
from engine.solving.solve import solve
from engine.solving.warmup import wait_until_compiled

BINS = 2_000
WARM_SECONDS = 3
COLD_SECONDS = 30
SEEDS = range(1, 6)  # of the short searches


def least_cost(front: Front) -> float:
    return min((plan.values["cost"] for plan in front.plans), default=float("inf"))


def main(threads: int | None) -> None:
    wait_until_compiled(threading.Event())
    city = generated_city(BINS)
    short, long = (Options(seconds=seconds, threads=threads) for seconds in (WARM_SECONDS, COLD_SECONDS))
    before = solve(city, long)
    print(f"{BINS:,} bins: {len(before.plans)} plans, the cheapest {least_cost(before):,.0f}")
    busiest_first = sorted(before.plans[0].audit.sites, key=lambda site: -site.tonnes)
    for is_plant in (True, False):
        site = next(site.id for site in busiest_first if city.site_by_id[site.id].is_plant == is_plant)
        closed = build_scenario(with_status(city, {site: "excluded"}))
        cold = least_cost(solve(closed, long))
        print(f"{site} closed ({'plant' if is_plant else 'depot'}): cold {COLD_SECONDS} s {cold:,.0f}")
        for name, start in (("warm", [plan.plan for plan in before.plans]), ("cold", [])):
            fronts = [solve(closed, replace(short, seed=seed), start=start) for seed in SEEDS]
            gaps = [least_cost(front) / cold - 1 for front in fronts]
            longest, each = max(front.seconds for front in fronts), ", ".join(f"{gap:+.2%}" for gap in gaps)
            print(f"  {name}, at most {longest:.1f} s: mean {fmean(gaps):+.2%} of {each}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
