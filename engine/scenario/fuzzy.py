"""Trapezoidal fuzzy numbers and the single figures that a plan is made with."""

import math
from typing import NamedTuple


class Fuzzy(NamedTuple):
    """A figure that is surely between `least` and `most`, and most likely between `low` and `high`."""

    least: float
    low: float
    high: float
    most: float

    @classmethod
    def crisp(cls, value: float) -> "Fuzzy":
        return cls(value, value, value, value)

    @property
    def is_crisp(self) -> bool:
        return self.least == self.most

    @property
    def expected(self) -> float:
        return self.least if self.is_crisp else sum(self) / 4

    @property
    def corners(self) -> tuple[float, ...]:
        """The figures that it takes to write it: one, three or four."""
        if self.is_crisp:
            return (self.least,)
        return (self.least, self.low, self.most) if self.low == self.high else tuple(self)

    def planned_demand(self, confidence: float) -> float:
        """The waste or service time that is not exceeded, with this credibility."""
        if self.is_crisp:
            return self.least
        if confidence >= 0.5:
            return (2 - 2 * confidence) * self.high + (2 * confidence - 1) * self.most
        return (1 - 2 * confidence) * self.least + 2 * confidence * self.low

    def planned_capacity(self, confidence: float) -> float:
        """The capacity that is reached, with this credibility."""
        if self.is_crisp:
            return self.least
        if confidence >= 0.5:
            return (2 * confidence - 1) * self.least + (2 - 2 * confidence) * self.low
        return (1 - 2 * confidence) * self.most + 2 * confidence * self.high

    def spread(self, share: float) -> "Fuzzy":
        """A single figure as a triangle of ± `share`. A figure that is fuzzy already stays as it is."""
        if not self.is_crisp or math.isinf(self.least):
            return self
        margin = abs(self.least) * share
        return Fuzzy(self.least - margin, self.least, self.least, self.least + margin)


ZERO = Fuzzy.crisp(0.0)
UNLIMITED = Fuzzy.crisp(math.inf)
