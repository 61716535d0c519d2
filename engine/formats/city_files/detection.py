"""A first reading of a listing, from its headers and values."""

from collections.abc import Sequence
from dataclasses import replace

from engine.formats.city_files import words
from engine.formats.city_files.amount_detection import guess_amounts, is_numeric
from engine.formats.city_files.import_options import Amounts, Choices
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.positions.detection import (
    evident_crs,
    evident_order,
    placed_part,
    position_columns,
)
from engine.formats.city_files.positions.projections import is_projected
from engine.scenario.cells import key_of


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
    amounts = guess_amounts(listing, free) if table == "customers" else Amounts()
    spoken_for = (amounts.type_column, "place" if "role" in map(key_of, free) else "")
    name_column = _name_column(listing, [header for header in free if header not in spoken_for])
    choices = Choices(table=table, id_column=id_column, name_column=name_column, amounts=amounts)
    return with_position(listing, choices, position, crs)


def with_position(listing: Listing, choices: Choices, position: tuple[str, ...], crs: str = "") -> Choices:
    """The choices with these columns, and with the system and the order that follow from them."""
    crs = crs or (evident_crs(listing, position) if position else "")
    swap = evident_order(listing, position, crs).swap if position and crs else False
    return replace(choices, position=position, crs=crs, swap=swap)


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
        return weight and weight * len(set(cells)) / len(cells) * (not is_numeric(listing, header))

    best = max(free, key=merit, default="")
    return best if best and merit(best) > 0.1 else ""
