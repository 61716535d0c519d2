"""A first reading of a listing, from its headers and values."""

import statistics
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from engine.formats.city_files import words
from engine.formats.city_files.amounts import figure_cells
from engine.formats.city_files.choices import Amounts, Choices
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.positions.finding import (
    evident_crs,
    evident_order,
    placed_part,
    position_columns,
)
from engine.formats.city_files.positions.projections import is_projected
from engine.formats.city_files.units import UNITS, period_named_in, split_unit, unit_named_in
from engine.formats.city_files.wastes import MIXED, kept_apart, kind_of, typical, waste_key, waste_names
from engine.scenario.cells import CellError, key_of, parse_number

MOST_TYPES = 40
SMALLEST_BIN = 20  # litres; a capacity below this is in another unit


def likeliest(listings: Sequence[Listing]) -> Listing:
    """The longest of those that have positions."""
    if len(listings) == 1:
        return listings[0]
    return max(listings, key=lambda listing: (bool(position_columns(listing)), len(listing.lines)))


def guess(listing: Listing, table: str = "", crs: str = "") -> Choices:
    position = position_columns(listing, projected=bool(crs) and is_projected(crs))
    listing = placed_part(listing, position)
    free = [header for header in listing.columns if header not in position and any(listing.columns[header])]
    id_column = _id_column(listing, free)
    free = [header for header in free if header != id_column]
    table = table or ("sites" if "role" in map(key_of, free) else "customers")
    amounts = _amounts(listing, free) if table == "customers" else Amounts()
    spoken_for = (amounts.type_column, "place" if "role" in map(key_of, free) else "")
    name_column = _name_column(listing, [header for header in free if header not in spoken_for])
    choices = Choices(table=table, id_column=id_column, name_column=name_column, amounts=amounts)
    return with_position(listing, choices, position, crs)


def with_position(listing: Listing, choices: Choices, position: tuple[str, ...], crs: str = "") -> Choices:
    """The choices with these columns, and with the system and the order that follow from them."""
    crs = crs or (evident_crs(listing, position) if position else "")
    swap = evident_order(listing, position, crs).swap if position and crs else False
    return replace(choices, position=position, crs=crs, swap=swap)


def with_amount_columns(listing: Listing, amounts: Amounts, headers: Sequence[str]) -> Amounts:
    """The amounts from these columns, in the unit that they show."""
    if not headers:
        return replace(amounts, columns={}, unit="", each=None, per="visit")
    names = kept_apart(map(_without_unit, headers)) if len(headers) > 1 else {}
    columns = {
        header: _own_waste(header) or names.get(_without_unit(header)) or kind_of(header) or ""
        for header in headers
    }
    unit = _unit_of(listing, headers[0])
    sizes = [figure for figure in _figures(listing, headers[0]) if figure > 0]
    is_size = len(headers) == 1 and unit and UNITS[unit].is_volume and not columns[headers[0]]
    per = period_named_in(headers[0])
    each = statistics.median_low(sizes) if is_size and sizes and per == "visit" else None
    return replace(amounts, columns=columns, unit=unit, each=each, per=per)


def with_usual_bin(amounts: Amounts) -> Amounts:
    """Something to start from, for a planner who is there to correct it."""
    if amounts.columns or amounts.each is not None:
        return amounts
    return replace(amounts, unit="litres", each=float(typical(amounts.wastes[0]).bin_litres))


def with_type_column(listing: Listing, amounts: Amounts, header: str) -> Amounts:
    return replace(amounts, type_column=header, types=waste_names(listing.columns[header]) if header else {})


def numeric_columns(listing: Listing) -> list[str]:
    return [header for header in listing.columns if _is_numeric(listing, header)]


def possible_amounts(listing: Listing) -> list[str]:
    """The columns whose headers speak of an amount, whether or not they name its unit."""
    return [
        header
        for header in listing.columns
        if (words.AMOUNT.occur_in(header) or words.VOLUME.occur_in(header) or _is_a_type(header))
        and not words.NOT_WASTE.occur_in(header)
        and _is_numeric(listing, header)
    ]


def _is_a_type(header: str) -> bool:
    return all(map(kind_of, words.folded(header).split() or [""]))


def _id_column(listing: Listing, free: Sequence[str]) -> str:
    def merit(header: str) -> tuple[bool, bool, float, bool]:
        name, cells = words.folded(header), listing.columns[header]
        share = len(set(filter(None, cells))) / len(cells)
        is_row_number = name in ("fid", "objectid", "object id", "oid") or header == "_id"
        return header.lower() == "id", share > 0.95 and not is_row_number, share, name.endswith("id")

    named = [header for header in free if words.ID.occur_in(header)]
    best = max(named, key=merit, default="")
    return best if best and (merit(best)[0] or merit(best)[2] > 0.95) else ""


