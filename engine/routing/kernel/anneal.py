"""The search's loop, and the one function that Python calls."""

import math

from engine.compiling import helper, inlined, kernel
from engine.compiling.rows import row_at
from engine.routing.kernel.assignment_bound import Survey, estimate
from engine.routing.kernel.cost.totals import retime_queues, rise, settle
from engine.routing.kernel.giant_tour import read_tour, write_tour
from engine.routing.kernel.incumbent import NOTHING, archive, find_facts, is_feasible, keep_best, value_of
from engine.routing.kernel.moves.exchange import exchange, pick_partner
from engine.routing.kernel.moves.hauls import change_hauls, settle_hauls
from engine.routing.kernel.moves.post_optimise import tidy
from engine.routing.kernel.moves.recreate import recreate
from engine.routing.kernel.moves.ruin import pick_stop, ruin
from engine.routing.kernel.moves.trips import lift_trip, move_trips, reopen
from engine.routing.kernel.rng import below, uniform
from engine.routing.kernel.state.journal import commit, undo
from engine.routing.kernel.state.layout import HUGE, LOAD, NO_QUEUE, WEIGHED
from engine.routing.kernel.state.search import Search

READ, RESETTLE, ANNEAL, WRITE_BEST, WRITE_PRESENT, ESTIMATE = range(6)
search_at, survey_at = row_at(Search), row_at(Survey)


@helper
def judge(search: Search, allowance: float) -> None:
    """Keep the move that was just made, if it costs less than the allowance or gives the best plan yet."""
    if search.hauling:
        settle_hauls(search)
    settle(search)
    if (
        search.queue != NO_QUEUE
        and search.limited
        and (search.archive_size or rise(search) < allowance + search.heat)
    ):
        retime_queues(search)
    elif search.queue != NO_QUEUE and search.limited:
        undo(search)
        return
    value = HUGE
    if is_feasible(search):
        value = value_of(search)
        if search.archive_size:
            archive(search)
    if value < HUGE and value + 1e-14 * abs(value) < search.best_value:
        commit(search)
        search.best_value = value
        keep_best(search)
    elif rise(search) < allowance:
        commit(search)
    else:
        undo(search)


@inlined
def adapt_penalties(search: Search) -> None:
    for total in range(LOAD, WEIGHED):
        search.feasible_for[total] += search.totals[total] < NOTHING
    habits = search.habits
    search.iterations += 1
    if search.iterations % habits.period:
        return
    for total in range(LOAD, WEIGHED):
        share = search.feasible_for[total] / habits.period
        factor = habits.raising_factor if share < habits.feasible_share else habits.lowering_factor
        factor = habits.stuck_factor if share == 0 else factor
        search.weights[total] = min(
            max(search.weights[total] * factor, search.least_weights[total]), search.most_weights[total]
        )
        search.feasible_for[total] = 0


@helper
def iterate(search: Search) -> None:
    habits = search.habits
    allowance = -search.heat * math.log(uniform(search))
    if search.hauling and search.station_count and below(search, 4) == 0:
        change_hauls(search)
        judge(search, allowance)
    if search.free_stops == 0:
        return
    if uniform(search) < habits.trip_share:
        made = move_trips(search)
    else:
        made = recreate(search, ruin(search), allowance)
    if made:
        tidy(search)
        judge(search, allowance)
    else:
        undo(search)
    allowance = -search.heat * math.log(uniform(search))
    index = pick_stop(search)
    bound = HUGE if uniform(search) < habits.bold_share else allowance / 4
    for attempt in range(habits.exchanges if search.near_count else 0):
        forwards = attempt & 1 == 1
        other = pick_partner(search, index, forwards, bound)
        if other >= 0 and exchange(search, index, other, forwards, allowance):
            tidy(search)
            judge(search, allowance)
        index = search.near[index * search.near_count + below(search, min(search.near_count, 12))]
    adapt_penalties(search)
    search.heat *= search.cooling


@helper
def resettle(search: Search) -> None:
    """Offer every trip its best opening, which is how a site that has just been allowed gets its work."""
    for index in range(search.locked_trips, search.trip_end):
        if search.trips[index].route >= 0:
            reopen(search, 0, lift_trip(search, search.trips[index], 0), 0.0)
            tidy(search)
            judge(search, 0.0)


@kernel
def run(address: int, command: int, iterations: int) -> None:
    search = search_at(address)
    if command == READ:
        read_tour(search)
        search.best_value = HUGE
        judge(search, math.inf)
        find_facts(search)
    elif command == ESTIMATE:
        estimate(survey_at(address))
    elif command == RESETTLE:
        resettle(search)
    elif command == ANNEAL:
        for _ in range(iterations):
            iterate(search)
    else:
        search.tour_length = write_tour(search, command == WRITE_BEST, search.tour, 0)
