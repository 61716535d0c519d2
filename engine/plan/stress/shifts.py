"""One route, worked on many days as it was planned: nobody reorders its stops or adds a trip."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import inf

import numpy as np

from engine.plan.audit.driving import DrivenRoute, pauses, service_minutes, service_rows
from engine.plan.audit.loading import Handling, LoadedRoute, unloads_at_base
from engine.plan.stress.drawing import Daily, Days
from engine.plan.stress.tally import Tally
from engine.scenario.records import Site, Stop
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE

Throughput = defaultdict[tuple[str, str], Daily]  # by site and waste type


@dataclass
class Shift:
    scenario: Scenario
    index: int
    loaded: LoadedRoute
    driven: DrivenRoute
    days: Days
    tally: Tally
    on_board: dict[str, Daily] = field(default_factory=dict)

    def __post_init__(self) -> None:
        vehicle = self.loaded.vehicle
        self.loading_rate = self.days.draw(vehicle.load_min_per_t)
        self.collected: Daily = 0.0
        self._new_trip()

    def work(self, throughput: Throughput, queue_stays: dict[str, float]) -> None:
        vehicle, steps, handlings = self.loaded.vehicle, self.driven.steps, self.loaded.handlings
        pause, starts = pauses(self.scenario).get(vehicle.id), self.driven.finding.starts
        clock: Daily = starts
        for number, step in enumerate(steps[1:], start=1):
            handling = handlings[number - 1] if number <= len(handlings) else None
            clock = clock + step.drive
            if pause and number == self.driven.break_before:
                clock = np.maximum(clock, pause.window.opens) + pause.minutes
            if step.window.closes < inf:
                clock = np.maximum(clock, step.window.opens)
                place = handling.place if handling else self.loaded.base
                self.tally.note("late", clock - step.window.closes, self.index, place.id)
            if handling and isinstance(site := handling.place, Site):
                self._unload(handling, throughput)
                clock = clock + (
                    queue_stays[site.id] if site.id in queue_stays else self.days.draw(site.unload_min)
                )
            elif handling:
                stop = self.scenario.stop_by_id[handling.place.id]
                clock = clock + self.driven.along_streets[number] + self._serve(stop, handling.trip)
        self._end_trip()
        if pause and self.driven.break_before is None:
            clock = clock + pause.minutes * (np.asarray(clock) > pause.window.closes + TOLERANCE)
        self.tally.note("overrun", clock - starts - vehicle.max_hours * 60, self.index)
        self.tally.note(
            "overflow", self.collected - vehicle.max_tonnes, self.index, detail="the day's tonnes"
        )

    def _serve(self, stop: Stop, trip: int) -> Daily:
        """The minutes that it takes."""
        tonnes: Daily = 0.0
        for waste, amount in stop.waste.items():
            if amount.most > 0:
                drawn = self.days.draw_waste(amount)
                self.on_board[waste] = self.on_board.get(waste, 0.0) + drawn
                tonnes = tonnes + drawn
        self.collected = self.collected + tonnes
        self.trip = trip
        for waste, room in self.rooms.items():
            self.full_at[waste].append(
                (stop.id, int(np.count_nonzero(self._excess(waste, room) > TOLERANCE)))
            )
        row = service_rows(self.scenario).get((stop.id, self.loaded.vehicle.id))
        return self.days.draw(service_minutes(stop, row)) + self.loading_rate * tonnes

    def _unload(self, handling: Handling, throughput: Throughput) -> None:
        self._end_trip()
        sites = {handling.place.id}
        if not unloads_at_base(self.scenario, self.loaded.base):
            sites.add(self.loaded.base.id)
        for waste in handling.load:
            tonnes = self.on_board.pop(waste)
            for site in sites:
                throughput[site, waste] = throughput[site, waste] + tonnes

    def _excess(self, waste: str, room: Daily) -> Daily:
        return (self.on_board.get(waste, 0.0) if waste else sum(self.on_board.values())) - room

    def _new_trip(self) -> None:
        vehicle = self.loaded.vehicle
        rooms = {"": vehicle.capacity, **vehicle.compartments}  # blank stands for all types together
        self.rooms = {waste: self.days.draw(room) for waste, room in rooms.items() if room.least < inf}
        self.full_at: dict[str, list[tuple[str, int]]] = {waste: [] for waste in self.rooms}

    def _end_trip(self) -> None:
        for waste, counts in self.full_at.items():
            if counts:
                # The stop by which the truck is full on half of the days that it fills up at all.
                stop = next(stop for stop, days in counts if 2 * days >= counts[-1][1])
                detail = f"trip {self.trip}, {waste}" if waste else f"trip {self.trip}"
                self.tally.note("overflow", self._excess(waste, self.rooms[waste]), self.index, stop, detail)
        if any(self.full_at.values()):
            self._new_trip()
