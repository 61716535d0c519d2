"""The pieces of a document. Their text is plain, and stays plain in every format."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis.hours import HoursChart
from engine.formats.letterhead import Letterhead
from engine.listings.tables import Clock, Field, Listing, Value
from engine.plan.findings import AuditedPlan
from engine.plan.rounding import DIGITS, decimals_for
from engine.scenario.cells import significant
from engine.scenario.scenario import Scenario

AS_GIVEN = 9  # digits of the planner's own figures


class Heading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    text: str
    is_aside: bool = False
    is_lead: bool = False  # what a hurried reader should read


class Bullets(NamedTuple):
    lines: Sequence[str]


class Tiles(NamedTuple):
    """Key figures, each with its label."""

    tiles: Sequence[tuple[str, str]]


class Grid(NamedTuple):
    header: Sequence[str]  # empty for a list of facts
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]  # for each column
    marked_rows: Sequence[int] = ()
    marked_column: int | None = None


class FrontChart(NamedTuple):
    caption: str


class Chart(NamedTuple):
    """One that is drawn already, for a document on paper."""

    svg: bytes
    caption: str


class Side(NamedTuple):
    caption: str
    scenario: Scenario  # the one that the plan was audited on
    plan: AuditedPlan
    pass_name: str | None = None  # by default, the pass with most stops


class RoundMaps(NamedTuple):
    """Maps of plans' rounds, side by side in one frame."""

    sides: Sequence[Side]
    as_areas: bool
    marks_moves: bool = False
    is_small: bool = False  # many plans, at a glance

    @property
    def sites_differ(self) -> bool:
        return len({side.plan.audit.open_sites for side in self.sides}) > 1


class Hours(NamedTuple):
    captions: Sequence[str]  # for each of the chart's plans
    chart: HoursChart


class Week(NamedTuple):
    """Trucks by days. The last row has the totals."""

    days: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Sequence[str]]]]  # a truck, and the lines of each of its cells


Block = Heading | Paragraph | Bullets | Tiles | Grid | FrontChart | RoundMaps | Hours | Week


class Document(NamedTuple):
    title: str
    subtitle: str
    blocks: Sequence[Block | Chart]


def headed(name: str, letterhead: Letterhead, subject: str, blocks: Sequence[Block | Chart]) -> Document:
    """Under a title of the planner's own, the scenario's name goes with the subject."""
    title = letterhead.title or name
    return Document(title, subject if title == name else f"{name} · {subject}", blocks)


def grid_of(
    listing: Listing,
    currency: str,
    marked_rows: Sequence[int] = (),
    digits: int = DIGITS,
) -> Grid:
    columns = [
        cells_of(field, [row[at] for row in listing.rows], digits) for at, field in enumerate(listing.fields)
    ]
    return Grid(
        [field.title(currency) for field in listing.fields],
        list(zip(*columns, strict=True)),
        [field.kind is not str for field in listing.fields],
        marked_rows,
    )


def facts(pairs: Sequence[tuple[str, str]]) -> Grid:
    return Grid((), pairs, (False, False))


def cells_of(field: Field, values: Sequence[Value], digits: int = DIGITS) -> list[str]:
    """Counts are exact. Other figures have so many significant digits, and one number of decimals."""
    if field.kind in (str, Clock):
        return ["" if value is None else str(value) for value in values]
    numbers = [value for value in values if isinstance(value, int | float)]
    digits = AS_GIVEN if field.kind is int else digits
    decimals = _decimals(field, numbers, digits)

    def cell(value: float) -> str:
        whole = significant(value, digits) if abs(value) >= 10**digits else value
        return f"{whole:z,.{decimals}f}".replace("-", "−")

    return [cell(value) if isinstance(value, int | float) else "" for value in values]


def _decimals(field: Field, numbers: Sequence[float], digits: int) -> int:
    if field.kind is int or field.unit in ("%", "people"):
        return 0
    most = min(decimals_for(max(map(abs, numbers), default=0), digits), 4)
    if (field.unit == "h" or field.key.endswith("hours")) and digits == DIGITS:
        most = min(most, 1)
        return most
    needed = next(at for at in range(most + 1) if all(round(one, at) == round(one, most) for one in numbers))
    return 2 if field.unit == "money" and needed == 1 < most else needed
