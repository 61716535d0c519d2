"""What NSGA-II needs of a study. A genome is a row of keys from 0 to 1, and less is better."""

from collections.abc import Callable
from typing import Protocol

from numpy.random import Generator

from engine.arrays import Floats, Numbers
from engine.plan.plan import Plan


class Encoding(Protocol):
    width: int  # keys in a genome
    batch: int  # genomes that are scored between two looks at the clock
    most_plans: int

    def founders(self, count: int, random: Generator, must_stop: Callable[[], bool]) -> Floats: ...

    def parents(self, values: Floats, penalties: Floats, pairs: int, random: Generator) -> Numbers:
        """Two rows of indexes."""

    def cross(self, mine: Floats, theirs: Floats, random: Generator) -> Floats: ...

    def mutate(self, genomes: Floats, random: Generator) -> Floats: ...

    def score(self, genomes: Floats) -> tuple[Floats, Floats]:
        """The objectives' values, and the penalties, which are 0 for a feasible plan."""

    def plan_of(self, genome: Floats) -> Plan: ...
