"""Swaps two segments, reversed or not, so that two neighbours meet: 2-opt, or-opt, cross and tail swaps."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.fleet import best_type, cargo_with
from engine.routing.kernel.cost.legs import drive_price, reversed_node
from engine.routing.kernel.cost.rounds import (
    NO_DELTA,
    Members,
    delta_price,
    delta_to,
    members_of,
    route_count_price,
    with_member,
)
from engine.routing.kernel.cost.route import route_price, summary_of, trip_excess, with_stops
from engine.routing.kernel.cost.terms import EXCESS_LOAD
from engine.routing.kernel.moves.patterns import twin_in
from engine.routing.kernel.rng import draw, random_below, uniform
from engine.routing.kernel.state.calendar import slot_of
from engine.routing.kernel.state.edits import drop_if_empty, insert, remove
from engine.routing.kernel.state.numbering import first_unloading_of
from engine.routing.kernel.state.problem import Vehicle
from engine.routing.kernel.state.scratch import Segment
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route, Trip
from engine.routing.params import TO_THE_END


@inlined
def mark_segment(
    search: Search, segment: Segment, trip: Trip, edge: int, forwards: bool, length: int
) -> None:
    """Mark up to `length` stops next to the visit `edge`."""
    far = edge
    if length == TO_THE_END:
        far = search.visits[first_unloading_of(search, trip.index)].before if forwards else trip.head
    for _ in range(length):
        step = search.visits[far].after if forwards else search.visits[far].before
        if step >= search.stop_count:
            break
        far = step
    segment.trip = trip.index
    segment.before, segment.after = (
        (edge, search.visits[far].after) if forwards else (search.visits[far].before, edge)
    )
    segment.first, segment.last = search.visits[segment.before].after, search.visits[segment.after].before


@helper
def link_price(search: Search, vehicle: Vehicle, hole: Segment, segment: Segment, backwards: bool) -> float:
    """The price of the legs that lead in and out of a segment put in the other's place."""
    before, after = search.visits[hole.before].node, search.visits[hole.after].node
    if segment.first == segment.after:
        return drive_price(search, vehicle, before, after)
    first, last = search.visits[segment.first].node, search.visits[segment.last].node
    if backwards:
        first, last = reversed_node(search, last), reversed_node(search, first)
    return drive_price(search, vehicle, before, first) + drive_price(search, vehicle, last, after)


@inlined
def old_link_price(search: Search, segment: Segment) -> float:
    return search.visits[segment.before].price + (
        search.visits[segment.last].price if segment.first != segment.after else 0.0
    )


@helper
def sum_segment(search: Search, segment: Segment) -> None:
    index, count, tonnes, bulk = segment.first, 0, 0.0, 0.0
    while index != segment.after:
        stop = search.stops[index]
        count, tonnes, bulk, index = (
            count + 1,
            tonnes + stop.tonnes,
            bulk + stop.bulk,
            search.visits[index].after,
        )
    segment.count, segment.tonnes, segment.bulk, segment.slots, index = count, tonnes, bulk, -1, segment.first
    for _ in range(count if search.day_count else 0):
        segment.slots, index = segment.slots & search.bookings[index].slots, search.visits[index].after


@inlined
def allows(search: Search, segment: Segment, route: Route) -> bool:
    return segment.slots >> search.vehicles[route.vehicle].slot & 1 == 1


@helper
def with_segment(search: Search, members: Members, segment: Segment, round: int, sign: int) -> Members:
    index = segment.first
    while index != segment.after:
        index, members = search.visits[index].after, with_member(search, members, index, round, sign)
    return members


@helper
def swap_delta(search: Search, route: Route, leaving: Segment, joining: Segment) -> float:
    """How much a route's price rises by the stops alone. Its km and times are left to the trial."""
    vehicle, summary, delta = search.vehicles[route.vehicle], summary_of(route), NO_DELTA
    if search.has_rounds:
        members = with_segment(search, members_of(route), joining, route.round, 1)
        delta = delta_to(route, with_segment(search, members, leaving, route.round, -1))
    swapped = with_stops(summary, joining.tonnes - leaving.tonnes, delta, joining.count - leaving.count, 0)
    return route_price(search, vehicle, swapped) - route_price(search, vehicle, summary)


@helper
def reverse(search: Search, segment: Segment) -> None:
    sum_segment(search, segment)
    remove(search, segment.first, segment.count, 0)
    insert(search, segment.trip, segment.before, 0, segment.count, True)


@inlined
def two_opt(search: Search, trip: Trip, one: int, other: int, threshold: float) -> bool:
    """Reverse what lies between the legs that leave two visits."""
    vehicle = search.vehicles[search.routes[trip.route].vehicle]
    here, there = search.visits[one], search.visits[other]
    if here.after == other or there.after == one or (here.node | there.node) < 0:
        return False
    # Before the two are put in order, which takes a walk, the legs are priced as if travel were symmetric.
    stop, rest = (other, one) if other < search.stop_count else (one, other)
    price = drive_price(
        search, vehicle, search.visits[rest].node, reversed_node(search, search.visits[stop].node)
    )
    stop, rest = (here.after, there.after) if here.after < search.stop_count else (there.after, here.after)
    price += drive_price(
        search, vehicle, reversed_node(search, search.visits[stop].node), search.visits[rest].node
    )
    if price - here.price - there.price > threshold:
        return False
    index = here.after
    while index != other and index < search.stop_count:
        index = search.visits[index].after
    if index != other or other >= search.stop_count:
        one, other = other, one
    segment = search.segments[0]
    segment.trip, segment.before, segment.first, segment.after = (
        trip.index,
        one,
        search.visits[one].after,
        search.visits[other].after,
    )
    reverse(search, segment)
    return True


