"""Puts stops back, one by one, each where it is cheapest."""

from engine.compiling import helper, inlined
from engine.routing.kernel.chance import below, uniform
from engine.routing.kernel.edits import first_tip_of, lay, unloads_at_base
from engine.routing.kernel.layout import (
    BEYOND,
    COUNT,
    DEPOT,
    HUGE,
    LATE,
    LOAD,
    OVER,
    RANGE,
    SHORT,
    TRANSPORT,
    Stop,
    Trip,
    Vehicle,
)
from engine.routing.kernel.legs import drive_km, drive_price, leg_minutes, leg_price
from engine.routing.kernel.openings import open_for
from engine.routing.kernel.pricing import excess, guess, settle, site_price
from engine.routing.kernel.search import Search
from engine.routing.kernel.timing import overrun, time_with_stop
from engine.routing.kernel.tips import mend_tips


@helper
def new_tip_price(search: Search, vehicle: Vehicle, trip: Trip, waste: int) -> float:
    """About what it costs to call at one more plant, for a waste that the trip does not yet unload."""
    first = first_tip_of(search, trip.index)
    least = search.weights[COUNT]
    for outlet in range(search.outlet_count):
        site = search.sites[search.outlets[outlet]]
        for place in range(trip.tips + 1 if site.accepts >> waste & 1 else 0):
            visit = search.visits[first + place - 1 if place else search.visits[first].before]
            there = (
                drive_price(search, vehicle, visit.node, site.node) + site.unload_min * vehicle.minute_price
            )
            least = min(
                least,
                there
                + drive_price(search, vehicle, site.node, search.visits[visit.after].node)
                - visit.price,
            )
    return least


@helper
def site_rise(search: Search, trip: Trip, index: int, tonnes: float, expected: float) -> float:
    site, weights = search.sites[index], search.weights
    if tonnes + site.tonnes + site.hauled > site.capacity:
        trip.strained = True
    now = (
        site_price(search, site, 0.0, 0.0, 0, 0.0)
        if search.queue
        else weights[TRANSPORT] * site.transport + weights[OVER] * site.over + weights[SHORT] * site.short
    )
    return site_price(search, site, tonnes, expected, 0, 0.0) - now


@helper
def waste_surcharge(search: Search, trip: Trip, index: int) -> float:
    route, stop = search.routes[trip.route], search.stops[index]
    vehicle, price = search.vehicles[route.vehicle], 0.0
    sink, tonnes, expected = -1, 0.0, 0.0
    for waste in range(search.waste_count):
        if not stop.wastes >> waste & 1:
            continue
        load, amount = (
            search.loads[trip.index * search.waste_count + waste],
            search.amounts[index * search.waste_count + waste],
        )
        over = load.planned - vehicle.compartments[waste]
        if route.forbids >> waste & 1:
            price, trip.strained = price + search.weights[COUNT], True
        elif over + amount.planned > 0:
            price += search.weights[LOAD] * (
                excess(over + amount.planned, search.step) - excess(over, search.step)
            )
            trip.strained = True
        if load.sink < 0:
            price += (
                0.0 if unloads_at_base(search, route.base) else new_tip_price(search, vehicle, trip, waste)
            )
        elif search.weighs and search.sites[load.sink].kind != DEPOT:
            if sink >= 0 and sink != load.sink:
                price, tonnes, expected = price + site_rise(search, trip, sink, tonnes, expected), 0.0, 0.0
            sink, tonnes, expected = load.sink, tonnes + amount.planned, expected + amount.expected
            if search.hauling:
                price += amount.planned * search.stocks[sink * search.waste_count + waste].steer
    return price + site_rise(search, trip, sink, tonnes, expected) if sink >= 0 else price


