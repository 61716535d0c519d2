"""The search's memory.

A plan is a linked list of visits for each route: its start, its trips, its end. A trip is some stops and then one
or more tips, the visits at which it unloads. Visits are numbered: stops first, then two for each route, then
`most_tips` for each trip. A node is a stop in one direction, or a site; travel is between nodes.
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
    to_tip: float  # the least km that unloading it takes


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
    from_tip: float  # the least km from an allowed tip to it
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
    asked: Long
    stamp: Long
    index: int
    site: int  # of a tip or a route's end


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
    """How one station's waste goes on. Each waste has a row for each allowed station, in the order of its tours."""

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


class Habits(Row):
    """How the search spends its time. Shares are of the iterations."""

    removed: float  # stops, on average
    longest_string: float
    split_share: float
    again_share: float  # of second strings from one trip
    blink: float
    neighbours: int
    far_trips: int  # whose ends are tried
    far_share: float
    fresh_share: float  # of ruins whose first stop starts a new trip
    exchanges: int  # tried after each ruin
    trip_share: float
    feasible_share: float
    period: int  # iterations between changes to the penalties
    focus_share: float
    patience: float  # temperatures by which a half-made plan may be too dear


class Search(Row):
    # The scenario.
    stop_count: int
    free_stops: int  # the others are on locked routes
    waste_count: int
    site_count: int  # not counting a last row that stands for no site
    vehicle_count: int
    collectors: int  # the vehicles that collect come first
    node_count: int
    first_site_node: int
    most_tips: int
    near_count: int
    far: float  # the km of a leg that cannot be driven
    detour: float
    shape: int
    rounding: int
    queue: int
    queue_minutes: float
    points: Rows[Point]
    stops: Rows[Stop]
    amounts: Rows[Amount]
    stop_of: Rows[int]
    near: Rows[int]
    vehicles: Rows[Vehicle]
    shuttles: Rows[int]  # each waste's vehicle, or -1
    sites: Rows[Site]
    # What it uses; the rest costs no time.
    tabled: bool
    own_minutes: bool
    symmetric: bool
    two_way: bool
    has_plants: bool
    hauling: bool
    compartments: bool
    tasked: bool
    timed: bool
    limited: bool
    weighs: bool
    # The aim of this run.
    habits: Habits
    weights: Rows[float]
    least_weights: Rows[float]
    shift_cap: float
    shift_price: float
    bases: Rows[int]
    base_count: int
    outlets: Rows[int]  # the allowed stations and plants
    outlet_count: int
    station_count: int
    focus: Rows[int]
    focus_count: int
    # The plan.
    visits: Rows[Visit]
    trips: Rows[Trip]
    loads: Rows[Load]
    routes: Rows[Route]
    stocks: Rows[Stock]
    consignments: Rows[Consignment]
    totals: Rows[float]
    hauls: Rows[float]  # their shares of the totals
    first_tip: int
    locked_trips: int
    trip_end: int  # rows from here on are free
    route_end: int
    free_trip: int  # and none before this is
    free_route: int
    spans: Rows[Span]
    timing_known: Rows[bool]
    # The journal.
    stamp: Long
    old_visits: Rows[Visit]
    old_trips: Rows[Trip]
    old_loads: Rows[Load]
    old_routes: Rows[Route]
    old_sites: Rows[Site]
    old_stocks: Rows[Stock]
    old_consignments: Rows[Consignment]
    old_totals: Rows[float]
    old_hauls: Rows[float]
    visits_touched: int
    trips_touched: int
    routes_touched: int
    sites_touched: int
    hauls_touched: bool
    # The best feasible plan, and the visits and routes that have changed since.
    best_value: float
    best_facts: Rows[float]
    best_visits: Rows[Visit]
    best_routes: Rows[Route]
    best_consignments: Rows[Consignment]
    best_route_end: int
    changed: Rows[int]
    is_changed: Rows[bool]
    changed_count: int
    # Every plan met that no other dominates; kept for small scenarios.
    archive_size: int
    archive_count: int
    archive_mix: Rows[float]
    archive_values: Rows[float]
    archive_facts: Rows[float]
    archive_tours: Rows[int]
    tour_size: int
    # Working space.
    random: Long
    question: Long
    iterations: Long
    feasible_for: Rows[int]
    tour: Rows[int]
    facts: Rows[float]
    piece: Rows[int]
    pieces: Rows[Piece]
    removed: Rows[int]
    keys: Rows[float]
    turns: Rows[int]
    asked_trips: Rows[int]
    asked_count: int
    openings: Rows[Opening]
    opening_count: int
    chain: Rows[int]
    old_chain: Rows[int]
    path: Rows[int]
    path_left: Rows[Long]
    path_price: Rows[float]
    site_figures: Rows[float]
    place_price: float  # the best place for a stop so far
    place_after: int
    place_trip: int
    place_node: int
    place_is_clean: bool
