"""One record that holds all of a search: the scenario, the aim, the plan and the working space."""

from engine.compiling.rows import Long, Row, Rows, Single
from engine.routing.kernel.state.layout import (
    Amount,
    Consignment,
    Load,
    Opening,
    Piece,
    Point,
    Route,
    Site,
    Span,
    Stock,
    Stop,
    Trip,
    Vehicle,
    Visit,
)


class Habits(Row):
    """How the search spends its time. Shares are of the iterations."""

    removed: float  # stops, on average
    longest_string: float
    split_share: float
    keep_share: float  # the chance that the piece which stays grows by one more
    again_share: float  # of second strings from one trip
    blink: float
    neighbours: int
    more_neighbours: int
    far_share: float  # of stops that are offered far places although a near one fits
    far_trips: int  # whose ends are tried
    whole_share: float  # of ruins that take a whole trip
    mend_share: float  # of ruins aimed at a broken limit
    opening_share: float  # of stops offered a new trip although they fit elsewhere
    opening_blink: float
    fresh_share: float  # of ruins whose first stop starts a new trip
    exchanges: int  # tried after each ruin
    bold_share: float  # of exchanges tried although their first new leg is longer than the old
    trip_share: float
    feasible_share: float
    stuck_factor: float  # on a penalty, after a period in which its limit was never kept
    raising_factor: float
    lowering_factor: float
    period: int  # iterations between changes to the penalties
    focus_share: float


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
    step: float  # this and the next shape `pricing.overload`
    curve: float
    locked_routes: int
    points: Rows[Point]
    stops: Rows[Stop]
    amounts: Rows[Amount]
    stop_of: Rows[int]
    near: Rows[int]
    near_km: Rows[Single]
    vehicles: Rows[Vehicle]
    shuttles: Rows[int]  # each waste's vehicle, or -1
    sites: Rows[Site]
    # What it uses; the rest costs no time.
    tabled: bool
    one_table: bool  # of km, from which all prices of legs follow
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
    by_waste: bool  # a stop's price depends on which wastes it has
    # The aim of this run.
    habits: Habits
    weights: Rows[float]
    least_weights: Rows[float]
    most_weights: Rows[float]
    heat: float
    cooling: float  # a factor for each iteration
    least_fees: Rows[float]  # by waste: the lowest price of an expected tonne at the sites
    floored: bool  # no tonne costs less than that
    abort_share: float  # of the half-made plans that are given up once they are too dear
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
    longest_haul: float  # minutes, as last worked out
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
    best_visits: Rows[Visit]
    best_vehicles: Rows[int]  # by route
    best_consignments: Rows[Consignment]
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
    archive_consignments: Rows[Consignment]
    tour_size: int
    # Working space.
    random: Long
    question: Long
    iterations: Long
    sweep_start: int
    feasible_for: Rows[int]
    tour: Rows[int]
    tour_length: int
    keeps_tips: bool  # this move chose them on purpose
    cargo: Rows[Load]  # what is to be unloaded, by waste
    cargo_tonnes: float
    cargo_expected: float
    cargo_fee: float  # the least
    cargo_wastes: Long
    facts: Rows[float]
    piece: Rows[int]
    pieces: Rows[Piece]
    removed: Rows[int]
    keys: Rows[float]
    turns: Rows[int]
    ends: Rows[int]
    openings: Rows[Opening]
    chain: Rows[int]
    chain_length: int
    old_chain: Rows[int]
    path: Rows[int]
    path_left: Rows[Long]
    path_price: Rows[float]
    site_figures: Rows[float]
    tour_counts: Rows[int]
    place_price: float  # the best place for a stop so far
    place_after: int
    place_trip: int
    place_node: int
    place_is_clean: bool
