"""Follows a route visit by visit: its km, its paid time and its clock."""

from engine.compiling import helper, inlined
from engine.methods.nsga2.kernel.decoder import Decoder, Drive, beyond
from engine.routing.kernel.cost.legs import drive_km, leg_minutes
from engine.routing.kernel.state.layout import NEVER, SLACK, Site

Stretch = tuple[float, float, float, float]  # minutes, lateness, and the earliest and latest start


@inlined
def then(stretch: Stretch, minutes: float, opens: float, closes: float) -> Stretch:
    """Followed by these minutes, which must begin within a window."""
    so_far, late, earliest, latest = stretch
    reached = so_far - late
    wait, more = max(opens - reached - latest, 0.0), max(earliest + reached - closes, 0.0)
    return (
        so_far + minutes + wait,
        late + more,
        max(opens - reached, earliest) - wait,
        min(closes - reached, latest) + more,
    )


@inlined
def better(one: Stretch, other: Stretch) -> Stretch:
    if abs(one[1] - other[1]) > SLACK:
        return one if one[1] < other[1] else other
    return one if one[0] <= other[0] + 1e-9 else other


@helper
def set_out(decoder: Decoder, drive: Drive, vehicle: int, base: int) -> None:
    home = decoder.sites[base]
    drive.vehicle, drive.base, drive.node = vehicle, base, home.node
    drive.stops = drive.trips = drive.wastes = 0
    drive.on_board = drive.tonnes = drive.km = drive.paid = drive.fee = 0.0
    drive.minutes, drive.late, drive.earliest, drive.latest = 0.0, 0.0, home.opens, home.closes
    drive.rested_minutes, drive.rested_late = 0.0, NEVER
    drive.rested_earliest, drive.rested_latest = home.opens, home.closes


@helper
def visit(decoder: Decoder, drive: Drive, node: int, opens: float, closes: float, work: float) -> None:
    search = decoder.search
    vehicle = search.vehicles[drive.vehicle]
    km = drive_km(search, vehicle, drive.node, node)
    leg = leg_minutes(search, vehicle, drive.node, node, km)
    drive.node, drive.km, drive.paid = node, drive.km + km, drive.paid + leg
    plain = (drive.minutes, drive.late, drive.earliest, drive.latest)
    if vehicle.break_min > 0:
        rested = (drive.rested_minutes, drive.rested_late, drive.rested_earliest, drive.rested_latest)
        resting = then(plain, leg + vehicle.break_min, vehicle.break_from - leg, vehicle.break_to)
        rested = better(
            then(resting, work, opens, closes), then(rested, leg + work, opens - leg, closes - leg)
        )
        drive.rested_minutes, drive.rested_late, drive.rested_earliest, drive.rested_latest = rested
    drive.minutes, drive.late, drive.earliest, drive.latest = then(
        plain, leg + work, opens - leg, closes - leg
    )


@helper
def serve(decoder: Decoder, drive: Drive, node: int) -> None:
    search = decoder.search
    stop = search.stops[search.stop_of[node]]
    task = search.vehicles[drive.vehicle].tasks[search.stop_of[node]]
    visit(decoder, drive, node, stop.opens, stop.closes, task.minutes)
    drive.km += task.km
    drive.paid += task.paid
    drive.fee += task.fee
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
    if vehicle.break_min > 0:
        early = then((drive.minutes, drive.late, drive.earliest, drive.latest), 0.0, -NEVER, vehicle.break_to)
        day = better(early, (drive.rested_minutes, drive.rested_late, 0.0, 0.0))
        drive.minutes, drive.late = day[0], day[1]
    overtime = beyond(drive.late, 0.0, 60.0) + beyond(drive.minutes, vehicle.max_minutes, 60.0)
    return overtime + beyond(drive.km, vehicle.max_km, decoder.leg_km)
