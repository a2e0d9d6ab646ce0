"""The two-parameter Weibull law, F(x) = 1 − exp(−(x/scale)^shape), and its maximum-likelihood fit."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import checks, gumbel
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gumbel_mle import location_and_scale
from xlcorrosion.methods.weibull_watched import Likelihood

MOST_UNITS = checks.MOST_COUNTED
FEWEST_TRUSTED = 3
# A steeper fit describes the rounding of the values, not their scatter.
_STEEPEST = 1e6
_LARGEST_LOG = 700.0


@dataclass(frozen=True, eq=False)
class Sample:
    """`counts` units stand at each of the `values`, and `failed` of them (all or none) failed there.

    `entry` has the ages at which they came under watch, and is None if all were watched from new. `upper`
    has the age by which each had failed, and is None if that is always the value itself, as it is for a
    suspension.
    """

    values: Floats
    counts: Floats
    failed: Floats
    n: int
    failures: int
    entry: Floats | None = None
    upper: Floats | None = None

    @property
    def is_plain(self) -> bool:
        """Whether every unit was watched from new, and every failure's age is known."""
        return self.entry is None and self.upper is None

    @property
    def late_entries(self) -> int:
        """The units that were not watched from new."""
        return int(self.counts[self.ages[0] > 0].sum())

    @property
    def intervals(self) -> int:
        """The failures that are known only to lie between two ages."""
        return int(self.counts[self.ages[2] > self.values].sum())

    @property
    def ages(self) -> tuple[Floats, Floats, Floats]:
        """Each row's entry age, value and upper end."""
        entry = np.zeros(self.values.size) if self.entry is None else self.entry
        return entry, self.values, self.values if self.upper is None else self.upper

    def likelihood(self, centre: float, slope: float) -> Likelihood:
        return Likelihood(self.ages, self.counts, self.failed, centre, slope)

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


def sample(
    values: ArrayLike,
    censored: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    upper: ArrayLike | None = None,
) -> Sample:
    """Lives or strengths above zero, in any one unit, in the order given.

    `censored` is true for a suspension: a unit that had not failed by its value. `counts` says how many
    units each value stands for; a value with none is left out. `entry` is the age at which a unit came under
    watch. A unit with an `upper` end failed between its value, which may then be 0, and that; NaN is none.
    """
    numbers = checks.sample("values", values, 1)
    ends = numbers
    if upper is not None:
        given = np.array(upper, dtype=float).ravel()
        ends = np.where(
            np.isnan(given), numbers, _beside("upper", np.where(np.isnan(given), 0, given), numbers)
        )
        _in_order("upper", numbers, ends, "{1:g} is below its value, {0:g}")
    if (least := min(ends.min(), numbers.min() or 1.0)) <= 0:
        raise Refusal("values", f"must all be greater than 0, but one is {least:g}")
    units = np.ones(numbers.size)
    if censored is None and counts is None and entry is None and upper is None:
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
    _in_order("upper", flags * ends, numbers, "{0:g} says that a unit failed, but it is marked as censored")
    starts = np.zeros(numbers.size)
    if entry is not None:
        starts = _beside("entry", entry, numbers)
        _in_order("entry", np.zeros(starts.size), starts, "cannot be negative, as {1:g} is")
        # A unit found failed at its first inspection was sound when it came under watch.
        numbers = np.where(numbers == 0, np.minimum(starts, ends), numbers)
        _in_order("entry", starts, numbers, "{0:g} is after the unit's own value, {1:g}")
    failed, kept = units * (1 - flags), units > 0
    return Sample(
        numbers[kept],
        units[kept],
        failed[kept],
        int(units.sum()),
        int(failed.sum()),
        starts[kept] if starts[kept].any() else None,
        ends[kept] if (ends > numbers)[kept].any() else None,
    )


def _in_order(argument: str, earlier: Floats, later: Floats, message: str) -> None:
    if (wrong := np.flatnonzero(earlier > later)).size:
        raise Refusal(argument, message.format(earlier[wrong[0]], later[wrong[0]]))


def _beside(argument: str, partner: ArrayLike, values: Floats) -> Floats:
    array = checks.sample(argument, partner, 0)
    if array.size != values.size:
        raise Refusal(argument, f"has {array.size} entries for {values.size} values")
    return array


def fit(data: Sample) -> WeibullFit:
    """The maximum-likelihood fit. It exists when some failure lies below the largest value.

    With r failures and c units at each x, the shape β is the one root of
    Σc·x^β·ln x / Σc·x^β − 1/β − (the failures' mean ln x), and scale^β = Σc·x^β / r. That is the Gumbel
    root on ln x, and equation 8 of Maciel et al. with its missing term −1/β restored. With entry ages or
    intervals it is the root of the profile of the likelihood in `weibull_watched`.

    >>> law = fit(sample([1, 2, 3, 4, 5, 6], [0, 0, 0, 0, 0, 1], [1, 1, 1, 1, 1, 100]))
    >>> print(f"{law.shape:.4f} {law.scale:.3f}")
    1.2155 71.832
    """
    if data.n == data.failures == 1:
        raise Refusal("values", "at least 2 are needed, not 1")
    if not data.is_plain:
        return _fit_watched(data)
    counts = None if data.n == data.values.size else data.counts
    failed = data.failed if data.suspensions else None
    location, spread = location_and_scale(np.log(data.values), counts, failed, "values")
    return WeibullFit(1 / spread, location, data)


def _fit_watched(data: Sample) -> WeibullFit:
    entry, values, upper = data.ages
    if not data.failures:
        raise Refusal("values", "there is no failure to fit")
    if not (sound := values[values > entry]).size:
        raise Refusal("values", "no unit was seen sound for any time, so no fit exists")
    if sound.max() <= upper[data.failed > 0].min():
        # Every unit may then have failed at one age, and a steeper law is always likelier.
        raise Refusal("values", "no unit is known to have outlived a failure, so no fit exists")
    logs = np.log(upper)
    centre, slope = (
        float(logs.max()),
        1 / float(logs.max() - np.log(values[values > 0].min(initial=upper.min()))),
    )
    a, w = data.likelihood(centre, slope).fit()
    return WeibullFit(w * slope, centre - a / (w * slope), data)
