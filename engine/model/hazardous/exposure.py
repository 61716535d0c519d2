"""Who lives within `exposure_km` of a site or a path. It stands in for a population that was left blank."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.scenario.cache import per_scenario
from engine.scenario.distance import EARTH_RADIUS_KM
from engine.scenario.records import Position
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE
from engine.travel.geometry import in_space

BLOCK = 2_000_000  # pairs of a line and a home that are measured at once


class Homes:
    def __init__(self, scenario: Scenario) -> None:
        self.geographic = scenario.geographic
        self.points = in_space([home.position for home in scenario.people], self.geographic)
        self.people = np.array([home.population for home in scenario.people], dtype=float)
        self.reach = scenario.settings.exposure_km + TOLERANCE
        if not self.geographic:  # far from the origin, squares would lose the digits that count
            self.origin = self.points.mean(axis=0) if len(self.points) else np.zeros(3)
            self.points = self.points - self.origin

    def near_path(self, path: Sequence[Position]) -> NDArray[np.bool_]:
        """For each home, whether it is within reach. A path may be a single point."""
        near = np.zeros(len(self.points), bool)
        starts, ends = path[:-1] or path, path[1:] or path
        for block in self._blocks(len(starts)):
            near |= self.near_lines(starts[block], ends[block]).any(axis=0)
        return near

    def along_lines(self, starts: Sequence[Position], ends: Sequence[Position]) -> NDArray[np.float64]:
        """The people within reach of each straight line."""
        blocks = self._blocks(len(starts))
        return np.concatenate(
            [[], *(self.near_lines(starts[one], ends[one]) @ self.people for one in blocks)]
        )

    def near_lines(self, starts: Sequence[Position], ends: Sequence[Position]) -> NDArray[np.bool_]:
        """A row for each line, and a column for each home."""
        first, last = in_space(starts, self.geographic), in_space(ends, self.geographic)
        if self.geographic:
            return self._near_arcs(first / EARTH_RADIUS_KM, last / EARTH_RADIUS_KM)
        step, first = last - first, first - self.origin
        length = np.maximum((step**2).sum(axis=1, keepdims=True), 1e-300)
        ahead = step @ self.points.T - (step * first).sum(axis=1, keepdims=True)
        share = np.clip(ahead, 0, length) / length
        from_first = (
            (first**2).sum(axis=1)[:, None] - 2 * first @ self.points.T + (self.points**2).sum(axis=1)
        )
        return from_first - 2 * share * ahead + share**2 * length <= self.reach**2

    def _near_arcs(self, first: NDArray[np.float64], last: NDArray[np.float64]) -> NDArray[np.bool_]:
        homes, angle = self.points.T / EARTH_RADIUS_KM, min(self.reach / EARTH_RADIUS_KM, np.pi / 2)
        pole = np.cross(first, last)
        pole /= np.maximum(np.linalg.norm(pole, axis=1, keepdims=True), 1e-300)
        between = (np.cross(pole, first) @ homes > 0) & (np.cross(last, pole) @ homes > 0)
        beside = between & (np.abs(pole @ homes) <= np.sin(angle))
        return beside | (np.maximum(first @ homes, last @ homes) >= np.cos(angle))

    def _blocks(self, lines: int) -> list[slice]:
        size = max(BLOCK // max(len(self.points), 1), 1)
        return [slice(first, first + size) for first in range(0, lines, size)]


homes_of = per_scenario(Homes)


@per_scenario
def site_populations(scenario: Scenario) -> Mapping[str, float]:
    """The people who bear the risk of each treatment and disposal site; 0 for the other sites."""
    risky = [site for site in scenario.sites if site.role in ("treatment", "disposal")]
    blank = list({site.position for site in risky if site.population is None})
    around = dict(zip(blank, homes_of(scenario).along_lines(blank, blank).tolist(), strict=True))
    people = {
        site.id: around[site.position] if site.population is None else site.population for site in risky
    }
    return {site.id: people.get(site.id, 0.0) for site in scenario.sites}
