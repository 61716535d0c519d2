"""Swaps two pieces, reversed or not, so that two neighbours meet: 2-opt, or-opt, cross and tail swaps."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.legs import drive_price, turned
from engine.routing.kernel.cost.totals import overload
from engine.routing.kernel.rng import below, bits
from engine.routing.kernel.state.edits import drop_if_empty, first_tip_of, lay, lift
from engine.routing.kernel.state.layout import LATE, LOAD, Piece, Trip, Vehicle
from engine.routing.kernel.state.search import Search

TO_THE_END = -1


@inlined
def mark(search: Search, piece: Piece, trip: Trip, edge: int, forwards: bool, length: int) -> None:
    """Mark up to `length` stops next to the visit `edge`."""
    far = edge
    if length == TO_THE_END:
        far = search.visits[first_tip_of(search, trip.index)].before if forwards else trip.head
    for _ in range(length):
        step = search.visits[far].after if forwards else search.visits[far].before
        if step >= search.stop_count:
            break
        far = step
    piece.trip = trip.index
    piece.before, piece.after = (
        (edge, search.visits[far].after) if forwards else (search.visits[far].before, edge)
    )
    piece.first, piece.last = search.visits[piece.before].after, search.visits[piece.after].before


@helper
def fitting(search: Search, vehicle: Vehicle, hole: Piece, piece: Piece, backwards: bool) -> float:
    """The price of the legs that lead in and out of a piece laid in the other's place."""
    before, after = search.visits[hole.before].node, search.visits[hole.after].node
    if piece.first == piece.after:
        return drive_price(search, vehicle, before, after)
    first, last = search.visits[piece.first].node, search.visits[piece.last].node
    if backwards:
        first, last = turned(search, last), turned(search, first)
    return drive_price(search, vehicle, before, first) + drive_price(search, vehicle, last, after)


@inlined
def held_by(search: Search, piece: Piece) -> float:
    return search.visits[piece.before].price + (
        search.visits[piece.last].price if piece.first != piece.after else 0.0
    )


@helper
def measure(search: Search, piece: Piece) -> None:
    index, count, tonnes = piece.first, 0, 0.0
    while index != piece.after:
        count, tonnes, index = count + 1, tonnes + search.stops[index].tonnes, search.visits[index].after
    piece.count, piece.tonnes = count, tonnes


@helper
def reverse(search: Search, piece: Piece) -> None:
    measure(search, piece)
    lift(search, piece.first, piece.count, 0)
    lay(search, piece.trip, piece.before, 0, piece.count, True)


@inlined
def two_opt(search: Search, trip: Trip, one: int, other: int, allowance: float) -> bool:
    """Reverse what lies between the legs that leave two visits."""
    vehicle = search.vehicles[search.routes[trip.route].vehicle]
    here, there = search.visits[one], search.visits[other]
    if here.after == other or there.after == one or (here.node | there.node) < 0:
        return False
    # Before the two are put in order, which takes a walk, the legs are priced as if travel were symmetric.
    stop, rest = (other, one) if other < search.stop_count else (one, other)
    price = drive_price(search, vehicle, search.visits[rest].node, turned(search, search.visits[stop].node))
    stop, rest = (here.after, there.after) if here.after < search.stop_count else (there.after, here.after)
    price += drive_price(search, vehicle, turned(search, search.visits[stop].node), search.visits[rest].node)
    if price - here.price - there.price > allowance:
        return False
    index = here.after
    while index != other and index < search.stop_count:
        index = search.visits[index].after
    if index != other or other >= search.stop_count:
        one, other = other, one
    piece = search.pieces[0]
    piece.trip, piece.before, piece.first, piece.after = (
        trip.index,
        one,
        search.visits[one].after,
        search.visits[other].after,
    )
    reverse(search, piece)
    return True


@helper
def swap_pieces(
    search: Search, mine: Piece, theirs: Piece, mine_backwards: bool, theirs_backwards: bool
) -> None:
    lift(search, mine.first, mine.count, 0)
    lift(search, theirs.first, theirs.count, mine.count)
    lay(search, mine.trip, mine.before, mine.count, theirs.count, theirs_backwards)
    lay(search, theirs.trip, theirs.before, 0, mine.count, mine_backwards)
    drop_if_empty(search, theirs.trip)


@inlined
def pick_partner(search: Search, one: int, forwards: bool, allowance: float) -> int:
    """A neighbour, or -1. A swap that gains has a new leg shorter than the old one: start from that."""
    place = one * search.near_count + below(search, 1 + below(search, min(search.near_count, 24)))
    visit = search.visits[one]
    longer = search.near_km[place] * visit.rate - (visit.price if forwards else visit.price_in)
    return search.near[place] if longer < allowance else -1


@helper
def exchange(search: Search, one: int, other: int, forwards: bool, allowance: float) -> bool:
    """False if nothing was changed, because the legs or the loads alone were too dear."""
    trip, other_trip = search.trips[search.visits[one].trip], search.trips[search.visits[other].trip]
    route, other_route = search.routes[trip.route], search.routes[other_trip.route]
    dice = bits(search)
    other_forwards, within = dice & 2 == 2, trip.index == other_trip.index
    if route.late + other_route.late > 0:
        allowance += search.weights[LATE] * (route.late + other_route.late) * (dice >> 20 & 7 == 0)
    if within and dice & 4:
        if forwards:
            return two_opt(search, trip, one, other, allowance)
        return two_opt(search, trip, search.visits[one].before, search.visits[other].before, allowance)
    tails = not within and dice & 4 == 4
    reach = 1 << 1 + (dice >> 3 & 3)
    mine, theirs = search.pieces[0], search.pieces[1]
    mark(
        search, mine, trip, one, forwards, TO_THE_END if tails else 0 if within else below(search, reach + 1)
    )
    edge = search.visits[other].before if other_forwards else search.visits[other].after
    mark(search, theirs, other_trip, edge, other_forwards, TO_THE_END if tails else 1 + below(search, reach))
    vehicle, other_vehicle = search.vehicles[route.vehicle], search.vehicles[other_route.vehicle]
    straight, turned_round = (
        fitting(search, other_vehicle, theirs, mine, False),
        fitting(search, other_vehicle, theirs, mine, True),
    )
    price = fitting(search, vehicle, mine, theirs, forwards != other_forwards) + min(straight, turned_round)
    price -= held_by(search, mine) + held_by(search, theirs)
    if (
        other_route.trips == 1
        and mine.first == mine.after
        and theirs.before >= search.stop_count <= theirs.after
    ):
        price -= other_vehicle.fixed_price
    relief = 0.0 if within else search.weights[LOAD] * (trip.load + other_trip.load)
    if price - relief > allowance:
        return False
    measure(search, mine)
    measure(search, theirs)
    if within:
        index = theirs.before
        for _ in range(theirs.count + 1):
            if index == mine.before:
                return False
            index = search.visits[index].after
    else:
        moved = theirs.tonnes - mine.tonnes
        over = overload(search, trip.tonnes + moved - vehicle.capacity) + overload(
            search, other_trip.tonnes - moved - other_vehicle.capacity
        )
        if price - relief + search.weights[LOAD] * over > allowance:
            return False
    swap_pieces(search, mine, theirs, turned_round < straight, forwards != other_forwards)
    return True
