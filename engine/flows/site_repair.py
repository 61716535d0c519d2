"""Which sets of sites are worth a trial, by arithmetic alone."""

from collections.abc import Sequence
from random import Random

import numpy as np

from engine.arrays import Numbers
from engine.feasibility.hazardous import echelons_of
from engine.flows.problem_data import ROLES, FlowProblem
from engine.model.hazardous.amounts import places_of
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE
from engine.travel.geometry import in_space


class SiteRepair:
    def __init__(self, scenario: Scenario, network: FlowProblem) -> None:
        self.network = network
        self.required = frozenset(np.flatnonzero(network.required).tolist())
        self.candidates = [site for site in network.sites.tolist() if site not in self.required]
        self.free = network.by_role(self.candidates)
        self._points = in_space([place.position for place in places_of(scenario)], scenario.geographic)
        self._around: dict[int, Numbers] = {}
        bounds, so_far = echelons_of(scenario), np.arange(1, network.periods + 1)
        # In a mean period, by role: the least of each kind that needs a site, and the most that keeps them
        # busy.
        self._needs = [
            one.least.mean(axis=0) @ network.echelons[role].merging for role, one in enumerate(bounds)
        ]
        self._feeds = [float((np.cumsum(one.most.sum(axis=1)) / so_far).min()) for one in bounds]

    def nearest(self, site: int, among: Sequence[int] | Numbers) -> list[int]:
        km = np.linalg.norm(self._points[among] - self._points[site], axis=1)
        return np.array(among)[np.argsort(km, kind="stable")].tolist()

    def around(self, site: int) -> Numbers:
        """The other candidates of its role, the nearest first."""
        if site not in self._around:
            others = self.free[self.network.role[site]]
            self._around[site] = np.array(self.nearest(site, others[others != site]), np.intp)
        return self._around[site]

    def unbuilt(self, role: int, sites: frozenset[int] | Numbers) -> Numbers:
        """The candidates of a role whose plots these sites leave free."""
        built = np.zeros(len(self.network.plot), bool)
        built[self.network.plot[list(sites)]] = True
        return self.free[role][~built[self.network.plot[self.free[role]]]]

    def with_site(self, sites: frozenset[int], site: int) -> frozenset[int]:
        """Whatever stands on its plot makes way."""
        plot = self.network.plot
        return frozenset([site, *(other for other in sites if plot[other] != plot[site])])

    def repair(self, sites: frozenset[int], rng: Random, keep: int = -1) -> frozenset[int]:
        """One site on each plot, no more than can be kept busy, and room for every kind if plots are left."""
        network, order = self.network, sorted(sites - self.required)
        rng.shuffle(order)
        order = sorted(self.required) + sorted(order, key=lambda site: site != keep)
        numbers = np.array([site for site in order if network.role[site] >= 0], np.intp)
        numbers = numbers[np.sort(np.unique(network.plot[numbers], return_index=True)[1])]
        for role in ROLES:
            own = network.role[numbers] == role
            busy = np.cumsum(network.least[numbers] * own) <= self._feeds[role] + TOLERANCE
            numbers = numbers[~own | busy | network.required[numbers]]
        for role in ROLES:
            numbers = self._widened(numbers, role, rng)
        return frozenset(numbers.tolist())

    def _widened(self, numbers: Numbers, role: int, rng: Random) -> Numbers:
        network, takes, needs = self.network, self.network.echelons[role].takes, self._needs[role]
        while True:
            short = network.most[numbers] @ takes[numbers] < needs - TOLERANCE
            room = network.most[numbers[network.role[numbers] == role]].sum()
            if not short.any() and room >= needs.sum() - TOLERANCE:
                return numbers
            free = self.unbuilt(role, numbers)
            free = free[takes[free][:, short].any(axis=1)] if short.any() else free
            if not len(free):
                return numbers
            numbers = np.append(numbers, free[rng.randrange(len(free))])
