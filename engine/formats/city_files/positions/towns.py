"""The world's towns of over 15,000 people, as evidence for where positions belong.

The list is cut down from GeoNames (www.geonames.org, CC BY 4.0) by tests/support/town_list.py.
"""

import lzma
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.formats.city_files.words import folded
from engine.scenario.distance import EARTH_RADIUS_KM

TOWN_LIST = Path(__file__).with_name("towns.tsv.xz")
HEART = 0.6  # of a town's radius; farther out, a metropolis yields to a town that lies there


class Town(NamedTuple):
    name: str
    country: str
    lat: float
    lon: float
    population: int
    spellings: tuple[str, ...]  # folded; a large town has its names in other languages too


class NearestTown(NamedTuple):
    town: Town
    km: float

    @property
    def reaches(self) -> float:
        """The distance in radii of the town, so that 1 is about its edge."""
        return self.km / float(_radius_km(self.town.population))

    def __str__(self) -> str:
        place = f"{self.town.name}, {self.town.country}"
        return f"in {place}" if self.reaches <= 1 else f"{self.km:,.0f} km from {place}"


def whereabouts(lon: float, lat: float, among: Iterable[Town] = ()) -> NearestTown:
    """The town that a position belongs to most; a large one reaches farther."""
    towns = list(among)
    figures = _figures_of(towns) if towns else _all_figures()
    north, east = np.radians(figures[:, 0]), np.radians(figures[:, 1] - lon)
    cosine = np.sin(north) * np.sin(np.radians(lat)) + np.cos(north) * np.cos(np.radians(lat)) * np.cos(east)
    km = EARTH_RADIUS_KM * np.arccos(np.clip(cosine, -1, 1))
    radii = _radius_km(figures[:, 2])
    reach = HEART if (km <= HEART * radii).any() else 1.0
    best = int(np.argmax(np.where(km <= reach * radii, figures[:, 2], reach * radii - km)))
    return NearestTown((towns or _towns())[best], float(km[best]))


def towns_named_in(text: str) -> list[Town]:
    """The largest first."""
    words = folded(text).split()
    phrases = {" ".join(words[start : start + count]) for start in range(len(words)) for count in (1, 2, 3)}
    found = {town for phrase in phrases for town in _by_name().get(phrase, ())}
    return sorted(found, key=lambda town: (-town.population, town.name))


def _radius_km(population: int | NDArray[np.float64]) -> NDArray[np.float64]:
    return 2 + np.sqrt(population) / 100


@cache
def _towns() -> list[Town]:
    rows = (line.split("\t") for line in lzma.decompress(TOWN_LIST.read_bytes()).decode().split("\n"))
    return [
        Town(name, country, float(lat), float(lon), int(population), tuple(spellings))
        for name, country, lat, lon, population, *spellings in rows
    ]


def _figures_of(towns: Iterable[Town]) -> NDArray[np.float64]:
    return np.array([(town.lat, town.lon, town.population) for town in towns])


@cache
def _all_figures() -> NDArray[np.float64]:
    return _figures_of(_towns())


@cache
def _by_name() -> dict[str, list[Town]]:
    found: dict[str, list[Town]] = {}
    for town in _towns():
        for name in town.spellings:
            found.setdefault(name, []).append(town)
    return found
