"""Every route that no other beats, by dynamic programming: stops make runs, runs trips, and trips routes."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from math import inf
from typing import Any, NamedTuple

from engine.exact.routed.instance import Instance, bits_of, members
from engine.exact.routed.labels import INSTANT, Label, joined, keep
from engine.exact.routed.truck import Truck
from engine.plan.plan import Route, Visit
from engine.scenario.records import Site

Drops = frozenset[tuple[int, str]]  # the site at which each waste is unloaded
Shelves = defaultdict[Hashable, list[Label]]  # rivals share a shelf


class Option(NamedTuple):
    """A route that the model may choose."""

    truck: Truck
    base: Site
    stops: int
    label: Label

    @property
    def route(self) -> Route:
        return Route(self.truck.vehicle.id, self.base.id, self.label.visits)


class OutOfEffortError(Exception):
    pass


class Effort:
    """Counts the labels that are tried, which is nearly all of the time taken."""

    def __init__(self, most: float = inf, must_stop: Callable[[], bool] = lambda: False) -> None:
        self.spent, self.most, self.must_stop = 0, most, must_stop
        self._next_look = 0

    def spend(self, amount: int) -> None:
        self.spent += amount
        if self.spent > self._next_look:
            self._next_look = self.spent + 2000
            if self.spent > self.most or self.must_stop():
                raise OutOfEffortError


def _racks() -> defaultdict[Any, Shelves]:
    return defaultdict(lambda: defaultdict(list))


def _labels_on(shelves: Shelves) -> list[Label]:
    return [label for shelf in shelves.values() for label in shelf]


def list_options(instance: Instance, stops: int, effort: Effort) -> Iterator[Option]:
    for vehicle in instance.scenario.vehicles:
        if vehicle.duty == "collect" and vehicle.count > 0 and vehicle.max_trips > 0:
            listing = Enumeration(Truck(instance, vehicle), stops, effort)
            for base in filter(listing.truck.works_from, instance.sites):
                yield from listing.options(base)


def follow(instance: Instance, route: Route) -> list[Option]:
    """A given route, once for each good place for its break."""
    truck = Truck(instance, instance.scenario.vehicle_by_id[route.vehicle])
    base, listing = instance.scenario.site_by_id[route.base], Enumeration(truck, 0, Effort())
    here, labels = truck.call_at(base), [truck.leaving(base)]
    for visit in route.visits:
        if visit.id in instance.stop_numbers:
            directions = instance.travel.directions(visit.id)
            there = visit if visit.reversed in directions else Visit(visit.id, directions[0])
            steps = truck.serving(here, there)
        else:
            there = truck.call_at(instance.scenario.site_by_id[visit.id])
            steps = truck.unloading(here, instance.site_numbers[visit.id])
        here, labels = there, list(listing.joins(labels, steps))
    stops = bits_of(instance.stop_numbers[one.id] for one in route.visits if one.id in instance.stop_numbers)
    whole = listing.finished(listing.joins(labels, truck.going_home(here, base)))
    return [Option(truck, base, stops, label._replace(visits=route.visits)) for label in whole]


class Enumeration:
    def __init__(self, truck: Truck, stops: int, effort: Effort) -> None:
        self.truck, self.instance, self.stops, self.effort = truck, truck.instance, stops, effort
        self.calls = [
            (1 << number, Visit(stop.id, backwards))
            for number, stop in enumerate(self.instance.stops)
            if stops >> number & 1 and truck.fits_a_trip(1 << number)
            for backwards in self.instance.travel.directions(stop.id)
        ]
        self.runs, self.trips = cache(self._runs), cache(self._trips)
        self.emptyings, self.tails = cache(self._emptyings), cache(self._tails)

    def options(self, base: Site) -> Iterator[Option]:
        """Days are grown a trip at a time, fewest stops first, so that each is final when reached."""
        truck = self.truck
        own = base.id if self.instance.unloads_at_base(base) else None
        days: list[defaultdict[tuple[int, Visit], Shelves]] = [
            _racks() for _ in range(self.stops.bit_count() + 1)
        ]
        days[0][0, truck.call_at(base)][None] = [truck.leaving(base)]
        whole: defaultdict[int, Shelves] = _racks()
        for layer in days:
            for (served, here), shelves in layer.items():
                labels = _labels_on(shelves)
                for stops, _, trips in self._next_trips(served, here, own, base.id):
                    for label in self.finished(self.joins(labels, trips)):
                        keep(whole[stops][self._shelf(label._replace(breaks=0, opens_late=False))], label)
                if labels := [label for label in labels if label.trips + 2 <= truck.vehicle.max_trips]:
                    for stops, there, trips in self._next_trips(served, here, own, None):
                        if stops != self.stops:
                            self._shelve(days[stops.bit_count()][stops, there], self.joins(labels, trips))
        for stops, shelves in whole.items():
            yield from (Option(truck, base, stops, label) for label in _labels_on(shelves))

    def joins(self, firsts: Sequence[Label], seconds: Sequence[Label]) -> Iterator[Label]:
        self.effort.spend(len(firsts) * len(seconds))
        allows = self.truck.allows
        for first in firsts:
            for second in seconds:
                if (label := joined(first, second)) and allows(label):
                    yield label

    def finished(self, labels: Iterable[Label]) -> Iterator[Label]:
        ending = self.truck.without_break()
        for label in labels:
            if label.opens_late and label.breaks:
                continue
            is_due = self.truck.has_break and not (label.breaks or label.opens_late)
            whole = joined(label, ending) if is_due else label
            if whole is None or whole.span.duration > self.truck.most_minutes:
                continue
            if whole.between or not self.truck.is_timed:
                yield whole._replace(km=self._km_that_counts(whole), trips=0)
            else:
                # Its limits are kept, so only its length can still matter.
                matters = whole.queues or "longest_route" in self.instance.settings.objectives
                span = INSTANT._replace(duration=whole.span.duration if matters else 0.0)
                yield whole._replace(km=self._km_that_counts(whole), trips=0, span=span)

    def _km_that_counts(self, route: Label) -> float:
        return route.km if "impact" in self.instance.settings.objectives else 0.0

    def _shelf(self, label: Label) -> Hashable:
        queues = label.queues if label.between else tuple(sorted(label.queues))
        # Where each waste has one plant, choices of plants seldom contain one another.
        sites = (
            label.sites if self.instance.settings.one_plant_per_waste else label.sites & self.instance.welcome
        )
        return label.marks, label.breaks, label.opens_late, queues, sites

    def _shelve(self, shelves: Shelves, labels: Iterable[Label]) -> None:
        for label in labels:
            keep(shelves[self._shelf(label)], label)

    def _next_trips(
        self, served: int, here: Visit, own: str | None, home: str | None
    ) -> Iterator[tuple[int, Visit, list[Label]]]:
        trips = self.trips(here, own, home)
        self.effort.spend(len(trips) // 50)
        for stops, there, labels in trips:
            if not stops & served and self.truck.fits_a_day(stops | served):
                yield stops | served, there, labels

    def _trips(self, start: Visit, own: str | None, home: str | None) -> list[tuple[int, Visit, list[Label]]]:
        """`own` is the base if the truck unloads there, and `home` is if the trip is the last."""
        instance = self.instance
        found: defaultdict[tuple[int, Visit], Shelves] = _racks()
        for (stops, last), runs in self.runs(start).items():
            load = instance.load_of(stops)
            for (there, drops), tails in self.tails(last, frozenset(load), own, home).items():
                fees = sum(
                    instance.sites[at].cost_per_t.expected * load[waste].expected for at, waste in drops
                )
                marks = sum(instance.marks(at, waste, stops) for at, waste in drops)
                tails = [tail._replace(money=tail.money + fees, marks=marks) for tail in tails]
                self._shelve(found[stops, there], self.joins(runs, tails))
        return [(stops, there, _labels_on(shelves)) for (stops, there), shelves in found.items() if shelves]

    def _runs(self, start: Visit) -> dict[tuple[int, Visit], list[Label]]:
        """The ways to fill the truck, by the stops served and the last of them."""
        runs: dict[tuple[int, Visit], list[Label]] = {}
        layer = {(0, start): [Label(trips=int(self.truck.counts_trips))]}
        while layer:
            longer: defaultdict[tuple[int, Visit], Shelves] = _racks()
            for (stops, last), labels in layer.items():
                self.effort.spend(len(self.calls) // 10)
                for bit, call in self.calls:
                    if not stops & bit and self.truck.fits_a_trip(stops | bit):
                        for label in self.joins(labels, self.truck.serving(last, call)):
                            keep(longer[stops | bit, call][label.breaks], label)
            layer = {
                end: [label for shelf in ways.values() for label in shelf] for end, ways in longer.items()
            }
            runs |= layer
        return runs

    def _tails(
        self, last: Visit, wastes: frozenset[str], own: str | None, home: str | None
    ) -> dict[tuple[Visit, Drops], list[Label]]:
        """From a trip's last stop until the truck is empty, and on the day's last trip until it is done."""
        ends = dict(self.emptyings(last, wastes, own))
        if home is None:
            return ends
        if not wastes:
            ends[last, frozenset()] = [Label()]
        base = self.instance.scenario.site_by_id[home]
        found: defaultdict[Drops, Shelves] = _racks()
        for (there, drops), labels in ends.items():
            self._shelve(found[drops], self.joins(labels, self.truck.going_home(there, base)))
        return {(Visit(home), drops): _labels_on(shelves) for drops, shelves in found.items() if shelves}

    def _emptyings(
        self, last: Visit, wastes: frozenset[str], own: str | None
    ) -> dict[tuple[Visit, Drops], list[Label]]:
        instance = self.instance
        tips = [
            (number, site)
            for number, site in enumerate(instance.sites)
            if (site.id == own if own else site.is_plant or instance.is_station(site))
        ]
        # By the number of wastes unloaded, so that each is final when reached.
        layers: list[defaultdict[tuple[Visit, Drops], Shelves]] = [_racks() for _ in range(len(wastes) + 1)]
        if not wastes:
            for number, site in tips if own else ():
                self._shelve(
                    layers[0][self.truck.call_at(site), frozenset()], self.truck.unloading(last, number)
                )
        else:
            layers[0][last, frozenset()][None] = [Label()]
        for layer in layers[:-1]:
            for (here, drops), shelves in layer.items():
                labels = _labels_on(shelves)
                left = wastes - {waste for _, waste in drops}
                self.effort.spend(len(tips) // 5)
                for number, site in tips if labels else ():
                    if more := {(number, waste) for waste in left if site.takes(waste)}:
                        there = layers[len(drops) + len(more)][self.truck.call_at(site), drops | more]
                        self._shelve(there, self.joins(labels, self.truck.unloading(here, number)))
        return {end: _labels_on(shelves) for end, shelves in layers[-1].items() if shelves}


def unloaded_by(instance: Instance, option: Option) -> Iterator[tuple[int, int, str]]:
    """Each site, stop and waste such that the route takes that stop's waste there."""
    on_board: list[tuple[int, str]] = []
    for visit in option.label.visits:
        if (stop := instance.stop_numbers.get(visit.id)) is not None:
            on_board += [(stop, waste) for waste in instance.loads[stop]]
        else:
            number = instance.site_numbers[visit.id]
            takes = instance.sites[number].takes
            yield from ((number, stop, waste) for stop, waste in on_board if takes(waste))
            on_board = [(stop, waste) for stop, waste in on_board if not takes(waste)]


def first_stop(option: Option) -> int:
    """No two routes of a plan share it, so rows can be written for it and not for each route."""
    return next(members(option.stops))
