"""Follows a route visit by visit: its km, its paid time and its clock."""

from engine.compiling import helper, inlined
from engine.methods.nsga2.kernel.decoder import Decoder, Drive, beyond
from engine.routing.duration_segment import DurationSegment
from engine.routing.kernel.cost.legs import drive_km, leg_minutes
from engine.routing.kernel.cost.time_windows import merge, merge_with_break
from engine.routing.kernel.state.problem import NEVER
from engine.routing.kernel.state.solution import Site
from engine.routing.params import SLACK, TIE


@inlined
def better(one: DurationSegment, other: DurationSegment) -> DurationSegment:
    if abs(one.time_warp - other.time_warp) > SLACK:
        return one if one.time_warp < other.time_warp else other
    return one if one.duration <= other.duration + TIE else other


@helper
def set_out(decoder: Decoder, drive: Drive, vehicle: int, base: int) -> None:
    home = decoder.sites[base]
    drive.vehicle, drive.base, drive.node = vehicle, base, home.node
    drive.stops = drive.trips = drive.wastes = 0
    drive.on_board = drive.tonnes = drive.km = drive.paid = drive.fee = 0.0
    truck = decoder.search.vehicles[vehicle]
    drive.has_break = truck.break_min > 0 and home.opens <= truck.break_to
    drive.clock = DurationSegment(0.0, 0.0, home.opens, home.closes)
    drive.rested = DurationSegment(0.0, NEVER, home.opens, home.closes)


@helper
def visit(decoder: Decoder, drive: Drive, node: int, opens: float, closes: float, work: float) -> None:
    search = decoder.search
    vehicle = search.vehicles[drive.vehicle]
    km = drive_km(search, vehicle, drive.node, node)
    leg = leg_minutes(search, vehicle, drive.node, node, km)
    drive.node, drive.km, drive.paid = node, drive.km + km, drive.paid + leg
    own = DurationSegment(work, 0.0, opens, closes)
    if drive.has_break:
        drive.rested = better(merge_with_break(vehicle, drive.clock, leg, own), merge(drive.rested, leg, own))
    drive.clock = merge(drive.clock, leg, own)


@helper
def serve(decoder: Decoder, drive: Drive, node: int) -> None:
    search = decoder.search
    stop = search.stops[search.stop_of[node]]
    service = search.vehicles[drive.vehicle].services[search.stop_of[node]]
    if drive.stops == 0 and stop.opens > search.vehicles[drive.vehicle].break_to:
        drive.has_break = False
    visit(decoder, drive, node, stop.opens, stop.closes, service.minutes)
    drive.km += service.km
    drive.paid += service.paid
    drive.fee += service.fee
    drive.stops += 1
    drive.wastes |= stop.wastes
    drive.on_board += stop.tonnes
    drive.tonnes += stop.tonnes


@helper
def unload(decoder: Decoder, drive: Drive, site: Site) -> None:
    visit(decoder, drive, site.node, site.opens, site.closes, site.stay)
    drive.paid += site.stay if decoder.search.queue else site.unload_min
    drive.wastes &= ~site.accepts


@helper
def end_day(decoder: Decoder, drive: Drive) -> float:
    """The penalty of the whole route. Its minutes are then those of the day."""
    vehicle, home = decoder.search.vehicles[drive.vehicle], decoder.sites[drive.base]
    if vehicle.returns and drive.node != home.node:
        visit(decoder, drive, home.node, home.opens, home.closes, 0.0)
    day = drive.clock
    if drive.has_break:
        day = better(merge(day, 0.0, DurationSegment(0.0, 0.0, -NEVER, vehicle.break_to)), drive.rested)
    drive.minutes = day.duration
    overtime = beyond(day.time_warp, 0.0, 60.0) + beyond(drive.minutes, vehicle.max_minutes, 60.0)
    return overtime + beyond(drive.km, vehicle.max_km, decoder.leg_km)
