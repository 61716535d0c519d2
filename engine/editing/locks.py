"""A locked route keeps its day, and its number, which is its place in the plan."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from engine.audits.routed import audit_routes
from engine.plan.findings import AuditedPlan
from engine.plan.front import Front
from engine.plan.plan import Plan, Route
from engine.scenario.scenario import Scenario

RULES_OF_DAYS = ("day", "count", "max_vehicles")


def in_places(locked: Mapping[int, Route], others: Sequence[Route]) -> tuple[Route, ...]:
    """The others fill the places between. Only where they are too few does a locked route move up."""
    routes = list(others)
    for index in sorted(locked):
        routes.insert(index, locked[index])
    return tuple(routes)


def with_fixed_days(audited: AuditedPlan) -> AuditedPlan:
    """Each route is given the day that the audit dealt it, which changes no finding."""
    pairs = zip(audited.plan.routes, audited.audit.routes, strict=True)
    routes = tuple(replace(route, day=found.day) if route.day is None else route for route, found in pairs)
    return replace(audited, plan=replace(audited.plan, routes=routes))


def with_days_mended(scenario: Scenario, audited: AuditedPlan, locked: Collection[int]) -> AuditedPlan:
    """The routes that are not locked are dealt their days anew, if that breaks fewer limits."""
    if not any(breach.rule in RULES_OF_DAYS for breach in audited.audit.breaches):
        return audited
    routes = (one if at in locked else replace(one, day=None) for at, one in enumerate(audited.plan.routes))
    plan = replace(audited.plan, routes=tuple(routes))
    return min(
        audited, AuditedPlan(plan, audit_routes(scenario, plan)), key=lambda one: len(one.audit.breaches)
    )


def numbered_as(front: Front, plan: Plan) -> Front:
    """A search lists the locked routes first. This puts them back where the plan had them."""
    locked = {index: route for index, route in enumerate(plan.routes) if route in front.locked}

    def renumbered(found: AuditedPlan) -> AuditedPlan:
        others = [route for route in found.plan.routes if route not in locked.values()]
        ordered = replace(found.plan, routes=in_places(locked, others))
        return replace(found, plan=ordered, audit=audit_routes(front.scenario, ordered))

    if not locked:
        return front
    nearest = front.nearest and renumbered(front.nearest)
    return replace(front, plans=tuple(map(renumbered, front.plans)), nearest=nearest)
