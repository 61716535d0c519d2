"""The report that a council reads: what is recommended and why, the alternatives, and the plan in detail."""

from collections import defaultdict
from collections.abc import Iterator

from engine.analysis.territories import reads_as_areas
from engine.analysis.yearly import yearly
from engine.listings import hazardous, routed
from engine.listings.calendar import in_order_of_days
from engine.listings.sites import sites as site_listing
from engine.listings.tables import Field, Listing
from engine.plan.front import Origin
from engine.plan.rounding import rounded_words
from engine.plan.wording import as_people_sort, counted, figure, proof_words
from engine.reports import front_listings
from engine.reports.documents.assumptions import assumptions
from engine.reports.documents.blocks import (
    Block,
    Document,
    FrontChart,
    Heading,
    Paragraph,
    RoundMaps,
    Side,
    facts,
    grid_of,
    headed,
)
from engine.reports.documents.calendar import mapped_pass, trucks_by_days
from engine.reports.documents.decision import round_count
from engine.reports.documents.fleet import fleet, use_of_trucks
from engine.reports.documents.guesses import guesses
from engine.reports.documents.map_shapes import MOST_NAMED_SITES
from engine.reports.documents.recommendation import ROUNDING, recommendation
from engine.reports.documents.rounds import rounds
from engine.reports.documents.side_by_side import open_sites, side_by_side, yearly_field
from engine.reports.documents.variants import variants
from engine.reports.report import Rates, Report
from engine.scenario.objectives import OBJECTIVES

MOST_ROWS = 120  # of one table; the workbook has them all
FEW_ROWS = 15
FEW_ROUNDS = 12  # with more, small maps of plans that have the same sites all look alike


def council_report(report: Report) -> Document:
    settings = report.scenario.settings
    sections = (
        recommendation,
        variants,
        _costs,
        _sites,
        rounds,
        fleet,
        trucks_by_days,
        _alternatives,
        _vehicles,
        _flows,
        assumptions,
        guesses,
        _repeating,
    )
    blocks = [block for section in sections for block in section(report)]
    return headed(settings.name, report.letterhead, settings.study_kind.subtitle, blocks)


def _costs(report: Report) -> Iterator[Block]:
    settings, total = report.scenario.settings, report.audit.values["cost"]
    parts = {part: cost for part, cost in report.audit.cost_parts.items() if cost}
    fields = [Field("part", "Part", str), *(Field(per, f"A {per}", float, "money") for per in Rates._fields)]
    rows = [[part, *report.rates(cost)] for part, cost in {**parts, "Total": total}.items()]
    yield Heading("What it costs")
    table = Listing(fields, rows).only(("part", "year", "tonne", "day"))
    yield grid_of(table, settings.currency, [len(parts)])
    note = f"A year has {counted(settings.year_days, settings.study_kind.day_name)}."
    note += " A negative cost is revenue." * any(cost < 0 for cost in parts.values())
    yield Paragraph(note if report.today else f"{note} {ROUNDING}", is_aside=True)
    if burdens := {part: burden for part, burden in report.audit.impact_parts.items() if burden}:
        fields = [
            Field("part", "Part", str),
            *(Field(per, f"A {per}", float, "kg CO₂e") for per in ("year", "day")),
        ]
        burdens["Total"] = sum(burdens.values())
        yield Heading("Environmental impact", 2)
        rows = [[part, *report.rates(burden)[1::-1]] for part, burden in burdens.items()]
        yield grid_of(Listing(fields, rows), "", [len(rows) - 1])


def _sites(report: Report) -> Iterator[Block]:
    if not report.audit.sites:
        return
    yield Heading("The sites")
    yield from _long_table(table_of_sites(report), report, "sites")
    yield Paragraph(
        f"For {report.span}. Costs include those by the tonne; planned tonnes include any safety margin.",
        is_aside=True,
    )


