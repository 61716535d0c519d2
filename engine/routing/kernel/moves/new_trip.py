"""Positions for a new trip: in a new route, or between the trips of another."""

from typing import NamedTuple

from engine.compiling import helper, inlined
from engine.compiling.rows import Long
from engine.routing.kernel.cost.days import daily_overload, new_route_price, slot_price
from engine.routing.kernel.cost.legs import (
    UNDRIVEN,
    Driven,
    drive_km,
    drive_price,
    driven_on,
    price_of,
    service_price,
)
from engine.routing.kernel.cost.rounds import (
    NO_MEMBERS,
    members_of,
    route_count_price,
    scatter_of,
    vacant_round,
    with_member,
)
from engine.routing.kernel.cost.route import (
    EMPTY_ROUTE,
    compartment_excess,
    route_price,
    summary_of,
    trip_excess,
    with_stops,
    with_work,
)
from engine.routing.kernel.cost.sites import paid_stay, site_price
from engine.routing.kernel.cost.terms import EXCESS_COUNT, EXCESS_LOAD, SITE_EXCESS
from engine.routing.kernel.cost.totals import estimated_delta, lower_bound_holds
from engine.routing.kernel.moves.unloading import greedy_chain, repair_unloadings, unloading_price
from engine.routing.kernel.rng import random_below, uniform
from engine.routing.kernel.state.edits import (
    drop_if_empty,
    insert,
    open_route,
    open_trip,
    remove,
    unloads_at_base,
)
from engine.routing.kernel.state.numbering import last_unloading_of, route_at, start_of
from engine.routing.kernel.state.problem import DEPOT, HUGE, NOWHERE, Vehicle
from engine.routing.kernel.state.scratch import NewTrip
from engine.routing.kernel.state.search import Search

NEW_TRIPS = 4  # the best new route, and then the best three positions in old ones
Stops = tuple[int, int, bool]  # where they lie in `buffer`, how many, and whether any of them may come first


class Work(NamedTuple):
    """Serving the stops with one vehicle, from the first to the last."""

    price: float
    km: float
    minutes: float
    paid: float
    fee: float


@helper
def weigh_cargo(search: Search, offset: int, count: int) -> None:
    search.cargo_tonnes, search.cargo_expected, search.cargo_wastes = 0.0, 0.0, 0
    search.cargo_bulk, search.cargo_fee, search.cargo_slots = 0.0, 0.0, -1
    for place in range(offset, offset + count):
        index = search.stop_of[search.buffer[place]]
        search.cargo_bulk += search.stops[index].bulk
        search.cargo_slots &= search.bookings[index].slots if search.day_count else -1
    search.cargo_round = vacant_round(search, search.stop_of[search.buffer[offset]])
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
def cargo_penalty(search: Search, vehicle: Vehicle, stranded: Long) -> float:
    load, count = trip_excess(search, vehicle, search.cargo_tonnes, search.cargo_bulk), 0
    for waste in range(search.waste_count):
        if stranded >> waste & 1:
            count += search.cargo[waste].stops
        else:
            load += compartment_excess(search, vehicle, waste, search.cargo[waste].planned)
    return search.weights[EXCESS_LOAD] * load + search.weights[EXCESS_COUNT] * count


@helper
def work_of(search: Search, vehicle: Vehicle, offset: int, count: int) -> Work:
    price, driven = cargo_penalty(search, vehicle, vehicle.forbids), UNDRIVEN
    km = minutes = paid = fee = 0.0
    for place in range(offset, offset + count):
        index = search.stop_of[search.buffer[place]]
        service, price = vehicle.services[index], price + service_price(search, vehicle, index)
        km, minutes, paid, fee = (
            km + service.km,
            minutes + service.minutes,
            paid + service.paid,
            fee + service.fee,
        )
        if search.has_slot_prices:
            price += slot_price(search, vehicle, index)
        if place > offset:
            driven = driven_on(search, vehicle, search.buffer[place - 1], search.buffer[place], driven)
    return Work(price + price_of(vehicle, driven), km + driven[0], minutes + driven[1], paid + driven[1], fee)


@inlined
def best_turn(search: Search, vehicle: Vehicle, start: int, facility: int, stops: Stops) -> int:
    """Seen as a ring, at which of the stops it is best entered."""
    offset, count, turns = stops
    least, best = HUGE, 0
    for turn in range(count if turns else 0):
        first, last = search.buffer[offset + turn], search.buffer[offset + (turn or count) - 1]
        km = drive_km(search, vehicle, start, first) - drive_km(search, vehicle, last, first)
        km += (
            drive_km(search, vehicle, last, facility)
            if facility >= 0
            else search.stops[search.stop_of[last]].to_facility
        )
        if km < least:
            least, best = km, turn
    return best


