"""The second leg of a transfer study.

The rule that splits a pile into shuttles and a remainder has steps. So each set of stops that can make up a
pile is listed, with its split, and the model chooses among them, and a plant for each.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, permutations
from math import inf, isfinite, perm
from typing import NamedTuple

from engine.audits.routed.hauls import dispatch, haulers
from engine.exact.model import TooLargeError
from engine.exact.routed.instance import Instance
from engine.exact.routed.linear_sums import DISPATCH, LinearSums, Sum, sums
from engine.model.amounts import NOTHING, Tonnes
from engine.plan.plan import Haul, Visit
from engine.scenario.records import Site, Vehicle
from engine.scenario.settings import FLOAT_NOISE, TOLERANCE
from engine.travel.travel import Leg

MOST_TOURS = 100_000
MOST_PILES = 60_000


class Band(NamedTuple):
    """What piles that are dispatched alike have in common."""

    shuttles: int
    has_rest: bool


class Pile(NamedTuple):
    """One waste type from one set of stops, at one station."""

    variable: int
    tonnes: Tonnes
    band: Band
    by_tour: float


class Rest(NamedTuple):
    """The tonnes of one pile that a tour fetches."""

    variable: int
    most: float


def add_hauls(linear_sums: LinearSums) -> dict[int, Haul]:
    """Returns the haul that each variable stands for."""
    instance = linear_sums.instance
    hauls: dict[int, Haul] = {}
    stations = [number for number, site in enumerate(instance.sites) if instance.sends_on(site)]
    for waste in instance.wastes:
        leg = _SecondLeg(linear_sums, waste)
        for station in stations:
            if linear_sums.brought[station, waste]:
                leg.add_pile(station)
        for plant in leg.plants:
            leg.add_tours(plant)
        hauls |= leg.hauls
    return hauls


def most_stops_for_piles(instance: Instance) -> float:
    heaps = sum(
        site.takes(waste) for site in instance.sites if instance.sends_on(site) for waste in instance.wastes
    )
    return max(MOST_PILES // heaps, 2).bit_length() - 1 if heaps else inf


def check_tours(instance: Instance) -> None:
    stations = sum(map(instance.sends_on, instance.sites))
    pairs = sum(
        len(haulers(instance.scenario, waste, "tour"))
        for waste in instance.wastes
        for site in instance.sites
        if site.is_plant and site.takes(waste)
    )

    def tours(count: int) -> int:
        return pairs * sum(perm(count, calls) for calls in range(1, min(count, 12) + 1))

    if tours(stations) > MOST_TOURS:
        most = next(count for count in range(stations, -1, -1) if tours(count) <= MOST_TOURS)
        raise TooLargeError(
            f"This scenario is too large for the exact method: it has {stations} transfer stations. "
            f"With these plants and tour trucks {most} would work."
        )


class _SecondLeg:
    """Of one waste type."""

    def __init__(self, linear_sums: LinearSums, waste: str) -> None:
        self.linear_sums, self.instance, self.model, self.waste = (
            linear_sums,
            linear_sums.instance,
            linear_sums.model,
            waste,
        )
        self.plants = [
            number for number, site in enumerate(self.instance.sites) if site.is_plant and site.takes(waste)
        ]
        self.hauls: dict[int, Haul] = {}
        self.rests: dict[int, Rest] = {}  # by station
        self.left_for: defaultdict[tuple[int, int], Sum] = sums()  # by station and plant

    def add_pile(self, station: int) -> None:
        linear_sums, model, waste = self.linear_sums, self.model, self.waste
        name = f"{waste}_{self.instance.sites[station].id}"
        piles = self._add_piles(station, name)
        bands: defaultdict[Band, list[Pile]] = defaultdict(list)
        for pile in piles:
            if pile.band != Band(0, False):
                bands[pile.band].append(pile)
        sent = {
            plant: {band: model.add_choice(f"send_{name}_{self.instance.sites[plant].id}") for band in bands}
            for plant in self.plants
        }
        for band, alike in bands.items():
            terms = [*((pile.variable, 1.0) for pile in alike), *((to[band], -1.0) for to in sent.values())]
            model.add_row(f"dispatch_{name}", terms, 0, 0)
        for plant, choices in sent.items():
            self._send(station, plant, choices)
        for kind, tonnes in (("planned", linear_sums.planned), ("expected", linear_sums.expected)):
            most = {band: max(getattr(pile.tonnes, kind) for pile in alike) for band, alike in bands.items()}
            terms = [
                (pile.variable, getattr(pile.tonnes, kind)) for alike in bands.values() for pile in alike
            ]
            for plant, choices in sent.items():
                site = self.instance.sites[plant]
                fee = site.cost_per_t.expected if kind == "expected" else 0.0
                moved = model.add_variable(f"{kind}_{name}_{site.id}")
                limits = [(choices[band], -most[band]) for band in bands]
                model.add_row(f"{kind}_{name}_{site.id}", [(moved, 1.0), *limits], high=0)
                tonnes[plant, waste][moved] = 1.0
                linear_sums.charge(moved, "transport_cost", fee)
                terms.append((moved, -1.0))
            model.add_row(f"{kind}_{name}", terms, 0, 0)
        if rests := {pile.variable: pile.by_tour for pile in piles if pile.by_tour}:
            most_left = max(rests.values())
            self.rests[station] = Rest(model.add_variable(f"rest_{name}", high=most_left), most_left)
            model.add_row(f"rest_{name}", {**rests, self.rests[station].variable: -1.0}, 0, 0)

    def add_tours(self, plant: int) -> None:
        stations = [station for station in self.rests if self.left_for[station, plant]]
        fetched: defaultdict[int, Sum] = sums()
        for vehicle in haulers(self.instance.scenario, self.waste, "tour"):
            room = vehicle.capacity.planned_capacity(self.instance.settings.confidence.vehicle) + TOLERANCE
            for size in range(1, len(stations) + 1):
                for called in combinations(stations, size):
                    tours = list(self._add_orders(vehicle, plant, called))
                    for station in called:
                        fetched[station].update(dict.fromkeys(tours, -1.0))
                    most = sum(self.rests[station].most for station in called)
                    if tours and most > room:
                        loads = [(self.rests[station].variable, 1.0) for station in called]
                        terms = [*loads, *((tour, most - room) for tour in tours)]
                        self.model.add_row(f"tour_load_{vehicle.id}", terms, high=most)
        for station in stations:
            name = f"fetch_{self.waste}_{self.instance.sites[station].id}_{self.instance.sites[plant].id}"
            self.model.add_row(name, {**self.left_for[station, plant], **fetched[station]}, 0, 0)

    def _add_piles(self, station: int, name: str) -> list[Pile]:
        """These need not be whole: once the routes are, only one pile matches them."""
        instance, model = self.instance, self.model
        brought = self.linear_sums.brought[station, self.waste]
        heaps = {0: NOTHING}
        room = instance.capacity(instance.sites[station]) + TOLERANCE
        for stop in brought:
            more = instance.loads[stop][self.waste]
            heaps |= {
                stops | 1 << stop: tonnes.plus(more)
                for stops, tonnes in heaps.items()
                if tonnes.planned + more.planned <= room
            }
        del heaps[0]
        piles = {}
        for stops, tonnes in heaps.items():
            shuttles, _, by_tour = dispatch(instance.scenario, self.waste, tonnes.planned)
            variable = model.add_variable(f"pile_{name}", high=1)
            piles[stops] = Pile(variable, tonnes, Band(shuttles, by_tour > 0), by_tour)
        for stop, routes in brought.items():
            holding = [(pile.variable, -1.0) for stops, pile in piles.items() if stops >> stop & 1]
            model.add_row(f"piled_{name}_{instance.stops[stop].id}", [*routes.items(), *holding], 0, 0)
        one = [*((pile.variable, 1.0) for pile in piles.values()), (self.linear_sums.open[station], -1.0)]
        model.add_row(f"one_pile_{name}", one, high=0)
        return list(piles.values())

    def _send(self, station: int, plant: int, choices: dict[Band, int]) -> None:
        linear_sums, sites = self.linear_sums, self.instance.sites
        name = f"{self.waste}_{sites[station].id}_{sites[plant].id}"
        sent = dict.fromkeys(choices.values(), 1.0)
        self.model.ranks |= dict.fromkeys(sent, DISPATCH)
        self.model.add_row(f"open_for_{name}", {**sent, linear_sums.open[plant]: -1.0}, high=0)
        linear_sums.uses[plant].update(sent)
        self.left_for[station, plant].update({one: 1.0 for band, one in choices.items() if band.has_rest})
        shuttled = {one: band.shuttles for band, one in choices.items() if band.shuttles}
        for vehicle in haulers(self.instance.scenario, self.waste, "shuttle")[:1]:
            drive = self._round(vehicle, plant, [station])
            if isfinite(drive.km):
                for one, times in shuttled.items():
                    self._record(one, vehicle, plant, [station], drive, times)
            else:
                self.model.add_row(f"no_way_{name}", dict.fromkeys(shuttled, 1.0), high=0)

    def _add_orders(self, vehicle: Vehicle, plant: int, called: Sequence[int]) -> Iterator[int]:
        """Each order of calling that no other beats on both km and minutes."""
        orders = sorted((self._round(vehicle, plant, order), order) for order in permutations(called))
        quickest = float("inf")
        for drive, order in orders:
            if drive.km <= vehicle.max_km + TOLERANCE and drive.minutes < quickest - FLOAT_NOISE:
                quickest = drive.minutes
                names = (self.instance.sites[site].id for site in (plant, *order))
                variable = self.model.add_choice("_".join((vehicle.id, *names)))
                self._record(variable, vehicle, plant, order, drive, 1)
                yield variable

    def _record(
        self, variable: int, vehicle: Vehicle, plant: int, order: Sequence[int], drive: Leg, times: int
    ) -> None:
        sites = self.instance.sites
        running = (
            vehicle.cost_per_km.expected * drive.km + vehicle.cost_per_hour.expected * drive.minutes / 60
        )
        self.linear_sums.charge_drives(variable, vehicle, running, drive.km, times)
        visits = tuple(Visit(sites[station].id) for station in order)
        self.hauls[variable] = Haul(vehicle.id, sites[plant].id, visits, times)
        if self.linear_sums.longest is not None:
            self.model.floors["longest_route"][variable] = drive.minutes / 60 - FLOAT_NOISE
            terms = {self.linear_sums.longest: 1.0, variable: -drive.minutes}
            self.model.add_row(f"longest_{vehicle.id}", terms, low=0)

    def _round(self, vehicle: Vehicle, plant: int, order: Sequence[int]) -> Leg:
        travel = self.instance.travel
        sites: list[Site] = [self.instance.sites[number] for number in (plant, *order, plant)]
        calls = [(site.id, travel.directions(site.id)[0]) for site in sites]
        legs = [travel.leg(start, end, vehicle.speed_kmh) for start, end in pairwise(calls)]
        return Leg(sum(leg.km for leg in legs), sum(leg.minutes for leg in legs))
