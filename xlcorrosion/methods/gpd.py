"""Peaks over threshold: the generalised Pareto distribution (GPD) of the losses that exceed a threshold."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gpd_likelihood import Excesses, Slices, bent, maximum, straightened
from xlcorrosion.methods.rounding import anchor_of
from xlcorrosion.methods.rounding import distinct as distinct
from xlcorrosion.methods.rounding import step_of as step_of
from xlcorrosion.methods.rounding import tolerance as tolerance

FEWEST_EXCEEDANCES = 5
# Below this shape the estimates are not asymptotically normal.
IRREGULAR = -0.5
# A step over this share of the mean excess is too coarse to ignore.
COARSE = 0.1


@dataclass(frozen=True, eq=False)
class Peaks:
    """The losses over a threshold, in their own unit. `losses` and `peaks` are sorted.

    `origin` is the true loss above which a reading exceeds the threshold: the threshold itself, unless the
    readings are rounded. `data` holds the excesses over it, in units of `span`.
    """

    losses: Floats
    peaks: Floats
    threshold: float
    resolution: float | None
    origin: float
    span: float
    data: Excesses

    @property
    def n(self) -> int:
        return self.losses.size

    @property
    def exceedances(self) -> int:
        return self.peaks.size

    @property
    def share(self) -> float:
        return self.exceedances / self.n

    def within_tail(self, total: float) -> float:
        """A number of units, refusing one whose return level lies below the threshold."""
        if checks.positive("total", total) * self.share < 1 - 1e-12:
            raise Refusal(
                "total",
                f"the loss exceeded once in {total:g} lies below the threshold, where the fit says nothing; "
                f"give at least {math.ceil(1 / self.share)}, or lower the threshold",
            )
        return total


@dataclass(frozen=True, eq=False)
class GpdFit(Peaks):
    """A maximum-likelihood fit. `theta`, `rate` and `height` are the likelihood's peak for `data`."""

    theta: float
    rate: float
    height: float

    @property
    def shape(self) -> float:
        return self.theta / self.rate

    @property
    def scale(self) -> float:
        """σ at the threshold."""
        return self.span / self.rate + self.shape * (self.threshold - self.origin)

    @property
    def endpoint(self) -> float | None:
        """The greatest loss that the fit allows, where the shape is negative."""
        return self.origin - self.span / self.theta if self.theta < 0 else None

    @property
    def irregular(self) -> bool:
        return self.shape < IRREGULAR

    def survival(self, losses: ArrayLike) -> Floats:
        """The share of the exceedances that pass each loss."""
        excess = np.maximum(np.asarray(losses) - self.origin, 0) / self.span
        return np.asarray(np.exp(-self.rate * straightened(self.theta, excess)))

    def passed_by(self, shares: ArrayLike) -> Floats:
        """The inverse of `survival`."""
        return np.asarray(self.origin + self.span * bent(self.theta, -np.log(shares) / self.rate))

    def return_level(self, total: float) -> float:
        """The loss exceeded once in `total` units: u + (σ/ξ)·((N·k/n)^ξ − 1)."""
        return float(self.passed_by(1 / (self.within_tail(total) * self.share)))


def above(ordered: Floats, threshold: float) -> Floats:
    """Those of the sorted losses that truly exceed the threshold."""
    return ordered[np.searchsorted(ordered, threshold + tolerance(ordered), side="right") :]


def coarse_step(ordered: Floats, threshold: float) -> float | None:
    """The readings' step, where it is too coarse beside the excesses to be ignored."""
    step, peaks = step_of(ordered), above(ordered, threshold)
    return step if step and peaks.size and step > COARSE * (peaks.mean() - threshold) else None


