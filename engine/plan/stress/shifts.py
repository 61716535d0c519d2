"""A day's routes, worked many times as they were planned: nobody reorders stops or adds a trip."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

import numpy as np

from engine.plan.audit.breaches import Breaches
from engine.plan.audit.driving import DrivenRoute, drive_route, pauses, service_minutes, service_rows
from engine.plan.audit.loading import Handling, LoadedRoute, load_route, unloads_at_base
from engine.plan.findings import Audit, AuditedPlan
from engine.plan.stress.drawing import Daily, Days
from engine.plan.stress.tally import Tally
from engine.plan.stress.truckload import Truckload
from engine.scenario.fuzzy import Fuzzy
from engine.scenario.records import Site
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE

Throughput = defaultdict[tuple[str, str], Daily]  # by site and waste type


def work_day(scenario: Scenario, audited: AuditedPlan, days: Days, tally: Tally) -> None:
    audit, ignored = audited.audit, Breaches()
    stays = {site.id: site.stay_min for site in audit.sites if site.utilisation is not None}
    throughput: Throughput = defaultdict(float)
    for index, (route, found) in enumerate(zip(audited.plan.routes, audit.routes, strict=True)):
        if found.day == tally.day and (loaded := load_route(scenario, route, ignored)):
            driven = drive_route(scenario, loaded, stays, ignored)
            Shift(scenario, index, loaded, driven, days, tally).work(throughput, stays)
    for site, tonnes in _by_site(audit, throughput).items():
        tally.note("site", tonnes - days.draw(scenario.site_by_id[site].capacity), None, site)


def _by_site(audit: Audit, throughput: Throughput) -> Mapping[str, Daily]:
    """A station sends each day's waste on, on that day."""
    onward = {(station, haul.waste): haul.plant for haul in audit.hauls for station in haul.fetched}
    totals: defaultdict[str, Daily] = defaultdict(float)
    for (site, waste), tonnes in throughput.items():
        for handler in filter(None, (site, onward.get((site, waste)))):
            totals[handler] += tonnes
    return totals


@dataclass
class Shift:
    scenario: Scenario
    index: int
    loaded: LoadedRoute
    driven: DrivenRoute
    days: Days
    tally: Tally

    def __post_init__(self) -> None:
        self.truckload = Truckload(self.loaded.vehicle, self.index, self.days, self.tally)
        self.loading_rate = self.days.draw(self.loaded.vehicle.load_min_per_t)
        # The clock is added up only where it is read, since that takes a sum for every day.
        self.steady_minutes = self.driven.finding.starts
        self.varying_minutes: Daily = 0.0

    @property
    def clock(self) -> Daily:
        return self.steady_minutes + self.varying_minutes + self.loading_rate * self.truckload.collected

    def work(self, throughput: Throughput, queue_stays: Mapping[str, float]) -> None:
        vehicle, handlings = self.loaded.vehicle, self.loaded.handlings
        pause, rows = pauses(self.scenario).get(vehicle.id), service_rows(self.scenario)
        for number, step in enumerate(self.driven.steps[1:], start=1):
            handling = handlings[number - 1] if number <= len(handlings) else None
            place = handling.place if handling else self.loaded.base
            self.steady_minutes += step.drive
            if pause and number == self.driven.break_before:
                self._wait_until(pause.window.opens)
                self.steady_minutes += pause.minutes
            if step.window.closes < inf:
                arrives = self._wait_until(step.window.opens)
                self.tally.note("late", arrives - step.window.closes, self.index, place.id)
            if handling is None:
                continue
            if isinstance(place, Site):
                self._unload(handling, throughput)
                self._spend(
                    Fuzzy.crisp(queue_stays[place.id]) if place.id in queue_stays else place.unload_min
                )
            else:
                self.truckload.pick_up(place, handling.trip)
                self.steady_minutes += self.driven.along_streets[number]
                self._spend(service_minutes(place, rows.get((place.id, vehicle.id))))
        self.truckload.end_trip()
        ends = self.clock
        if pause and self.driven.break_before is None:
            ends = ends + pause.minutes * (np.asarray(ends) > pause.window.closes + TOLERANCE)
        self.tally.note("overrun", ends - self.driven.finding.starts - vehicle.max_hours * 60, self.index)
        excess = self.truckload.collected - vehicle.max_tonnes
        self.tally.note("overflow", excess, self.index, detail="the day's tonnes")

    def _spend(self, minutes: Fuzzy) -> None:
        if minutes.is_crisp:
            self.steady_minutes += minutes.least
        else:
            self.varying_minutes += self.days.draw(minutes)

    def _wait_until(self, opens: float) -> Daily:
        """The time before the wait."""
        arrives = self.clock
        if np.min(arrives) < opens:
            self.varying_minutes += np.maximum(opens - arrives, 0.0)
        return arrives

    def _unload(self, handling: Handling, throughput: Throughput) -> None:
        sites = {handling.place.id}
        if not unloads_at_base(self.scenario, self.loaded.base):
            sites.add(self.loaded.base.id)
        self.truckload.end_trip()
        for waste in handling.load:
            tonnes = self.truckload.unload(waste)
            for site in sites:
                throughput[site, waste] += tonnes
