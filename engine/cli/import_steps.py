"""The work of `wasteplan import`: read, ask what is open, write, and account for every row."""

from collections.abc import Sequence
from pathlib import Path

import typer

from engine.cli.outputs import prepare_output
from engine.formats.city_files import drafts, summary
from engine.formats.city_files.amount_detection import possible_amounts
from engine.formats.city_files.conversion import Imported, import_rows
from engine.formats.city_files.corrections import Corrections, corrected
from engine.formats.city_files.import_options import Choices
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.positions.questions import open_question, suggested_systems
from engine.formats.city_files.reading import read_listings
from engine.formats.disk import write_file, writing_to
from engine.formats.scenario_files import read_draft, write_folder
from engine.formats.scenario_files.writing import is_as_written
from engine.formats.sheets.limits import read_file
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError, Problem, first_few
from engine.scenario.records import TABLES
from engine.scenario.settings_reader import SOURCE

UNREAD_FILE = "rows-not-read.txt"
MOST_LISTED = 8


def run_import(
    file: Path,
    out: Path,
    corrections: Corrections,
    *,
    encoding: str | None,
    near: str,
    add: bool,
    minutes: float,
) -> None:
    listings = read_listings(file.name, read_file(file), encoding)
    listing, choices = corrected(listings, corrections)
    if question := open_question(listing, choices):
        raise InputError(Problem(f"{question}\n{_how_to_answer(listing, choices, near)}", listing.source))
    held = [name for name in (SOURCE, *(f"{table}.csv" for table in TABLES)) if (out / name).is_file()]
    before = read_draft(out) if held else Draft()
    imported = import_rows(listing, choices, drafts.taken_ids(before, "" if add else choices.table))
    imported = drafts.with_service_min(imported, minutes)
    unread = [f"row {row.row} {row.reason}: {row.content}" for row in imported.unread]
    if not imported.rows_read:
        raise InputError(
            [Problem("no row could be read", listing.source), *map(Problem, unread[:MOST_LISTED])]
        )

    target = f"{choices.table}.csv"
    prepare_output(out / target, file)
    if SOURCE not in held:
        before = before.with_settings(drafts.new_draft(file.name, imported).settings)
    # Without these flags the rhythm is only a guess, and the amounts are taken for the scenario's own.
    has_rate = corrections.every is not None or choices.amounts.per != "visit"
    if (factor := drafts.rate_factor(before, imported, replacing=not add) if has_rate else 1) != 1:
        typer.echo(drafts.rate_note(before, imported, factor))
        imported = imported.times(factor)
    draft, written = drafts.into_draft(before, imported, replacing=not add), [target]
    if imported.tonnes and draft.study_kind.has_routes and "vehicles" not in before.tables:
        draft = drafts.with_trucks(draft, drafts.offered_trucks(imported))
        written.append("vehicles.csv")
    if SOURCE not in held or (
        corrections.every and draft.settings != before.settings and is_as_written(out, before)
    ):
        written.append(SOURCE)
    elif (
        factor == 1
        and imported.tonnes
        and str(before.settings.get("cycle_days", 1)) != str(choices.amounts.cycle_days)
    ):
        rhythm = (
            f"A visit every {choices.amounts.every_days:g} days is cycle_days = {choices.amounts.cycle_days}"
        )
        typer.echo(f"{rhythm}; check {SOURCE}, which is left as it is.")
    write_folder(draft, out, only=written)
    _keep_unread(out / UNREAD_FILE, listing, unread)

    _tell(listings, listing, imported)
    _list(f"Not read (all are in {UNREAD_FILE})", unread)
    typer.echo(f"Wrote {', '.join(written)} in {out}.")
    for step in _next_steps(listing, imported, draft, "vehicles.csv" in written):
        typer.echo(step)


def _how_to_answer(listing: Listing, choices: Choices, near: str) -> str:
    if not choices.position:
        return (
            "Answer with --position LATITUDE --position LONGITUDE, or with one --position for a single cell."
        )
    if choices.crs:
        return "Answer with --swap or --no-swap."
    lines = [
        f"  --crs {one.crs}{' --swap' * one.swap}  ({one.name}) puts them {one.whereabouts}"
        for one in suggested_systems(listing, choices.position, near)
    ]
    others = (
        "Add --near TOWN for the systems that fit a town. Degrees are EPSG:4326; for a plane, give "
        "plane-km or plane-m."
    )
    return "\n".join(["Answer with --crs EPSG:N" + (", such as:" if lines else "."), *lines, others])


def _tell(listings: Sequence[Listing], listing: Listing, imported: Imported) -> None:
    typer.echo(f"{listing.source}: {summary.headline(imported)}.")
    for label, words in summary.understood(listing, imported):
        typer.echo(f"  {label:<10} {words}")
    others = [f"{other.name} ({len(other.lines):,} rows)" for other in listings if other is not listing]
    _list("Other sheets or layers (--sheet reads one)", others)
    _list("Worth a look", [str(remark) for remark in imported.remarks])
    _list("Far from the rest (--drop-far leaves them out)", summary.far_places(imported))


def _list(title: str, lines: Sequence[str]) -> None:
    if lines:
        typer.echo("\n  ".join([f"{title}:", *first_few(lines, MOST_LISTED)]))


def _keep_unread(path: Path, listing: Listing, lines: Sequence[str]) -> None:
    with writing_to(path):
        if lines:
            write_file(path, "\n".join([listing.source, *lines, ""]).encode())
        else:
            path.unlink(missing_ok=True)


def _next_steps(listing: Listing, imported: Imported, draft: Draft, new_trucks: bool) -> list[str]:
    steps, amounts = [], imported.choices.amounts
    if imported.choices.table == "customers" and not amounts.are_known:
        possible = possible_amounts(listing)
        hint = (
            f" If {' or '.join(possible[:3])} holds them, give --amount COLUMN --unit UNIT."
            if possible
            else ""
        )
        steps.append(
            "No amounts were found. How much is in a bin, and how often is it emptied? "
            f"Run this again with, say, --each 1100 --unit litres --every 7.{hint}"
        )
    if imported.tonnes and "service_min" not in imported.table.columns:
        steps.append(
            f"Stops take no time yet; add, say, --minutes {drafts.usual_service_min(amounts.wastes):g}."
        )
    if new_trucks:
        steps.append("The trucks' sizes and costs are rough guesses; put in your own.")
    if not draft.table("sites").rows:
        steps.append("Next: add sites.csv with a depot, or import sites with --as depot.")
    return steps