def table_of_sites(report: Report) -> Listing:
    """With the numbers that they have on a map, where they are too many to be named there."""
    sites = site_listing(report.scenario, report.plan)
    numbered = Listing(
        [Field("number", "Map", int), *sites.fields], [[at, *row] for at, row in enumerate(sites.rows, 1)]
    )
    keys = ["number"] * (len(sites.rows) > MOST_NAMED_SITES)
    keys += ["name", "role", "tonnes", "capacity", "full_percent", "bays_busy_percent"]
    return numbered.only(keys + ["cost"] * any(site.cost for site in report.audit.sites))


def _alternatives(report: Report) -> Iterator[Block]:
    scenario, plans, shown = report.scenario, report.front.plans, report.alternatives
    if len(plans) == 1:
        return
    yield Heading("The alternatives")
    yield Paragraph(" ".join(_explained(name) for name in report.front.objectives))
    yield FrontChart("Each point is a plan that keeps every limit.")
    yield Heading("Side by side", 2)
    more = [["Note", *(report.notes.get(index, "") for index in shown)]]
    if any(plan.proof for plan in plans):
        more.append(["Proof", *(proof_words(plans[index].proof) for index in shown)])
    sides, own = [Side(f"Plan {at + 1}", scenario, plans[at]) for at in shown], shown.index(report.index)
    yield side_by_side(sides, own, own, more)
    noted = [Side(f"Plan {at + 1}{_noted(report, at)}", scenario, plans[at]) for at in shown]
    maps = RoundMaps(noted, reads_as_areas(report.audit), is_small=True)
    if maps.sites_differ or round_count(report.audit) <= FEW_ROUNDS:
        yield maps
        if mapped := mapped_pass(report).strip():
            yield Paragraph(mapped, is_aside=True)
    if len(shown) < len(plans):
        yield Heading("Every plan found", 2)
        yield from _long_table(_every_plan(report), report, "plans", report.index)


def _every_plan(report: Report) -> Listing:
    scenario, plans, objectives = report.scenario, report.front.plans, report.front.objectives
    rest = front_listings.plans(report).only(("cost_per_tonne", "proof", "fleet"))
    labels = {"cost_per_tonne": "Cost a tonne"}
    fields = [Field("plan", "Plan", int), *map(yearly_field, objectives)]
    fields += [field._replace(label=labels.get(field.key, field.label)) for field in rest.fields]
    sites = open_sites([(scenario, plan.audit) for plan in plans], 4)
    rows = [
        [at + 1, *map(yearly(scenario, plan.audit).values.get, objectives), *rest.rows[at], sites[at]]
        for at, plan in enumerate(plans)
    ]
    table = Listing([*fields, Field("sites", "Open sites", str)], rows)
    return table if len(set(sites)) > 1 else table.only(field.key for field in fields)


def _explained(objective: str) -> str:
    declared = OBJECTIVES[objective]
    meaning = declared.help[0].lower() + declared.help[1:].removesuffix(".")
    return f"{declared.label}: {meaning}; {'more' if declared.maximised else 'less'} is better."


def _noted(report: Report, index: int) -> str:
    return f": {report.notes[index].lower()}" if index in report.notes else ""


def _vehicles(report: Report) -> Iterator[Block]:
    if report.audit.routes:
        yield Heading("The routes")
        yield from _long_table(_routes(report), report, "routes")
        if report.scenario.has_calendar:
            yield Paragraph("A row's figures are for each of its days.", is_aside=True)
        yield Heading("What each asks of its truck", 2)
        yield from _long_table(use_of_trucks(report), report, "routes")
    if report.audit.hauls:
        keys = ("vehicle", "waste", "station_names", "plant", "times", "tonnes", "km", "cost")
        yield Heading("Hauls from stations to plants", 2)
        yield from _long_table(
            _with_names(report, routed.hauls(report.scenario, report.plan), "plant").only(keys),
            report,
            "hauls",
        )


