"""The Gumbel law for the thinnest wall or deepest pit of each unit: its fit, and whether it fits."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import anderson_darling, checks
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.gumbel_mle import location_and_scale

Tail = Literal["min", "max"]
TAILS = ("min", "max")
FEWEST_READINGS = 3
SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class GumbelFit:
    """A maximum-likelihood fit, in the readings' own unit. The readings keep the order given."""

    readings: Floats
    tail: Tail
    n: int
    location: float
    scale: float

    @property
    def sign(self) -> float:
        """The factor that reflects the readings into minima."""
        return 1.0 if self.tail == "min" else -1.0

    @property
    def mean(self) -> float:
        return self.value_at(-np.euler_gamma)

    @property
    def sd(self) -> float:
        return self.scale * math.pi / math.sqrt(6)

    @property
    def worst_reading(self) -> float:
        return float(self.readings.min() if self.tail == "min" else self.readings.max())

    @property
    def residuals(self) -> Floats:
        """The readings as reduced variates: lower is worse, for either tail."""
        return (self.readings - self.location) / (self.sign * self.scale)

    def value_at(self, reduced: float) -> float:
        """The value that has this reduced variate."""
        return self.location + self.sign * self.scale * reduced

    def reduced(self, limit: float) -> float:
        """The reduced variate of a limit."""
        return self.sign * (checks.finite("limit", limit) - self.location) / self.scale

    def probability(self, limit: float) -> float:
        """The chance that a unit is past `limit`: below it for minima, above it for maxima."""
        return probability_of(self.reduced(limit))

    def quantile(self, probability: float) -> float:
        """The value that this share of units is worse than."""
        return self.value_at(reduced_variate(probability))


@dataclass(frozen=True)
class GoodnessOfFit:
    """Anderson-Darling's A², its p-value, and whether that rejects the Gumbel law at 5 %."""

    statistic: float
    p_value: float
    rejected: bool


@dataclass(frozen=True)
class Intervals:
    """Two-sided confidence intervals, each as (lower, upper)."""

    location: tuple[float, float]
    scale: tuple[float, float]
    mean: tuple[float, float]


def reduced_variate(probability: float) -> float:
    """z = ln(−ln(1 − p)), the axis on which Gumbel minima plot as a straight line."""
    return math.log(-math.log1p(-checks.fraction("probability", probability)))


def probability_of(reduced: float) -> float:
    """p = 1 − exp(−e^z), the inverse of `reduced_variate`."""
    return -math.expm1(-math.exp(min(reduced, 700.0)))


def fit(readings: ArrayLike, tail: Tail = "min") -> GumbelFit:
    """Fit F(x) = 1 − exp(−exp((x − u)/b)) to minima, or its mirror image to maxima.

    Needs three readings or more, not all equal, in any one unit.

    >>> walls = fit([1.74, 1.82, 1.91, 1.95, 2.02])
    >>> print(f"{walls.location:.3f} {walls.scale:.3f}")
    1.936 0.084
    """
    checks.one_of("tail", tail, TAILS)
    values = checks.sample("readings", readings, FEWEST_READINGS)
    location, scale = location_and_scale(values if tail == "min" else -values)
    return GumbelFit(values, tail, values.size, location if tail == "min" else -location, scale)


def goodness_of_fit(fit: GumbelFit) -> GoodnessOfFit:
    """The Anderson-Darling test, allowing for both parameters having come from the same readings."""
    statistic = float(anderson_darling.statistic(fit.residuals))
    p_value = anderson_darling.p_value(statistic, fit.n)
    return GoodnessOfFit(statistic, p_value, p_value < SIGNIFICANCE)
