"""The MILP for one aim with all periods summed into one, which is solved some hundred times as quickly.

Its value for a choice of sites is never above the MILP's, and seldom half a percent below.
"""

from collections import defaultdict
from math import inf

import numpy as np

from engine.arrays import Numbers
from engine.exact.model import Model
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import DISPOSAL, ROLES

AIM = "aim"
TIED = 3  # of a customer's cheapest legs; further off, a tie to the site's choice seldom lifts the bound
POOL = -1  # the one origin, where distance does not count

Source = tuple[int, int]  # an origin and a kind
Sums = defaultdict[Source, list[tuple[int, float]]]


class SummedPeriods:
    def __init__(self, costs: WeightedCosts, sites: frozenset[int]) -> None:
        self.costs, self.network, self.model = costs, costs.network, Model()
        network, model = self.network, self.model
        self.sites = network.by_role(sites)
        self.opens = {
            site: model.add_choice("open", forced=bool(network.required[site])) for site in sorted(sites)
        }
        model.add_to_objective(AIM, {choice: costs.fixed[site] for site, choice in self.opens.items()})
        model.add_to_objective(AIM, {model.add_variable("idle", 1, 1): costs.weights[0] * network.idle_cost})
        # Sites of one role with the same legs, such as the technologies at one position, are one origin.
        self.origin = {site: site for site in sites}
        for role in ROLES[:DISPOSAL]:
            own, first = self.sites[role], dict[bytes, int]()
            onward = costs.legs_between(own, np.concatenate(self.sites[role + 1 :]))
            for site, legs in zip(own.tolist(), onward, strict=True):
                self.origin[site] = first.setdefault(legs.tobytes(), site)
        self.role_counts: list[int] = []
        self._add_counts()
        self._add_flows(0)
        # Nothing stays in store at the end, so the sites must have room for the busiest run of last periods.
        tonnes = network.generated.sum(axis=(1, 2, 3))
        if busiest := int(np.argmax([tonnes[period:].mean() for period in range(network.periods)])):
            self._add_flows(busiest)

    def _add_counts(self) -> None:
        """Branching on how many sites open lifts the bound far more than branching on which."""
        network, groups = self.network, defaultdict(list)
        for site, choice in self.opens.items():
            groups["role", network.role[site]].append((choice, 1.0))
            groups["origin", self.origin[site]].append((choice, 1.0))
            groups["plot", network.plot[site]].append((choice, 1.0))
        for (shared, _), choices in groups.items():
            if len(choices) > 1:
                most = 1 if shared == "plot" else len(choices)
                count = self.model.add_variable("count", 0, most, whole=True)
                self.model.add_row("count", [(count, -1.0), *choices], 0, 0)
                self.role_counts += [count] if shared == "role" else []

    def _add_flows(self, first: int) -> None:
        """For the waste that arises from this period on. A later start only shows that there is room."""
        network, model, periods = self.network, self.model, self.network.periods - first
        made: list[Sums] = [defaultdict(list) for _ in ROLES]
        for role, (echelon, sites) in enumerate(zip(network.echelons, self.sites, strict=True)):
            supply: dict[Source, float] = defaultdict(float)
            for (customer, kind), tonnes in np.ndenumerate(echelon.supply[first:].sum(axis=0)):
                supply[POOL if first else customer, kind] += tonnes
            intakes = defaultdict(list)
            for source in sorted({*filter(supply.get, supply), *made[role]}):
                takers, tonnes = sites[echelon.takes[sites, source[1]]], supply[source]
                flows = self._flows_from(source[0], takers, tonnes)
                for site, flow in flows.items():
                    intakes[site].append((flow, 1.0))
                    residue = POOL if first else self.origin[site], int(echelon.later_kind[source[1]])
                    for later in ROLES[role + 1 :]:
                        if share := echelon.residue[later, site, source[1]]:
                            made[later][residue].append((flow, -share))
                leaving = [(flow, 1.0) for flow in flows.values()]
                model.add_row("balance", [*leaving, *made[role][source]], tonnes, tonnes)
            for site in sites.tolist():
                choice = self.opens[site]
                model.add_row("most", [*intakes[site], (choice, -periods * network.most[site])], high=0)
                if network.least[site] and not first:
                    model.add_row("least", [*intakes[site], (choice, -periods * network.least[site])], low=0)

    def _flows_from(self, origin: int, sites: Numbers, tonnes: float) -> dict[int, int]:
        """A variable for each site that can be reached."""
        if origin == POOL:
            return {site: self.model.add_variable("flow") for site in sites.tolist()}
        legs, flows = self.costs.legs_between(np.array([origin]), sites)[0], {}
        furthest_tied = np.unique(legs)[:TIED].max(initial=-inf)
        for site, leg in zip(sites.tolist(), legs.tolist(), strict=True):
            if leg < inf:
                flows[site] = flow = self.model.add_variable("flow")
                self.model.add_to_objective(AIM, {flow: leg + self.costs.handling[site]})
                if tonnes and leg <= furthest_tied:
                    self.model.add_row("only if open", {flow: 1.0, self.opens[site]: -tonnes}, high=0)
        return flows
