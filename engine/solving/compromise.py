"""The compromise rules as methods, and searching further around one plan."""

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from engine.methods import compromise
from engine.methods.auditor import efficient
from engine.methods.compromise import ObjectiveScale, table_of
from engine.options.search import Options
from engine.plan.front import Front, Origin, Progress
from engine.solving.hybrid import search_hybrid
from engine.solving.request import Request

FRONT_SHARE = 0.5  # of the search finds the front, by whose ends the rule scales the objectives
NEIGHBOURS = 2  # plans that a further search starts from, besides the chosen one
MISSED = "No plan reaches all the least satisfactions; the nearest is given instead."


def solve_by_rule(request: Request) -> Front:
    """The rule's plan for each set of weights; fewer where they agree."""
    options, objectives = request.empty.options, request.empty.objectives
    compromise.check_lists(options, objectives)
    rules = compromise.swept(options, len(objectives))
    if options.exact:
        return _prove(request, rules)
    front = search_hybrid(_part_of(request, 0.0, FRONT_SHARE))
    began = time.perf_counter() - front.seconds
    picks = sorted({compromise.pick(front, rule) for rule in rules}) if front.plans else []
    first_front = front
    for number, index in enumerate(picks):
        spent = FRONT_SHARE + (1 - FRONT_SHARE) * number / len(picks)
        if options.time_limit:
            spent = max(spent, (time.perf_counter() - began) / options.time_limit)
        if spent >= 1 or request.stop.is_set():
            break
        part = _part_of(request, spent, (1 - spent) / (len(picks) - number), front)
        shares = compromise.weights_of(options, len(objectives)).tolist()
        is_linear = len(rules) == 1 and compromise.is_weighted_sum(options)
        front = _joined(front, _search_around(part, first_front, index, shares if is_linear else None))
    front = replace(
        front, options=options, seconds=time.perf_counter() - began, stopped=request.stop.is_set()
    )
    return _picked(front, rules)


def search_further(
    front: Front,
    index: int,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Front:
    """The front, with whatever a search that aims at this one plan can add to it."""
    options = replace(options.with_method("hybrid"), exact=False)
    empty = Front(scenario=front.scenario, options=options)
    request = Request(empty, on_progress, stop or threading.Event(), (), front.locked)
    joined = _joined(front, _search_around(request, front, index, None))
    return replace(joined, origin=Origin.FURTHER_SEARCH, from_scratch=False)


def _search_around(request: Request, front: Front, index: int, shares: Sequence[float] | None) -> Front:
    shortfalls = 1 - ObjectiveScale.of(front).satisfactions(table_of(front))
    nearest = np.argsort(np.linalg.norm(shortfalls - shortfalls[index], axis=1), kind="stable")
    start = [front.plans[one].plan for one in nearest[: 1 + NEIGHBOURS]]
    # A plan stands where it does because the objectives that it is good at count the most.
    further = replace(request, start=start, checking_seconds=0.0)
    return search_hybrid(further, shares or (1 / (shortfalls[index] + 0.05)).tolist())


def _part_of(request: Request, spent: float, share: float, so_far: Front | None = None) -> Request:
    """A request for this share of the whole one's time or generations."""
    whole = request.empty.options
    options = replace(
        whole,
        seconds=whole.time_limit and whole.time_limit * share,
        generations=whole.generations and max(round(whole.generations * share), 1),
    )

    def report(progress: Progress) -> None:
        if request.on_progress and (so_far is None or progress.stage == "searching"):
            shown = progress.front if so_far is None else _joined(so_far, progress.front)
            request.on_progress(Progress(progress.stage, spent + share * progress.share, shown))

    empty = replace(request.empty, options=options)
    return replace(request, empty=empty, on_progress=report if request.on_progress else None)


def _joined(front: Front, further: Front) -> Front:
    plans = efficient([*front.plans, *further.plans], front.objectives)
    seconds, generations = front.seconds + further.seconds, front.generations + further.generations
    return replace(front, plans=plans, seconds=seconds, generations=generations, stopped=further.stopped)


def _picked(front: Front, rules: Iterable[Options]) -> Front:
    if not front.plans:
        return front
    table, objective_scale = table_of(front), ObjectiveScale.of(front)
    picks = sorted({compromise.best_row(table, objective_scale, rule) for rule in rules})
    return _noted(
        replace(front, plans=tuple(front.plans[one] for one in picks), complete=False), objective_scale
    )


def _noted(front: Front, objective_scale: ObjectiveScale) -> Front:
    missed = front.plans and compromise.deficits(table_of(front), objective_scale, front.options).min() > 1e-6
    return replace(front, notes=(*front.notes, MISSED)) if missed else front


def _prove(request: Request, rules: Sequence[Options]) -> Front:
    from engine.exact.rules import RuleScalarisation, needs_front
    from engine.solving.exact import solve_exactly

    objectives = request.empty.objectives
    if needs_front(request.empty.options, objectives):
        front = solve_exactly(request)
        notes = tuple(f"Of the front from which the rule picked: {note}" for note in front.notes[-1:])
        return _picked(replace(front, notes=(*front.notes[:-1], *notes)) if front.plans else front, rules)
    aims = [RuleScalarisation(rule, objectives) for rule in rules]
    front = solve_exactly(request, aims)
    return _noted(front, aims[0].objective_scale) if aims[0].objective_scale else _picked(front, rules)
