"""The length, price and population of every leg that hazardous waste may take."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from engine.model.hazardous.amounts import place_numbers, places_of
from engine.model.hazardous.exposure import homes_of
from engine.scenario.cache import per_scenario
from engine.scenario.records import Customer, Position, Site
from engine.scenario.scenario import Scenario
from engine.travel.choose import travel_for

SPEED_KMH = 30.0  # only decides which way is the quickest
ECHELONS = (
    ("customer", "treatment"),
    ("customer", "recycling"),
    ("treatment", "recycling"),
    ("treatment", "disposal"),
    ("recycling", "disposal"),
)
RISKY = (("customer", "treatment"), ("treatment", "disposal"))


@dataclass(frozen=True)
class Legs:
    """Read a table as `table[row[start], column[end]]`, with the numbers of `place_numbers`.

    Places of one role at one position share a row, since a plot may have a site for each technology.
    """

    row: NDArray[np.intp]
    column: NDArray[np.intp]
    km: NDArray[np.float64]  # infinite where there is no way, or waste may not take it
    cost: NDArray[np.float64]  # of a tonne; 0 where km is infinite
    people: NDArray[np.float64]  # 0 where the leg bears no risk
    estimated: NDArray[np.bool_]  # the people are


def role_of(place: Customer | Site) -> str:
    return place.role if isinstance(place, Site) else "customer"


def path_of(scenario: Scenario, start: str, end: str) -> list[Position]:
    return travel_for(scenario).path((start, False), (end, False), SPEED_KMH)


@per_scenario
def legs_of(scenario: Scenario) -> Legs:
    linked = {end for link in scenario.links for end in (link.start, link.end)}
    places = places_of(scenario)
    keys = [
        place.id if place.id in linked else (role_of(place), place.position, place.junction)
        for place in places
    ]
    # Sites come first, so that the tables need columns for them alone.
    spots = dict(zip(reversed(keys), reversed(places), strict=True))
    numbers = {key: number for number, key in enumerate(spots)}
    row = np.array([numbers[key] for key in keys], dtype=np.intp)
    width = sum(isinstance(place, Site) for place in spots.values())
    shape = (len(spots), width + 1)
    legs = Legs(
        row,
        np.minimum(row, width),
        np.full(shape, np.inf),
        np.zeros(shape),
        np.zeros(shape),
        np.zeros(shape, bool),
    )
    _measure(scenario, legs, list(spots.values()))
    _apply_links(scenario, legs)
    _estimate_people(scenario, legs, list(spots.values()))
    return legs


def _measure(scenario: Scenario, legs: Legs, spots: list[Customer | Site]) -> None:
    travel, by_role = travel_for(scenario), defaultdict(list)
    for number, place in enumerate(spots):
        by_role[role_of(place)].append(number)
    for echelon in ECHELONS:
        starts, ends = by_role[echelon[0]], by_role[echelon[1]]
        for start, end in product(starts, ends):
            legs.km[start, end] = travel.leg((spots[start].id, False), (spots[end].id, False), SPEED_KMH).km
        legs.estimated[np.ix_(starts, ends)] = echelon in RISKY
    passable = np.isfinite(legs.km)
    legs.cost[passable] = legs.km[passable] * scenario.settings.cost_per_t_km.expected


def _apply_links(scenario: Scenario, legs: Legs) -> None:
    numbers, places = place_numbers(scenario), places_of(scenario)
    for link in scenario.links:
        if link.start not in numbers or link.end not in numbers:
            continue
        start, end = numbers[link.start], numbers[link.end]
        echelon, cell = (role_of(places[start]), role_of(places[end])), (legs.row[start], legs.column[end])
        if echelon not in ECHELONS:
            continue
        if link.km is not None:
            legs.km[cell], legs.cost[cell] = link.km, link.km * scenario.settings.cost_per_t_km.expected
        if link.cost_per_t is not None and np.isfinite(legs.km[cell]):
            legs.cost[cell] = link.cost_per_t.expected
        if link.population is not None and echelon in RISKY:
            legs.people[cell], legs.estimated[cell] = link.population, False


def _estimate_people(scenario: Scenario, legs: Legs, spots: list[Customer | Site]) -> None:
    legs.estimated[np.isinf(legs.km)] = False
    pairs, homes = (
        [(spots[start], spots[end]) for start, end in np.argwhere(legs.estimated)],
        homes_of(scenario),
    )
    if scenario.streets:
        paths = (path_of(scenario, start.id, end.id) for start, end in pairs)
        legs.people[legs.estimated] = [homes.people[homes.near_path(path)].sum() for path in paths]
    else:
        starts, ends = [start.position for start, _ in pairs], [end.position for _, end in pairs]
        legs.people[legs.estimated] = homes.along_lines(starts, ends)
