"""The fronts of generated scenarios in their allotted time, on all threads."""

import time

from benchmarks.runs import compile_search, in_new_process, peak_megabytes
from benchmarks.tables import figure, header, machine, row
from engine.plan.options import Options
from engine.scenario.build import build_scenario
from engine.scenario.families import generate

ALLOTTED = (("collection", 10, 5), ("collection", 20, 20), ("transfer", 3, 5), ("transfer", 14, 60))


def time_fronts() -> bool:
    in_new_process(compile_search)
    print(f"### fronts\n\n{machine('numba')}\n")
    print(header("Family", "Size", "Seconds given", "Seconds taken", "Plans", "Least cost", "Peak MB"))
    passed = [in_new_process(_solve, *allotted) for allotted in ALLOTTED]
    return all(passed)


def _solve(family: str, size: int, seconds: float) -> bool:
    from engine.solving.solve import solve

    compile_search()
    scenario = build_scenario(generate(family, size))
    began = time.perf_counter()
    plans = solve(scenario, Options(seconds=seconds)).plans
    taken, megabytes = time.perf_counter() - began, peak_megabytes()
    cost = figure(plans[0].values["cost"], 0) if plans else "none"
    cells = [family, str(size), f"{seconds:g}", figure(taken, 1), str(len(plans)), cost, figure(megabytes, 0)]
    print(row(cells), flush=True)
    return bool(plans)
