"""The one price of a route, and of a trip. Every move and screen uses these; `terms` has the formulas."""

from engine.compiling import inlined
from engine.compiling.rows import Rows
from engine.compiling.unrolling import unrolled
from engine.routing.kernel.cost.terms import TERMS, Kind, RouteSummary, overload
from engine.routing.kernel.state.problem import Problem, Vehicle
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route

OF_ROUTE = {index: inlined(term.of_route) for index, term in enumerate(TERMS) if term.of_route}
NONLINEAR = {index: formula for index, formula in OF_ROUTE.items() if TERMS[index].kind != Kind.LINEAR}
EMPTY_ROUTE = RouteSummary(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0, 0)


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


price_route = unrolled(NONLINEAR, weighted)
replace_route_terms = unrolled(OF_ROUTE, replaced)
add_route_terms = unrolled(OF_ROUTE, added)


@inlined
def route_price(search: Search, vehicle: Vehicle, route: RouteSummary) -> float:
    """Without the linear terms, which are in the prices of its legs, services and vehicle."""
    return price_route(search.weights, (search, vehicle, route))


@inlined
def trip_excess(problem: Problem, vehicle: Vehicle, tonnes: float) -> float:
    return overload(problem, tonnes - vehicle.capacity)


@inlined
def compartment_excess(problem: Problem, vehicle: Vehicle, waste: int, tonnes: float) -> float:
    return overload(problem, tonnes - vehicle.compartments[waste])


@inlined
def summary_of(route: Route) -> RouteSummary:
    return RouteSummary(
        route.km,
        route.paid,
        route.fee,
        route.duration,
        route.time_warp,
        route.tonnes,
        route.assignment,
        route.stops,
        route.trips,
    )


@inlined
def round_price(problem: Problem, stop: int, round: int) -> float:
    """What a stop costs on a round, wherever in it the stop lies."""
    return problem.round_prices[stop * problem.round_count + round] if problem.round_count else 0.0
