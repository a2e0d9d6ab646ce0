"""The Gumbel law for the thinnest wall or deepest pit of each unit: its fit, and whether it fits."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import anderson_darling, checks, rounding
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gumbel_mle import location_and_scale

Tail = Literal["min", "max"]
TAILS = ("min", "max")
FEWEST_READINGS = 3
SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class GumbelFit:
    """A maximum-likelihood fit, in the readings' own unit. The readings keep the order given.

    `censored` says, for each of the `n` readings, how many more units are known only to be no worse than it.
    """

    readings: Floats
    tail: Tail
    n: int
    location: float
    scale: float
    censored: Floats | None = None

    @property
    def units(self) -> int:
        """The size of the sample, with its censored units."""
        return self.n if self.censored is None else self.n + int(self.censored.sum())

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


def fit_worst(readings: ArrayLike, worst_share: float, tail: Tail = "min") -> GumbelFit:
    """Fit the worst k = ⌈worst_share·n⌉ readings, and censor the rest at the k-th.

    The sound units then say only that they are sound, so the law need hold at the bad end alone. Tied
    readings are first spread evenly over their rounding step: a heap of them at the k-th value would
    make the scale too small. Where k = n this is `fit`.

    >>> thin = fit_worst([1.74, 1.82, 1.91, 1.95, 2.02, 2.08, 2.09, 2.10], 0.5)
    >>> thin.n, thin.units, round(thin.location, 3), round(thin.scale, 3)
    (4, 8, 1.983, 0.083)
    """
    checks.one_of("tail", tail, TAILS)
    values = checks.sample("readings", readings, FEWEST_READINGS)
    share = 1.0 if worst_share == 1 else checks.fraction("worst_share", worst_share)
    kept = math.ceil(share * values.size - 1e-9)
    if kept == values.size:
        return fit(values, tail)
    if kept < FEWEST_READINGS:
        raise Refusal(
            "worst_share", f"keeps {kept} of the {values.size} readings, and {FEWEST_READINGS} are needed"
        )
    sign = 1.0 if tail == "min" else -1.0
    ordered = np.sort(sign * values)
    if ordered[0] == ordered[-1]:
        raise Refusal("readings", f"all {values.size} are equal")
    worst = rounding.spread(ordered)[:kept]
    censored = np.zeros(kept)
    censored[-1] = values.size - kept
    location, scale = location_and_scale(worst, 1 + censored, np.ones(kept))
    return GumbelFit(sign * worst, tail, kept, sign * location, scale, censored)


def goodness_of_fit(fit: GumbelFit) -> GoodnessOfFit:
    """The Anderson-Darling test, allowing for both parameters having come from the same readings."""
    if fit.censored is not None:
        raise Refusal("fit", "must be of the whole sample, not a censored one")
    statistic = float(anderson_darling.statistic(fit.residuals))
    p_value = anderson_darling.p_value(statistic, fit.n)
    return GoodnessOfFit(statistic, p_value, p_value < SIGNIFICANCE)
