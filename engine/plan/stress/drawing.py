"""Real figures drawn from fuzzy ones, for many days at once.

A figure's trapezoid is read as its probability density. Amounts of waste share a daily factor, through a
Gaussian copula; all other figures are independent.
"""

from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from engine.scenario.fuzzy import Fuzzy

Daily = NDArray[np.float64] | float  # one value for each day, or the same on all

# Looking values up in tables is several times quicker than working out each draw.
STEPS_A_DEVIATION, DEVIATIONS = 100, 5
MIDDLE = STEPS_A_DEVIATION * DEVIATIONS
SHARES = ndtr(np.arange(-MIDDLE, MIDDLE + 1) / STEPS_A_DEVIATION)
SCORES = ndtri((np.arange(2**16) + 0.5) / 2**16).astype(np.float32)  # all equally likely


def quantiles(figure: Fuzzy, shares: NDArray[np.float64]) -> NDArray[np.float64]:
    """The values that these shares of all days stay below. The shares are in rising order."""
    least, low, high, most = figure
    width = (most - least + high - low) / 2  # of a rectangle with the trapezoid's height and area
    rising, falling = np.searchsorted(shares, [(low - least) / 2 / width, 1 - (most - high) / 2 / width])
    values = (least + low) / 2 + shares * width
    values[:rising] = least + np.sqrt(shares[:rising] * (2 * width * (low - least)))
    values[falling:] = most - np.sqrt((1 - shares[falling:]) * (2 * width * (most - high)))
    return values


class Days:
    def __init__(self, count: int, correlation: float, random: np.random.Generator) -> None:
        self.count, self.random = count, random
        self.own_share = sqrt(1 - correlation)
        self.shared = sqrt(correlation) * self._scores()

    def draw(self, figure: Fuzzy) -> Daily:
        if figure.is_crisp or np.isinf(figure.most):
            return figure.least if figure.is_crisp else figure.high
        return self._look_up(figure, self._scores())

    def draw_waste(self, figure: Fuzzy) -> Daily:
        if figure.is_crisp:
            return figure.least
        return self._look_up(figure, self.shared + self.own_share * self._scores())

    def _scores(self) -> NDArray[np.float32]:
        bits = np.asarray(self.random.bit_generator.random_raw(self.count // 4 + 1))
        return SCORES.take(bits.view(np.uint16)[: self.count])

    def _look_up(self, figure: Fuzzy, scores: NDArray[np.floating]) -> NDArray[np.float64]:
        steps = (scores * STEPS_A_DEVIATION + (MIDDLE + 0.5)).astype(np.intp)
        return quantiles(figure, SHARES).take(steps, mode="clip")
