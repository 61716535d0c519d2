"""The legs between all of a scenario's calls."""

from collections.abc import Sequence

import numpy as np

from engine.travel.streets.gates import Gate, GateList
from engine.travel.streets.router import Router
from engine.travel.travel import LegTable

BLOCK = 64


def leg_table(router: Router, gates: Sequence[tuple[Gate, Gate]], with_minutes: bool) -> LegTable:
    km = np.empty((len(gates), len(gates)), np.float32)
    minutes = np.empty_like(km) if with_minutes else None
    ways_in = GateList.of([way_in for way_in, _ in gates])
    for first in range(0, len(gates), BLOCK):
        found = router.rows([way_out for _, way_out in gates[first : first + BLOCK]], ways_in)
        km[first : first + BLOCK] = found[1]
        if minutes is not None:
            minutes[first : first + BLOCK] = found[0]
    points = [index for index, (way_in, way_out) in enumerate(gates) if way_in == way_out]
    for table in (km, minutes):
        if table is not None:
            table[points, points] = 0
    return LegTable(km, minutes)
