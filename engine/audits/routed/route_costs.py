"""A route's km, times and costs."""

from collections.abc import Mapping
from itertools import chain, repeat
from math import isinf
from typing import NamedTuple

from engine.audits.breaches import Breaches
from engine.audits.routed.clocks import clocks, time_route
from engine.audits.routed.loads import Handling, LoadedRoute
from engine.audits.routed.timetable import Pause, Step, Timetable
from engine.model.addresses import at_last_address
from engine.model.amounts import total
from engine.model.trucks import energy_used
from engine.plan.findings import RouteFinding, VisitFinding
from engine.plan.wording import called, figure
from engine.scenario.cache import per_scenario
from engine.scenario.clock import clock_text
from engine.scenario.fuzzy import Fuzzy
from engine.scenario.records import Customer, Service, Site, Stop, Street, Vehicle
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE
from engine.travel.choose import travel_for
from engine.travel.travel import Leg

NO_DRIVE = Leg(0.0, 0.0)


class Costs(NamedTuple):
    fixed: float = 0.0
    driving: float = 0.0
    crew: float = 0.0
    service: float = 0.0
    energy: float = 0.0

    @property
    def running(self) -> float:
        return self.driving + self.crew + self.service + self.energy


class Drive:
    """One vehicle going from place to place, with the km and minutes so far."""

    def __init__(self, scenario: Scenario, vehicle: Vehicle, start: Site, breaches: Breaches) -> None:
        self.travel, self.speed, self.breaches = travel_for(scenario), vehicle.speed_kmh, breaches
        self.place: Stop | Site = start
        self.call = (start.id, self.travel.directions(start.id)[0])
        self.km = self.minutes = 0.0

    def to(self, place: Stop | Site, backwards: bool = False) -> float:
        """The minutes that it takes to get there."""
        directions = self.travel.directions(place.id)
        if backwards and isinstance(place, Street) and place.oneway:
            self.breaches.add("oneway", place.id, f"serves the one-way street {called(place)} the wrong way")
        call = (place.id, backwards if backwards in directions else directions[0])
        leg = NO_DRIVE if place is self.place else self.travel.leg(self.call, call, self.speed)
        if isinf(leg.km):
            message = f"cannot get from {called(self.place)} to {called(place)}: no street leads there"
            self.breaches.add("no_way", place.id, message)
            leg = NO_DRIVE
        self.place, self.call = place, call
        return self._count(leg)

    def along(self, share: float = 1.0) -> float:
        """Along a street, or within a district."""
        if isinstance(self.place, Customer):
            km = (self.place.inner_km or 0.0) * share
            return self._count(Leg(km, km * 60 / self.speed)) if km else 0.0
        return self._count(self.travel.along(self.call, self.speed))

    def _count(self, leg: Leg) -> float:
        self.km += leg.km
        self.minutes += leg.minutes
        return leg.minutes


@per_scenario
def service_rows(scenario: Scenario) -> Mapping[tuple[str, str], Service]:
    return {(row.stop, row.vehicle): row for row in scenario.service}


def service_minutes(stop: Stop, row: Service | None) -> Fuzzy:
    return stop.service_min if row is None or row.service_min is None else row.service_min


