"""The method's course: generations of children, and then longer runs on the best of them."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from math import ceil, inf
from statistics import median

from engine.methods.hybrid.selection import front_of, ranked, thinned
from engine.methods.hybrid.study import Individual, Sites, Study, Task
from engine.methods.hybrid.variation import Child, Variation
from engine.options.search import PARALLEL_RUNS, Options
from engine.scenario.settings import FLOAT_NOISE

BREEDING_SHARE = 0.45  # of the time
GUIDED_SHARE = 0.2  # in its place, where the estimate has chosen among many sites and children are hurried
FEWEST_GENERATIONS = 5  # that the time for a child is cut to allow
SETTLED = 5  # children for each candidate site without a new leader, after which one objective is raced
# Choices of sites still running, and the share of each round.
RACE = ((8, 0.12), (4, 0.16), (2, 0.2), (1, 0.52))
HURRIED = 4  # times the least seconds for a child
FAVOURITES = 3  # rivals of a hurried leader
GROWTH = (0.05, 0.15)  # more stations for the children of one step, as shares of those that are open


@dataclass(frozen=True)
class Pace:
    """How a search shares out its time. With one objective, only `founders` applies."""

    founders: float  # of a generation
    breeding: float  # of all the time, until the leader is chosen
    trial: float  # of what is then left, for the leader and its rivals; without a trial they run side by side
    leader: float  # of what is left after that, for the routes that the others then inherit


STEADY_PACE = Pace(founders=1.0, breeding=0.3, trial=0.25, leader=0.3)
HURRIED_PACE = Pace(founders=1.0, breeding=0.15, trial=0.25, leader=0.45)
# Earlier plans span the front already, and a short trial would only judge luck with the number of trucks.
WARM_PACE = Pace(founders=0.5, breeding=0.0, trial=0.0, leader=0.9)


@dataclass(frozen=True)
class Executor:
    # In order; a task that was never begun gives nothing.
    run: Callable[[Iterable[Task]], list[list[Individual]]]
    threads: int
    seconds_left: Callable[[], float]  # infinite without a deadline, and 0 after Stop


class Evolution:
    def __init__(
        self, study: Study, options: Options, executor: Executor, shares: Sequence[float] | None = None
    ) -> None:
        self.study, self.options, self.executor = study, options, executor
        self.variation = Variation(study, options, shares, executor.seconds_left)
        self.population: list[Individual] = []
        self.front: list[Individual] = []
        self.generations = 0
        self.timed, self.seconds = options.time_limit is not None, executor.seconds_left() or FLOAT_NOISE
        self.parallel_runs = executor.threads if self.timed else PARALLEL_RUNS
        self.one_aim = len(study.capped) == 1
        self.has_choice = bool(study.candidates) or not self.one_aim or any(study.capped)
        # In a city there is time for only a few children, as a hurried one says nothing about its sites.
        budget = self.seconds * BREEDING_SHARE * executor.threads
        fair = budget / (options.population * FEWEST_GENERATIONS)
        self.child_seconds = max(fair, min(study.child_seconds, budget / PARALLEL_RUNS))
        self.hurried = self.timed and self.child_seconds < HURRIED * study.child_seconds
        self.hurried_individuals: dict[Sites, Individual] = {}  # the last with each choice of sites
        affordable = max(budget / self.child_seconds / 2, PARALLEL_RUNS) if self.timed else inf
        self.offspring_count = (
            int(min(options.population, affordable)) if self.has_choice else self.parallel_runs
        )

    def run(self, starts: Sequence[Individual], anchors: Sequence[Individual] = ()) -> None:
        pace = (WARM_PACE if len(starts) > 1 else HURRIED_PACE) if self.hurried else STEADY_PACE
        starts = [*starts[:: ceil(len(starts) / self.offspring_count) or 1], *anchors]
        self._found(starts, ceil(pace.founders * self.offspring_count))
        generations = self.options.generations or inf
        moves = generations * self.options.population * self.study.child_moves
        if not self.population:
            return
        if self.one_aim:
            is_rushed = self.timed and self.child_seconds <= self.study.child_seconds
            share = GUIDED_SHARE if is_rushed and self.study.is_guided else BREEDING_SHARE
            self._breed(generations if self.has_choice else 0, 1 - share)
            self._race(moves)
            return
        self._breed(generations / 2, 1 - pace.breeding)
        leaders = self._lead(moves * pace.leader, pace)
        # Bred from its routes, the others are not dominated merely for having had less work.
        self._breed(generations, 0.65 * self.executor.seconds_left() / self.seconds, leaders)
        for share, count in ((0.5, 2), (1.0, 1)):
            individuals = thinned(self.front, count * self.options.population) or self.population[:1]
            if (
                len(individuals) < len(self.study.capped) * 2
            ):  # so far, the leader's routes beat every other aim's
                individuals += [replace(individuals[-1], aim=aim) for aim in self.variation.lone_aims()[1:]]
            self._polish(individuals, share, moves * (1 - pace.leader) / 2, leaders)

    def _lead(self, moves: float, pace: Pace) -> list[Individual]:
        """A long run on the plan that is best on the first objective."""
        cheapest = min(self.front or self.population[:1], key=lambda individual: individual.values)
        if self.study.leads_alone or (self.hurried and not self.study.capped[0]):
            cheapest = replace(cheapest, aim=self.variation.lone_aims()[0])
        runners = [*self._favourites(cheapest), cheapest]
        if pace.trial and len(runners) > 1:
            tried = self._polish(runners, pace.trial, moves)
            runners = [min(tried, key=lambda individual: (individual.violation, individual.values))]
        return ranked(self._polish(runners[:PARALLEL_RUNS], pace.leader, moves))[:1]

    def _favourites(self, leader: Individual) -> list[Individual]:
        """Those that the estimate prefers to the leader. It judges sites better than a hurried child does."""
        others = (
            individual for individual in self.hurried_individuals.values() if individual.sites != leader.sites
        )
        best = sorted(
            [leader, *others], key=lambda individual: self.variation.estimate(individual.sites, leader.aim)
        )
        return [replace(one, aim=leader.aim) for one in best[: min(best.index(leader), FAVOURITES)]]

    def _found(self, starts: Sequence[Individual], count: int) -> None:
        founders = self.variation.founders(starts, count)
        # The first few start from nothing, which is slow in a city; the rest inherit from them.
        self._raise(islice(founders, PARALLEL_RUNS))
        if not self.front and self.variation.widest is not None:  # the estimate may be too sparing of sites
            self._raise([(self.variation.widest, self.variation.spread_aims(1)[0], ())])
        self._grow()
        first = tuple(self.population[:1])
        if self.executor.seconds_left() > 0:
            self._raise((sites, aim, parents or first) for sites, aim, parents in founders)
        self.generations = 1

    def _grow(self) -> None:
        """Opens ever more stations as long as that pays, and tells the estimate what they were worth."""
        if not (self.front and self.study.station_rooms):
            return
        tight = cheapest = min(self.front, key=lambda individual: individual.values)
        while self.executor.seconds_left() >= self.seconds / 2:
            self._raise(self.variation.grown(cheapest, GROWTH))
            before, cheapest = cheapest, min(self.front, key=lambda individual: individual.values)
            if len(cheapest.sites) <= len(before.sites):
                break
        self.variation.spare_room.learn(tight, cheapest)

    def _breed(self, generations: float, keep: float, leaders: Sequence[Individual] = ()) -> None:
        """Until this share of the time is left; longer if polishing needs little, or no plan is feasible."""
        settled_for, patience = 0, SETTLED * max(len(self.study.candidates), 8)
        while self.generations < generations and (left := self.executor.seconds_left()) > 0:
            moves = self.generations * self.offspring_count * self.study.child_moves
            ample = moves > self.study.enough_moves * max(len(self.front), 4)
            if self.timed and left < self.seconds * (min(keep, 0.2) if ample or not self.front else keep):
                return
            if self.one_aim and self.front and generations == inf and settled_for >= patience:
                return
            leader = self.population[0].sites
            children = (self.variation.child(self.population) for _ in range(self.offspring_count))
            self._raise((sites, aim, (*parents, *leaders)) for sites, aim, parents in children)
            self.generations += 1
            settled_for = settled_for + self.offspring_count if self.population[0].sites == leader else 0

    def _raise(self, children: Iterable[Child]) -> None:
        self._take(
            Task(*child, self._seed(), self.study.child_moves, self.child_seconds) for child in children
        )

    def _take(self, tasks: Iterable[Task]) -> list[Individual]:
        results = [found for found in self.executor.run(tasks) if found]
        found = [individual for result in results for individual in result]
        self.front = thinned(front_of([*self.front, *found]), self.study.most_plans)
        if self.hurried and self.generations < FEWEST_GENERATIONS:
            self.hurried_individuals |= {individual.sites: individual for individual in found}
        spare = self.front if not self.one_aim else []
        self.population = ranked([*self.population, *found, *spare])[
            : max(self.options.population, min(len(spare), 4 * self.options.population))
        ]
        self.variation.learn(self.front)
        return [result[0] for result in results]

    def _polish(
        self,
        individuals: Sequence[Individual],
        share: float,
        moves: float,
        leaders: Sequence[Individual] = (),
    ) -> list[Individual]:
        """Spends this share of the time that is left, and these moves, on longer runs."""
        is_shared = all(map(self.study.can_share, individuals))
        threads = max(self.executor.threads // len(individuals), 1) if is_shared else 1
        individuals = list(individuals)
        if not is_shared:  # spare threads make further tries
            individuals = individuals * ceil(self.parallel_runs / len(individuals))
            individuals = (
                individuals[: self.parallel_runs]
                if len(set(individuals)) < self.parallel_runs
                else individuals
            )
        until = self.executor.seconds_left() * (1 - share) if self.timed else 0.0
        moves /= len(individuals)
        while moves >= 1 and (left := self.executor.seconds_left() - until) > 0.002:
            began, each = time.perf_counter(), left / ceil(len(individuals) / self.executor.threads)
            now = min(moves, self.study.enough_moves)
            task = partial(Task, moves=now, seconds=each, thorough=True, threads=threads)
            tasks = [
                task(one.sites, self.variation.holding(one), (one, *leaders), self._seed())
                for one in individuals
            ]
            individuals = self._take(tasks) or individuals
            moves -= now
            if self.timed and time.perf_counter() - began > 0.9 * left:
                break
        return individuals

    def _race(self, moves: float) -> None:
        favourites = self._favourites(self.population[0])
        others = [one for one in self.population if all(one.sites != other.sites for other in favourites)]
        left, runners = 1.0, favourites + others
        for count, share in RACE:
            if count > 1 and len(runners) <= count // 2:
                continue
            runners = runners[:count]
            share = (
                left
                if count == 1
                else share * max(len(runners), self.parallel_runs) / max(count, self.parallel_runs)
            )
            before = {runner.sites: runner.values[0] for runner in runners}
            runners = ranked(self._polish(runners, share / left, moves * share))
            left -= share
            runners = _in_reach(runners, before)

    def _seed(self) -> int:
        return self.variation.rng.getrandbits(62)


def _in_reach(runners: Sequence[Individual], before: dict[Sites, float]) -> list[Individual]:
    """One that is behind by more than it has just gained, and twice the usual gain, will not catch up."""
    gains = [max(before.get(one.sites, inf) - one.values[0], 0.0) for one in runners]
    usual, best = median(gains), runners[0]
    return [
        one
        for one, gain in zip(runners, gains, strict=True)
        if best.violation or one.values[0] - best.values[0] <= max(gain, 2 * usual)
    ]
