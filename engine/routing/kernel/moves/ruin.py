"""Takes strings of stops out of neighbouring trips, after Christiaens and Vanden Berghe 2020."""

from engine.compiling import helper, inlined
from engine.routing.kernel.moves.unloading import mend_tips
from engine.routing.kernel.rng import below, uniform
from engine.routing.kernel.state.edits import drop_if_empty, first_tip_of, lift
from engine.routing.kernel.state.layout import BEYOND, LOAD, SHORT, Trip
from engine.routing.kernel.state.search import Search

WINDOW = 32  # stops, within which the next move starts
LONGEST_WHOLE_TRIP = 30  # a longer one is hardly ever put back as well


@inlined
def is_troubled(search: Search, trip: Trip) -> bool:
    route = search.routes[trip.route]
    vehicle, base = search.vehicles[route.vehicle], search.sites[route.base]
    tip = search.sites[search.visits[first_tip_of(search, trip.index)].site]
    own = trip.load + trip.count + route.load + route.late + route.range + route.count + route.beyond
    return own + base.over + base.count + tip.over > 0 or vehicle.used > vehicle.count


@helper
def pick_stop(search: Search) -> int:
    if search.focus_count and uniform(search) < search.habits.focus_share:
        return search.focus[below(search, search.focus_count)]
    if uniform(search) < search.habits.mend_share:
        broken = search.totals[BEYOND]
        for total in range(LOAD, SHORT):
            broken += search.totals[total]
        trips = search.trip_end - search.locked_trips
        first = below(search, trips)
        for step in range(trips if broken > 1e-7 else 0):
            trip = search.trips[search.locked_trips + (first + step) % trips]
            if trip.route >= 0 and is_troubled(search, trip):
                index = trip.head
                for _ in range(below(search, trip.stops)):
                    index = search.visits[index].after
                return index
    # Stops are numbered by position, so a sweep through them keeps a city's work in the processor's cache.
    return (search.iterations + search.sweep_start + below(search, WINDOW)) % search.free_stops


@inlined
def cut_string(search: Search, index: int, length: int, taken: int) -> None:
    """Lift `length` stops from around this one; sometimes a piece in their middle stays."""
    kept, spare = 0, search.trips[search.visits[index].trip].stops - length
    if length > 1 and spare > 0 and uniform(search) < search.habits.split_share:
        kept = 1
        while kept < spare and uniform(search) < search.habits.keep_share:
            kept += 1
    first, last, back = index, index, below(search, length + kept)
    for step in range(length + kept - 1):
        before, after = search.visits[first].before, search.visits[last].after
        if after >= search.stop_count or (step < back and before < search.stop_count):
            first = before
        else:
            last = after
    rear = 1 + below(search, length - 1) if kept else 0
    for _ in range(rear - 1):
        last = search.visits[last].before
    lift(search, last, rear, taken)
    lift(search, first, length - rear, taken + rear)


@helper
def ruin(search: Search) -> int:
    """Gives the number of stops that it left in `removed`."""
    habits, seed = search.habits, pick_stop(search)
    size = search.trips[search.visits[seed].trip].stops
    longest = min(habits.longest_string, max(size, 2))
    strings = int(uniform(search) * (4 * habits.removed / (1 + longest) - 1)) + 1
    whole = size <= LONGEST_WHOLE_TRIP and uniform(search) < habits.whole_share
    taken = 0
    for place in range(-1, search.near_count):
        index = search.near[seed * search.near_count + place] if place >= 0 else seed
        if search.visits[index].trip < 0:
            continue
        trip = search.trips[search.visits[index].trip]
        if trip.stamp == search.stamp and trip.ruined and uniform(search) >= habits.again_share:
            continue
        length = trip.stops if whole else int(uniform(search) * min(trip.stops, longest)) + 1
        cut_string(search, index, length, taken)
        trip.ruined, whole = True, False
        if trip.stops == 0:
            drop_if_empty(search, trip.index)
        elif search.most_tips > 1:
            mend_tips(search, trip)
        taken, strings = taken + length, strings - 1
        if strings == 0:
            break
    for place in range(taken):
        search.removed[place] = search.stop_of[search.piece[place]]
    return taken
