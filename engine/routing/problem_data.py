"""A scenario as the tables that the kernel reads. The threads of a run share them, and none changes them."""

from collections import defaultdict
from collections.abc import Collection
from math import inf
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.compiling.memory import new_table, pointer_to
from engine.model.nuisance import site_clearance, site_exposure
from engine.model.site_limits import capital_needed
from engine.model.trucks import co2_per_km, cost_per_km, room_for
from engine.routing.kernel.state.problem import (
    DEPOT,
    HUGE,
    MANY,
    NEVER,
    NO_SITE,
    PLANT,
    STATION,
    Amount,
    Point,
    Service,
    Stop,
    Vehicle,
)
from engine.routing.kernel.state.solution import Site
from engine.routing.members import member_table
from engine.routing.nodes import Nodes
from engine.routing.params import TIE
from engine.routing.schedule import Schedule
from engine.routing.wastes import WasteKinds
from engine.scenario import records
from engine.scenario.clock import ALWAYS, Window, break_window, window, working_day
from engine.scenario.scenario import Scenario

Table = NDArray[Any]
DAILY_RATES = (  # of a vehicle; they are multiplied by the days of its slot
    *("fixed_cost", "cost_per_km", "cost_per_min", "cost_per_t", "co2_per_km", "co2_per_t"),
    *("guaranteed_pay", "extra_per_min", "overtime_per_min"),
)


