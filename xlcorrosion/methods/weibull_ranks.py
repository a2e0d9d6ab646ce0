"""Weibull fits by rank regression, and how they compare with maximum likelihood (Maciel et al.)."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from xlcorrosion.methods import checks, weibull
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.weibull import Sample, Weibull

METHODS = ("mean", "benard", "white1", "white2", "kaplan_meier", "exact")
DIRECTIONS = ("y", "x")
MOST_RANKS = 1_000_000
MOST_SIZES = 200
_MOST_PASSES = 300
# The a of F = (j − a)/(n + 1 − 2a).
_OFFSETS = {"mean": 0.0, "benard": 0.3, "white1": 0.375, "white2": 0.5}


@dataclass(frozen=True)
class RankFit(Weibull):
    """A straight line through the probability plot."""

    r_squared: float


@dataclass(frozen=True)
class Comparison:
    """The rank estimators beside the MLE on `n` units. One that has no fit is not in `ranked`."""

    n: int
    mle: Weibull
    ranked: dict[str, RankFit]

    def error(self, method: str) -> tuple[float, float]:
        """How far the shape and the scale are above the MLE's, in percent."""
        law = self.ranked[method]
        return 100 * (law.shape / self.mle.shape - 1), 100 * (law.scale / self.mle.scale - 1)


@dataclass(frozen=True)
class RmsError:
    """Root-mean-square differences from the MLE over the batch sizes: as they are, and in percent."""

    shape: float
    scale: float
    shape_percent: float
    scale_percent: float


@dataclass(frozen=True)
class RankStudy:
    """`sizes` has each batch size that has a fit, smallest first."""

    sizes: tuple[Comparison, ...]
    rms: dict[str, RmsError]


def plotting_positions(n: int, method: str = "benard") -> Floats:
    """The share failed, F, at each of `n` ordered failures of a complete sample.

    >>> plotting_positions(3, "mean").tolist(), plotting_positions(2, "kaplan_meier").tolist()
    ([0.25, 0.5, 0.75], [0.5, 1.0])
    """
    if checks.whole("n", n, 1) > MOST_RANKS:
        raise Refusal("n", f"must be at most {MOST_RANKS:,}, not {n:,}")
    checks.one_of("method", method, METHODS)
    ranks = np.arange(1.0, n + 1)
    return ranks / n if method == "kaplan_meier" else _share(ranks, n, method)


def _share(ranks: Floats, n: int, method: str) -> Floats:
    if method == "exact":
        return np.asarray(betaincinv(ranks, n + 1 - ranks, 0.5))
    return (ranks - _OFFSETS[method]) / (n + 1 - 2 * _OFFSETS[method])


def points(data: Sample, method: str = "benard", which: Floats | None = None) -> tuple[Floats, Floats]:
    """The failures in order, and F at each; or only `which` of them, counting from 1.

    A suspension has no point, but lengthens the steps after it (Johnson's adjusted ranks), and is taken
    to outlast a failure at the same value. Ties take successive steps. A Kaplan-Meier F of 1 is left out.

    >>> values, shares = points(weibull.sample([10, 20, 30], censored=[0, 1, 0]), "mean")
    >>> values.tolist(), shares.round(3).tolist()
    ([10.0, 30.0], [0.25, 0.625])
    """
    checks.one_of("method", method, METHODS)
    if not data.is_plain:
        raise Refusal("method", "units with entry ages or intervals have no ranks; use mle")
    if which is None:
        if data.failures > MOST_RANKS:
            raise Refusal("counts", f"rank regression takes at most {MOST_RANKS:,} failures; use mle")
        which = np.arange(1.0, data.failures + 1)
    order = np.lexsort((data.failed == 0, data.values))
    counts, failing = data.counts[order], data.failed[order] > 0
    at_risk = (data.n - counts.cumsum() + counts)[failing]
    values, counts = data.values[order][failing], counts[failing]
    # Johnson's rank over n + 1 is the product-limit estimate with one more unit at risk throughout.
    product_limit = method == "kaplan_meier"
    at_risk += 0 if product_limit else 1
    log_before = np.concatenate(([0.0], np.log1p(-counts[:-1] / at_risk[:-1]).cumsum()))
    ends = counts.cumsum()
    row = np.searchsorted(ends, which)
    part = (which - (ends - counts)[row]) / at_risk[row]
    row, part = row[part < 1], part[part < 1]
    shares = -np.expm1(log_before[row] + np.log1p(-part))
    return values[row], shares if product_limit else _share(shares * (data.n + 1), data.n, method)


