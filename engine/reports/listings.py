"""Plans as tables of plain values. The workbook, the GIS layers and the documents all show these."""

import math
from collections.abc import Collection, Mapping

from engine.analysis.streams import waste_streams
from engine.plan.findings import AuditedPlan, RouteFinding
from engine.plan.wording import called, proof_words
from engine.reports.report import Report
from engine.reports.tables import (
    COST,
    DRIVEN,
    EMISSIONS,
    TONNES,
    Clock,
    Field,
    Listing,
    Value,
    objective_field,
    position_fields,
)
from engine.scenario.scenario import Scenario
from engine.travel.geometry import position_of


def plans(report: Report) -> Listing:
    names = report.measures
    parts = list(report.audit.cost_parts)
    fields = [Field("plan", "Plan", int), Field("note", "Note", str)]
    fields += [objective_field(name) for name in names]
    fields += [
        Field(f"cost_per_{per}", f"Cost per {per}", float, "money") for per in ("day", "year", "tonne")
    ]
    fields += [Field(f"cost_of_{part}", f"Cost: {part}", float, "money") for part in parts]
    fields += [
        Field("routes", "Routes", int),
        Field("trucks", "Trucks", int),
        DRIVEN,
    ]
    judged = any(plan.proof for plan in report.front.plans)
    fields += [Field("proof", "Proof", str)] * judged
    fields.append(Field("sites", "Open sites", str))
    rows = []
    for index, plan in enumerate(report.front.plans):
        audit = plan.audit
        driven = [one.km for one in audit.routes] + [one.km for one in audit.hauls]
        fleet = (len(audit.routes), audit.trucks, sum(driven)) if driven else (None, None, None)
        opened = ", ".join(called(report.scenario.site_by_id[site]) for site in audit.open_sites)
        figures = [*(plan.values[name] for name in names), *report.rates(audit.values["cost"])]
        figures += [audit.cost_parts.get(part, 0.0) for part in parts]
        proof = [proof_words(plan.proof)] * judged
        rows.append([index + 1, report.notes.get(index, ""), *figures, *fleet, *proof, opened])
    return Listing(fields, rows)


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


def routes(plan: AuditedPlan, chosen: Collection[int] | None = None) -> Listing:
    fields = [
        Field("route", "Route", int),
        Field("day", "Day", int),
        Field("vehicle", "Vehicle", str),
        Field("truck", "Truck", int),
        Field("base", "Base", str),
        Field("starts", "Starts", Clock),
        Field("ends", "Ends", Clock),
        Field("break_starts", "Break", Clock),
        Field("hours", "Hours"),
        DRIVEN,
        Field("stops", "Stops", int),
        Field("trips", "Trips", int),
        TONNES,
        COST,
        EMISSIONS,
    ]
    rows: list[list[Value]] = []
    for index, one in _chosen_routes(plan, chosen):
        times = [None if time is None else Clock(time) for time in (one.starts, one.ends, one.break_starts)]
        work = [one.hours, one.km, one.stops, one.trips, one.tonnes, one.cost, one.co2]
        rows.append([index + 1, one.day, one.vehicle, one.truck, one.base, *times, *work])
    return Listing(fields, rows)


def visits(scenario: Scenario, plan: AuditedPlan, chosen: Collection[int] | None = None) -> Listing:
    fields = [
        Field("route", "Route", int),
        Field("day", "Day", int),
        Field("order", "Order", int),
        Field("trip", "Trip", int),
        Field("id", "Id", str),
        Field("name", "Name", str),
        Field("work", "Work", str),
        Field("arrives", "Arrives", Clock),
        Field("begins", "Begins", Clock),
        Field("leaves", "Leaves", Clock),
        Field("km", "From the base", float, "km"),
        TONNES,
        Field("on_board", "On board", float, "t"),
        *position_fields(scenario),
    ]
    rows: list[list[Value]] = []
    for index, route in _chosen_routes(plan, chosen):
        for order, visit in enumerate(route.visits, 1):
            place = scenario.place_by_id[visit.id]
            what: list[Value] = [visit.id, place.name, "unload" if visit.unloads else "collect"]
            times = map(Clock, (visit.arrives, visit.begins, visit.leaves))
            figures = [visit.km, visit.tonnes, visit.on_board, *position_of(place, scenario.geographic)]
            rows.append([index + 1, route.day, order, visit.trip, *what, *times, *figures])
    return Listing(fields, rows)


def hauls(plan: AuditedPlan) -> Listing:
    fields = [
        Field("haul", "Haul", int),
        Field("vehicle", "Vehicle", str),
        Field("waste", "Waste", str),
        Field("stations", "From", str),
        Field("plant", "To", str),
        Field("times", "Drives", int),
        TONNES,
        DRIVEN,
        Field("hours", "Hours"),
        COST,
        EMISSIONS,
    ]
    rows: list[list[Value]] = []
    for number, one in enumerate(plan.audit.hauls, 1):
        figures = [one.times, one.tonnes, one.km, one.hours, one.cost, one.co2]
        rows.append([number, one.vehicle, one.waste, ", ".join(one.fetched), one.plant, *figures])
    return Listing(fields, rows)


def flows(scenario: Scenario, plan: AuditedPlan) -> Listing:
    """Where each type of waste goes; in a hazardous study, period by period."""
    fields = [Field("from", "From", str), Field("to", "To", str), Field("waste", "Waste", str)]
    if plan.plan.flows is not None:
        fields = [Field("period", "Period", int), *fields, Field("stream", "Stream", str)]
        return Listing([*fields, TONNES], list(plan.plan.flows.each_flow()))
    streams = waste_streams(scenario, plan.audit)
    return Listing(
        [*fields, TONNES], [[one.start or "the stops", one.end, one.waste, one.tonnes] for one in streams]
    )


def of_all_plans(listings: Mapping[int, Listing]) -> Listing:
    """One table of several plans' tables, given by each plan's index."""
    fields = next(iter(listings.values())).fields
    rows = [[index + 1, *row] for index, listing in listings.items() for row in listing.rows]
    return Listing([Field("plan", "Plan", int), *fields], rows)


def _chosen_routes(plan: AuditedPlan, chosen: Collection[int] | None) -> list[tuple[int, RouteFinding]]:
    return [pair for pair in enumerate(plan.audit.routes) if chosen is None or pair[0] in chosen]
