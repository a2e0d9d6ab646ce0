"""Random variables given by their mean and SD, as functions of a standard normal one."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import gammaln, log_ndtr

from xlcorrosion.methods.checks import Floats, Refusal, one_of

DISTRIBUTIONS = ("fixed", "normal", "lognormal", "gumbel", "frechet")
Rows = NDArray[np.intp] | NDArray[np.bool_] | slice

_LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


@dataclass(frozen=True)
class Marginal:
    """x = location + scale·y, or its exponential, where y is a standard normal or Gumbel (maxima) variable.

    The exponential of a normal variable is lognormal, and of a Gumbel one Fréchet. Each parameter is one
    number, or one for each row.
    """

    distribution: str
    location: Floats
    scale: Floats

    def take(self, rows: Rows) -> "Marginal":
        location, scale = (each[rows] if each.ndim else each for each in (self.location, self.scale))
        return Marginal(self.distribution, location, scale)

    def at(self, z: Floats) -> tuple[Floats, Floats]:
        """The value F⁻¹(Φ(z)), and its derivative in z."""
        slope = self.scale
        if self.distribution in ("gumbel", "frechet"):
            hazard = -log_ndtr(z)
            slope = slope * np.exp(hazard - 0.5 * z * z - _LOG_ROOT_TWO_PI) / hazard
            z = -np.log(hazard)
        value = self.location + self.scale * z
        if self.distribution in ("lognormal", "frechet"):
            value = np.exp(value)
            slope = slope * value
        return value, slope


def marginal(distribution: str, mean: ArrayLike, sd: ArrayLike = 0.0, name: str = "variable") -> Marginal:
    """The law with this mean and SD. Gumbel and the two-parameter Fréchet are those of maxima.

    >>> round(float(marginal("lognormal", 2.0, 1.5).at(np.zeros(1))[0][0]), 6)  # The median, 2/√(1 + 0.75²)
    1.6
    """
    one_of(name, distribution, DISTRIBUTIONS)
    mean, sd = np.asarray(mean, dtype=np.float64), np.asarray(sd, dtype=np.float64)
    if not (np.isfinite(mean).all() and np.isfinite(sd).all()):
        raise Refusal(name, "its mean and SD must be finite numbers")
    if (sd < 0).any():
        raise Refusal(name, f"its SD must be 0 or more, not {sd.min():g}")
    if distribution == "fixed" and sd.any():
        raise Refusal(name, f"is fixed but has an SD of {sd.max():g}; name a distribution or clear the SD")
    if not sd.any():
        return Marginal("fixed", mean, sd)
    if distribution == "normal":
        return Marginal(distribution, mean, sd)
    if distribution == "gumbel":
        scale = sd * math.sqrt(6) / math.pi
        return Marginal(distribution, mean - np.euler_gamma * scale, scale)
    if (mean <= 0).any():
        raise Refusal(name, f"a {distribution} variable needs a mean above 0, not {mean.min():g}")
    spread = np.log1p((sd / mean) ** 2)
    if distribution == "lognormal":
        return Marginal(distribution, np.log(mean) - spread / 2, np.sqrt(spread))
    scale = _inverse_frechet_shape(spread)
    return Marginal(distribution, np.log(mean) - gammaln(1 - scale), scale)


def _inverse_frechet_shape(spread: Floats) -> Floats:
    """The s in (0, ½) at which Γ(1 − 2s)/Γ(1 − s)² = 1 + COV², by bisection."""
    distinct, position = np.unique(spread, return_inverse=True)
    low = np.zeros_like(distinct)
    for halving in range(2, 52):
        middle = low + 0.5**halving
        low = np.where(gammaln(1 - 2 * middle) - 2 * gammaln(1 - middle) < distinct, middle, low)
    return low[position].reshape(spread.shape)
