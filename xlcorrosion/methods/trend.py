"""How the UCL grows with age, and the age at which it reaches the allowed probability (Vivanco, 1994)."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Floats, Refusal


@dataclass(frozen=True)
class Logistic:
    """UCL = 1/(1 + β·e^(−kT)), with k as `rate` and ln β as `log_beta`."""

    rate: float
    log_beta: float

    def value(self, ages: ArrayLike) -> Floats:
        return np.asarray(expit(self.rate * np.asarray(ages, dtype=np.float64) - self.log_beta))

    def crossing(self, allowed: float) -> float | None:
        """The age, perhaps already past, at which the curve rises through `allowed`; None if never."""
        level = float(logit(checks.fraction("allowed", allowed)))
        return (self.log_beta + level) / self.rate if self.rate > 0 else None


@dataclass(frozen=True)
class Quadratic:
    """UCL = constant + slope·(T − origin) + curvature·(T − origin)², which can leave the range 0 to 1."""

    origin: float
    constant: float
    slope: float
    curvature: float

    @property
    def coefficients(self) -> tuple[float, float, float]:
        """The coefficients of 1, T and T²."""
        return float(self.value(0.0)), self.slope - 2 * self.curvature * self.origin, self.curvature

    def value(self, ages: ArrayLike) -> Floats:
        elapsed = np.asarray(ages, dtype=np.float64) - self.origin
        return np.asarray(self.constant + elapsed * (self.slope + elapsed * self.curvature))

    def crossing(self, allowed: float) -> float | None:
        """The age, perhaps already past, at which the curve rises through `allowed`; None if never."""
        rise = checks.fraction("allowed", allowed) - self.constant
        discriminant = self.slope**2 + 4 * self.curvature * rise
        if discriminant <= 0:
            return None
        if self.slope > 0:
            return self.origin + 2 * rise / (self.slope + math.sqrt(discriminant))
        if self.curvature == 0:
            return None
        return self.origin + (math.sqrt(discriminant) - self.slope) / (2 * self.curvature)


def _history(ages: ArrayLike, ucls: ArrayLike, fewest: int) -> tuple[Floats, Floats, float, float]:
    """The ages rescaled to run from 0 to 1, in order, with their UCLs, the first age and the span."""
    times, values = checks.sample("ages", ages, fewest), checks.sample("ucls", ucls, fewest)
    if times.size != values.size:
        raise Refusal("ucls", f"there are {values.size} for {times.size} ages")
    for value in values[(values < 0) | (values > 1)]:
        checks.fraction("ucls", value)
    distinct = np.unique(times)
    if distinct.size < fewest:
        raise Refusal("ages", f"at least {fewest} different ones are needed, not {distinct.size}")
    first, span = float(distinct[0]), float(distinct[-1] - distinct[0])
    order = np.argsort(times, kind="stable")
    return (times[order] - first) / span, values[order], first, span


def fit_quadratic(ages: ArrayLike, ucls: ArrayLike) -> Quadratic:
    """The least-squares parabola through the UCLs at three or more ages, in any one unit of age.

    >>> round(fit_quadratic([1, 2, 3], [0.01, 0.04, 0.09]).crossing(0.25), 6)
    5.0
    """
    times, values, first, span = _history(ages, ucls, 3)
    if not 1e-100 < span < 1e100:  # The curvature goes with its square.
        raise Refusal("ages", f"span {span:g}, which is out of range; use another unit")
    terms = np.linalg.lstsq(np.vander(times, 3, increasing=True), values)[0]
    # Rounding must not bend a straight or level history into a far-off crossing.
    terms[np.abs(terms) < 1e-12 * values.max()] = 0.0
    constant, slope, curvature = terms.tolist()
    return Quadratic(first, constant, slope / span, curvature / span / span)


def fit_logistic(ages: ArrayLike, ucls: ArrayLike) -> Logistic:
    """The logistic with the least squared error in the UCL itself, from two or more ages in any one unit.

    The error has local minima, so many starting curves descend together and the best is kept.

    >>> round(fit_logistic([1, 2, 3], [0.1, 0.25, 0.5]).crossing(0.75), 6)
    4.0
    """
    times, values, first, span = _history(ages, ucls, 2)
    # A UCL of exactly 0 or 1 has been rounded there, and has no logit.
    logits = logit(np.clip(values, 1e-300, 1 - 2**-53))
    if np.ptp(logits) == 0:
        return Logistic(0.0, -float(logits[0]))
    anchors, rates = _starts(times, logits)
    curves = _Curves(times, logits, anchors)
    lifts, rates = curves.descend(rates)
    best = curves.best(lifts, rates)
    rate = float(rates[best]) / span if abs(rates[best]) > 1e-12 else 0.0
    anchor = anchors[best]
    return Logistic(rate, float(rate * (first + span * times[anchor]) - logits[anchor] - lifts[best]))


def _starts(times: Floats, logits: Floats) -> tuple[list[int], Floats]:
    """Starting curves, each as a point that it passes through and a rate: through pairs, and a fan."""
    by_weight = np.argsort(np.abs(logits), kind="stable").tolist()
    spaced = np.linspace(0, times.size - 1, 10).round().astype(int).tolist()
    chosen = sorted({*by_weight[:10], *spaced}, key=by_weight.index)
    starts = [(point, rate) for point in chosen for rate in (-16.0, -4.0, 0.0, 4.0, 16.0)]
    for one, other in itertools.combinations(chosen, 2):
        if times[one] != times[other]:
            starts.append((one, (logits[other] - logits[one]) / (times[other] - times[one])))
    return [point for point, _ in starts], np.array([rate for _, rate in starts])


class _Curves:
    """Many logistics at once, each as a rate and a lift in logit above the point that anchors it.

    UCLs can differ by thirty orders of magnitude. Using departures from the data, and changes
    in the error in place of the error itself, keeps the small from being lost in the rounding of the large.
    """

    def __init__(self, times: Floats, logits: Floats, anchors: list[int]) -> None:
        self.logits = logits
        self.elapsed = times - times[anchors, None]
        self.base = logits[anchors, None] - logits
        self.unit = max(float(expit(-np.abs(logits).min())), 1e-150)

    def _departures(self, lifts: Floats, rates: Floats) -> Floats:
        return np.asarray(self.base + lifts[:, None] + rates[:, None] * self.elapsed)

    def _change(self, old: Floats | float, new: Floats) -> Floats:
        """The change in UCL between two departures, without cancellation."""
        upper, lower = self.logits + np.maximum(old, new), self.logits + np.minimum(old, new)
        size = expit(upper) * expit(-lower) * np.expm1(-np.abs(new - old)) / self.unit
        return np.asarray(np.copysign(size, new - old))

    def _worsening(self, old: Floats, new: Floats) -> Floats:
        """The change in the sum of squared errors."""
        return np.asarray(
            (self._change(old, new) * (self._change(0.0, old) + self._change(0.0, new))).sum(-1)
        )

    def _newton_step(self, departures: Floats) -> tuple[Floats, Floats]:
        """Newton's step in lift and rate, or Gauss-Newton's where the error does not curve upwards."""
        up, down = expit(self.logits + departures), expit(-self.logits - departures)
        slopes = up * down / self.unit
        pulls = self._change(0.0, departures) * slopes
        steps = []
        for weights in (slopes**2 + pulls * (down - up), slopes**2):
            mass = weights.sum(1)
            centre = (weights * self.elapsed).sum(1) / mass
            arms = self.elapsed - centre[:, None]
            inertia = (weights * arms**2).sum(1)
            turn = -(pulls * arms).sum(1) / inertia
            step = np.array([-pulls.sum(1) / mass - turn * centre, turn])
            steps.append(((mass > 0) & (inertia > 0) & np.isfinite(step).all(0), step))
        lift, turn = np.select([usable for usable, _ in steps], [step for _, step in steps], 0.0)
        return lift, turn

    def descend(self, rates: Floats) -> tuple[Floats, Floats]:
        """The lift and rate at the local minimum below each start."""
        lifts, trust = np.zeros_like(rates), np.full_like(rates, 4.0)
        with np.errstate(all="ignore"):
            for _ in range(100):
                departures = self._departures(lifts, rates)
                lift, turn = self._newton_step(departures)
                length = np.abs(lift) + np.abs(turn)
                taken = np.minimum(length, trust)
                share = np.where(length > trust, trust / length, 1.0)
                new_lifts, new_rates = lifts + share * lift, rates + share * turn
                better = self._worsening(departures, self._departures(new_lifts, new_rates)) < 0
                lifts, rates = np.where(better, new_lifts, lifts), np.where(better, new_rates, rates)
                trust = np.where(better, np.maximum(trust, 2 * taken), taken / 4)
                if (taken < 1e-10 * (1 + np.abs(rates))).all():
                    break
        return lifts, rates

    def best(self, lifts: Floats, rates: Floats) -> int:
        """Which curve has the least error."""
        departures = self._departures(lifts, rates)
        best = 0
        with np.errstate(all="ignore"):
            for _ in range(len(rates)):
                worsening = self._worsening(departures[best], departures)
                challenger = int(np.nanargmin(worsening))
                if worsening[challenger] >= 0:
                    break
                best = challenger
        return best
