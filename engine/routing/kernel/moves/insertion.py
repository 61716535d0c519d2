"""Finds the cheapest gap for a stop."""

from engine.compiling import helper, inlined
from engine.compiling.rows import Rows, Single
from engine.routing.kernel.cost.assignment import ask
from engine.routing.kernel.cost.legs import drive_km, leg_minutes, leg_price, line_km
from engine.routing.kernel.cost.time_windows import overrun, time_with_stop
from engine.routing.kernel.cost.totals import excess, has_floor
from engine.routing.kernel.rng import below, uniform
from engine.routing.kernel.state.edits import first_tip_of
from engine.routing.kernel.state.layout import (
    BEYOND,
    HUGE,
    LATE,
    RANGE,
    Stop,
    Trip,
    Visit,
)
from engine.routing.kernel.state.search import Search

UNPLACED = HUGE / 2  # a stop that is out makes a detour of HUGE


@helper
def consider(search: Search, trip: Trip, after: int, node: int, price: float) -> None:
    """Test the route's limits, for a place that is the cheapest so far without them."""
    if uniform(search) < search.habits.blink:
        return
    strain = 0.0
    if search.limited:
        route, visit, index = search.routes[trip.route], search.visits[after], search.stop_of[node]
        vehicle, following = search.vehicles[route.vehicle], search.visits[visit.after].node
        task, weights = vehicle.tasks[index], search.weights
        there, back = drive_km(search, vehicle, visit.node, node), drive_km(search, vehicle, node, following)
        drives = (
            leg_minutes(search, vehicle, visit.node, node, there),
            leg_minutes(search, vehicle, node, following, back),
        )
        duration = route.minutes + drives[0] + drives[1] - visit.minutes + task.minutes
        late = overrun(vehicle, duration, 0.0)
        if search.timed:
            late, duration = time_with_stop(search, vehicle, after, index, drives)
        strain = weights[RANGE] * (
            excess(route.km + there + back - visit.km + task.km - vehicle.max_km) - route.range
        )
        strain += weights[LATE] * (late - route.late) + weights[BEYOND] * (
            excess(duration - search.shift_cap) - route.beyond
        )
    if price + strain < search.place_price:
        search.place_price, search.place_after, search.place_trip, search.place_node = (
            price + strain,
            after,
            trip.index,
            node,
        )
        search.place_is_clean = strain <= 0 and not trip.strained


@inlined
def try_gap(search: Search, trip: Trip, after: int, stop: Stop) -> None:
    visit = search.visits[after]
    if visit.asked == search.question:
        return
    visit.asked = search.question
    vehicle, node = search.vehicles[visit.vehicle], stop.node
    while True:
        # Reading along the stop's own row keeps a large table in the processor's cache.
        start, end = (node, visit.node) if search.symmetric and visit.node >= 0 else (visit.node, node)
        price = leg_price(search, vehicle, start, end) + leg_price(search, vehicle, node, visit.node_after)
        price += trip.surcharge - visit.price
        if price < search.place_price:
            consider(search, trip, after, node, price)
        if node == stop.other:
            return
        node = stop.other


@helper
def try_beside(search: Search, index: int, other: int) -> None:
    visit, stop = search.visits[other], search.stops[index]
    trip = search.trips[visit.trip]
    if trip.asked != search.question:
        ask(search, trip, index, stop)
    for side in range(2 if trip.surcharge < search.place_price else 0):
        try_gap(search, trip, other if side else visit.before, stop)


@inlined
def least_detour(search: Search, stop: Stop, visit: Visit) -> float:
    vehicle, node, detour = search.vehicles[visit.vehicle], stop.node, HUGE
    for _ in range(2 if search.two_way else 1):
        before = leg_price(search, vehicle, visit.node_before, node) + leg_price(
            search, vehicle, node, visit.node
        )
        after = leg_price(search, vehicle, visit.node, node) + leg_price(
            search, vehicle, node, visit.node_after
        )
        detour, node = min(detour, before - visit.price_in, after - visit.price), stop.other
    return detour


@inlined
def tabled_detour(km: Rows[Single], width: int, node: int, visit: Visit) -> float:
    before = km[max(visit.node_before, 0) * width + node] + km[node * width + visit.node]
    onward = km[node * width + max(visit.node_after, 0)]
    after = km[visit.node * width + node] + (onward if visit.node_after >= 0 else 0.0)
    return min(before * visit.rate - visit.price_in, after * visit.rate - visit.price)


@helper
def try_among(search: Search, index: int, others: Rows[int], first: int, end: int) -> None:
    """Most of the time goes here, so the loop has no branch that is hard to predict."""
    stop, visits, trips, question = search.stops[index], search.visits, search.trips, search.question
    least = stop.least_price if has_floor(search) else -HUGE / 4
    km, width, node, other = search.vehicles[0].km, search.node_count, stop.node, stop.other
    symmetric, one_table, best = search.symmetric, search.one_table, search.place_price
    for place in range(first, end):
        visit = visits[others[place]]
        if symmetric:
            before, after = max(visit.node_before, 0), max(visit.node_after, 0)
            if one_table:
                row = node * width
                back, beside, onward = km[row + before], km[row + visit.node], km[row + after]
            else:
                back, beside, onward = (
                    line_km(search, node, before),
                    line_km(search, node, visit.node),
                    line_km(search, node, after),
                )
            onward = onward if visit.node_after >= 0 else 0.0
            detour = beside * visit.rate + min(
                back * visit.rate - visit.price_in, onward * visit.rate - visit.price
            )
        elif one_table:
            detour = min(tabled_detour(km, width, node, visit), tabled_detour(km, width, other, visit))
        else:
            detour = least_detour(search, stop, visit)
        trip = trips[max(visit.trip, 0)]
        surcharge = trip.surcharge
        if detour + (surcharge if trip.asked == question else least) < best:
            try_beside(search, index, others[place])
            best = search.place_price


@inlined
def list_ends(search: Search) -> int:
    """Note the first and last stops of the trips just changed, and of a few others."""
    trips, count = search.trip_end - search.locked_trips, 0
    touched = min(search.trips_touched, search.habits.far_trips) if trips > search.habits.far_trips else 0
    far = below(search, trips)
    for place in range(touched + min(trips, search.habits.far_trips)):
        far = far + 1 if far + 1 < trips else 0
        trip = search.trips[search.old_trips[place].index if place < touched else search.locked_trips + far]
        search.ends[count], search.ends[count + 1] = (
            trip.head,
            search.visits[first_tip_of(search, trip.index)].before,
        )
        count += 2 * (trip.route >= 0)
    return count


@helper
def find_place(search: Search, index: int) -> None:
    search.question += 1
    search.place_price, search.place_is_clean = UNPLACED, False
    first, nearest = index * search.near_count, min(search.habits.neighbours, search.near_count)
    try_among(search, index, search.near, first, first + nearest)
    if not search.place_is_clean or uniform(search) < search.habits.far_share:
        try_among(
            search,
            index,
            search.near,
            first + nearest,
            first + min(nearest + search.habits.more_neighbours, search.near_count),
        )
        try_among(search, index, search.ends, 0, list_ends(search))
