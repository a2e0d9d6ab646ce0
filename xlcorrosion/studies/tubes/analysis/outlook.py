"""The thinnest tube that was not inspected, and what a larger sample would buy."""

from bisect import bisect_left
from dataclasses import dataclass, replace

import numpy as np

from xlcorrosion.methods import gumbel_exact, sampling
from xlcorrosion.methods.gumbel import GumbelFit
from xlcorrosion.studies.tubes.analysis.inspection import Inspection, counted_ucl
from xlcorrosion.studies.tubes.records.basis import Basis

TYPICAL_BUNDLES = (100, 250, 500, 1000, 2500)
_MULTIPLES = (1, 2, 4, 8)
_LARGEST_SAMPLE = 10_000


@dataclass(frozen=True)
class WorstTube:
    """For a bundle of this many `tubes`, `unseen` of them in service and not read.

    `wall` is the prediction bound for the thinnest, in mm, where a law was fitted. Whatever the law, at most
    `worse` tubes are thinner than the thinnest reading.
    """

    tubes: int
    unseen: int
    wall: float | None
    worse: int


@dataclass(frozen=True)
class LargerSample:
    """The UCL, and the worst-tube bound in mm, to expect from `n` readings like the present ones."""

    n: int
    ucl: float | None
    worst: float


@dataclass(frozen=True)
class Outlook:
    """`larger` is worked out for the `bundle`, by Gumbel: not at all where the tail has a say."""

    worst: tuple[WorstTube, ...]
    bundle: WorstTube
    larger: tuple[LargerSample, ...]


def look_ahead(latest: Inspection, basis: Basis) -> Outlook:
    n, fit = latest.sample.n, latest.fit
    sizes = [basis.tubes] if basis.tubes else [size for size in TYPICAL_BUNDLES if size > n] or [2 * n]
    worst = tuple(_worst(latest, size, basis) for size in sizes)
    bundle = worst[len(worst) // 2]
    if latest.governing_tail or fit is None:
        return Outlook(worst, bundle, ())
    total = n + bundle.unseen
    larger = (
        LargerSample(times * n, _ucl(latest, times * n, basis), _worst_of(fit, times, total, basis))
        for times in _MULTIPLES
        if times * n <= total
    )
    return Outlook(worst, bundle, tuple(larger))


def _worst(latest: Inspection, tubes: int, basis: Basis) -> WorstTube:
    n = latest.sample.n
    total = tubes if latest.sample.unseen is None else n + latest.sample.unseen
    wall = gumbel_exact.worst_bound(latest.fit, total, basis.confidence) if latest.fit else None
    if wall is not None and (tail := latest.governing_tail):
        wall = min(wall, tail.worst(total, basis.confidence))
    return WorstTube(tubes, total - n, wall, sampling.units_worse(n, total, basis.confidence))


def _worst_of(fit: GumbelFit, times: int, total: int, basis: Basis) -> float:
    censored = None if fit.censored is None else np.tile(fit.censored, times)
    larger = replace(fit, readings=np.tile(fit.readings, times), n=times * fit.n, censored=censored)
    return gumbel_exact.worst_bound(larger, total, basis.confidence)


def _ucl(latest: Inspection, n: int, basis: Basis) -> float | None:
    """From `n` readings like the present ones, by the most cautious of the Gumbel fits, or else by count."""
    if basis.required is None:
        return None
    if latest.fit is None:
        return counted_ucl(0, n, latest.sample, basis)
    return max(
        gumbel_exact.ucl_with_more_readings(fit, basis.required, basis.confidence, n * fit.n // fit.units)
        for fit in filter(None, (latest.fit, latest.thin))
    )


def readings_to_pass(latest: Inspection, basis: Basis) -> int | None:
    """The readings in all that would bring too high a UCL down to the allowed probability.

    None where it is not too high, where no sample would, or where the tail has a say.
    """
    sample, estimate = latest.sample, latest.governing
    if (
        estimate is None
        or estimate.ucl <= basis.allowed
        or latest.governing_tail
        or basis.fails(latest.thinnest)
    ):
        return None

    def passes(n: int) -> bool:
        return (_ucl(latest, n, basis) or 0.0) <= basis.allowed

    most = max(_LARGEST_SAMPLE, sample.n) if sample.unseen is None else sample.n + sample.unseen
    return bisect_left(range(most), True, lo=sample.n, key=passes) if passes(most) else None
