"""How the search uses a second thread, and how soon it obeys Stop."""

import threading
import time

from benchmarks import instances
from benchmarks.runs import compile_search
from benchmarks.tables import figure, header, machine, row
from engine.formats.inputs import read_input
from engine.options.search import Options
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.scenario.scenario import Scenario
from sample_data import samples

GENERATIONS = 3
STOP_AFTER = (0.2, 2, 10)  # seconds: while preparing, early and later


def threads() -> bool:
    """The same generations and seed are the same work, so the ratio of the times is the ratio of the work."""
    from engine.solving.solve import solve

    compile_search()
    print(f"### threads: {GENERATIONS} generations\n\n{machine('numba')}\n")
    print(header("Scenario", "One thread, s", "Two threads, s", "Speed-up", "Same plans"))
    passed = True
    for scenario in _scenarios():
        seconds, plans = [], []
        for count in (1, 2):
            began = time.perf_counter()
            front = solve(scenario, Options(generations=GENERATIONS, threads=count))
            seconds.append(time.perf_counter() - began)
            plans.append([audited.plan for audited in front.plans])
        same = plans[0] == plans[1]
        passed &= same
        figures = [figure(one, 2) for one in (*seconds, seconds[0] / seconds[1])]
        print(row([scenario.settings.name, *figures, "yes" if same else "**no**"]), flush=True)
    return passed


def stop() -> bool:
    compile_search()
    print(f"### stop: seconds from Stop to the audited result\n\n{machine('numba')}\n")
    print(header("Scenario", *(f"Stop after {seconds:g} s" for seconds in STOP_AFTER)))
    cities = [instances.load_one(name, name).scenario for name in ("montevideo", "city-50000")]
    for scenario in (*_scenarios(), *cities):
        delays = [figure(_stop_delay(scenario, seconds), 2) for seconds in STOP_AFTER]
        print(row([scenario.settings.name, *delays]), flush=True)
    return True


def _stop_delay(scenario: Scenario, after: float) -> float:
    from engine.solving.solve import solve

    pressed = threading.Event()
    began = time.perf_counter()
    threading.Timer(after, pressed.set).start()
    solve(scenario, Options(seconds=after + 60), stop=pressed)
    return time.perf_counter() - began - after


def _scenarios() -> list[Scenario]:
    return [
        read_input(samples()[0].folder),
        build_scenario(generate("collection", 20)),
        instances.load_one("prins", "coord200-10-1").scenario,
        instances.load_one("x", "X-n1001-k43").scenario,
    ]
