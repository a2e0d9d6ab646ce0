"""The Weibull likelihood of units that came under watch late, or failed between two inspections.

A law is the line z = a + w·x on x = (ln age − centre)·slope, with cumulative hazard H = e^z. A unit seen
sound from age e to age t adds H(e) − H(t). A failure at t adds ln w + z(t), and one between t and u adds
ln(1 − e^(H(t) − H(u))).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods.checks import Floats, Refusal

# A line along which a and w change together, as (change of a, change of w).
Direction = tuple[float, float]
_LARGEST_LOG = 300.0
# A fit is sought among shapes from e^−7 to e^14 times that which the spread of the ages suggests.
FLATTEST, STEEPEST = -7.0, 14.0


@dataclass(frozen=True)
class Terms:
    """Each row's log-likelihood for one unit, and its derivatives: rows of `scores` are by a and by w."""

    values: Floats
    scores: Floats
    curvature: Floats

    def information(self, counts: Floats) -> Floats:
        """The observed information in (a, w)."""
        by_a, mixed, by_w = -self.curvature @ counts
        return np.array([[by_a, mixed], [mixed, by_w]])


class Likelihood:
    """Rows of `counts` units, watched from `entry`, sound at `values`, and if `failed`, so by `upper`."""

    def __init__(
        self, ages: tuple[Floats, Floats, Floats], counts: Floats, failed: Floats, centre: float, slope: float
    ) -> None:
        """`ages` are the entry ages, the values and the upper ends."""
        entry, values, upper = ages
        self.counts = counts
        self._exact = np.asarray((failed > 0) & (upper == values), dtype=float)
        self._between = np.flatnonzero(upper > values)
        self._sound = _Span(entry, values, centre, slope)
        self._failing = _Span(values[self._between], upper[self._between], centre, slope)

    def terms(self, a: float, w: float) -> Terms:
        exact, x = self._exact, self._sound.end
        hazard, first, second = self._sound.hazard(a, w)
        values = exact * (math.log(w) + a + w * x) - hazard
        scores = np.array([exact - hazard, exact * (1 / w + x) - first])
        curvature = -np.array([hazard, first, exact / w**2 + second])
        if (rows := self._between).size:
            hazard, first, second = self._failing.hazard(a, w)
            hazard = np.maximum(hazard, 1e-300)
            chance = -np.expm1(-hazard)
            # The first two derivatives of ln(1 − e^−H) are odds/H and −odds·excess/H².
            excess = hazard / chance
            odds = excess * np.exp(-hazard)
            mean, bend = first / hazard, odds * (1 - excess)
            values[rows] += np.log(chance)
            scores[:, rows] += odds, odds * mean
            curvature[:, rows] += bend, bend * mean, odds * (second / hazard - excess * mean * mean)
        return Terms(values, scores, curvature)

    def best_level(self, w: float) -> float:
        """The likeliest a at this w, which is unique: the log-likelihood is concave in a."""
        failures = float(self.counts @ self._exact + self.counts[self._between].sum())
        logs = np.concatenate([self._sound.log_hazard(w), self._failing.log_hazard(w) - math.log(2)])
        top = float(logs.max())
        total = float(np.concatenate([self.counts, self.counts[self._between]]) @ np.exp(logs - top))
        start = math.log(failures / total) - top
        if not self._between.size:
            return start

        def slope(a: float) -> tuple[float, float]:
            terms = self.terms(a, w)
            return float(terms.scores[0] @ self.counts), float(terms.curvature[0] @ self.counts)

        return peak(slope, start, start - 1e8, start + 1e8)

    def best_slope(self, x: float, z: float, start: float = 1.0) -> float:
        """The likeliest w among the laws through the point (x, z)."""

        def slope(log_w: float) -> tuple[float, float]:
            w = math.exp(log_w)
            terms = self.terms(z - w * x, w)
            by_a, by_w = (terms.scores @ self.counts).tolist()
            twice_a, mixed, twice_w = (terms.curvature @ self.counts).tolist()
            first = w * (by_w - x * by_a)
            return first, first + w * w * (twice_w - x * (2 * mixed - x * twice_a))

        return math.exp(peak(slope, math.log(start), -60.0, STEEPEST))

    def fit(self) -> tuple[float, float]:
        """The likeliest (a, w): the one root of the slope of the profile likelihood in w."""

        def slope(log_w: float) -> tuple[float, float]:
            w = math.exp(log_w)
            terms = self.terms(self.best_level(w), w)
            twice_a, mixed, twice_w = (terms.curvature @ self.counts).tolist()
            first = w * float(terms.scores[1] @ self.counts)
            return first, first + w * w * (twice_w - mixed * mixed / min(twice_a, -1e-300))

        log_w = peak(slope, 0.0, FLATTEST, STEEPEST)
        if log_w < FLATTEST + 1e-3:
            raise Refusal("values", "failures thin out with age faster than any Weibull law allows")
        if log_w > STEEPEST - 1e-3:
            raise Refusal("values", "they differ too little for a shape to be fitted")
        return self.best_level(w := math.exp(log_w)), w


class _Span:
    """Ages from `start` to `end`. An age of 0 has no logarithm, and no hazard."""

    def __init__(self, start: Floats, end: Floats, centre: float, slope: float) -> None:
        self._some = np.asarray(end > start, dtype=float)
        self._late = np.asarray(start > 0, dtype=float)
        known = np.where(end > 0, end, math.exp(centre))
        self.end: Floats = slope * (np.log(known) - centre)
        self._width = slope * np.log1p(np.where(start > 0, end - start, 0) / np.where(start > 0, start, 1))
        self._any_late = bool(self._late.any())

    def _kept(self, w: float) -> Floats:
        """The share of the hazard up to `end` that lies after `start`."""
        return np.asarray(self._some * (1 - self._late - np.expm1(-w * self._width)))

    def log_hazard(self, w: float) -> Floats:
        """At a = 0."""
        kept = self._kept(w)
        return np.where(kept > 0, w * self.end + np.log(np.maximum(kept, 1e-300)), -np.inf)

    def hazard(self, a: float, w: float) -> tuple[Floats, Floats, Floats]:
        """H(end) − H(start), and its first two derivatives by w."""
        x = self.end
        whole = np.exp(np.minimum(a + w * x, _LARGEST_LOG))
        if not self._any_late:
            whole *= self._some
            return whole, (first := whole * x), first * x
        hazard = whole * self._kept(w)
        before = whole * np.exp(-w * self._width) * self._width
        return hazard, hazard * x + before, hazard * x * x + before * (2 * x - self._width)


def peak(slope: Callable[[float], tuple[float, float]], start: float, low: float, high: float) -> float:
    """Where a function with these first two derivatives is greatest, or the end that it rises toward.

    Newton's method within a bracket, which is bisected wherever Newton's steps do not shrink quickly.
    """
    position, stride, last = start, 0.5, math.inf
    for _ in range(300):
        first, second = slope(position)
        low, high = (position, high) if first > 0 else (low, position)
        step = -first / second if second < 0 else math.copysign(math.inf, first)
        if abs(step) < 1e-8:
            return position + step
        if high - low < 1e-12 * max(1.0, abs(position)):
            break
        if abs(step) > min(0.7 * last, stride):
            stride *= 2
            step = math.copysign(stride, first)
        moved = position + step if low < position + step < high else (low + high) / 2
        position, last = moved, abs(moved - position)
    return position
