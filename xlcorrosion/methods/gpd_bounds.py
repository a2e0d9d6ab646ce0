"""Bounds for a generalised Pareto tail: quantiles of its posterior (see `gpd_posterior`).

With k of n units over the threshold, their share in the whole lot follows Beta(k + ½, n − k + ½). The bounds
need only the peaks, and so exist even where the likelihood has no maximum.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import betaincinv, log_ndtr, ndtr

from xlcorrosion.methods import checks, sampling
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gpd import GpdFit, Peaks
from xlcorrosion.methods.gpd_posterior import Posterior
from xlcorrosion.methods.rounding import tolerance

# Normal scores and their weights, by which a further uncertain quantity is integrated out.
_SCORES = np.linspace(-5.5, 5.5, 45)
_WEIGHTS: Floats = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
# A bound lies between these multiples of the largest excess, or there is none.
_LEAST, _MOST = math.log(1e-9), math.log(1e9)


@lru_cache(maxsize=2)
def _uncertainty(peaks: Peaks) -> tuple[Posterior, Floats]:
    """The posterior, and the logarithm of the share over the threshold at each normal score."""
    over, under = peaks.exceedances + 0.5, peaks.n - peaks.exceedances + 0.5
    return Posterior(peaks.data), np.log(betaincinv(over, under, ndtr(_SCORES)))


def _one_sided(confidence: float) -> float:
    if not 0.5 <= checks.fraction("confidence", confidence) <= 0.999999:
        raise Refusal("confidence", f"must be between 0.5 and 0.999999, not {confidence:g}")
    return confidence


def _root(shortfall: Callable[[float], float], low: float, start: float, high: float) -> float:
    """Where a rising function passes zero, or the nearer end. The search steps out from `start`."""
    rising = shortfall(start) < 0
    stride = 1.0 if rising else -1.0
    while start != (high if rising else low):
        end = min(max(start + stride, low), high)
        if (shortfall(end) < 0) != rising:
            return float(brentq(shortfall, start, end, xtol=1e-8))
        start, stride = end, 2 * stride
    return start


def _loss(peaks: Peaks, hazards: Floats, weights: Floats, chance: float) -> float:
    """The loss at which the tail's cumulative hazard reaches an uncertain value with this chance."""
    posterior = _uncertainty(peaks)[0]

    def shortfall(log_excess: float) -> float:
        return float(posterior.hazard_reaches(math.exp(log_excess), hazards) @ weights) - chance

    log_excess = _root(shortfall, _LEAST, 0.5, _MOST)
    if log_excess == _MOST:
        raise Refusal("losses", f"the {peaks.exceedances} over the threshold are too few to set this bound")
    return peaks.origin + peaks.span * math.exp(log_excess)


def _level(peaks: Peaks, total: float, chance: float) -> float:
    return _loss(peaks, _uncertainty(peaks)[1] + math.log(total), _WEIGHTS, chance)


def return_level_bound(fit: Peaks, total: float, confidence: float) -> float:
    """The upper bound of the loss exceeded once in `total` units.

    The worst unit often passes this level: `worst_bound` allows for that.
    """
    return _level(fit, fit.within_tail(total), _one_sided(confidence))


def return_level_interval(fit: Peaks, total: float, confidence: float) -> tuple[float, float]:
    """The two-sided, equal-tailed interval of the same level, as (lower, upper)."""
    one_sided = (1 + checks.fraction("confidence", confidence)) / 2
    upper = return_level_bound(fit, total, one_sided)
    return _level(fit, total, 1 - one_sided), upper


def worst_bound(fit: Peaks, total: int, confidence: float) -> float:
    """The prediction bound for the worst of `total` units, never better than the worst reading."""
    unseen = checks.whole("total", total, fit.n) - fit.n
    if not unseen:
        return float(fit.peaks[-1])
    # The share of the law that lies past the worst unseen unit is the least of that many uniform values.
    log_beyond = np.log(-np.expm1(log_ndtr(_SCORES) / unseen))
    hazards = np.subtract.outer(_uncertainty(fit)[1], log_beyond).ravel()
    weights = np.outer(_WEIGHTS, _WEIGHTS).ravel()
    # Near values are pooled at their mean, which leaves few to integrate over.
    pools = np.unique(np.round(4 * hazards), return_inverse=True)[1]
    pooled = np.bincount(pools, weights).astype(float)
    bound = _loss(fit, np.bincount(pools, weights * hazards) / pooled, pooled, _one_sided(confidence))
    return max(bound, float(fit.peaks[-1]))


def probability(fit: GpdFit, limit: float, confidence: float) -> tuple[float, float]:
    """The share of units with a loss past `limit`, and its upper confidence limit.

    The fit says nothing below its threshold, so there the readings are counted, with Clopper and Pearson's
    limit. Past the end point the share is 0, which the fit cannot establish: callers must say so.
    """
    confidence, close = _one_sided(confidence), tolerance(fit.losses)
    if checks.finite("limit", limit) <= max(fit.origin, fit.threshold) + close:
        past = int((fit.losses >= limit - close - (fit.resolution or 0) / 2).sum())
        return past / fit.n, sampling.share_bound(past, fit.n, confidence)
    (posterior, log_shares), excess = _uncertainty(fit), (limit - fit.origin) / fit.span

    def shortfall(log_share: float) -> float:
        return float(posterior.hazard_reaches(excess, log_shares - log_share) @ _WEIGHTS) - confidence

    estimate = fit.share * float(fit.survival(limit))
    # The exponential of −750 is 0.
    return estimate, max(math.exp(_root(shortfall, -750.0, -3.0, 0.0)), estimate)


def quantile_bound(fit: Peaks, probability: float, confidence: float) -> float:
    """The upper bound of the loss that this share of units exceeds.

    Where that loss lies below the threshold, the bound is the order statistic that needs no model.
    """
    if checks.fraction("probability", probability) >= fit.share:
        rank = sampling.safe_rank(fit.n, probability, confidence)
        if rank:
            return float(fit.losses[-rank]) + (fit.resolution or 0) / 2
    return _level(fit, 1 / probability, _one_sided(confidence))
