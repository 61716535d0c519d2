"""A listing and the planner's choices as a table of customers or sites, with every row accounted for."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from engine.formats.city_files import words
from engine.formats.city_files.amounts import Load, Weighed, added, scaled, weigh_rows
from engine.formats.city_files.import_options import Choices
from engine.formats.city_files.listing import Listing, Unread
from engine.formats.city_files.other_columns import other_columns
from engine.formats.city_files.positions.coordinates import Points
from engine.formats.city_files.positions.projections import PLANES
from engine.formats.city_files.positions.questions import refuse_open_questions
from engine.formats.city_files.positions.row_positions import far_rows, place_rows
from engine.formats.city_files.units import UNITS
from engine.formats.sheets.decimals import decimal_marks
from engine.scenario.draft import Table
from engine.scenario.fuzzy import Fuzzy
from engine.scenario.headers import NOTE, is_note
from engine.scenario.problems import Problem
from engine.scenario.spelling import quoted, so_too
from engine.travel.geometry import in_space

SAME_SPOT_KM = 0.005


@dataclass(frozen=True, eq=False)
class Imported:
    choices: Choices
    table: Table  # its lines are those of the file
    points: Points  # of each row of the table
    loads: Sequence[Load]
    rows_read: int  # more than the table has, where bins were merged
    unread: Sequence[Unread]
    far: Mapping[int, float]  # km from the middle, by the index in the table
    remarks: Sequence[Problem]

    @property
    def geographic(self) -> bool:
        return self.choices.crs not in PLANES

    @property
    def tonnes(self) -> dict[str, float]:
        """Expected, of each type, when every stop is emptied once."""
        totals = dict.fromkeys((waste for load in self.loads for waste in load), 0.0)
        for load in self.loads:
            for waste, amount in load.items():
                totals[waste] += amount.expected
        return totals

    def times(self, factor: float) -> "Imported":
        """With each stop's waste multiplied."""
        loads = [{waste: scaled(amount, factor) for waste, amount in load.items()} for load in self.loads]
        columns = dict(zip(self.table.columns, zip(*self.table.rows, strict=True), strict=False))
        rows = tuple(zip(*{**columns, **_waste_columns(loads)}.values(), strict=True))
        return replace(self, table=replace(self.table, rows=rows), loads=loads)


def import_rows(listing: Listing, choices: Choices, taken: Collection[str] = ()) -> Imported:
    """`taken` are the ids that the scenario has already."""
    refuse_open_questions(listing, choices)
    geographic = choices.crs not in PLANES
    marks = decimal_marks(cell for header in choices.position for cell in listing.sample(header, 50))
    placed = place_rows(listing, choices.position, choices.crs, bool(choices.swap))
    weighed = weigh_rows(listing, choices.amounts, marks)
    faults = weighed.faults | _filtered(listing, choices) | placed.faults
    kept = [index for index in range(len(listing.lines)) if index not in faults]
    if choices.drop_far:
        for place, km in far_rows(placed.points[kept], geographic).items():
            faults[kept[place]] = f"is left out, as it lies {km:,.0f} km from the middle of the rest"
        kept = [index for index in kept if index not in faults]
    others, remarks = other_columns(listing, choices, marks)
    own = [cells for header, cells in others.items() if not is_note(header)]
    groups = _at_one_spot(placed.points, kept, geographic, own) if choices.merge else [[one] for one in kept]
    firsts = [group[0] for group in groups]
    points = placed.points[firsts]
    loads = [added([weighed.loads[index] for index in group]) for group in groups]

    columns = {"id": _ids(listing, choices, firsts, taken, remarks)}
    if choices.name_column:
        columns["name"] = [str(listing.columns[choices.name_column][index]) for index in firsts]
    for header, axis in (("lat", 1), ("lon", 0)) if geographic else (("x", 0), ("y", 1)):
        columns[header] = [f"{round(figure, 7) + 0:.15g}" for figure in points[:, axis].tolist()]
    columns |= _waste_columns(loads)
    columns |= {header: [cells[index] for index in firsts] for header, cells in others.items()}
    if choices.table == "sites":
        columns["role"] = [role or choices.role for role in columns.get("role", [""] * len(firsts))]
    if len(groups) < len(kept):
        columns[f"{NOTE}rows"] = [" ".join(str(listing.lines[index]) for index in group) for group in groups]
    lines = tuple(listing.lines[index] for index in firsts)
    return Imported(
        choices,
        Table(tuple(columns), tuple(zip(*columns.values(), strict=True)), listing.source, lines),
        points,
        loads,
        len(kept),
        sorted([*listing.unread, *(listing.unread_row(index, fault) for index, fault in faults.items())]),
        {} if choices.drop_far else far_rows(points, geographic),
        [*listing.remarks, *placed.remarks, *_amount_remarks(listing, choices, weighed, kept), *remarks],
    )