def _name_column(listing: Listing, free: Sequence[str]) -> str:
    def merit(header: str) -> float:
        cells = listing.columns[header]
        if words.folded(header) == "name":
            return 3
        weight = 1.2 if words.NAME.occur_in(header) else 1 if words.ADDRESS.occur_in(header) else 0
        return weight and weight * len(set(cells)) / len(cells) * (not _is_numeric(listing, header))

    best = max(free, key=merit, default="")
    return best if best and merit(best) > 0.1 else ""


def _amounts(listing: Listing, free: Sequence[str]) -> Amounts:
    numeric = [one for one in free if not words.NOT_WASTE.occur_in(one) and _is_numeric(listing, one)]
    measured = [header for header in numeric if _unit_of(listing, header)]
    chosen = [header for header in measured if _own_waste(header) or kind_of(header)]
    if not chosen and measured:
        # What was weighed says more than a bin's size, and a row's total more than one bin.
        chosen = [
            max(
                measured,
                key=lambda one: (not UNITS[_unit_of(listing, one)].is_volume, words.TOTAL.occur_in(one)),
            )
        ]
    amounts = with_amount_columns(listing, Amounts(waste=kind_of(listing.source) or MIXED), chosen)
    if not any(amounts.columns.values()):
        amounts = with_type_column(listing, amounts, _type_column(listing, free))
    is_one_bin = not chosen or (amounts.each is not None and not words.TOTAL.occur_in(chosen[0]))
    counts = [header for header in numeric if header not in measured and _counts_bins(listing, header)]
    return replace(
        amounts,
        bins_column=counts[0] if is_one_bin and len(counts) == 1 else "",
        every_days=typical(amounts.wastes[0]).every_days,
    )


def _type_column(listing: Listing, free: Sequence[str]) -> str:
    def merit(header: str) -> float:
        if len(set(listing.columns[header])) > MOST_TYPES or _is_numeric(listing, header):
            return 0
        kinds = [kind_of(cell) if len(cell) < 60 else None for cell in listing.sample(header)]
        known = 1 - kinds.count(None) / len(kinds)
        if words.WASTE_TYPE.occur_in(header):
            is_type = not words.WASTE_TYPE.removed_from(header).replace("type", "").strip()
            return 1 + known if known or is_type else 0
        # Metal and plastic alone are what the bins are made of.
        if (
            set(kinds) <= {"metal", "packaging", None}
            or words.NAME.occur_in(header)
            or words.ADDRESS.occur_in(header)
        ):
            return 0
        return known

    best = max(free, key=merit, default="")
    return best if best and merit(best) > 0.6 else ""


def _own_waste(header: str) -> str:
    """The type in a header of the scenario's own kind, such as waste_paper."""
    prefix, _, waste = key_of(header).partition("_")
    is_own = prefix == "waste" and not unit_named_in(header) and waste not in ("type", "code", "id", "class")
    return waste_key(waste) if is_own and "_" in header else ""


def _without_unit(header: str) -> str:
    rest = header
    for unit in UNITS.values():
        rest = unit.words.removed_from(rest)
    return rest or words.folded(header)


def _unit_of(listing: Listing, header: str) -> str:
    cells = listing.sample(header, 20)
    own = [split_unit(cell)[1] for cell in cells]
    if unit := unit_named_in(header) or next(filter(None, own), ""):
        return unit if len(words.folded(header)) > 1 or any(own) else ""
    if _own_waste(header):
        return "t"
    sizes = [figure for figure in _figures(listing, header) if figure > 0]
    if words.VOLUME.occur_in(header) and sizes and SMALLEST_BIN <= statistics.median(sizes) <= 10_000:
        return "litres"
    return ""


def _counts_bins(listing: Listing, header: str) -> bool:
    figures = _figures(listing, header)
    whole = bool(figures) and all(figure.is_integer() and figure >= 0 for figure in figures)
    return words.BINS.occur_in(header) and whole and 1 <= statistics.median(figures) <= 10


def _figures(listing: Listing, header: str) -> list[float]:
    figures = []
    for cell, _ in figure_cells(listing.sample(header)):
        with suppress(CellError):
            figures.append(parse_number(cell.partition("|")[0]))
    return figures


def _is_numeric(listing: Listing, header: str) -> bool:
    cells = [cell for cell, _ in figure_cells(listing.sample(header, 30)) if cell]
    return (
        sum(cell.lstrip("-+.")[:1].isdigit() and not cell.strip("0123456789.,|+-eE") for cell in cells)
        > len(cells) / 2
    )
