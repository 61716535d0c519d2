"""A table that says more about the scenario's stops: their days, rounds, amounts or people."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.formats.city_files import districts
from engine.formats.city_files.amounts import added, scaled
from engine.formats.city_files.conversion import waste_columns
from engine.formats.city_files.days import rows as days
from engine.formats.city_files.days.calendars import calendar_of, cycle_weeks, widened
from engine.formats.city_files.import_options import Choices, Schedule
from engine.formats.city_files.join_keys import Key, Matches, matches_of
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.other_columns import other_columns
from engine.formats.city_files.outcome import Outcome
from engine.formats.city_files.saving import calendar_note, wastes_in, with_per_head, with_waste_cells
from engine.formats.city_files.summary import amounts_text
from engine.formats.city_files.units import UNITS
from engine.formats.city_files.visit_loads import passes_of, weigh_visits
from engine.formats.starters import with_densities
from engine.scenario.calendar import DaysError
from engine.scenario.cells import number_text
from engine.scenario.draft import Draft, Table, with_standard_headers
from engine.scenario.guesses import with_guesses
from engine.scenario.headers import CALENDAR, is_note
from engine.scenario.map_places import ids_of
from engine.scenario.problems import InputError, Problem
from engine.scenario.spelling import quoted, so_too

Cells = dict[int, dict[str, str]]  # by the index of the stop


def join_table(listing: Listing, choices: Choices, key: Key, draft: Draft) -> Outcome:
    if not draft.table("customers").rows:
        told = "".join(f" {label}: {words}." for label, words in days.understood(listing, choices.schedule))
        message = f"is a table of {len(listing.lines):,} rows to join to the stops, and there are none yet"
        raise InputError(Problem(f"{message}; import those first.{told}", listing.source))
    if not draft.study_kind.has_routes:
        choices = choices.with_schedule(Schedule())
    faults: dict[int, str] = {}
    matches = matches_of(listing, choices, key, draft, faults)
    choices = replace(choices, id_column=key.column, name_column="")
    timetable = days.read_timetable(listing, choices.schedule)
    rows = sorted({index for own in matches.values() for index in own})
    remarks = [*listing.remarks, *timetable.remarks(listing, range(len(listing.lines)), is_joined=True)]
    before = draft
    if week := timetable.week(rows):
        draft = widened(draft, week)
        week = week._replace(weeks=calendar_of(draft).weeks)
        remarks += [listing.remark(calendar_note(draft))] * (draft.settings != before.settings)
    stops = with_standard_headers(draft.table("customers")).records()
    cells = _plain_cells(listing, choices, matches, timetable.rounds, remarks)
    if week:
        _put_days(timetable, week.weeks, matches, cells, stops)
    understood = [
        (
            "Joined",
            f"{key.column} to the stops' {key.stops_column}"
            if key.column
            else "each stop to the area that it lies in",
        )
    ]
    understood += days.understood(listing, choices.schedule)
    if choices.people and choices.people.are_counted:
        draft = _with_people(listing, choices, matches, cells, stops, draft, faults)
        understood.append(
            ("People", " and ".join(filter(None, (choices.people.population, choices.people.households))))
        )
    if choices.amounts.columns and choices.amounts.are_known:
        draft = _with_amounts(listing, choices, matches, cells, stops, draft, faults, timetable, remarks)
        understood.append(("Amounts", amounts_text(choices)))
    elif week and any(wastes_in(stops[stop]) for stop in matches):
        remarks.append(
            listing.remark("each stop's amount is still that of one visit; change it if that was a week's")
        )
    joined = [row | cells.get(place, {}) for place, row in enumerate(stops)]
    headers = [
        header
        for header in dict.fromkeys(key for row in cells.values() for key in row)
        if any(row.get(header) for row in joined)
    ]
    columns = list(dict.fromkeys([*stops[0], *headers]))
    table = Table(tuple(columns), tuple(tuple(row.get(header, "") for header in columns) for row in joined))
    if lost := [row.get("id", "") for place, row in enumerate(stops) if place not in matches]:
        named = ", ".join(map(quoted, lost[:5])) + f" and {len(lost) - 5:,} more" * (len(lost) > 5)
        remarks.append(
            listing.remark(f"has nothing for {len(lost):,} of the stops, which stay as they are: {named}")
        )
    shown = Table.from_records(
        {header: joined[stop].get(header, "") for header in ("id", *headers)} for stop in sorted(matches)
    )
    unread = listing.unread_with(faults)
    read = len(set(rows) - set(faults))
    result = f"and joined to {len(matches):,} of {len(stops):,} stops"
    draft = draft.with_table("customers", table)
    if choices.amounts.columns and choices.amounts.are_known and UNITS[choices.amounts.unit].is_volume:
        basis = "a volume, at the fill level and the density of its import"
        wastes = {header: basis for header in headers if header.startswith("waste_")}
        draft = with_guesses(draft, "customers", wastes, among=ids_of(shown))
    return Outcome(with_densities(draft), read, result, shown, understood, unread, remarks)


def _plain_cells(
    listing: Listing,
    choices: Choices,
    matches: Matches,
    rounds: Mapping[str, Sequence[str]],
    remarks: list[Problem],
) -> Cells:
    """Where several rows name a stop, the first that has a cell gives it, and notes are put together."""
    others, said = other_columns(listing, choices, set())
    remarks += said
    cells: Cells = {stop: {} for stop in matches}
    for header, column in {**rounds, **others}.items():
        clashes = set()
        for stop, rows in matches.items():
            if texts := list(dict.fromkeys(filter(None, (column[index] for index in rows)))):
                cells[stop][header] = "; ".join(texts[:10]) if is_note(header) else texts[0]
                clashes |= {rows[-1]} if len(texts) > 1 and not is_note(header) else set()
        if clashes:
            remarks.append(
                listing.remark(
                    f"differs from an earlier row for the same stops, which is taken{so_too(clashes)}",
                    header,
                    min(clashes),
                )
            )
    return cells


def _put_days(
    timetable: days.Timetable, weeks: int, matches: Matches, cells: Cells, stops: Sequence[Mapping[str, str]]
) -> None:
    """They replace a stop's own, for the types that they are given for."""
    for group in dict.fromkeys(map(tuple, matches.values())):
        timetable.unite(group)
    calendar = timetable.columns(weeks, None)
    replaced = [
        header
        for header in stops[0]
        if header.startswith(CALENDAR)
        and ("" in timetable.due or header.partition("days_")[2] in timetable.due)
    ]
    for stop, (first, *_) in matches.items():
        if any(column[first] for column in calendar.values()):
            cells[stop] |= dict.fromkeys(replaced, "") | {
                header: column[first] for header, column in calendar.items()
            }


