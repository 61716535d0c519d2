"""Windows and the break, tested in constant time from duration segments that are worked out on demand.

Each visit has four: from the route's start to it and from it to the end, each without and with the break. Of
the gaps that could hold the break, a segment keeps the one that leaves most room, so a route is never thought
shorter than it is. The segments known are always a head and a tail of the route.
"""

from engine.compiling import helper, inlined
from engine.routing import duration_segment
from engine.routing.duration_segment import UNDRIVABLE, DurationSegment
from engine.routing.kernel.cost.terms import lateness
from engine.routing.kernel.state.numbering import start_of
from engine.routing.kernel.state.problem import NEVER, Vehicle
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route
from engine.routing.params import RESIDUE

merge, earliest_end = inlined(duration_segment.merge), inlined(duration_segment.earliest_end)
FORWARD, BACKWARD = 0, 1
PLAIN, RESTED = 0, 1
IMPOSSIBLE = DurationSegment(0.0, UNDRIVABLE, -NEVER, NEVER)


@inlined
def merge_with_break(
    vehicle: Vehicle, first: DurationSegment, drive: float, second: DurationSegment
) -> DurationSegment:
    """The break may interrupt the drive."""
    pause = DurationSegment(vehicle.break_min, 0.0, vehicle.break_from, vehicle.break_to + drive)
    return merge(merge(first, drive, pause), 0.0, second)


@inlined
def roomier(one: DurationSegment, other: DurationSegment, side: int) -> DurationSegment:
    if abs(one.time_warp - other.time_warp) > RESIDUE:
        return one if one.time_warp < other.time_warp else other
    lead = one.latest_start - other.latest_start
    if side == FORWARD:
        lead = other.earliest_start + other.duration - one.earliest_start - one.duration
    if abs(lead) > RESIDUE:
        return one if lead > 0 else other
    return one if one.duration <= other.duration else other


@inlined
def stop_segment(search: Search, vehicle: Vehicle, stop: int) -> DurationSegment:
    return DurationSegment(
        vehicle.services[stop].minutes, 0.0, search.stops[stop].opens, search.stops[stop].closes
    )


@inlined
def visit_segment(search: Search, vehicle: Vehicle, index: int) -> DurationSegment:
    if index < search.stop_count:
        return stop_segment(search, vehicle, index)
    site = search.sites[search.visits[index].site]
    return DurationSegment(
        site.stay if index >= search.first_unloading else 0.0, 0.0, site.opens, site.closes
    )


@inlined
def stored(search: Search, index: int, side: int, rested: int) -> DurationSegment:
    return search.durations[4 * index + 2 * side + rested]


@inlined
def store(search: Search, index: int, side: int, plain: DurationSegment, rested: DurationSegment) -> None:
    search.durations[4 * index + 2 * side + PLAIN] = plain
    search.durations[4 * index + 2 * side + RESTED] = rested
    search.timing_known[2 * index + side] = True


@helper
def invalidate(search: Search, index: int, side: int) -> None:
    """Drop the segments that pass through this visit."""
    search.timing_known[2 * index + side] = False
    while True:
        index = search.visits[index].after if side == FORWARD else search.visits[index].before
        if index < 0 or not search.timing_known[2 * index + side]:
            return
        search.timing_known[2 * index + side] = False


@helper
def extend_forward(search: Search, vehicle: Vehicle, target: int) -> None:
    index = target
    while not search.timing_known[2 * index + FORWARD] and search.visits[index].before >= 0:
        index = search.visits[index].before
    plain, rested = visit_segment(search, vehicle, index), IMPOSSIBLE
    if search.timing_known[2 * index + FORWARD]:
        plain, rested = stored(search, index, FORWARD, PLAIN), stored(search, index, FORWARD, RESTED)
    while True:
        store(search, index, FORWARD, plain, rested)
        if index == target:
            return
        drive = search.visits[index].minutes
        index = search.visits[index].after
        own = visit_segment(search, vehicle, index)
        if vehicle.break_min > 0:
            rested = merge(rested, drive, own)
            if rested.time_warp >= UNDRIVABLE or earliest_end(plain) <= vehicle.break_to:
                rested = roomier(rested, merge_with_break(vehicle, plain, drive, own), FORWARD)
        plain = merge(plain, drive, own)


