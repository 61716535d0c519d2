"""PyVRP, with its default settings, on a scenario of one depot, one waste and one truck type."""

import math
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from engine.plan.plan import Plan, Route, Visit
from engine.scenario.scenario import Scenario
from engine.travel.choose import travel_for

METRES_A_KM = 1000


def solve_with_pyvrp(scenario: Scenario, seconds: float, seed: int) -> tuple[list[Plan], None]:
    """Its clock starts only after its own set-up, so it is given at least as long as Wasteplan."""
    result = pyvrp.solve(problem_of(scenario), MaxRuntime(seconds), seed=seed, collect_stats=False)
    return [plan_of(scenario, result.best)], None


def problem_of(scenario: Scenario) -> pyvrp.ProblemData:
    (depot,), (truck,), (waste,) = scenario.sites, scenario.vehicles, scenario.wastes
    places = [depot, *scenario.customers]
    km = travel_for(scenario).table([(place.id, False) for place in places], truck.speed_kmh).km
    # PyVRP counts in whole numbers.
    lengths: Any = np.rint(km * (METRES_A_KM if scenario.settings.rounding == "none" else 1)).astype(np.int64)
    del km
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(*place.position) for place in places],
        clients=[
            pyvrp.Client(location, delivery=[math.ceil(customer.waste[waste].expected)])
            for location, customer in enumerate(scenario.customers, 1)
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[
            pyvrp.VehicleType(int(min(truck.count, len(places) - 1)), [int(truck.capacity.expected)])
        ],
        distance_matrices=[lengths],
        duration_matrices=[np.zeros_like(lengths)],
    )


def plan_of(scenario: Scenario, solution: pyvrp.Solution) -> Plan:
    (depot,), (truck,) = scenario.sites, scenario.vehicles
    routes = []
    for route in solution.routes():
        stops = [Visit(scenario.customers[activity.idx].id) for activity in route if activity.is_client()]
        routes.append(Route(truck.id, depot.id, (*stops, Visit(depot.id))))
    return Plan(tuple(routes))