def _routes(report: Report) -> Listing:
    """With a calendar, a round's like repeats share a row."""
    scenario = report.scenario
    days = ["day"] if scenario.has_calendar or scenario.settings.cycle_days > 1 else []
    keys = (
        "round",
        *days,
        "wastes",
        "vehicle",
        "base",
        "starts",
        "ends",
        "km",
        "stops",
        "trips",
        "tonnes",
        "cost",
    )
    fields, rows = _with_names(report, routed.routes(scenario, report.plan), "base").only(keys)
    if scenario.has_calendar:
        repeats = defaultdict(list)
        for index in in_order_of_days(report.audit, range(len(rows))):
            name, _, *work = rows[index]
            repeats[name, *work].append(report.audit.routes[index].day)
        fields = [fields[0], Field("days", "Days", str), *fields[2:]]
        rows = [[name, scenario.settings.calendar.text(own), *work] for (name, *work), own in repeats.items()]
    return Listing(fields, sorted(rows, key=lambda row: as_people_sort(str(row[0]))))


def _flows(report: Report) -> Iterator[Block]:
    if (found := report.audit.flows) is None:
        return
    yield Heading("The flows")
    yield from _long_table(hazardous.mass_balance(report.scenario, report.plan).for_files(), report, "wastes")
    whole = "What is made ends up destroyed, recovered or disposed of."
    yield Paragraph(
        f"{whole} Waste that is set apart at its source goes straight to recycling.", is_aside=True
    )
    if found.stocks:
        held = [sum(period) for period in zip(*found.stocks.values(), strict=True)]
        peak = f"{rounded_words(max(held), 't')}, at the end of period {held.index(max(held)) + 1}"
        yield Paragraph(
            f"Waste is held over at {counted(len(found.stocks), 'place')}; the most in store is {peak}."
        )
    legs = _with_names(report, hazardous.legs(report.scenario, report.plan), "from", "to")
    yield Heading("The heaviest legs", 2)
    yield from _long_table(
        legs.only(("from", "to", "stream", "tonnes", "km", "cost")), report, "legs", most=FEW_ROWS
    )
    if (bearers := hazardous.risk(report.scenario, report.plan)).rows:
        yield Heading("Who bears the risk", 2)
        yield from _long_table(bearers, report, "groups", most=FEW_ROWS)


def _with_names(report: Report, listing: Listing, *keys: str) -> Listing:
    """In place of the ids in these columns."""
    names = {
        place.id: place.name or place.id for place in (*report.scenario.customers, *report.scenario.sites)
    }
    records = [{**record, **{key: names[str(record[key])] for key in keys}} for record in listing.records()]
    return Listing(listing.fields, [list(record.values()) for record in records])


def _repeating(report: Report) -> Iterator[Block]:
    yield Heading("Repeating the run")
    yield facts(report.provenance)
    front = report.front
    if front.origin is Origin.UNKNOWN:
        again = "The result does not say what made its plans."
    elif not report.has_command:
        again = "No one command makes these plans again, so keep the result file."
    elif not front.from_scratch:
        again = (
            "The command starts afresh. This run is not known to have done so: it may rest on earlier plans, "
            "locked routes or other figures, so the command may give other plans."
        )
    elif front.options.time_limit is None and not front.stopped:
        again = "The same scenario, release and command give the same plans."
    else:
        again = "A search that is ended by the clock finds slightly different plans each time."
    check = "With the scenario and its result file, “wasteplan check” works out every plan's figures again."
    yield Paragraph(f"{again} {check}", is_aside=True)


def _long_table(
    listing: Listing, report: Report, noun: str, marked: int | None = None, most: int = MOST_ROWS
) -> Iterator[Block]:
    shown = Listing(listing.fields, listing.rows[:most])
    yield grid_of(shown, report.scenario.settings.currency, [] if marked is None else [marked])
    if len(listing.rows) > most:
        more = figure(len(listing.rows) - most)
        yield Paragraph(f"The workbook lists these and the other {more} {noun}.", is_aside=True)
