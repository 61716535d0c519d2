"""Changes to whole trips and routes."""

from engine.compiling import helper
from engine.routing.kernel.moves.exchange import TO_THE_END, mark, measure, reverse, swap_pieces
from engine.routing.kernel.moves.new_trip import open_for
from engine.routing.kernel.moves.ruin import pick_stop
from engine.routing.kernel.moves.unloading import mend_tips, random_chain, use_chain
from engine.routing.kernel.rng import below
from engine.routing.kernel.state.edits import (
    drop_if_empty,
    last_tip_of,
    lay,
    lift,
    open_route,
    open_trip,
    start_of,
    unloads_at_base,
)
from engine.routing.kernel.state.layout import HUGE, Route, Trip
from engine.routing.kernel.state.search import Search


@helper
def lift_trip(search: Search, trip: Trip, offset: int) -> int:
    count = trip.stops
    lift(search, trip.head, count, offset)
    drop_if_empty(search, trip.index)
    return count


@helper
def reopen(search: Search, offset: int, count: int, blink: float) -> None:
    stops = (offset, count, count > 1 and (not search.timed or below(search, 2) == 0))
    if not open_for(search, stops, HUGE, blink):
        open_for(search, stops, HUGE, 0.0)


@helper
def share_out(search: Search, trip: Trip) -> None:
    """Save a truck: a trip too long for any other's spare hours may fit them in parts."""
    count, first = lift_trip(search, trip, 0), 0
    for parts in range(min(2 + (below(search, 4) == 0), count), 0, -1):
        fair = (count - first) // parts
        size = fair if parts == 1 else fair - fair // 3 + below(search, 2 * (fair // 3) + 1)
        reopen(search, first, size, 0.0)
        first += size


@helper
def refit(search: Search, route: Route, vehicle: int, base: int) -> None:
    """Hand a route's trips to another vehicle or base."""
    if search.vehicles[vehicle].depot >= 0:
        base = search.vehicles[vehicle].depot
    if not search.sites[base].allowed:
        return
    new = open_route(search, vehicle, base)
    after = start_of(search, new)
    for _ in range(route.trips):
        count = lift_trip(
            search, search.trips[search.visits[search.visits[start_of(search, route.index)].after].trip], 0
        )
        trip = search.trips[open_trip(search, new, after)]
        lay(search, trip.index, after, 0, count, False)
        mend_tips(search, trip)
        after = last_tip_of(search, trip)


@helper
def move_trips(search: Search) -> bool:
    """False if the move drawn does not apply."""
    index, kind, blink = pick_stop(search), below(search, 14), search.habits.opening_blink
    trip = search.trips[search.visits[index].trip]
    other = search.trips[search.visits[below(search, search.free_stops)].trip]
    route, other_route = search.routes[trip.route], search.routes[other.route]
    vehicle, base, piece = route.vehicle, route.base, search.pieces[0]
    choice = search.collectors > 1 or search.base_count > 1
    if kind < 5:
        if not choice and search.vehicles[vehicle].max_trips <= 1:
            return False
        count = lift_trip(search, trip, 0)
        more = lift_trip(search, other, count) if kind >= 3 and other.route >= 0 else 0
        reopen(search, 0, count, blink)
        if more:
            reopen(search, count, more, 0.0)
    elif kind < 7:
        mark(search, piece, trip, index, below(search, 2) == 0, TO_THE_END)
        measure(search, piece)
        if piece.count == 0:
            mark(search, piece, trip, search.visits[trip.head].before, True, TO_THE_END)
            reverse(search, piece)
        elif kind == 5:
            reverse(search, piece)
        else:
            lift(search, piece.first, piece.count, 0)
            mend_tips(search, trip)
            reopen(search, 0, piece.count, blink)
    elif kind == 7:
        if other.index == trip.index or (not choice and search.vehicles[vehicle].max_trips <= 1):
            return False
        for side in range(2):
            whole = other if side else trip
            mark(search, search.pieces[side], whole, search.visits[whole.head].before, True, TO_THE_END)
            measure(search, search.pieces[side])
        swap_pieces(search, piece, search.pieces[1], below(search, 2) == 0, below(search, 2) == 0)
    elif kind < 10:
        if not choice:
            return False
        if kind == 9 and vehicle != other_route.vehicle:
            refit(search, route, other_route.vehicle, base)
            refit(search, other_route, vehicle, other_route.base)
        else:
            refit(
                search,
                route,
                below(search, search.collectors),
                search.bases[below(search, search.base_count)] if below(search, 2) else base,
            )
    elif kind >= 12:
        if route.trips > 1 or trip.stops < 2 or search.vehicles[vehicle].max_trips <= 1:
            return False
        share_out(search, trip)
    else:
        if search.outlet_count < 2 or unloads_at_base(search, base):
            return False
        for side in range(kind - 9):
            whole = other if side else trip
            if not unloads_at_base(search, search.routes[whole.route].base):
                random_chain(search, whole.wastes)
                use_chain(search, whole)
        search.keeps_tips = True
    return True
