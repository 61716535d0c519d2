"""The decisions of a hazardous plan. A large one has 250,000 rows, so they are kept in columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

STREAMS = ("hazardous", "recyclable", "residue")  # bound for treatment, recycling and disposal
MOVED = np.dtype(
    [("period", "i4"), ("start", "i4"), ("end", "i4"), ("waste", "i2"), ("stream", "i1"), ("tonnes", "f8")]
)
PROCESSED = np.dtype([("period", "i4"), ("site", "i4"), ("waste", "i2"), ("tonnes", "f8")])


class Flow(NamedTuple):
    period: int  # from 1
    start: str
    end: str
    waste: str  # residue keeps the name of the waste that it came from
    stream: str
    tonnes: float


class Processing(NamedTuple):
    period: int
    site: str
    waste: str
    tonnes: float


@dataclass(frozen=True, eq=False)
class Flows:
    """In the two tables, places, wastes and streams are indexes into `places`, `wastes` and `STREAMS`."""

    places: tuple[str, ...]
    wastes: tuple[str, ...]
    moved: NDArray[Any]
    processed: NDArray[Any]

    @classmethod
    def of(cls, moved: Iterable[Flow] = (), processed: Iterable[Processing] = ()) -> "Flows":
        places: dict[str, int] = {}
        wastes: dict[str, int] = {}

        def number(names: dict[str, int], name: str) -> int:
            return names.setdefault(name, len(names))

        moves = [
            (
                period,
                number(places, start),
                number(places, end),
                number(wastes, waste),
                STREAMS.index(kind),
                t,
            )
            for period, start, end, waste, kind, t in moved
        ]
        work = [
            (period, number(places, site), number(wastes, waste), t) for period, site, waste, t in processed
        ]
        return cls(tuple(places), tuple(wastes), np.array(moves, MOVED), np.array(work, PROCESSED))

    def each_flow(self) -> Iterator[Flow]:
        for period, start, end, waste, stream, tonnes in self.moved.tolist():
            yield Flow(
                period, self.places[start], self.places[end], self.wastes[waste], STREAMS[stream], tonnes
            )

    def each_processing(self) -> Iterator[Processing]:
        for period, site, waste, tonnes in self.processed.tolist():
            yield Processing(period, self.places[site], self.wastes[waste], tonnes)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Flows)
            and hash(self) == hash(other)
            and all(mine == theirs for mine, theirs in zip(self.each_flow(), other.each_flow(), strict=True))
            and list(self.each_processing()) == list(other.each_processing())
        )

    def __hash__(self) -> int:
        return hash((len(self.moved), len(self.processed), float(self.moved["tonnes"].sum())))

    def __repr__(self) -> str:
        return f"<Flows: {len(self.moved)} moved, {len(self.processed)} processed>"
