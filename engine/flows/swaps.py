"""Changes of sites that promise a gain at a trial's prices. In a large study only these are worth a trial."""

from collections.abc import Collection
from random import Random
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.flows.decomposition import Horizon, Trial
from engine.flows.gains import gains_of, some_of
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import ROLES
from engine.flows.site_repair import SiteRepair
from engine.scenario.settings import FLOAT_NOISE

NEIGHBOURS, STRANGERS = 100, 60  # closed sites weighed against one that closes
MANY_SITES = 8  # open in one echelon
NONE = -1


class Swap(NamedTuple):
    change: float  # of the weighted value; the truth is seldom better
    closes: int
    opens: int
    price: float  # of the site that opens


class Slack:
    """Spare capacity is worth something, up to about one site's: it is what lets the next site close."""

    def __init__(self, costs: WeightedCosts, horizon: Horizon, trial: Trial, share: float) -> None:
        self.most, self.periods = horizon.most, costs.network.periods
        self.limits = [1.3 * self.most[own].max(initial=0.0) for own in trial.opened]
        self.rates = [
            share * costs.fixed[own].sum() / (self.most[own].sum() + FLOAT_NOISE) * (len(own) >= MANY_SITES)
            for own in trial.opened
        ]

    def spare(self, trial: Trial, role: int) -> float:
        return self.most[trial.opened[role]].sum() - trial.supply[role].sum() / self.periods

    def worth(self, role: int, spare: Any) -> Any:
        return self.rates[role] * np.clip(spare, 0, self.limits[role])

    def merit(self, trial: Trial) -> float:
        """Less is better."""
        return trial.value - sum(self.worth(role, self.spare(trial, role)) for role in ROLES)


class Swaps:
    def __init__(
        self,
        choices: SiteRepair,
        costs: WeightedCosts,
        horizon: Horizon,
        trial: Trial,
        role: int,
        slack: Slack,
    ) -> None:
        self.slack = slack
        self.choices, self.costs, self.horizon, self.trial, self.role = choices, costs, horizon, trial, role
        self.own, self.origins = trial.opened[role], trial.schedule.stages[role].origins
        plain, self.onward = costs.handlings(trial.opened, trial.prices)
        self.priced = plain[role] + trial.prices[self.own]
        self.worth = costs.cheapest(self.origins, self.own, self.priced)
        self.spare = slack.spare(trial, role)

    def best_for(self, closes: int, rng: Random, tried: Collection[frozenset[int]]) -> Swap:
        """The best site to open in place of this one, or none; with NONE, besides. It has not been tried."""
        costs, horizon, supply = self.costs, self.horizon, self.trial.supply[self.role]
        worth, loss = self.worth, 0.0
        closed = some_of(self.choices.unbuilt(self.role, self.trial.sites - {closes}), rng)
        if closes != NONE:
            worth, loss = self._without(closes)
            around = self.choices.around(closes)[:NEIGHBOURS]
            around = np.intersect1d(around, self.choices.unbuilt(self.role, self.trial.sites - {closes}))
            closed = np.union1d(around, closed[:STRANGERS])
        left = self.spare - (horizon.most[closes] if closes != NONE else 0.0)
        loss += self.slack.worth(self.role, self.spare)
        alone = loss - self.slack.worth(self.role, left) if left >= 0 and closes != NONE else np.inf
        rest = self.trial.sites - {closes}
        swaps = [Swap(np.inf if rest in tried else alone, closes, NONE, 0.0)]
        if len(closed := closed[(left + horizon.most[closed] >= 0) & (closed != closes)]):
            handling = costs.handling_at(self.role, closed, self.onward, self.trial.opened)
            legs = costs.legs_between(self.origins, closed)
            gains = gains_of(costs, horizon, closed, supply, worth, legs, handling)
            net = gains.net + self.slack.worth(self.role, left + horizon.most[closed])
            for best in np.argsort(-net, kind="stable"):
                if rest | {opens := int(closed[best])} not in tried:
                    swaps.append(Swap(loss - net[best], closes, opens, gains.prices[best]))
                    break
        return min(swaps)

    def together(self, swaps: list[Swap]) -> tuple[frozenset[int], Floats]:
        """The sites and prices after the first swap, and after each later one that still fits."""
        sites, prices, spare = self.trial.sites, self.trial.prices.copy(), self.spare
        most, plot = np.append(self.horizon.most, 0.0), self.costs.network.plot
        for number, (_, closes, opens, price) in enumerate(swaps):
            rest, room = sites - {closes}, most[opens] - most[closes]
            is_taken = opens != NONE and plot[opens] in plot[list(rest)]
            if number and (is_taken or spare + room < 0 or (closes != NONE and closes not in sites)):
                continue
            sites, spare = rest | ({opens} - {NONE}), spare + room
            if opens != NONE:
                prices[opens] = price
        return sites, prices

    def _without(self, site: int) -> tuple[Floats, float]:
        costs, price, others = self.costs, self.trial.prices[site], self.own != site
        worth = costs.cheapest(self.origins, self.own[others], self.priced.compress(others, axis=1))
        worth = np.minimum(worth, self.worth + 3 * costs.usual[self.role])
        limit = (self.horizon.most if price > 0 else self.horizon.least)[site] * costs.network.periods
        dearer = (self.trial.supply[self.role] * (worth - self.worth)).sum()
        return worth, float(dearer + price * limit - costs.fixed[site])
