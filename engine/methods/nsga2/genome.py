"""Where the strings of a routed study's genome lie, and the decoder's memory."""

from math import ceil

import numpy as np

from engine.arrays import Floats, Numbers
from engine.compiling.memory import Record
from engine.methods.nsga2.kernel.decoder import Decoder
from engine.routing.kernel.cost.measures import MEASURE_COUNT
from engine.routing.kernel.giant_tour import HEADER
from engine.routing.kernel.state.problem import DEPOT, PLANT, STATION
from engine.routing.memory import new_search
from engine.routing.problem_data import ProblemData


class Genome:
    """Collection has strings of stops with base separators and of plants, and a key for each route's vehicle.

    Transfer has strings of stops with truck separators, of plants, of trucks with base separators, and for
    each waste, of stations with tour separators."""

    def __init__(self, problem: ProblemData) -> None:
        self.problem, kinds = problem, problem.sites["kind"][:-1]
        self.is_transfer = problem.scenario.settings.study_kind.has_stations
        self.bases, self.stations = np.flatnonzero(kinds != PLANT), np.flatnonzero(kinds == STATION)
        passed_on = problem.has_hauls and bool((kinds == DEPOT).any())
        self.facilities = np.flatnonzero((kinds == PLANT) | ((kinds == STATION) & passed_on))
        vehicles, stops = problem.vehicles[: len(problem.collectors)], len(problem.stops)
        loads = problem.stops["tonnes"].sum() / np.maximum(vehicles["capacity"], 1e-9)
        ample = np.minimum(np.ceil(2 * loads) + min(len(self.bases), 4), stops)
        self.trucks: Numbers = np.repeat(
            np.arange(len(vehicles)), np.minimum(vehicles["count"], ample).astype(int) * self.is_transfer
        )
        counts = problem.vehicles["count"][problem.vehicles["tours"] >= 0]
        tours = min(int(counts.max(initial=1)), ceil(len(self.stations) / 2))
        self.tour_genes = len(self.stations) + tours - 1 if problem.has_hauls else 0
        self.width = 0
        self.stops = self._string(stops + len(self.trucks if self.is_transfer else self.bases) - 1)
        self.plants = self._string(len(self.facilities) + 1)
        self.picks = self._string(0 if self.is_transfer else int(ample.max()) if len(vehicles) > 1 else 1)
        self.homes = self._string((len(self.trucks) + len(self.bases) - 1) * self.is_transfer)
        self.tours = [self._string(self.tour_genes) for _ in range(problem.kinds.count * problem.has_hauls)]
        self.strings = [
            one for one in (self.stops, self.plants, self.homes, *self.tours) if one.stop > one.start
        ]

    def genes_of(self, genomes: Floats) -> np.ndarray:
        genes = np.empty(genomes.shape, np.int32)
        for string in self.strings:
            genes[:, string] = genomes[:, string].argsort(axis=1)
        types = len(self.problem.collectors)
        genes[:, self.picks] = np.minimum(genomes[:, self.picks] * types, types - 1)
        return genes

    def new_decoder(self) -> Record:
        problem, sites = self.problem, self.problem.nodes.sites
        search, wastes = new_search(problem, False), problem.kinds.count
        first_on: dict[str, int] = {}
        plots = [first_on.setdefault(site.place, at) if site.place else at for at, site in enumerate(sites)]
        lists = {
            "bases": self.bases,
            "facilities": self.facilities,
            "stations": self.stations,
            "trucks": self.trucks,
        }
        decoder = Record(
            Decoder,
            search=search,
            sites=problem.sites.copy(),
            plots=np.array(plots, np.int32),
            **{name: numbers.astype(np.int32) for name, numbers in lists.items()},
            base_count=len(self.bases),
            facility_count=len(self.facilities),
            station_count=len(self.stations),
            truck_count=len(self.trucks),
            pick_count=self.picks.stop - self.picks.start,
            tour_genes=self.tour_genes,
            one_plant=problem.scenario.settings.one_plant_per_waste,
            stop_tonnes=problem.stops["tonnes"].mean() or 1.0,
            leg_km=problem.typical_km,
            width=self.width,
            facilities_at=self.plants.start,
            picks_at=self.picks.start,
            trucks_at=self.homes.start,
            tours_at=self.homes.stop,
        )
        decoder.allocate(
            measures=MEASURE_COUNT,
            tour=len(problem.stops) * (HEADER + 1 + wastes),
            shipments=len(self.tours) * len(self.stations),
            drives=2,
            cargo=wastes,
            stocks=len(sites) * wastes,
            opened=len(sites),
            owners=len(sites),
            homes=len(self.trucks),
            used=len(problem.fleet),
        )
        return decoder

    def _string(self, length: int) -> slice:
        self.width += length
        return slice(self.width - length, self.width)
