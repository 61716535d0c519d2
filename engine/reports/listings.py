"""Plans as tables of plain values. The workbook, the GIS layers and the documents all show these."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from engine.plan.findings import AuditedPlan, RouteFinding
from engine.plan.streams import waste_streams
from engine.plan.wording import called, proof_words
from engine.reports.report import Report
from engine.scenario.clock import clock_text
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.scenario import Scenario
from engine.travel.geometry import position_of


class Clock(float):
    """A time of day, in minutes."""

    def __str__(self) -> str:
        return clock_text(self)


Value = str | int | float | None


class Field(NamedTuple):
    key: str  # for programs
    label: str  # for people
    kind: type = float  # str, int, float or Clock
    unit: str = ""  # "money" stands for the scenario's currency

    def title(self, currency: str) -> str:
        unit = unit_in(self.unit, currency)
        return f"{self.label} ({unit})" if unit and unit != "people" else self.label


class Listing(NamedTuple):
    fields: Sequence[Field]
    rows: Sequence[Sequence[Value]]

    def records(self) -> list[dict[str, Value]]:
        return [
            {field.key: value for field, value in zip(self.fields, row, strict=True)} for row in self.rows
        ]

    def only(self, keys: Iterable[str]) -> "Listing":
        """These columns, less any that is blank throughout."""
        places = {field.key: place for place, field in enumerate(self.fields)}
        kept = [places[key] for key in keys if key in places]
        kept = [place for place in kept if any(row[place] not in (None, "") for row in self.rows)]
        return Listing(
            [self.fields[place] for place in kept], [[row[at] for at in kept] for row in self.rows]
        )


def unit_in(unit: str, currency: str) -> str:
    return currency if unit == "money" else unit


def plans(report: Report) -> Listing:
    names = report.measures
    parts = list(report.audit.cost_parts)
    fields = [Field("plan", "Plan", int), Field("note", "Note", str)]
    fields += [Field(name, OBJECTIVES[name].label, float, OBJECTIVES[name].unit) for name in names]
    fields += [
        Field(f"cost_per_{per}", f"Cost per {per}", float, "money") for per in ("day", "year", "tonne")
    ]
    fields += [Field(f"cost_of_{part}", f"Cost: {part}", float, "money") for part in parts]
    fields += [
        Field("routes", "Routes", int),
        Field("trucks", "Trucks", int),
        Field("km", "Driven", float, "km"),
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
        Field("tonnes", "Planned", float, "t"),
        Field("expected_tonnes", "Expected", float, "t"),
        Field("capacity", "Capacity", float, "t"),
        Field("full_percent", "Full", float, "%"),
        Field("cost", "Cost", float, "money"),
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
        Field("km", "Driven", float, "km"),
        Field("stops", "Stops", int),
        Field("trips", "Trips", int),
        Field("tonnes", "Planned", float, "t"),
        Field("cost", "Cost", float, "money"),
        Field("co2", "Emissions", float, "kg CO₂e"),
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
        Field("tonnes", "Planned", float, "t"),
        Field("on_board", "On board", float, "t"),
        *position_fields(scenario),
    ]
    rows: list[list[Value]] = []
    for index, route in _chosen_routes(plan, chosen):
        for order, visit in enumerate(route.visits, 1):
            place = scenario.site_by_id[visit.id] if visit.unloads else scenario.stop_by_id[visit.id]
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
        Field("tonnes", "Planned", float, "t"),
        Field("km", "Driven", float, "km"),
        Field("hours", "Hours"),
        Field("cost", "Cost", float, "money"),
        Field("co2", "Emissions", float, "kg CO₂e"),
    ]
    rows: list[list[Value]] = []
    for number, one in enumerate(plan.audit.hauls, 1):
        figures = [one.times, one.tonnes, one.km, one.hours, one.cost, one.co2]
        rows.append([number, one.vehicle, one.waste, ", ".join(one.fetched), one.plant, *figures])
    return Listing(fields, rows)


def flows(scenario: Scenario, plan: AuditedPlan) -> Listing:
    """Where each type of waste goes; in a hazardous study, period by period."""
    fields = [Field("from", "From", str), Field("to", "To", str), Field("waste", "Waste", str)]
    tonnes = Field("tonnes", "Planned", float, "t")
    if plan.plan.flows is not None:
        fields = [Field("period", "Period", int), *fields, Field("stream", "Stream", str)]
        return Listing([*fields, tonnes], list(plan.plan.flows.each_flow()))
    streams = waste_streams(scenario, plan.audit)
    return Listing(
        [*fields, tonnes], [[one.start or "the stops", one.end, one.waste, one.tonnes] for one in streams]
    )


def of_all_plans(listings: Mapping[int, Listing]) -> Listing:
    """One table of several plans' tables, given by each plan's index."""
    fields = next(iter(listings.values())).fields
    rows = [[index + 1, *row] for index, listing in listings.items() for row in listing.rows]
    return Listing([Field("plan", "Plan", int), *fields], rows)


def _chosen_routes(plan: AuditedPlan, chosen: Collection[int] | None) -> list[tuple[int, RouteFinding]]:
    return [pair for pair in enumerate(plan.audit.routes) if chosen is None or pair[0] in chosen]


def position_fields(scenario: Scenario) -> list[Field]:
    if scenario.geographic:
        return [Field("lon", "Longitude", float, "°"), Field("lat", "Latitude", float, "°")]
    return [Field("x", "x", float, "km"), Field("y", "y", float, "km")]
