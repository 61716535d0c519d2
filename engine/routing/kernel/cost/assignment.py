"""What a stop adds to the price of a trip, wherever in the trip it goes."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.days import daily_overload, slot_price
from engine.routing.kernel.cost.fleet import best_type, cargo_with
from engine.routing.kernel.cost.legs import drive_price, service_price
from engine.routing.kernel.cost.rounds import delta_with
from engine.routing.kernel.cost.route import (
    compartment_excess,
    route_price,
    summary_of,
    trip_excess,
    with_stops,
)
from engine.routing.kernel.cost.sites import site_price
from engine.routing.kernel.cost.terms import (
    EMISSIONS,
    EXCESS_COUNT,
    EXCESS_LOAD,
    SCATTER,
    SITE_EXCESS,
    SITE_SHORTFALL,
    TRANSPORT,
    RouteSummary,
)
from engine.routing.kernel.cost.totals import lower_bound_holds
from engine.routing.kernel.state.edits import unloads_at_base
from engine.routing.kernel.state.numbering import first_unloading_of
from engine.routing.kernel.state.problem import DEPOT, HUGE, Stop, Vehicle
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route, Trip
from engine.routing.params import TIE


@helper
def new_unloading_price(search: Search, vehicle: Vehicle, trip: Trip, waste: int) -> float:
    """About what it costs to call at one more plant, for a waste that the trip does not yet unload."""
    first = first_unloading_of(search, trip.index)
    least = search.weights[EXCESS_COUNT]
    for facility in range(search.facility_count):
        site = search.sites[search.facilities[facility]]
        for place in range(trip.unloadings + 1 if site.accepts >> waste & 1 else 0):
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
def site_delta(search: Search, trip: Trip, index: int, tonnes: float, expected: float) -> float:
    site, weights = search.sites[index], search.weights
    if tonnes + site.tonnes + site.hauled > site.capacity:
        trip.penalised = True
    daily = 0.0
    if search.day_count:
        vehicle = search.vehicles[search.routes[trip.route].vehicle]
        daily = daily_overload(search, site, vehicle.days, tonnes) * weights[SITE_EXCESS]
        present = daily_overload(search, site, 0, 0.0) * weights[SITE_EXCESS]
        trip.penalised |= daily > present
        # The site's share of the totals, which is taken off below, has its present daily excess in it.
        daily -= present if search.queue else 0.0
        tonnes, expected = tonnes * vehicle.times, expected * vehicle.times
    now = (
        site_price(search, site, 0.0, 0.0, 0, 0.0)
        if search.queue
        else weights[TRANSPORT] * site.transport
        + weights[EMISSIONS] * site.emissions
        + weights[SITE_EXCESS] * site.excess
        + weights[SITE_SHORTFALL] * site.shortfall
    )
    return site_price(search, site, tonnes, expected, 0, 0.0) + daily - now


@helper
def waste_cost(search: Search, trip: Trip, index: int) -> float:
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
        over = compartment_excess(search, vehicle, waste, load.planned + amount.planned)
        if route.forbids >> waste & 1:
            price, trip.penalised = price + search.weights[EXCESS_COUNT], True
        elif over > 0:
            price += search.weights[EXCESS_LOAD] * (
                over - compartment_excess(search, vehicle, waste, load.planned)
            )
            trip.penalised = True
        if load.sink < 0:
            price += (
                0.0
                if unloads_at_base(search, route.base)
                else new_unloading_price(search, vehicle, trip, waste)
            )
        elif search.has_site_loads and search.sites[load.sink].kind != DEPOT:
            if sink >= 0 and sink != load.sink:
                price, tonnes, expected = price + site_delta(search, trip, sink, tonnes, expected), 0.0, 0.0
            sink, tonnes, expected = load.sink, tonnes + amount.planned, expected + amount.expected
            if search.has_hauls:
                price += amount.planned * search.stocks[sink * search.waste_count + waste].haul_estimate
    return price + site_delta(search, trip, sink, tonnes, expected) if sink >= 0 else price


@helper
def upsizing_price(search: Search, trip: Trip, stop: Stop) -> float:
    """Of a truck with room for the stop. It has room for others too, so the stop pays only a share."""
    route = search.routes[trip.route]
    cargo = cargo_with(search, route, trip, stop.tonnes, stop.bulk)
    gain = best_type(search, route, cargo, -1)[0]
    over = trip_excess(search, search.vehicles[route.vehicle], cargo[0], cargo[1])
    return max(search.weights[EXCESS_LOAD] * over - gain, 0.0) * search.upsizing if gain > 0 else HUGE


@inlined
def with_stop(search: Search, route: Route, index: int) -> RouteSummary:
    """Without the drive to it and the work there."""
    return with_stops(summary_of(route), search.stops[index].tonnes, delta_with(search, route, index), 1, 0)


@inlined
def price_assignment(search: Search, trip: Trip, index: int, stop: Stop) -> None:
    route = search.routes[trip.route]
    vehicle, price = search.vehicles[route.vehicle], 0.0
    if search.day_count and not (
        search.bookings[index].slots >> vehicle.slot & 1
        and search.bookings[index].pass_number == search.bookings[trip.head].pass_number
    ):
        trip.priced_for, trip.assignment_cost = search.insertion_id, HUGE
        return
    over = trip_excess(search, vehicle, trip.tonnes + stop.tonnes, trip.bulk + stop.bulk)
    if over > 0:
        price = search.weights[EXCESS_LOAD] * (over - trip_excess(search, vehicle, trip.tonnes, trip.bulk))
        if search.upsizing >= 0:
            price = min(price, upsizing_price(search, trip, stop))
    if search.has_route_terms:
        trip.route_price = route_price(search, vehicle, with_stop(search, route, index))
        price += trip.route_price - route_price(search, vehicle, summary_of(route))
    trip.priced_for, trip.penalised = search.insertion_id, price > 0
    if search.has_rounds:  # every stop adds to the scatter, which is no reason to look farther
        own = search.weights[SCATTER] * delta_with(search, route, index)[0]
        trip.penalised = price > own + TIE * trip.route_price
    if search.has_slot_prices:
        price += slot_price(search, vehicle, index)
    if search.has_services:
        price += service_price(search, vehicle, index)
    if price + stop.least_fee < search.insertion_price or not lower_bound_holds(search):
        if search.has_site_loads and search.sites[route.base].kind == DEPOT:
            price += site_delta(search, trip, route.base, stop.tonnes, stop.expected)
        if search.by_waste or stop.wastes & ~trip.accepted:
            price += waste_cost(search, trip, index)
    else:
        price += stop.least_fee  # enough to rule the trip out
    trip.assignment_cost = price