def peaks_over(losses: ArrayLike, threshold: float, resolution: float | None = None) -> Peaks:
    """What `fit` and the bounds work from."""
    ordered = np.sort(checks.sample("losses", losses, FEWEST_EXCEEDANCES))
    peaks = above(ordered, checks.finite("threshold", threshold))
    if peaks.size < FEWEST_EXCEEDANCES:
        needed = f"at least {FEWEST_EXCEEDANCES} must"
        raise Refusal("threshold", f"{peaks.size} of the {ordered.size} losses exceed it, and {needed}")
    if distinct(peaks).size < 3:
        raise Refusal("losses", f"the {peaks.size} over the threshold have fewer than 3 different values")
    step = checks.positive("resolution", resolution) if resolution else 0.0
    origin = _origin(ordered, peaks, threshold, step) if step else threshold
    starts, counts = np.unique(np.maximum(peaks - step / 2 - origin, 0), return_counts=True)
    span = float(starts[-1])
    if not span:
        raise Refusal("resolution", f"{step:g} is too coarse to tell the losses over the threshold apart")
    data = Excesses(starts / span, counts.astype(float), step / span)
    return Peaks(ordered, peaks, threshold, step or None, origin, span, data)


def fit(losses: ArrayLike, threshold: float, resolution: float | None = None) -> GpdFit:
    """Fit G(y) = 1 − (1 + ξy/σ)^(−1/ξ) to the excesses y of the losses over the threshold (Coles 2001).

    Give every loss, in any one unit, and not only the large ones. With `resolution`, each reading stands for
    the interval that rounds to it. Needs five exceedances, three of them different, and a shape above −1.

    >>> tail = fit([0.2, 0.4, 0.52, 0.55, 0.58, 0.61, 0.66, 0.72, 0.8, 0.95, 1.4], 0.5)
    >>> tail.exceedances, round(tail.shape, 2), round(tail.scale, 2)
    (9, 0.04, 0.24)
    """
    over = peaks_over(losses, threshold, resolution)
    peak = maximum(over.data)
    if peak is None:
        raise Refusal(
            "losses",
            "those over the threshold end so abruptly that the likelihood has no maximum with a shape "
            "above -1; try another threshold, or more readings",
        )
    found = GpdFit(
        over.losses, over.peaks, threshold, over.resolution, over.origin, over.span, over.data, *peak
    )
    if found.scale <= 0:
        raise Refusal("resolution", f"{resolution:g} is too coarse for a scale to be found at this threshold")
    return found


def _origin(ordered: Floats, peaks: Floats, threshold: float, step: float) -> float:
    """The lower edge of the first step over the threshold: with steps of 0.1, over 0.5 means over 0.55."""
    for readings in (peaks, ordered):
        if (anchor := anchor_of(readings, step)) is not None:
            return anchor + step * (math.floor((threshold + tolerance(ordered) - anchor) / step) + 0.5)
    if step > COARSE * (peaks.mean() - threshold):
        raise Refusal("resolution", f"the losses over the threshold are not in steps of {step:g}")
    return threshold


def covariance(fit: GpdFit) -> Floats:
    """The covariance of the shape and the scale, from the observed information."""
    if fit.irregular:
        raise Refusal("losses", f"the shape is {fit.shape:.2f}, and below -0.5 standard errors do not hold")
    step = 1e-4
    moves = step * np.array([-1.0, 0.0, 1.0])
    shapes, rates = (each.ravel() for each in np.meshgrid(fit.shape + moves, fit.rate * np.exp(-moves)))
    with np.errstate(all="ignore"):
        near = Slices(fit.data, shapes * rates).value(rates[:, None]).reshape(3, 3)
        cross = (near[0, 0] + near[2, 2] - near[0, 2] - near[2, 0]) / 4
        information = -np.array([[np.diff(near[1], 2)[0], cross], [cross, np.diff(near[:, 1], 2)[0]]])
    if not (np.isfinite(near).all() and np.linalg.eigvalsh(information)[0] > 0):
        raise Refusal("losses", "the likelihood is too flat at its peak to give standard errors")
    to_scale = np.array([[1, 0], [fit.threshold - fit.origin, fit.span / fit.rate]])
    return np.asarray(to_scale @ np.linalg.inv(information / step**2) @ to_scale.T)


def standard_errors(fit: GpdFit) -> tuple[float, float]:
    """Those of the shape and the scale."""
    shape, scale = np.sqrt(np.diag(covariance(fit)))
    return float(shape), float(scale)
