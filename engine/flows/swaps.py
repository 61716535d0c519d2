"""Changes of sites that promise a gain at a trial's prices. In a large study only these are worth a trial."""

from random import Random
from typing import NamedTuple

import numpy as np

from engine.flows.choices import Choices
from engine.flows.gains import gains_of, some_of
from engine.flows.network import Floats
from engine.flows.optimising import Horizon, Trial
from engine.flows.prices import Tariff

NEIGHBOURS, STRANGERS = 100, 60  # closed sites weighed against one that closes
NONE = -1


class Swap(NamedTuple):
    change: float  # of the weighted value; the truth is seldom better
    closes: int
    opens: int
    price: float  # of the site that opens


class Swaps:
    def __init__(self, choices: Choices, tariff: Tariff, horizon: Horizon, trial: Trial, role: int) -> None:
        self.choices, self.tariff, self.horizon, self.trial, self.role = choices, tariff, horizon, trial, role
        self.own, self.origins = trial.opened[role], trial.schedule.stages[role].origins
        plain, self.onward = tariff.handlings(trial.opened, trial.prices)
        self.priced = plain[role] + trial.prices[self.own]
        self.worth = tariff.cheapest(self.origins, self.own, self.priced)
        self.spare = horizon.most[self.own].sum() - trial.supply[role].sum() / tariff.network.periods

    def best_for(self, closes: int, chance: Random) -> Swap:
        """The best site to open in place of this one, or none. With NONE, the best to open besides."""
        tariff, horizon, supply = self.tariff, self.horizon, self.trial.supply[self.role]
        worth, loss, needed = self.worth, 0.0, 0.0
        closed = some_of(self.choices.unbuilt(self.role, self.trial.sites - {closes}), chance)
        if closes != NONE:
            worth, loss = self._without(closes)
            needed, around = horizon.most[closes] - self.spare, self.choices.around(closes)[:NEIGHBOURS]
            around = np.intersect1d(around, self.choices.unbuilt(self.role, self.trial.sites - {closes}))
            closed = np.union1d(around, closed[:STRANGERS])
        swaps = [Swap(loss if needed <= 0 and closes != NONE else np.inf, closes, NONE, 0.0)]
        if len(closed := closed[(horizon.most[closed] >= needed) & (closed != closes)]):
            handling = tariff.handling_at(self.role, closed, self.onward, self.trial.opened)
            legs = tariff.legs_between(self.origins, closed)
            gains = gains_of(tariff, horizon, closed, supply, worth, legs, handling)
            best = int(gains.net.argmax())
            swaps.append(Swap(loss - gains.net[best], closes, int(closed[best]), gains.prices[best]))
        return min(swaps)

    def together(self, swaps: list[Swap]) -> tuple[frozenset[int], Floats]:
        """The sites and prices after the first swap, and after each later one that still fits."""
        sites, prices, spare = self.trial.sites, self.trial.prices.copy(), self.spare
        most, plot = np.append(self.horizon.most, 0.0), self.tariff.network.plot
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
        tariff, price, others = self.tariff, self.trial.prices[site], self.own != site
        worth = tariff.cheapest(self.origins, self.own[others], self.priced.compress(others, axis=1))
        worth = np.minimum(worth, self.worth + 3 * tariff.usual[self.role])
        limit = (self.horizon.most if price > 0 else self.horizon.least)[site] * tariff.network.periods
        dearer = (self.trial.supply[self.role] * (worth - self.worth)).sum()
        return worth, float(dearer + price * limit - tariff.fixed[site])
