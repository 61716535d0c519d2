"""The hazardous family: the cheapest plan beside the MILP's optimum, and the front of the largest size."""

import threading
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import numpy as np

from benchmarks.memory import peak_gigabytes
from benchmarks.tables import figure, header, machine, row
from engine.exact.hazardous.sites import SiteTree
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import flow_problem
from engine.flows.schedules import plan_of
from engine.options.search import Options
from engine.plan.plan import Plan
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.scenario.scenario import Scenario
from engine.solving.solve import solve
from engine.solving.studies import audit
from engine.solving.warmup import wait_until_compiled

SMALL_SIZES, SMALL_SECONDS, MILP_SECONDS, MOST_ABOVE = range(1, 7), 10, 120, 0.5
LARGEST, LARGEST_SECONDS, FEWEST_PLANS, MOST_GB = 25, 120, 20, 4
VERDICTS = {True: "met", False: "**missed**"}


class Optimum(NamedTuple):
    cost: float  # of the MILP's best plan, by the audit
    bound: float  # no plan is cheaper
    seconds: float


def least_cost(scenario: Scenario, seconds: float, start: Plan | None = None) -> Optimum:
    """Searches the tree over all sites to its end, or for so many CPU seconds."""
    began, network = time.process_time(), flow_problem(scenario)
    tariff = WeightedCosts(network, (1.0, 0.0, 0.0))
    tree = SiteTree(
        tariff, frozenset(network.sites.tolist()), must_stop=lambda: time.process_time() > began + seconds
    )
    if start:
        tree.try_sites(frozenset(map(network.ids.index, start.open)))
    tree.search()
    best = tree.best
    checked = audit(scenario, plan_of(network, best)) if best else None
    cost = checked.values["cost"] if checked and checked.feasible else np.inf
    return Optimum(cost, tree.bound * tariff.scale, time.process_time() - began)


def small() -> bool:
    """The gap is to the MILP's bound, so it holds also where the proof runs out of time."""
    wait_until_compiled(threading.Event(), "hazardous")
    print(f"### hazardous: the cheapest plan of a {SMALL_SECONDS} s front\n\n{machine('numba', 'highspy')}\n")
    titles = ("Plans", "CPU s", "Cheapest", "MILP", "Its bound", "Its CPU s", "Above the bound, %")
    print(header("Size", *titles))
    gaps, is_sound = [], True
    for size in SMALL_SIZES:
        scenario, began = build_scenario(generate("hazardous", size)), time.process_time()
        plans = solve(scenario, Options(seconds=SMALL_SECONDS)).plans
        spent, first = (
            time.process_time() - began,
            min(plans, key=lambda one: one.values["cost"], default=None),
        )
        cheapest = first.values["cost"] if first else np.inf
        best = least_cost(scenario, MILP_SECONDS, first.plan if first else None)
        gaps.append(100 * (cheapest / best.bound - 1) if best.bound > 0 else np.inf)
        is_sound &= bool(plans) and gaps[-1] > -1e-4
        costs = [figure(value, 0) for value in (cheapest, best.cost, best.bound)]
        cells = [str(size), str(len(plans)), figure(spent, 1), *costs, figure(best.seconds, 1)]
        print(row([*cells, figure(round(gaps[-1], 2) + 0.0, 2)]), flush=True)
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
    return len(front.plans), front.seconds, time.process_time(), peak_gigabytes(), least
