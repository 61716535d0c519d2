"""Seconds for the stress test's 10,000 days, in a town with two uncertain wastes and uncertain service times.

Run as `python -m benchmarks.stress [POINTS ...]`. Without POINTS, it also times hazardous plans.
"""

import sys
import time

from benchmarks.tables import header, machine, row
from engine.audits.routed import audit_routes
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.scenario.scenario import Scenario
from engine.solving.solve import solve
from engine.solving.stress import stress_test
from tests.support.scenarios import plan_of, random_scenario, route

SIZES = (300, 2_000, 20_000)
STOPS_ON_A_ROUTE = 50
HAZARDOUS_SIZES = (10, 25)


def timed(name: str, scenario: Scenario, audited: AuditedPlan) -> None:
    clock, cpu = time.perf_counter(), time.process_time()
    stress_test(scenario, audited)
    print(row([name, f"{time.perf_counter() - clock:.2f}", f"{time.process_time() - cpu:.2f}"]))


def hazardous() -> None:
    for size in HAZARDOUS_SIZES:
        scenario = build_scenario(
            generate("hazardous", size).with_settings({"spread": {"waste": 0.1}, "confidence": 0.5})
        )
        timed(f"hazardous {size}", scenario, solve(scenario, Options(seconds=2)).plans[0])


def main() -> None:
    print(header("Scenario", "Seconds", "CPU seconds"))
    for size in list(map(int, sys.argv[1:])) or SIZES:
        scenario = random_scenario(1, ["plants", "wastes", "fuzzy", "break"], customers=size)
        stops = list(scenario.stop_by_id)
        rounds = (stops[first : first + STOPS_ON_A_ROUTE] for first in range(0, size, STOPS_ON_A_ROUTE))
        plan = plan_of(*(route(" ".join([*ids, "p1"]), base="d1") for ids in rounds))
        audited = AuditedPlan(plan, audit_routes(scenario, plan))
        timed(f"{size:,} stops", scenario, audited)
    if not sys.argv[1:]:
        hazardous()
    print(f"\n{machine('numpy')}")


if __name__ == "__main__":
    main()
