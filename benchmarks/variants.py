"""A site is closed: a short search from the earlier plans, beside a long one from nothing.

Run as `python -m benchmarks.variants [THREADS]`.
"""

import sys
import threading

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
        warm = solve(closed, short, start=[plan.plan for plan in before.plans])
        cold = least_cost(solve(closed, long))
        print(f"{site} closed ({'plant' if is_plant else 'depot'}): cold {COLD_SECONDS} s {cold:,.0f}")
        for name, front in (("warm", warm), ("cold", solve(closed, short))):
            gap = least_cost(front) / cold - 1
            print(f"  {name} {front.seconds:.1f} s: {gap:+.2%}, {len(front.plans)} plans")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
