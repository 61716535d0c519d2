"""The rows of the search's memory.

A plan is a linked list of visits for each route: its start, its trips, its end. A trip is some stops and then
one or more tips, the visits at which it unloads. Visits are numbered: stops first, then two for each route,
then `most_tips` for each trip. A node is a stop in one direction, or a site; travel is between nodes.
"""

from engine.compiling.rows import Long, Row, Rows, Single

NOWHERE = -1  # the node at which a contractor's day ends
NEVER = 1e9  # minutes; stands for no limit on the clock
HUGE = 1e300
SLACK = 1e-6

# What is summed over a plan. The weights have the same indexes.
TRANSPORT, FLEET, EMISSIONS, DISTANCE = range(4)
# Excesses, whose weights adapt. SHORT counts every allowed site as open, and BEYOND is a wish, not a rule.
LOAD, LATE, RANGE, COUNT, OVER, SHORT, BEYOND = range(4, 11)
WEIGHED = 11
SITES, STEER, OPEN_SHORT = range(11, 14)  # open sites' prices; a linear guess at hauls; sites truly short
TOTALS = 14

# What objectives are made of, after TRANSPORT, FLEET and EMISSIONS.
SITE_COST, EXPOSURE, NEARNESS, LONGEST = range(3, 7)
FACTS = 7

NO_QUEUE, TRUCKS, TONNES = range(3)
PLANE, BLOCKS, GLOBE = range(3)
EXACT, NEAREST, UP = range(3)
DEPOT, STATION, PLANT, NO_SITE = range(4)


class Point(Row):
    x: float
    y: float
    z: float


class Stop(Row):
    node: int
    other: int  # its node in the other direction; the same where it has only one
    wastes: Long  # one bit for each
    tonnes: float
    expected: float
    opens: float
    closes: float
    reach: float  # km from the nearest allowed base
    least_fee: float
    least_price: float  # that it adds to any trip, besides the drive
    to_tip: float  # km to the nearest allowed tip


class Amount(Row):
    planned: float
    expected: float


class Task(Row):
    """Serving one stop with one vehicle, with the drive along it."""

    km: float
    minutes: float
    paid: float
    fee: float


class Vehicle(Row):
    km: Rows[Single]
    minutes: Rows[Single]
    tasks: Rows[Task]
    compartments: Rows[float]
    pace: float  # minutes a km
    km_price: float  # prices are in the weighted sum of the objectives
    minute_price: float
    rate: float  # both, for a km at its pace
    fixed_price: float
    capacity: float
    fixed_cost: float
    cost_per_km: float
    cost_per_min: float
    co2_per_km: float
    max_km: float
    max_minutes: float
    max_tonnes: float
    break_min: float
    break_from: float
    break_to: float
    forbids: Long
    max_trips: int
    max_stops: int
    count: int
    used: int
    depot: int  # -1 for any
    tours: int  # the waste that it fetches from stations, or -1
    returns: bool


class Site(Row):
    stamp: Long
    index: int
    node: int
    kind: int
    bays: int
    max_routes: int
    allowed: bool
    required: bool
    stale: bool
    is_open: bool
    accepts: Long
    capacity: float
    minimum: float
    fee: float
    opens: float
    closes: float
    unload_min: float  # expected
    stay: float  # what routes are timed with
    price: float
    fixed_cost: float
    impact: float
    exposure: float
    nearness: float  # minus its clearance
    routes: int
    unloadings: int
    tonnes: float
    expected: float
    hauled: float
    hauled_expected: float
    crews: float  # the cost of a minute's stay, summed over its unloadings
    # Its shares of the totals.
    transport: float
    over: float
    short: float
    open_short: float
    count: float
    steer: float


class Visit(Row):
    before: int
    after: int
    node: int
    trip: int  # -1 for a route's ends, and for a stop that is out
    km: float  # of the leg that leaves it
    minutes: float
    price: float
    rate: float  # this and the next four repeat what its neighbours know, for `placing`
    price_in: float
    node_before: int
    node_after: int
    vehicle: int
    index: int
    site: int  # of a tip or a route's end
    asked: Long
    stamp: Long


class Trip(Row):
    route: int  # -1 if the row is free
    head: int  # its first visit
    stops: int
    tips: int
    tonnes: float
    asked: Long
    surcharge: float
    wastes: Long
    accepted: Long
    stamp: Long
    index: int
    stale: bool
    ruined: bool
    review: bool  # another choice of tips may be better now
    strained: bool  # the surcharge holds a penalty
    load: float
    count: float


class Load(Row):
    """One waste on one trip."""

    planned: float
    expected: float
    stops: int
    sink: int  # the site that takes it, or -1


class Route(Row):
    vehicle: int  # -1 if the row is free
    base: int
    trips: int
    stops: int
    seam: int  # the visit at which it last changed
    index: int
    stamp: Long
    stale: bool
    forbids: Long
    km: float
    minutes: float  # without waiting and the break
    paid: float
    fee: float
    tonnes: float
    duration: float
    # Its shares of the totals.
    transport: float
    fleet: float
    emissions: float
    distance: float
    load: float
    late: float
    range: float
    count: float
    beyond: float


class Span(Row):
    """The timing of a run of visits, as in Vidal et al. 2013."""

    duration: float
    late: float
    earliest: float
    latest: float


class Stock(Row):
    """One waste at one station."""

    planned: float
    expected: float
    steer: float  # about what a tonne more costs to haul


class Consignment(Row):
    """How one station's waste goes on. A waste has a row for each allowed station, in touring order."""

    station: int
    plant: int
    vehicle: int  # for a tour that starts here
    cut: int  # 1 if a tour must start here
    shuttles: int  # from here on, what follows from the above
    rides: int  # the vehicle of the tour that starts here; JOINS the one before; or STAYS


JOINS, STAYS = -1, -2
CONSIGNMENT_FIELDS = 6


class Opening(Row):
    """A place for a new trip."""

    bound: float
    vehicle: int
    base: int
    after: int  # a visit, or -1 for a new route
    turn: int  # the stop of the piece with which it starts


class Piece(Row):
    """A run of stops within a trip; it may be empty."""

    trip: int
    before: int
    first: int
    last: int
    after: int
    count: int
    tonnes: float
