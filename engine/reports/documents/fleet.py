"""A report's section on the fleet: trucks by type, their use, and what a battery truck could drive."""

from collections.abc import Iterator

from engine.analysis.fleet import BINDING, limit_counts, trucks_words
from engine.listings import fleet as listings
from engine.listings.electric import battery_trucks, summary, trials, trials_listing
from engine.listings.tables import Listing
from engine.plan.wording import as_people_sort, counted, figure, listed
from engine.reports.documents.blocks import Block, Grid, Heading, Paragraph, cells_of, grid_of
from engine.reports.report import Report

TYPES_ACROSS = 4
MOST_ROUNDS = 120


def fleet(report: Report) -> Iterator[Block]:
    scenario, audit = report.scenario, report.audit
    if not audit.routes:
        return
    yield Heading("The fleet")
    yield Paragraph(" ".join(_fleet_sentences(report)))
    table = _with_energy_unit(listings.fleet(scenario, report.plan))
    hidden = () if scenario.settings.spare_share else ("spares", "trucks")
    keys = [field.key for field in table.fields if field.key not in ("vehicle", "limit", *hidden)]
    for first in range(0, len(table.rows), TYPES_ACROSS):
        types = table.rows[first : first + TYPES_ACROSS]
        fields, rows = Listing(table.fields, types).only(keys)
        cells = [
            [field.title(scenario.settings.currency), *cells_of(field, [row[at] for row in rows])]
            for at, field in enumerate(fields)
            if any(row[at] for row in rows)
        ]
        yield Grid(["", *(str(row[0]) for row in types)], cells, [False, *(True for _ in types)])
    note = f"Totals are for {report.span}, and costs include owning the trucks. {listings.fleet_note(table)}"
    yield Paragraph(note, is_aside=True)
    yield from _todays_rounds(report)


def use_of_trucks(report: Report) -> Listing:
    """A round's like repeats share a row."""
    table = _with_energy_unit(listings.truck_use(report.scenario, report.plan))
    fields, rows = table.only(field.key for field in table.fields if field.key not in ("route", "day"))
    return Listing(
        fields, sorted(dict.fromkeys(map(tuple, rows)), key=lambda row: as_people_sort(str(row[0])))
    )


def _with_energy_unit(table: Listing) -> Listing:
    """Where all trucks count it alike, the unit needs no column of its own."""
    units = {str(record["energy_unit"] or "") for record in table.records() if record["energy"] is not None}
    if len(units) != 1:
        return table
    fields = [one._replace(unit=min(units)) if one.key == "energy" else one for one in table.fields]
    return Listing(fields, table.rows).only(one.key for one in fields if one.key != "energy_unit")


def _fleet_sentences(report: Report) -> Iterator[str]:
    audit, share = report.audit, report.scenario.settings.spare_share
    yield f"The plan takes {trucks_words(report.scenario, audit)}."
    if share:
        owned = figure(audit.trucks * (1 + share))
        yield f"With {figure(100 * share)} % for spares, it counts on owning {owned}."
    reach = f"{figure(100 * BINDING)} %"
    if counts := limit_counts(audit):
        bound = listed((f"{limit} on {count:,}" for limit, count in counts.items()), len(counts))
        routes = counted(len(audit.routes), "route")
        yield f"On its {routes}, these limits are at least {reach} used: {bound}."
    else:
        yield f"No route reaches {reach} of any of its truck's limits."


def _todays_rounds(report: Report) -> Iterator[Block]:
    scenario = report.scenario
    if not battery_trucks(scenario) or (today := report.today) is None:
        return
    yield Heading("Today's rounds on a battery", 2)
    for truck in battery_trucks(scenario):
        found = trials(today.scenario, today.audited, truck)
        yield Paragraph(" ".join(summary(scenario, truck, found, "today's")))
        yield grid_of(trials_listing(found[:MOST_ROUNDS]), "")
