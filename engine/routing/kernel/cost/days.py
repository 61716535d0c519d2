"""What holds on each day: the trucks of a type, the limits of sites, and a stop's price on that day."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.sites import queue_time
from engine.routing.kernel.cost.terms import (
    DAY_CHANGES,
    EXCESS_COUNT,
    OWNED,
    PEAK_DAYS,
    ZONE_SCATTER,
    overload,
)
from engine.routing.kernel.state.problem import Vehicle
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Site
from engine.routing.params import EASED, TIE


@helper
def fleet_of(search: Search, vehicle: Vehicle, more: int) -> tuple[int, int, int]:
    """With more routes of a vehicle: its type's routes too many, those of its busiest day, and such days."""
    excess = busiest = days = 0
    for day in range(search.day_count):
        routes = search.day_routes[vehicle.kind * search.day_count + day] + more * (vehicle.days >> day & 1)
        excess += max(routes - vehicle.daily_count, 0)
        if routes > busiest:
            busiest, days = routes, 0
        days += routes == busiest
    return excess, busiest, days


@inlined
def fleet_delta(search: Search, vehicle: Vehicle, more: int) -> tuple[float, float, float]:
    """Of the terms EXCESS_COUNT, OWNED and PEAK_DAYS."""
    before, after = fleet_of(search, vehicle, 0), fleet_of(search, vehicle, more)
    price = vehicle.owned_price
    return (
        after[0] - before[0],
        price * (after[1] - before[1]),
        price * (after[2] - before[2]) / search.day_count,
    )


@helper
def fleet_price(search: Search, vehicle: Vehicle, more: int) -> float:
    excess, owned, peak = fleet_delta(search, vehicle, more)
    weights = search.weights
    return weights[EXCESS_COUNT] * excess + weights[OWNED] * owned + weights[PEAK_DAYS] * peak


@helper
def new_route_price(search: Search, vehicle: Vehicle, base: Site) -> float:
    excess = 0
    for day in range(search.site_days):
        excess += (
            search.daily[base.index * search.site_days + day].routes >= base.max_routes // search.site_days
        ) * (vehicle.days >> day & 1)
    return fleet_price(search, vehicle, 1) + search.weights[EXCESS_COUNT] * excess


@inlined
def slot_terms(search: Search, vehicle: Vehicle, stop: int) -> tuple[float, float]:
    """What a stop adds to DAY_CHANGES and ZONE_SCATTER on this vehicle's days."""
    booking, scatter = search.bookings[stop], 0.0
    if search.has_zones:
        member = search.members[stop]
        scatter = member.squares + member.size * vehicle.zone_squares
        scatter -= 2 * (member.x * vehicle.zone_x + member.y * vehicle.zone_y)
    return booking.change * (1 - (booking.todays_slots >> vehicle.slot & 1)), scatter


@helper
def slot_price(search: Search, vehicle: Vehicle, stop: int) -> float:
    change, scatter = slot_terms(search, vehicle, stop)
    return search.weights[DAY_CHANGES] * change + search.weights[ZONE_SCATTER] * scatter


@helper
def count_day_changes(search: Search) -> int:
    """Places, of which each may have several stops. It overwrites `turns`."""
    count = 0
    for stop in range(search.stop_count):
        search.turns[stop] = 0
    for stop in range(search.stop_count):
        place = search.bookings[stop].place
        if (
            not search.turns[place]
            and slot_terms(search, search.vehicles[search.visits[stop].vehicle], stop)[0] > 0
        ):
            search.turns[place], count = 1, count + 1
    return count


@helper
def daily_queues(search: Search, site: Site) -> tuple[float, float, float]:
    """The cost of the crews' stays, the tonnes too many, and the longest stay, which routes allow for."""
    cost, over, longest, days = 0.0, 0.0, site.unload_min, search.site_days
    for day in range(days):
        row = search.daily[site.index * days + day]
        stay, busy = queue_time(search, site, row.expected * days, row.unloadings * days)
        cost, longest = cost + row.crew_cost * stay, max(longest, stay)
        over += (busy - EASED) * (row.tonnes + search.load_step) if busy >= 1 - TIE else 0.0
    return cost, over, longest


@helper
def daily_overload(search: Search, site: Site, days: int, more: float) -> float:
    """If it had this many tonnes more on some days."""
    over = 0.0
    for day in range(search.site_days):
        tonnes = search.daily[site.index * search.site_days + day].tonnes + more * (days >> day & 1)
        over += overload(search, tonnes - site.capacity / search.site_days)
    return over


@helper
def daily_excess_routes(search: Search, site: Site) -> int:
    excess = 0
    for day in range(search.site_days):
        excess += max(
            search.daily[site.index * search.site_days + day].routes - site.max_routes // search.site_days, 0
        )
    return excess
