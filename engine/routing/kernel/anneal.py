"""The search's loop, and the one function that Python calls."""

import math

from engine.compiling import helper, inlined, kernel
from engine.compiling.rows import row_at
from engine.routing.kernel.assignment_bound import AssignmentBound, estimate
from engine.routing.kernel.cost.hauls import update_hauls, waste_price
from engine.routing.kernel.cost.terms import PENALTIES
from engine.routing.kernel.cost.totals import delta_cost, retime_queues, update_costs
from engine.routing.kernel.giant_tour import read_tour, write_tour
from engine.routing.kernel.incumbent import archive, find_measures, is_feasible, keep_best, value_of
from engine.routing.kernel.moves.exchange import exchange, pick_partner
from engine.routing.kernel.moves.fleet import refit_if_it_pays, remove_trip
from engine.routing.kernel.moves.hauls import change_hauls
from engine.routing.kernel.moves.patterns import twin_in
from engine.routing.kernel.moves.post_optimise import post_optimise
from engine.routing.kernel.moves.recreate import recreate
from engine.routing.kernel.moves.ruin import pick_stop, ruin
from engine.routing.kernel.moves.trips import insert_as_trip, move_trips
from engine.routing.kernel.rng import random_below, uniform
from engine.routing.kernel.state.journal import commit, undo
from engine.routing.kernel.state.problem import HUGE, NO_QUEUE
from engine.routing.kernel.state.search import Search
from engine.routing.params import IMPROVEMENT, RESIDUE

READ, REINSERT_TRIPS, ANNEAL, WRITE_BEST, WRITE_CURRENT, MEASURE, ESTIMATE = range(7)
search_at, bound_at = row_at(Search), row_at(AssignmentBound)


@helper
def accept_or_undo(search: Search, threshold: float) -> None:
    """Keep the move that was just made, if it costs less than the threshold or gives the best plan yet."""
    if search.has_hauls:
        update_hauls(search)
    update_costs(search)
    if (
        search.queue != NO_QUEUE
        and search.has_route_terms
        and (search.archive_size or delta_cost(search) < threshold + search.temperature)
    ):
        retime_queues(search)
    elif search.queue != NO_QUEUE and search.has_route_terms:
        undo(search)
        return
    value = HUGE
    if is_feasible(search):
        value = value_of(search)
        if search.archive_size:
            archive(search)
    if value < HUGE and value + IMPROVEMENT * abs(value) < search.best_value:
        commit(search)
        search.best_value = value
        keep_best(search)
    elif delta_cost(search) < threshold:
        commit(search)
    else:
        undo(search)


@helper
def finish_move(search: Search, threshold: float) -> None:
    # Now and then the trucks stay as they are, as the best type is only an estimate.
    if search.has_mixed_fleet and uniform(search) < search.params.refit_share:
        refit_if_it_pays(search, threshold)
    post_optimise(search)
    accept_or_undo(search, threshold)


@inlined
def adapt_penalties(search: Search) -> None:
    for term in PENALTIES:
        search.feasible_for[term] += search.totals[term] < RESIDUE
    params = search.params
    search.iterations += 1
    if search.iterations % params.period:
        return
    for term in PENALTIES:
        share = search.feasible_for[term] / params.period
        factor = params.raising_factor if share < params.feasible_share else params.lowering_factor
        factor = params.stuck_factor if share == 0 else factor
        search.weights[term] = min(
            max(search.weights[term] * factor, search.least_weights[term]), search.most_weights[term]
        )
        search.feasible_for[term] = 0


@helper
def anneal_hauls(search: Search, waste: int) -> None:
    """A change is first judged by this waste's hauls alone, unless a plant or the archive may gain by it."""
    price = HUGE
    for _ in range(search.params.haul_steps):
        if price == HUGE:
            price = waste_price(search, waste)
        threshold = -search.temperature * search.params.haul_heat * math.log(uniform(search))
        is_screened = not (change_hauls(search, waste) or search.archive_size)
        delta = waste_price(search, waste) - price
        if is_screened and delta > threshold:
            undo(search)
        elif is_screened and delta == 0:
            commit(search)
        else:
            accept_or_undo(search, threshold)
            price = HUGE


@helper
def iterate(search: Search) -> None:
    params = search.params
    threshold = -search.temperature * math.log(uniform(search))
    if search.has_hauls and search.station_count and uniform(search) < params.haul_share:
        anneal_hauls(search, random_below(search, search.waste_count))
    if search.free_stops == 0:
        return
    if uniform(search) < params.trip_share:
        made = move_trips(search)
    else:
        made = recreate(search, ruin(search), threshold)
    if made:
        finish_move(search, threshold)
    else:
        undo(search)
    threshold = -search.temperature * math.log(uniform(search))
    index = pick_stop(search)
    bound = HUGE if uniform(search) < params.bold_share else threshold * params.first_leg_share
    for attempt in range(params.exchanges if search.near_count else 0):
        forwards = attempt & 1 == 1
        other = pick_partner(search, index, forwards, bound)
        if other >= 0 and exchange(search, index, other, forwards, threshold):
            finish_move(search, threshold)
        index = search.near[
            index * search.near_count + random_below(search, min(search.near_count, params.walk))
        ]
        if search.has_twins:
            index = twin_in(search, index, -1)
    adapt_penalties(search)
    search.temperature *= search.cooling


@helper
def reinsert_trips(search: Search) -> None:
    """Offer every trip its best position, which is how a site that has just been allowed gets its work."""
    for index in range(search.locked_trips, search.trip_end):
        if search.trips[index].route >= 0:
            insert_as_trip(search, 0, remove_trip(search, search.trips[index], 0), 0.0)
            post_optimise(search)
            accept_or_undo(search, 0.0)


@kernel
def run(address: int, command: int, iterations: int) -> None:
    search = search_at(address)
    if command == READ:
        read_tour(search)
        search.best_value = HUGE
        accept_or_undo(search, math.inf)
        find_measures(search)
    elif command == MEASURE:
        find_measures(search)
    elif command == ESTIMATE:
        estimate(bound_at(address))
    elif command == REINSERT_TRIPS:
        reinsert_trips(search)
    elif command == ANNEAL:
        for _ in range(iterations):
            iterate(search)
    else:
        search.tour_length = write_tour(search, command == WRITE_BEST, search.tour, 0)
