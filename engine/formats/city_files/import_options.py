"""How a listing is to be read. It is guessed first, and the planner may correct any part of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.formats.city_files.units import UNITS
from engine.formats.city_files.wastes import MIXED, typical, waste_names

WORKING_DAYS = 5  # in a week


@dataclass(frozen=True, kw_only=True)
class Amounts:
    # Each column of amounts with its waste type; "" where that is the row's own.
    columns: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""  # a key of UNITS; "" while it is not known
    each: float | None = None  # in `unit`, for a bin that has no amount of its own
    bins: Mapping[str, str] = field(default_factory=dict)  # the columns that count bins, typed likewise
    type_column: str = ""
    # The types, joined by +, for each text of the type column. Rows whose text has none are left out.
    types: Mapping[str, str] = field(default_factory=dict)
    waste: str = MIXED  # the type where nothing else gives one
    densities: Mapping[str, float] = field(default_factory=dict)  # kg/m³
    fill: float = 0.75  # the share of a volume that is full at a visit
    per: str = "visit"  # a key of PERIODS
    every_days: float = 7
    working_days: int = WORKING_DAYS

    @property
    def are_known(self) -> bool:
        return bool(self.unit) and (bool(self.columns) or self.each is not None)

    @property
    def typed(self) -> Mapping[str, str]:
        """The columns that give the waste types, if there is a column for each."""
        columns = self.columns or self.bins
        return columns if all(columns.values()) else {}

    @property
    def wastes(self) -> list[str]:
        if self.typed:
            return list(dict.fromkeys(self.typed.values()))
        of_rows = [name for names in self.types.values() for name in names.split("+") if name]
        return list(dict.fromkeys(of_rows if self.type_column else [self.waste]))

    @property
    def cycle_days(self) -> int:
        """The working days from one visit to the next."""
        return max(1, round(self.every_days * self.working_days / 7))

    def types_of(self, text: str) -> str:
        if not self.type_column:
            return self.waste
        return self.types[text] if text in self.types else waste_names([text])[text]

    def in_unit(self, unit: str) -> "Amounts":
        """A bin's size is no guide to a weight in its column, nor the other way round."""
        alike = unit and self.unit and UNITS[unit].is_volume == UNITS[self.unit].is_volume
        return replace(self, unit=unit, each=self.each if alike or not self.columns else None)

    def density(self, waste: str) -> float:
        return self.densities.get(waste, typical(waste).density)


@dataclass(frozen=True, kw_only=True)
class Choices:
    table: str = "customers"  # or sites
    position: tuple[str, ...] = ()  # north and east, or one column with both
    crs: str = ""  # "" while it is not known
    swap: bool | None = False  # None while it is not known
    id_column: str = ""  # without one, the rows are numbered
    name_column: str = ""
    amounts: Amounts = field(default_factory=Amounts)
    role: str = "depot"  # of sites that have none of their own
    only: tuple[str, frozenset[str]] | None = None  # a column, and the texts of the rows to read
    merge: bool = False  # bins at one spot become one stop
    drop_far: bool = False
    keep_others: bool = True  # the other columns, as notes
