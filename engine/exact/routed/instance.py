"""The scenario as the enumeration reads it: stops and sites by number, and sets of them as bits."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import isfinite, isinf

from engine.model.amounts import Load, add_to, stop_loads, total, whole_load
from engine.model.queues import stay_minutes
from engine.scenario.clock import ALWAYS, window, working_day
from engine.scenario.records import Site, Stop
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE
from engine.travel.choose import travel_for


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def bits_of(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in set(numbers))


class Instance:
    """With only some of the `stops`, it serves to judge how the work grows with their number."""

    def __init__(self, scenario: Scenario, stops: Sequence[Stop]) -> None:
        self.scenario, self.settings, self.travel = scenario, scenario.settings, travel_for(scenario)
        self.stops = tuple(stops)
        self.sites = tuple(site for site in scenario.sites if site.status != "excluded")
        self.stop_numbers = {stop.id: number for number, stop in enumerate(self.stops)}
        self.site_numbers = {site.id: number for number, site in enumerate(self.sites)}
        self.whole = whole_load(scenario)
        self.wastes = tuple(self.whole)
        self.loads = [stop_loads(scenario)[stop.id] for stop in self.stops]
        self.day = working_day(scenario)
        places: tuple[Stop | Site, ...] = (*self.stops, *self.sites)
        self.windows = {place.id: window(place.opens, place.closes, self.day) for place in places}
        self.has_windows = any(hours != ALWAYS for hours in self.windows.values())
        self.has_stations = any(map(self.is_station, self.sites))
        self.required = self._sites_where(site.status == "required" for site in self.sites)
        self.stops_with = {
            waste: bits_of(number for number, load in enumerate(self.loads) if waste in load)
            for waste in self.wastes
        }
        # A route that does without any other site is never the worse for it.
        self.welcome = self._sites_where(sum(site.impact.values()) < 0 for site in self.sites)
        self.weighed = self._sites_where(map(self._is_weighed, self.sites))
        self.load_of = cache(self._load_of)
        self.may_open = cache(self._may_open)

    def is_station(self, site: Site) -> bool:
        return site.role == "transfer" and self.settings.study_kind.has_stations

    def unloads_at_base(self, base: Site) -> bool:
        return not self.scenario.has_plants or self.is_station(base)

    def sends_on(self, site: Site) -> bool:
        return self.is_station(site) and self.scenario.has_plants

    def takes_all(self, site: Site) -> bool:
        """Whether, if open, it gets all that there is of its wastes, and straight from the trucks."""
        return self.settings.one_plant_per_waste and site.is_plant and not self.has_stations

    def most_for(self, site: Site) -> Load:
        return {waste: tonnes for waste, tonnes in self.whole.items() if site.takes(waste)}

    def capacity(self, site: Site) -> float:
        return site.capacity.planned_capacity(self.settings.confidence.site) * self.settings.cycle_days

    def least(self, site: Site) -> float:
        return site.min_throughput.expected * self.settings.cycle_days

    def wait(self, site: Site, arrivals: float) -> float:
        """In the queue, with so many trucks or tonnes in the cycle."""
        hourly = arrivals / (self.settings.queue_hours * self.settings.cycle_days)
        return stay_minutes(hourly, site.unload_min.expected, site.bays) - site.unload_min.expected

    def settled_wait(self, site: Site) -> float | None:
        """None where it depends on the routes, and infinite where the queue would never end."""
        if self.settings.queue == "off" or not site.unload_min.expected:
            return 0.0
        if self.settings.queue == "tonnes" and self.takes_all(site):
            return self.wait(site, total(self.most_for(site)).expected)
        return None

    def marks(self, site: int, waste: str, stops: int) -> int:
        if not self.weighed >> site & 1:
            return 0
        slot = site * len(self.wastes) + self.wastes.index(waste)
        return (stops & self.stops_with[waste]) << slot * len(self.stops)

    def _sites_where(self, answers: Iterable[bool]) -> int:
        return bits_of(number for number, answer in enumerate(answers) if answer)

    def _is_weighed(self, site: Site) -> bool:
        """Whether a rule reads the tonnes that are unloaded there."""
        if self.takes_all(site):
            return False
        return (
            self.sends_on(site)
            or self.least(site) > 0
            or (isfinite(self.capacity(site)) and self.capacity(site) < total(self.most_for(site)).planned)
            or (self.settings.queue == "tonnes" and self.settled_wait(site) is None)
        )

    def _load_of(self, stops: int) -> Load:
        load: Load = {}
        for stop in members(stops):
            add_to(load, self.loads[stop])
        return load

    def _may_open(self, sites: int) -> bool:
        """Whether these can be open together."""
        opened = [self.sites[number] for number in members(sites | self.required)]
        plots = [site.place for site in opened if site.place]
        if len(set(plots)) < len(plots):
            return False
        if not self.settings.one_plant_per_waste:
            return True
        plants = [site for site in opened if site.is_plant]
        return all(sum(site.takes(waste) for site in plants) <= 1 for waste in self.wastes) and not any(
            self._is_misfit(site) for site in plants if self.takes_all(site)
        )

    def _is_misfit(self, site: Site) -> bool:
        tonnes = total(self.most_for(site))
        return (
            tonnes.planned > self.capacity(site) + TOLERANCE
            or tonnes.expected < self.least(site) - TOLERANCE
            or isinf(self.settled_wait(site) or 0.0)
        )
