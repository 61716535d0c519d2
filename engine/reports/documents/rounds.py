"""A report's section on the rounds: those for each waste, their hours, and the stops that move."""

from collections.abc import Iterator

from engine.analysis.hours import hours_chart
from engine.analysis.passes import pass_stops, pass_title, routes_of
from engine.analysis.territories import reads_as_areas
from engine.audits.routed.rounds import overlap_by_pass
from engine.listings.moves import moves_by_round
from engine.plan.measures import percent
from engine.plan.wording import as_people_sort, capitalised, counted, listed, round_title
from engine.reports.documents.blocks import Block, Grid, Heading, Hours, Paragraph, RoundMaps, Side
from engine.reports.report import Report

MOST_PAIRS = 15  # of rounds between which stops move; the workbook has them all


def rounds(report: Report) -> Iterator[Block]:
    if not report.audit.routes:
        return
    sides = [Side("Today", report.today.scenario, report.today.audited)] if report.today else []
    sides.append(Side("Proposed", report.scenario, report.plan))
    if len(sides) == len(report.audit.routes) == 1:
        return
    as_areas = reads_as_areas(report.audit)
    yield Heading("The rounds")
    if by_pass := list(_passes(report)):
        yield Heading("The rounds for each waste", 2)
        yield RoundMaps(by_pass, as_areas)
    yield Heading("Hours of each round", 2)
    yield Hours(
        [side.caption for side in sides], hours_chart([(one.scenario, one.plan.audit) for one in sides])
    )
    if "changed" in report.audit.measures:
        yield from _moves(report, sides[-1], as_areas)


def _passes(report: Report) -> Iterator[Side]:
    scenario = report.scenario
    if len(due := pass_stops(scenario)) > 1:
        overlaps = overlap_by_pass(scenario, report.plan.plan.routes)
        for name, stops in due.items():
            names = {report.audit.routes[at].round for at in routes_of(scenario, report.audit, name)}
            work = f"{counted(len(stops), 'stop')} on {counted(len(names), 'round')}"
            title = capitalised(pass_title(scenario, name))
            yield Side(
                f"{title}: {work}, overlap {percent(overlaps.get(name, 0))}", scenario, report.plan, name
            )


def _moves(report: Report, side: Side, as_areas: bool) -> Iterator[Block]:
    pairs = moves_by_round(report.scenario, report.plan).records()
    yield Heading("The stops that move", 2)
    if not pairs:
        yield Paragraph("Every stop stays on its round.")
        return
    rows = sorted(
        ((int(one["stops"] or 0), str(one["from_round"]), str(one["to_round"])) for one in pairs),
        key=lambda row: -row[0],
    )
    moved, known = sum(row[0] for row in rows), sum(report.scenario.todays_rounds.values())
    words = f"It moves {counted(moved, 'stop')} of {known:,} to another round."
    for end, state, verb in (("from", "dissolved", "dissolves"), ("to", "new", "adds")):
        found = {str(one[f"{end}_round"]) for one in pairs if one[f"{end}_state"] == state}
        names = sorted(found, key=as_people_sort)
        words += f" It {verb} {listed(map(round_title, names), 8)}." if names else ""
    yield Paragraph(words)
    yield RoundMaps([side], as_areas, marks_moves=True)
    key = "A ringed dot is a stop that moves. It has the colour of the round that it leaves."
    yield Paragraph(key, is_aside=True)
    cells = [(round_title(start), round_title(end), f"{stops:,}") for stops, start, end in rows[:MOST_PAIRS]]
    yield Grid(("From", "To", "Stops"), cells, (False, False, True))
    rest = sum(row[0] for row in rows[MOST_PAIRS:])
    smaller = f"Smaller moves make up the other {counted(rest, 'stop')}. " if rest else ""
    yield Paragraph(f"{smaller}The workbook lists every stop that moves.", is_aside=True)
