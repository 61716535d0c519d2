"""The comparisons of methods that the published studies made, with `hybrid` beside them.

Searches end by generations, so that every figure but the processor time follows from the seeds.
"""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks import tables
from engine.experiments.trials import Outcome
from engine.experiments.tuning import Tuned, Tuning, usual_levels
from engine.formats.scenario_files import read_scenario
from engine.methods import compromise
from engine.methods.compromise import ObjectiveScale, table_of
from engine.methods.measures import ReferenceFront
from engine.methods.significance import chances
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.scenario.build import build_scenario, revise
from engine.scenario.generators import generate
from engine.scenario.scenario import Scenario
from engine.solving.solve import solve
from engine.solving.warmup import BASELINE, wait_until_compiled

TEHRAN = Path(__file__).parents[1] / "tests" / "cases" / "tehran"
HYBRID = Options(generations=10, threads=1)
NSGA2 = Options(method="nsga2", generations=100, threads=1)  # the 2017 study's settings
PUBLISHED = {
    "transfer": replace(NSGA2, population=60, generations=50, crossover_rate=0.7, mutation_rate=0.3),
    "hazardous": replace(NSGA2, generations=200, crossover_rate=0.7, mutation_rate=0.05),
}
TUNED = {  # the winners of study-tuning, with generations for at least about the time that hybrid takes
    "collection": replace(NSGA2, generations=600, crossover_rate=1.0, mutation_rate=0.3),
    "transfer": replace(NSGA2, population=60, generations=2000, crossover_rate=1.0, mutation_rate=0.5),
    "hazardous": replace(NSGA2, population=60, generations=200, crossover_rate=0.8, mutation_rate=0.3),
}
SEEDS = 5
PLANS_SCORED = {("collection", 11): 30_000, ("transfer", 3): 30_000, ("hazardous", 2): 2_000}
SHOWN = {"hypervolume": "Hypervolume", "nps": "NPS", "sm1": "SM1", "dm": "DM", "mid": "MID"}


class Timed(NamedTuple):
    front: Front
    seconds: float  # of the processor


def timed(scenario: Scenario, options: Options) -> Timed:
    wait_until_compiled(threading.Event(), scenario.settings.study)
    wait_until_compiled(threading.Event(), BASELINE)
    began = time.process_time()
    return Timed(solve(scenario, options), time.process_time() - began)


def instance(family: str, size: int) -> Scenario:
    return build_scenario(generate(family, size, 1))


def standings(
    name: str, scenario: Scenario, methods: Mapping[str, Options], seeds: int
) -> Iterator[list[str]]:
    """The means over the seeds; the tests are of hypervolume, against NSGA-II."""
    runs = {
        label: [
            timed(scenario, replace(options, seed=seed + 1))
            for seed in range(1 if options.is_exact else seeds)
        ]
        for label, options in methods.items()
    }
    judge = ReferenceFront(
        scenario.settings.objectives, [table_of(run.front) for own in runs.values() for run in own]
    )
    measured = {label: [judge.measures(table_of(run.front)) for run in own] for label, own in runs.items()}
    volumes = {label: [one["hypervolume"] or 0.0 for one in own] for label, own in measured.items()}
    for label, own in runs.items():
        columns = [[value for one in measured[label] if (value := one[name]) is not None] for name in SHOWN]
        least = min((plan.values["cost"] for run in own for plan in run.front.plans), default=float("inf"))
        tests = None if label == "nsga2" else chances(volumes[label], volumes["nsga2"])
        unproven = methods[label].is_exact and not all(
            one.proof and one.proof.proven for one in own[0].front.plans
        )
        yield [
            name,
            label + " (not all proven)" * unproven,
            *(f"{fmean(column):.3g}" if column else "" for column in columns),
            f"{least:,.0f}",
            f"{fmean(run.seconds for run in own):.1f}",
            f"{tests.t_test:.3f}, {tests.rank_test:.3f}" if tests else "",
        ]


def show(title: str, titles: Sequence[str], rows: Iterator[list[str]]) -> bool:
    print(f"### {title}\n\n{tables.machine('numba', 'highspy')}\n\n{tables.header(*titles)}", flush=True)
    for cells in rows:
        print(tables.row(cells), flush=True)
    return True


STANDINGS = ("Instance", "Method", *SHOWN.values(), "Least cost", "CPU s", "p: t, rank")


def scalarisations() -> bool:
    rules = ("weighted-sum", "goal-programming", "goal-attainment")
    methods = {
        "nsga2": NSGA2,
        "nsga2, tuned": TUNED["collection"],
        **{rule: replace(HYBRID, method=rule, sweep=5) for rule in rules},
        "hybrid": HYBRID,
    }
    rows = chain.from_iterable(
        standings(f"collection {size}", instance("collection", size), methods, SEEDS) for size in (11, 15)
    )
    return show("NSGA-II against three scalarisations", STANDINGS, rows)


