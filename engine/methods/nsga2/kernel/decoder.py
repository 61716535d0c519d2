"""The memory in which one genome after another is turned into a plan."""

from engine.compiling import helper
from engine.compiling.rows import Long, Row, Rows
from engine.routing.duration_segment import DurationSegment
from engine.routing.kernel.state.problem import Amount
from engine.routing.kernel.state.search import Search
from engine.routing.kernel.state.solution import Shipment, Site
from engine.routing.params import SLACK


class Drive(Row):
    """A route so far."""

    vehicle: int
    base: int
    node: int
    stops: int
    trips: int
    wastes: Long  # on board
    on_board: float
    tonnes: float
    km: float
    paid: float
    fee: float
    has_break: bool  # not if its base or first stop opens only after the break is over
    clock: DurationSegment
    rested: DurationSegment  # with the break
    minutes: float  # of the whole day, once it has ended


DRIVE, TRIAL = range(2)


class Decoder(Row):
    search: Search  # only its `Problem` is used
    sites: Rows[Site]
    bases: Rows[int]
    facilities: Rows[int]  # the plants, and the stations where depots' trucks may unload
    stations: Rows[int]
    plots: Rows[int]  # by site
    trucks: Rows[int]  # each one's vehicle type, in a transfer study
    base_count: int
    facility_count: int
    station_count: int
    truck_count: int
    pick_count: int
    tour_genes: int  # for each waste
    one_plant: bool
    stop_tonnes: float  # what penalties are measured in
    leg_km: float
    # A genome is `width` genes: for each string, its elements in order. These are where the strings begin.
    genes: Rows[int]
    width: int
    facilities_at: int
    picks_at: int
    trucks_at: int
    tours_at: int
    results: Rows[float]  # for each genome its measures, and then its penalty
    # The plan in hand.
    first_gene: Long
    measures: Rows[float]
    penalty: float
    tour: Rows[int]
    tour_length: int
    route_count: int
    shipments: Rows[Shipment]
    drives: Rows[Drive]
    cargo: Rows[Amount]
    stocks: Rows[Amount]  # by site and waste
    opened: Rows[int]
    opened_count: int
    in_key_order: bool
    owners: Rows[int]  # by plot, the site that stands on it
    homes: Rows[int]  # by truck, its place among the bases
    used: Rows[int]  # by vehicle type


@helper
def gene(decoder: Decoder, place: int) -> int:
    return decoder.genes[decoder.first_gene + place]


@helper
def beyond(amount: float, limit: float, unit: float) -> float:
    return (amount - limit) / unit if amount > limit + SLACK else 0.0


@helper
def write(decoder: Decoder, number: int) -> None:
    decoder.tour[decoder.tour_length] = number
    decoder.tour_length += 1
