"""Rows of text, before anything is known about what they mean."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.scenario.problems import Problem


class StoredNumber(str):
    """A number that its file holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()

    @classmethod
    def of(cls, number: float) -> "StoredNumber":
        return cls(repr(number + 0).removesuffix(".0"))


@dataclass
class Sheet:
    name: str  # of a workbook's sheet or a map's layer; "" for a file that has only one
    source: str
    rows: Sequence[Sequence[str]]  # trimmed, and none of them empty
    lines: Sequence[int]
    separator: str = ""
    remarks: list[Problem] = field(default_factory=list)


def filled_width(row: Sequence[str]) -> int:
    width = len(row)
    while width and not row[width - 1]:
        width -= 1
    return width
