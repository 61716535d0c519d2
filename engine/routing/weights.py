"""Turns the weights of the objectives into prices of km, minutes, trucks and sites, and first penalties."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.routing.kernel.cost.measures import (
    EXPOSURE,
    FLEET_COST,
    IMPACT,
    LONGEST,
    MADE_OF,
    MEASURE_COUNT,
    SITE_COST,
    TRANSPORT_COST,
)
from engine.routing.kernel.cost.terms import TERMS, Scale
from engine.routing.params import FREE_KM, TIDINESS
from engine.routing.problem_data import ProblemData


def mix_of(objectives: Sequence[str]) -> NDArray[np.float64]:
    """A row for each objective, which turns the kernel's measures into its value, with less as better."""
    return np.array(
        [[MADE_OF[name].get(measure, 0.0) for measure in range(MEASURE_COUNT)] for name in objectives], float
    )


@dataclass(frozen=True)
class Weights:
    terms: NDArray[np.float64]
    vehicles: NDArray[Any]
    sites: NDArray[np.float64]
    rate: float  # of a km with a typical truck
    route: float  # of such a truck, with a drive there and back

    def on(self, problem: ProblemData) -> "Weights":
        """For another problem with the same fleet and sites."""
        vehicles = problem.vehicles.copy()
        for field in ("km_price", "minute_price", "fixed_price", "rate"):
            vehicles[field] = self.vehicles[field]
        return replace(self, vehicles=vehicles)


def weights_for(problem: ProblemData, by_measure: NDArray[np.float64]) -> Weights:
    vehicles, sites = problem.vehicles.copy(), problem.sites
    transport, fleet, emissions = by_measure[[TRANSPORT_COST, FLEET_COST, IMPACT]]
    vehicles["km_price"] = transport * vehicles["cost_per_km"] + emissions * vehicles["co2_per_km"]
    vehicles["minute_price"] = transport * vehicles["cost_per_min"]
    vehicles["fixed_price"] = fleet * vehicles["fixed_cost"]
    vehicles["rate"] = vehicles["km_price"] + vehicles["pace"] * vehicles["minute_price"]
    site_prices = (
        by_measure[SITE_COST] * sites["fixed_cost"]
        + emissions * sites["impact"]
        + by_measure[EXPOSURE] * sites["exposure"]
    )
    collectors, reach = vehicles[: len(problem.collectors)], problem.typical_km
    rate, fixed = collectors["rate"].mean(), collectors["fixed_price"].mean()
    others = fixed or np.abs(site_prices).mean() or by_measure[LONGEST] * reach or 1.0
    distance = rate * TIDINESS or FREE_KM * others / reach
    for field in ("km_price", "rate"):
        vehicles[field] += distance
    rate += distance
    route, typical = fixed + 2 * reach * rate, problem.stops["tonnes"].mean() or 1.0
    tonnes = max(typical, problem.trip_stops * typical / 1.5)
    scale = Scale(
        transport, fleet, emissions, distance, route, reach, reach * collectors["pace"].mean(), tonnes
    )
    terms = np.array([term.first_weight(scale) for term in TERMS], float)
    return Weights(terms, vehicles, site_prices, float(rate), float(route))
