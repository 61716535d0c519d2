"""A table of plain values, and the columns that several tables have."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from engine.plan.findings import AuditedPlan
from engine.scenario.clock import clock_text
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.scenario import Scenario


class Clock(float):
    """A time of day, in minutes."""

    def __str__(self) -> str:
        return clock_text(self)


Value = str | int | float | None


class Field(NamedTuple):
    key: str  # for programs
    label: str  # for people
    kind: type = float  # str, int, float or Clock
    unit: str = ""  # "money" stands for the scenario's currency
    in_files: bool = True  # workbooks, GIS layers and documents have it, and not only pages

    def title(self, currency: str) -> str:
        unit = unit_in(self.unit, currency)
        return f"{self.label} ({unit})" if unit and unit != "people" else self.label


class Listing(NamedTuple):
    fields: Sequence[Field]
    rows: Sequence[Sequence[Value]]

    def records(self) -> list[dict[str, Value]]:
        return [
            {field.key: value for field, value in zip(self.fields, row, strict=True)} for row in self.rows
        ]

    def only(self, keys: Iterable[str]) -> "Listing":
        """These columns, less any that is blank throughout."""
        places = {field.key: place for place, field in enumerate(self.fields)}
        kept = [places[key] for key in keys if key in places]
        kept = [place for place in kept if any(row[place] not in (None, "") for row in self.rows)]
        return self._columns(kept)

    def for_files(self) -> "Listing":
        kept = [place for place, field in enumerate(self.fields) if field.in_files]
        return self if len(kept) == len(self.fields) else self._columns(kept)

    def _columns(self, places: Sequence[int]) -> "Listing":
        return Listing([self.fields[at] for at in places], [[row[at] for at in places] for row in self.rows])


Listings = Mapping[str, Callable[[Scenario, AuditedPlan], Listing]]  # a study's tables of a plan, by name


def unit_in(unit: str, currency: str) -> str:
    return currency if unit == "money" else unit


TONNES = Field("tonnes", "Planned", float, "t")
DRIVEN = Field("km", "Driven", float, "km")
COST = Field("cost", "Cost", float, "money")
EMISSIONS = Field("co2", "Emissions", float, "kg CO₂e")


def objective_field(name: str) -> Field:
    return Field(name, OBJECTIVES[name].label, float, OBJECTIVES[name].unit)


def position_fields(scenario: Scenario) -> list[Field]:
    if scenario.geographic:
        return [Field("lon", "Longitude", float, "°"), Field("lat", "Latitude", float, "°")]
    return [Field("x", "x", float, "km"), Field("y", "y", float, "km")]
