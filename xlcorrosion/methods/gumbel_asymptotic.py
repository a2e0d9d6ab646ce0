"""Large-sample intervals and sample sizes for a Gumbel fit: Vivanco (1994), equations 2.44 to 2.55."""

import math
from typing import Literal

import numpy as np
from scipy.special import ndtri

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gumbel import FEWEST_READINGS, GumbelFit, Intervals

Method = Literal["wald", "log"]
Target = Literal["location", "mean", "scale"]
METHODS = ("wald", "log")
TARGETS = ("location", "mean", "scale")

# Each estimate's variance in units of b²/n, from the inverse of Fisher's information.
VARIANCES = {
    "location": 1 + 6 * (1 - np.euler_gamma) ** 2 / math.pi**2,
    "mean": 1 + 6 / math.pi**2,
    "scale": 6 / math.pi**2,
}


def _unit_half_width(target: str, confidence: float) -> float:
    """The half-width of a two-sided interval in units of b/√n."""
    return -float(ndtri((1 - checks.fraction("confidence", confidence)) / 2)) * math.sqrt(VARIANCES[target])


def _estimate(fit: GumbelFit, target: str, method: str) -> float:
    estimate = {"location": fit.location, "mean": fit.mean, "scale": fit.scale}[target]
    if method == "log" and estimate <= 0:
        raise Refusal("method", f"log needs a {target} above 0, not {estimate:g}; use wald")
    return estimate


def intervals(fit: GumbelFit, confidence: float, method: str) -> Intervals:
    """Two-sided intervals: θ̂ ± k·SE for `wald`, and θ̂·exp(±k·SE/θ̂) for `log`.

    They are too narrow for small samples, where `gumbel_exact.intervals` is the one to use.
    """
    checks.one_of("method", method, METHODS)

    def interval(target: str) -> tuple[float, float]:
        estimate = _estimate(fit, target, method)
        half_width = _unit_half_width(target, confidence) * fit.scale / math.sqrt(fit.n)
        if method == "wald":
            return estimate - half_width, estimate + half_width
        if half_width > 100 * estimate:
            raise Refusal("method", f"the {target}, {estimate:g}, is too near 0 for log; use wald")
        factor = math.exp(half_width / estimate)
        return estimate / factor, estimate * factor

    return Intervals(location=interval("location"), scale=interval("scale"), mean=interval("mean"))


def sample_size(precision: float, target: str, fit: GumbelFit | None, confidence: float, method: str) -> int:
    """The readings needed for an interval whose half-width is the share `precision` of its midpoint.

    n = v·(k·b̂/(δ·θ̂))², with v from VARIANCES; `log` puts ½·ln((1 + δ)/(1 − δ)) in place of δ. The answer is
    rounded up, and is at least the three that a fit needs. Only the scale can do without a pilot `fit`.

    >>> sample_size(0.1, "scale", None, 0.95, "wald")
    234
    """
    checks.fraction("precision", precision)
    checks.one_of("target", target, TARGETS)
    checks.one_of("method", method, METHODS)
    if target == "scale":
        in_scales = 1.0
    elif fit is None:
        raise Refusal("readings", f"earlier readings are needed to size a sample for the {target}")
    else:
        in_scales = abs(_estimate(fit, target, method)) / fit.scale
    allowed = in_scales * (precision if method == "wald" else math.atanh(precision))
    half_width = _unit_half_width(target, confidence)
    if allowed <= 1e-7 * half_width:
        raise Refusal("precision", f"no real sample gives the {target} to within {precision:g} of itself")
    return max(FEWEST_READINGS, math.ceil((half_width / allowed) ** 2))
