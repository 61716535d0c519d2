"""The linear constraints on hazardous flows, shared by the MILP and by the LP for given sites.

Every period has the same rows: a balance for each source (an origin's waste of one kind) and for each intake
(a kind at a site), each site's throughput, and each store. An arc takes from a source to an intake. Arcs are
far the most columns, so they are listed for one period only, and whoever solves the program picks among them.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from engine.arrays import Floats, Numbers
from engine.flows.problem_data import DISPOSAL, ROLES, FlowProblem
from engine.flows.schedules import MOVE, Schedule, Stage


class Layer(NamedTuple):
    """One echelon. The tables of rows hold -1 where there is none."""

    origins: Numbers
    sites: Numbers
    source_rows: Numbers  # by origin and kind
    intake_rows: Numbers  # by site and kind
    work_columns: Numbers  # by period and intake


ARC = np.dtype(
    [(name, "i4") for name in ("role", "origin", "kind", "site", "source_row", "intake_row")]
    + [("values", "f8", 3)]
)


def count_arcs(network: FlowProblem, sites: frozenset[int]) -> int:
    """At least as many as a program for these sites has, in all periods."""
    opened = network.by_role(sites)
    intakes = [int(network.echelons[role].takes[opened[role]].sum()) for role in ROLES]
    return network.periods * sum(len(network.origins(role, opened)) * intakes[role] for role in ROLES)


class FlowProgram:
    def __init__(self, network: FlowProblem, sites: frozenset[int]) -> None:
        self.network, self.opened = network, network.by_role(sites)
        self.sites = np.concatenate(self.opened)
        self.height = self.width = 0  # rows of one period; columns besides the arcs
        self._entries: list[tuple[Any, ...]] = []
        self._values: list[Floats] = []
        self.column_labels: list[tuple[str, int, Numbers, Numbers]] = []  # what, role, places and kinds
        self.throughput_rows, self.store_rows = np.full((2, len(network.ids)), -1)
        self.throughput_rows[self.sites] = self._new_rows(np.ones(len(self.sites), bool))
        holders = np.concatenate([network.customers, self.sites])
        self.store_rows[holders] = self._new_rows(network.storage[holders] > 0)
        self.layers: list[Layer] = []
        for role in ROLES:
            self.layers.append(self._layer(role))
        self.arcs = np.concatenate([self._arcs(role) for role in ROLES])
        self.values = np.concatenate(self._values)  # of each column, by objective
        self.fixed_values = np.array([network.fixed[self.sites].sum() + network.idle_cost, 0.0, 0.0])

    @property
    def every_arc(self) -> Numbers:
        return np.arange(self.network.periods * len(self.arcs))

    def row_bounds(self) -> tuple[Floats, Floats]:
        """By period and row, with all its sites open."""
        network = self.network
        lows = np.zeros((network.periods, self.height))
        for echelon, layer in zip(network.echelons[:DISPOSAL], self.layers, strict=False):
            rows = layer.source_rows[: len(network.customers)]
            lows[:, rows[rows >= 0]] = echelon.supply[:, rows >= 0]
        highs, rows, stores = lows.copy(), self.throughput_rows[self.sites], self.store_rows >= 0
        lows[:, rows], highs[:, rows] = network.least[self.sites], network.most[self.sites]
        highs[:, self.store_rows[stores]] = network.storage[stores]
        return lows, highs

    def matrix(self) -> csc_array:
        """The columns of tonnes processed and held."""
        periods, rows, columns, factors = (np.concatenate(part) for part in zip(*self._entries, strict=True))
        shape = (self.network.periods * self.height, self.width)
        return csc_array((factors, (periods * self.height + rows, columns)), shape=shape)

    def arc_matrix(self, picked: Numbers) -> csc_array:
        """Arc a of period p has the number p × len(arcs) + a."""
        periods, arcs = np.divmod(picked, max(len(self.arcs), 1))
        rows = np.column_stack(
            [self.arcs[end][arcs] + periods * self.height for end in ("source_row", "intake_row")]
        )
        parts = np.tile([1.0, -1.0], len(picked)), rows.ravel(), 2 * np.arange(len(picked) + 1)
        return csc_array(parts, shape=(self.network.periods * self.height, len(picked)))

    def arc_values(self, picked: Numbers) -> Floats:
        return self.arcs["values"][picked % max(len(self.arcs), 1)]

    def schedule_of(self, solution: Floats, picked: Numbers) -> Schedule:
        """The solution has the columns of `matrix`, and then the picked arcs."""
        solution = solution.clip(0)
        tonnes = solution[self.width :]
        values = self.fixed_values + solution[: self.width] @ self.values + tonnes @ self.arc_values(picked)
        used = np.flatnonzero(tonnes)[np.argsort(picked[tonnes > 0])]
        periods, numbers = np.divmod(picked[used], max(len(self.arcs), 1))
        arcs, moves = self.arcs[numbers], np.empty(len(used), MOVE)
        moves["period"], moves["tonnes"] = periods, tonnes[used]
        for name in ("origin", "kind", "site"):
            moves[name] = arcs[name]
        stages = []
        for role, layer in enumerate(self.layers):
            processed = np.zeros((self.network.periods, *layer.intake_rows.shape))
            processed[:, layer.intake_rows >= 0] = solution[layer.work_columns]
            stages.append(Stage(layer.origins, layer.sites, moves[arcs["role"] == role], processed))
        return Schedule(tuple(stages), tuple(values.tolist()))

    def _layer(self, role: int) -> Layer:
        network, echelon, sites = self.network, self.network.echelons[role], self.opened[role]
        arises = [np.asarray(echelon.supply.any(axis=0))]
        for before, layer in zip(network.echelons, self.layers, strict=False):
            makes = before.residue[role, layer.sites] * (layer.intake_rows >= 0)
            arises.append(makes @ np.eye(echelon.kinds)[before.later_kind] > 0)
        sources = np.concatenate(arises)
        source_rows = self._new_rows(sources)
        intake_rows = self._new_rows(echelon.takes[sites] & sources.any(axis=0))
        first = len(arises[0])
        for before, layer in zip(network.echelons, self.layers, strict=False):
            slots, kinds = np.nonzero(layer.intake_rows >= 0)
            rows, shares = (
                source_rows[first + slots, before.later_kind[kinds]],
                before.residue[role, layer.sites[slots], kinds],
            )
            self._enter(rows[shares > 0], layer.work_columns[:, shares > 0], -shares[shares > 0])
            first += len(layer.sites)
        slots, kinds = np.nonzero(intake_rows >= 0)
        places = sites[slots]
        values = (network.per_tonne[places], 0.0, network.people[places])
        work = self._new_columns(("process", role, places, kinds), network.periods, values)
        self._enter(intake_rows[slots, kinds], work, 1.0)
        self._enter(self.throughput_rows[places], work, 1.0)
        self._add_stocks(role, sites, intake_rows)
        self._add_stocks(role, network.customers[: len(arises[0])], source_rows[: len(arises[0])])
        return Layer(network.origins(role, self.opened), sites, source_rows, intake_rows, work)

    def _add_stocks(self, role: int, holders: Numbers, balance_rows: Numbers) -> None:
        """Nothing is held after the last period, so that one has no such columns."""
        slots, kinds = np.nonzero((balance_rows >= 0) & (self.store_rows[holders] >= 0)[:, None])
        places, values = holders[slots], (self.network.holding[holders[slots]], 0.0, 0.0)
        stocks = self._new_columns(("hold", role, places, kinds), self.network.periods - 1, values)
        self._enter(balance_rows[slots, kinds], stocks, 1.0)
        self._enter(balance_rows[slots, kinds], stocks, -1.0, delay=1)
        self._enter(self.store_rows[places], stocks, 1.0)

    def _arcs(self, role: int) -> NDArray[Any]:
        layer, legs = self.layers[role], self.network.legs
        cells = self.network.cells(layer.origins, layer.sites)
        possible = (layer.source_rows >= 0)[:, :, None] & (layer.intake_rows >= 0).T
        origins, kinds, sites = np.nonzero(possible & np.isfinite(legs.km[cells])[:, None, :])
        arcs = np.zeros(len(origins), ARC)
        arcs["role"], arcs["origin"], arcs["kind"], arcs["site"] = role, origins, kinds, sites
        arcs["source_row"], arcs["intake_row"] = (
            layer.source_rows[origins, kinds],
            layer.intake_rows[sites, kinds],
        )
        arcs["values"][:, 0], arcs["values"][:, 1] = (
            table[cells][origins, sites] for table in (legs.cost, legs.people)
        )
        return arcs

    def _new_rows(self, wanted: NDArray[np.bool_]) -> Numbers:
        rows = np.full(wanted.shape, -1)
        rows[wanted] = self.height + np.arange(wanted.sum())
        self.height += int(wanted.sum())
        return rows

    def _new_columns(
        self, label: tuple[str, int, Numbers, Numbers], periods: int, values: Sequence[Any]
    ) -> Numbers:
        count = len(label[2])
        self.column_labels.append(label)
        self._values.append(np.tile(np.column_stack(np.broadcast_arrays(*values)), (periods, 1)))
        self.width += periods * count
        return np.arange(self.width - periods * count, self.width).reshape(periods, count)

    def _enter(self, rows: Numbers, columns: Numbers, factors: Any, delay: int = 0) -> None:
        periods = np.arange(len(columns))[:, None] + delay
        self._entries.append(
            tuple(part.ravel() for part in np.broadcast_arrays(periods, rows, columns, factors))
        )
