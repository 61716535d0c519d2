"""Turns the sums that edits keep into the plan's totals, and totals into one price."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.time_windows import AHEAD, BEHIND, forget, overrun, time_route
from engine.routing.kernel.state.edits import first_tip_of
from engine.routing.kernel.state.journal import touch_route, touch_visit
from engine.routing.kernel.state.layout import (
    BEYOND,
    COUNT,
    DISTANCE,
    EMISSIONS,
    FLEET,
    LATE,
    LOAD,
    NO_QUEUE,
    OPEN_SHORT,
    OVER,
    RANGE,
    SHORT,
    SITES,
    SLACK,
    STATION,
    STEER,
    TRANSPORT,
    TRUCKS,
    WEIGHED,
    Route,
    Site,
    Trip,
)
from engine.routing.kernel.state.search import Search

STEEPEST = 8.0
BUSIEST = 0.999  # an overloaded queue is timed as if it were this busy, and penalised besides


@inlined
def excess(amount: float) -> float:
    return amount if amount > 0.99 * SLACK else 0.0


@inlined
def overload(search: Search, tonnes: float) -> float:
    """The smallest is still worth mending, and it rises ever faster, so low penalties merge no routes."""
    penalised = search.step + tonnes * min(1 + tonnes * search.curve, STEEPEST)
    return penalised if tonnes > 0.99 * SLACK else 0.0


@helper
def queue_at(search: Search, site: Site, expected: float, unloadings: int) -> tuple[float, float]:
    """The minutes of one unloading, and the share of the time that the bays are busy."""
    arrivals = unloadings if search.queue == TRUCKS else expected
    busy = arrivals * site.unload_min / (search.queue_minutes * site.bays)
    if unloadings <= 0 or busy <= 0:
        return site.unload_min, 0.0
    share = busy if busy < 1 - 1e-9 else BUSIEST
    blocked = 1.0
    for bay in range(1, site.bays + 1):
        blocked = share * site.bays * blocked / (bay + share * site.bays * blocked)
        if blocked < 1e-18:  # so that a huge number of bays costs no time
            break
    waits = blocked / (1 - share * (1 - blocked))
    return site.unload_min * (1 + waits / (site.bays * (1 - share))), busy


@inlined
def site_terms(
    search: Search, site: Site, tonnes: float, expected: float, unloadings: int, crews: float
) -> tuple[float, float, float]:
    """A site's cost, its tonnes too many and its tonnes too few, if this much came by collection vehicles."""
    stay = site.unload_min
    over = overload(search, tonnes + site.hauled - site.capacity)
    if search.queue != NO_QUEUE:
        stay, busy = queue_at(search, site, expected, unloadings)
        if busy >= 1 - 1e-9:
            over += (busy - 0.95) * (tonnes + search.step)
    expected += site.hauled_expected
    return site.fee * expected + crews * stay, over, overload(search, site.minimum - expected)


@helper
def site_price(
    search: Search, site: Site, tonnes: float, expected: float, unloadings: int, crew: float
) -> float:
    """Its price with these changes."""
    cost, over, short = site_terms(
        search,
        site,
        site.tonnes + tonnes,
        site.expected + expected,
        site.unloadings + unloadings,
        site.crews + unloadings * crew,
    )
    return search.weights[TRANSPORT] * cost + search.weights[OVER] * over + search.weights[SHORT] * short


@inlined
def book(search: Search, total: int, old: float, new: float) -> float:
    search.totals[total] += new - old
    return new


@inlined
def settle_trip(search: Search, trip: Trip) -> None:
    load, count = 0.0, 0.0
    if trip.route >= 0:
        route = search.routes[trip.route]
        vehicle = search.vehicles[route.vehicle]
        load = overload(search, trip.tonnes - vehicle.capacity)
        stranded = trip.wastes & (route.forbids | ~trip.accepted)
        for waste in range(search.waste_count if search.compartments or stranded else 0):
            carried = search.loads[trip.index * search.waste_count + waste]
            if stranded >> waste & 1:
                count += carried.stops
            else:
                load += overload(search, carried.planned - vehicle.compartments[waste])
    trip.load = book(search, LOAD, trip.load, load)
    trip.count = book(search, COUNT, trip.count, count)
    trip.stale = False


