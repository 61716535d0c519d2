"""What closed sites would gain, and a first choice of sites made from that."""

from random import Random
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Numbers
from engine.flows.decomposition import Horizon
from engine.flows.kernel.gains import find_gains
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import ROLES
from engine.flows.site_repair import SiteRepair
from engine.scenario.settings import FLOAT_NOISE

MOST_WEIGHED = 250  # closed sites whose gain is worked out at once
IDLENESS = 0.3  # what it costs to fetch a tonne that a minimum lacks, as a share of the usual price


class Gains(NamedTuple):
    net: Floats  # of the fixed cost, by site
    tonnes: Floats
    prices: Floats


def gains_of(
    costs: WeightedCosts,
    horizon: Horizon,
    sites: Numbers,
    supply: Floats,
    worth: Floats,
    legs: Floats,
    handling: Floats,
) -> Gains:
    """`supply` and `worth` are by origin and kind; `legs` and `handling` have a column for each site."""
    found, periods = np.zeros((3, len(sites))), costs.network.periods
    find_gains(
        supply, worth, legs, handling, horizon.most[sites] * periods, np.empty((supply.size, 2)), found
    )
    lacking = np.maximum(horizon.least[sites] * periods - found[1], 0)
    usual = costs.usual[costs.network.role[sites[0]]]
    return Gains(found[0] - costs.fixed[sites] - IDLENESS * usual * lacking, found[1], found[2])


def some_of(sites: Numbers, rng: Random) -> Numbers:
    return sites[rng.sample(range(len(sites)), MOST_WEIGHED)] if len(sites) > MOST_WEIGHED else sites


def greedy_sites(choices: SiteRepair, costs: WeightedCosts, horizon: Horizon, rng: Random) -> frozenset[int]:
    """Again and again, opens the site that is cheapest by the tonne for the waste that has none yet."""
    network, sites = choices.network, choices.required
    everything = network.by_role(network.sites)
    _, onward = costs.handlings(everything, np.zeros(len(network.ids)))
    residues: list[list[Floats]] = [[], [], []]
    for role, echelon in zip(ROLES, network.echelons, strict=True):
        origins = network.origins(role, network.by_role(sites))
        left = np.concatenate([echelon.supply.sum(axis=0), *residues[role]])
        handling = np.full((echelon.kinds, len(network.ids)), np.inf)
        handling[:, everything[role]] = onward[role]
        worth = np.full(left.shape, handling[np.isfinite(handling)].max(initial=0.0) + 3.0)
        waiting, taken = network.by_role(sites)[role].tolist(), {}
        while waiting or left.any():
            if waiting:
                site = waiting.pop()
            else:
                free = choices.unbuilt(role, sites)
                free = some_of(free[echelon.takes[free][:, left.any(axis=0)].any(axis=1)], rng)
                if not len(free):
                    break
                legs = costs.legs_between(origins, free)
                gains = gains_of(costs, horizon, free, left, worth, legs, handling.take(free, axis=1))
                site = int(
                    free[
                        np.where(gains.tonnes > 0, gains.net / (gains.tonnes + FLOAT_NOISE), -np.inf).argmax()
                    ]
                )
            cost = costs.legs_between(origins, np.array([site])) + handling[:, site]
            taken[site] = _take(left, cost, horizon.most[site] * network.periods)
            sites |= {site}
        for later in ROLES[role + 1 :]:
            made = [taken[site] * echelon.residue[later, site] for site in sorted(taken)]
            merging = np.eye(network.echelons[later].kinds)[echelon.later_kind]
            residues[later].append(np.reshape(made, (len(made), echelon.kinds)) @ merging)
    return sites


def _take(left: Floats, cost: Floats, room: float) -> Floats:
    """Removes the cheapest tonnes that fit, and gives them by kind."""
    order = np.argsort(cost, axis=None, kind="stable")
    offered, taken = (left * np.isfinite(cost)).ravel()[order], np.zeros(left.size)
    taken[order] = np.clip(room - (np.cumsum(offered) - offered), 0, offered)
    left -= taken.reshape(left.shape)
    return taken.reshape(left.shape).sum(axis=0)
