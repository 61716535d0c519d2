"""Which visits belong to which route and trip; `solution` gives the scheme."""

from engine.compiling import inlined
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Trip


@inlined
def start_of(search: Search, route: int) -> int:
    """The route's first visit; its end is the next number."""
    return search.stop_count + 2 * route


@inlined
def first_unloading_of(search: Search, trip: int) -> int:
    return search.first_unloading + trip * search.max_unloadings


@inlined
def last_unloading_of(search: Search, trip: Trip) -> int:
    return first_unloading_of(search, trip.index) + trip.unloadings - 1


@inlined
def route_at(search: Search, visit: int) -> int:
    """The route of an unloading, or of a route's start or end."""
    if visit >= search.first_unloading:
        return search.trips[search.visits[visit].trip].route
    return (visit - search.stop_count) // 2
