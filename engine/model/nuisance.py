"""How near each plant and station is to stops and to homes."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.scenario.cache import per_scenario
from engine.scenario.records import Position
from engine.scenario.scenario import Scenario
from engine.travel.geometry import chords_to_km, in_space, position_of


@per_scenario
def site_clearance(scenario: Scenario) -> Mapping[str, float]:
    """Straight km from each plant and station to the nearest stop."""
    stops = [position_of(stop, scenario.geographic) for stop in scenario.stops]
    return {site: float(km.min()) if stops else 0.0 for site, km in _km_from_sites(scenario, stops)}


@per_scenario
def site_exposure(scenario: Scenario) -> Mapping[str, float]:
    """The people near each plant and station, who count for less the farther away they live."""
    homes = [resident.position for resident in scenario.people]
    people = np.array([resident.population for resident in scenario.people], dtype=float)
    reach = scenario.settings.exposure_km
    return {
        site: float(people @ np.maximum(0, 1 - km / reach)) for site, km in _km_from_sites(scenario, homes)
    }


def _km_from_sites(
    scenario: Scenario, positions: Sequence[Position]
) -> Iterator[tuple[str, NDArray[np.float64]]]:
    points = in_space(positions, scenario.geographic)
    for site in scenario.sites:
        if site.role != "depot":
            chords = np.linalg.norm(points - in_space([site.position], scenario.geographic), axis=1)
            yield site.id, chords_to_km(chords, scenario.geographic)
