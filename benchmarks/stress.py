"""Seconds for the stress test's 10,000 days, in a town with two uncertain wastes and uncertain service times.

Run as `python -m benchmarks.stress [POINTS ...]`.
"""

import sys
import time

from benchmarks.tables import header, machine, row
from engine.plan.audit import audit_routes
from engine.plan.findings import AuditedPlan
from engine.plan.stress import stress_test
from tests.support.scenarios import plan_of, random_scenario, route

SIZES = (300, 2_000, 20_000)
STOPS_ON_A_ROUTE = 50


def main() -> None:
    print(header("Points", "Seconds", "CPU seconds"))
    for size in list(map(int, sys.argv[1:])) or SIZES:
        scenario = random_scenario(1, ["plants", "wastes", "fuzzy", "break"], customers=size)
        stops = list(scenario.stop_by_id)
        rounds = (stops[first : first + STOPS_ON_A_ROUTE] for first in range(0, size, STOPS_ON_A_ROUTE))
        plan = plan_of(*(route(" ".join([*ids, "p1"]), base="d1") for ids in rounds))
        audited = AuditedPlan(plan, audit_routes(scenario, plan))
        clock, cpu = time.perf_counter(), time.process_time()
        stress_test(scenario, audited)
        print(row([f"{size:,}", f"{time.perf_counter() - clock:.2f}", f"{time.process_time() - cpu:.2f}"]))
    print(f"\n{machine('numpy')}")


if __name__ == "__main__":
    main()
