"""The search against the exact method, on random small scenarios.

`python -m benchmarks.optimality STUDY SEED…` repeats single ones, and prints the plans that differ.
"""

import random
import sys
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import count, takewhile

import moocore
import numpy as np

from benchmarks.tables import figure, header, machine, row
from engine.exact.bounds import is_as_good
from engine.exact.routed.enumeration import Effort, OutOfEffortError, list_options
from engine.exact.routed.instance import Instance
from engine.exact.run import Clock, ExactRun
from engine.exact.solver import Point
from engine.options.search import Options
from engine.plan.front import Front
from engine.scenario.build import build_scenario, revise
from engine.scenario.columns import STUDIES
from engine.scenario.objectives import minimised, objectives_of
from engine.scenario.problems import InfeasibleError
from engine.scenario.scenario import Scenario
from engine.solving.exact import formulate
from engine.solving.solve import solve
from engine.solving.studies import audit, fixed_objectives, infeasibilities
from engine.solving.warmup import wait_until_compiled
from tests.support.hazardous import random_hazardous
from tests.support.scenarios import random_features, random_scenario

SCENARIOS = 30
GENERATIONS = 10
TARGET = 0.99
REFERENCE = 1.1  # of each objective's range on the exact front, from its best
FLAT_RANGE = 0.1  # of the value, for an objective that is the same all over the exact front
STOPS = {"collection": range(5, 10), "transfer": range(4, 7)}
MOST_ROUTES, MOST_EFFORT = 2500, 50_000
GRIDS = {2: 40, 3: 10}  # for a hazardous front, by the number of objectives


@dataclass(frozen=True)
class Match:
    exact: Front
    searched: Front
    exact_seconds: float  # of the processor
    search_seconds: float

    @property
    def is_proven(self) -> bool:
        return bool(self.exact.plans) and all(plan.proof and plan.proof.proven for plan in self.exact.plans)

    @property
    def share(self) -> float:
        """Of the exact front's hypervolume."""
        true, found = np.array(points(self.exact)), np.array(points(self.searched))
        best, spread = true.min(axis=0), np.ptp(true, axis=0)
        ranges = np.where(
            spread > 1e-6 * np.abs(best) + 1e-9, spread, np.maximum(FLAT_RANGE * np.abs(best), 1e-3)
        )
        volume = partial(moocore.hypervolume, ref=np.full(len(best), REFERENCE))
        return volume((found - best) / ranges) / volume((true - best) / ranges) if len(found) else 0.0

    @property
    def missed(self) -> list[Point]:
        found = points(self.searched)
        return [true for true in points(self.exact) if not any(is_as_good(one, true) for one in found)]

    @property
    def beating(self) -> list[Point]:
        """The search's plans that dominate a proven one, or that a complete front should have had."""
        true = points(self.exact)
        return [
            one
            for one in points(self.searched)
            if not any(is_as_good(proven, one) for proven in true)
            and (self.exact.complete or any(_is_no_worse(one, proven) for proven in true))
        ]


def _is_no_worse(point: Point, other: Point) -> bool:
    """But for rounding: on a continuous front, a millionth more on one objective buys a gain on another."""
    return all(mine <= its + 1e-9 * max(abs(its), 1) for mine, its in zip(point, other, strict=True))


def points(front: Front) -> list[Point]:
    return [minimised(plan.values, front.objectives) for plan in front.plans]


def small_scenario(study: str, seed: int) -> Scenario:
    """The seed picks the rules that are in force, and two or three objectives that can vary."""
    scenario = random_hazardous(seed) if study == "hazardous" else _routed_scenario(study, seed)
    chance = random.Random(seed)
    varying = [name for name in objectives_of(study) if name not in fixed_objectives(scenario)]
    first = "transport_cost" if "transport_cost" in varying and chance.random() < 0.25 else "cost"
    others = [name for name in varying if name not in (first, "cost", "transport_cost")]
    return revise(
        scenario, {"objectives": [first, *chance.sample(others, min(chance.choice((1, 1, 2)), len(others)))]}
    )