def turnbull_points(fit: weibull.WeibullFit) -> tuple[Floats, Floats]:
    """Ages, and the share failed by each, for a plot of units with entry ages or intervals.

    This is Turnbull's estimate, with one more unit at risk throughout so that it never reaches 1: on plain
    data it gives the mean ranks. Ages at which no unit was watched take their hazard from the fit.

    >>> lives = weibull.sample([10, 20, 30], censored=[0, 1, 0], upper=[10, 20, 35])
    >>> [each.round(3).tolist() for each in turnbull_points(weibull.fit(lives))]
    [[10.0, 35.0], [0.25, 0.625]]
    """
    data = fit.sample
    (entry, values, upper), failing = data.ages, data.failed > 0
    ages, counts = np.unique(upper[failing]), data.failed[failing]
    last = np.searchsorted(ages, upper[failing])
    first = np.minimum(np.searchsorted(ages, values[failing], "right"), last)

    def so_far(cells: ArrayLike, weights: Floats) -> Floats:
        return np.bincount(np.asarray(cells), weights, ages.size + 1).cumsum()[:-1].astype(float)

    entered = np.searchsorted(ages, entry, "right")
    entered[failing] = np.minimum(entered[failing], first)
    watched = so_far(entered, data.counts) - so_far(
        np.searchsorted(ages, values, "right"), data.counts - data.failed
    )
    hazards = np.full(ages.size, 1 / (ages.size + 1))
    for _ in range(_MOST_PASSES):
        log_alive = np.concatenate(([0.0], np.log1p(-hazards).cumsum()))
        alive = np.maximum(np.exp(log_alive), 1e-12)
        weights = counts / np.maximum(alive[first] - alive[last + 1], 1e-14)
        deaths = np.maximum(-np.diff(alive) * (so_far(first, weights) - so_far(last + 1, weights)), 0.0)
        before, hazards = hazards, deaths / (np.maximum(watched - deaths.cumsum(), 0.0) + deaths + 1)
        if np.allclose(hazards, before, rtol=1e-4, atol=1e-12):
            break
    order = np.argsort(entry)
    starts, reached = entry[order], np.concatenate(([0.0], np.maximum.accumulate(upper[order])[:-1]))
    gaps = starts > reached
    unseen = np.diff((np.array([reached[gaps], starts[gaps]]) / fit.scale) ** fit.shape, axis=0)[0]
    hazard = so_far(np.searchsorted(ages, starts[gaps]), unseen) - np.log1p(-hazards).cumsum()
    return ages[deaths > 0.05], -np.expm1(-hazard[deaths > 0.05])


def fit(data: Sample, method: str = "benard", regress: str = "y") -> RankFit:
    """Least squares of y = ln(−ln(1 − F)) on ln x (`regress` is y), or of ln x on y (`regress` is x).

    >>> law = fit(weibull.sample([30, 49, 82, 90, 96, 125, 151, 172, 199, 236]), "benard", "x")
    >>> print(f"{law.shape:.6f} {law.scale:.4f}")
    1.745741 141.3251
    """
    checks.one_of("regress", regress, DIRECTIONS)
    if not data.failures:
        raise Refusal("values", "there is no failure to fit")
    values, shares = points(data, method)
    x, y = np.log(values), np.log(-np.log1p(-shares))
    if not x.size or x[0] == x[-1]:
        last = " besides the last" if values.size < data.failures else ""
        raise Refusal("values", f"a line needs failures at two different values{last}")
    across, up = x - x.mean(), y - y.mean()
    xx, xy, yy = float(across @ across), float(across @ up), float(up @ up)
    shape = xy / xx if regress == "y" else yy / xy
    return RankFit(shape, float(x.mean() - y.mean() / shape), min(xy * xy / (xx * yy), 1.0))


def compare(data: Sample) -> Comparison:
    """Every estimator on one sample, regressing y on x as the paper does."""
    mle, ranked = weibull.fit(data), {}
    for method in METHODS:
        with suppress(Refusal):
            ranked[method] = fit(data, method)
    return Comparison(data.n, mle, ranked)


def study(values: ArrayLike, step: int = 5) -> RankStudy:
    """Compare the estimators on the first `step`, 2·`step`, … values in the order given, and on all."""
    data = weibull.sample(values)
    step = checks.whole("step", step, 2)
    if data.n > step * MOST_SIZES:
        raise Refusal("step", f"must be at least {math.ceil(data.n / MOST_SIZES)} for {data.n:,} values")
    whole, sizes = compare(data), []
    for size in range(step, data.n, step):
        with suppress(Refusal):
            sizes.append(compare(weibull.sample(data.values[:size])))
    sizes.append(whole)
    return RankStudy(tuple(sizes), {method: _rms(sizes, method) for method in whole.ranked})


def _rms(sizes: list[Comparison], method: str) -> RmsError:
    errors = [
        (law.shape - each.mle.shape, law.scale - each.mle.scale, *each.error(method))
        for each in sizes
        if (law := each.ranked.get(method))
    ]
    return RmsError(*(math.hypot(*column) / math.sqrt(len(errors)) for column in zip(*errors, strict=True)))