def _sharers(matches: Matches) -> dict[int, int]:
    """How many stops each row has."""
    counts = defaultdict[int, int](int)
    for index in (index for rows in matches.values() for index in rows):
        counts[index] += 1
    return counts


def _with_people(
    listing: Listing,
    choices: Choices,
    matches: Matches,
    cells: Cells,
    stops: Sequence[Mapping[str, str]],
    draft: Draft,
    faults: dict[int, str],
) -> Draft:
    """A district's people are shared equally among its stops."""
    assert choices.people
    sharers = _sharers(matches)
    for header, column in (
        ("population", choices.people.population),
        ("households", choices.people.households),
    ):
        counts = districts.head_counts(listing, column, faults)
        for stop, rows in matches.items():
            if shares := [count / sharers[index] for index in rows if (count := counts[index]) is not None]:
                cells[stop][header] = number_text(round(sum(shares), 2))
    if (
        not draft.study_kind.has_routes
        or choices.amounts.columns
        or any(wastes_in(stops[stop]) for stop in matches)
    ):
        return draft
    draft = with_per_head(draft, choices.amounts.waste, choices.people.kg_per_head_day)
    return (
        draft
        if calendar_of(draft).weekdays
        else draft.with_settings(
            {"working_days": "Mon-Fri", "cycle_days": 5 * max(1, round(cycle_weeks(draft)))}
        )
    )


def _with_amounts(
    listing: Listing,
    choices: Choices,
    matches: Matches,
    cells: Cells,
    stops: Sequence[Mapping[str, str]],
    draft: Draft,
    faults: dict[int, str],
    timetable: days.Timetable,
    remarks: list[Problem],
) -> Draft:
    """A weight is shared among a row's stops; a bin's size holds for each."""
    amounts = choices.amounts
    own_types = {waste for stop in matches for waste in wastes_in(stops[stop])}
    if len(own_types) == 1 and amounts.waste == "mixed":
        amounts = replace(amounts, waste=own_types.pop())
    choices = replace(choices, amounts=replace(amounts, each=None, every_days=float(7 * cycle_weeks(draft))))
    weighed = weigh_visits(listing, choices, timetable, set())
    faults |= weighed.faults
    remarks += weighed.remarks
    sharers, is_size = _sharers(matches), amounts.each is not None and amounts.per == "visit"
    if not is_size and max(sharers.values(), default=0) > 1:
        remarks.append(
            listing.remark("is shared equally among each row's stops", next(iter(amounts.columns)))
        )
    loads = []
    for stop, rows in matches.items():
        load = added(
            [
                {
                    waste: scaled(one, 1 if is_size else 1 / sharers[index])
                    for waste, one in weighed.loads[index].items()
                }
                for index in rows
            ]
        )
        if amounts.per != "visit":
            load = {
                waste: scaled(one, 1 / _visits({**stops[stop], **cells[stop]}, waste, draft))
                for waste, one in load.items()
            }
        loads.append(load)
    for header, column in waste_columns(loads).items():
        for stop, cell in zip(matches, column, strict=True):
            cells[stop] |= {header: cell} if cell else {}
    return with_waste_cells(draft, "pass", passes_of(choices, [[load] for load in loads]))


def _visits(stop: Mapping[str, str], waste: str, draft: Draft) -> int:
    """In a cycle."""
    row = next(
        (one for one in with_standard_headers(draft.table("wastes")).records() if one.get("waste") == waste),
        {},
    )
    if (visits := stop.get(f"visits_{waste}") or stop.get("visits") or row.get("visits", "")).isdecimal():
        return max(1, int(visits))
    text = stop.get(f"days_{waste}") or stop.get("days") or row.get("days")
    try:
        return min(map(len, calendar_of(draft).patterns(text))) if text else 1
    except DaysError:  # the scenario's checks report it
        return 1