def _filtered(listing: Listing, choices: Choices) -> dict[int, str]:
    if choices.only is None:
        return {}
    header, wanted = choices.only
    return {
        index: f"is left out, as its {header} is {quoted(cell)}"
        for index, cell in enumerate(listing.columns[header])
        if cell not in wanted
    }


def _at_one_spot(
    points: Points, kept: Sequence[int], geographic: bool, own: Sequence[Sequence[str]]
) -> list[list[int]]:
    """Each bin joins the first within reach, so that a row of bins along a street does not chain into one.

    Bins that differ in a window or the like stay apart.
    """
    from scipy.spatial import KDTree  # slow to load

    space = in_space(points[list(kept)], geographic)
    tree = KDTree(space)
    groups, free = [], set(range(len(kept)))
    for place, first in enumerate(kept):
        if place in free:
            near = sorted(free.intersection(tree.query_ball_point(space[place], SAME_SPOT_KM)))
            alike = [other for other in near if all(cells[kept[other]] == cells[first] for cells in own)]
            free.difference_update(alike)
            groups.append([kept[other] for other in alike])
    return groups


def _ids(
    listing: Listing, choices: Choices, rows: Sequence[int], taken: Collection[str], remarks: list[Problem]
) -> list[str]:
    given = [str(listing.columns[choices.id_column][index]) if choices.id_column else "" for index in rows]
    used, reserved = set(taken), {*taken, *given}
    numbers = {stem: count(2 if stem else 1) for stem in given}
    ids, changed = [], []
    for index, stem in zip(rows, given, strict=True):
        name = stem
        if not stem or stem in used:
            prefix = f"{stem}-" if stem else choices.table[0]
            name = next(one for number in numbers[stem] if (one := f"{prefix}{number}") not in reserved)
            reserved.add(name)
            if stem:
                changed.append((index, stem, name))
        used.add(name)
        ids.append(name)
    if changed:
        index, stem, name = changed[0]
        message = f"the id {quoted(stem)} is in use already, so this row has {quoted(name)}{so_too(changed)}"
        remarks.append(listing.remark(message, choices.id_column, index))
    return ids


def _amount_remarks(
    listing: Listing, choices: Choices, weighed: Weighed, kept: Sequence[int]
) -> list[Problem]:
    amounts, remarks = choices.amounts, list(weighed.remarks)
    if amounts.bins and (total := next(filter(words.TOTAL.occur_in, amounts.columns), None)):
        message = (
            f"looks like the total of a row's bins, but is multiplied by their count in "
            f"{' and '.join(amounts.bins)}; if it is the total, choose no count, or the bins count twice"
        )
        remarks.append(listing.remark(message, total))
    if filled_in := sorted(set(weighed.filled_in).intersection(kept)):
        message = (
            f"has no amount, so {amounts.each:,g} {UNITS[amounts.unit].label} is assumed{so_too(filled_in)}"
        )
        remarks.append(listing.remark(message, index=filled_in[0]))
    if amounts.are_known and (empty := [index for index in kept if not weighed.loads[index]]):
        remarks.append(
            listing.remark(f"has no amount, so it is a stop without waste{so_too(empty)}", index=empty[0])
        )
    return remarks


def _waste_columns(loads: Sequence[Load]) -> dict[str, list[str]]:
    wastes = dict.fromkeys(waste for load in loads for waste in load)
    return {f"waste_{waste}": [_amount_text(load.get(waste)) for load in loads] for waste in wastes}


def _amount_text(amount: Fuzzy | None) -> str:
    return "" if amount is None else "|".join(f"{figure:.10g}" for figure in amount.corners)