class ProblemData:
    def __init__(
        self, scenario: Scenario, locked: Collection[str] = (), schedule: Schedule | None = None
    ) -> None:
        self.scenario, self.schedule, settings = scenario, schedule, scenario.settings
        self.slots = schedule.slots if schedule else [(1,)]
        stations = settings.study_kind.has_stations and any(
            site.role == "transfer" for site in scenario.sites
        )
        self.has_hauls = stations and scenario.has_plants
        usable = [vehicle for vehicle in scenario.vehicles if self._is_usable(vehicle)]
        self.collectors = [vehicle for vehicle in usable if vehicle.duty == "collect" for _ in self.slots]
        self.fleet = self.collectors + [one for one in usable if one.duty != "collect" and self.has_hauls]
        self.nodes = Nodes(scenario, self.fleet, locked, schedule)
        self.kinds = WasteKinds(scenario, self.nodes.stops, self.has_hauls, schedule)
        # Visits that a stop stands for.
        self.times = schedule.times if schedule else np.ones(len(self.nodes.stops))
        self._fill_tables()

    def _fill_tables(self) -> None:
        scenario, nodes = self.scenario, self.nodes
        self.site_index = {site.id: index for index, site in enumerate(nodes.sites)}
        self.unreachable_km = (nodes.longest_leg[0] + 1) * 20 * (len(nodes.stops) + 2)
        self._day = working_day(scenario)
        self._kept: list[Table] = []  # what the vehicles' rows point to
        self.stops = self._stop_table()
        self.sites = self._site_table()
        self.services = self._service_tables()
        self.members = self._member_table()
        self.compartments = np.array([self._rooms(vehicle) for vehicle in self.fleet]).reshape(
            -1, self.kinds.count
        )
        self.vehicles = self._vehicle_table()
        self.amounts = new_table(Amount, self.kinds.planned.size)
        self.amounts["planned"], self.amounts["expected"] = (
            self.kinds.planned.ravel(),
            self.kinds.expected.ravel(),
        )
        self.points = new_table(Point, len(nodes.calls))
        coordinates = np.vstack([nodes.stop_points[nodes.stop_of], nodes.site_points])
        self.points["x"], self.points["y"], self.points["z"] = coordinates.T
        plants = self.sites[self.sites["kind"] == PLANT]
        self.max_unloadings = max(min(self.kinds.count, len(set(plants["accepts"]))), 1)
        near_km = nodes.place_neighbours[1][: nodes.free_stops, :3]
        self.near_km = float(near_km.mean()) if near_km.size else 0.0
        self.typical_km = float(np.median(nodes.site_km[:, : len(nodes.stops)])) or self.near_km or 1.0
        self.trucks = self.vehicles[: len(self.collectors)]
        self.truck_rooms = self.compartments[: len(self.collectors)]
        self.largest_loads = np.minimum(self.trucks["capacity"], self.truck_rooms.sum(axis=1))
        if self.stops["bulk"].any():
            self.largest_loads = np.minimum(self.largest_loads, self.trucks["bulk_capacity"])
        trips = max(self.stops["tonnes"].sum() / max(self.largest_loads.max(), TIE), 1.0)
        self.trip_stops = len(nodes.stops) / trips  # in the largest truck
        repeats = (self.trucks["max_trips"] > 1) & (self.trucks["max_minutes"] < HUGE)
        has_price = (
            self.trucks["fixed_cost"] + self.trucks["standing_cost"] + self.trucks["guaranteed_pay"] > 0
        )
        # Whether packing more trips into a shift can save a truck.
        self.packs_trips = bool((repeats & (has_price | ("trucks" in scenario.settings.objectives))).any())
        self.shuttles = np.full(self.kinds.count, -1, np.int32)
        for index, vehicle in enumerate(self.fleet):
            if (
                vehicle.duty == "shuttle"
                and self._carried(vehicle) >= 0
                and self.vehicles["capacity"][index] > 0
            ):
                self.shuttles[self._carried(vehicle)] = index

    def _is_usable(self, vehicle: records.Vehicle) -> bool:
        home = self.scenario.site_by_id.get(vehicle.depot) if vehicle.duty == "collect" else None
        return vehicle.count > 0 and (home is None or home.status != "excluded")

    def _carried(self, vehicle: records.Vehicle) -> int:
        return self.kinds.names.index(vehicle.carries) if vehicle.carries in self.kinds.names else -1

    def _hours(self, place: records.Stop | records.Site) -> Window:
        opens, closes = window(place.opens, place.closes, self._day)
        return Window(max(opens, -NEVER), min(closes, NEVER))

    def _stop_table(self) -> Table:
        nodes, kinds = self.nodes, self.kinds
        table = new_table(Stop, len(nodes.stops))
        table["node"], table["other"], table["wastes"] = nodes.node, nodes.other_node, kinds.masks
        table["tonnes"], table["expected"] = kinds.planned.sum(axis=1), kinds.expected.sum(axis=1)
        table["bulk"] = kinds.bulk
        table["opens"], table["closes"] = (
            np.array([self._hours(stop) for stop in nodes.stops]).reshape(-1, 2).T
        )
        return table

    def _site_table(self) -> Table:
        scenario, settings = self.scenario, self.scenario.settings
        days, confidence = settings.cycle_days, settings.confidence
        clearance, exposure = site_clearance(scenario), site_exposure(scenario)
        table = new_table(Site, len(self.nodes.sites) + 1)
        table["index"] = np.arange(len(table))
        table["node"] = table["index"] + self.nodes.first_site_node
        fill(table[-1], kind=NO_SITE, opens=-NEVER, closes=NEVER, capacity=HUGE, bays=1, max_routes=MANY)
        for row, site in zip(table, self.nodes.sites, strict=False):
            is_station = site.role == "transfer" and settings.study_kind.has_stations
            queued = settings.queue != "off"
            fill(
                row,
                kind=PLANT if site.is_plant else STATION if is_station else DEPOT,
                bays=site.bays,
                max_routes=min(site.max_vehicles * days, MANY),
                required=site.status == "required",
                accepts=self.kinds.mask(site.takes),
                capacity=min(site.capacity.planned_capacity(confidence.site) * days, HUGE),
                minimum=site.min_throughput.expected * days,
                fee=site.cost_per_t.expected,
                co2_per_t=site.co2_per_t,
                opens=self._hours(site).opens,
                closes=self._hours(site).closes,
                unload_min=site.unload_min.expected,
                stay=site.unload_min.expected if queued else site.unload_min.planned_demand(confidence.time),
                fixed_cost=scenario.fixed_cost(site),
                capital=capital_needed(site),
                impact=sum(site.impact.values()) * days,
                exposure=exposure.get(site.id, 0.0),
                nearness=-clearance.get(site.id, HUGE),
            )
        return table

    @property
    def _portions(self) -> Table | float:
        return self.schedule.portions if self.schedule else 1.0

    def _service_tables(self) -> list[Table]:
        nodes, confidence = self.nodes, self.scenario.settings.confidence.time
        own = [
            (stop.service_min.planned_demand(confidence), stop.service_min.expected) for stop in nodes.stops
        ]
        indices = defaultdict(list)
        for index, stop in enumerate(nodes.stops if self.scenario.service else ()):
            indices[stop.id].append(index)
        streets = [index for index, stop in enumerate(nodes.stops) if isinstance(stop, records.Street)]
        portions = self._portions
        inner_km = portions * np.array([getattr(stop, "inner_km", None) or 0.0 for stop in nodes.stops])
        tables: list[Table] = []
        for number, vehicle in enumerate(self.collectors):
            if not self._owns_services(number):
                tables.append(tables[-1])
                continue
            table = new_table(Service, len(nodes.stops))
            table["minutes"], table["paid"] = np.array(own).reshape(-1, 2).T
            for row in self.scenario.service:
                for index in indices[row.stop] if row.vehicle == vehicle.id else ():
                    service, times = table[index], len(self.slots[number % len(self.slots)])
                    service["fee"] = row.cost_per_t.expected * self.stops["expected"][index] * times
                    if row.service_min is not None:
                        fill(
                            service,
                            minutes=row.service_min.planned_demand(confidence),
                            paid=row.service_min.expected,
                        )
            table["km"] = inner_km
            for field in ("minutes", "paid"):
                table[field] = table[field] * portions + inner_km * 60 / vehicle.speed_kmh
            table["minutes"] += vehicle.load_min_per_t.planned_demand(confidence) * self.stops["tonnes"]
            table["paid"] += vehicle.load_min_per_t.expected * self.stops["expected"]
            for index in streets:
                km, minutes = nodes.travel.along(nodes.calls[nodes.node[index]], vehicle.speed_kmh)
                service = table[index]
                fill(service, km=km, minutes=service["minutes"] + minutes, paid=service["paid"] + minutes)
            tables.append(table)
        return tables

    def _owns_services(self, vehicle: int) -> bool:
        """Slots of one length follow each other, and share a table."""
        slot = vehicle % len(self.slots)
        return slot == 0 or len(self.slots[slot]) != len(self.slots[slot - 1])

    def _member_table(self) -> Table:
        return member_table(self.nodes, self.times / fmean(map(len, self.slots)), self._portions)

    def _rooms(self, vehicle: records.Vehicle) -> list[float]:
        rooms = [vehicle.compartments.get(name) for name in self.kinds.names] or [None]
        confidence = self.scenario.settings.confidence.vehicle
        return [HUGE if room is None else min(room.planned_capacity(confidence), HUGE) for room in rooms]

    def _vehicle_table(self) -> Table:
        settings = self.scenario.settings
        table = new_table(Vehicle, len(self.fleet))
        drivable_km = self.unreachable_km / 2 if self.nodes.longest_leg[1] else HUGE
        self.own_minutes = any(legs.minutes is not None for legs in self.nodes.tables.values()) or any(
            lookup.with_minutes for lookup in self.nodes.lookups.values()
        )
        for index, (row, vehicle) in enumerate(zip(table, self.fleet, strict=True)):
            pause = break_window(vehicle.break_from, vehicle.break_to, self._day)
            rests = vehicle.break_min > 0 and pause != ALWAYS
            forbidden = {waste for waste, room in vehicle.compartments.items() if room.most == 0}
            fill(
                row,
                compartments=pointer_to(self.compartments[index]),
                pace=60 / vehicle.speed_kmh,
                capacity=min(vehicle.capacity.planned_capacity(settings.confidence.vehicle), HUGE),
                fixed_cost=vehicle.fixed_cost.expected,
                cost_per_km=cost_per_km(vehicle),
                cost_per_min=vehicle.cost_per_hour.expected / 60,
                co2_per_km=co2_per_km(vehicle),
                energy_per_km=vehicle.energy_per_km,
                energy_capacity=min(vehicle.energy_capacity, HUGE),
                km_per_energy=1 / (vehicle.energy_per_km or vehicle.energy_per_t or 1.0),
                max_km=HUGE if vehicle.duty == "shuttle" else min(vehicle.max_km, drivable_km),
                max_minutes=min(vehicle.max_hours * 60, HUGE) if vehicle.duty == "collect" else HUGE,
                max_tonnes=min(vehicle.max_tonnes, HUGE),
                break_min=vehicle.break_min if rests else 0.0,
                break_from=pause.opens if rests else 0.0,
                break_to=pause.closes if rests else inf,
                forbids=self.kinds.mask(forbidden.__contains__),
                max_trips=min(vehicle.max_trips, MANY),
                max_stops=min(vehicle.max_stops, MANY),
                count=min(vehicle.count * settings.cycle_days, MANY),
                depot=self.site_index.get(vehicle.depot, -1),
                tours=self._carried(vehicle) if vehicle.duty == "tour" else -1,
                returns=vehicle.returns,
                times=1,
            )
            if vehicle.duty == "collect":
                self._fill_collector(row, vehicle)
            else:
                row["capacity"] = min(room_for(self.scenario, vehicle, vehicle.carries), HUGE)
            if self.schedule and index < len(self.collectors):
                self._put_in_slot(row, index)
            if index < len(self.services):
                row["services"] = pointer_to(self.services[index])
            if lookup := self.nodes.lookup_for(vehicle):
                row["roads"] = lookup.roads.address, 1
            elif index % len(self.slots) and index < len(self.collectors):
                fill(row, km=table["km"][index - 1], minutes=table["minutes"][index - 1])
            elif legs := self.nodes.table_for(vehicle):
                self._point_to(row, "km", legs.km)
                if self.own_minutes:
                    self._point_to(
                        row, "minutes", legs.km * row["pace"] if legs.minutes is None else legs.minutes
                    )
        return table

    def _fill_collector(self, row: Any, vehicle: records.Vehicle) -> None:
        wage, premium = row["cost_per_min"], vehicle.overtime_per_hour.expected / 60
        guaranteed, overtime_from = vehicle.paid_hours * 60, min(vehicle.overtime_after * 60, HUGE)
        fill(
            row,
            bulk_capacity=min(vehicle.volume_m3 * vehicle.compaction * self.kinds.density, HUGE),
            energy_per_t=vehicle.energy_per_t,
            cost_per_t=vehicle.energy_per_t * vehicle.energy_price.expected,
            co2_per_t=vehicle.energy_per_t * vehicle.energy_co2,
            guaranteed_pay=wage * guaranteed + premium * max(guaranteed - overtime_from, 0.0),
            guaranteed_minutes=guaranteed,
            overtime_from=max(overtime_from, guaranteed),
            overtime_per_min=premium if overtime_from < HUGE else 0.0,
        )
        if guaranteed:  # a route's price may not fall as it grows, so the wage leaves the legs' prices
            fill(row, cost_per_min=0.0, extra_per_min=wage)

    def _put_in_slot(self, row: Any, index: int) -> None:
        settings, vehicle, (kind, slot) = (
            self.scenario.settings,
            self.fleet[index],
            divmod(index, len(self.slots)),
        )
        days = self.slots[slot]
        for field in DAILY_RATES:
            row[field] *= len(days)
        fill(
            row,
            owns_services=self._owns_services(index),
            kind=kind,
            slot=slot,
            days=sum(1 << day - 1 for day in days),
            times=len(days),
            count=MANY,
            daily_count=min(vehicle.count, MANY),
            standing_cost=self.scenario.standing_cost(vehicle)
            * (1 + settings.spare_share)
            * settings.cycle_days,
            load_min=vehicle.load_min_per_t.planned_demand(settings.confidence.time),
            paid_load_min=vehicle.load_min_per_t.expected,
        )

    def _point_to(self, row: Any, field: str, legs: Table) -> None:
        self._kept.append(np.ascontiguousarray(legs, np.float32))
        row[field] = pointer_to(self._kept[-1])


def fill(row: Any, **fields: Any) -> None:
    for name, value in fields.items():
        row[name] = value
