"""The tables of sites, which every study has."""

import math

from engine.listings.tables import (
    COST,
    TONNES,
    Field,
    Listing,
    Value,
    position_fields,
)
from engine.plan.findings import AuditedPlan
from engine.plan.wording import called
from engine.scenario.scenario import Scenario


def sites(scenario: Scenario, plan: AuditedPlan, with_closed: bool = False) -> Listing:
    fields = [
        Field("id", "Site", str),
        Field("name", "Name", str),
        Field("role", "Role", str),
        Field("state", "State", str),
        TONNES,
        Field("expected_tonnes", "Expected", float, "t"),
        Field("capacity", "Capacity", float, "t"),
        Field("full_percent", "Full", float, "%"),
        COST,
        Field("routes", "Routes based", int),
        Field("unloadings", "Unloadings", int),
        Field("stay_min", "Stay to unload", float, "min"),
        Field("bays_busy_percent", "Bays busy", float, "%"),
        *position_fields(scenario),
    ]
    opened = {site.id: site for site in plan.audit.sites}
    rows = []
    for site in scenario.sites:
        figures: list[Value] = [None] * 9
        if found := opened.get(site.id):
            limited = 0 < found.capacity < math.inf
            figures = [found.tonnes, found.expected_tonnes]
            figures += [found.capacity, 100 * found.tonnes / found.capacity] if limited else [None, None]
            figures += [found.cost, found.routes or None, found.unloadings or None]
            figures.append(found.stay_min if found.unloadings else None)
            figures.append(None if found.utilisation is None else 100 * found.utilisation)
        if found or with_closed:
            state = "open" if found else "excluded" if site.status == "excluded" else "closed"
            rows.append([site.id, called(site), site.role, state, *figures, *site.position])
    return Listing(fields, rows)


def tonnes_by_waste(plan: AuditedPlan) -> Listing:
    rows = [(site.id, *pair) for site in plan.audit.sites for pair in site.by_waste.items() if pair[1]]
    return Listing([Field("id", "Site", str), Field("waste", "Waste", str), TONNES], rows)
