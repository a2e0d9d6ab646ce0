"""Confidence and prediction bounds for a Gumbel fit that are exact at any sample size.

The method is Lawless's, as Vivanco (1994) applies it to tube walls. Bounds are in the readings' unit.
It holds for a censored fit too, where every unit was censored at one of the readings.
"""

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import checks, gumbel
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gumbel import GumbelFit, Intervals
from xlcorrosion.methods.gumbel_pivot import HIGHEST, LOWEST, Pivot

__all__ = [
    "Intervals",
    "intervals",
    "quantile_band",
    "quantile_bound",
    "ucl",
    "ucl_with_more_readings",
    "ucls_without_each",
    "worst_bound",
]


def ucl(fit: GumbelFit, limit: float, confidence: float) -> float:
    """The upper confidence limit of the chance that a unit is past `limit`.

    It is the p for which H((û − limit)/b̂, ln(−ln(1 − p))) equals the confidence (see `gumbel_pivot`).

    >>> print(f"{ucl(gumbel.fit([1.74, 1.82, 1.91, 1.95, 2.02]), 1.5, 0.95):.3f}")
    0.163
    """
    return _ucl(fit, limit, confidence, fit.n)


def ucl_with_more_readings(fit: GumbelFit, limit: float, confidence: float, n: int) -> float:
    """The UCL to expect from `n` readings in all, if they gave the same location and scale.

    The larger sample is taken to repeat the present one's pattern: each reading counts n/fit.n times.
    So n = fit.n gives today's UCL, and the figure tends to the point estimate as n grows. It is a guide
    for planning, since real new readings would also move the estimates.
    """
    return _ucl(fit, limit, confidence, checks.whole("n", n, fit.n))


def _ucl(fit: GumbelFit, limit: float, confidence: float, n: int) -> float:
    confidence = checks.confidence(confidence)
    distance = min(max(-fit.reduced(limit), -1e100), 1e100)
    residuals = fit.residuals
    # The grid must suit the answer. The point estimate is nearly always further out, and so is safe.
    reach = min(max(distance, HIGHEST), -LOWEST)
    while True:
        reduced = Pivot(residuals, n, reach, fit.censored).reduced_bound(distance, confidence)
        if -reduced <= reach + 0.5:
            return gumbel.probability_of(reduced)
        reach = -1.2 * reduced


def ucls_without_each(fit: GumbelFit, limit: float, confidence: float) -> Floats:
    """The UCL with each reading left out in turn, in the readings' order; NaN where the rest have no fit."""
    if fit.censored is not None:
        raise Refusal("fit", "must be of the whole sample, not a censored one")
    checks.finite("limit", limit)
    checks.confidence(confidence)
    _, firsts, groups = np.unique(fit.readings, return_index=True, return_inverse=True)
    ucls = np.full(firsts.size, np.nan)
    for group, position in enumerate(firsts):
        try:
            rest = gumbel.fit(np.delete(fit.readings, position), fit.tail)
        except Refusal:
            continue
        ucls[group] = ucl(rest, limit, confidence)
    return ucls[groups]


def quantile_bound(fit: GumbelFit, probability: float, confidence: float) -> float:
    """The one-sided bound, on the safe side, of the value that this share of units is worse than."""
    reduced = gumbel.reduced_variate(probability)
    pivot = Pivot(fit.residuals, fit.n, abs(reduced), fit.censored)
    return fit.value_at(-pivot.quantile_distance(reduced, checks.confidence(confidence)))


def quantile_band(fit: GumbelFit, probabilities: ArrayLike, confidence: float) -> tuple[Floats, Floats]:
    """Pointwise two-sided intervals of the quantiles, as (lower, upper); lower < upper for either tail."""
    variates = [gumbel.reduced_variate(share) for share in checks.sample("probabilities", probabilities, 1)]
    pivot = Pivot(fit.residuals, fit.n, max(map(abs, variates)), fit.censored)
    band = np.array([_interval(fit, pivot, reduced, confidence) for reduced in variates])
    return band[:, 0], band[:, 1]


def _interval(fit: GumbelFit, pivot: Pivot, reduced: float, confidence: float) -> tuple[float, float]:
    risk = (1 - checks.confidence(confidence)) / 2
    lower, upper = sorted(
        fit.value_at(-pivot.quantile_distance(reduced, level)) for level in (risk, 1 - risk)
    )
    return lower, upper


def worst_bound(fit: GumbelFit, total: int, confidence: float) -> float:
    """The prediction bound for the worst of `total` units, the inspected ones included.

    For the m = total − n unseen units, P(all exceed y) = ∫h(w)·(1 + m·e^(w(y − û)/b̂)/S(w))^(−n) dw.
    The bound is never better than the worst reading. A wall at or below zero means that the sample
    cannot rule out a leak.
    """
    checks.confidence(confidence)
    unseen = checks.counted("total", total, 1) - fit.units
    if unseen < 0:
        raise Refusal("total", f"{total:g} is fewer than the {fit.units} readings")
    if unseen == 0:
        return fit.worst_reading
    pivot = Pivot(fit.residuals, fit.n, float(np.log(unseen / (1 - confidence))), fit.censored)
    bound = fit.value_at(-pivot.worst_distance(unseen, confidence))
    return min(bound, fit.worst_reading) if fit.tail == "min" else max(bound, fit.worst_reading)


def intervals(fit: GumbelFit, confidence: float) -> Intervals:
    """Two-sided, equal-tailed intervals of the location, scale and mean."""
    risk = (1 - checks.confidence(confidence)) / 2
    # A partial integral of the density needs a closer grid than the whole one does.
    pivot = Pivot(fit.residuals, fit.n, 10.0, fit.censored)
    return Intervals(
        location=_interval(fit, pivot, 0.0, confidence),
        scale=(fit.scale / pivot.quantile(1 - risk), fit.scale / pivot.quantile(risk)),
        mean=_interval(fit, pivot, -np.euler_gamma, confidence),
    )
