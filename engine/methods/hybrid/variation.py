"""Makes children: their aims, and their sites by crossover and mutation."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, takewhile, zip_longest
from math import ceil, inf
from random import Random

import numpy as np

from engine.methods.hybrid.spare_room import SpareRoom
from engine.methods.hybrid.study import Individual, Scalarisation, Sites, Study
from engine.options.search import Options
from engine.scenario.settings import FLOAT_NOISE, RELATIVE_TOLERANCE

LEAST_SHARE = 1e-4  # so that ties on one objective are broken by the others
MUTANTS = 6  # mutations drawn for one child, of which the estimate picks one
MENDINGS, RUNNERS_UP = 24, 3  # drawn for a plan that has lost a site, and tried for the first such plan
GAINS = (RELATIVE_TOLERANCE, RELATIVE_TOLERANCE, 0.02, 0.1, 0.3)  # asked of a child, as shares
RESTARTS = 3  # of the search for the first objective's first sites
DESCENT_SHARE, FIRST_DESCENT_SHARE = 0.01, 0.15  # of the time that is left: the most for one descent
MOST_GROWTH = 24  # sites that the estimate ranks for a child that has more
SHAKES = 6  # for one first plan
SHAKEN = 0.4  # the most sites of the best choice so far that a new first choice lacks, as a share
Child = tuple[Sites, Scalarisation, tuple[Individual, ...]]


class Variation:
    def __init__(
        self,
        study: Study,
        options: Options,
        shares: Sequence[float] | None = None,
        seconds_left: Callable[[], float] = lambda: inf,
    ) -> None:
        self.seconds_left, self.best_drawn = seconds_left, frozenset[int]()
        self.study, self.options, self.rng = study, options, Random(options.seed)
        self.fixed_shares, self.spare_room = shares, SpareRoom(study.station_rooms)
        self.count = len(study.capped)
        self.ranges, self.front = np.ones(self.count), np.zeros((0, self.count))
        self.tried: Counter[Sites] = Counter()
        self.open_ceilings = (inf,) * self.count
        everything = frozenset(study.roomiest)
        self.widest = study.repair(everything, self.aim([1.0] * self.count), self.rng)
        for objective in range(self.count if self.widest is not None else 0):
            alone = tuple(float(other == objective) for other in range(self.count))
            self.ranges[objective] = (
                abs(
                    study.estimate(self.widest or everything, Scalarisation(alone, alone, self.open_ceilings))
                )
                or 1.0
            )

    def estimate(self, sites: Sites, aim: Scalarisation) -> float:
        return self.study.estimate(sites, aim) + self.spare_room.price(sites, aim)

    def learn(self, front: Sequence[Individual]) -> None:
        if front:
            self.front = np.array([individual.values for individual in front])
            size = np.abs(self.front).max(axis=0)
            spans = np.ptp(self.front, axis=0)
            self.ranges = np.where(
                spans > RELATIVE_TOLERANCE * size, spans, np.where(size > 0, size / 10, self.ranges)
            )

    def aim(self, shares: Sequence[float], ceilings: Sequence[float] | None = None) -> Scalarisation:
        parts = np.maximum(
            np.array(self.fixed_shares or shares) / (sum(self.fixed_shares or shares) or 1), LEAST_SHARE
        )
        parts /= parts.sum()
        return Scalarisation(
            tuple(parts.tolist()),
            tuple((parts / self.ranges).tolist()),
            tuple(ceilings or self.open_ceilings),
        )

    def lone_aims(self) -> list[Scalarisation]:
        """For each objective that a weight can steer, the aim of it alone."""
        steered = [objective for objective in range(self.count) if not self.study.capped[objective]]
        return [self.aim([float(other == objective) for other in range(self.count)]) for objective in steered]

    def spread_aims(self, count: int) -> list[Scalarisation]:
        """For plans in the order of a front: from the first objective alone towards the others."""
        return [self.aim([count - number, *[number] * (self.count - 1)]) for number in range(count)]

    def founders(self, starts: Sequence[Individual], count: int) -> Iterator[Child]:
        """One for each plan that the planner gave and each objective alone, and others at random."""
        mended = [self._mended(start) for start in starts]
        heirs = [(sites, start) for start, own in zip(starts, mended, strict=True) for sites in own[:1]]
        heirs += [(sites, starts[0]) for own in mended[:1] for sites in own[1:RUNNERS_UP]]
        for heir, start in heirs:
            self.tried[heir] += 1
            yield heir, start.aim, (start,)
        for number in range(max(count - len(heirs), 1)):
            alone = [float(other == number) for other in range(self.count)]
            aim = self.aim(alone if number < self.count else self._random_shares())
            tries = 1 if number or self.study.is_guided else RESTARTS
            drawn = [self._drawn(aim, number < self.count) for _ in range(tries)]
            found = [sites for sites in drawn if sites is not None]
            sites = min(found, key=lambda one: self.estimate(one, aim)) if found else None
            if sites is not None and self.tried[sites]:
                sites = self._mutate(sites, aim, False)
            sites = self.widest if sites is None else sites
            if sites is not None:
                self.tried[sites] += 1
                yield sites, aim, tuple(starts[:2])

    def child(self, population: Sequence[Individual]) -> Child:
        """The population is in order of merit."""
        parent = self._tournament(population)
        sites, parents, aim = parent.sites, [parent], self._aim_near(parent)
        if self.rng.random() < self.options.crossover_rate:
            other = self._tournament(population)
            sites = self._cross(sites, other.sites)
            parents += [other] if other is not parent else []
        repaired = self.study.repair(sites, aim, self.rng)
        if repaired is None:
            aim = self.aim(aim.shares)
            repaired = self.study.repair(parent.sites, aim, self.rng)
        sites = parent.sites if repaired is None else repaired
        if self.rng.random() < 1 - (1 - self.options.mutation_rate) ** (1 + self.tried[sites]):
            sites = self._mutate(sites, aim, parent.violation > 0)
            if self.rng.random() < 0.3 and not parent.violation:
                start = (
                    self.study.repair(self._shaken(sites), aim, self.rng) if self.study.is_guided else None
                )
                better = self._descend(start or sites, aim, 20, self._until(DESCENT_SHARE))
                sites = sites if self.tried[better] else better
        self.tried[sites] += 1
        return sites, aim, tuple(parents)

    def grown(self, parent: Individual, shares: Sequence[float]) -> list[Child]:
        """For each share, a child with so many more stations: near ones that cost the least."""
        sites, aim, stations = parent.sites, self.holding(parent), self.spare_room.sites
        ranks = zip_longest(*(self.study.rivals(site) for site in sorted(sites & stations)))
        near = dict.fromkeys(
            one for one in chain.from_iterable(ranks) if one in stations and one not in sites
        )
        best = sorted(islice(near, MOST_GROWTH), key=lambda one: self.estimate(sites | {one}, aim))
        counts = [ceil(share * len(sites & stations)) for share in shares]
        choices = (self.study.repair(sites.union(best[:count]), aim, self.rng) for count in counts)
        new = [one for one in dict.fromkeys(choices) if one is not None and not self.tried[one]]
        self.tried.update(new)
        return [(one, aim, ()) for one in new]  # the parent's routes would leave the new sites idle

    def holding(self, individual: Individual) -> Scalarisation:
        """An aim that improves an individual where it stands on the front."""
        ceilings = [
            value + FLOAT_NOISE * abs(value) if capped else inf
            for value, capped in zip(individual.values, self.study.capped, strict=True)
        ]
        return self.aim(individual.aim.shares, None if individual.violation else ceilings)

    def _drawn(self, aim: Scalarisation, with_care: bool) -> Sites | None:
        """Random sites, improved by the estimate."""
        if self.study.is_guided:
            return self._drawn_near_best(aim, with_care)
        density = self.rng.random()
        drawn = frozenset(site for site in self.study.candidates if self.rng.random() < density)
        sites = self.study.repair(drawn, aim, self.rng)
        steps = min(8 * len(self.study.candidates), self.study.founder_steps * (3 if with_care else 1) // 2)
        return None if sites is None else self._descend(sites, aim, steps)

    def _drawn_near_best(self, aim: Scalarisation, with_care: bool) -> Sites | None:
        """The next stage of one iterated local search, which begins with no site. New choices go first."""
        found, until = [], self._until(FIRST_DESCENT_SHARE if with_care else DESCENT_SHARE)
        for _ in range(SHAKES):
            if (sites := self.study.repair(self._shaken(self.best_drawn), aim, self.rng)) is not None:
                sites = self._descend(sites, aim, 0, until)
                known = [sites, self.best_drawn] if self.best_drawn else [sites]
                self.best_drawn = min(known, key=lambda one: self.estimate(one, aim))
                found.append(sites if self.seconds_left() > until else self.best_drawn)
            if self.seconds_left() <= until or (found and not self.tried):  # the first plan is awaited
                break
        return self._likeliest(found, aim) if found else None

    def _until(self, share: float) -> float:
        """The seconds that will be left when a guided search has had this share of them."""
        left = self.seconds_left()
        return left * (1 - share) if self.study.is_guided and left < inf else 0.0

    def _likeliest(self, choices: Sequence[Sites], aim: Scalarisation) -> Sites:
        return min(choices, key=lambda one: (self.tried[one] > 0, self.estimate(one, aim)))

    def _shaken(self, sites: Sites) -> Sites:
        """Some of them close, or yield to any other candidate."""
        own = sorted(sites.intersection(self.study.candidates))
        closed = self.rng.sample(own, self.rng.randint(1, ceil(SHAKEN * len(own)))) if own else []
        count = max(len(closed) + self.rng.choice((-1, 0, 0, 1)), 0) if own else 0
        return sites.difference(closed).union(self.rng.choices(self.study.candidates, k=count))

    def _mended(self, start: Individual) -> list[Sites]:
        """The least changes that make a plan's sites do for this scenario, the likeliest first."""
        repairs = [self.study.repair(start.sites, start.aim, self.rng)]
        if repairs != [start.sites]:
            repairs += [self.study.repair(start.sites, start.aim, self.rng) for _ in range(MENDINGS)]
        distinct = dict.fromkeys(sites for sites in repairs if sites is not None)
        return sorted(distinct, key=lambda sites: self.estimate(sites, start.aim))

    def _tournament(self, population: Sequence[Individual]) -> Individual:
        return population[min(self.rng.randrange(len(population)), self.rng.randrange(len(population)))]

    def _random_shares(self) -> list[float]:
        if self.rng.random() < 0.25:
            chosen = self.rng.randrange(self.count)
            return [float(objective == chosen) for objective in range(self.count)]
        return [self.rng.expovariate(1) for _ in range(self.count)]

    def _aim_near(self, parent: Individual) -> Scalarisation:
        shares = [share * self.rng.lognormvariate(0, 0.4) for share in parent.aim.shares]
        if self.rng.random() < 0.35:
            shares = self._random_shares()
        ceilings = list(self.open_ceilings)
        for objective in (
            one for one in range(self.count) if self.study.capped[one] and not parent.violation
        ):
            value, draw = parent.values[objective], self.rng.random()
            if self.count == 1 or draw < 0.35:  # one step better, or a leap
                ceilings[objective] = value - abs(value) * self.rng.choice(GAINS)
            elif draw < 0.85:
                ceilings[objective] = value + FLOAT_NOISE * abs(value)
            if self.count > 1 and self.rng.random() < 0.8:  # the ceiling does the weight's work
                shares[objective] = 0.0
        return self.aim(shares, ceilings)

    def _cross(self, mine: Sites, theirs: Sites) -> Sites:
        """Keeps what both have. Each other site of mine stays, or yields to a near rival of theirs."""
        sites, offered = set(mine), set(theirs - mine)
        for site in sorted(mine - theirs):
            if self.rng.random() < 0.5:
                sites.remove(site)
                rival = next((rival for rival in self.study.rivals(site) if rival in offered), None)
                if rival is not None:
                    offered.remove(rival)
                    sites.add(rival)
        extra = max(len(theirs) - len(mine), 0)
        return frozenset(
            sites | {site for site in sorted(offered) if self.rng.random() < extra / len(offered) / 2}
        )

    def _step(self, sites: Sites, aim: Scalarisation, grow: bool = False) -> Sites | None:
        """Opens, closes or swaps one site. Or it closes two, which one larger site may replace."""
        opened = [site for site in self.study.candidates if site in sites]
        draw, new = self.rng.random(), -1
        if not self.study.candidates:
            return sites
        if not opened or draw < (0.6 if grow else 0.2):
            new = self.rng.choice(self.study.candidates)
        else:
            old = self.rng.choice(opened)
            rivals = [rival for rival in self.study.rivals(old) if rival not in sites]
            sites -= {old}
            if rivals and draw < 0.75:
                new = rivals[self._near_place(len(rivals))]
            elif draw > 0.88 and (near := [rival for rival in self.study.rivals(old) if rival in sites]):
                sites -= {near[int(len(near) * self.rng.random() ** 2)]}
        return self.study.repair(sites | {new} if new >= 0 else sites, aim, self.rng, new)

    def _near_place(self, count: int) -> int:
        draw = self.rng.random()
        return int((count + 1) ** draw) - 1 if self.study.is_guided else int(count * draw**2)

    def _promising(self, sites: Sites, aim: Scalarisation) -> Iterator[Sites]:
        """Choices that differ by one change, the likeliest first."""
        for closed, new in self.study.changes(sites, aim) if self.study.is_guided else ():
            changed = self.study.repair((sites | {new}) - {closed, -1}, aim, self.rng, new)
            if changed is not None and changed != sites:
                yield changed

    def _mutate(self, sites: Sites, aim: Scalarisation, grow: bool) -> Sites:
        count = 1 if grow or self.rng.random() < 0.2 else MUTANTS
        untried = (one for one in self._promising(sites, aim) if not self.tried[one])
        mutants = list(islice(untried, 2 * (count - 1)))
        for _ in range(count):
            changed = self._step(sites, aim, grow)
            if changed is not None and self.rng.random() < 0.25:
                changed = self._step(changed, aim, grow)
            if changed is not None and changed != sites:
                mutants.append(changed)
        return self._likeliest(mutants, aim) if mutants else sites

    def _descend(self, sites: Sites, aim: Scalarisation, steps: int, until: float = 0.0) -> Sites:
        """By the estimate: random steps, and then promising ones. It ends with `until` seconds left."""
        least = self.estimate(sites, aim)
        for _ in range(steps):
            if self.seconds_left() <= until:
                break
            changed = self._step(sites, aim)
            if changed is not None and changed != sites and (guess := self.estimate(changed, aim)) < least:
                sites, least = changed, guess
        while True:
            for changed in takewhile(lambda _: self.seconds_left() > until, self._promising(sites, aim)):
                if (guess := self.estimate(changed, aim)) < least:
                    sites, least = changed, guess
                    break
            else:
                return sites
