"""What one inspection says of the bundle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import gpd_bounds, gumbel, gumbel_exact, sampling
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gumbel import FEWEST_READINGS, GoodnessOfFit, GumbelFit
from xlcorrosion.studies.tubes.analysis.tail import Tail, fit_tail
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.samples import Sample

# From this many readings up, this share of them, the thinnest, is also fitted alone.
THIN_END_FROM, THIN_END = 20, 0.5
# Among tubes with no sized loss, fewer sized ones than this are counted and not fitted.
FEWEST_SIZED = 5


@dataclass(frozen=True)
class Estimate:
    """One model's answer: `gumbel`, `thin_end`, `gpd`, or `count`, which assumes no law.

    `pof` is the share of tubes below the required wall and `ucl` its upper confidence limit. `quantile`
    is the lower bound, in mm, of the wall that the allowed share of tubes is thinner than.
    """

    model: str
    pof: float
    ucl: float
    quantile: float


@dataclass(frozen=True)
class Inspection:
    """`fit` is Gumbel's to every sized reading, and is tested for `goodness` if there are no others.

    `estimates` has Gumbel's, the tail's where Gumbel is rejected, and the `thin` end's; none without a
    required wall. A `count` takes their place where every tube was read, or nothing can be fitted.
    `no_tail` says why peaks over threshold was tried and could not be fitted.
    """

    sample: Sample
    fit: GumbelFit | None
    goodness: GoodnessOfFit | None
    estimates: tuple[Estimate, ...]
    tail: Tail | None = None
    no_tail: str | None = None
    thin: GumbelFit | None = None
    count: Estimate | None = None

    @property
    def rejected(self) -> bool:
        return self.goodness is not None and self.goodness.rejected

    @property
    def governing_tail(self) -> Tail | None:
        """The tail, where it has a say in the verdict."""
        return self.tail if self.rejected else None

    @property
    def governing(self) -> Estimate | None:
        return self.count or _most_cautious(self.estimates)

    @property
    def for_trend(self) -> Estimate | None:
        """The thin end is fitted to the latest inspection alone, so it would put a step in the trend."""
        return _most_cautious([each for each in self.estimates if each.model != "thin_end"])

    @property
    def thinnest(self) -> float:
        return float(self.sample.walls.min())

    @property
    def mean(self) -> float:
        return float(self.sample.walls.mean())


def _most_cautious(estimates: Sequence[Estimate]) -> Estimate | None:
    """Figure by figure, named for the model with the highest UCL."""
    if not estimates:
        return None
    highest = max(estimates, key=lambda each: each.ucl)
    # The thin end is there for its bounds: the best estimate stays that of the whole sample.
    pof = max(each.pof for each in estimates if each.model != "thin_end")
    return Estimate(highest.model, pof, highest.ucl, min(each.quantile for each in estimates))


def inspect(sample: Sample, basis: Basis, latest: bool = False, cross_check: bool = False) -> Inspection:
    """The tail is fitted where Gumbel is rejected, or to `cross_check` it."""
    fit = _fit(sample, basis, 1.0)
    goodness = gumbel.goodness_of_fit(fit) if fit and fit.censored is None else None
    rejected = goodness is not None and goodness.rejected
    tail = no_tail = thin = count = None
    if goodness and not sample.complete and (rejected or cross_check):
        try:
            tail = fit_tail(sample.walls, basis)
        except Refusal as refusal:
            no_tail = refusal.message
    if fit and latest and not sample.complete and sample.n >= THIN_END_FROM and fit.n > THIN_END * sample.n:
        thin = _fit(sample, basis, THIN_END)
    found = [
        _estimate("gumbel", fit, basis),
        tail_estimate(tail, basis) if rejected and tail else None,
        _estimate("thin_end", thin, basis),
    ]
    if basis.required is not None and (sample.complete or not fit):
        count = _counted(sample, basis)
    return Inspection(sample, fit, goodness, tuple(filter(None, found)), tail, no_tail, thin, count)


def _fit(sample: Sample, basis: Basis, share: float) -> GumbelFit | None:
    """Tubes with no sized loss are censored, and with them any reading that such a tube could be under."""
    walls, sized = sample.walls, sample.sized
    if not sized.all():
        usable = sized & (walls <= walls[~sized].min()) & (walls != basis.nominal)
        if usable.sum() < FEWEST_SIZED or np.ptp(walls[usable]) == 0:
            return None
        share = min(share, usable.sum() / walls.size)
        # Where the others stand does not matter, so long as it is above the rest.
        walls = np.where(usable, walls, walls[usable].max() + np.ptp(walls[usable]))
    if walls.size < FEWEST_READINGS or np.ptp(walls) == 0:
        return None
    return gumbel.fit_worst(walls, share)


def _estimate(model: str, fit: GumbelFit | None, basis: Basis) -> Estimate | None:
    if fit is None or basis.required is None:
        return None
    ucl = gumbel_exact.ucl(fit, basis.required, basis.confidence)
    quantile = gumbel_exact.quantile_bound(fit, basis.allowed, basis.confidence)
    return Estimate(model, fit.probability(basis.required), ucl, quantile)


def tail_estimate(tail: Tail, basis: Basis) -> Estimate | None:
    if basis.required is None:
        return None
    pof, ucl = gpd_bounds.probability(tail.fit, tail.nominal - basis.required, basis.confidence)
    try:
        loss = gpd_bounds.quantile_bound(tail.fit, basis.allowed, basis.confidence)
    except Refusal:
        loss = tail.nominal  # The readings set no bound short of the whole wall.
    return Estimate("gpd", pof, ucl, tail.nominal - loss)


def _counted(sample: Sample, basis: Basis) -> Estimate:
    """In a full inspection, each tube that could not be read is taken to be among the worst."""
    walls, n, unseen = np.sort(sample.walls), sample.n, sample.unseen or 0
    failed = sum(basis.fails(each.wall) for each in sample.readings)
    if sample.complete:
        ucl, rank = (failed + unseen) / (n + unseen), math.ceil(basis.allowed * (n + unseen) - 1e-9) - unseen
    else:
        ucl, rank = (
            counted_ucl(failed, n, sample, basis),
            sampling.safe_rank(n, basis.allowed, basis.confidence),
        )
    return Estimate("count", failed / n, ucl, float(walls[max(rank, 1) - 1]))


def counted_ucl(failed: int, read: int, sample: Sample, basis: Basis) -> float:
    """With this many of the same bundle's tubes read. A small bundle is soon all seen."""
    if failed or sample.unseen is None:
        return sampling.share_bound(failed, read, basis.confidence)
    total = sample.n + sample.unseen
    return sampling.units_worse(read, total, basis.confidence) / total
