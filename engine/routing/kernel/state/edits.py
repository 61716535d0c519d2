"""The few changes of which every move is made. They keep the sums; `update_costs` makes the totals."""

from engine.compiling import helper, inlined
from engine.compiling.rows import Rows
from engine.routing.kernel.cost.days import fleet_delta, slot_terms
from engine.routing.kernel.cost.legs import leg_km, leg_minutes, price_of, reversed_node
from engine.routing.kernel.cost.rounds import count_member
from engine.routing.kernel.cost.sites import paid_stay
from engine.routing.kernel.cost.terms import DAY_CHANGES, EXCESS_COUNT, OWNED, PEAK_DAYS, ZONE_SCATTER
from engine.routing.kernel.cost.time_windows import BACKWARD, FORWARD, invalidate
from engine.routing.kernel.state.calendar import count_days
from engine.routing.kernel.state.journal import touch_route, touch_site, touch_trip, touch_visit
from engine.routing.kernel.state.numbering import first_unloading_of, last_unloading_of, start_of
from engine.routing.kernel.state.problem import DEPOT, HUGE, NOWHERE, STATION, Vehicle
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route, Site, Trip


@helper
def join(search: Search, route: Route, start: int, end: int) -> None:
    here, there = touch_visit(search, start), touch_visit(search, end)
    vehicle = search.vehicles[route.vehicle]
    km = leg_km(search, vehicle, here.node, there.node)
    minutes = leg_minutes(search, vehicle, here.node, there.node, km)
    route.km += km - here.km
    route.paid += minutes - here.minutes
    route.minutes += minutes - here.minutes
    here.km, here.minutes = km, minutes
    here.node_after, there.node_before, here.vehicle = there.node, here.node, route.vehicle
    here.rate = vehicle.rate
    here.price = there.price_in = price_of(vehicle, (km, minutes))
    here.after, there.before = end, start
    route.last_change = start
    if search.has_time_windows:
        if search.timing_known[2 * end + FORWARD]:
            invalidate(search, end, FORWARD)
        if search.timing_known[2 * start + BACKWARD]:
            invalidate(search, start, BACKWARD)


@inlined
def unlink(search: Search, route: Route, index: int) -> None:
    visit = touch_visit(search, index)
    route.km -= visit.km
    route.paid -= visit.minutes
    route.minutes -= visit.minutes
    visit.km = visit.minutes = 0.0
    visit.trip = -1
    visit.price = visit.price_in = -HUGE
    if search.has_time_windows:
        search.timing_known[2 * index + FORWARD] = search.timing_known[2 * index + BACKWARD] = False


@helper
def book_days(
    search: Search, site: Site, vehicle: Vehicle, tonnes: float, expected: float, unloadings: int, routes: int
) -> None:
    for day in range(search.site_days):
        if vehicle.days >> day & 1:
            row = search.daily[site.index * search.site_days + day]
            row.tonnes += tonnes
            row.expected += expected
            row.crew_cost += unloadings * vehicle.cost_per_min / vehicle.times
            row.unloadings += unloadings
            row.routes += routes


@helper
def count_route(search: Search, vehicle: Vehicle, base: Site, sign: int) -> None:
    """On each of its days."""
    excess, owned, peak = fleet_delta(search, vehicle, sign)
    search.totals[EXCESS_COUNT] += excess
    search.totals[OWNED] += owned
    search.totals[PEAK_DAYS] += peak
    count_days(search, vehicle, sign)
    book_days(search, base, vehicle, 0.0, 0.0, 0, sign)


@helper
def count_slot(search: Search, vehicle: Vehicle, stop: int, sign: int) -> None:
    change, scatter = slot_terms(search, vehicle, stop)
    search.totals[DAY_CHANGES] += sign * change
    search.totals[ZONE_SCATTER] += sign * scatter


@helper
def deliver(search: Search, route: Route, sink: int, waste: int, planned: float, expected: float) -> None:
    site = touch_site(search, sink)
    if site.kind == DEPOT:  # which counts what its routes collect, wherever they unload
        return
    if search.day_count:
        vehicle = search.vehicles[route.vehicle]
        book_days(search, site, vehicle, planned, expected, 0, 0)
        planned, expected = planned * vehicle.times, expected * vehicle.times
    site.tonnes += planned
    site.expected += expected
    if site.kind == STATION and search.has_hauls:
        stock = search.stocks[sink * search.waste_count + waste]
        stock.planned += planned
        stock.expected += expected


