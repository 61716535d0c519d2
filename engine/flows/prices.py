"""What everything costs once the three objectives are weighed into one."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, Numbers
from engine.flows.kernel.gains import find_cheapest
from engine.flows.problem_data import DISPOSAL, ROLES, FlowProblem
from engine.scenario.settings import FLOAT_NOISE

RESIDUE_SHARE = 0.2  # roughly, of a processed tonne
UNREACHED = 10.0  # for residue that no open site takes


class WeightedCosts:
    """Scaled so that no tonne costs much over 1 in one echelon."""

    def __init__(self, network: FlowProblem, weights: Sequence[float] | Floats) -> None:
        self.network, legs = network, network.legs
        cost, transport_risk, site_risk = weights
        moving = cost * legs.cost + transport_risk * legs.people
        handling, holding = cost * network.per_tonne + site_risk * network.people, cost * network.holding
        parts = (moving, np.abs(handling), holding * network.periods)
        self.scale = float(sum(part.max(initial=0.0) for part in parts)) or 1.0
        self.weights = np.array(weights) / self.scale
        self.legs = np.where(np.isfinite(legs.km), moving / self.scale, np.inf)
        self.handling, self.holding = handling / self.scale, holding / self.scale
        self.fixed = self.weights[0] * network.fixed
        own = [self._usual(role) for role in ROLES]
        self.usual = [own[role] + RESIDUE_SHARE * max(own[role + 1 :], default=0.0) for role in ROLES]

    def legs_between(self, origins: Numbers, sites: Numbers) -> Floats:
        return self.legs[self.network.cells(origins, sites)]

    def handling_at(
        self, role: int, sites: Numbers, onward: Sequence[Floats], opened: Sequence[Numbers]
    ) -> Floats:
        """By kind and site: a tonne's processing, and the cheapest way on for its residue.

        `onward` holds, for each later role, this same table for its open sites, with their prices added.
        """
        echelon = self.network.echelons[role]
        cost = self.handling[sites, None] + np.zeros(echelon.kinds)
        for later in ROLES[role + 1 :]:
            cheapest = self.cheapest(sites, opened[later], onward[later])
            cost += echelon.residue[later, sites] * cheapest[:, echelon.later_kind]
        return np.ascontiguousarray(np.where(echelon.takes[sites], cost, np.inf).T)

    def cheapest(self, origins: Numbers, sites: Numbers, handling: Floats) -> Floats:
        cheapest = np.empty((len(origins), len(handling)))
        find_cheapest(self.legs_between(origins, sites), handling, cheapest)
        return np.minimum(cheapest, UNREACHED)

    def handlings(self, opened: Sequence[Numbers], prices: Floats) -> tuple[list[Floats], list[Floats]]:
        """For each role, `handling_at` its open sites: as it is, and with their prices added."""
        plain, priced = [np.empty(0)] * 3, [np.empty(0)] * 3
        for role in reversed(ROLES):
            plain[role] = self.handling_at(role, opened[role], priced, opened)
            priced[role] = plain[role] + np.clip(prices[opened[role]], -self.usual[role], self.usual[role])
        return plain, priced

    def without_limits(self, sites: frozenset[int]) -> float:
        """The weighted value if each tonne could go wherever it is cheapest."""
        network, opened = self.network, self.network.by_role(sites)
        handling, _ = self.handlings(opened, np.zeros(len(network.ids)))
        value = self.fixed[list(sites)].sum()
        for role in ROLES[:DISPOSAL]:
            cheapest = self.cheapest(network.customers, opened[role], handling[role])
            value += (network.echelons[role].supply.sum(axis=0) * cheapest).sum()
        return float(value * self.scale)

    def _usual(self, role: int) -> float:
        """About what it costs to take a tonne to some other site, with its share of opening that site."""
        network = self.network
        sites = network.by_role(network.sites)
        some = [group[:: len(group) // 100 + 1] for group in (network.origins(role, sites), sites[role])]
        legs = self.legs_between(*some)
        legs = legs[np.isfinite(legs)]
        if not len(legs):
            return 1.0
        tonnes = (
            np.minimum(network.most[sites[role]] * network.periods, network.generated.sum()) + FLOAT_NOISE
        )
        opening = np.median(self.fixed[sites[role]] / tonnes)
        return float(
            np.clip(legs.mean() + opening + 2 * self.handling[sites[role]].std(), FLOAT_NOISE, UNREACHED)
        )