@helper
def extend_backward(search: Search, vehicle: Vehicle, target: int) -> None:
    index = target
    while not search.timing_known[2 * index + BACKWARD] and search.visits[index].after >= 0:
        index = search.visits[index].after
    plain, rested = visit_segment(search, vehicle, index), IMPOSSIBLE
    if search.timing_known[2 * index + BACKWARD]:
        plain, rested = stored(search, index, BACKWARD, PLAIN), stored(search, index, BACKWARD, RESTED)
    while True:
        store(search, index, BACKWARD, plain, rested)
        if index == target:
            return
        index = search.visits[index].before
        drive = search.visits[index].minutes
        own = visit_segment(search, vehicle, index)
        if vehicle.break_min > 0:
            rested = merge(own, drive, rested)
            if rested.time_warp >= UNDRIVABLE or plain.latest_start >= vehicle.break_from + vehicle.break_min:
                rested = roomier(rested, merge_with_break(vehicle, own, drive, plain), BACKWARD)
        plain = merge(own, drive, plain)


@inlined
def has_break(search: Search, vehicle: Vehicle, route: Route, first: int) -> bool:
    """Not if the base or the first stop opens only after the break is over."""
    opens = search.stops[first].opens if first < search.stop_count else -NEVER
    return vehicle.break_min > 0 and max(opens, search.sites[route.base].opens) <= vehicle.break_to


@helper
def time_with_tail(
    search: Search,
    vehicle: Vehicle,
    plain: DurationSegment,
    rested: DurationSegment,
    drive: float,
    rest: int,
    breaks: bool,
) -> tuple[float, float]:
    """The time warp and duration of a route whose head is given and whose tail begins at the visit `rest`."""
    extend_backward(search, vehicle, rest)
    tail = stored(search, rest, BACKWARD, PLAIN)
    whole = merge(plain, drive, tail)
    if not breaks:
        return whole.time_warp, whole.duration
    # A route needs no break if it ends before the break is due.
    time_warp, duration = whole.time_warp + max(earliest_end(whole) - vehicle.break_to, 0.0), whole.duration
    least = lateness(vehicle, duration, time_warp)
    for way in range(3 if least > 0 else 0):  # the break is in the gap, the head or the tail
        if way == 0:
            whole = merge_with_break(vehicle, plain, drive, tail)
        else:
            whole = merge(rested if way == 1 else plain, drive, stored(search, rest, BACKWARD, way - 1))
        late = lateness(vehicle, whole.duration, whole.time_warp)
        if late < least or (late == least and whole.duration < duration):
            least, time_warp, duration = late, whole.time_warp, whole.duration
    return time_warp, duration


@helper
def time_route(search: Search, route: Route) -> tuple[float, float]:
    vehicle, index = search.vehicles[route.vehicle], route.last_change
    extend_forward(search, vehicle, index)
    plain, rested = stored(search, index, FORWARD, PLAIN), stored(search, index, FORWARD, RESTED)
    breaks = has_break(search, vehicle, route, search.visits[start_of(search, route.index)].after)
    visit = search.visits[index]
    return time_with_tail(search, vehicle, plain, rested, visit.minutes, visit.after, breaks)


@helper
def time_with_stop(
    search: Search, route: Route, after: int, stop: int, drives: tuple[float, float]
) -> tuple[float, float]:
    vehicle, start = search.vehicles[route.vehicle], start_of(search, route.index)
    extend_forward(search, vehicle, after)
    plain, rested = stored(search, after, FORWARD, PLAIN), stored(search, after, FORWARD, RESTED)
    own, (there, onward) = stop_segment(search, vehicle, stop), drives
    breaks = has_break(search, vehicle, route, stop if after == start else search.visits[start].after)
    if breaks:
        rested = roomier(merge(rested, there, own), merge_with_break(vehicle, plain, there, own), FORWARD)
    return time_with_tail(
        search, vehicle, merge(plain, there, own), rested, onward, search.visits[after].after, breaks
    )
