"""Flows that better a given plan's with the same sites, for a study of any size."""

import threading
import time
from math import inf
from typing import NamedTuple

import numpy as np

from engine.arrays import Numbers
from engine.exact.hazardous.flows import AFFORDABLE, FlowSolver
from engine.exact.hazardous.program import FlowProgram, count_arcs
from engine.flows.problem_data import OBJECTIVES, flow_problem
from engine.flows.schedules import plan_of
from engine.model.hazardous.amounts import place_numbers
from engine.plan.findings import AuditedPlan
from engine.plan.plan import Plan
from engine.scenario.scenario import Scenario


class ReoptimisedFlows(NamedTuple):
    plan: Plan | None  # None if time ran out before the first solution
    proven: bool


def reoptimise_flows(
    scenario: Scenario, given: AuditedPlan, seconds: float, stop: threading.Event
) -> ReoptimisedFlows:
    """With the same sites, flows that are worse on no chosen objective and that no others can better on all.

    It begins with the arcs that the plan uses, and adds those that the prices call for until none is left.
    """
    network, numbers, deadline = flow_problem(scenario), place_numbers(scenario), time.monotonic() + seconds
    sites = frozenset(numbers[site] for site in given.audit.open_sites if network.role[numbers[site]] >= 0)
    program = FlowProgram(network, sites)
    values = np.array(
        [given.values[name] if name in scenario.settings.objectives else inf for name in OBJECTIVES]
    )

    def must_stop() -> bool:
        return stop.is_set() or time.monotonic() > deadline

    solver = FlowSolver(program, must_stop, values + 1e-12 * np.abs(values))
    is_small = count_arcs(network, sites) <= AFFORDABLE
    wanted = program.every_arc if is_small else _used_arcs(scenario, program, given.plan)
    best, proven = None, False
    while not (proven or must_stop()):
        solver.add_arcs(wanted)
        if (found := solver.solve(1 / np.maximum(np.abs(values), 1.0))) is None:
            break
        best, wanted = found, solver.gainful_arcs()
        proven = not len(wanted)
    return ReoptimisedFlows(plan_of(network, best) if best else None, proven)


def _used_arcs(scenario: Scenario, program: FlowProgram, plan: Plan) -> Numbers:
    network, picked = program.network, [np.zeros(0, np.intp)]
    if plan.flows is None:
        return picked[0]
    moved = plan.flows.moved
    places = np.array([place_numbers(scenario).get(name, 0) for name in plan.flows.places], np.intp)
    wastes = np.array([network.wastes.index(name) for name in plan.flows.wastes], np.intp)
    for role, (echelon, layer) in enumerate(zip(network.echelons, program.layers, strict=True)):
        own = np.flatnonzero(program.arcs["role"] == role)
        arcs, rows = program.arcs[own], moved[moved["stream"] == role]
        shape = (network.periods, len(network.ids), echelon.kinds, len(network.ids))
        periods = np.arange(network.periods)[:, None]
        keys = np.ravel_multi_index(
            (periods, layer.origins[arcs["origin"]], arcs["kind"], layer.sites[arcs["site"]]), shape
        )
        kinds = echelon.kind_of[wastes[rows["waste"]]]
        used = np.ravel_multi_index(
            (rows["period"] - 1, places[rows["start"]], kinds, places[rows["end"]]), shape
        )
        picked.append((periods * len(program.arcs) + own)[np.isin(keys, used)])
    return np.concatenate(picked)
