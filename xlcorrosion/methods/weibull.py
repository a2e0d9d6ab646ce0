"""The two-parameter Weibull law, F(x) = 1 − exp(−(x/scale)^shape), and its maximum-likelihood fit."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import checks, gumbel
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gumbel_mle import location_and_scale

MOST_UNITS = checks.MOST_COUNTED
FEWEST_TRUSTED = 3
# A steeper fit describes the rounding of the values, not their scatter.
_STEEPEST = 1e6
_LARGEST_LOG = 700.0


@dataclass(frozen=True, eq=False)
class Sample:
    """`counts` units stand at each of the `values`, and `failed` of them (all or none) failed there."""

    values: Floats
    counts: Floats
    failed: Floats
    n: int
    failures: int

    @property
    def suspensions(self) -> int:
        return self.n - self.failures

    @property
    def warning(self) -> str | None:
        """Why a fit to this sample, though it exists, should not be trusted."""
        if self.failures >= FEWEST_TRUSTED:
            return None
        few = "one failure" if self.failures == 1 else "two failures"
        return f"With only {few}, the shape is little more than a guess."


@dataclass(frozen=True)
class Weibull:
    """The law itself. It holds the logarithm of its scale, which is in the values' own unit."""

    shape: float
    log_scale: float

    def __post_init__(self) -> None:
        if not 0 < self.shape < _STEEPEST:
            raise Refusal("values", "they differ too little for a shape to be fitted")
        from_log(self.log_scale, "the scale")

    @property
    def scale(self) -> float:
        return math.exp(self.log_scale)

    @property
    def mean(self) -> float:
        """scale·Γ(1 + 1/shape)."""
        return from_log(self.log_scale + math.lgamma(1 + 1 / self.shape), "the mean")

    def life(self, probability: float) -> float:
        """The B-life: the value by which this share of units has failed."""
        return from_log(self.log_scale + gumbel.reduced_variate(probability) / self.shape, "that life")

    def reduced(self, age: float) -> float:
        """z = shape·ln(age/scale), which is −∞ at age 0."""
        if checks.finite("age", age) < 0:
            raise Refusal("age", f"cannot be negative, as {age:g} is")
        return self.shape * (math.log(age) - self.log_scale) if age else -math.inf

    def reliability(self, age: float) -> float:
        """The chance of surviving to `age`."""
        return survival_of(self.reduced(age))


@dataclass(frozen=True)
class WeibullFit(Weibull):
    """The law of greatest likelihood, with the sample that it came from."""

    sample: Sample


def from_log(logarithm: float, what: str) -> float:
    """e to this power, refusing what a float cannot hold."""
    if abs(logarithm) > _LARGEST_LOG:
        raise Refusal("values", f"they say too little to put a number on {what}")
    return math.exp(logarithm)


def survival_of(reduced: float) -> float:
    """R = exp(−e^z)."""
    return math.exp(-math.exp(min(reduced, _LARGEST_LOG)))


def sample(values: ArrayLike, censored: ArrayLike | None = None, counts: ArrayLike | None = None) -> Sample:
    """Lives or strengths above zero, in any one unit, in the order given.

    `censored` is true for a suspension: a unit that had not failed by its value. `counts` says how many
    units each value stands for; a value with none is left out.
    """
    numbers = checks.sample("values", values, 1)
    if numbers.min() <= 0:
        raise Refusal("values", f"must all be greater than 0, but one is {numbers.min():g}")
    units = np.ones(numbers.size)
    if censored is None and counts is None:
        return Sample(numbers, units, units, numbers.size, numbers.size)
    if counts is not None:
        units = _beside("counts", counts, numbers)
        if (wrong := units[(units < 0) | (units % 1 != 0)]).size:
            raise Refusal("counts", f"must be whole numbers of 0 or more, not {wrong[0]:g}")
        if not 0 < units.sum() <= MOST_UNITS:
            raise Refusal("counts", f"must add up to between 1 and {MOST_UNITS:,.0f}, not {units.sum():g}")
    flags = np.zeros(numbers.size) if censored is None else _beside("censored", censored, numbers)
    if not np.isin(flags, (0, 1)).all():
        raise Refusal("censored", "must be true or 1 for a suspension, and false or 0 for a failure")
    failed, kept = units * (1 - flags), units > 0
    return Sample(numbers[kept], units[kept], failed[kept], int(units.sum()), int(failed.sum()))


def _beside(argument: str, partner: ArrayLike, values: Floats) -> Floats:
    array = checks.sample(argument, partner, 0)
    if array.size != values.size:
        raise Refusal(argument, f"has {array.size} entries for {values.size} values")
    return array


def fit(data: Sample) -> WeibullFit:
    """The maximum-likelihood fit. It exists when some failure lies below the largest value.

    With r failures and c units at each x, the shape β is the one root of
    Σc·x^β·ln x / Σc·x^β − 1/β − (the failures' mean ln x), and scale^β = Σc·x^β / r. That is the Gumbel
    root on ln x, and equation 8 of Maciel et al. with its missing term −1/β restored.

    >>> law = fit(sample([1, 2, 3, 4, 5, 6], [0, 0, 0, 0, 0, 1], [1, 1, 1, 1, 1, 100]))
    >>> print(f"{law.shape:.4f} {law.scale:.3f}")
    1.2155 71.832
    """
    if data.n == data.failures == 1:
        raise Refusal("values", "at least 2 are needed, not 1")
    counts = None if data.n == data.values.size else data.counts
    failed = data.failed if data.suspensions else None
    location, spread = location_and_scale(np.log(data.values), counts, failed, "values")
    return WeibullFit(1 / spread, location, data)
