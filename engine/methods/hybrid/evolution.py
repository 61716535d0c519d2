"""The method's course: generations of children, and then longer runs on the best of them."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, inf

from engine.methods.hybrid.breeding import Breeder, Child
from engine.methods.hybrid.selection import front_of, ranked, thinned
from engine.methods.hybrid.study import Member, Sites, Study, Task
from engine.plan.options import Options

BREEDING_SHARE = 0.45  # of the time
FEWEST_GENERATIONS = 5  # that the time for a child is cut to allow
SETTLED = 4  # generations with the same three leaders, after which one objective is better served by racing
RACE = ((8, 0.2), (4, 0.2), (2, 0.2), (1, 0.4))  # choices of sites still running, and the share of each round
LEADER_SHARE = 0.3  # with several objectives: for the routes that the others then inherit
HANDS = 2  # runs side by side when the result must not depend on the threads


@dataclass(frozen=True)
class Crew:
    run: Callable[[Sequence[Task]], list[list[Member]]]  # in order; a task that was never begun gives nothing
    threads: int
    seconds_left: Callable[[], float]  # infinite without a deadline, and 0 after Stop


class Evolution:
    def __init__(
        self, study: Study, options: Options, crew: Crew, shares: Sequence[float] | None = None
    ) -> None:
        self.study, self.options, self.crew = study, options, crew
        self.breeder = Breeder(study, options, shares)
        self.population: list[Member] = []
        self.front: list[Member] = []
        self.generations = self.settled_for = 0
        self.leaders: set[Sites] = set()
        self.timed = options.time_limit is not None
        self.hands = crew.threads if self.timed else HANDS
        self.one_aim = len(study.capped) == 1

    def run(self, starts: Sequence[Member]) -> None:
        has_choice = bool(self.study.candidates) or not self.one_aim or any(self.study.capped)
        seconds = self.crew.seconds_left()
        budget = seconds * BREEDING_SHARE * self.crew.threads
        each = max(
            budget / (self.options.population * FEWEST_GENERATIONS),
            min(self.study.child_seconds, budget / HANDS),
        )
        size = (
            int(min(self.options.population, max(budget / each / 2, HANDS)))
            if 0 < budget < inf
            else self.options.population
        )
        size = size if has_choice else self.hands
        # The first few start from nothing, which is slow in a city; the rest inherit from them.
        founders = self.breeder.founders(starts, size)
        self._raise(founders[:HANDS], each)
        heirs = [
            (sites, aim, parents or tuple(self.population[:1])) for sites, aim, parents in founders[HANDS:]
        ]
        self._raise(heirs, each)
        self.generations = 1
        while has_choice and self.population and self._may_breed(seconds):
            self._raise([self.breeder.child(self.population) for _ in range(size)], each)
            self.generations += 1
            leaders = {member.sites for member in self.population[:3]}
            self.settled_for = 0 if leaders != self.leaders else self.settled_for + 1
            self.leaders = leaders
        moves = (self.options.generations or inf) * self.options.population * self.study.child_moves
        if self.population:
            (self._race if self.one_aim else self._polish_front)(moves)

    def _may_breed(self, seconds: float) -> bool:
        """Where little time is enough to polish, or nothing is feasible yet, breeding gets the rest."""
        left = self.crew.seconds_left()
        if self.generations >= (self.options.generations or inf) or left <= 0:
            return False
        if self.one_aim and self.front and self.options.generations is None and self.settled_for >= SETTLED:
            return False
        moves_so_far = self.generations * self.options.population * self.study.child_moves
        ample = moves_so_far > self.study.enough_moves * max(len(self.front), 4) or not self.front
        return left >= seconds * (0.2 if ample else 1 - BREEDING_SHARE)

    def _raise(self, children: Sequence[Child], seconds: float) -> None:
        moves = self.study.child_moves
        self._take([Task(*child, self._seed(), moves, seconds) for child in children])

    def _take(self, tasks: Sequence[Task]) -> list[Member]:
        results = [found for found in self.crew.run(tasks) if found]
        found = [member for result in results for member in result]
        self.front = thinned(front_of([*self.front, *found]), self.study.most_plans)
        spare = self.front if not self.one_aim else []
        self.population = ranked([*self.population, *found, *spare])[
            : max(self.options.population, min(len(spare), 4 * self.options.population))
        ]
        self.breeder.learn(self.front)
        return [result[0] for result in results]

    def _polish(
        self, members: Sequence[Member], share: float, moves: float, leaders: Sequence[Member] = ()
    ) -> list[Member]:
        """Spends this share of the time that is left, and these moves, on longer runs."""
        members = list(members) * ceil(self.hands / len(members))
        if len(members) < 2 * self.hands:
            members = members[: self.hands] if len(set(members)) < self.hands else members
        until = self.crew.seconds_left() * (1 - share) if self.timed else 0.0
        moves /= len(members)
        while moves >= 1 and (left := self.crew.seconds_left() - until) > 0.002:
            began, each = time.perf_counter(), left / ceil(len(members) / self.crew.threads)
            now = min(moves, self.study.enough_moves)
            tasks = [
                Task(one.sites, self.breeder.holding(one), (one, *leaders), self._seed(), now, each, True)
                for one in members
            ]
            members = self._take(tasks) or members
            moves -= now
            if self.timed and time.perf_counter() - began > 0.9 * left:
                break
        return members

    def _race(self, moves: float) -> None:
        left, runners = 1.0, self.population
        for count, share in RACE:
            if count > 1 and len(runners) <= count // 2:
                continue
            share = left if count == 1 else share
            before = {runner.sites: runner.values[0] for runner in runners[:count]}
            runners = ranked(self._polish(runners[:count], share / left, moves * share))
            left -= share
            if count < RACE[0][0]:  # one that is behind by twice the best gain will not catch up
                gain = max(before.get(one.sites, -inf) - one.values[0] for one in runners)
                runners = [one for one in runners if one.values[0] <= runners[0].values[0] + 2 * max(gain, 0)]

    def _polish_front(self, moves: float) -> None:
        cheapest = min(self.front or self.population[:1], key=lambda member: member.values)
        leaders = ranked(self._polish([cheapest], LEADER_SHARE, moves * LEADER_SHARE))[:1]
        for share, count in ((0.5, 2), (1.0, 1)):
            members = thinned(self.front, count * self.options.population) or self.population[:1]
            self._polish(members, share, moves * (1 - LEADER_SHARE) / 2, leaders)

    def _seed(self) -> int:
        return self.breeder.chance.getrandbits(62)
