"""`hybrid` beside pymoo's NSGA-II on the random keys of `nsga2`, which is given ten times as long.

Run as `python -m benchmarks.baseline [--sizes 11-20] [--seconds 10] [--seeds 1] [--jobs 1]`.
"""

import threading
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Annotated, Any, NamedTuple

import numpy as np
import typer

from benchmarks import tables
from engine.arrays import Floats
from engine.methods.compromise import table_of
from engine.methods.measures import ReferenceFront, efficient
from engine.options.search import Options
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.scenario.objectives import minimised
from engine.scenario.scenario import Scenario
from engine.solving.nsga2 import encoding_of
from engine.solving.solve import solve
from engine.solving.studies import audit
from engine.solving.warmup import BASELINE, wait_until_compiled

TIMES_AS_LONG = 10


class Match(NamedTuple):
    cells: list[str]
    is_behind: bool


def pymoo_front(scenario: Scenario, seconds: float, seed: int) -> tuple[Floats, int]:
    """The audited values, and how many plans it scored. It has nsga2's compiled decoder, population and
    clustering start, and pymoo's own operators."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    encoding, objectives = encoding_of(scenario), scenario.settings.objectives

    class Keys(Problem):
        def _evaluate(self, genomes: Floats, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"], out["G"] = encoding.score(genomes)

    population = Options(method="nsga2").population
    start = encoding.founders(population, np.random.default_rng(seed), bool)
    problem = Keys(n_var=encoding.width, n_obj=len(objectives), n_ieq_constr=1, xl=0.0, xu=1.0)
    found = minimize(problem, NSGA2(population, sampling=start), TimeBasedTermination(seconds), seed=seed)
    audits = [audit(scenario, encoding.plan_of(genome)) for genome in found.pop.get("X")]
    values = [minimised(one.values, objectives) for one in audits if one.feasible]
    return efficient(np.array(values).reshape(-1, len(objectives))), found.algorithm.evaluator.n_eval


def play(size: int, seed: int, seconds: float) -> Match:
    for kernels in ("collection", BASELINE):
        wait_until_compiled(threading.Event(), kernels)
    scenario, began = build_scenario(generate("collection", size, 1)), time.process_time()
    ours = table_of(solve(scenario, Options(seconds=seconds, seed=seed, threads=1)))
    between = time.process_time()
    theirs, scored = pymoo_front(scenario, TIMES_AS_LONG * seconds, seed)
    judge = ReferenceFront(scenario.settings.objectives, [ours, theirs])
    cells = [str(size), str(seed), str(len(scenario.stops))]
    for table, spent in ((ours, between - began), (theirs, time.process_time() - between)):
        cheapest = table[:, 0].min(initial=np.inf)
        cells += [f"{judge.hypervolume(table):.4f}", str(len(table)), f"{cheapest:,.0f}", f"{spent:.1f}"]
    return Match(
        [*cells, f"{scored:,}"], judge.hypervolume(ours) < judge.hypervolume(theirs) or not len(ours)
    )


def main(
    sizes: Annotated[str, typer.Option(help="Of the collection family, such as 11-20 or 11,15.")] = "11-20",
    seconds: Annotated[float, typer.Option(min=0.01, help="For hybrid, on one thread.")] = 10,
    seeds: Annotated[int, typer.Option(min=1, help="Run with each seed from 1 to this.")] = 1,
    jobs: Annotated[int, typer.Option(min=1, help="Sizes at once, each in a process of its own.")] = 1,
) -> None:
    spans = [[int(end) for end in part.split("-")] for part in sizes.split(",")]
    runs = [
        (size, seed)
        for span in spans
        for size in range(span[0], span[-1] + 1)
        for seed in range(1, seeds + 1)
    ]
    print(
        f"### baseline: hybrid for {seconds:g} s, pymoo for {TIMES_AS_LONG * seconds:g} s, {jobs} at a time\n"
    )
    print(tables.machine("numba", "pymoo"), end="\n\n")
    titles = [f"{who} {what}" for who in ("hybrid", "pymoo") for what in ("HV", "plans", "cheapest", "CPU s")]
    print(tables.header("Size", "Seed", "Stops", *titles, "pymoo plans scored"), flush=True)
    behind = 0
    with ProcessPoolExecutor(jobs) as pool:
        for future in [pool.submit(play, size, seed, seconds) for size, seed in runs]:
            print(tables.row(future.result().cells), flush=True)
            behind += future.result().is_behind
    verdict = f"MISSED in {behind} of {len(runs)} runs" if behind else "met"
    print(f"\n- Hypervolume (HV) never below pymoo's: {verdict}.")


if __name__ == "__main__":
    typer.run(main)
