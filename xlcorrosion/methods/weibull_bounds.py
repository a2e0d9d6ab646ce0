"""Confidence bounds for a Weibull fit: exact for a complete sample, by likelihood ratio with suspensions.

The logarithm of a Weibull value is a Gumbel minimum, with u = ln scale and b = 1/shape, so a complete
sample has Lawless's conditional bounds. Bounds on lives are in the values' own unit.
"""

import math
from typing import Literal

import numpy as np

from xlcorrosion.methods import checks, gumbel, gumbel_exact, weibull
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.gumbel import GumbelFit
from xlcorrosion.methods.weibull import WeibullFit
from xlcorrosion.methods.weibull_likelihood import Region

# Counts are written out for the exact integrals, unless that would add more values than this. By then
# the two kinds of bound differ by under a hundredth of their margin.
MOST_REPEATS = 100_000


def kind(fit: WeibullFit) -> Literal["exact", "likelihood_ratio"]:
    """How this fit's bounds are found."""
    data = fit.sample
    return "likelihood_ratio" if data.suspensions or data.n - data.values.size > MOST_REPEATS else "exact"


def as_gumbel(fit: WeibullFit) -> GumbelFit | None:
    """The same fit on logarithms, where the bounds are exact."""
    if kind(fit) != "exact":
        return None
    logs = np.repeat(np.log(fit.sample.values), fit.sample.counts.astype(int))
    return GumbelFit(logs, "min", logs.size, fit.log_scale, 1 / fit.shape)


def shape_interval(fit: WeibullFit, confidence: float) -> tuple[float, float]:
    """The two-sided interval of the shape."""
    if logs := as_gumbel(fit):
        narrowest, widest = gumbel_exact.intervals(logs, confidence).scale
        return 1 / widest, 1 / narrowest
    least, greatest = Region(fit, (1 + checks.confidence(confidence)) / 2).slopes
    return least * fit.shape, greatest * fit.shape


def scale_interval(fit: WeibullFit, confidence: float) -> tuple[float, float]:
    """The two-sided interval of the scale, which is the life at F = 1 − 1/e."""
    lower, upper = log_life_band(fit, np.array([-math.expm1(-1)]), confidence)
    return weibull.from_log(lower[0], "the scale's bounds"), weibull.from_log(upper[0], "the scale's bounds")


def log_life_band(fit: WeibullFit, probabilities: Floats, confidence: float) -> tuple[Floats, Floats]:
    """Pointwise two-sided intervals of the logarithms of B-lives, as (lower, upper)."""
    if logs := as_gumbel(fit):
        return gumbel_exact.quantile_band(logs, probabilities, confidence)
    region = Region(fit, (1 + checks.confidence(confidence)) / 2)
    variates = [gumbel.reduced_variate(share) for share in probabilities]
    lower, upper = (np.array([region.quantile(each, side) for each in variates]) for side in (1.0, -1.0))
    return fit.log_scale + lower / fit.shape, fit.log_scale + upper / fit.shape


def life_bound(fit: WeibullFit, probability: float, confidence: float) -> float:
    """The one-sided lower bound of a B-life. One too small for a float is 0.

    >>> law = weibull.fit(weibull.sample([30, 49, 82, 90, 96, 125, 151, 172, 199, 236]))
    >>> life_bound(law, 0.1, 0.95) < law.life(0.1)
    True
    """
    if logs := as_gumbel(fit):
        bound = gumbel_exact.quantile_bound(logs, probability, confidence)
    else:
        region, side = Region(fit, checks.confidence(confidence)), math.copysign(1, confidence - 0.5)
        bound = fit.log_scale + region.quantile(gumbel.reduced_variate(probability), side) / fit.shape
    return math.exp(bound) if bound < 0 else weibull.from_log(bound, "that bound")


def reliability_bound(fit: WeibullFit, age: float, confidence: float) -> float:
    """The one-sided lower bound of the chance of surviving to `age`: the inverse of `life_bound`."""
    reduced, confidence = fit.reduced(age), checks.confidence(confidence)
    if age == 0:
        return 1.0
    if logs := as_gumbel(fit):
        return 1 - gumbel_exact.ucl(logs, math.log(age), confidence)
    return weibull.survival_of(Region(fit, confidence).reduced(reduced, math.copysign(1, confidence - 0.5)))
