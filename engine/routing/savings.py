"""A first plan for a large scenario: Clarke and Wright's savings, over pairs of neighbours."""

import numpy as np
from numpy.typing import NDArray

from engine.routing.encoding import Header, Solution
from engine.routing.kernel.state.problem import PLANT
from engine.routing.params import SAVINGS_PAIRS, SHARE_OF_SHIFT
from engine.routing.problem_data import ProblemData


def savings(problem: ProblemData, allowed: NDArray[np.bool_]) -> Solution:
    """Trips that fit the largest truck. The kernel gives them routes and facilities."""
    nodes, count = problem.nodes, problem.nodes.free_stops
    is_plant = problem.sites["kind"][:-1] == PLANT
    site_km = nodes.site_km[:, :count]
    reach = site_km[allowed & ~is_plant].min(axis=0)
    if (allowed & is_plant).any():
        reach = (reach + site_km[allowed & is_plant].min(axis=0)) / 2
    near, km = (table[:count, :SAVINGS_PAIRS] for table in nodes.neighbours)
    order = np.argsort(km - reach[:, None] - reach[near], axis=None, kind="stable")
    pairs = zip(
        (order // near.shape[1]).tolist(),
        near.ravel()[order].tolist(),
        km.ravel()[order].tolist(),
        strict=True,
    )
    uses, room, pace = _uses(problem, reach)
    sides: list[list[int]] = [[] for _ in range(count)]
    far_end = list(range(count))
    for one, other, drive in pairs:
        if len(sides[one]) == 2 or len(sides[other]) == 2 or far_end[one] == other:
            continue
        joined = [mine + theirs for mine, theirs in zip(uses[one], uses[other], strict=True)]
        joined[0] += drive * pace
        joined[1] += drive
        if all(used <= most for used, most in zip(joined, room[one], strict=True)):
            sides[one].append(other)
            sides[other].append(one)
            head, tail = far_end[one], far_end[other]
            far_end[head], far_end[tail], uses[head], uses[tail] = tail, head, joined, joined
    tour: list[int] = []
    node_of = nodes.node.tolist()
    for head in sorted(range(count), key=lambda stop: -uses[stop][2]):
        if len(sides[head]) < 2 and head <= far_end[head]:
            tour += [*Header().numbers(), *(node_of[stop] for stop in _follow(sides, head))]
    return Solution(np.array(tour, np.int32))


def _uses(
    problem: ProblemData, reach: NDArray[np.float64]
) -> tuple[list[list[float]], list[list[float]], float]:
    """Each stop's use of a trip's minutes, km, tonnes, stops and compartments; their limits; the pace."""
    count, collectors, holds = len(reach), problem.trucks, problem.largest_loads
    index = int(
        np.argmax(np.minimum(holds, problem.stops["tonnes"].sum()) * np.minimum(collectors["count"], 2))
    )
    vehicle, services, rooms = collectors[index], problem.services[index][:count], problem.compartments[index]
    bases = problem.sites[:-1][problem.sites["kind"][:-1] != PLANT]
    shift = min(vehicle["max_minutes"], (bases["closes"] - bases["opens"]).max()) - vehicle["break_min"]
    apart = rooms < vehicle["capacity"]
    uses = [
        services["minutes"],
        services["km"],
        problem.stops["tonnes"][:count],
        np.ones(count),
        *problem.kinds.planned[:count].T[apart],
    ]
    room = [
        (shift - 2 * reach * vehicle["pace"]) * SHARE_OF_SHIFT,
        (vehicle["max_km"] - 2 * reach) * SHARE_OF_SHIFT,
        min(vehicle["capacity"], vehicle["max_tonnes"]),
        vehicle["max_stops"],
        *rooms[apart],
    ]
    return (
        np.column_stack(uses).tolist(),
        np.column_stack(np.broadcast_arrays(*room)).tolist(),
        float(vehicle["pace"]),
    )


def _follow(sides: list[list[int]], head: int) -> list[int]:
    trip, last = [head], -1
    while onward := [stop for stop in sides[trip[-1]] if stop != last]:
        last = trip[-1]
        trip.append(onward[0])
    return trip
