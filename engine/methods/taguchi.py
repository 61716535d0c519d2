"""Taguchi's orthogonal arrays, and the two ways in which the studies read them."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.methods.compromise import SLACK

_TWICE, _THRICE = (0, 2, 3, 1), (0, 3, 1, 2)  # in the field of four elements, whose sum is xor
# A row for each trial and a column for each factor, with levels from 0.
ARRAYS: Mapping[str, NDArray[np.intp]] = {
    "L9": np.array(
        [(one, two, (one + two) % 3, (2 * one + two) % 3) for one, two in product(range(3), repeat=2)]
    ),
    "L16": np.array(
        [
            (one, two, one ^ two, _TWICE[one] ^ two, _THRICE[one] ^ two)
            for one, two in product(range(4), repeat=2)
        ]
    ),
}
LEAST_RESPONSE = 1e-3  # stands for a run with no plan, whose ratio would be minus infinity


def signal_to_noise(responses: Floats) -> Floats:
    """In dB, where larger is better, for a row of repeats for each trial."""
    return -10 * np.log10((np.maximum(responses, LEAST_RESPONSE) ** -2.0).mean(axis=1)) + 0.0


def main_effects(array: NDArray[np.intp], figures: Floats) -> Floats:
    """The mean figure at each level, with a row for each factor."""
    return np.array([np.bincount(column, figures) / np.bincount(column) for column in array.T])


def weighted_scores(criteria: Floats, weights: Sequence[float], maximised: Sequence[bool] = ()) -> Floats:
    """The weighted sum of each trial's criteria, each over its best value; the least score wins.

    A maximised criterion counts the other way up. Where there are no ratios, as one is 0 or less, it counts
    from 1 at its best to 2 at its worst."""
    ratios = np.empty(criteria.shape)
    for place, column in enumerate(criteria.T):
        is_maximised = place < len(maximised) and maximised[place]
        best = column.max() if is_maximised else column.min()
        if column.min() > SLACK:
            ratios[:, place] = best / column if is_maximised else column / best
        else:
            ratios[:, place] = 1 + np.abs(column - best) / (np.ptp(column) or 1.0)
    return ratios @ (np.array(weights) / sum(weights))
