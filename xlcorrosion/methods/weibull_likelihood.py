"""Likelihood-ratio bounds for a Weibull fit, which serve for samples with very many failures.

In the fit's own reduced variates y, a rival law is the line z = a + w·y, and the fit is a = 0, w = 1.
With r failures of mean ȳ and S(w) = Σc·e^(wy), the log-likelihood is r·(ln w + wȳ + a) − e^a·S(w).
It is concave, so the laws within a given drop of its peak form a convex region. Every bound is an
extreme over that region's edge, which is traced in logarithms and so never overflows.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.weibull import WeibullFit

_GOLDEN = (math.sqrt(5) - 1) / 2


class Region:
    """The laws whose signed root of the likelihood ratio is within the normal score of `confidence`."""

    def __init__(self, fit: WeibullFit, confidence: float) -> None:
        data = fit.sample
        if not data.is_plain:
            raise Refusal("values", "the plain likelihood ratio takes no entry ages or intervals")
        reduced = fit.shape * (np.log(data.values) - fit.log_scale)
        self._top = float(reduced.max())
        self._depths, self._counts = reduced - self._top, data.counts
        self._gap = -float(data.failed @ self._depths) / data.failures
        self._log_failures = math.log(data.failures)
        self._peak = self._profile(0.0)[0]
        self._drop = float(ndtri(confidence)) ** 2 / (2 * data.failures)
        self._ends = self._end(-1.0), self._end(1.0)

    @property
    def slopes(self) -> tuple[float, float]:
        """The least and the greatest w, which is the rival's shape over the fitted one."""
        return math.exp(self._ends[0]), math.exp(self._ends[1])

    def quantile(self, reduced: float, side: float) -> float:
        """The lowest (`side` 1) or highest (−1) y at which a law of the region reaches z = `reduced`."""
        return -side * self._greatest(lambda a, w: side * (a - reduced) / w, side)

    def reduced(self, y: float, side: float) -> float:
        """The highest (`side` 1) or lowest (−1) z that a law of the region has at `y`."""
        return side * self._greatest(lambda a, w: side * (a + w * y), side)

    def _profile(self, log_w: float) -> tuple[float, float]:
        """The greatest log-likelihood per failure at this slope, less a constant, and the a that gives it."""
        w = math.exp(log_w)
        log_sum = math.log(float(self._counts @ np.exp(w * self._depths)))
        return log_w - w * self._gap - log_sum, self._log_failures - log_sum - w * self._top

    def _end(self, direction: float) -> float:
        """The ln w, on one side of the fit, at which the profile has used up the whole drop."""
        floor = self._peak - self._drop
        inside, outside = 0.0, direction * math.sqrt(self._drop)
        while outside and self._profile(outside)[0] > floor:
            inside, outside = outside, 2 * outside
        for _ in range(50):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if self._profile(middle)[0] > floor else (inside, middle)
        return inside

    def _greatest(self, height: Callable[[float, float], float], side: float) -> float:
        """The one peak of `height` along the upper or lower edge, by golden section."""
        first, last = self._ends

        def at(angle: float) -> float:
            # The edge is vertical at both ends; against this angle it is smooth.
            log_w = first + (last - first) * math.sin(angle) ** 2
            level, best = self._profile(log_w)
            return height(best + _shift(level - self._peak + self._drop, side), math.exp(log_w))

        low, high = 0.0, math.pi / 2
        left, right = high - _GOLDEN * high, _GOLDEN * high
        on_left, on_right = at(left), at(right)
        for _ in range(36):
            if on_left < on_right:
                low, left, on_left = left, right, on_right
                right = low + _GOLDEN * (high - low)
                on_right = at(right)
            else:
                high, right, on_right = right, left, on_left
                left = high - _GOLDEN * (high - low)
                on_left = at(left)
        return max(on_left, on_right)


def _shift(slack: float, side: float) -> float:
    """How far a may move from its best: the root of e^δ − 1 − δ = `slack` with the sign of `side`."""
    if slack <= 0:
        return 0.0
    shift = side * math.sqrt(2 * slack)
    for _ in range(50):
        step = (math.expm1(shift) - shift - slack) / math.expm1(shift)
        shift -= step
        if abs(step) < 1e-13:
            break
    return shift
