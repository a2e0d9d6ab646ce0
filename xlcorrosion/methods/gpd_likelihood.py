"""The generalised Pareto likelihood, reduced to one dimension.

With θ = ξ/σ held, ln(1 + θy)/θ is exponential at the rate λ = 1/σ, so the best λ is found at once. Excesses
are scaled so that the largest is 1; then θ > −1, and `bend` = ln(1 + θ) runs over all numbers.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar

from xlcorrosion.methods.checks import Floats

# Closest near the exponential law, at 0.
BENDS: Floats = 3 * np.sinh(np.arange(-26.5, 40) / 9)
_NEWTON_STEPS = 60


def straightened(theta: ArrayLike, excess: ArrayLike) -> Floats:
    """ln(1 + θy)/θ, which is y at θ = 0 and infinite past the end point."""
    theta = np.where(np.equal(theta, 0), 1e-100, theta)
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(np.maximum(theta * np.asarray(excess), -1)) / theta)


def bent(theta: ArrayLike, straight: ArrayLike) -> Floats:
    """The inverse of `straightened`."""
    theta = np.where(np.equal(theta, 0), 1e-100, theta)
    with np.errstate(over="ignore"):
        return np.asarray(np.expm1(theta * np.asarray(straight)) / theta)


@dataclass(frozen=True, eq=False)
class Excesses:
    """Scaled excesses and how often each was seen. Each lies within `width` above its value; 0 is exact."""

    values: Floats
    counts: Floats
    width: float


class Slices:
    """The log-likelihood as a function of λ, at each of several θ. Arrays have one row for each θ."""

    def __init__(self, data: Excesses, theta: Floats) -> None:
        self.theta = theta[:, None]
        self._counts, self._size = data.counts, float(data.counts.sum())
        starts = straightened(self.theta, data.values)
        self._total = (starts @ data.counts)[:, None]
        self._gaps: Floats | None = None
        if data.width:
            gaps = straightened(self.theta, data.width / (1 + self.theta * data.values))
            self._gaps = np.minimum(gaps, 1e100)[:, None, :]

    def value(self, rate: Floats) -> Floats:
        if self._gaps is None:
            return self._size * np.log(rate) - (rate + self.theta) * self._total
        return np.asarray(
            np.log(-np.expm1(-rate[..., None] * self._gaps)) @ self._counts - rate * self._total
        )

    def _slopes(self, rate: Floats) -> tuple[Floats, Floats]:
        """The first derivative in ln λ, and λ² times the second in λ."""
        if self._gaps is None:
            return self._size - rate * self._total, np.full_like(rate, -self._size)
        spans = np.minimum(rate[..., None] * self._gaps, 600)
        ratios = spans / np.expm1(spans)
        return ratios @ self._counts - rate * self._total, -(ratios * (ratios + spans)) @ self._counts

    def best_rate(self) -> Floats:
        rate = self._size / self._total
        if self._gaps is not None:
            # The score is convex in λ and positive here, so Newton's steps rise to its root.
            closed = self._gaps[:, 0] < 1e100
            halves = np.where(closed, self._gaps[:, 0] / 2, 0) @ self._counts
            rate = np.maximum(closed @ self._counts, 1e-9)[:, None] / (self._total + halves[:, None])
            for _ in range(_NEWTON_STEPS):
                slope, curve = self._slopes(rate)
                step = slope / np.minimum(curve, -1e-9)
                rate = rate * np.maximum(1 - step, 0.5)
                if np.abs(step).max() < 1e-8:
                    break
        return np.asarray(rate)

    def edge_rate(self, best: Floats, target: float | Floats, side: int) -> Floats:
        """The λ below (`side` −1) or above (+1) `best` at which the log-likelihood falls to `target`."""
        spare = np.maximum(self.value(best) - target, 1e-12)
        rate = best * np.exp(side * np.sqrt(2 * spare / self._size))
        for _ in range(_NEWTON_STEPS):
            # It is concave in ln λ, so Newton's steps converge from either side.
            step = (self.value(rate) - target) / np.maximum(-side * self._slopes(rate)[0], 1e-9)
            rate = best * np.exp(side * np.maximum(side * np.log(rate / best) + np.clip(step, -2, 2), 0))
            if np.abs(step).max() < 1e-7:
                break
        return np.asarray(rate)


def maximum(data: Excesses) -> tuple[float, float, float] | None:
    """θ, λ and the log-likelihood at the highest peak with ξ > −1; None where there is no such peak."""
    bends = _rounded_peaks(data) if data.width else _exact_peaks(data)
    if not bends:
        return None
    slices = Slices(data, np.expm1(bends))
    rates = slices.best_rate()
    peaks = zip(slices.theta.flat, rates.flat, slices.value(rates).flat, strict=True)
    proper = [(float(theta), float(rate), float(value)) for theta, rate, value in peaks if theta > -rate]
    return max(proper, key=lambda peak: peak[2], default=None)


def _exact_peaks(data: Excesses) -> list[float]:
    """The falling roots of Grimshaw's equation, divided by θ² to remove its false root at 0."""
    values, weights = data.values, data.counts / data.counts.sum()

    def scores(theta: Floats) -> Floats:
        products = np.multiply.outer(theta, values)
        shape = np.log1p(products) @ weights
        return np.asarray((shape - (products / (1 + products)) @ weights * (1 + shape)) / theta**2)

    def score(bend: float) -> float:
        if abs(bend) < 1e-8:
            return float(values**2 @ weights / 2 - (values @ weights) ** 2)
        return float(scores(np.expm1(bend)))

    rising = scores(np.expm1(BENDS)) > 0
    return [brentq(score, BENDS[at], BENDS[at + 1]) for at in np.flatnonzero(rising[:-1] & ~rising[1:])]


def _rounded_peaks(data: Excesses) -> list[float]:
    def profile(bends: Floats) -> Floats:
        slices = Slices(data, np.expm1(bends))
        return slices.value(slices.best_rate())[:, 0]

    # The likelihood has a corner where the end point leaves the last interval, so no root will serve.
    rising = np.diff(profile(BENDS)) > 0
    return [
        minimize_scalar(
            lambda bend: -profile(np.array([bend]))[0],
            bounds=(BENDS[at], BENDS[at + 2]),
            method="bounded",
            options={"xatol": 1e-8},
        ).x
        for at in np.flatnonzero(rising[:-1] & ~rising[1:])
    ]
