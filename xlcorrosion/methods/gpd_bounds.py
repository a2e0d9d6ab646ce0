"""Profile-likelihood bounds for a generalised Pareto tail.

A one-sided bound is the most that a quantity can be while the log-likelihood stays within z²/2 of its peak,
z being the normal score of the confidence. Shapes below −1 are left out.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import bdtr, betaincinv, log_ndtr, ndtri, xlog1py, xlogy

from xlcorrosion.methods import checks, gpd
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gpd import GpdFit
from xlcorrosion.methods.gpd_likelihood import BENDS, Slices, bent, straightened

# Of θ, λ, and the log-likelihood that they leave to spare. It must rise as λ moves to its `side`.
Quantity = Callable[[Floats, Floats, Floats], Floats]

_SPLITS = np.cos(np.linspace(0, math.pi / 2, 25))
_ZOOMS = 5


def _drop(confidence: float) -> float:
    if not 0.5 <= checks.fraction("confidence", confidence) <= 0.999999:
        raise Refusal("confidence", f"must be between 0.5 and 0.999999, not {confidence:g}")
    return max(float(ndtri(confidence)) ** 2 / 2, 1e-9)


def _greatest(
    fit: GpdFit, confidence: float, quantity: Quantity, splits: Floats = _SPLITS, side: int = -1
) -> float:
    """The quantity's maximum over the likelihood region, on a grid of θ that closes in on it."""
    target = fit.height - _drop(confidence)
    bends = np.union1d(BENDS, [math.log1p(fit.theta)])
    for _ in range(_ZOOMS + 1):
        slices = Slices(fit.data, np.expm1(bends))
        best = np.maximum(slices.best_rate(), -slices.theta)
        inside = slices.value(best)[:, 0] >= target
        slices, best = Slices(fit.data, np.expm1(bends[inside])), best[inside]
        rates = best + (np.maximum(slices.edge_rate(best, target, side), -slices.theta) - best) * splits
        values = quantity(slices.theta, rates, np.maximum(slices.value(rates) - target, 0)).max(axis=1)
        at = int(np.flatnonzero(inside)[values.argmax()])
        low, high = bends[max(at - 1, 0)], bends[min(at + 1, bends.size - 1)]
        bends = np.union1d(np.linspace(low, bends[at], 8), np.linspace(bends[at], high, 8))
    return float(values.max())


def _loss(fit: GpdFit, excess: float) -> float:
    if not excess < 1e9:
        raise Refusal("losses", f"the {fit.exceedances} over the threshold are too few to set this bound")
    return fit.origin + fit.span * excess


def _greatest_share(fit: GpdFit, confidence: float) -> Callable[[Floats], Floats]:
    """The highest share over the threshold that a given fall in its binomial log-likelihood allows."""
    k, n, share = fit.exceedances, fit.n, fit.share
    if k == n:
        return np.ones_like
    reach = 4 * (math.sqrt(_drop(confidence) * share * (1 - share) / n) + _drop(confidence) / n)
    shares = np.linspace(share, min(share + reach, 1 - 1e-12), 200)
    heights = xlogy(k, shares) + xlog1py(n - k, -shares)
    roots = np.sqrt(np.maximum(heights[0] - heights, 0))
    return lambda spare: np.interp(np.sqrt(spare), roots, shares)


def return_level_bound(fit: GpdFit, total: float, confidence: float) -> float:
    """The upper bound of the loss exceeded once in `total` units.

    As in Coles (2001), the share of units over the threshold is taken as known. The worst unit often passes
    this level: `worst_bound` allows for that.
    """
    fit.return_level(total)
    reach = max(math.log(total * fit.share), 0)
    return _loss(
        fit, _greatest(fit, confidence, lambda theta, rate, _: bent(theta, reach / rate), _SPLITS[:1])
    )


def return_level_interval(fit: GpdFit, total: float, confidence: float) -> tuple[float, float]:
    """The two-sided interval of the same level, as (lower, upper)."""
    one_sided = (1 + checks.fraction("confidence", confidence)) / 2
    upper = return_level_bound(fit, total, one_sided)
    reach = max(math.log(total * fit.share), 0)
    least = -_greatest(fit, one_sided, lambda theta, rate, _: -bent(theta, reach / rate), _SPLITS[:1], side=1)
    return _loss(fit, least), upper


def worst_bound(fit: GpdFit, total: int, confidence: float) -> float:
    """The prediction bound for the worst of `total` units, never better than the worst reading.

    The normal score s of the worst unseen unit is one more parameter, which costs s²/2 of log-likelihood.
    """
    unseen = checks.whole("total", total, fit.n) - fit.n
    if not unseen:
        return float(fit.peaks[-1])

    def excess(theta: Floats, rate: Floats, spare: Floats) -> Floats:
        chance = -np.expm1(log_ndtr(np.sqrt(2 * spare)) / unseen)
        return bent(theta, np.maximum(np.log(fit.share / chance), 0) / rate)

    return max(_loss(fit, _greatest(fit, confidence, excess)), float(fit.peaks[-1]))


def probability(fit: GpdFit, limit: float, confidence: float) -> tuple[float, float]:
    """The share of units with a loss past `limit`, and its upper confidence limit.

    The fit says nothing below its threshold, so there the readings are counted, with Clopper and Pearson's
    limit. Past the end point the share is 0, which the fit cannot establish: callers must say so.
    """
    if checks.finite("limit", limit) <= max(fit.origin, fit.threshold) + gpd.tolerance(fit.losses):
        past = int((fit.losses >= limit - gpd.tolerance(fit.losses) - (fit.resolution or 0) / 2).sum())
        return past / fit.n, 1.0 if past == fit.n else float(betaincinv(past + 1, fit.n - past, confidence))
    excess, share = (limit - fit.origin) / fit.span, _greatest_share(fit, confidence)

    def chance(theta: Floats, rate: Floats, spare: Floats) -> Floats:
        # Where the end point falls short of the limit, the search is led towards a later end point.
        beyond = share(spare) * np.exp(-rate * straightened(theta, excess))
        return np.where(beyond > 0, beyond, -np.exp(-np.minimum(theta, 1)))

    estimate = fit.share * float(fit.survival(limit))
    return estimate, max(_greatest(fit, confidence, chance), estimate)


def quantile_bound(fit: GpdFit, probability: float, confidence: float) -> float:
    """The upper bound of the loss that this share of units exceeds.

    Where that loss lies below the threshold, the bound is the order statistic that needs no model.
    """
    if checks.fraction("probability", probability) >= fit.share:
        rank = int((bdtr(np.arange(fit.n), fit.n, probability) <= 1 - confidence).sum())
        if rank:
            return float(fit.losses[-rank]) + (fit.resolution or 0) / 2
    share = _greatest_share(fit, confidence)

    def excess(theta: Floats, rate: Floats, spare: Floats) -> Floats:
        return bent(theta, np.maximum(np.log(share(spare) / probability), 0) / rate)

    return _loss(fit, _greatest(fit, confidence, excess))
