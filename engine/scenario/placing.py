"""A draft's places as a map needs them: seen, added, moved, changed and deleted, whatever else is wrong."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from engine.scenario.cells import CellError, number_text, parse_cell
from engine.scenario.checks import PLACES
from engine.scenario.draft import Draft, Table
from engine.scenario.headers import column_for, is_note, standard_header
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import Customer, Position, Site, Street
from engine.scenario.settings_reader import read_settings
from engine.scenario.table_reader import NOWHERE, ReadTable, TableReader

DECIMALS = 6
# Cells that a new place does not take over from the one before it.
OWN_CELLS = ("id", "name", "lat", "lon", "x", "y", "junction", "place", "status", "population")
# The columns in which other tables name a place. Their rows go when it goes.
MENTIONS = {"service": ("stop",), "links": ("from", "to"), "generation": ("customer",)}


class Places(NamedTuple):
    geographic: bool
    customers: tuple[Customer, ...]
    streets: tuple[Street, ...]
    sites: tuple[Site, ...]


def readable_places(draft: Draft) -> Places:
    """Of a draft that has problems: the places whose id, position and role can be read."""
    study = read_settings(draft.settings)[0].study

    def read(name: str, junctions: ReadTable | None) -> ReadTable:
        return TableReader(name, draft.table(name), study, {}, junctions).read()

    junctions = read("junctions", None)
    customers, streets, sites = (read(name, junctions) for name in PLACES)
    placed = [table for table in (customers, sites, junctions) if table.geographic is not None]
    placed.sort(key=lambda table: not table.has_coordinates)
    geographic = not placed or bool(placed[0].geographic)

    def shown(table: ReadTable) -> tuple[Any, ...]:
        if table.has_coordinates and table.geographic != geographic:
            return ()
        return tuple(place for place in table.records if place.id and place.position is not NOWHERE)

    return Places(
        geographic,
        shown(customers),
        tuple(one for one in streets.records if one.id and all(at is not NOWHERE for at in one.shape)),
        tuple(site for site in shown(sites) if site.role),
    )


def cells_of(draft: Draft, ids: Collection[str]) -> dict[str, list[dict[str, str]]]:
    """The rows with these ids, by their table."""
    wanted, found = set(ids), {}
    for name in PLACES:
        table = _standard(draft.table(name))
        if rows := [dict(zip(table.columns, row, strict=True)) for row in _rows_with(table, wanted).values()]:
            found[name] = rows
    return found


def add_place(draft: Draft, role: str, position: Position, geographic: bool) -> tuple[Draft, str, str]:
    """Add a "customer", or a site of a role, with the figures of the last one like it.

    Returns the draft, the new id, and the id of the place whose figures it took, if any.
    """
    name = "customers" if role == "customer" else "sites"
    table = _standard(draft.table(name))
    alike = [row for row in table.records() if role == "customer" or row.get("role", "").lower() == role]
    model = alike[-1] if alike else {}
    taken = {id for other in PLACES for id in _ids(_standard(draft.table(other)))}
    new = next(id for number in count(len(alike) + 1) if (id := f"{role}-{number}") not in taken)
    cells = {header: text for header, text in model.items() if _is_shared(header)}
    row = {"id": new, **_position_cells(position, geographic), **cells}
    if name == "sites":
        row["role"] = role
    return draft.with_table(name, table.with_rows([row])), new, model.get("id", "")


def move_places(draft: Draft, ids: Collection[str], position: Position, geographic: bool) -> Draft:
    return change_places(draft, ids, {**_position_cells(position, geographic), "junction": ""})


def change_places(draft: Draft, ids: Collection[str], cells: Mapping[str, str]) -> Draft:
    """Set cells of these places, in each table that has such a column. Raises InputError for a wrong one."""
    wanted = set(ids)
    for name in PLACES:
        table = _standard(draft.table(name))
        rows = _rows_with(table, wanted)
        changes = {
            header: text.strip()
            for header, text in cells.items()
            if column_for(name, header) and (text.strip() or header in table.columns)
        }
        if not rows or not changes:
            continue
        _check(name, changes)
        columns = tuple(dict.fromkeys([*table.columns, *changes]))
        blanks = ("",) * (len(columns) - len(table.columns))
        changed = [row + blanks for row in table.rows]
        for index in rows:
            old = zip(columns, changed[index], strict=True)
            changed[index] = tuple(changes.get(header, text) for header, text in old)
        draft = draft.with_table(name, replace(table, columns=columns, rows=tuple(changed)))
    return draft


def delete_places(draft: Draft, ids: Collection[str]) -> Draft:
    """Rows of other tables that name them go too. A vehicle that was tied to one may use any base."""
    gone = set(ids)
    for name, headers in {**dict.fromkeys(PLACES, ("id",)), **MENTIONS}.items():
        table = _standard(draft.table(name))
        naming = [at for at, header in enumerate(table.columns) if header in headers]
        kept = tuple(row for row in table.rows if not any(row[at].strip() in gone for at in naming))
        if len(kept) < len(table.rows):
            draft = draft.with_table(name, Table(table.columns, kept))
    vehicles = _standard(draft.table("vehicles"))
    freed = {row["id"]: {"depot": ""} for row in vehicles.records() if row.get("depot", "").strip() in gone}
    return draft.with_table("vehicles", vehicles.with_cells(freed)) if freed else draft


def _is_shared(header: str) -> bool:
    return header not in OWN_CELLS and "today" not in header and not is_note(header)


def _check(name: str, cells: Mapping[str, str]) -> None:
    problems = []
    for header, text in cells.items():
        try:
            if column := column_for(name, header):
                parse_cell(column, text)
        except CellError as error:
            problems.append(Problem(str(error), column=header))
    if problems:
        raise InputError(problems)


def _position_cells(position: Position, geographic: bool) -> dict[str, str]:
    x, y = (number_text(round(figure, DECIMALS) + 0.0) for figure in position)
    return {"lat": y, "lon": x} if geographic else {"x": x, "y": y}


def _standard(table: Table) -> Table:
    return replace(table, columns=tuple(map(standard_header, table.columns)))


def _ids(table: Table) -> list[str]:
    if "id" not in table.columns:
        return []
    at = table.columns.index("id")
    return [row[at].strip() for row in table.rows]


def _rows_with(table: Table, ids: Collection[str]) -> dict[int, tuple[str, ...]]:
    return {index: table.rows[index] for index, id in enumerate(_ids(table)) if id in ids}
