"""The thinnest tube that was not inspected, and what a larger sample would buy."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import gumbel, gumbel_exact
from xlcorrosion.methods.gumbel import GumbelFit
from xlcorrosion.studies.tubes.analysis.inspection import Inspection
from xlcorrosion.studies.tubes.records.basis import Basis

TYPICAL_BUNDLES = (100, 250, 500, 1000, 2500)
_MULTIPLES = (1, 2, 4, 8)
_LARGEST_SAMPLE = 10_000


@dataclass(frozen=True)
class WorstTube:
    """The prediction bound, in mm, for the thinnest wall in a bundle of this many tubes."""

    tubes: int
    wall: float


@dataclass(frozen=True)
class LargerSample:
    """The UCL, and the worst-tube bound in mm, to expect from `n` readings like the present ones."""

    n: int
    ucl: float | None
    worst: float


@dataclass(frozen=True)
class Outlook:
    """`larger` is worked out for a bundle of `bundle` tubes, by Gumbel: not at all where the tail has a say.

    `enough` is the number of readings in all that would bring a UCL that is too high down to the allowed
    probability; None where it is not too high, or no sample would.
    """

    worst: tuple[WorstTube, ...]
    bundle: int
    larger: tuple[LargerSample, ...]
    enough: int | None

    @property
    def worst_in_bundle(self) -> float:
        return next(each.wall for each in self.worst if each.tubes == self.bundle)


def look_ahead(latest: Inspection, basis: Basis) -> Outlook:
    fit = latest.fit
    sizes = (
        [basis.tubes] if basis.tubes else [size for size in TYPICAL_BUNDLES if size > fit.n] or [2 * fit.n]
    )
    worst = tuple(_worst(latest, size, basis) for size in sizes)
    bundle = sizes[len(sizes) // 2]
    if latest.governing_tail:
        return Outlook(worst, bundle, (), None)
    larger = tuple(_repeated(fit, times, bundle, basis) for times in _MULTIPLES if times * fit.n <= bundle)
    return Outlook(worst, bundle, larger, _enough(fit, basis))


def _worst(latest: Inspection, tubes: int, basis: Basis) -> WorstTube:
    wall = gumbel_exact.worst_bound(latest.fit, tubes, basis.confidence)
    if tail := latest.governing_tail:
        wall = min(wall, tail.worst(tubes, basis.confidence))
    return WorstTube(tubes, wall)


def _repeated(fit: GumbelFit, times: int, bundle: int, basis: Basis) -> LargerSample:
    larger = gumbel.fit(np.tile(fit.readings, times))
    ucl = None if basis.required is None else gumbel_exact.ucl(larger, basis.required, basis.confidence)
    return LargerSample(larger.n, ucl, gumbel_exact.worst_bound(larger, bundle, basis.confidence))


def _enough(fit: GumbelFit, basis: Basis) -> int | None:
    required = basis.required
    if required is None or fit.worst_reading <= required:
        return None

    def passes(n: int) -> bool:
        return gumbel_exact.ucl_with_more_readings(fit, required, basis.confidence, n) <= basis.allowed

    most = max(basis.tubes or _LARGEST_SAMPLE, fit.n)
    if passes(fit.n) or not passes(most):
        return None
    return bisect_left(range(most), True, lo=fit.n, key=passes)