@inlined
def ask(search: Search, trip: Trip, index: int, stop: Stop) -> None:
    """Work out what the stop adds to this trip wherever in it it goes."""
    route = search.routes[trip.route]
    vehicle, price = search.vehicles[route.vehicle], 0.0
    over, day_over = trip.tonnes - vehicle.capacity, route.tonnes - vehicle.max_tonnes
    trip.asked, trip.strained = search.question, False
    if over + stop.tonnes > 0 or day_over + stop.tonnes > 0 or route.stops >= vehicle.max_stops:
        load = excess(over + stop.tonnes, search.step) - excess(over, search.step)
        load += excess(day_over + stop.tonnes, search.step) - route.load
        price = search.weights[LOAD] * load + (
            search.weights[COUNT] if route.stops >= vehicle.max_stops else 0.0
        )
        trip.strained = price > 0
    if search.tasked:
        task = vehicle.tasks[index]
        price += (
            task.km * vehicle.km_price
            + task.paid * vehicle.minute_price
            + task.fee * search.weights[TRANSPORT]
        )
    if price < search.place_price or not search.aborts:
        if search.weighs and search.sites[route.base].kind == DEPOT:
            price += site_rise(search, trip, route.base, stop.tonnes, stop.expected)
        if search.by_waste or stop.wastes & ~trip.accepted:
            price += waste_surcharge(search, trip, index)
    trip.surcharge = price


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
            excess(route.km + there + back - visit.km + task.km - vehicle.max_km, 0.0) - route.range
        )
        strain += weights[LATE] * (late - route.late) + weights[BEYOND] * (
            excess(duration - search.shift_cap, 0.0) - route.beyond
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
def try_gap(search: Search, trip: Trip, vehicle: Vehicle, after: int, stop: Stop) -> None:
    visit = search.visits[after]
    if visit.asked == search.question:
        return
    visit.asked = search.question
    node, following = stop.node, search.visits[visit.after].node
    while True:
        # Reading along the stop's own row keeps a large table in the processor's cache.
        start, end = (node, visit.node) if search.symmetric and visit.node >= 0 else (visit.node, node)
        price = (
            leg_price(search, vehicle, start, end)
            + leg_price(search, vehicle, node, following)
            - visit.price
            + trip.surcharge
        )
        if price < search.place_price:
            consider(search, trip, after, node, price)
        if node == stop.other:
            return
        node = stop.other


@helper
def find_place(search: Search, index: int) -> None:
    """Try both sides of the stop's neighbours, and then the ends of the trips just changed and of a few others."""
    search.question += 1
    search.place_price, search.place_is_clean = HUGE, False
    stop, wanted = search.stops[index], search.habits.neighbours
    trips = search.trip_end - search.locked_trips
    touched = search.trips_touched if trips > search.habits.far_trips else 0
    place, last, far = (
        0,
        search.near_count + touched + min(trips, search.habits.far_trips),
        below(search, trips),
    )
    while place < last:
        if place < search.near_count:
            other = search.near[index * search.near_count + place]
            place += 1
            if search.visits[other].trip < 0:
                continue
            trip, one = search.trips[search.visits[other].trip], search.visits[other].before
            wanted -= 1
            if wanted == 0:
                place = search.near_count
        else:
            if place < search.near_count + touched:
                trip = search.trips[search.old_trips[place - search.near_count].index]
            else:
                far = far + 1 if far + 1 < trips else 0
                trip = search.trips[search.locked_trips + far]
            place += 1
            if trip.route < 0:
                continue
            one, other = (
                search.visits[trip.head].before,
                search.visits[first_tip_of(search, trip.index)].before,
            )
        if trip.asked != search.question:
            ask(search, trip, index, stop)
        if trip.surcharge < search.place_price:
            vehicle = search.vehicles[search.routes[trip.route].vehicle]
            try_gap(search, trip, vehicle, one, stop)
            try_gap(search, trip, vehicle, other, stop)


@helper
def insert(search: Search, index: int, fresh: bool) -> None:
    """With `fresh`, the stop starts a new trip whatever that costs."""
    search.piece[0] = search.stops[index].node
    if fresh and open_for(search, (0, 1, False), HUGE, search.habits.opening_blink):
        return
    settle(search)
    find_place(search, index)
    placed = search.place_price < HUGE
    if (not search.place_is_clean or uniform(search) < search.habits.opening_share) and open_for(
        search, (0, 1, False), search.place_price, search.habits.blink if placed else 0.0
    ):
        return
    search.piece[0] = search.place_node
    lay(search, search.place_trip, search.place_after, 0, 1, False)
    trip = search.trips[search.place_trip]
    if trip.wastes & ~trip.accepted:
        mend_tips(search, trip)


@inlined
def sort_removed(search: Search, count: int) -> None:
    """At random, largest first, farthest first or nearest first; or, with windows, by those."""
    order = below(search, 14 if search.timed else 11)
    for place in range(count):
        index = search.removed[place]
        stop, key = search.stops[index], uniform(search)
        if order >= 11:
            key += stop.closes - stop.opens
        elif order >= 4:
            key = key * 1e-9 + (-stop.tonnes if order < 8 else -stop.reach if order < 10 else stop.reach)
        while place > 0 and search.keys[place - 1] > key:
            search.keys[place], search.removed[place] = search.keys[place - 1], search.removed[place - 1]
            place -= 1
        search.keys[place], search.removed[place] = key, index


@helper
def recreate(search: Search, count: int, allowance: float) -> bool:
    """False if it gave up, because the plan was already too dear."""
    sort_removed(search, count)
    fresh = uniform(search) < search.habits.fresh_share
    for place in range(count):
        insert(search, search.removed[place], fresh and place == 0)
        if search.aborts and guess(search) > allowance:
            return False
    return True