@inlined
def carry(search: Search, trip: Trip, route: Route, index: int, sign: int) -> None:
    """Add a stop's waste and work to a trip, or take them off."""
    stop = search.stops[index]
    trip.stops += sign
    route.stops += sign
    trip.tonnes += sign * stop.tonnes
    trip.bulk += sign * stop.bulk
    route.tonnes += sign * stop.tonnes
    if search.has_services:
        route.expected += sign * stop.expected
        service = search.vehicles[route.vehicle].services[index]
        route.km += sign * service.km
        route.minutes += sign * service.minutes
        route.paid += sign * service.paid
        route.fee += sign * service.fee
    if search.has_rounds:
        count_member(search, route, index, sign)
    if search.has_slot_prices:
        count_slot(search, search.vehicles[route.vehicle], index, sign)
    if search.has_site_loads and search.sites[route.base].kind == DEPOT:
        base, vehicle = touch_site(search, route.base), search.vehicles[route.vehicle]
        base.tonnes += sign * vehicle.times * stop.tonnes
        base.expected += sign * vehicle.times * stop.expected
        if search.site_days:
            book_days(search, base, vehicle, sign * stop.tonnes, sign * stop.expected, 0, 0)
    for waste in range(search.waste_count):
        if stop.wastes >> waste & 1:
            load = search.loads[trip.index * search.waste_count + waste]
            amount = search.amounts[index * search.waste_count + waste]
            load.stops += sign
            load.planned += sign * amount.planned
            load.expected += sign * amount.expected
            trip.wastes = trip.wastes | 1 << waste if load.stops else trip.wastes & ~(1 << waste)
            if search.has_site_loads and load.sink >= 0:
                deliver(search, route, load.sink, waste, sign * amount.planned, sign * amount.expected)


@helper
def remove(search: Search, first: int, count: int, offset: int) -> None:
    """Take a run of stops out of its trip, and note their nodes in `buffer` from `offset` on."""
    if count == 0:
        return
    trip = touch_trip(search, search.visits[first].trip)
    route = touch_route(search, trip.route)
    index = first
    for place in range(offset, offset + count):
        search.buffer[place] = search.visits[index].node
        unlink(search, route, index)
        carry(search, trip, route, index, -1)
        index = search.visits[index].after
    if trip.head == first:
        trip.head = index
    join(search, route, search.visits[first].before, index)


@helper
def insert(search: Search, trip_index: int, after: int, offset: int, count: int, backwards: bool) -> None:
    """Put stops from `buffer` into a trip."""
    if count == 0:
        return
    trip = touch_trip(search, trip_index)
    route = touch_route(search, trip.route)
    first, rest = after, search.visits[after].after
    for step in range(count):
        node = (
            reversed_node(search, search.buffer[offset + count - 1 - step])
            if backwards
            else search.buffer[offset + step]
        )
        index = search.stop_of[node]
        visit = touch_visit(search, index)
        visit.node, visit.trip, visit.after = node, trip_index, -1
        carry(search, trip, route, index, 1)
        join(search, route, after, index)
        after = index
    join(search, route, after, rest)
    if trip.head == rest:
        trip.head = search.visits[first].after


@helper
def count_unloadings(search: Search, trip: Trip, route: Route, sign: int) -> None:
    """Book a trip's unloadings with their sites, or take them back."""
    first = first_unloading_of(search, trip.index)
    trip.accepted = 0
    for index in range(first, first + trip.unloadings):
        site = touch_site(search, search.visits[index].site)
        site.unloadings += sign * search.vehicles[route.vehicle].times
        site.crew_cost += sign * search.vehicles[route.vehicle].cost_per_min
        if search.queues_by_day:
            book_days(search, site, search.vehicles[route.vehicle], 0.0, 0.0, sign, 0)
        route.minutes += sign * site.stay
        route.paid_stays += sign * paid_stay(search, site)
        for waste in range(search.waste_count):
            if (site.accepts & ~trip.accepted) >> waste & 1:
                load = search.loads[trip.index * search.waste_count + waste]
                load.sink = site.index if sign > 0 else -1
                if search.has_site_loads:
                    deliver(search, route, site.index, waste, sign * load.planned, sign * load.expected)
        trip.accepted |= site.accepts


