"""One flat record that holds all of a search, so that a helper takes a single pointer."""

from engine.compiling.rows import Long, Rows
from engine.routing.kernel.state.problem import Problem
from engine.routing.kernel.state.scratch import Scratch
from engine.routing.kernel.state.solution import Archive, Current, Incumbent, Journal
from engine.routing.params import Params


class Search(Problem, Current, Journal, Incumbent, Archive, Scratch):
    params: Params
    weights: Rows[float]  # by term, as are the next three
    least_weights: Rows[float]
    most_weights: Rows[float]
    feasible_for: Rows[int]  # iterations of this period
    overtime_price: float  # in judging the best plan
    iterations: Long
    temperature: float
    cooling: float  # a factor for each iteration
    least_fees: Rows[float]  # by waste: the lowest price of an expected tonne at the sites
    has_lower_bound: bool  # no tonne costs less than that
    abort_share: float  # of the half-made plans that are given up once they are too dear
    # The sites that this run may use, and where it works.
    bases: Rows[int]
    base_count: int
    facilities: Rows[int]
    facility_count: int
    station_count: int
    focus: Rows[int]
    focus_count: int
    sweep_start: int
