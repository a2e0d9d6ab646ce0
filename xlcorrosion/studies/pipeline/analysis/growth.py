"""The rate at which each defect deepens: as stated, as measured between two runs, or from the line's age."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from xlcorrosion.methods import pipe_growth
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_growth import Bias, Rates
from xlcorrosion.studies.pipeline.analysis.history import Overlay
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.survey import Survey

SOURCES = (None, "stated", "pooled", "own", "age")
_, STATED, POOLED, OWN, AGE = range(5)
_SHORTEST_YEARS = 0.5
_APART = 10  # With so many pairs on each side of the wall, the two are pooled apart.


@dataclass(frozen=True)
class Speeds:
    """In mm/year. Dates rest on `upper`, and probabilities on the `mean` and its `sd`."""

    upper: Floats
    mean: Floats
    sd: Floats

    def take(self, rows: Indices) -> "Speeds":
        return Speeds(self.upper[rows], self.mean[rows], self.sd[rows])


@dataclass(frozen=True)
class Fast:
    """A stretch that corrodes faster than the line: metres, and mm/year."""

    start: float
    end: float
    pairs: int
    rate: float


@dataclass(frozen=True)
class Pool:
    """The line's growth on one surface, or on both, outside its `fast` stretches; in mm/year."""

    surface: str | None
    pairs: int
    rate: float
    upper: float
    error: float
    fast: tuple[Fast, ...]


@dataclass(frozen=True)
class Measured:
    """Growth since the run of `overlay`. `change` is each pooled pair's, as a share of the wall.

    `proven` is the rate that the runs show beyond reasonable doubt, and `error` the tools' SD in a change.
    """

    overlay: Overlay
    bias: Bias | None
    pools: tuple[Pool, ...]
    change: Floats
    speeds: Speeds
    proven: Floats
    own: Flags
    error: Floats


@dataclass(frozen=True)
class Growth:
    """`source` indexes SOURCES."""

    speeds: Speeds
    source: Indices
    measured: Measured | None

    @property
    def rate(self) -> Floats:
        return self.speeds.upper


def find_growth(
    defects: Defects, now: Survey, overlays: list[Overlay], members: Flags, basis: Basis
) -> Growth:
    """From the latest earlier run that aligns. The `members` of a vendor's cluster count only through it."""
    usable = (each for each in overlays if each.matching and each.run.years >= _SHORTEST_YEARS)
    measured = next((_measure(defects, now, each, members, basis) for each in usable), None)
    mean = defects.depth / (basis.age / 2 if basis.age else np.nan)
    upper, sd, source = mean, np.zeros(len(defects)), np.where(np.isnan(mean), 0, AGE)
    if measured:
        found = measured.speeds
        # Where the earlier run did not look, or too few defects match, its age may still say worse.
        seen = np.isfinite(measured.overlay.before[defects.index]) & bool(measured.pools)
        taken = np.isfinite(found.upper) & (seen | ~(upper > found.upper))
        upper, mean, sd = (
            np.where(taken, *pair) for pair in ((found.upper, upper), (found.mean, mean), (found.sd, sd))
        )
        source = np.where(taken, np.where(measured.own, OWN, POOLED), source)
    stated = np.isfinite(defects.rate)
    speeds = Speeds(np.where(stated, defects.rate, upper), np.where(stated, defects.rate, mean), sd * ~stated)
    return Growth(speeds, np.where(stated, STATED, source), measured)


def _measure(defects: Defects, now: Survey, overlay: Overlay, members: Flags, basis: Basis) -> Measured:
    then, previous, years, rows = overlay.survey, overlay.previous, overlay.run.years, defects.index
    change = np.where(previous >= 0, now.ratio - then.ratio[previous], np.nan)
    steady = (previous >= 0) & (now.steady | then.steady[previous])
    bias = pipe_growth.tool_bias(change[steady & now.steady])
    removed = bias.removed if bias else 0.0
    stopped = steady | now.recoated | now.repaired | then.recoated[previous] | then.repaired[previous]
    change = np.where(stopped[rows] | members, np.nan, change[rows] - removed)
    least = np.where(
        defects.repaired | now.steady[rows], np.nan, defects.ratio - overlay.before[rows] - removed
    )
    side, joint = now.side[rows], np.searchsorted(now.welds, defects.distance)
    sd = (
        float(np.median(basis.depth_sd(defects.wall) / defects.wall))
        if np.isfinite(defects.wall).all() and len(defects)
        else basis.depth_sd_share
    )
    internal = side == 1
    apart = min(np.isfinite(change[each]).sum() for each in (internal, ~internal)) >= _APART
    parts = {"external": ~internal, "internal": internal} if apart else {None: np.ones(len(rows), dtype=bool)}
    # With too few pairs to pool, only a change beyond tool error says anything.
    error = np.full(len(rows), math.sqrt(2) * sd)
    own = least > 3 * error
    mean, spread = np.where(own, least, np.nan) / years, error / years
    upper, proven = mean + ndtri(basis.confidence) * spread, np.nan_to_num(mean - 3 * spread)
    pools = []
    for surface, part in parts.items():
        if np.isfinite(change[part]).sum() >= pipe_growth.FEWEST_PAIRS:
            rates = pipe_growth.pool(change[part], least[part], joint[part], years, sd, basis.confidence)
            upper[part], mean[part], spread[part] = rates.upper, rates.mean, rates.sd
            proven[part], own[part], error[part] = rates.proven, rates.own, rates.error
            pools.append(_pool(surface, rates, defects.take(np.flatnonzero(part)), joint[part]))
    speeds = Speeds(*(each * defects.wall for each in (upper, mean, spread)))
    return Measured(overlay, bias, tuple(pools), change, speeds, proven * defects.wall, own, error)


def _pool(surface: str | None, rates: Rates, defects: Defects, joint: Indices) -> Pool:
    fast = []
    for each in rates.stretches:
        inside = (joint >= each.first) & (joint <= each.last)
        ends = float(defects.start[inside].min()), float(defects.end[inside].max())
        fast.append(Fast(*ends, each.pairs, each.rate * float(np.median(defects.wall[inside]))))
    wall = float(np.median(defects.wall))
    return Pool(surface, rates.pairs, rates.line * wall, rates.line_upper * wall, rates.error, tuple(fast))
