"""The second leg: shuttles, and tours in the order of each waste's string of stations."""

import numpy as np

from engine.compiling import helper
from engine.methods.nsga2.kernel.decoder import DRIVE, TRIAL, Decoder, Drive, beyond, gene
from engine.methods.nsga2.kernel.route_state import set_out, visit
from engine.routing.kernel.cost.legs import drive_km
from engine.routing.kernel.cost.measures import FLEET_COST, IMPACT, LONGEST, TRANSPORT_COST
from engine.routing.kernel.state.problem import HUGE, NEVER, PLANT
from engine.routing.kernel.state.solution import JOINS, STAYS, Shipment, Site
from engine.routing.params import SLACK


@helper
def pay(decoder: Decoder, drive: Drive, times: int) -> None:
    vehicle, measures = decoder.search.vehicles[drive.vehicle], decoder.measures
    measures[TRANSPORT_COST] += times * (
        vehicle.cost_per_km * drive.km + vehicle.cost_per_min * drive.paid + drive.fee
    )
    measures[FLEET_COST] += times * vehicle.fixed_cost
    measures[IMPACT] += times * vehicle.co2_per_km * drive.km
    measures[LONGEST] = max(measures[LONGEST], drive.minutes)
    if drive.km >= decoder.search.unreachable_km:
        decoder.penalty += 1.0


@helper
def call_at(decoder: Decoder, drive: Drive, site: int) -> None:
    visit(decoder, drive, decoder.sites[site].node, -NEVER, NEVER, 0.0)
    drive.minutes = drive.paid


@helper
def plant_for(decoder: Decoder, station: Site, waste: int, tonnes: float) -> int:
    search, chosen, least = decoder.search, -1, HUGE
    for place in range(decoder.opened_count):
        site = decoder.sites[decoder.opened[place]]
        if site.kind == PLANT and site.accepts >> waste & 1:
            km = drive_km(search, search.vehicles[0], station.node, site.node)
            if site.tonnes + tonnes > site.capacity + SLACK:
                km += search.unreachable_km
            if km < least:
                chosen, least = site.index, km
    return chosen


@helper
def tour_vehicle(decoder: Decoder, waste: int, tonnes: float) -> int:
    """The first with room, if possible one that is still free; -1 where none has room."""
    chosen = -1
    for kind in range(decoder.search.vehicle_count):
        vehicle = decoder.search.vehicles[kind]
        if vehicle.tours == waste and tonnes <= vehicle.capacity + SLACK:
            if decoder.used[kind] < vehicle.count:
                return kind
            chosen = kind
    return chosen


@helper
def send_shuttles(decoder: Decoder, row: Shipment, waste: int, tonnes: float) -> float:
    """The tonnes that are left for a tour."""
    shuttle = decoder.search.shuttles[waste]
    if shuttle < 0:
        return tonnes
    room = decoder.search.vehicles[shuttle].capacity
    row.shuttles = int(np.floor(tonnes / room + SLACK))
    rest = tonnes - row.shuttles * room
    if rest > SLACK and tour_vehicle(decoder, waste, rest) < 0:
        row.shuttles, rest = row.shuttles + 1, 0.0
    if row.shuttles:
        drive = decoder.drives[TRIAL]
        set_out(decoder, drive, shuttle, row.plant)
        call_at(decoder, drive, row.station)
        call_at(decoder, drive, row.plant)
        pay(decoder, drive, row.shuttles)
    return rest


@helper
def end_tour(decoder: Decoder) -> None:
    tour = decoder.drives[DRIVE]
    if tour.stops:
        call_at(decoder, tour, tour.base)
        pay(decoder, tour, 1)
        decoder.penalty += beyond(tour.km, decoder.search.vehicles[tour.vehicle].max_km, decoder.leg_km)
    tour.stops = 0


@helper
def ride(decoder: Decoder, row: Shipment, waste: int, tonnes: float, is_cut: bool) -> None:
    tour, trial, kind = decoder.drives[DRIVE], decoder.drives[TRIAL], tour_vehicle(decoder, waste, tonnes)
    if kind < 0:
        decoder.penalty += 1.0
        return
    row.rides = kind
    is_free = decoder.used[kind] < decoder.search.vehicles[kind].count
    if tour.stops and tour.base == row.plant and not (is_cut and is_free):
        vehicle = decoder.search.vehicles[tour.vehicle]
        decoder.drives[TRIAL] = tour
        call_at(decoder, trial, row.station)
        call_at(decoder, trial, row.plant)
        if tour.tonnes + tonnes <= vehicle.capacity + SLACK and trial.km <= vehicle.max_km + SLACK:
            row.rides = JOINS
    if row.rides != JOINS:
        end_tour(decoder)
        set_out(decoder, tour, kind, row.plant)
        decoder.used[kind] += 1
    call_at(decoder, tour, row.station)
    tour.stops, tour.tonnes = tour.stops + 1, tour.tonnes + tonnes


@helper
def haul(decoder: Decoder, waste: int) -> None:
    rows, is_cut = waste * decoder.station_count, False
    decoder.drives[DRIVE].stops = 0
    for place in range(decoder.tour_genes):
        index = gene(decoder, decoder.tours_at + waste * decoder.tour_genes + place)
        if index >= decoder.station_count:
            is_cut = True
            continue
        station, row = decoder.sites[decoder.stations[index]], decoder.shipments[rows]
        stock, rows = decoder.stocks[station.index * decoder.search.waste_count + waste], rows + 1
        row.station, row.plant, row.shuttles, row.rides = station.index, 0, 0, STAYS
        if stock.planned <= SLACK:
            continue
        found = plant_for(decoder, station, waste, stock.planned)
        if found < 0:
            decoder.penalty += 1.0
            continue
        plant = decoder.sites[found]
        row.plant, plant.is_open = found, True
        plant.tonnes += stock.planned
        plant.expected += stock.expected
        rest = send_shuttles(decoder, row, waste, stock.planned)
        if rest > SLACK:
            ride(decoder, row, waste, rest, is_cut)
            is_cut = False
    end_tour(decoder)
