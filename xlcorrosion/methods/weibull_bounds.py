"""Confidence bounds for a Weibull fit: exact where they can be, else by the adjusted likelihood ratio.

The logarithm of a Weibull value is a Gumbel minimum, with u = ln scale and b = 1/shape. So a sample that is
complete, or whose units were suspended only at the moment of a failure, has Lawless's conditional bounds.
Bounds on lives are in the values' own unit.
"""

import math
from typing import Literal

import numpy as np

from xlcorrosion.methods import checks, gumbel, gumbel_exact, weibull
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.gumbel import GumbelFit
from xlcorrosion.methods.weibull import WeibullFit
from xlcorrosion.methods.weibull_adjusted import Adjusted
from xlcorrosion.methods.weibull_likelihood import Region

# Counts are written out for the exact integrals, unless that would add more values than this. By then
# the plain likelihood ratio differs from them by under a hundredth of their margin.
MOST_REPEATS = 100_000


def kind(fit: WeibullFit) -> Literal["exact", "likelihood_ratio", "adjusted"]:
    """How this fit's bounds are found."""
    data = fit.sample
    if not data.is_plain:
        return "adjusted"
    failing = data.failed > 0
    if data.failures - np.count_nonzero(failing) > MOST_REPEATS:
        return "likelihood_ratio"
    if not data.suspensions:
        return "exact"
    at_failures = data.failures > 1 and np.isin(data.values[~failing], data.values[failing]).all()
    return "exact" if at_failures else "adjusted"


def as_gumbel(fit: WeibullFit) -> GumbelFit | None:
    """The same fit on logarithms, for a complete sample whose bounds are exact."""
    return None if fit.sample.suspensions else _conditional(fit)


def _conditional(fit: WeibullFit) -> GumbelFit | None:
    """The same fit on logarithms, wherever the bounds are exact."""
    if kind(fit) != "exact":
        return None
    data, censored = fit.sample, None
    failures = np.repeat(data.values, data.failed.astype(int))
    if data.suspensions:
        failures.sort()
        rows = np.searchsorted(failures, data.values)
        censored = np.bincount(rows, data.counts - data.failed, failures.size).astype(float)
    return GumbelFit(np.log(failures), "min", failures.size, fit.log_scale, 1 / fit.shape, censored)


def shape_interval(fit: WeibullFit, confidence: float) -> tuple[float, float]:
    """The two-sided interval of the shape."""
    if logs := _conditional(fit):
        narrowest, widest = gumbel_exact.intervals(logs, confidence).scale
        return 1 / widest, 1 / narrowest
    level = (1 + checks.confidence(confidence)) / 2
    if kind(fit) == "adjusted":
        adjusted = Adjusted(fit)
        least, greatest = adjusted.slope(1 - level), adjusted.slope(level)
    else:
        least, greatest = Region(fit, level).slopes
    return least * fit.shape, greatest * fit.shape


def scale_interval(fit: WeibullFit, confidence: float) -> tuple[float, float]:
    """The two-sided interval of the scale, which is the life at F = 1 − 1/e."""
    lower, upper = log_life_band(fit, np.array([-math.expm1(-1)]), confidence)
    return weibull.from_log(lower[0], "the scale's bounds"), weibull.from_log(upper[0], "the scale's bounds")


def log_life_band(fit: WeibullFit, probabilities: Floats, confidence: float) -> tuple[Floats, Floats]:
    """Pointwise two-sided intervals of the logarithms of B-lives, as (lower, upper)."""
    if logs := _conditional(fit):
        return gumbel_exact.quantile_band(logs, probabilities, confidence)
    level = (1 + checks.confidence(confidence)) / 2
    return _log_lives(fit, probabilities, level), _log_lives(fit, probabilities, 1 - level)


def _log_lives(fit: WeibullFit, probabilities: Floats, confidence: float) -> Floats:
    """The one-sided lower bounds, where they are not exact."""
    variates = [gumbel.reduced_variate(share) for share in probabilities]
    if kind(fit) == "adjusted":
        adjusted = Adjusted(fit)
        bounds = [adjusted.quantile(each, confidence) for each in variates]
    else:
        region, side = Region(fit, confidence), math.copysign(1, confidence - 0.5)
        bounds = [region.quantile(each, side) for each in variates]
    return np.array([fit.log_scale + each / fit.shape for each in bounds])


def life_bound(fit: WeibullFit, probability: float, confidence: float) -> float:
    """The one-sided lower bound of a B-life. One too small for a float is 0.

    >>> law = weibull.fit(weibull.sample([30, 49, 82, 90, 96, 125, 151, 172, 199, 236]))
    >>> life_bound(law, 0.1, 0.95) < law.life(0.1)
    True
    """
    if logs := _conditional(fit):
        bound = gumbel_exact.quantile_bound(logs, probability, confidence)
    else:
        bound = float(_log_lives(fit, np.array([probability]), checks.confidence(confidence))[0])
    return math.exp(bound) if bound < 0 else weibull.from_log(bound, "that bound")


def reliability_bound(fit: WeibullFit, age: float, confidence: float) -> float:
    """The one-sided lower bound of the chance of surviving to `age`: the inverse of `life_bound`."""
    reduced, confidence = fit.reduced(age), checks.confidence(confidence)
    if age == 0:
        return 1.0
    if logs := _conditional(fit):
        return 1 - gumbel_exact.ucl(logs, math.log(age), confidence)
    if kind(fit) == "adjusted":
        return weibull.survival_of(Adjusted(fit).reduced(reduced, confidence))
    return weibull.survival_of(Region(fit, confidence).reduced(reduced, math.copysign(1, confidence - 0.5)))
