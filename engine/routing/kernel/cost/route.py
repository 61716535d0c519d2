"""The one price of a route, and the one measure of a trip's load, for every move and screen."""

from engine.compiling import inlined
from engine.compiling.rows import Rows
from engine.compiling.unrolling import unrolled
from engine.routing.kernel.cost.rounds import Delta
from engine.routing.kernel.cost.terms import CONSTRAINTS, TERMS, Kind, RouteSummary, overload
from engine.routing.kernel.state.problem import Problem, Vehicle
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route

OF_ROUTE = {index: inlined(term.of_route) for index, term in enumerate(TERMS) if term.of_route}
NONLINEAR = {index: formula for index, formula in OF_ROUTE.items() if TERMS[index].kind != Kind.LINEAR}
LIMITS = {index: formula for index, formula in OF_ROUTE.items() if index in CONSTRAINTS}
EMPTY_ROUTE = RouteSummary(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0, 0)


@inlined
def weighted(weights: Rows[float], term: int, amount: float) -> float:
    return weights[term] * amount


@inlined
def replaced(tables: tuple[Rows[float], Rows[float]], term: int, amount: float) -> float:
    totals, shares = tables
    totals[term] += amount - shares[term]
    shares[term] = amount
    return amount


@inlined
def added(target: tuple[Rows[float], float], term: int, amount: float) -> float:
    totals, times = target
    totals[term] += times * amount
    return amount


price_route, price_constraints = unrolled(NONLINEAR, weighted), unrolled(LIMITS, weighted)
replace_route_terms = unrolled(OF_ROUTE, replaced)
add_route_terms = unrolled(OF_ROUTE, added)


@inlined
def route_price(search: Search, vehicle: Vehicle, route: RouteSummary) -> float:
    """Without the linear terms, which are in the prices of its legs, services and vehicle."""
    return price_route(search.weights, (search, vehicle, route))


@inlined
def keeps_limits(search: Search, vehicle: Vehicle, route: RouteSummary) -> bool:
    return price_constraints(search.weights, (search, vehicle, route)) == 0


@inlined
def trip_excess(problem: Problem, vehicle: Vehicle, tonnes: float, bulk: float) -> float:
    return overload(problem, max(tonnes - vehicle.capacity, bulk - vehicle.bulk_capacity))


@inlined
def compartment_excess(problem: Problem, vehicle: Vehicle, waste: int, tonnes: float) -> float:
    return overload(problem, tonnes - vehicle.compartments[waste])


@inlined
def summary_of(route: Route) -> RouteSummary:
    return RouteSummary(
        route.km,
        route.paid,
        route.paid_stays,
        route.fee,
        route.duration,
        route.time_warp,
        route.tonnes,
        route.expected,
        route.scatter,
        route.changed,
        route.stops,
        route.trips,
    )


@inlined
def with_stops(route: RouteSummary, tonnes: float, delta: Delta, stops: int, trips: int) -> RouteSummary:
    """With this much more of what does not depend on the order of the stops."""
    return RouteSummary(
        route.km,
        route.paid,
        route.paid_stays,
        route.fee,
        route.duration,
        route.time_warp,
        route.tonnes + tonnes,
        route.expected,
        route.scatter + delta[0],
        route.changed + delta[1],
        route.stops + stops,
        route.trips + trips,
    )


@inlined
def with_work(
    route: RouteSummary, km: float, paid: float, fee: float, duration: float, time_warp: float
) -> RouteSummary:
    """With more km, paid minutes and fees. Duration and time warp do not add up, so they are replaced."""
    return RouteSummary(
        route.km + km,
        route.paid + paid,
        route.paid_stays,
        route.fee + fee,
        duration,
        time_warp,
        route.tonnes,
        route.expected,
        route.scatter,
        route.changed,
        route.stops,
        route.trips,
    )
