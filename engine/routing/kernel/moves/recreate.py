"""Puts stops back, one by one, each where it is cheapest."""

from engine.compiling import helper, inlined
from engine.routing.kernel.cost.totals import guess, settle
from engine.routing.kernel.moves.insertion import UNPLACED, find_place
from engine.routing.kernel.moves.new_trip import open_for
from engine.routing.kernel.moves.unloading import mend_tips
from engine.routing.kernel.rng import below, uniform
from engine.routing.kernel.state.edits import lay
from engine.routing.kernel.state.layout import (
    HUGE,
    SHORT,
)
from engine.routing.kernel.state.search import Search


@helper
def insert(search: Search, index: int, fresh: bool) -> None:
    """With `fresh`, the stop starts a new trip whatever that costs."""
    search.piece[0] = search.stops[index].node
    if fresh and open_for(search, (0, 1, False), HUGE, search.habits.opening_blink):
        return
    settle(search)
    find_place(search, index)
    stop, blink = search.stops[index], search.habits.blink if search.place_price < UNPLACED else 0.0
    dear = search.place_price - stop.least_price > stop.to_tip * search.vehicles[0].rate
    offered = (dear and not search.place_is_clean) or uniform(search) < search.habits.opening_share
    if offered and open_for(search, (0, 1, False), search.place_price, blink):
        return
    search.piece[0] = search.place_node
    lay(search, search.place_trip, search.place_after, 0, 1, False)
    trip = search.trips[search.place_trip]
    if trip.wastes & ~trip.accepted:
        mend_tips(search, trip)


@inlined
def sort_removed(search: Search, count: int) -> None:
    """At random, largest first, farthest first or nearest first; or, with windows, by those."""
    order = below(search, 14 if search.timed else 11)
    for place in range(count):
        index = search.removed[place]
        stop, key = search.stops[index], uniform(search)
        if order >= 11:
            key += stop.closes - stop.opens
        elif order >= 4:
            key = key * 1e-9 + (-stop.tonnes if order < 8 else -stop.reach if order < 10 else stop.reach)
        while place > 0 and search.keys[place - 1] > key:
            search.keys[place], search.removed[place] = search.keys[place - 1], search.removed[place - 1]
            place -= 1
        search.keys[place], search.removed[place] = key, index


@helper
def recreate(search: Search, count: int, allowance: float) -> bool:
    """False if it gave up, because the plan was already too dear."""
    sort_removed(search, count)
    fresh, aborts = uniform(search) < search.habits.fresh_share, uniform(search) < search.abort_share
    for place in range(count):
        allowance -= search.stops[search.removed[place]].least_price
    for place in range(count):
        insert(search, search.removed[place], fresh and place == 0)
        allowance += search.stops[search.removed[place]].least_price
        if aborts and guess(search) - search.weights[SHORT] * search.totals[SHORT] > allowance:
            return False
    return True