def _routed_scenario(study: str, seed: int) -> Scenario:
    """As many stops as are quick to prove. Where that is too few, the trucks make fewer trips."""
    features = random_features(seed) - {"transfer"} | ({"transfer"} if study == "transfer" else set())
    sites = {"depots": 1, "plants": 2} if study == "transfer" else {"depots": 2, "plants": 3 - seed % 2}

    def draw(stops: int, trips: str) -> Scenario:
        draft = random_scenario(seed, features, customers=stops, **sites).draft
        trucks = dict.fromkeys(("truck", "van", "hired"), {"max_trips": trips} if trips else {})
        return build_scenario(draft.with_table("vehicles", draft.table("vehicles").with_cells(trucks)))

    fewest, *more = STOPS[study]
    trips = next((trips for trips in ("", "2") if _is_quick_to_prove(draw(fewest, trips))), "1")
    larger = takewhile(_is_quick_to_prove, (draw(stops, trips) for stops in more))
    return [draw(fewest, trips), *larger][-1]


def _is_quick_to_prove(scenario: Scenario) -> bool:
    every_stop = (1 << len(scenario.stops)) - 1
    options = list_options(Instance(scenario, scenario.stops), every_stop, Effort(MOST_EFFORT))
    try:
        return sum(1 for _ in options) <= MOST_ROUTES
    except OutOfEffortError:
        return False


def prove_alone(scenario: Scenario) -> Front:
    """The exact method with none of the search's plans, so that each is a check on the other."""
    settings = scenario.settings
    grid = GRIDS.get(len(settings.objectives)) if settings.study == "hazardous" else None
    empty = Front(scenario=scenario, options=Options(method="epsilon", grid=grid))
    return ExactRun(formulate(scenario), empty, partial(audit, scenario), Clock(None, lambda: False)).front()


def play(scenario: Scenario) -> Match:
    began = time.process_time()
    exact = prove_alone(scenario)
    between = time.process_time()
    try:
        searched = solve(scenario, Options(generations=GENERATIONS, threads=1))
    except InfeasibleError:
        searched = Front(scenario=scenario, options=Options())
    return Match(exact, searched, between - began, time.process_time() - between)


def measure(study: str, seeds: Iterable[int] | None = None) -> bool:
    wait_until_compiled(threading.Event(), study)
    print(f"### optimality-{study}: hybrid for {GENERATIONS} generations\n\n{machine('highspy')}\n")
    titles = (
        "Stops",
        "Objectives",
        "Exact plans",
        "Missed",
        "Beaten",
        "Hypervolume",
        "Exact CPU s",
        "Hybrid CPU s",
    )
    print(header("Seed", *titles))
    matches: list[Match] = []
    for seed in seeds or count(1):
        scenario = small_scenario(study, seed)
        match = play(scenario)
        if not (match.exact.plans or match.searched.plans):
            continue
        matches.append(match)
        counts = (len(match.exact.plans), len(match.missed), len(match.beating))
        cells = [str(seed), str(len(scenario.stops)), ", ".join(match.exact.objectives), *map(str, counts)]
        cells.append(figure(match.share, 4) if match.is_proven else "**not proven**")
        cells += [figure(match.exact_seconds, 1), figure(match.search_seconds, 1)]
        print(row(cells) + (" **wrongly refused**" if infeasibilities(scenario) else ""), flush=True)
        if seeds:
            _print_differences(match)
        elif len(matches) == SCENARIOS:
            break
    shares = [match.share if match.is_proven else 0.0 for match in matches] or [0.0]
    reached, beaten = sum(share >= TARGET for share in shares), sum(bool(match.beating) for match in matches)
    print(f"\n- Hypervolume: mean {np.mean(shares):.4f}, least {min(shares):.4f}.")
    print(f"- At least {TARGET} on {reached} of {len(matches)}; a proven plan was beaten on {beaten}.")
    return reached == len(matches) and not beaten


def _print_differences(match: Match) -> None:
    for title, front, chosen in (
        ("missed", match.exact, match.missed),
        ("beats", match.searched, match.beating),
    ):
        for plan, point in zip(front.plans, points(front), strict=True):
            if point in chosen:
                drives = [
                    f"{route.vehicle} from {route.base}: {' '.join(visit.id for visit in route.visits)}"
                    for route in plan.plan.routes
                ]
                print(
                    f"  {title} {np.round(point, 3)}, open {' '.join(plan.audit.open_sites)}",
                    *drives,
                    sep="; ",
                )


MEASUREMENTS = {f"optimality-{study}": partial(measure, study) for study in STUDIES}

if __name__ == "__main__":
    sys.exit(not measure(sys.argv[1], [int(seed) for seed in sys.argv[2:]]))