def exact_against_baseline(family: str) -> bool:
    grid = 3 if family == "hazardous" else None
    methods = {
        "epsilon": replace(HYBRID, method="epsilon", grid=grid, seconds=120),
        "nsga2": PUBLISHED[family],
        "nsga2, tuned": TUNED[family],
        "hybrid": HYBRID,
    }
    return show(
        "Exact against NSGA-II", STANDINGS, standings(f"{family} 1", instance(family, 1), methods, SEEDS)
    )


def values_of(plan: AuditedPlan, front: Front) -> str:
    return "; ".join(
        f"{plan.values[name]:,.{0 if plan.values[name] >= 100 else 2}f}" for name in front.objectives
    )


def weighted_sum_against_max_min() -> bool:
    def rows() -> Iterator[list[str]]:
        for size in (5, 10, 15):
            scenario = instance("queue", size)
            whole = timed(scenario, HYBRID)
            for rule in (
                replace(HYBRID, method="weighted-sum", scale="best"),
                replace(HYBRID, method="max-min"),
            ):
                own = timed(scenario, rule)
                if not (own.front.plans and whole.front.plans):
                    counts = [f"{len(run.front.plans)} valid plans" for run in (own, whole)]
                    yield [f"queue {size}", rule.method, counts[0], "", "", counts[1], ""]
                    continue
                ratio = -compromise.scores(
                    table_of(own.front), ObjectiveScale.of(whole.front), Options(method="max-min")
                )
                picked = whole.front.plans[compromise.pick(whole.front, rule)]
                cells = [values_of(own.front.plans[0], own.front), f"{ratio[0]:.3f}", f"{own.seconds:.1f}"]
                yield [
                    f"queue {size}",
                    rule.method,
                    *cells,
                    values_of(picked, whole.front),
                    f"{whole.seconds:.1f}",
                ]

    titles = ("Instance", "Rule", "Cost; clearance", "Least ratio", "CPU s", "Picked from hybrid", "CPU s")
    return show("Weighted sum against max-min", titles, rows())


def fuzzy_rules() -> bool:
    costs = {"objectives": ["site_cost", "fleet_cost", "transport_cost"], "spread": {"waste": 0.2}}
    scenarios = {"Tehran": read_scenario(TEHRAN), "queue 10": revise(instance("queue", 10), costs)}

    def rows() -> Iterator[list[str]]:
        for name, scenario in scenarios.items():
            for confidence in (0, 0.2, 0.5, 0.8, 1):
                front, seconds = timed(revise(scenario, {"confidence": confidence}), HYBRID)
                cells = [name, f"{confidence:g}", str(len(front.plans)), f"{seconds:.1f}"]
                for rule in ("th", "so", "fgp") if front.plans else ():
                    index = compromise.pick(front, Options(method=rule))
                    lowest = min(compromise.satisfactions_of(front, index).values())
                    cells.append(f"{values_of(front.plans[index], front)} ({lowest:.2f})")
                yield cells

    titles = ("Instance", "Confidence", "Plans of hybrid", "CPU s", "TH", "SO", "FGP")
    return show("TH, SO and FGP over confidence levels", titles, rows())


def baseline_tuning() -> bool:
    """Each trial scores the same number of plans, which stands for the same time."""

    def rows() -> Iterator[list[str]]:
        for (family, size), scored in PLANS_SCORED.items():
            levels = usual_levels(Options(method="nsga2"), "L9")
            tuning = Tuning(instance(family, size), Options(method="nsga2"), "L9", levels, SEEDS)
            outcomes = []
            for options in (trial.options for trial in tuning.trials()):
                each = options.population * (options.crossover_rate + options.mutation_rate)
                run = timed(tuning.scenario, replace(options, generations=round(scored / each)))
                outcomes.append(Outcome(run.front))
            for (name, tried), effects in zip(levels.items(), Tuned(tuning, outcomes).effects, strict=True):
                yield [
                    f"{family} {size}",
                    name,
                    *(f"{a:g}: {b:.2f}" for a, b in zip(tried, effects, strict=True)),
                ]

    return show(
        "Tuning NSGA-II: signal to noise in dB", ("Instance", "Setting", "Low", "Middle", "High"), rows()
    )


MEASUREMENTS: dict[str, Callable[[], bool]] = {
    "study-scalarisations": scalarisations,
    "study-max-min": weighted_sum_against_max_min,
    "study-fuzzy": fuzzy_rules,
    **{f"study-exact-{family}": partial(exact_against_baseline, family) for family in PUBLISHED},
    "study-tuning": baseline_tuning,
}
