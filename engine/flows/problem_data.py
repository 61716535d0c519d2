"""A hazardous scenario as arrays.

Waste passes three echelons: treatment, recycling and disposal. In each, waste types that all its sites and
all later ones handle alike are merged into one kind. That loses nothing, and often leaves a single kind of
residue.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Numbers
from engine.feasibility.hazardous import usable_sites
from engine.model.hazardous.amounts import generated, limits_of, place_numbers, places_of, storage_of, yields
from engine.model.hazardous.exposure import site_populations
from engine.model.hazardous.legs import legs_of
from engine.scenario.cache import per_scenario
from engine.scenario.records import PLANT_ROLES
from engine.scenario.scenario import Scenario

OBJECTIVES = ("cost", "transport_risk", "site_risk")  # the order of all weights and values here
TREATMENT, RECYCLING, DISPOSAL = ROLES = range(3)


@dataclass(frozen=True)
class Echelon:
    kind_of: Numbers  # by waste type
    merging: Floats  # by waste type and kind: 1 where the type is of that kind
    later_kind: Numbers  # by kind: what its residue is in the later echelons
    supply: Floats  # from the customers, by period, customer and kind
    takes: NDArray[np.bool_]  # by place and kind; False for places of other roles
    residue: Floats  # of a processed tonne, by the role that gets it, place and kind

    @property
    def kinds(self) -> int:
        return len(self.later_kind)


class FlowProblem:
    """Customers and sites share one numbering, the customers first."""

    def __init__(self, scenario: Scenario) -> None:
        places, numbers = places_of(scenario), place_numbers(scenario)
        self.ids, self.wastes = tuple(numbers), scenario.wastes
        self.periods, self.customers = scenario.settings.periods, np.arange(len(scenario.customers))
        self.generated, self.legs = generated(scenario), legs_of(scenario)
        self.storage = np.array([storage_of(scenario, place) for place in places], float)
        self.holding = np.array([place.holding_cost.expected for place in places], float)
        self.role = np.full(len(places), -1)
        self.plot = np.arange(len(places))
        self.required = np.zeros(len(places), bool)
        self.fixed, self.least, self.most, self.per_tonne, self.people = np.zeros((5, len(places)))
        plots: dict[str, int] = {}
        people, usable = site_populations(scenario), usable_sites(scenario)
        for site in usable:
            number = numbers[site.id]
            self.role[number], self.required[number] = PLANT_ROLES.index(site.role), site.status == "required"
            self.plot[number] = plots.setdefault(site.place, number) if site.place else number
            self.least[number], self.most[number] = limits_of(scenario, site)
            self.fixed[number], self.per_tonne[number] = scenario.fixed_cost(site), site.cost_per_t.expected
            self.people[number] = people[site.id]
        # No site can process more than there is, which makes every capacity finite.
        self.most = np.maximum(np.minimum(self.most, self.generated.sum() + 1), self.least)
        self.sites = np.flatnonzero(self.role >= 0)
        # Depots and stations have no part in this study, but the audit counts a required one as open.
        idle = [site for site in scenario.sites if site.status == "required" and not site.is_plant]
        self.idle_cost = sum(map(scenario.fixed_cost, idle), 0.0)
        shares = np.full((len(places), len(self.wastes), 2), -1.0)
        for site in usable:
            for waste, made in yields(scenario)[site.id].items():
                shares[numbers[site.id], self.wastes.index(waste)] = made
        self.echelons = tuple(self._echelon(role, shares) for role in ROLES)

    def by_role(self, sites: Sequence[int] | frozenset[int] | Numbers) -> tuple[Numbers, ...]:
        numbers = np.array(sorted(sites), np.intp)
        return tuple(numbers[self.role[numbers] == role] for role in ROLES)

    def origins(self, role: int, opened: Sequence[Numbers]) -> Numbers:
        """The places that send to this role's sites."""
        return np.concatenate([*([] if role == DISPOSAL else [self.customers]), *opened[:role]])

    def cells(self, origins: Numbers, sites: Numbers) -> tuple[Numbers, Numbers]:
        """Indexes a table of legs by origin and site."""
        return self.legs.row[origins][:, None], self.legs.column[sites]

    def _echelon(self, role: int, shares: Floats) -> Echelon:
        later = _kinds(shares[self.role > TREATMENT])
        kind_of = _kinds(shares[self.sites]) if role == TREATMENT else later
        examples = np.unique(kind_of, return_index=True)[1]
        merging = np.eye(len(examples))[kind_of]
        takes = (shares[:, examples, 0] >= 0) & (self.role == role)[:, None]
        residue = np.zeros((3, *takes.shape))
        residue[RECYCLING:] = shares[:, examples].transpose(2, 0, 1) * takes
        supply = np.zeros((self.periods, 0, len(examples)))
        if role != DISPOSAL:
            supply = self.generated[..., role] @ merging
        return Echelon(kind_of, merging, later[examples], supply, takes, residue)


def _kinds(shares: Floats) -> Numbers:
    kinds: dict[bytes, int] = {}
    columns = (shares[:, waste].tobytes() for waste in range(shares.shape[1]))
    return np.array([kinds.setdefault(column, len(kinds)) for column in columns], np.intp)


flow_problem = per_scenario(FlowProblem)
