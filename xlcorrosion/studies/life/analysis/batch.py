"""One batch: its fit, its B-lives, and the estimators side by side."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from xlcorrosion.methods import gumbel, weibull, weibull_bounds, weibull_ranks
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.weibull import WeibullFit
from xlcorrosion.studies.life.records.basis import Basis
from xlcorrosion.studies.life.records.sample import Record, sample_of

SHARES = (0.01, 0.05, 0.1, 0.5)
_STEP, _MOST_SIZES = 5, 10
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class BLife:
    """The value by which `share` of the units has failed, and its one-sided lower bound."""

    share: float
    estimate: float
    lower: float

    @property
    def name(self) -> str:
        return f"B{100 * self.share:g}"


@dataclass(frozen=True)
class Batch:
    """`limit` is the B-life at the allowed probability; `reliability` is at the current age, with its bound.

    What is None could not be had from this sample, or was not asked for.
    """

    name: str
    fit: WeibullFit
    bounds: str
    shape_interval: tuple[float, float]
    scale_interval: tuple[float, float] | None
    mean: float | None
    lives: tuple[BLife, ...]
    limit: BLife | None
    reliability: tuple[float, float] | None
    goodness: gumbel.GoodnessOfFit | None
    estimators: weibull_ranks.Comparison
    by_size: weibull_ranks.RankStudy | None
    modes: tuple[str, ...]

    @property
    def hazard(self) -> Literal["rising", "falling", "undecided"]:
        """How the failure rate moves with age. The shape's whole interval must be on one side of 1."""
        lower, upper = self.shape_interval
        return "rising" if lower > 1 else "falling" if upper < 1 else "undecided"

    @property
    def headline(self) -> BLife:
        """The B-life that is judged, or else B10."""
        return self.limit or next(each for each in self.lives if each.share == 0.1)


def fit_batch(name: str, records: Sequence[Record], basis: Basis) -> Batch:
    """Raises Refusal where there is no fit."""
    data = sample_of(records)
    fit, confidence, age = weibull.fit(data), basis.confidence, basis.age
    lives = {
        share: BLife(share, fit.life(share), weibull_bounds.life_bound(fit, share, confidence))
        for share in sorted({*SHARES, basis.allowed or SHARES[0]})
    }
    logs = weibull_bounds.as_gumbel(fit)
    # Counts mostly mean grouped values, whose ties would fail the test whatever the law.
    testable = logs if data.n == data.values.size >= gumbel.FEWEST_READINGS else None
    modes = {each.mode.casefold(): each.mode for each in records if each.mode and not each.suspended}
    return Batch(
        name=name,
        fit=fit,
        bounds=weibull_bounds.kind(fit),
        shape_interval=weibull_bounds.shape_interval(fit, confidence),
        scale_interval=_if_finite(lambda: weibull_bounds.scale_interval(fit, confidence)),
        mean=_if_finite(lambda: fit.mean),
        lives=tuple(lives.values()),
        limit=lives[basis.allowed] if basis.allowed else None,
        reliability=None
        if age is None
        else (fit.reliability(age), weibull_bounds.reliability_bound(fit, age, confidence)),
        goodness=gumbel.goodness_of_fit(testable) if testable else None,
        estimators=weibull_ranks.compare(data),
        by_size=_by_size(data),
        modes=tuple(modes.values()),
    )


def _if_finite(work: Callable[[], _Value]) -> _Value | None:
    try:
        return work()
    except Refusal:
        return None


def _by_size(data: weibull.Sample) -> weibull_ranks.RankStudy | None:
    """The first few values are a fair small batch only if each row is one failure, and none was sorted."""
    steps = np.diff(data.values)
    is_sorted = (steps >= 0).all() or (steps <= 0).all()
    if is_sorted or not data.is_plain or not _STEP < data.values.size == data.n == data.failures:
        return None
    return weibull_ranks.study(data.values, _STEP * math.ceil(data.n / (_STEP * _MOST_SIZES)))
