"""The hazardous family: the cheapest plan beside the MILP's optimum, and the front of the largest size."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from benchmarks.tables import figure, header, machine, row
from engine.exact.hazardous import formulate
from engine.plan.options import Options
from engine.scenario.build import build_scenario
from engine.scenario.families import generate
from engine.scenario.scenario import Scenario
from engine.solving.solve import solve
from engine.solving.studies import audit

SMALL_SIZES, SMALL_SECONDS, MILP_SECONDS, MOST_ABOVE = range(1, 7), 10, 600, 0.5
LARGEST, LARGEST_SECONDS, FEWEST_PLANS, MOST_GB = 25, 120, 20, 4
VERDICTS = {True: "met", False: "**missed**"}


class Optimum(NamedTuple):
    cost: float  # of the MILP's best plan, by the audit
    bound: float  # no plan is cheaper
    seconds: float


def least_cost(scenario: Scenario, seconds: float) -> Optimum:
    began, formulation = time.perf_counter(), formulate(scenario)
    model = formulation.model
    found = milp(
        model.objective("cost"),
        integrality=np.array(model.whole),
        bounds=Bounds(np.array(model.lows), np.array(model.highs)),
        constraints=LinearConstraint(model.matrix(), np.array(model.row_lows), np.array(model.row_highs)),
        options={"time_limit": seconds},
    )
    checked = None if found.x is None else audit(scenario, formulation.plan_of(found.x))
    cost = checked.values["cost"] if checked and checked.feasible else np.inf
    return Optimum(cost, found.mip_dual_bound or 0.0, time.perf_counter() - began)


def small() -> bool:
    """The gap is to the MILP's bound, so it holds also where the MILP runs out of time."""
    print(f"### hazardous: the cheapest plan of a {SMALL_SECONDS} s front\n\n{machine('numba', 'highspy')}\n")
    print(header("Size", "Plans", "Cheapest", "MILP", "Its bound", "Its seconds", "Above the bound, %"))
    gaps, is_sound = [], True
    for size in SMALL_SIZES:
        scenario = build_scenario(generate("hazardous", size))
        plans = solve(scenario, Options(seconds=SMALL_SECONDS)).plans
        cheapest = min((plan.values["cost"] for plan in plans), default=np.inf)
        best, is_sound = least_cost(scenario, MILP_SECONDS), is_sound and bool(plans)
        gaps.append(100 * (cheapest / best.bound - 1) if best.bound else np.inf)
        figures = [figure(value, 0) for value in (size, len(plans), cheapest, best.cost, best.bound)]
        print(row([*figures, figure(best.seconds, 1), figure(gaps[-1], 2)]), flush=True)
    print(f"\n- At most {MOST_ABOVE} % above: {VERDICTS[bool(max(gaps) <= MOST_ABOVE)]}.")
    return is_sound


def largest() -> bool:
    print(f"### hazardous-{LARGEST}: {LARGEST_SECONDS} s on all threads\n\n{machine('numba')}\n")
    with ProcessPoolExecutor(1, get_context("spawn")) as apart:
        plans, seconds, cpu_seconds, gigabytes, least = apart.submit(_solve_largest).result()
    print(header("Audited plans", "Search, s", "CPU, s", "GB", "Least cost", "Transport risk", "Site risk"))
    figures = [figure(plans, 0), figure(seconds, 1), figure(cpu_seconds, 0), figure(gigabytes, 2)]
    print(row([*figures, *(figure(value, 0) for value in least)]))
    is_met = plans >= FEWEST_PLANS and gigabytes <= MOST_GB and seconds <= LARGEST_SECONDS
    print(f"\n- {FEWEST_PLANS} plans in {LARGEST_SECONDS} s and {MOST_GB} GB: {VERDICTS[is_met]}.")
    return plans > 0


def _solve_largest() -> tuple[int, float, float, float, list[float]]:
    """In a process of its own, whose peak memory is then this run's."""
    front = solve(build_scenario(generate("hazardous", LARGEST)), Options(seconds=LARGEST_SECONDS))
    least = [min((plan.values[name] for plan in front.plans), default=np.inf) for name in front.objectives]
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    return len(front.plans), front.seconds, time.process_time(), gigabytes, least