@inlined
def settle_route(search: Search, route: Route) -> None:
    transport = fleet = emissions = distance = load = late = too_far = count = beyond = 0.0
    if route.vehicle >= 0:
        vehicle = search.vehicles[route.vehicle]
        distance, fleet = route.km, vehicle.fixed_cost
        transport = distance * vehicle.cost_per_km + route.paid * vehicle.cost_per_min + route.fee
        emissions = distance * vehicle.co2_per_km
        load = overload(search, route.tonnes - vehicle.max_tonnes)
        count = max(route.trips - vehicle.max_trips, 0) + max(route.stops - vehicle.max_stops, 0)
        route.duration = route.minutes
        if search.limited:
            late = overrun(vehicle, route.minutes, 0.0)
            if search.timed:
                late, route.duration = time_route(search, route)
            too_far = excess(distance - vehicle.max_km)
            beyond = excess(route.duration - search.shift_cap)
    route.transport = book(search, TRANSPORT, route.transport, transport)
    route.fleet = book(search, FLEET, route.fleet, fleet)
    route.emissions = book(search, EMISSIONS, route.emissions, emissions)
    route.distance = book(search, DISTANCE, route.distance, distance)
    route.load = book(search, LOAD, route.load, load)
    route.count = book(search, COUNT, route.count, count)
    if search.limited:
        route.late = book(search, LATE, route.late, late)
        route.range = book(search, RANGE, route.range, too_far)
        route.beyond = book(search, BEYOND, route.beyond, beyond)
    route.stale = False


@inlined
def settle_site(search: Search, site: Site) -> None:
    cost, over, short = site_terms(search, site, site.tonnes, site.expected, site.unloadings, site.crews)
    is_open = site.required or site.routes > 0 or site.unloadings > 0 or site.hauled > 0
    if is_open != site.is_open:
        search.totals[SITES] += site.price if is_open else -site.price
        site.is_open = is_open
    site.transport = book(search, TRANSPORT, site.transport, cost)
    site.over = book(search, OVER, site.over, over)
    site.short = book(search, SHORT, site.short, short if site.allowed else 0.0)
    site.open_short = book(search, OPEN_SHORT, site.open_short, short if is_open else 0.0)
    site.count = book(search, COUNT, site.count, max(site.routes - site.max_routes, 0))
    if search.hauling and site.kind == STATION:
        steer = 0.0
        for row in range(site.index * search.waste_count, (site.index + 1) * search.waste_count):
            steer += search.stocks[row].planned * search.stocks[row].steer
        site.steer = book(search, STEER, site.steer, steer)
    site.stale = False


@helper
def settle(search: Search) -> None:
    for entry in range(search.trips_touched):
        trip = search.trips[search.old_trips[entry].index]
        if trip.stale:
            settle_trip(search, trip)
    for entry in range(search.routes_touched):
        route = search.routes[search.old_routes[entry].index]
        if route.stale:
            settle_route(search, route)
    for entry in range(search.sites_touched):
        site = search.sites[search.old_sites[entry].index]
        if site.stale:
            settle_site(search, site)


@helper
def rise(search: Search) -> float:
    """How much dearer the plan has become since it was last committed."""
    price = 0.0
    for total in range(WEIGHED):
        price += search.weights[total] * (search.totals[total] - search.old_totals[total])
    return price


@helper
def guess(search: Search) -> float:
    """The rise, with a guess in place of hauls, which are worked out only for a finished plan."""
    settle(search)
    return rise(search) + search.totals[STEER] - search.old_totals[STEER]


@helper
def retime_queues(search: Search) -> None:
    """A queue that has changed delays every route that joins it."""
    for entry in range(search.sites_touched):
        site = search.sites[search.old_sites[entry].index]
        change = queue_at(search, site, site.expected, site.unloadings)[0] - site.stay
        if abs(change) < 1e-8:
            continue
        site.stay += change
        for index in range(search.trip_end):
            trip, first = search.trips[index], first_tip_of(search, index)
            for tip in range(first, first + trip.tips):
                if search.visits[tip].site == site.index:
                    touch_route(search, trip.route).minutes += change
                    if search.timed:
                        touch_visit(search, tip)
                        forget(search, tip, AHEAD)
                        forget(search, tip, BEHIND)
    settle(search)


@inlined
def has_floor(search: Search) -> bool:
    """Whether a stop costs at least its `least_price`. It may cost less where a site is short of waste."""
    return search.floored and search.totals[SHORT] < SLACK
