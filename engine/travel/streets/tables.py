"""The legs between all of a scenario's calls. Those that the last large table holds are copied from it."""

import gc
import threading
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.travel.streets.gates import Gate, GateList
from engine.travel.streets.router import BLOCK, Router
from engine.travel.travel import LegTable, check_table_size

Ways = tuple[Gate, Gate]  # into a call, and out of it
Figures = NDArray[np.float32]

LEAST_KEPT = 500  # calls; a smaller table is soon made again
MOST_BYTES_KEPT = 500_000_000  # besides the newest table
MOST_SHARE_NEW = 0.1


class _Kept(NamedTuple):
    ways: list[Ways]
    figures: list[Figures]  # km, and minutes unless they follow


_kept: dict[bytes, _Kept] = {}
_lock = threading.Lock()  # so that two searches that start together do the work once


def leg_table(router: Router, ways: list[Ways], with_minutes: bool) -> LegTable:
    check_table_size(len(ways))
    if len(ways) < LEAST_KEPT:
        figures = _figures(router, ways, 1 + with_minutes, None)
    else:
        with _lock:
            known = _kept.pop(router.digest, None)
            if known and len(known.figures) != 1 + with_minutes:
                known = None
            while sum(one.nbytes for kept in _kept.values() for one in kept.figures) > MOST_BYTES_KEPT:
                del _kept[next(iter(_kept))]
            same = known and known.ways == ways
            figures = known.figures if known and same else _figures(router, ways, 1 + with_minutes, known)
            _kept[router.digest] = _Kept(ways, figures)
    return LegTable(figures[0], figures[1] if with_minutes else None)


def _figures(router: Router, ways: list[Ways], count: int, known: _Kept | None) -> list[Figures]:
    numbers = {way: number for number, way in enumerate(known.ways if known else ())}
    earlier = np.array([numbers.get(way, -1) for way in ways], np.intp)
    new = np.flatnonzero(earlier < 0)
    if known and len(new) <= MOST_SHARE_NEW * len(ways):
        figures = list(_copies(known.figures, earlier))
        _fill([table.T for table in figures], router, ways, new, backwards=True)
    else:
        if known:
            known.figures.clear()
        new = np.arange(len(ways))
        figures = [np.empty((len(ways), len(ways)), np.float32) for _ in range(count)]
    _fill(figures, router, ways, new, backwards=False)
    points = [index for index, (way_in, way_out) in enumerate(ways) if way_in == way_out]
    for table in figures:
        table[points, points] = 0
    return figures


def _copies(tables: list[Figures], numbers: NDArray[np.intp]) -> Iterator[Figures]:
    """Empties the list as it goes, so that an old table can be freed before the next is copied."""
    gc.collect()  # a finished search holds its tables through cycles of references
    while tables:
        old, copy = tables.pop(0), np.empty((len(numbers), len(numbers)), np.float32)
        for row, number in zip(copy, numbers.tolist(), strict=True):
            old[number].take(numbers, out=row, mode="wrap")
        del old
        yield copy


def _fill(
    figures: Sequence[Figures], router: Router, ways: list[Ways], rows: NDArray[np.intp], backwards: bool
) -> None:
    gates = [ways[row][not backwards] for row in rows]
    others = GateList.of([way[backwards] for way in ways])
    for number, found in enumerate(router.rows(gates, others, backwards)):
        for table, block in zip(figures, found, strict=False):
            table[rows[number * BLOCK : (number + 1) * BLOCK]] = block
