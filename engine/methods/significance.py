"""Whether two methods differ by more than their seeds do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

LEVEL = 0.05


class Chances(NamedTuple):
    """Two-sided p-values."""

    t_test: float  # Welch's
    rank_test: float  # Mann and Whitney's

    @property
    def is_clear(self) -> bool:
        return max(self) < LEVEL


def chances(these: Sequence[float], those: Sequence[float]) -> Chances | None:
    """None with fewer than two figures on a side."""
    from scipy import stats  # which takes a second

    if min(len(these), len(those)) < 2:
        return None
    # Equal plans differ in their last digits, which a rank test would take seriously.
    mine, theirs = (np.array([float(f"{one:.9g}") for one in side]).round(12) for side in (these, those))
    if not np.ptp([*mine, *theirs]):
        return Chances(1.0, 1.0)
    ranked = float(stats.mannwhitneyu(mine, theirs).pvalue)
    if not (np.ptp(mine) or np.ptp(theirs)):
        return Chances(0.0, ranked)
    welch = stats.ttest_ind_from_stats(
        mine.mean(),
        mine.std(ddof=1),
        len(mine),
        theirs.mean(),
        theirs.std(ddof=1),
        len(theirs),
        equal_var=False,
    )
    return Chances(float(welch.pvalue), ranked)
