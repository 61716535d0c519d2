"""Keeps the best plan, and in a small scenario every plan that no other dominates."""

from engine.compiling import helper, inlined
from engine.routing.kernel.giant_tour import write_tour
from engine.routing.kernel.state.layout import (
    BEYOND,
    DISTANCE,
    EMISSIONS,
    EXPOSURE,
    FACTS,
    FLEET,
    HUGE,
    LOAD,
    LONGEST,
    NEARNESS,
    OPEN_SHORT,
    SHORT,
    SITE_COST,
    SITES,
    TRANSPORT,
)
from engine.routing.kernel.state.search import Search

OBJECTIVES = 3
NOTHING = 1e-7  # what rounding may leave of an excess that has gone


@inlined
def is_feasible(search: Search) -> bool:
    broken = search.totals[OPEN_SHORT]
    for total in range(LOAD, SHORT):
        broken = max(broken, search.totals[total])
    return broken < NOTHING


@helper
def value_of(search: Search) -> float:
    value = search.totals[SITES] + (
        search.shift_price * search.totals[BEYOND] if search.totals[BEYOND] > NOTHING else 0.0
    )
    for total in range(DISTANCE + 1):
        value += search.weights[total] * search.totals[total]
    return value


@helper
def keep_best(search: Search) -> None:
    """Copies only what has changed since the last best, so that its cost does not grow with the city."""
    for entry in range(search.changed_count):
        index = search.changed[entry]
        search.best_visits[index], search.is_changed[index] = search.visits[index], False
        if search.stop_count <= index < search.first_tip:
            route = (index - search.stop_count) // 2
            search.best_vehicles[route] = search.routes[route].vehicle
    search.changed_count = 0
    for row in range(search.waste_count * search.station_count):
        search.best_consignments[row] = search.consignments[row]


@helper
def find_facts(search: Search) -> None:
    facts = search.facts
    facts[TRANSPORT], facts[FLEET], facts[EMISSIONS] = (
        search.totals[TRANSPORT],
        search.totals[FLEET],
        search.totals[EMISSIONS],
    )
    facts[SITE_COST], facts[EXPOSURE], facts[NEARNESS], facts[LONGEST] = 0.0, 0.0, -HUGE, search.longest_haul
    for index in range(search.site_count):
        site = search.sites[index]
        if site.is_open:
            facts[SITE_COST] += site.fixed_cost
            facts[EMISSIONS] += site.impact
            facts[EXPOSURE] += site.exposure
            facts[NEARNESS] = max(facts[NEARNESS], site.nearness)
    if facts[NEARNESS] <= -HUGE:
        facts[NEARNESS] = 0.0
    for index in range(search.route_end):
        if search.routes[index].vehicle >= 0:
            facts[LONGEST] = max(facts[LONGEST], search.routes[index].duration)


@helper
def archive(search: Search) -> None:
    find_facts(search)
    values, new = search.archive_values, search.archive_size * OBJECTIVES
    for objective in range(OBJECTIVES):
        values[new + objective] = 0.0
        for fact in range(FACTS):
            values[new + objective] += search.archive_mix[objective * FACTS + fact] * search.facts[fact]
    free = search.archive_count
    for slot in range(search.archive_count):
        beaten = beats = True
        for objective in range(OBJECTIVES):
            old, value = values[slot * OBJECTIVES + objective], values[new + objective]
            margin = 1e-13 * abs(value) + 1e-9
            beaten, beats = beaten and old <= value + margin, beats and value <= old + margin
        if beaten:
            return
        if beats:
            values[slot * OBJECTIVES], free = HUGE, slot
    if free == search.archive_size:
        return
    search.archive_count = max(search.archive_count, free + 1)
    for objective in range(OBJECTIVES):
        values[free * OBJECTIVES + objective] = values[new + objective]
    for fact in range(FACTS):
        search.archive_facts[free * FACTS + fact] = search.facts[fact]
    start, rows = free * search.tour_size, search.waste_count * search.station_count
    search.archive_tours[start] = write_tour(search, False, search.archive_tours, start + 1) - start - 1
    for row in range(rows):
        search.archive_consignments[free * rows + row] = search.consignments[row]
