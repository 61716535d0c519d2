"""After a move: the best facilities and street directions for the trips that it changed."""

from engine.compiling import helper
from engine.routing.kernel.cost.legs import leg_price
from engine.routing.kernel.moves.unloading import improve_unloadings, repair_unloadings
from engine.routing.kernel.state.edits import join
from engine.routing.kernel.state.journal import touch_route, touch_trip, touch_visit
from engine.routing.kernel.state.problem import HUGE
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Trip


@helper
def orient(search: Search, trip: Trip) -> None:
    """Choose every stop's direction at once, by dynamic programming."""
    route = touch_route(search, trip.route)
    vehicle, index = search.vehicles[route.vehicle], trip.head
    one = other = search.visits[search.visits[index].before].node
    price, other_price = 0.0, HUGE
    while True:
        node = twin = search.visits[index].node
        if index < search.stop_count:
            node, twin = search.stops[index].node, search.stops[index].other
        straight, crossed = (
            price + leg_price(search, vehicle, one, node),
            other_price + leg_price(search, vehicle, other, node),
        )
        if index >= search.stop_count:
            break
        twin_straight, twin_crossed = (
            price + leg_price(search, vehicle, one, twin),
            other_price + leg_price(search, vehicle, other, twin),
        )
        search.turns[index] = (crossed < straight) + 2 * (twin_crossed < twin_straight)
        one, other, price, other_price = node, twin, min(straight, crossed), min(twin_straight, twin_crossed)
        index = search.visits[index].after
    side, index = int(crossed < straight), search.visits[index].before
    while index < search.stop_count:
        visit = search.visits[index]
        node = search.stops[index].other if side else search.stops[index].node
        if node != visit.node:
            touch_visit(search, index).node = node
            join(search, route, index, visit.after)
            join(search, route, visit.before, index)
        side, index = search.turns[index] >> side & 1, visit.before


@helper
def post_optimise(search: Search) -> None:
    reviews = search.facility_count > 1 and not search.keeps_unloadings
    search.keeps_unloadings = False
    for entry in range(search.visits_touched if reviews else 0):
        index = search.old_visits[entry].index
        if index >= search.first_unloading and search.visits[index].trip >= search.locked_trips:
            touch_trip(search, search.visits[index].trip).review = True
    for entry in range(search.trips_touched):
        trip = search.trips[search.old_trips[entry].index]
        if trip.route < 0 or trip.index < search.locked_trips:
            continue
        repair_unloadings(search, trip)
        if search.two_way:
            orient(search, trip)
        if reviews and trip.review:
            improve_unloadings(search, trip)
        trip.review = False
