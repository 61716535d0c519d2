"""First genomes from clusters of stops, each sent to its nearest base."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from engine.arrays import Floats, Numbers
from engine.methods.nsga2.genome import Genome
from engine.methods.nsga2.kernel.clustering import grow_cluster
from engine.methods.nsga2.operators import keys_in_order


class ClusteringStart:
    def __init__(self, genome: Genome) -> None:
        self.genome, problem = genome, genome.problem
        middle = problem.nodes.stop_points.mean(axis=0)
        centred = problem.nodes.stop_points - middle
        # Positions are in space; the stops' two main axes make a flat map of them.
        axes = np.linalg.eigh(centred.T @ centred)[1][:, -2:]
        self.points = np.ascontiguousarray(centred @ axes)
        self.base_points = (problem.nodes.site_points[genome.bases] - middle) @ axes
        self.loads = np.column_stack([problem.stops["tonnes"], np.ones(len(centred)), problem.kinds.planned])
        self.rooms = np.column_stack(
            [problem.vehicles["capacity"], problem.vehicles["max_stops"], problem.compartments]
        )

    def fill(self, keys: Floats, random: Generator, must_stop: Callable[[], bool]) -> None:
        """Starts differ by the first stop, the vehicle and the bases that they may use."""
        genome, types = self.genome, len(self.genome.problem.collectors)
        vehicles = genome.trucks if genome.is_transfer else random.integers(types, size=1)
        clusters = self._clusters(vehicles, random, must_stop)
        if clusters is None:
            return
        allowed = random.permutation(len(genome.bases))[: random.integers(len(genome.bases)) + 1]
        centres = np.array([self.points[cluster].mean(axis=0) for cluster in clusters])
        homes = allowed[np.linalg.norm(centres[:, None] - self.base_points[allowed], axis=2).argmin(axis=1)]
        rounds = [self._round(*one) for one in zip(clusters, centres, homes, strict=True)]
        if genome.is_transfer:
            trucks = len(genome.trucks)
            keys[genome.stops] = _separated(rounds, np.minimum(np.arange(len(rounds)), trucks - 1), trucks)
            parts = np.resize(homes, trucks)
            keys[genome.homes] = _separated(list(np.arange(trucks)[:, None]), parts, len(genome.bases))
        else:
            keys[genome.stops] = _separated(rounds, homes, len(genome.bases))
            keys[genome.picks] = (vehicles[0] + 0.5) / types

    def _clusters(
        self, vehicles: Numbers, random: Generator, must_stop: Callable[[], bool]
    ) -> list[Numbers] | None:
        """Each begins at the stop that is farthest from a point drawn at random."""
        waiting, clusters = np.arange(len(self.points), dtype=np.int64), list[Numbers]()
        far = np.linalg.norm(self.points - random.choice(self.points), axis=1)
        left = len(waiting)
        while left:
            if must_stop():
                return None
            first = int(far[waiting[:left]].argmax())
            waiting[[first, left - 1]] = waiting[[left - 1, first]]
            room = self.rooms[vehicles[len(clusters) % len(vehicles)]].copy()
            rest = grow_cluster(self.points, self.loads, room, waiting, left)
            clusters.append(waiting[rest:left].copy())
            left = rest
        return clusters

    def _round(self, cluster: Numbers, centre: Floats, home: int) -> Numbers:
        """Round the centre, from the side of the base."""
        (east, north), towards = (self.points[cluster] - centre).T, self.base_points[home] - centre
        angles = (np.arctan2(north, east) - np.arctan2(towards[1], towards[0])) % (2 * np.pi)
        # An angle's last digits, and numpy's usual order of ties, depend on the processor.
        return cluster[angles.round(9).argsort(kind="stable")]


def _separated(groups: Sequence[Numbers], parts: Numbers, count: int) -> Floats:
    """The keys of a string in which each group stands in its part, of so many between separators."""
    elements = np.concatenate(groups)
    places = np.concatenate([np.repeat(parts, [len(group) for group in groups]), np.arange(count - 1) + 0.5])
    string = np.concatenate([elements, len(elements) + np.arange(count - 1)])
    return keys_in_order(string[places.argsort(kind="stable")])