@helper
def swap_segments(
    search: Search, mine: Segment, theirs: Segment, mine_backwards: bool, theirs_backwards: bool
) -> None:
    remove(search, mine.first, mine.count, 0)
    remove(search, theirs.first, theirs.count, mine.count)
    insert(search, mine.trip, mine.before, mine.count, theirs.count, theirs_backwards)
    insert(search, theirs.trip, theirs.before, 0, mine.count, mine_backwards)
    drop_if_empty(search, theirs.trip)


@inlined
def pick_partner(search: Search, one: int, forwards: bool, threshold: float) -> int:
    """A neighbour, or -1. A swap that gains has a new leg shorter than the old one: start from that."""
    place = one * search.near_count + random_below(
        search, 1 + random_below(search, min(search.near_count, search.params.partners))
    )
    visit = search.visits[one]
    longer = search.near_km[place] * visit.rate - (visit.price if forwards else visit.price_in)
    if search.day_count and longer < threshold:
        slot = slot_of(search, one)
        other = twin_in(search, search.near[place], slot)
        return other if other != one and search.bookings[other].slots >> slot & 1 else -1
    return search.near[place] if longer < threshold else -1


@helper
def exchange(search: Search, one: int, other: int, forwards: bool, threshold: float) -> bool:
    """False if nothing was changed, because the legs or the loads alone were too dear."""
    trip, other_trip = search.trips[search.visits[one].trip], search.trips[search.visits[other].trip]
    route, other_route = search.routes[trip.route], search.routes[other_trip.route]
    params, within = search.params, trip.index == other_trip.index
    vehicle, other_vehicle = search.vehicles[route.vehicle], search.vehicles[other_route.vehicle]
    regrouping = 0.0  # the most that the routes could gain by having other stops
    if search.has_route_terms and uniform(search) < params.relief_share:
        threshold += route_price(search, vehicle, summary_of(route)) + route_price(
            search, other_vehicle, summary_of(other_route)
        )
        if search.has_rounds:
            scatter = route.scatter + other_route.scatter
            regrouping = delta_price(search, (scatter, route.changed + other_route.changed))
            threshold -= regrouping
    reach = draw(search, params.segment_lengths)
    tails, other_forwards = reach == TO_THE_END, random_below(search, 2) == 0
    if within and tails:
        if forwards:
            return two_opt(search, trip, one, other, threshold)
        return two_opt(search, trip, search.visits[one].before, search.visits[other].before, threshold)
    mine, theirs = search.segments[0], search.segments[1]
    mark_segment(
        search,
        mine,
        trip,
        one,
        forwards,
        TO_THE_END if tails else 0 if within else random_below(search, reach + 1),
    )
    edge = search.visits[other].before if other_forwards else search.visits[other].after
    mark_segment(
        search,
        theirs,
        other_trip,
        edge,
        other_forwards,
        TO_THE_END if tails else 1 + random_below(search, reach),
    )
    straight, turned_round = (
        link_price(search, other_vehicle, theirs, mine, False),
        link_price(search, other_vehicle, theirs, mine, True),
    )
    price = link_price(search, vehicle, mine, theirs, forwards != other_forwards) + min(
        straight, turned_round
    )
    price -= old_link_price(search, mine) + old_link_price(search, theirs)
    if (
        other_route.trips == 1
        and mine.first == mine.after
        and theirs.before >= search.stop_count <= theirs.after
    ):
        price += route_count_price(search, -1) - other_vehicle.fixed_price
    relief = 0.0 if within else search.weights[EXCESS_LOAD] * (trip.excess_load + other_trip.excess_load)
    if price - relief > threshold + regrouping * (route.index != other_route.index):
        return False
    sum_segment(search, mine)
    sum_segment(search, theirs)
    if search.day_count and not (allows(search, mine, other_route) and allows(search, theirs, route)):
        return False
    if within:
        index = theirs.before
        for _ in range(theirs.count + 1):
            if index == mine.before:
                return False
            index = search.visits[index].after
    else:
        moved, bulk = theirs.tonnes - mine.tonnes, theirs.bulk - mine.bulk
        over = trip_excess(search, vehicle, trip.tonnes + moved, trip.bulk + bulk) + trip_excess(
            search, other_vehicle, other_trip.tonnes - moved, other_trip.bulk - bulk
        )
        price += search.weights[EXCESS_LOAD] * over - relief
        if (
            search.has_mixed_fleet
            and over > 0
            and route.index != other_route.index
            and uniform(search) < params.refit_share
        ):
            cargo = cargo_with(search, route, trip, moved, bulk)
            price -= best_type(search, route, cargo, other_route.vehicle)[0]
            cargo = cargo_with(search, other_route, other_trip, -moved, -bulk)
            price -= best_type(search, other_route, cargo, route.vehicle)[0]
        if search.has_route_terms and route.index != other_route.index:
            price += swap_delta(search, route, mine, theirs) + swap_delta(search, other_route, theirs, mine)
        if price > threshold:
            return False
    swap_segments(search, mine, theirs, turned_round < straight, forwards != other_forwards)
    return True
