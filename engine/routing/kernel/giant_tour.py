"""A plan as one row of numbers, which is how plans enter and leave the kernel.

Each route is -1 - its vehicle, its base, and the nodes of its stops and tips. A base of -1 leaves the choice
of route open. Consignments travel beside the tour, in their own table.
"""

from engine.compiling import helper
from engine.compiling.rows import Rows
from engine.routing.kernel.cost.legs import drive_km, task_price
from engine.routing.kernel.cost.totals import settle
from engine.routing.kernel.moves.hauls import start_hauls
from engine.routing.kernel.moves.post_optimise import tidy
from engine.routing.kernel.moves.recreate import insert
from engine.routing.kernel.moves.trips import reopen
from engine.routing.kernel.moves.unloading import can_follow, mend_tips
from engine.routing.kernel.rng import below
from engine.routing.kernel.state.edits import (
    first_tip_of,
    last_tip_of,
    lay,
    open_route,
    open_trip,
    set_tips,
    start_of,
    unloads_at_base,
)
from engine.routing.kernel.state.journal import commit, touch_site, touch_trip
from engine.routing.kernel.state.layout import DEPOT, HUGE, TOTALS, Visit
from engine.routing.kernel.state.search import Search


@helper
def write_tour(search: Search, best: bool, tour: Rows[int], offset: int) -> int:
    """Write the best plan or the present one, and give where it ends."""
    visits: Rows[Visit] = search.best_visits if best else search.visits
    for route in range(search.route_end):
        vehicle = search.best_vehicles[route] if best else search.routes[route].vehicle
        if vehicle < 0:
            continue
        start = start_of(search, route)
        tour[offset], tour[offset + 1] = -1 - vehicle, visits[start].site
        offset, index = offset + 2, visits[start].after
        while index != start + 1:
            if index < search.stop_count or visits[index].site < search.site_count:
                tour[offset] = visits[index].node
                offset += 1
            index = visits[index].after
    return offset


@helper
def clear(search: Search) -> None:
    """Python has put the sites and stocks back as they were; this empties the rest."""
    for index in range(search.stop_count):
        visit = search.visits[index]
        visit.trip, visit.km, visit.minutes = -1, 0.0, 0.0
        visit.price = visit.price_in = -HUGE
        if search.timed:
            search.timing_known[2 * index] = search.timing_known[2 * index + 1] = False
    for index in range(search.trip_end):
        trip = search.trips[index]
        trip.route, trip.stops, trip.tips, trip.wastes, trip.load, trip.count, trip.review = (
            -1,
            0,
            0,
            0,
            0.0,
            0.0,
            False,
        )
        for waste in range(search.waste_count):
            search.loads[index * search.waste_count + waste].stops = 0
        for tip in range(first_tip_of(search, index), first_tip_of(search, index + 1)):
            search.visits[tip].km, search.visits[tip].minutes, search.visits[tip].trip = 0.0, 0.0, -1
            if search.timed:
                search.timing_known[2 * tip] = search.timing_known[2 * tip + 1] = False
    for index in range(search.route_end):
        route = search.routes[index]
        route.vehicle, route.trips, route.stops, search.best_vehicles[index] = -1, 0, 0, -1
        route.transport = route.fleet = route.emissions = route.distance = 0.0
        route.load = route.late = route.range = route.count = route.beyond = 0.0
    for index in range(search.vehicle_count):
        search.vehicles[index].used = 0
    for total in range(TOTALS):
        search.totals[total] = search.old_totals[total] = search.hauls[total] = 0.0
    search.trip_end = search.route_end = search.free_trip = search.free_route = search.locked_trips = 0
    for index in range(search.site_count):
        touch_site(search, index)


@helper
def measure_reach(search: Search) -> None:
    vehicle = search.vehicles[0]
    for index in range(search.stop_count):
        stop = search.stops[index]
        stop.reach = stop.to_tip = stop.least_price = HUGE
        stop.least_fee = 0.0
        for waste in range(search.waste_count):
            stop.least_fee += (
                search.least_fees[waste] * search.amounts[index * search.waste_count + waste].expected
            )
        for other in range(search.collectors):
            price = task_price(search, search.vehicles[other], index) + stop.least_fee
            stop.least_price = min(stop.least_price, price)
        for place in range(search.base_count + search.outlet_count):
            is_base = place < search.base_count
            site = search.sites[search.bases[place] if is_base else search.outlets[place - search.base_count]]
            km = drive_km(search, vehicle, stop.node, site.node)
            if search.two_way:
                km = min(km, drive_km(search, vehicle, stop.other, site.node))
            if is_base:
                stop.reach = min(stop.reach, km)
            if not is_base or not search.has_plants:
                stop.to_tip = min(stop.to_tip, km)
        if stop.wastes == 0 or stop.to_tip >= HUGE:
            stop.to_tip = 0.0


@helper
def read_trip(search: Search, route: int, after: int, place: int, end: int) -> tuple[int, int]:
    """Read a trip into a route, or with -1 into the best opening. Gives its last visit, and its end."""
    count = length = 0
    while place < end and search.tour[place] < search.first_site_node:
        search.piece[count] = search.tour[place]
        count, place = count + 1, place + 1
    tips = place
    while place < end and search.tour[place] >= search.first_site_node:
        place += 1
    if count == 0 or route < 0:
        if count:
            reopen(search, 0, count, 0.0)
        return after, place
    trip = search.trips[open_trip(search, route, after)]
    lay(search, trip.index, after, 0, count, False)
    left = 0 if unloads_at_base(search, search.routes[route].base) else trip.wastes
    for step in range(tips, place):
        site = search.sites[search.tour[step] - search.first_site_node]
        if site.allowed and site.kind != DEPOT and left and can_follow(site, left, length):
            search.chain[length] = site.index
            left, length = left & ~site.accepts, length + 1
    if length:
        set_tips(search, trip.index, search.chain, length)
    mend_tips(search, trip)
    return last_tip_of(search, trip), place


@helper
def read_routes(search: Search, homeless: bool) -> None:
    place, number = 0, 0
    while place < search.tour_length:
        vehicle, base = -1 - search.tour[place], search.tour[place + 1]
        place = end = place + 2
        while end < search.tour_length and search.tour[end] >= 0:
            end += 1
        number += 1
        if homeless == (base < 0 or not search.sites[base].allowed):
            route = -1 if homeless else open_route(search, vehicle, base)
            after = start_of(search, route)
            while place < end:
                after, place = read_trip(search, route, after, place, end)
            if number == search.locked_routes:
                search.locked_trips = search.trip_end
            if homeless:
                tidy(search)
            settle(search)
            commit(search)
        place = end


@helper
def read_tour(search: Search) -> None:
    """Routes from closed bases go to the best openings, and stops that the tour lacks to the best places."""
    clear(search)
    measure_reach(search)
    if search.hauling:
        start_hauls(search)
    settle(search)
    commit(search)
    read_routes(search, False)
    read_routes(search, True)
    count = 0
    for index in range(search.free_stops):
        if search.visits[index].trip < 0:
            place = below(search, count + 1)
            search.removed[count] = search.removed[place]
            search.removed[place] = index
            count += 1
    for place in range(count):
        insert(search, search.removed[place], False)
        tidy(search)
        settle(search)
        commit(search)
    for index in range(search.site_count):
        touch_site(search, index)
    for index in range(search.trip_end):
        touch_trip(search, index)
