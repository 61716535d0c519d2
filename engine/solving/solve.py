"""From a scenario to its front."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from engine.feasibility.hazardous import idle_sites
from engine.methods.hybrid.study import Study
from engine.options.rules import RULES
from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front, Progress
from engine.plan.plan import Plan, Route
from engine.scenario.problems import InfeasibleError, InputError, Problem
from engine.scenario.scenario import Scenario
from engine.solving.cancellation import unless_stopped
from engine.solving.studies import audit, fixed_objectives, infeasibilities
from engine.solving.warmup import is_compiled, wait_until_compiled
from engine.travel.streets.diagnostics import street_notes

METHODS = {
    "hybrid": "Breeds choices of sites, and improves each with the route search, or with the best flows.",
    "nsga2": "The genetic algorithm of the published studies, as a baseline to compare with.",
    "epsilon": "Exact: proves that no plan is better and none is missing. For small scenarios only.",
    **{name: f"{rule.help} ({rule.name[0].upper()}{rule.name[1:]}.)" for name, rule in RULES.items()},
}


@dataclass(frozen=True)
class Request:
    empty: Front  # the scenario, the options and the notes
    on_progress: Callable[[Progress], None] | None
    stop: threading.Event
    start: Sequence[Plan]
    locked: Sequence[Route]
    checking_seconds: float = 0.0  # on streets, the check works out the road distances

    def announce(self, stage: str) -> None:
        if self.on_progress:
            self.on_progress(Progress(stage, 0.0, self.empty))

    def clock_start(self, preparing_began: float) -> float:
        """The moment from which a search's seconds count, once it is ready to run."""
        if not self.empty.scenario.streets:
            return preparing_began
        # Road distances can take longer than the whole search, which then still has half of its time.
        earliest = time.perf_counter() - (self.empty.options.time_limit or inf) / 2
        return max(preparing_began - self.checking_seconds, earliest)


def solve(
    scenario: Scenario,
    options: Options | None = None,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    start: Sequence[Plan] = (),
    locked: Sequence[Route] = (),
) -> Front:
    """Find the plans that no other beats on every objective. Each has been through the audit.

    `start` is plans to begin from, which may be of an earlier version of the scenario. `locked` is routes to
    keep as they are. Where no plan is feasible, the front has none, and `nearest` comes closest.
    """
    options = options or Options()
    if options.method not in METHODS:
        raise InputError(Problem(f"there is no method {options.method}; choose from {', '.join(METHODS)}"))
    stop, began = stop or threading.Event(), time.perf_counter()
    notes = unless_stopped(partial(_checked_notes, scenario, locked), stop)
    if notes is None:
        return Front(scenario=scenario, options=options, stopped=True)
    empty = Front(scenario=scenario, options=options, notes=notes, locked=tuple(locked))
    request = Request(empty, on_progress, stop, start, locked, time.perf_counter() - began)
    if options.method in RULES:
        from engine.solving.compromise import solve_by_rule

        return solve_by_rule(request)
    if options.is_exact:
        from engine.solving.exact import solve_exactly

        return solve_exactly(request)
    if options.method == "nsga2":
        from engine.solving.nsga2 import search_baseline

        return search_baseline(request)
    return search_hybrid(request)


def search_hybrid(request: Request, shares: Sequence[float] | None = None) -> Front:
    """With `shares`, one for each objective, the whole search has that one aim."""
    scenario = request.empty.scenario
    if not scenario.stops:
        nothing = AuditedPlan(Plan(), audit(scenario, Plan()))
        return (
            replace(request.empty, plans=(nothing,))
            if nothing.audit.feasible
            else replace(request.empty, nearest=nothing)
        )
    if not is_compiled(scenario.settings.study):
        request.announce("compiling")
    if not wait_until_compiled(request.stop, scenario.settings.study):
        return replace(request.empty, stopped=True)
    request.announce("preparing")
    # Numba takes a second to import, which a command that only reads or checks should not pay.
    from engine.methods.hybrid.run import Run

    began, chosen = time.perf_counter(), scenario.settings.objectives
    fixed = () if scenario.settings.study == "hazardous" else fixed_objectives(scenario)
    searched = [name for name in chosen if name not in fixed] or ["cost"]
    shares = shares and [dict(zip(chosen, shares, strict=True)).get(name, 1.0) for name in searched]
    study = unless_stopped(partial(_study_of, scenario, request.locked, searched), request.stop)
    if study is None:
        return replace(request.empty, stopped=True)
    began = request.clock_start(began)
    run = Run(study, request.empty, partial(audit, scenario), request.on_progress, request.stop, began)
    front = run.front(request.start, shares)
    if not (front.plans or front.nearest or front.stopped):
        raise InfeasibleError(
            Problem("No choice of sites has room for all the waste, with one site on each plot.")
        )
    return front


def _checked_notes(scenario: Scenario, locked: Sequence[Route]) -> tuple[str, ...]:
    """Raises InfeasibleError for what cannot work, and gives what the planner should know besides."""
    if problems := infeasibilities(scenario):
        raise InfeasibleError(problems)
    _check_locked(scenario, locked)
    fixed = fixed_objectives(scenario)
    notes = [fixed[name] for name in scenario.settings.objectives if name in fixed]
    idle = idle_sites(scenario) if scenario.settings.study == "hazardous" else ()
    return (*notes, *street_notes(scenario), *idle)


def _study_of(scenario: Scenario, locked: Sequence[Route], objectives: Sequence[str]) -> Study:
    if scenario.settings.study == "hazardous":
        from engine.exact.hazardous.subproblems import ExactAid
        from engine.flows.problem_data import network_of
        from engine.methods.hybrid.hazardous import HazardousStudy
        from engine.methods.hybrid.hazardous_tiny import TinyHazardousStudy

        aid = ExactAid(network_of(scenario))
        return TinyHazardousStudy(scenario, aid) if aid.is_tiny else HazardousStudy(scenario, aid)
    from engine.methods.hybrid.routed import RoutedStudy

    return RoutedStudy(scenario, locked, objectives)


def _check_locked(scenario: Scenario, locked: Sequence[Route]) -> None:
    """Only what the other routes could still put right may be wrong with them."""
    mendable = ("unserved", "min_throughput", "one_plant_per_waste", "shuttle", "tour")
    breaches = audit(scenario, Plan(tuple(locked))).breaches if locked else ()
    if broken := [breach for breach in breaches if breach.rule not in mendable]:
        raise InfeasibleError(Problem(breach.message, "locked routes") for breach in broken)
