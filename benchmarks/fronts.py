"""The fronts of generated and known scenarios in their allotted time, on all threads."""

import threading
import time
from dataclasses import replace

from benchmarks.memory import peak_megabytes
from benchmarks.proofs import is_as_expected, known_cases
from benchmarks.runs import compile_search, in_new_process
from benchmarks.tables import figure, header, machine, row
from engine.options.search import Options
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.solving.solve import solve
from engine.solving.warmup import wait_until_compiled

ALLOTTED = (("collection", 10, 5), ("collection", 20, 20), ("transfer", 3, 5), ("transfer", 14, 60))
KNOWN_SECONDS, SEEDS = {"transfer": 5, "hazardous": 10}, 5


def time_fronts() -> bool:
    in_new_process(compile_search)
    print(f"### fronts\n\n{machine('numba')}\n")
    print(header("Family", "Size", "Seconds given", "Seconds taken", "Plans", "Least cost", "Peak MB"))
    passed = [in_new_process(_solve, *allotted) for allotted in ALLOTTED]
    return all(passed)


def known_fronts() -> bool:
    print(f"### known-fronts: the search alone, on seeds 1 to {SEEDS}\n\n{machine('numba')}\n")
    print(header("Case", "Seconds", "Runs that found the true front, or a hazardous case's minima"))
    passed = True
    for name, scenario, expected in known_cases():
        if seconds := KNOWN_SECONDS.get(name):
            wait_until_compiled(threading.Event(), scenario.settings.study)
            fronts = [solve(scenario, Options(seconds=seconds, seed=seed + 1)) for seed in range(SEEDS)]
            found = sum(is_as_expected(replace(front, complete=True), expected) for front in fronts)
            passed &= found == SEEDS
            print(row([name, str(seconds), f"{found} of {SEEDS}"]), flush=True)
    return passed


def _solve(family: str, size: int, seconds: float) -> bool:
    compile_search()
    scenario = build_scenario(generate(family, size))
    began = time.perf_counter()
    plans = solve(scenario, Options(seconds=seconds)).plans
    taken, megabytes = time.perf_counter() - began, peak_megabytes()
    cost = figure(plans[0].values["cost"], 0) if plans else "none"
    cells = [family, str(size), f"{seconds:g}", figure(taken, 1), str(len(plans)), cost, figure(megabytes, 0)]
    print(row(cells), flush=True)
    return bool(plans)
