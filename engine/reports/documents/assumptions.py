"""What a report's figures rest on."""

import math
from collections import Counter
from collections.abc import Callable, Iterator

from engine.analysis.fleet import trucks_by_type
from engine.listings.tables import Field, Listing, Value
from engine.model.amounts import whole_load
from engine.model.site_limits import limit_sentences
from engine.model.trucks import usual_load
from engine.plan.origins import UNCERTAIN, is_searched
from engine.plan.rounding import DIGITS, rounded_words
from engine.plan.wording import called, counted, figure, listed
from engine.reports.documents.blocks import AS_GIVEN, Block, Bullets, Heading, grid_of
from engine.reports.documents.calendar import frequencies
from engine.reports.documents.decision import shows_exposure
from engine.reports.report import Report
from engine.scenario.cells import significant
from engine.scenario.records import Vehicle
from engine.scenario.scenario import Scenario
from engine.scenario.uncertainty import uncertain_levels
from engine.solving.support import was_made_compact
from engine.travel.streets.diagnostics import street_assumptions
from engine.travel.streets.shapes import credit_for

MOST_VEHICLES = 30


def assumptions(report: Report) -> Iterator[Block]:
    scenario = report.scenario
    yield Heading("Assumptions")
    topics = (_waste, _uncertainty, _choice, _travel, _rounds, _crews, _rules)
    yield Bullets([sentence for topic in topics for sentence in topic(report)])
    if scenario.vehicles and scenario.settings.study_kind.has_routes:
        yield Heading("Vehicles", 2)
        yield from (
            grid_of(table, scenario.settings.currency, digits=AS_GIVEN) for table in _vehicles(scenario)
        )


def _waste(report: Report) -> Iterator[str]:
    scenario = report.scenario
    if scenario.settings.study_kind.has_periods:
        made = f"{rounded_words(report.audit.tonnes, 't')} of {listed(scenario.wastes, 8)}"
        yield f"The sources make {made} in {report.span}."
        return
    loads = [
        f"{rounded_words(tonnes.expected, 't')} of “{waste}”"
        for waste, tonnes in whole_load(scenario).items()
    ]
    held = listed(loads, 8) or "no waste"
    if scenario.has_calendar:
        yield from frequencies(scenario)
        yield f"On average, the stops make {held} in {report.span}."
    else:
        yield f"Each stop is served once in {report.span}. On average they hold {held}."


def _uncertainty(report: Report) -> Iterator[str]:
    scenario, confidence = report.scenario, report.scenario.settings.confidence
    uncertain = [
        f"{UNCERTAIN[level]} ({figure(100 * getattr(confidence, level))} %)"
        for level in uncertain_levels(scenario)
    ]
    if not uncertain:
        yield "Amounts, capacities and times are single figures, so heavier days were not allowed for."
        return
    basis = "flows and their costs use these too" if report.audit.flows else "costs use averages"
    yield (
        f"Some figures are ranges. Limits are tested on “planned” values, which hold with this confidence: "
        f"{listed(uncertain)}; {basis}."
    )


def _choice(report: Report) -> Iterator[str]:
    scenario = report.scenario
    statuses = Counter(site.status for site in scenario.sites)
    fixed = [f"{statuses[status]} {status}" for status in ("required", "excluded") if statuses[status]]
    settled = f", with {listed(fixed)}" if fixed else ""
    subject = "The search chose among" if is_searched(report.front) else "The scenario has"
    if statuses["candidate"]:
        yield f"{subject} {counted(len(scenario.sites), 'site')}{settled}."
    else:
        yield "The sites were given, and not chosen."
    if any(site.capital_cost.expected for site in scenario.sites):
        interest = figure(100 * scenario.settings.interest_rate)
        yield f"Building costs are spread over each site's life, at {interest} % interest a year."


def _travel(report: Report) -> Iterator[str]:
    scenario = report.scenario
    if scenario.streets:
        yield "Trucks take the quickest way along the streets, at the same speeds all day."
        if minutes := scenario.settings.u_turn_min:
            yield f"Turning round in a street takes {figure(minutes)} min."
        if scenario.settings.kerb_side != "either":
            yield f"In a two-way street, a bin is served only from the truck's {scenario.settings.kerb_side}."
        yield from street_assumptions(scenario)
        if credit := credit_for(scenario.streets):
            yield f"The streets are {credit}, under the Open Database Licence."
    else:
        lines = "city blocks" if scenario.settings.metric == "manhattan" else "straight lines"
        detour = "" if scenario.detour == 1 else f" times {figure(scenario.detour)}"
        yield f"Distances are {lines}{detour}, not real streets."
    if scenario.links:
        yield f"The planner gave figures for {counted(len(scenario.links), 'leg')}."


def _rounds(report: Report) -> Iterator[str]:
    scenario = report.scenario
    if not report.audit.routes:
        return
    if was_made_compact(report.front):
        yield "The search aimed at compact rounds: an area for each, and even hours, at the least extra cost."
    elif is_searched(report.front) and "overlap" not in report.front.objectives:
        yield "Rounds were free to cross each other, and to differ in their hours."
    yield "Overlap is the share of stops that lie inside the outline of another round's stops."
    if known := sum(scenario.todays_rounds.values()):
        most = scenario.settings.max_changed
        limit = "" if most is None else f"; at most {figure(most)} % may be"
        yield f"Of the {counted(known, 'stop')} with a round today, those on another count as moved{limit}."


