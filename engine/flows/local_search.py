"""A local search over the open sites, which the prices of each trial's flows point the way for."""

import math
from collections.abc import Callable, Iterator
from random import Random

import numpy as np

from engine.arrays import Floats, Numbers
from engine.flows.decomposition import NEGLIGIBLE, Horizon, Trial, find_flows
from engine.flows.gains import MOST_WEIGHED, Gains, gains_of, some_of
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import ROLES
from engine.flows.site_repair import SiteRepair
from engine.flows.swaps import MANY_SITES, NONE, Slack, Swaps
from engine.scenario.settings import FLOAT_NOISE

MANY_SOURCES = 200  # with more, a change of later sites keeps the earlier flows
SWAPS_WEIGHED = 6  # at most, for one move
KEPT = 4  # best choices
HEAT = 0.02  # a move may lose about this share of one site's part of the value


class SiteSearch:
    def __init__(
        self,
        choices: SiteRepair,
        costs: WeightedCosts,
        horizon: Horizon,
        rng: Random,
        must_stop: Callable[[], bool],
        *,
        with_moves: bool = False,
        thorough: bool = False,
    ) -> None:
        self.choices, self.network, self.costs, self.horizon = choices, choices.network, costs, horizon
        self.rng, self.must_stop, self.with_moves = rng, must_stop, with_moves
        self.thorough, self.is_large = thorough, horizon.supply[0].size > MANY_SOURCES
        self.best: list[Trial] = []
        self.hopeful: list[Trial] = []  # cheap, but over a limit that exact flows may keep
        self.tried: set[frozenset[int]] = set()

    def attempt(self, sites: frozenset[int], prices: Floats, like: Trial | None = None) -> Trial:
        trial = find_flows(
            self.costs,
            self.horizon,
            sites,
            prices,
            like=like if self.is_large else None,
            with_moves=self.with_moves,
            thorough=self.thorough,
            must_stop=self.must_stop,
        )
        if trial.is_hopeful and sites not in self.tried:
            self.hopeful = sorted([*self.hopeful, trial], key=lambda one: one.bare_value)[:KEPT]
        self.tried.add(sites)
        if not any(one.sites == sites and one.rank <= trial.rank for one in self.best):
            others = [one for one in self.best if one.sites != sites]
            self.best = sorted([*others, trial], key=lambda one: one.rank)[:KEPT]
        return trial

    def wander(self, present: Trial) -> Iterator[None]:
        """One move for each step."""
        slack = Slack(self.costs, self.horizon, present, self.rng.uniform(0.4, 0.9))
        while self.choices.candidates:
            trial = min(self._move(present, slack), key=slack.merit, default=present)
            part = (
                abs(self.best[0].value) / max(len(present.sites), 1) ** 1.5 if not present.violation else 0.0
            )
            if slack.merit(trial) < slack.merit(present) - HEAT * part * math.log(1 - self.rng.random()):
                present = trial
            yield

    def mend(self, trial: Trial, steps: int, barred: frozenset[int]) -> Trial:
        """Opens sites for waste that is not taken, and closes those that cannot be kept busy."""
        for _ in range(steps):
            if not trial.violation:
                break
            short = [
                role
                for role, answer in enumerate(trial.answers)
                if answer.untaken.sum() > max(answer.lacking.sum(), NEGLIGIBLE / 6)
            ]
            if short:
                mended = self._open(trial, short[0], None, barred)
            else:
                mended = self._close_for_idle(trial)
                barred |= trial.sites - (mended or trial).sites
            if mended is None:
                break
            trial = mended
        return trial

    def _move(self, present: Trial, slack: Slack) -> Iterator[Trial]:
        rng, choices = self.rng, self.choices
        weights = [
            (len(own) + 1) * bool(len(free)) for own, free in zip(present.opened, choices.free, strict=True)
        ]
        role, draw = rng.choices(ROLES, weights)[0], rng.random()
        closable = [site for site in present.opened[role].tolist() if site not in choices.required]
        if closable and not present.violation and rng.random() < 1 - 1 / (2 + len(closable)):
            swaps = Swaps(choices, self.costs, self.horizon, present, role, slack)
            if (swapped := self._swap(swaps, closable)) is not None:
                yield swapped
            if swapped is not None or len(closable) >= 2 * MANY_SITES:
                return
        if not closable or draw < 0.25:
            if (wider := self._open(present, role, None, frozenset())) is None:
                return
            yield wider
            if closable:
                added = wider.sites - present.sites
                closed = self._weakest(wider, role, choices.nearest(min(added), closable)[:4])
                yield self.mend(
                    self.attempt(wider.sites - {closed}, wider.prices, wider), 1, frozenset([closed])
                )
            return
        first = self._weakest(present, role, closable)
        barred = frozenset([first])
        if draw > 0.7:
            barred |= {rng.choice(choices.nearest(first, closable)[:5])}
        trial = self.attempt(present.sites - barred, present.prices, present)
        yield trial
        if rng.random() < 0.3:  # one of two may well come back
            barred = frozenset([first])
        near = first if rng.random() < 0.6 else None
        if (swapped := self._open(trial, role, near, barred)) is not None:
            yield self.mend(swapped, 3, barred)

    def _swap(self, swaps: Swaps, closable: list[int]) -> Trial | None:
        present, role = swaps.trial, swaps.role
        closing = {
            NONE,
            *(
                self._weakest(present, role, closable)
                for _ in range(min(SWAPS_WEIGHED, len(closable) // 3 + 2))
            ),
        }
        promising = sorted(
            swap
            for site in sorted(closing)
            if (swap := swaps.best_for(site, self.rng, self.tried)).change < 0
        )
        if not promising:
            return None
        self.rng.shuffle(promising := promising[: SWAPS_WEIGHED // 2])
        count = self.rng.randint(1, min(len(closable) // MANY_SITES + 1, 3))
        return self.attempt(*swaps.together(promising[:count]), present)

    def _weakest(self, trial: Trial, role: int, among: list[int]) -> int:
        """Of two drawn at random, the one that pays more a tonne for being open."""

        def burden(site: int) -> float:
            slot = np.searchsorted(trial.opened[role], site)
            if site not in trial.sites:
                return math.inf
            tonnes = trial.answers[role].carried[:, slot].sum() * self.horizon.repeats
            return self.costs.fixed[site] / (tonnes + FLOAT_NOISE) - trial.prices[site]

        return max(self.rng.choice(among), self.rng.choice(among), key=burden)

    def _close_for_idle(self, trial: Trial) -> Trial | None:
        role = max(ROLES, key=lambda role: trial.answers[role].lacking.sum())
        own, required = trial.opened[role].tolist(), self.choices.required
        idle = own[int(trial.answers[role].lacking.argmax())]
        closable = [site for site in own if site not in required]
        if not closable:
            return None
        closed = self.rng.choice(self.choices.nearest(idle, closable)[:3]) if idle in required else idle
        return self.attempt(trial.sites - {closed}, trial.prices, trial)

    def _open(self, trial: Trial, role: int, near: int | None, barred: frozenset[int]) -> Trial | None:
        closed = self.choices.free[role] if near is None else self.choices.around(near)
        closed = closed[~np.isin(closed, np.array([*trial.sites, *barred], np.intp))]
        if (untaken := trial.answers[role].untaken > NEGLIGIBLE / 6).any():
            useful = closed[self.network.echelons[role].takes[closed][:, untaken].any(axis=1)]
            closed = useful if len(useful) else closed
        if not len(closed):
            return None
        closed = some_of(closed, self.rng) if near is None else closed[:MOST_WEIGHED]
        gains, _, prices = self._gains(trial, role, closed)
        rank = min(int(self.rng.expovariate(0.8)), len(closed) - 1)
        chosen = np.argsort(-gains, kind="stable")[rank]
        guess = trial.prices.copy()
        guess[closed[chosen]] = min(prices[chosen], self.costs.usual[role])
        return self.attempt(self.choices.with_site(trial.sites, int(closed[chosen])), guess, trial)

    def _gains(self, trial: Trial, role: int, closed: Numbers) -> Gains:
        costs = self.costs
        plain, priced = costs.handlings(trial.opened, trial.prices)
        origins, usual = trial.schedule.stages[role].origins, costs.usual[role]
        handling = costs.handling_at(role, closed, priced, trial.opened)
        # Waste that is not taken is worth the penalty, for which the largest site would win every time.
        known = np.concatenate([plain[role], handling], axis=1)
        ceiling = np.median(known[np.isfinite(known)]) if np.isfinite(known).any() else 0.0
        worth = trial.answers[role].worth
        worth = np.where(worth > ceiling + 4 * usual, ceiling + usual * self.rng.uniform(0.3, 2.0), worth)
        legs = costs.legs_between(origins, closed)
        return gains_of(costs, self.horizon, closed, trial.supply[role], worth, legs, handling)