@helper
def link_unloadings(search: Search, trip: Trip, last: int, rest: int, chain: Rows[int], length: int) -> None:
    """Replace whatever unloadings lie between the visits `last` and `rest`."""
    route = touch_route(search, trip.route)
    first = first_unloading_of(search, trip.index)
    count_unloadings(search, trip, route, -1)
    for index in range(first, first + trip.unloadings):
        unlink(search, route, index)
    trip.unloadings = length
    for step in range(length):
        unloading = touch_visit(search, first + step)
        unloading.trip, unloading.site, unloading.node, unloading.after = (
            trip.index,
            chain[step],
            search.sites[chain[step]].node,
            -1,
        )
        if unloading.site == search.site_count:  # nothing to unload: the trip ends wherever the route does
            end = start_of(search, route.index) + 1
            unloading.node = search.visits[end if rest == end else end - 1].node
        join(search, route, last, first + step)
        last = first + step
    join(search, route, last, rest)
    count_unloadings(search, trip, route, 1)


@helper
def set_unloadings(search: Search, index: int, chain: Rows[int], length: int) -> None:
    trip = touch_trip(search, index)
    last = search.visits[first_unloading_of(search, index)].before
    link_unloadings(search, trip, last, search.visits[last_unloading_of(search, trip)].after, chain, length)


@inlined
def unloads_at_base(search: Search, base: int) -> bool:
    return not search.has_plants or search.sites[base].kind == STATION


@helper
def open_trip(search: Search, route_index: int, after: int) -> int:
    """An empty trip, after a route's start or another trip's last unloading."""
    while search.trips[search.free_trip].route >= 0:
        search.free_trip += 1
    index = search.free_trip
    search.trip_end = max(search.trip_end, index + 1)
    trip, route = touch_trip(search, index), touch_route(search, route_index)
    trip.route, trip.head, trip.review = route_index, first_unloading_of(search, index), True
    trip.tonnes = trip.bulk = 0.0
    for row in range(index * search.waste_count, (index + 1) * search.waste_count):
        load = search.loads[row]
        load.planned, load.expected, load.sink = 0.0, 0.0, -1
    route.trips += 1
    search.old_chain[0] = route.base if unloads_at_base(search, route.base) else search.site_count
    link_unloadings(search, trip, after, search.visits[after].after, search.old_chain, 1)
    return index


@helper
def open_route(search: Search, vehicle_index: int, base_index: int, round: int) -> int:
    while search.routes[search.free_route].vehicle >= 0:
        search.free_route += 1
    index = search.free_route
    search.route_end = max(search.route_end, index + 1)
    route, base, vehicle = (
        touch_route(search, index),
        touch_site(search, base_index),
        search.vehicles[vehicle_index],
    )
    route.vehicle, route.base, route.round = vehicle_index, base_index, round
    route.forbids = vehicle.forbids | (~base.accepts if unloads_at_base(search, base_index) else 0)
    route.km = route.minutes = route.paid = route.paid_stays = route.fee = route.tonnes = route.expected = 0.0
    route.size = route.x = route.y = route.z = route.squares = route.scatter = route.changed = 0.0
    if search.day_count:
        count_route(search, vehicle, base, 1)
    base.routes += 1
    vehicle.used += 1
    if vehicle.used > vehicle.count:
        search.totals[EXCESS_COUNT] += 1
    start, end = (
        touch_visit(search, start_of(search, index)),
        touch_visit(search, start_of(search, index) + 1),
    )
    start.node, start.site, start.before, start.trip = base.node, base_index, -1, -1
    start.km = start.minutes = 0.0
    end.node, end.site = (base.node, base_index) if vehicle.returns else (NOWHERE, search.site_count)
    if unloads_at_base(search, base_index):  # then it is back when it arrives to unload
        end.site = search.site_count
    end.after, end.trip = -1, -1
    for row in range(2 * start.index, 2 * start.index + 4 if search.has_time_windows else 0):
        search.timing_known[row] = False
    join(search, route, start.index, end.index)
    return index


@helper
def drop_if_empty(search: Search, index: int) -> None:
    """Remove a trip without stops, and its route if that was the last."""
    if search.trips[index].stops > 0 or search.trips[index].route < 0:
        return
    trip = touch_trip(search, index)
    route = touch_route(search, trip.route)
    set_unloadings(search, index, search.old_chain, 0)
    trip.route = -1
    search.free_trip = min(search.free_trip, index)
    route.trips -= 1
    if route.trips == 0:
        vehicle = search.vehicles[route.vehicle]
        if vehicle.used > vehicle.count:
            search.totals[EXCESS_COUNT] -= 1
        vehicle.used -= 1
        touch_site(search, route.base).routes -= 1
        if search.day_count:
            count_route(search, vehicle, search.sites[route.base], -1)
        route.vehicle = -1
        search.free_route = min(search.free_route, route.index)
