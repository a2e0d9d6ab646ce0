"""Constant failure rates: from one sample, pooled over installations, or updated from a prior.

Rates are per 10⁶ hours and times are in hours. Source: J. Q. da Fonseca, "Método para estimação da taxa de
falha de equipamentos por meio de atualização bayesiana", UFSC, 2021, which follows the OREDA handbook.
"""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Floats, Refusal

MILLION = 1e6
CONFIDENCE = 0.90
Method = Literal["classical", "pooled", "bayes"]


@dataclass(frozen=True)
class Gamma:
    """What is known of a rate λ: a density ∝ λ^(α−1)·e^(−βλ), with β in 10⁶ hours.

    >>> posterior = prior(123.75, 196.22).updated(5, [698, 23125, 3534, 1720, 10842])
    >>> round(posterior.mean, 2), [round(bound, 2) for bound in posterior.interval(0.9)]
    (125.14, [51.51, 224.85])
    """

    alpha: float
    beta: float

    @property
    def mean(self) -> float:
        return self.alpha / self.beta

    @property
    def sd(self) -> float:
        return math.sqrt(self.alpha) / self.beta

    def interval(self, confidence: float) -> tuple[float, float]:
        """Two-sided, with equal tails."""
        tail = (1 - checks.fraction("confidence", confidence)) / 2
        lower, upper = special.gammaincinv(self.alpha, tail), special.gammainccinv(self.alpha, tail)
        return float(lower) / self.beta, float(upper) / self.beta

    def density(self, rates: Floats) -> Floats:
        """At rates above zero."""
        scaled = self.beta * rates
        logs = special.xlogy(self.alpha - 1, scaled) - scaled - special.gammaln(self.alpha)
        return np.asarray(self.beta * np.exp(logs))

    def updated(self, failures: ArrayLike, hours: ArrayLike) -> "Gamma":
        """Bayes' rule: α + Σ failures, β + Σ hours/10⁶. Hours without a failure count too."""
        count, time = float(_counts(failures).sum()), float(_times(hours).sum())
        if count and not time:
            raise Refusal("hours", "add up to 0, though there are failures")
        return Gamma(self.alpha + count, self.beta + time / MILLION)

    def hazard(self, mission_hours: float) -> float:
        """−ln of the chance of no failure in τ, which averaged over the rate is (β/(β + τ))^α."""
        if checks.finite("mission_hours", mission_hours) < 0:
            raise Refusal("mission_hours", f"must be 0 or more, not {mission_hours:g}")
        return self.alpha * math.log1p(mission_hours / MILLION / self.beta)


@dataclass(frozen=True)
class Estimate:
    """A rate with its two-sided interval. `laws` are the independent rates that add up to it."""

    method: Method
    mean: float
    sd: float
    lower: float
    upper: float
    laws: tuple[Gamma, ...]

    @property
    def mttf(self) -> float:
        """The mean time to failure at the mean rate, in hours."""
        if not self.mean:
            raise Refusal("failures", "there are none, so the MTTF has only a lower bound (mttf_lower)")
        return MILLION / self.mean

    @property
    def gamma(self) -> Gamma:
        """The gamma law with this mean and SD."""
        if not self.mean:
            raise Refusal("failures", "there are none, so no gamma law fits")
        return prior(self.mean, self.sd)

    def reliability(self, mission_hours: float) -> float:
        """The chance of no failure in the mission."""
        return math.exp(-sum(law.hazard(mission_hours) for law in self.laws))

    def chance(self, mission_hours: float) -> float:
        """The chance of at least one failure in the mission."""
        return -math.expm1(-sum(law.hazard(mission_hours) for law in self.laws))


@dataclass(frozen=True)
class PriorCheck:
    """The failures that a prior expects in some hours, and its chances of as many and as few as were seen."""

    expected: float
    as_many: float
    as_few: float

    @property
    def p_value(self) -> float:
        """Two-sided."""
        return min(2 * self.as_many, 2 * self.as_few, 1.0)


def prior(mean: float, sd: float) -> Gamma:
    """The gamma law with this mean and SD: β = mean/SD², α = β·mean.

    >>> round(prior(123.75, 196.22).beta, 6)
    0.003214
    """
    ratio = checks.positive("prior_mean", mean) / checks.positive("prior_sd", sd)
    law = Gamma(ratio * ratio, ratio / sd)
    if not (0 < law.alpha < math.inf and 0 < law.beta < math.inf):
        raise Refusal("prior_sd", f"{sd:g} is out of all proportion to the mean, {mean:g}")
    return law


def bayes(laws: Sequence[Gamma], confidence: float = CONFIDENCE) -> Estimate:
    """The sum of independent rates, such as the posteriors of failure modes.

    The mean, SD and chance of failing are exact. So is the interval of one law; that of several is the
    interval of the gamma law with the same mean and SD.
    """
    mean, sd = sum(law.mean for law in laws), math.hypot(*(law.sd for law in laws))
    whole = laws[0] if len(laws) == 1 else prior(mean, sd)
    return Estimate("bayes", mean, sd, *whole.interval(confidence), tuple(laws))


