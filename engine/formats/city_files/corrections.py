"""The planner's corrections to a guess, given by name, as on a command line."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from engine.formats.city_files import amount_detection, detection
from engine.formats.city_files.import_options import Amounts, Choices
from engine.formats.city_files.listing import Listing, row_text
from engine.formats.city_files.positions.detection import are_degrees, placed_part, sample_points
from engine.formats.city_files.positions.projections import PLANES, is_projected
from engine.formats.city_files.units import PERIODS, UNITS, unit_named_in
from engine.formats.city_files.wastes import typical, waste_key
from engine.scenario.cells import CellError, parse_number
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import BASE_ROLES, PLANT_ROLES
from engine.scenario.spelling import quoted, suggestion

NONE = "none"  # in place of a column's name, takes back a guess


@dataclass(frozen=True, kw_only=True)
class Corrections:
    """What is None or empty stays as it was guessed."""

    sheet: str | None = None
    kind: str | None = None  # customers, or a site's role
    position: Sequence[str] = ()
    crs: str | None = None
    swap: bool | None = None
    id: str | None = None
    name: str | None = None
    type: str | None = None
    waste: str | None = None
    amount: Sequence[str] = ()
    unit: str | None = None
    each: float | None = None
    bins: Sequence[str] = ()
    per: str | None = None
    every: float | None = None
    fill: float | None = None
    density: Sequence[str] = ()  # 120, or glass=300
    only: Sequence[str] = ()  # COLUMN=TEXT
    merge: bool = False
    drop_far: bool = False


def corrected(listings: Sequence[Listing], given: Corrections) -> tuple[Listing, Choices]:
    by_name = {listing.name: listing for listing in listings}
    listing = (
        by_name[_one_of(given.sheet, by_name, "sheet")] if given.sheet else detection.likeliest(listings)
    )
    kind = given.kind and _one_of(given.kind, ("customers", *BASE_ROLES, *PLANT_ROLES), "kind of place")
    table = "" if not kind else kind if kind == "customers" else "sites"
    crs = given.crs or ""
    choices = detection.guess(listing, table, crs)
    if given.position:
        if len(given.position) > 2:
            raise InputError(Problem("a position has one column, or two: latitude and then longitude"))
        position = tuple(_one_of(name, listing.columns, "column") for name in given.position)
        choices = detection.with_position(listing, choices, position, crs)
    is_in_metres = crs and crs not in PLANES and is_projected(crs)
    if is_in_metres and choices.position and are_degrees(sample_points(listing, choices.position)):
        listing.remarks.append(listing.remark(f"the positions are degrees, so {crs} is not used"))
        choices = detection.with_position(listing, choices, choices.position)
    placed = placed_part(listing, choices.position)
    return listing, replace(
        choices,
        swap=choices.swap if given.swap is None else given.swap,
        id_column=_column(listing, given.id, choices.id_column),
        name_column=_column(listing, given.name, choices.name_column),
        amounts=_amounts(placed, choices.amounts, given) if choices.table == "customers" else Amounts(),
        role=kind if kind and table == "sites" else choices.role,
        only=_only(listing, given.only),
        merge=given.merge,
        drop_far=given.drop_far,
    )


def _amounts(listing: Listing, amounts: Amounts, given: Corrections) -> Amounts:
    if given.amount:
        amounts = amount_detection.with_amount_columns(listing, amounts, _columns(listing, given.amount))
    if given.bins:
        amounts = amount_detection.with_bins_columns(amounts, _columns(listing, given.bins))
    if given.waste and waste_key(given.waste):
        amounts = replace(amounts, waste=waste_key(given.waste), type_column="", types={})
        amounts = replace(amounts, every_days=typical(amounts.waste).every_days)
    if given.type:
        amounts = amount_detection.with_type_column(listing, amounts, _column(listing, given.type, ""))
    if (given.waste or given.type) and len(amounts.columns) == 1:
        amounts = replace(amounts, columns=dict.fromkeys(amounts.columns, ""))
    if (given.waste or given.type) and amounts.bins:
        amounts = replace(amounts, bins=dict.fromkeys(amounts.bins, ""))
    if given.unit:
        unit = unit_named_in(given.unit) or _one_of(given.unit, UNITS, "unit")
        amounts = amounts.in_unit(unit)
    changes = {
        "each": given.each,
        "per": given.per and _one_of(given.per, PERIODS, "period"),
        "every_days": given.every,
        "fill": given.fill,
        "densities": _densities(amounts, given.density),
    }
    amounts = replace(amounts, **{name: value for name, value in changes.items() if value is not None})  # type: ignore[arg-type]
    if not amounts.unit and (amounts.columns or amounts.each is not None):
        raise InputError(Problem(f"In which unit are the amounts? Give --unit, as one of {', '.join(UNITS)}"))
    return amounts


def _densities(amounts: Amounts, given: Sequence[str]) -> dict[str, float]:
    densities: dict[str, float] = {}
    for text in sorted(given, key=lambda text: "=" in text):
        waste, _, figure = text.rpartition("=")
        try:
            density = parse_number(figure.strip())
        except CellError as error:
            raise InputError(Problem(str(error), "density")) from None
        wastes = [_one_of(waste, amounts.wastes, "waste type")] if waste else amounts.wastes
        densities |= dict.fromkeys(wastes, density)
    return densities


def _only(listing: Listing, given: Sequence[str]) -> tuple[str, frozenset[str]] | None:
    parts = [text.partition("=") for text in given]
    if not parts:
        return None
    headers = {_one_of(name, listing.columns, "column") for name, _, _ in parts}
    if len(headers) > 1 or not all(sign for _, sign, _ in parts):
        raise InputError(Problem("rows are chosen by one column, like this: district=North"))
    (header,) = headers
    texts = dict.fromkeys(listing.columns[header])
    return header, frozenset(_one_of(text, texts, f"value of {header}") for _, _, text in parts)


def _columns(listing: Listing, names: Sequence[str]) -> list[str]:
    return list(filter(None, (_column(listing, name, "") for name in names)))


def _column(listing: Listing, name: str | None, guessed: str) -> str:
    if name is None:
        return guessed
    return "" if name == NONE and NONE not in listing.columns else _one_of(name, listing.columns, "column")


def _one_of(name: str, names: Collection[str], what: str) -> str:
    if name in names:
        return name
    found = next((known for known in names if known.casefold() == name.strip().casefold()), None)
    if found is None:
        hint = suggestion(name, names) or f"; there are: {row_text(names) or 'none'}"
        raise InputError(Problem(f"there is no {what} {quoted(name)}{hint}"))
    return found
