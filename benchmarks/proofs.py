"""The exact method on problems whose true fronts are known."""

import json
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from benchmarks.instances import data_folder
from benchmarks.runs import CASES, compile_search
from benchmarks.tables import figure, header, machine, row
from engine.exact.epsilon import EpsilonLoop
from engine.exact.model import PLAIN_BRANCHING, Model
from engine.exact.solver import Point, Solver
from engine.formats.inputs import read_input
from engine.options.search import EXACT_SECONDS, Options
from engine.plan.front import Front
from engine.scenario.build import revise
from engine.scenario.scenario import Scenario
from engine.solving.exact import SEARCH_GENERATIONS
from engine.solving.solve import solve

KNAPSACKS = ("2kp50", "3kp40")
ROUNDING = 0.006  # the cases give two decimals or more


def cases() -> bool:
    """With no deadline, so that a slow or busy machine shows how long the proof takes, and not a gap."""
    compile_search()
    print(
        f"### exact-cases: `--method epsilon`, to take at most {EXACT_SECONDS:g} s\n\n{machine('highspy')}\n"
    )
    print(header("Case", "Plans", "Proven", "As expected", "Seconds", "CPU s"))
    passed = True
    for name, scenario, expected in known_cases():
        began = time.process_time()
        front = solve(scenario, Options(method="epsilon", generations=SEARCH_GENERATIONS))
        proven = sum(bool(plan.proof and plan.proof.proven) for plan in front.plans)
        right = is_as_expected(front, expected)
        passed &= right and proven == len(front.plans)
        times = (figure(seconds, 1) for seconds in (front.seconds, time.process_time() - began))
        print(
            row([name, str(len(front.plans)), str(proven), "yes" if right else "**no**", *times]), flush=True
        )
    return passed


def known_cases() -> Iterator[tuple[str, Scenario, dict]]:
    for path in sorted(CASES.glob("*/expected*.json"), key=lambda path: (path.parent, path.stem)):
        scenario, name = read_input(path.parent), path.parent.name
        if level := path.stem.partition("-confidence-")[2]:
            scenario, name = revise(scenario, {"confidence": float(level)}), f"{name} at {level}"
        yield name, scenario, json.loads(path.read_text(encoding="utf-8"))


def is_as_expected(front: Front, expected: dict) -> bool:
    found = np.array([[plan.values[name] for name in front.objectives] for plan in front.plans])
    if not front.plans:
        return False
    if "minima" in expected:
        least = [expected["minima"][name] for name in front.objectives]
        return bool(np.allclose(found.min(axis=0), least, rtol=1e-7, atol=ROUNDING))
    true = [[plan["values"][name] for name in front.objectives] for plan in expected["plans"]]
    matched = all(np.abs(found - point).max(axis=1).min() <= ROUNDING for point in true)
    return matched and len(found) == len(true) and front.complete


def knapsacks() -> bool:
    print(f"### mokp: complete fronts of multi-objective knapsacks\n\n{machine('highspy')}\n")
    print(header("Problem", "Published", "Found", "The same", "Solves", "Seconds", "CPU s"))
    passed = True
    for name in KNAPSACKS:
        folder = data_folder() / "benchmarks" / "mokp" / name
        began = time.perf_counter(), time.process_time()
        loop = knapsack_loop(folder)
        finished = loop.run()
        found, published = profits(loop.known.proven_points), profits(-table(folder, "pareto_sols"))
        passed &= finished and found == published
        cells = [name, str(len(published)), str(len(found)), "yes" if found == published else "**no**"]
        times = (time.perf_counter() - began[0], time.process_time() - began[1])
        print(row([*cells, str(loop.solver.solves), *(figure(one, 1) for one in times)]), flush=True)
    return passed


def knapsack_loop(folder: Path) -> EpsilonLoop:
    weights, capacities, gains = (table(folder, name) for name in "abc")
    model = Model()
    items = [model.add_choice(f"item_{number}") for number in range(weights.shape[1])]
    for sizes, (capacity,) in zip(weights, capacities, strict=True):
        model.add_row("capacity", zip(items, sizes, strict=True), high=capacity)
    names = [f"profit_{number}" for number in range(len(gains))]
    for name, values in zip(names, gains, strict=True):
        model.add_to_objective(name, zip(items, -values, strict=True))
    model.hints.update(PLAIN_BRANCHING)
    return EpsilonLoop(Solver(model, names))


def table(folder: Path, name: str) -> np.ndarray:
    return np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1, ndmin=2)[:, 1:]


def profits(points: Sequence[Point] | np.ndarray) -> list[tuple[int, ...]]:
    return sorted(tuple(round(-value) for value in point) for point in points)
