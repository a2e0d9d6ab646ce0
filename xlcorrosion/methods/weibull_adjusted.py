"""Bounds for any censored Weibull sample, by the adjusted root of the likelihood ratio, r*.

The plain signed root R is biased by a term in 1/√failures, so its 95 % bounds hold as little as 84 % of the
time. Barndorff-Nielsen's r* = R + ln(Q/R)/R removes that term. Q is in Severini's form, which takes its
covariances from the sample and so needs no model of how units came to be suspended or inspected:

    Q = |det[ΣUΔ, ΣUV]| / det ΣUUᵀ · √(det J / j)

Here U is a unit's score at the fit, Δ its drop in log-likelihood from the fit to the best rival, V its score
along the rivals, J the information at the fit and j that along the rivals. Under three failures give no
covariances, and (a + ln w, w) is then taken as a canonical parameter, as it is when failures are rare.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from xlcorrosion.methods.weibull import FEWEST_TRUSTED, WeibullFit
from xlcorrosion.methods.weibull_watched import Direction

# r* is 0/0 at the fit, so it is taken as straight within this many standard errors of it.
_NEAR = 0.1
# In the fit's reduced variates. A bound that is further off than this is no bound.
_FAR = 1e7
_FAR_SLOPE = 20.0


class Adjusted:
    """In the fit's reduced variates y, a rival law is the line z = a + w·y, and the fit is a = 0, w = 1.

    Each bound is where r* first reaches the normal score of `confidence`; below 0.5 it is on the other side.
    """

    def __init__(self, fit: WeibullFit) -> None:
        self._likelihood = fit.sample.likelihood(fit.log_scale, fit.shape)
        self._counts = fit.sample.counts
        self._fitted = self._likelihood.terms(0.0, 1.0)
        information = self._fitted.information(self._counts)
        self._determinant = float(np.linalg.det(information))
        self._covariance = np.linalg.inv(information)
        self._weighted = self._fitted.scores * self._counts
        spread = float(np.linalg.det(self._weighted @ self._fitted.scores.T))
        enough = fit.sample.failures >= FEWEST_TRUSTED and spread > 1e-6 * self._determinant
        self._spread = spread if enough else None
        self._slope = 1.0

    def quantile(self, reduced: float, confidence: float) -> float:
        """The lower bound of the y at which the law reaches z = `reduced`."""
        self._slope = 1.0
        away = _root(lambda by: self._through(reduced - by, reduced), self._error(reduced), confidence, _FAR)
        return reduced - away

    def reduced(self, y: float, confidence: float) -> float:
        """The upper bound of the law's z at `y`."""
        self._slope = 1.0
        return y + _root(lambda by: self._through(y, y + by), self._error(y), confidence, _FAR)

    def slope(self, confidence: float) -> float:
        """The upper bound of w, which is the rival's shape over the fitted one."""

        def score(log_w: float) -> float:
            w = math.exp(log_w)
            return math.copysign(1, log_w) * self._score(self._likelihood.best_level(w), w, (1.0, 0.0))

        return math.exp(_root(score, math.sqrt(self._covariance[1, 1]), confidence, _FAR_SLOPE))

    def _error(self, y: float) -> float:
        """The large-sample standard error of z at `y`."""
        return math.sqrt(float(np.array([1, y]) @ self._covariance @ np.array([1, y])))

    def _through(self, y: float, z: float) -> float:
        """r* of the laws through this point: positive where they fail sooner than the fit."""
        w = self._slope = self._likelihood.best_slope(y, z, self._slope)
        return math.copysign(1, z - y) * self._score(z - w * y, w, (-y, 1.0))

    def _score(self, a: float, w: float, along: Direction) -> float:
        """r* of the best law of those on a line, counted positive away from the fit."""
        rival, direction = self._likelihood.terms(a, w), np.array(along)
        drops = self._fitted.values - rival.values
        root = math.sqrt(max(2 * float(drops @ self._counts), 1e-300))
        if self._spread:
            moved, turning = (
                self._weighted @ drops,
                self._weighted @ (direction @ rival.scores) / self._spread,
            )
        else:
            moved, turning = np.array([a + math.log(w), w - 1]), np.array([along[0] + along[1] / w, along[1]])
        area = abs(float(moved[0] * turning[1] - moved[1] * turning[0]))
        curvature = float(direction @ rival.information(self._counts) @ direction)
        if not (0 < area < math.inf and curvature > 0):
            return root
        return root + math.log(area * math.sqrt(self._determinant / curvature) / root) / root


def _root(score: Callable[[float], float], error: float, confidence: float, far: float) -> float:
    """How far from the fit `score` first reaches the normal score of `confidence`; at most ±`far`."""
    goal, near = float(ndtri(confidence)), min(_NEAR * error, _NEAR)
    side = math.copysign(1, goal)
    inside, short = near, side * (score(side * near) - goal)
    if short > 0:
        side, over = -side, short
        if (short := side * (score(side * near) - goal)) > 0:
            return side * near * (over - short) / (over + short)
    outside = min(inside + min(-short, 1.0) * min(error, 1.0) + near, far)
    while (over := side * (score(side * outside) - goal)) < 0:
        if outside >= far:
            return side * far
        inside, short, outside = outside, over, min(1.7 * outside, far)
    # Regula falsi, with Anderson and Björck's damping of the end that stays.
    for _ in range(60):
        middle = outside - over * (outside - inside) / (over - short)
        gap = side * (score(side * middle) - goal)
        if abs(gap) < 1e-9:
            break
        if gap * over < 0:
            inside, short = outside, over
        else:
            short *= 1 - gap / over if gap / over < 1 else 0.5
        outside, over = middle, gap
    return side * middle