def drive_route(
    scenario: Scenario, loaded: LoadedRoute, queue_stays: Mapping[str, float], breaches: Breaches
) -> tuple[RouteFinding, Costs]:
    vehicle, base = loaded.vehicle, loaded.base
    rows, confidence = service_rows(scenario), scenario.settings.confidence.time
    planned_rate, expected_rate = (
        vehicle.load_min_per_t.planned_demand(confidence),
        vehicle.load_min_per_t.expected,
    )
    drive = Drive(scenario, vehicle, base, breaches)
    calls, progress = [(0.0, base.id, 0.0)], []
    paid_work = service_cost = 0.0
    for visit, place, _, load, _ in loaded.handlings:
        minutes, tonnes = drive.to(place, visit.reversed), total(load)
        progress.append((drive.km, tonnes.planned))
        if isinstance(place, Site):
            work = queue_stays.get(place.id, place.unload_min.planned_demand(confidence))
            paid_work += queue_stays.get(place.id, place.unload_min.expected)
        else:
            row = rows.get((place.id, vehicle.id))
            service, share = service_minutes(place, row), visit.share
            work = drive.along(share) + service.planned_demand(confidence) * share
            work += planned_rate * tonnes.planned
            paid_work += service.expected * share + expected_rate * tonnes.expected
            service_cost += row.cost_per_t.expected * tonnes.expected if row else 0.0
        calls.append((minutes, place.id, work))
    if vehicle.returns and drive.place is not base:
        calls.append((drive.to(base), base.id, 0.0))
    reached = ((one.place, km) for one, (km, _) in zip(loaded.handlings, progress, strict=True))
    stays = chain(
        [False], at_last_address(reached, scenario.geographic) if vehicle.break_min else (), repeat(False)
    )
    timed = [(*call, stay) for call, stay in zip(calls, stays, strict=False)]
    clock, steps, timetable = time_route(scenario, loaded, timed)
    lifted = total(loaded.collected)
    paid_hours = max((drive.minutes + paid_work) / 60, vehicle.paid_hours)
    overtime = max(paid_hours - vehicle.overtime_after, 0.0)
    expected_energy = energy_used(vehicle, drive.km, lifted.expected)
    costs = Costs(
        vehicle.fixed_cost.expected,
        vehicle.cost_per_km.expected * drive.km,
        vehicle.cost_per_hour.expected * paid_hours + vehicle.overtime_per_hour.expected * overtime,
        service_cost,
        vehicle.energy_price.expected * expected_energy,
    )
    finding = RouteFinding(
        vehicle=vehicle.id,
        base=base.id,
        day=1,
        truck=1,
        clock=clock,
        starts=timetable.beginnings[0],
        ends=timetable.ends,
        break_starts=timetable.break_starts,
        km=drive.km,
        stops=loaded.stops,
        trips=loaded.trips,
        tonnes=lifted.planned,
        cost=sum(costs),
        co2=vehicle.co2_per_km * drive.km + vehicle.energy_co2 * expected_energy,
        visits=_visit_findings(loaded.handlings, progress, steps, timetable),
        energy=energy_used(vehicle, drive.km, lifted.planned),
        paid_hours=paid_hours,
        overtime_hours=overtime,
        usage=loaded.usage,
    )
    unit = vehicle.energy_unit or "units of energy"
    loaded.keep_within(breaches, "energy_capacity", finding.energy, vehicle.energy_capacity, "uses", unit)
    loaded.keep_within(breaches, "max_km", finding.km, vehicle.max_km, "drives", "km")
    loaded.keep_within(breaches, "max_hours", finding.hours, vehicle.max_hours, "lasts", "h")
    _check_windows(loaded, steps, timetable, breaches)
    _check_break(vehicle, clocks(scenario)[clock].pause_of(loaded), timetable, breaches)
    return finding, costs


def _visit_findings(
    handlings: list[Handling], progress: list[tuple[float, float]], steps: list[Step], timetable: Timetable
) -> tuple[VisitFinding, ...]:
    findings, on_board = [], 0.0
    for index, (handling, (km, tonnes)) in enumerate(zip(handlings, progress, strict=True), start=1):
        unloads = isinstance(handling.place, Site)
        on_board = max(round(on_board - tonnes, 9), 0.0) if unloads else on_board + tonnes
        arrives, begins = timetable.arrivals[index], timetable.beginnings[index]
        leaves = begins + steps[index].work
        findings.append(
            VisitFinding(
                handling.place.id,
                unloads,
                handling.trip,
                km,
                arrives,
                begins,
                leaves,
                tonnes,
                on_board,
                handling.visit.wastes,
                handling.share,
                handling.visit.share,
            )
        )
    return tuple(findings)


def _check_windows(loaded: LoadedRoute, steps: list[Step], timetable: Timetable, breaches: Breaches) -> None:
    places = [loaded.base, *(handling.place for handling in loaded.handlings), loaded.base]
    for place, step, begins in zip(places, steps, timetable.beginnings, strict=False):
        if (late := begins - step.window.closes) > TOLERANCE:
            closing = f"{figure(late)} min after it closes at {clock_text(step.window.closes)}"
            message = f"reaches {called(place)} at {clock_text(begins)}, {closing}"
            breaches.add("closes", place.id, message, late, "min")


def _check_break(vehicle: Vehicle, pause: Pause | None, timetable: Timetable, breaches: Breaches) -> None:
    free = timetable.ends if timetable.break_starts is None else timetable.break_starts
    if pause and free > pause.window.closes + TOLERANCE:
        between = f"{clock_text(pause.window.opens)} and {clock_text(pause.window.closes)}"
        message = f"has no time to begin its break between {between}"
        breaches.add("break_to", vehicle.id, message, free - pause.window.closes, "min")