def _rules(report: Report) -> Iterator[str]:
    settings = report.scenario.settings
    if any(map(report.scenario.standing_cost, report.scenario.vehicles)):
        spares = (
            f", and {figure(100 * settings.spare_share)} % more are spares" if settings.spare_share else ""
        )
        yield f"Each truck has a daily cost, used or not. The busiest day sizes the fleet{spares}."
    if any(map(report.scenario.annuity, report.scenario.vehicles)):
        interest = figure(100 * settings.interest_rate)
        yield f"A truck's price is spread over its life, at {interest} % interest a year."
    yield from limit_sentences(settings)
    if settings.one_plant_per_waste:
        yield "Each type of waste goes to exactly one plant."
    if settings.queue != "off":
        yield f"Trucks queue to unload, arriving at random over {figure(settings.queue_hours)} h a day."
    if "exposure" in report.audit.values and shows_exposure(report.scenario):
        reach = rounded_words(settings.exposure_km, "km")
        yield f"Residents count as exposed in full beside a plant or station, and not at all {reach} away."
    yield "An audit that is independent of the search has checked that every plan here keeps every limit."


def _crews(report: Report) -> Iterator[str]:
    scenario, audit = report.scenario, report.audit
    if not audit.routes:
        return
    used = [scenario.vehicle_by_id[name] for name in trucks_by_type(audit)]
    restless = [one.id for one in used if not one.break_min or None in (one.break_from, one.break_to)]
    if restless:
        whose = "" if len(restless) == len(used) else f" for {listed(restless)}"
        yield f"No break is planned{whose}, so working days will be longer than shown."
    elif not any(route.break_starts is not None for route in audit.routes):
        yield "No route has a break, as none is at work when it falls due."
    tips = [site for site in audit.sites if site.unloadings]
    if instant := [called(scenario.site_by_id[site.id]) for site in tips if not site.stay_min]:
        where = "" if len(instant) == len(tips) else f" at {listed(instant)}"
        yield f"Unloading takes no time{where}, so trips will take longer than shown."
    if any(one.paid_hours for one in used):
        yield "A crew is paid its guaranteed hours even if it finishes early."
    if any(math.isfinite(one.energy_capacity) for one in used):
        yield "No truck charges or refuels during its route."
    if any(math.isfinite(one.volume_m3) for one in used):
        densities = [f"{row.waste} {figure(row.density)}" for row in scenario.waste_types if row.density]
        if densities:
            yield f"Loads must also fit by volume. Loose waste weighs, in kg/m³: {listed(densities, 8)}."
    if shared := {visit.id for route in audit.routes for visit in route.visits if visit.portion != 1}:
        yield f"Several loads share the work at {counted(len(shared), 'stop')}."


def _vehicles(scenario: Scenario) -> Iterator[Listing]:
    trucks = scenario.vehicles[:MOST_VEHICLES]
    basics: dict[Field, Callable[[Vehicle], Value]] = {
        Field("count", "At hand", int): lambda one: one.count,
        Field("capacity", "Load", float, "t"): lambda one: usual_load(scenario, one),
        Field("speed", "Speed", float, "km/h"): lambda one: one.speed_kmh,
        Field("shift", "Shift", float, "h"): lambda one: one.max_hours,
        Field("standing", "Per day owned", float, "money"): lambda one: (
            significant(scenario.standing_cost(one), DIGITS) or None
        ),
        Field("fixed", "Per use", float, "money"): lambda one: one.fixed_cost.expected or None,
        Field("km", "Per km", float, "money"): lambda one: one.cost_per_km.expected or None,
        Field("hour", "Per hour", float, "money"): lambda one: one.cost_per_hour.expected or None,
    }
    purchase: dict[Field, Callable[[Vehicle], Value]] = {
        Field("volume", "Body", float, "m³"): lambda one: one.volume_m3,
        Field("compaction", "Compaction"): lambda one: one.compaction if one.volume_m3 < math.inf else None,
        Field("price", "Price", float, "money"): lambda one: one.capital_cost.expected or None,
        Field("life", "Life", float, "years"): lambda one: one.lifetime_years,
        Field("paid", "Guaranteed", float, "h"): lambda one: one.paid_hours or None,
        Field("after", "Overtime after", float, "h"): lambda one: one.overtime_after,
        Field("over", "Premium", float, "money"): lambda one: one.overtime_per_hour.expected or None,
    }
    energy: dict[Field, Callable[[Vehicle], Value]] = {
        Field("unit", "Energy in", str): lambda one: one.energy_unit,
        Field("driving", "Per km"): lambda one: one.energy_per_km or None,
        Field("lifting", "Per tonne"): lambda one: one.energy_per_t or None,
        Field("battery", "On board"): lambda one: one.energy_capacity,
        Field("price", "A unit costs", float, "money"): lambda one: one.energy_price.expected or None,
        Field("co2", "A unit emits", float, "kg CO₂e"): lambda one: one.energy_co2 or None,
    }
    for columns in (basics, purchase, energy):
        fields = [Field("id", "Type", str), *columns]
        rows = [[one.id, *(_finite(value(one)) for value in columns.values())] for one in trucks]
        if rows := [row for row in rows if any(row[1:])]:
            yield Listing(fields, rows).only(field.key for field in fields)


def _finite(value: Value) -> Value:
    return None if value == math.inf else value
