"""Places for a new trip: in a new route, or between the trips of another."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.legs import drive_km, drive_price, service_price
from engine.routing.kernel.cost.sites import site_price
from engine.routing.kernel.cost.terms import (
    EXCESS_COUNT,
    EXCESS_DISTANCE,
    EXCESS_LOAD,
    OVERTIME,
    TIME_WARP,
    overload,
)
from engine.routing.kernel.cost.totals import estimated_delta, lower_bound_holds
from engine.routing.kernel.moves.unloading import greedy_chain, repair_unloadings, unloading_price
from engine.routing.kernel.rng import random_below, uniform
from engine.routing.kernel.state.edits import (
    drop_if_empty,
    insert,
    last_unloading_of,
    open_route,
    open_trip,
    remove,
    start_of,
    unloads_at_base,
)
from engine.routing.kernel.state.problem import DEPOT, HUGE, NOWHERE, Vehicle
from engine.routing.kernel.state.scratch import NewTrip
from engine.routing.kernel.state.search import Search

NEW_TRIPS = 4  # the best new route, and then the best three places in old ones
Work = tuple[float, float, float]  # a piece's own price, km and minutes, with one vehicle
Stops = tuple[
    int, int, bool
]  # where a piece lies in `piece`, how long it is, and whether it may start anywhere


@helper
def weigh_cargo(search: Search, offset: int, count: int) -> None:
    search.cargo_tonnes, search.cargo_expected, search.cargo_wastes = 0.0, 0.0, 0
    search.cargo_fee = 0.0
    for waste in range(search.waste_count):
        load = search.cargo[waste]
        load.planned, load.expected, load.stops, load.sink = 0.0, 0.0, 0, -1
        for place in range(offset, offset + count):
            index = search.stop_of[search.buffer[place]]
            amount = search.amounts[index * search.waste_count + waste]
            load.planned += amount.planned
            load.expected += amount.expected
            load.stops += search.stops[index].wastes >> waste & 1
        search.cargo_tonnes += load.planned
        search.cargo_expected += load.expected
        search.cargo_fee += load.expected * search.least_fees[waste]
        if load.stops:
            search.cargo_wastes |= 1 << waste


@helper
def work_of(search: Search, vehicle: Vehicle, offset: int, count: int) -> Work:
    price = km = minutes = 0.0
    for place in range(offset, offset + count):
        service = vehicle.services[search.stop_of[search.buffer[place]]]
        drive = (
            drive_km(search, vehicle, search.buffer[place - 1], search.buffer[place])
            if place > offset
            else 0.0
        )
        price += drive * vehicle.rate + service_price(search, vehicle, search.stop_of[search.buffer[place]])
        km, minutes = km + drive + service.km, minutes + drive * vehicle.pace + service.minutes
    price += search.weights[EXCESS_LOAD] * overload(search, search.cargo_tonnes - vehicle.capacity)
    for waste in range(search.waste_count):
        if vehicle.forbids >> waste & 1:
            price += search.weights[EXCESS_COUNT] * search.cargo[waste].stops
        else:
            price += search.weights[EXCESS_LOAD] * overload(
                search, search.cargo[waste].planned - vehicle.compartments[waste]
            )
    return price, km, minutes


@inlined
def best_turn(
    search: Search, vehicle: Vehicle, start: int, unloading: int, stops: Stops
) -> tuple[int, float]:
    """Seen as a ring, where the piece is best entered, and the km that this adds within it."""
    offset, count, turns = stops
    least, best, added = HUGE, 0, 0.0
    ring = (
        drive_km(search, vehicle, search.buffer[offset + count - 1], search.buffer[offset]) if turns else 0.0
    )
    for turn in range(count if turns else 0):
        first, last = search.buffer[offset + turn], search.buffer[offset + (turn or count) - 1]
        inner = ring - drive_km(search, vehicle, last, first)
        leaving = (
            drive_km(search, vehicle, last, unloading)
            if unloading >= 0
            else search.stops[search.stop_of[last]].to_facility
        )
        km = drive_km(search, vehicle, start, first) + inner + leaving
        if km < least:
            least, best, added = km, turn, inner
    return best, added


@inlined
def penalty(search: Search, vehicle: Vehicle, after: int, count: int, km: float, minutes: float) -> float:
    """The penalties of the route that gains this work. Waiting is left to the trial."""
    weights, tonnes, price = search.weights, search.cargo_tonnes, 0.0
    if after >= 0:
        route = search.routes[
            search.trips[search.visits[after].trip].route
            if after >= search.first_unloading
            else (after - search.stop_count) // 2
        ]
        km, minutes, tonnes, count = (
            km + route.km,
            minutes + route.minutes,
            tonnes + route.tonnes,
            count + route.stops,
        )
        price = (
            -weights[EXCESS_LOAD] * route.terms[EXCESS_LOAD]
            - weights[EXCESS_COUNT] * route.terms[EXCESS_COUNT]
            - weights[EXCESS_DISTANCE] * route.terms[EXCESS_DISTANCE]
        )
        price -= weights[TIME_WARP] * max(route.minutes - vehicle.max_minutes, 0.0) + weights[OVERTIME] * max(
            route.minutes - search.shift_cap, 0.0
        )
    price += weights[EXCESS_LOAD] * overload(search, tonnes - vehicle.max_tonnes) + weights[
        EXCESS_COUNT
    ] * max(count - vehicle.max_stops, 0)
    price += weights[EXCESS_DISTANCE] * max(km - vehicle.max_km, 0.0) + weights[TIME_WARP] * max(
        minutes - vehicle.max_minutes, 0.0
    )
    return price + weights[OVERTIME] * max(minutes - search.shift_cap, 0.0)


@helper
def offer(search: Search, vehicle_index: int, base_index: int, after: int, stops: Stops, work: Work) -> None:
    vehicle, base = search.vehicles[vehicle_index], search.sites[base_index]
    slot = 0 if after < 0 else NEW_TRIPS - 1
    price, km, minutes = work
    start, end = base.node, base.node if vehicle.returns else NOWHERE
    if after >= 0:
        visit = search.visits[after]
        start, end = visit.node, search.visits[visit.after].node
        price, km, minutes = price - visit.price, km - visit.km, minutes - visit.minutes
    else:
        price += vehicle.fixed_price + search.weights[EXCESS_COUNT] * (
            (vehicle.used >= vehicle.count) + (base.routes >= base.max_routes)
        )
    at_base = unloads_at_base(search, base_index)
    turn, added = best_turn(search, vehicle, start, base.node if at_base else -1, stops)
    here = search.buffer[stops[0] + (turn or stops[1]) - 1]
    driven = drive_km(search, vehicle, start, search.buffer[stops[0] + turn]) + added
    price += driven * vehicle.rate
    if (
        lower_bound_holds(search)
        and price + search.cargo_fee + search.stops[search.stop_of[here]].to_facility * vehicle.rate
        >= search.new_trips[slot].price
    ):
        return
    if at_base:
        search.chain[0], search.chain_length = base_index, 1
        price += drive_price(search, vehicle, here, base.node) + drive_price(search, vehicle, base.node, end)
        price += unloading_price(search, vehicle, base, search.cargo_wastes)
        if search.cargo_wastes & ~base.accepts:
            price += search.weights[EXCESS_COUNT] * stops[1]
    else:
        price += greedy_chain(search, vehicle, here, end)
        if search.has_site_loads and base.kind == DEPOT:
            price += site_price(
                search, base, search.cargo_tonnes, search.cargo_expected, 0, 0.0
            ) - site_price(search, base, 0.0, 0.0, 0, 0.0)
    for step in range(search.chain_length if search.has_route_terms else 0):
        unloading = search.sites[search.chain[step]]
        driven, minutes, here = (
            driven + drive_km(search, vehicle, here, unloading.node),
            minutes + unloading.stay,
            unloading.node,
        )
    driven += drive_km(search, vehicle, here, end)
    price += penalty(search, vehicle, after, stops[1], km + driven, minutes + driven * vehicle.pace)
    if price >= search.new_trips[slot].price:
        return
    while slot > 1 and price < search.new_trips[slot - 1].price:
        search.new_trips[slot] = search.new_trips[slot - 1]
        slot -= 1
    new_trip = search.new_trips[slot]
    new_trip.price, new_trip.vehicle, new_trip.base, new_trip.after, new_trip.turn = (
        price,
        vehicle_index,
        base_index,
        after,
        turn,
    )


@helper
def find_new_trips(search: Search, stops: Stops, limit: float, blink: float) -> None:
    for slot in range(NEW_TRIPS):
        search.new_trips[slot].price, search.new_trips[slot].vehicle = limit, -1
    weigh_cargo(search, stops[0], stops[1])
    trips = search.trip_end - search.locked_trips
    for index in range(search.collectors):
        vehicle = search.vehicles[index]
        work = work_of(search, vehicle, stops[0], stops[1])
        for place in range(search.base_count):
            base = search.bases[place]
            if (vehicle.depot < 0 or vehicle.depot == base) and uniform(search) >= blink:
                offer(search, index, base, -1, stops, work)
        first, wanted = random_below(search, trips), 2 * search.params.far_trips
        for step in range(trips if vehicle.max_trips > 1 else 0):
            trip = search.trips[search.locked_trips + (first + step) % trips]
            if trip.route < 0 or search.routes[trip.route].vehicle != index:
                continue
            route = search.routes[trip.route]
            if route.trips >= vehicle.max_trips or uniform(search) < blink:
                continue
            offer(search, index, route.base, last_unloading_of(search, trip), stops, work)
            if search.visits[trip.head].before == start_of(search, trip.route):
                offer(search, index, route.base, start_of(search, trip.route), stops, work)
            wanted -= 1
            if wanted == 0:
                break


@helper
def make_new_trip(search: Search, new_trip: NewTrip, offset: int, count: int) -> int:
    after = new_trip.after
    if after < 0:
        after = start_of(search, open_route(search, new_trip.vehicle, new_trip.base, 0, 0))
    route = (
        search.trips[search.visits[after].trip].route
        if after >= search.first_unloading
        else (after - search.stop_count) // 2
    )
    trip = open_trip(search, route, after)
    insert(search, trip, after, offset, new_trip.turn, False)
    insert(search, trip, after, offset + new_trip.turn, count - new_trip.turn, False)
    repair_unloadings(search, search.trips[trip])
    return trip


@helper
def try_new_trip(search: Search, stops: Stops, limit: float, blink: float) -> bool:
    """Make a new trip of a piece, if one costs less than the limit."""
    offset, count, _ = stops
    find_new_trips(search, stops, limit, blink)
    best, before = -1, estimated_delta(search) if search.has_time_windows else 0.0
    for slot in range(NEW_TRIPS):
        new_trip = search.new_trips[(slot + 1) % NEW_TRIPS]
        if new_trip.vehicle < 0 or new_trip.price >= limit:
            continue
        price = new_trip.price
        if search.has_time_windows:
            trip = make_new_trip(search, new_trip, offset, count)
            price = estimated_delta(search) - before
            remove(search, search.trips[trip].head, count, search.stop_count)
            drop_if_empty(search, trip)
        if price < limit:
            best, limit = (slot + 1) % NEW_TRIPS, price
    if best >= 0:
        make_new_trip(search, search.new_trips[best], offset, count)
    return best >= 0
