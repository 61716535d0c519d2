"""Optimal flows for one plan of a hazardous front, on request."""

import threading
from dataclasses import replace
from typing import NamedTuple

from engine.plan.findings import AuditedPlan
from engine.plan.front import Front, Origin
from engine.scenario.objectives import OBJECTIVES, minimised
from engine.solving.studies import audit

NOTICEABLE = 1e-7  # as a share of an objective


class Reoptimised(NamedTuple):
    front: Front  # with the better plan in place of those that it beats
    plan: int  # the index of that plan, or of the same one if nothing was gained
    said: str


def reoptimise_plan(
    front: Front, index: int, seconds: float = 120.0, stop: threading.Event | None = None
) -> Reoptimised:
    from engine.exact.hazardous.reoptimise_flows import reoptimise_flows

    scenario, given = front.scenario, front.plans[index]
    plan, proven = reoptimise_flows(scenario, given, seconds, stop or threading.Event())
    found = AuditedPlan(plan, audit(scenario, plan)) if plan else None
    if found is None or not found.audit.feasible:
        return Reoptimised(front, index, "The solver ended without better flows, so the plan stays as it is.")
    proof = (
        "With these sites, no flows are better on one objective without being worse on another."
        if proven
        else "The solver was stopped before it could prove that no flows are better."
    )
    gains = {
        name: 1 - found.values[name] / given.values[name] for name in front.objectives if given.values[name]
    }
    if not (gains := {name: abs(gain) for name, gain in gains.items() if abs(gain) > NOTICEABLE}):
        return Reoptimised(front, index, f"The plan stays as it is. {proof}")
    best = minimised(found.values, front.objectives)
    others = [
        one
        for one in front.plans
        if one is not given
        and any(mine < its for mine, its in zip(minimised(one.values, front.objectives), best, strict=True))
    ]
    plans = tuple(sorted([found, *others], key=lambda one: minimised(one.values, front.objectives)))
    falls = ", ".join(
        f"{OBJECTIVES[name].label.lower()} by {gain * 100:.2g} %" for name, gain in gains.items()
    )
    place = next(place for place, one in enumerate(plans) if one is found)
    better = replace(front, plans=plans, origin=Origin.REOPTIMISED_FLOWS, from_scratch=False)
    return Reoptimised(better, place, f"The new flows lower {falls}. {proof}")
