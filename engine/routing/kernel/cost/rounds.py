"""What depends on which stops share a route, whatever their order: its scatter, and its changed stops."""

from typing import NamedTuple

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.terms import CHANGED, EXCESS_CHANGED, ROUTE_SCATTER, SCATTER
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Route
from engine.routing.params import RESIDUE

Delta = tuple[float, float]  # of a route's scatter, and of its changed stops
NO_DELTA = (0.0, 0.0)


class Members(NamedTuple):
    size: float
    x: float
    y: float
    z: float
    squares: float
    changed: float


NO_MEMBERS = Members(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def members_of(route: Route) -> Members:
    return Members(route.size, route.x, route.y, route.z, route.squares, route.changed)


@inlined
def with_member(search: Search, members: Members, stop: int, round: int, sign: int) -> Members:
    member = search.members[stop]
    return Members(
        members.size + sign * member.size,
        members.x + sign * member.x,
        members.y + sign * member.y,
        members.z + sign * member.z,
        members.squares + sign * member.squares,
        members.changed + sign * member.count * (member.round != 0 and member.round != round),
    )


@inlined
def scatter_of(members: Members) -> float:
    if members.size < RESIDUE:
        return 0.0
    return members.squares - (members.x**2 + members.y**2 + members.z**2) / members.size


@inlined
def delta_to(route: Route, members: Members) -> Delta:
    return scatter_of(members) - route.scatter, members.changed - route.changed


@inlined
def delta_with(search: Search, route: Route, stop: int) -> Delta:
    if not search.has_rounds:
        return NO_DELTA
    return delta_to(route, with_member(search, members_of(route), stop, route.round, 1))


@inlined
def delta_price(search: Search, delta: Delta) -> float:
    weights = search.weights
    return weights[SCATTER] * delta[0] + (weights[CHANGED] + weights[EXCESS_CHANGED]) * delta[1]


@helper
def count_member(search: Search, route: Route, stop: int, sign: int) -> None:
    members = with_member(search, members_of(route), stop, route.round, sign)
    route.size, route.x, route.y, route.z, route.squares, route.changed = members
    route.scatter = scatter_of(members)


@helper
def route_scatter(search: Search, more: int) -> float:
    """What the plan's routes count for, if there were this many more."""
    for index in range(search.collectors):
        more += search.vehicles[index].used
    return more * search.route_scatter + max(more - search.usual_routes, 0) * search.extra_scatter


@inlined
def route_count_price(search: Search, more: int) -> float:
    if not search.has_rounds:
        return 0.0
    return search.weights[ROUTE_SCATTER] * (route_scatter(search, more) - route_scatter(search, 0))


@helper
def vacant_round(search: Search, stop: int) -> int:
    """The stop's round of today if no route has it, or else 0."""
    round = search.members[stop].round if search.counts_changes else 0
    for index in range(search.route_end if round else 0):
        if search.routes[index].vehicle >= 0 and search.routes[index].round == round:
            return 0
    return round
