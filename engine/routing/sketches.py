"""Plans as the kernel holds them, and the way to and from `Plan`."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.compiling.memory import new_table
from engine.plan.plan import Haul, Plan, Route, Visit
from engine.routing.kernel.layout import JOINS, STAYS, Consignment
from engine.routing.network import Network


class Sketch(NamedTuple):
    """A plan that has not been audited. `kernel.tours` gives the tour's format."""

    tour: NDArray[np.int32]
    consignments: NDArray[Any] = new_table(Consignment, 0)  # a row of the table for each waste


EMPTY = Sketch(np.zeros(0, np.int32))


def routes_in(tour: NDArray[np.int32]) -> Iterator[tuple[int, int, list[int]]]:
    """Each route's vehicle, base and nodes."""
    numbers = tour.tolist()
    starts = [place for place in np.flatnonzero(tour < 0).tolist() if place == 0 or numbers[place - 1] >= 0]
    for start, end in pairwise([*starts, len(numbers)]):
        yield -1 - numbers[start], numbers[start + 1], numbers[start + 2 : end]


class Translator:
    def __init__(self, network: Network, locked: Sequence[Route] = ()) -> None:
        self.network, self.locked = network, tuple(locked)
        self.visits = [Visit(*call) for call in network.ground.calls]
        self.node_of = {visit: node for node, visit in enumerate(self.visits)}
        self.vehicle_index = {vehicle.id: index for index, vehicle in enumerate(network.collectors)}

    def plan_of(self, sketch: Sketch) -> Plan:
        fleet, sites = self.network.fleet, self.network.ground.sites
        routes = [
            Route(fleet[vehicle].id, sites[base].id, tuple(map(self.visits.__getitem__, nodes)))
            for vehicle, base, nodes in routes_in(sketch.tour)
        ]
        return Plan((*self.locked, *routes[len(self.locked) :]), tuple(self._hauls(sketch)))

    def sketch_of(self, plan: Plan) -> Sketch:
        """As much of a plan as fits this scenario, after the locked routes. The search places the rest."""
        network, seen = self.network, set()
        tour: list[int] = []
        for route in (*self.locked, *plan.routes):
            nodes: list[int] = []
            for visit in route.visits:
                node = self.node_of.get(visit, self.node_of.get(Visit(visit.id, not visit.reversed), -1))
                if 0 <= node < network.ground.first_site_node and visit.id not in seen:
                    seen.add(visit.id)
                    nodes.append(node)
                elif node >= network.ground.first_site_node and self._has_room_for_tip(nodes):
                    nodes.append(node)
            if nodes:
                tour += [*self._head(route), *nodes]
        return Sketch(np.array(tour, np.int32))

    def _has_room_for_tip(self, nodes: list[int]) -> bool:
        return any(node < self.network.ground.first_site_node for node in nodes[-self.network.most_tips :])

    def _head(self, route: Route) -> tuple[int, int]:
        vehicle, base = self.vehicle_index.get(route.vehicle), self.network.site_index.get(route.base)
        if vehicle is None or base is None or not self.network.ground.sites[base].is_base:
            return -1, -1
        return -1 - vehicle, base if self.network.fleet[vehicle].depot in ("", route.base) else -1

    def _hauls(self, sketch: Sketch) -> Iterator[Haul]:
        fleet, sites = self.network.fleet, self.network.ground.sites
        for waste, rows in enumerate(sketch.consignments):
            tours: list[tuple[str, str, list[Visit]]] = []
            for station, plant, shuttles, rides in rows[["station", "plant", "shuttles", "rides"]].tolist():
                call = Visit(sites[station].id)
                if shuttles:
                    yield Haul(fleet[self.network.shuttles[waste]].id, sites[plant].id, (call,), shuttles)
                if rides == JOINS:
                    tours[-1][2].append(call)
                elif rides != STAYS:
                    tours.append((fleet[rides].id, sites[plant].id, [call]))
            yield from (Haul(vehicle, plant, tuple(calls)) for vehicle, plant, calls in tours)
