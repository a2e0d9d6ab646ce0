"""The two-sample Kolmogorov-Smirnov test: may two samples be taken as one?"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import kolmogorov

from xlcorrosion.methods.checks import sample

FEWEST = 4  # Two samples of three cannot be told apart at 5 %, however they lie.
LEVEL = 0.05
MOST_EXACT = 10_000


@dataclass(frozen=True)
class TwoSample:
    """`statistic` is the widest gap between the two empirical distribution functions."""

    n_first: int
    n_second: int
    statistic: float
    p_value: float
    exact: bool

    @property
    def may_pool(self) -> bool:
        """Whether no difference is shown at the 5 % level, which does not prove that there is none."""
        return self.p_value >= LEVEL


def compare(first: ArrayLike, second: ArrayLike) -> TwoSample:
    """D = max|F₁ − F₂|, and the two-sided chance of so wide a gap if both samples share one law.

    The chance is exact, with or without ties, for up to 10,000 values in all. Beyond that it is
    Kolmogorov's limit. Source: Hodges (1958); Niño Toro, section 6.1.

    >>> test = compare([1, 2, 3, 4], [5, 6, 7, 8])
    >>> test.statistic, round(test.p_value * 70, 9), test.may_pool
    (1.0, 2.0, False)
    """
    one, other = sample("first", first, FEWEST), sample("second", second, FEWEST)
    smaller, larger = sorted((one, other), key=len)
    m, n = smaller.size, larger.size
    levels, counts = np.unique(np.concatenate([one, other]), return_counts=True)
    seen = np.cumsum(counts)
    taken = np.searchsorted(np.sort(smaller), levels, side="right")
    gap = int(np.abs(taken * n - (seen - taken) * m).max())  # in whole units of 1/(m·n)
    exact = m + n <= MOST_EXACT
    chance = _exact(m, n, gap, seen) if exact else float(kolmogorov(gap / math.sqrt(m * n * (m + n))))
    return TwoSample(one.size, other.size, gap / (m * n), min(chance, 1.0), exact)


def _exact(m: int, n: int, gap: int, seen: NDArray[np.int64]) -> float:
    """Deal the sorted values to the samples at random, adding up the deals as they first reach the gap."""
    taken = np.arange(m + 1)
    chances = np.zeros(m + 1)
    chances[0] = 1.0
    compared = set(seen.tolist())  # The functions cannot be compared within a run of ties.
    reached = 0.0
    for dealt in range(1, m + n + 1):
        left = m + n - dealt + 1
        moving = chances * (m - taken) / left
        chances *= np.maximum(left - (m - taken), 0) / left
        chances[1:] += moving[:-1]
        if dealt in compared:
            apart = np.abs(taken * n - (dealt - taken) * m) >= gap
            reached += float(chances[apart].sum())
            chances[apart] = 0.0
    return reached
