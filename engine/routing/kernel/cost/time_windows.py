"""Windows and the break, tested in constant time from spans that are worked out only when asked for.

Each visit has four spans: from the route's start to it and from it to the end, each without and with the
break. Of the gaps that could hold the break, a span keeps the one that leaves most room, so a route is never
thought shorter than it is. The spans known are always a head and a tail of the route.
"""

from engine.compiling import helper, inlined
from engine.routing.kernel.state.layout import HUGE, NEVER, Route, Vehicle
from engine.routing.kernel.state.search import Search

Times = tuple[float, float, float, float]  # as a Span
AHEAD, BEHIND = 0, 1
IMPOSSIBLE = (0.0, HUGE, -NEVER, NEVER)
CLOCK_SLACK = 1e-5  # minutes; tables hold single floats


@inlined
def joined(first: Times, drive: float, second: Times) -> Times:
    reached = first[0] - first[1] + drive if first[1] < HUGE else 0.0
    wait = max(second[2] - reached - first[3], 0.0)
    late = max(first[2] + reached - second[3], 0.0)
    return (
        first[0] + second[0] + drive + wait,
        first[1] + second[1] + late,
        max(second[2] - reached, first[2]) - wait,
        min(second[3] - reached, first[3]) + late,
    )


@inlined
def joined_with_break(vehicle: Vehicle, first: Times, drive: float, second: Times) -> Times:
    pause = (vehicle.break_min, 0.0, vehicle.break_from, vehicle.break_to + drive)
    return joined(joined(first, drive, pause), 0.0, second)


@inlined
def roomier(one: Times, other: Times, side: int) -> Times:
    if abs(one[1] - other[1]) > 1e-7:
        return one if one[1] < other[1] else other
    lead = other[2] + other[0] - one[2] - one[0] if side == AHEAD else one[3] - other[3]
    if abs(lead) > 1e-7:
        return one if lead > 0 else other
    return one if one[0] <= other[0] else other


@inlined
def stop_times(search: Search, vehicle: Vehicle, stop: int) -> Times:
    return (vehicle.tasks[stop].minutes, 0.0, search.stops[stop].opens, search.stops[stop].closes)


@inlined
def own_times(search: Search, vehicle: Vehicle, index: int) -> Times:
    if index < search.stop_count:
        return stop_times(search, vehicle, index)
    site = search.sites[search.visits[index].site]
    return (site.stay if index >= search.first_tip else 0.0, 0.0, site.opens, site.closes)


@inlined
def read(search: Search, index: int, side: int, rested: int) -> Times:
    span = search.spans[4 * index + 2 * side + rested]
    return (span.duration, span.late, span.earliest, span.latest)


@inlined
def write(search: Search, index: int, side: int, rested: int, times: Times) -> None:
    span = search.spans[4 * index + 2 * side + rested]
    span.duration, span.late, span.earliest, span.latest = times


@helper
def forget(search: Search, index: int, side: int) -> None:
    """Drop the spans that pass through this visit."""
    search.timing_known[2 * index + side] = False
    while True:
        index = search.visits[index].after if side == AHEAD else search.visits[index].before
        if index < 0 or not search.timing_known[2 * index + side]:
            return
        search.timing_known[2 * index + side] = False


@helper
def know_ahead(search: Search, vehicle: Vehicle, target: int) -> None:
    index = target
    while not search.timing_known[2 * index + AHEAD] and search.visits[index].before >= 0:
        index = search.visits[index].before
    plain, rested = own_times(search, vehicle, index), IMPOSSIBLE
    if search.timing_known[2 * index + AHEAD]:
        plain, rested = read(search, index, AHEAD, 0), read(search, index, AHEAD, 1)
    while True:
        write(search, index, AHEAD, 0, plain)
        write(search, index, AHEAD, 1, rested)
        search.timing_known[2 * index + AHEAD] = True
        if index == target:
            return
        drive = search.visits[index].minutes
        index = search.visits[index].after
        own = own_times(search, vehicle, index)
        if vehicle.break_min > 0:
            rested = joined(rested, drive, own)
            if rested[1] >= HUGE or plain[2] + plain[0] - plain[1] <= vehicle.break_to:
                rested = roomier(rested, joined_with_break(vehicle, plain, drive, own), AHEAD)
        plain = joined(plain, drive, own)


@helper
def know_behind(search: Search, vehicle: Vehicle, target: int) -> None:
    index = target
    while not search.timing_known[2 * index + BEHIND] and search.visits[index].after >= 0:
        index = search.visits[index].after
    plain, rested = own_times(search, vehicle, index), IMPOSSIBLE
    if search.timing_known[2 * index + BEHIND]:
        plain, rested = read(search, index, BEHIND, 0), read(search, index, BEHIND, 1)
    while True:
        write(search, index, BEHIND, 0, plain)
        write(search, index, BEHIND, 1, rested)
        search.timing_known[2 * index + BEHIND] = True
        if index == target:
            return
        index = search.visits[index].before
        drive = search.visits[index].minutes
        own = own_times(search, vehicle, index)
        if vehicle.break_min > 0:
            rested = joined(own, drive, rested)
            if rested[1] >= HUGE or plain[3] >= vehicle.break_from + vehicle.break_min:
                rested = roomier(rested, joined_with_break(vehicle, own, drive, plain), BEHIND)
        plain = joined(own, drive, plain)


@inlined
def overrun(vehicle: Vehicle, duration: float, late: float) -> float:
    late += max(duration - vehicle.max_minutes, 0.0)
    return late if late > CLOCK_SLACK else 0.0


@helper
def finish(
    search: Search, vehicle: Vehicle, plain: Times, rested: Times, drive: float, rest: int
) -> tuple[float, float]:
    """Minutes late and in all, of a route whose head is given and whose tail begins at the visit `rest`."""
    know_behind(search, vehicle, rest)
    tail = read(search, rest, BEHIND, 0)
    whole = joined(plain, drive, tail)
    if vehicle.break_min <= 0:
        return overrun(vehicle, whole[0], whole[1]), whole[0]
    early = max(whole[2] + whole[0] - whole[1] - vehicle.break_to, 0.0)
    late, duration = overrun(vehicle, whole[0], whole[1] + early), whole[0]
    for way in range(3 if late > 0 else 0):
        if way == 0:
            whole = joined_with_break(vehicle, plain, drive, tail)
        else:
            whole = joined(rested if way == 1 else plain, drive, read(search, rest, BEHIND, way - 1))
        missed = overrun(vehicle, whole[0], whole[1])
        if missed < late or (missed == late and whole[0] < duration):
            late, duration = missed, whole[0]
    return late, duration


@helper
def time_route(search: Search, route: Route) -> tuple[float, float]:
    vehicle, seam = search.vehicles[route.vehicle], search.visits[route.seam]
    know_ahead(search, vehicle, route.seam)
    plain, rested = read(search, route.seam, AHEAD, 0), read(search, route.seam, AHEAD, 1)
    return finish(search, vehicle, plain, rested, seam.minutes, seam.after)


@helper
def time_with_stop(
    search: Search, vehicle: Vehicle, after: int, stop: int, drives: tuple[float, float]
) -> tuple[float, float]:
    know_ahead(search, vehicle, after)
    plain, rested = read(search, after, AHEAD, 0), read(search, after, AHEAD, 1)
    own = stop_times(search, vehicle, stop)
    if vehicle.break_min > 0:
        rested = roomier(
            joined(rested, drives[0], own), joined_with_break(vehicle, plain, drives[0], own), AHEAD
        )
    return finish(
        search, vehicle, joined(plain, drives[0], own), rested, drives[1], search.visits[after].after
    )