def classical(failures: float, hours: float, confidence: float = CONFIDENCE) -> Estimate:
    """One homogeneous sample: n/t, from χ²(tail; 2n)/2t to χ²(1 − tail; 2n + 2)/2t, with SD √n/t.

    Its chance of failing averages over the law behind the upper bound, a gamma with α = n + 1 and β = t,
    so that a short record with no failure does not promise that there will be none.

    >>> rate = classical(0, 1e5)
    >>> rate.mean, rate.lower, round(rate.upper, 2)
    (0.0, 0.0, 29.96)
    """
    count, time = checks.counted("failures", failures, 0), _millions(hours)
    cautious = Gamma(count + 1, time)
    lower = Gamma(count, time).interval(confidence)[0] if count else 0.0
    upper = cautious.interval(confidence)[1]
    return Estimate("classical", count / time, math.sqrt(count) / time, lower, upper, (cautious,))


def pool(failures: ArrayLike, hours: ArrayLike, confidence: float = CONFIDENCE) -> Estimate:
    """OREDA's estimator for k installations whose rates differ. The interval is that of their spread.

    θ₁ = Σn/Σt, V = Σ(nᵢ − θ₁tᵢ)²/tᵢ and σ² = (V − (k − 1)θ₁)·Σt/((Σt)² − Σt²). The mean weights nᵢ/tᵢ by
    1/(θ₁/tᵢ + σ²). Where σ² ≤ 0 they are one sample, and the method is "classical".

    >>> rate = pool([2, 18], [1e6, 1e6])
    >>> rate.method, round(rate.mean, 6), round(rate.sd**2, 6), pool([9, 11], [1e6, 1e6]).method
    ('pooled', 10.0, 118.0, 'classical')
    """
    counts, times = _installations(failures, hours)
    count, time = float(counts.sum()), float(times.sum())
    # In units of the total time, so that no scale of the hours overflows.
    shares = times / time
    if not shares.all():
        raise _disproportion(times)
    by_chance = (counts.size - 1) * count
    excess = float(((counts - count * shares) ** 2 / shares).sum()) - by_chance
    if counts.size == 1 or not count or excess <= 1e-12 * by_chance:
        return classical(count, time, confidence)
    variance = excess / (2 * float(shares[1:] @ shares.cumsum()[:-1]))  # 1 − Σ shares², without cancelling
    weights = 1 / (count / shares + variance)
    mean = float(np.average(counts / shares, weights=weights)) if weights.any() else math.nan
    law = Gamma(mean * mean / variance, mean / variance * time / MILLION)
    if not (0 < law.alpha < math.inf and 0 < law.beta < math.inf):
        raise _disproportion(times)
    return Estimate("pooled", law.mean, law.sd, *law.interval(confidence), (law,))


def homogeneity(failures: ArrayLike, hours: ArrayLike) -> float:
    """The p-value of Pearson's χ² test that installations share one rate. Rough when failures are few."""
    counts, times = _installations(failures, hours)
    if counts.size == 1 or not counts.any():
        return 1.0
    expected = counts.sum() * (times / times.sum())
    return float(special.chdtrc(counts.size - 1, ((counts - expected) ** 2 / expected).sum()))


def check_prior(law: Gamma, failures: float, hours: float) -> PriorCheck:
    """Under the prior, the count of failures in t is negative binomial with α and p = β/(β + t).

    >>> round(check_prior(Gamma(1, 1), 3, 1e6).as_many, 6)
    0.125
    """
    count, time = checks.counted("failures", failures, 0), _millions(hours)
    as_many = special.betainc(count, law.alpha, time / (law.beta + time)) if count else 1.0
    as_few = special.betainc(law.alpha, count + 1, law.beta / (law.beta + time))
    return PriorCheck(law.mean * time, float(as_many), float(as_few))


def _disproportion(times: Floats) -> Refusal:
    return Refusal("hours", f"{times.min():g} to {times.max():g} are out of all proportion")


def _millions(hours: float) -> float:
    if not (time := checks.positive("hours", hours) / MILLION):
        raise Refusal("hours", f"{hours:g} is too short to give a rate")
    return time


def _counts(failures: ArrayLike) -> Floats:
    counts = checks.sample("failures", failures, 1)
    if (bad := counts[(counts < 0) | (counts % 1 != 0)]).size:
        raise Refusal("failures", f"{bad[0]:g} is not a whole number of 0 or more")
    checks.counted("failures", counts.max(), 0)
    return counts


def _times(hours: ArrayLike) -> Floats:
    times = checks.sample("hours", hours, 1)
    if times.min() < 0:
        raise Refusal("hours", f"{times.min():g} is negative")
    if times.max() > sys.float_info.max / times.size:
        raise Refusal("hours", f"{times.max():g} is too large to add up")
    return times


def _installations(failures: ArrayLike, hours: ArrayLike) -> tuple[Floats, Floats]:
    counts, times = _counts(failures), _times(hours)
    if counts.size != times.size:
        raise Refusal("hours", f"there are {times.size} for {counts.size} counts of failures")
    if not times.all():
        raise Refusal("hours", f"installation {times.argmin() + 1} has 0; each needs some time in service")
    return counts, times
