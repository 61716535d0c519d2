"""Turns the weights of the objectives into prices of km, minutes, trucks and sites, and first penalties."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.routing.kernel.state.layout import (
    BEYOND,
    COUNT,
    DISTANCE,
    EMISSIONS,
    EXPOSURE,
    FACTS,
    FLEET,
    LATE,
    LOAD,
    LONGEST,
    NEARNESS,
    OVER,
    RANGE,
    SHORT,
    SITE_COST,
    TOTALS,
    TRANSPORT,
)
from engine.routing.problem_data import ProblemData

MADE_OF: dict[str, dict[int, float]] = {
    "cost": {TRANSPORT: 1, FLEET: 1, SITE_COST: 1},
    "site_cost": {SITE_COST: 1},
    "fleet_cost": {FLEET: 1},
    "transport_cost": {TRANSPORT: 1},
    "impact": {EMISSIONS: 1},
    "clearance": {NEARNESS: 1},
    "exposure": {EXPOSURE: 1},
    "longest_route": {LONGEST: 1 / 60},
}


def mix_of(objectives: Sequence[str]) -> NDArray[np.float64]:
    """A row for each objective, which turns the kernel's facts into its value, with less as better."""
    return np.array([[MADE_OF[name].get(fact, 0.0) for fact in range(FACTS)] for name in objectives], float)


@dataclass(frozen=True)
class Prices:
    weights: NDArray[np.float64]  # by the kernel's totals
    vehicles: NDArray[Any]
    sites: NDArray[np.float64]
    rate: float  # of a km with a typical truck
    route: float  # of such a truck, with a drive there and back

    def on(self, problem: ProblemData) -> "Prices":
        """For another network with the same fleet and sites."""
        vehicles = problem.vehicles.copy()
        for field in ("km_price", "minute_price", "fixed_price", "rate"):
            vehicles[field] = self.vehicles[field]
        return replace(self, vehicles=vehicles)


def prices_for(problem: ProblemData, by_fact: NDArray[np.float64]) -> Prices:
    weights, vehicles, sites = np.zeros(TOTALS), problem.vehicles.copy(), problem.sites
    weights[[TRANSPORT, FLEET, EMISSIONS]] = by_fact[[TRANSPORT, FLEET, EMISSIONS]]
    vehicles["km_price"] = (
        weights[TRANSPORT] * vehicles["cost_per_km"] + weights[EMISSIONS] * vehicles["co2_per_km"]
    )
    vehicles["minute_price"] = weights[TRANSPORT] * vehicles["cost_per_min"]
    vehicles["fixed_price"] = weights[FLEET] * vehicles["fixed_cost"]
    vehicles["rate"] = vehicles["km_price"] + vehicles["pace"] * vehicles["minute_price"]
    site_prices = (
        by_fact[SITE_COST] * sites["fixed_cost"]
        + by_fact[EMISSIONS] * sites["impact"]
        + by_fact[EXPOSURE] * sites["exposure"]
    )
    collectors, reach = vehicles[: len(problem.collectors)], problem.typical_km
    rate, fixed = collectors["rate"].mean(), collectors["fixed_price"].mean()
    # A km always costs a little, so that routes are tidy where no objective asks for it.
    others = fixed or np.abs(site_prices).mean() or by_fact[LONGEST] * reach or 1.0
    weights[DISTANCE] = rate * 1e-7 or 1e-3 * others / reach
    for field in ("km_price", "rate"):
        vehicles[field] += weights[DISTANCE]
    rate += weights[DISTANCE]
    route = fixed + 2 * reach * rate
    typical = problem.stops["tonnes"].mean() or 1.0
    weights[[LOAD, OVER, SHORT]] = route / max(typical, problem.trip_stops * typical / 1.5)
    weights[[LATE, BEYOND]] = 2 * route / (reach * collectors["pace"].mean())
    weights[LATE] /= 20
    weights[RANGE], weights[COUNT] = 2 * route / reach, 4 * route
    return Prices(weights, vehicles, site_prices, float(rate), float(route))
