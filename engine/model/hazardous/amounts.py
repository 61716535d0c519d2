"""What a hazardous scenario generates, and what each site makes of it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.scenario.cache import per_scenario
from engine.scenario.records import PLANT_ROLES, Customer, Site
from engine.scenario.scenario import Scenario

HAZARDOUS, RECYCLABLE, RESIDUE = range(3)  # as in STREAMS; each is taken by that one of PLANT_ROLES


class Yield(NamedTuple):
    """The shares of a processed tonne that go on."""

    to_recycling: float
    to_disposal: float


class Limits(NamedTuple):
    least: float  # processed in each period
    most: float


@per_scenario
def places_of(scenario: Scenario) -> tuple[Customer | Site, ...]:
    """Arrays by place are in this order."""
    return (*scenario.customers, *scenario.sites)


@per_scenario
def place_numbers(scenario: Scenario) -> Mapping[str, int]:
    return {place.id: number for number, place in enumerate(places_of(scenario))}


@per_scenario
def generated(scenario: Scenario) -> NDArray[np.float64]:
    """Planned tonnes by period, customer, waste type and stream (hazardous, recyclable)."""
    confidence, wastes = scenario.settings.confidence.waste, {w: n for n, w in enumerate(scenario.wastes)}
    tonnes = np.zeros((scenario.settings.periods, len(scenario.customers), len(wastes)))
    shares = np.zeros(tonnes.shape[1:])
    for number, customer in enumerate(scenario.customers):
        for waste, column in wastes.items():
            if waste in customer.waste:
                tonnes[:, number, column] = customer.waste[waste].planned_demand(confidence)
            shares[number, column] = customer.recyclable.get(waste, 0.0)
    numbers = place_numbers(scenario)
    for row in scenario.generation:
        tonnes[row.period - 1, numbers[row.customer], wastes[row.waste]] = row.tonnes.planned_demand(
            confidence
        )
    return np.stack([tonnes * (1 - shares), tonnes * shares], axis=-1)


@per_scenario
def yields(scenario: Scenario) -> Mapping[str, Mapping[str, Yield]]:
    """For each site, the waste types that it can process."""
    treatments: dict[str, dict[str, Yield]] = {}
    for row in scenario.technologies:
        residue = 1 - row.mass_reduction
        made = Yield(residue * row.recyclable_share, residue * (1 - row.recyclable_share))
        treatments.setdefault(row.technology, {})[row.waste] = made
    found = {}
    for site in scenario.sites:
        made_of: Mapping[str, Yield] = {}
        if site.role == "treatment":
            made_of = treatments.get(site.technology, {})
        elif site.role in PLANT_ROLES:
            rest = 1 - site.recovery if site.role == "recycling" else 0.0
            made_of = dict.fromkeys(scenario.wastes, Yield(0.0, rest))
        found[site.id] = {waste: made for waste, made in made_of.items() if site.takes(waste)}
    return found


def limits_of(scenario: Scenario, site: Site) -> Limits:
    return Limits(
        site.min_throughput.expected, site.capacity.planned_capacity(scenario.settings.confidence.site)
    )


def storage_of(scenario: Scenario, place: Customer | Site) -> float:
    return place.storage.planned_capacity(scenario.settings.confidence.site)