@inlined
def route_delta(
    search: Search,
    vehicle: Vehicle,
    after: int,
    stops: Stops,
    work: Work,
    driven: Driven,
    stays: tuple[float, float],
) -> float:
    """How much the price of the route rises that gains the trip. Waiting is left to the trial.

    `stays` is the minutes at its facilities, as planned and as paid.
    """
    summary, members, round, before = EMPTY_ROUTE, NO_MEMBERS, search.cargo_round, 0.0
    if after >= 0:
        route = search.routes[route_at(search, after)]
        summary, round = with_work(summary_of(route), 0.0, 0.0, 0.0, route.minutes, 0.0), route.round
        members, before = members_of(route), route_price(search, vehicle, summary)
    for place in range(stops[0], stops[0] + stops[1] if search.has_rounds else 0):
        members = with_member(search, members, search.stop_of[search.buffer[place]], round, 1)
    delta = scatter_of(members) - summary.scatter, members.changed - summary.changed
    km, minutes = driven
    duration = summary.duration + work.minutes + minutes + stays[0]
    summary = with_work(summary, work.km + km, work.paid + minutes + stays[1], work.fee, duration, 0.0)
    return route_price(search, vehicle, with_stops(summary, search.cargo_tonnes, delta, stops[1], 1)) - before


@helper
def offer(search: Search, vehicle_index: int, base_index: int, after: int, stops: Stops, work: Work) -> None:
    vehicle, base, (offset, count, _) = search.vehicles[vehicle_index], search.sites[base_index], stops
    slot, price, driven = 0 if after < 0 else NEW_TRIPS - 1, work.price, UNDRIVEN
    start, end = base.node, base.node if vehicle.returns else NOWHERE
    if after >= 0:
        visit = search.visits[after]
        start, end, driven = visit.node, search.visits[visit.after].node, (-visit.km, -visit.minutes)
    else:
        price += vehicle.fixed_price + route_count_price(search, 1)
        price += search.weights[EXCESS_COUNT] * (
            (vehicle.used >= vehicle.count) + (base.routes >= base.max_routes)
        )
        price += new_route_price(search, vehicle, base) if search.day_count else 0.0
    at_base = unloads_at_base(search, base_index)
    turn = best_turn(search, vehicle, start, base.node if at_base else -1, stops)
    first, here = search.buffer[offset + turn], search.buffer[offset + (turn or count) - 1]
    driven = driven_on(search, vehicle, start, first, driven)
    if turn:  # the ring is closed, and cut elsewhere
        km, minutes = driven_on(
            search, vehicle, search.buffer[offset + count - 1], search.buffer[offset], driven
        )
        cut = driven_on(search, vehicle, here, first, UNDRIVEN)
        driven = (km - cut[0], minutes - cut[1])
    price += price_of(vehicle, driven)
    least = price + search.cargo_fee + search.stops[search.stop_of[here]].to_facility * vehicle.rate
    if lower_bound_holds(search) and least >= search.new_trips[slot].price:
        return
    if at_base:
        search.chain[0], search.chain_length = base_index, 1
        price += drive_price(search, vehicle, here, base.node) + drive_price(search, vehicle, base.node, end)
        price += unloading_price(search, vehicle, base, search.cargo_wastes)
        if search.cargo_wastes & ~base.accepts:
            price += cargo_penalty(search, vehicle, vehicle.forbids | ~base.accepts)
            price -= cargo_penalty(search, vehicle, vehicle.forbids)
    else:
        price += greedy_chain(search, vehicle, here, end)
        if search.has_site_loads and base.kind == DEPOT:
            price += site_price(
                search,
                base,
                search.cargo_tonnes * vehicle.times,
                search.cargo_expected * vehicle.times,
                0,
                0.0,
            )
            price -= site_price(search, base, 0.0, 0.0, 0, 0.0)
            over = daily_overload(search, base, vehicle.days, search.cargo_tonnes)
            price += search.weights[SITE_EXCESS] * (over - daily_overload(search, base, 0, 0.0))
    if search.has_route_terms:
        stay = paid = 0.0
        for step in range(search.chain_length):
            facility = search.sites[search.chain[step]]
            driven = driven_on(search, vehicle, here, facility.node, driven)
            here, stay, paid = facility.node, stay + facility.stay, paid + paid_stay(search, facility)
        price += route_delta(
            search, vehicle, after, stops, work, driven_on(search, vehicle, here, end, driven), (stay, paid)
        )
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
        if not search.cargo_slots >> vehicle.slot & 1:
            continue
        work = work_of(search, vehicle, stops[0], stops[1])
        for place in range(search.base_count):
            base = search.bases[place]
            if (vehicle.depot < 0 or vehicle.depot == base) and uniform(search) >= blink:
                offer(search, index, base, -1, stops, work)
        first, wanted = random_below(search, trips), 2 * search.params.far_trips
        for step in range(trips if vehicle.max_trips > 1 and vehicle.used else 0):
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
        after = start_of(search, open_route(search, new_trip.vehicle, new_trip.base, search.cargo_round))
    trip = open_trip(search, route_at(search, after), after)
    insert(search, trip, after, offset, new_trip.turn, False)
    insert(search, trip, after, offset + new_trip.turn, count - new_trip.turn, False)
    repair_unloadings(search, search.trips[trip])
    return trip


@helper
def try_new_trip(search: Search, stops: Stops, limit: float, blink: float) -> bool:
    """Make a new trip of the stops, if one costs less than the limit."""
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
