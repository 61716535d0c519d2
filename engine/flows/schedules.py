"""Flows by kind of waste, as the search and HiGHS find them, and the plan that they stand for."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Numbers
from engine.flows.problem_data import DISPOSAL, ROLES, FlowProblem
from engine.plan.flows import MOVED, PROCESSED, Flows
from engine.plan.plan import Plan

MOVE = np.dtype([("period", "i4"), ("origin", "i4"), ("kind", "i4"), ("site", "i4"), ("tonnes", "f8")])
CRUMB = 1e-10  # tonnes that only rounding has made


class Stage(NamedTuple):
    """One echelon's part. Periods count from 0, and origins and sites are indexes into the two lists."""

    origins: Numbers
    sites: Numbers
    moves: NDArray[Any]  # in order of period
    processed: Floats  # by period, site and kind


class Schedule(NamedTuple):
    stages: tuple[Stage, ...]
    values: tuple[float, ...]

    @property
    def sites(self) -> frozenset[int]:
        return frozenset(site for stage in self.stages for site in stage.sites.tolist())


def plan_of(network: FlowProblem, schedule: Schedule) -> Plan:
    """Each flow of a kind takes its share of every waste type that is at hand."""
    moved, processed = [], []
    made: list[Floats] = []
    for role, stage in zip(ROLES, schedule.stages, strict=True):
        arising = [] if role == DISPOSAL else [network.generated[..., role]]
        for earlier, work, before in zip(network.echelons, made, schedule.stages, strict=False):
            arising.append(work * earlier.residue[role][before.sites][:, earlier.kind_of])
        rows, received = _sent(network, role, stage, np.concatenate(arising, axis=1))
        moved += rows
        made.append(_processed(network, role, stage, received))
        period, site, waste = np.nonzero(made[-1] > CRUMB)
        columns = (period + 1, stage.sites[site], waste, made[-1][period, site, waste])
        processed.append(table_of(PROCESSED, *columns))
    flows = Flows(network.ids, network.wastes, np.concatenate(moved), np.concatenate(processed))
    return Plan(open=tuple(network.ids[site] for site in sorted(schedule.sites)), flows=flows)


def _sent(
    network: FlowProblem, role: int, stage: Stage, arising: Floats
) -> tuple[list[NDArray[Any]], Floats]:
    echelon, rows = network.echelons[role], []
    received = np.zeros((network.periods, len(stage.sites), len(network.wastes)))
    firsts = np.searchsorted(stage.moves["period"], np.arange(network.periods + 1))
    stock = np.zeros(arising.shape[1:])
    for period in range(network.periods):
        moves, stock = stage.moves[firsts[period] : firsts[period + 1]], stock + arising[period]
        source, leaving = (moves["origin"], moves["kind"]), np.zeros((len(stock), echelon.kinds))
        np.add.at(leaving, source, moves["tonnes"])
        share = moves["tonnes"] / _whole(stock @ echelon.merging, leaving)[source]
        move, waste = np.nonzero(echelon.kind_of == moves["kind"][:, None])
        origin, site = moves["origin"][move], moves["site"][move]
        tonnes = stock[origin, waste] * share[move]
        np.subtract.at(stock, (origin, waste), tonnes)
        np.add.at(received[period], (site, waste), tonnes)
        table = table_of(MOVED, period + 1, stage.origins[origin], stage.sites[site], waste, role, tonnes)
        rows.append(table[tonnes > CRUMB])
    return rows, received


def _processed(network: FlowProblem, role: int, stage: Stage, received: Floats) -> Floats:
    echelon, processed, stock = network.echelons[role], np.zeros_like(received), np.zeros(received.shape[1:])
    for period, work in enumerate(stage.processed):
        stock += received[period]
        processed[period] = stock * (work / _whole(stock @ echelon.merging, work))[:, echelon.kind_of]
        stock -= processed[period]
    return processed


def _whole(at_hand: Floats, leaving: Floats) -> Floats:
    """What shares are taken of. Where all but a rounding error leaves, all of it does."""
    return np.maximum(np.where(at_hand - leaving < 1e-8 + 1e-13 * at_hand, leaving, at_hand), 1e-300)


def table_of(dtype: np.dtype[Any], *columns: Any) -> NDArray[Any]:
    table = np.empty(len(columns[-1]), dtype)
    for name, column in zip(dtype.names or (), columns, strict=True):
        table[name] = column
    return table
