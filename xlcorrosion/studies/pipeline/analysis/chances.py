"""The probability that defects burst or leak, as measured and as they deepen."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from xlcorrosion.methods import pipe, pipe_reliability
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.analysis.growth import Speeds
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices

_HALVINGS = 5
_FOLLOWED, _YEARS_AHEAD, _STEPS = 5, 10, 16


@dataclass(frozen=True)
class Chances:
    """`beta` is NaN where FORM does not apply, and where it `failed` to converge."""

    beta: Floats
    leak: Floats
    failed: Flags
    sensitivities: dict[str, Floats]

    @property
    def pof(self) -> Floats:
        return np.asarray(ndtr(-self.beta))


@dataclass(frozen=True)
class Outlook:
    """A row of `burst` and `leak` for each defect. Unless `timed`, `steps` are further shares of the wall."""

    defects: Indices
    timed: bool
    steps: Floats
    burst: Floats
    leak: Floats


def find_chances(
    defects: Defects,
    basis: Basis,
    sampled: bool = False,
    deeper: Floats | float = 0.0,
    doubt: Floats | float = 0.0,
) -> Chances:
    """Once the defects are `deeper` by so many mm, with an SD of `doubt`.

    Vendors round their sizes, so like defects are solved once.
    """
    wall, ratio = defects.wall, defects.ratio + deeper / defects.wall
    spread = np.hypot(basis.depth_sd(wall), doubt)
    cases = np.array(
        [ratio, spread, defects.diameter, wall, defects.length, defects.strength(basis.method), defects.maop]
    )
    applies = np.isfinite(cases).all(axis=0) & (ratio <= basis.deepest_modelled * (1 + pipe.ROUNDING))
    applies &= not basis.trial or basis.allowed is not None
    beta = np.full(len(defects), np.nan)
    shares = {name: beta.copy() for name in pipe_reliability.VARIABLES}
    if applies.any():
        (share, sd, diameter, thick, length, strength, maop), back = _distinct(cases[:, applies])
        found = pipe_reliability.burst_probability(
            basis.method,
            *(diameter, thick, share * thick, length, strength, maop),
            depth_sd=sd,
            error=basis.error(share),
            sampled=sampled,
        )
        beta[applies] = found.beta[back]
        for name, values in found.sensitivities.items():
            shares[name][applies] = values[back]
    leak = pipe_reliability.leak_probability(wall, ratio * wall, spread)
    return Chances(beta, leak, applies & np.isnan(beta), shares)


def _distinct(cases: Floats) -> tuple[Floats, Indices]:
    """As np.unique along an axis, which is many times slower."""
    order = np.lexsort(cases)
    new = np.append(True, (np.diff(cases[:, order]) != 0).any(axis=0))
    back = np.empty_like(order)
    back[order] = np.cumsum(new) - 1
    return cases[:, order[new]], back


def allowed_room(
    defects: Defects, speeds: Speeds, basis: Basis, now: Floats, most: Floats, sampled: bool
) -> Floats:
    """The share of the wall that each defect can lose, at its upper rate, before it passes the allowed
    probability; NaN if that is over `most`. `now` is its β. A depth with no probability counts as passing.
    """
    found = np.full(len(defects), np.nan)
    if basis.allowed is None:
        return found
    with np.errstate(all="ignore"):
        mean, sd = (
            np.nan_to_num(speeds.mean / speeds.upper, nan=1.0),
            np.nan_to_num(speeds.sd / speeds.upper, posinf=0),
        )

    def beta_after(rows: Indices, lost: Floats) -> Floats:
        some = defects.take(rows)
        return find_chances(
            some, basis, sampled, lost * some.wall * mean[rows], lost * some.wall * sd[rows]
        ).beta

    target = -ndtri(basis.allowed)
    rows = np.flatnonzero((now > target) & (most > 0) & ~defects.repaired)
    above = beta_after(rows, most[rows])
    rows, above = rows[~(above > target)], above[~(above > target)]
    low, high, below = np.zeros(len(rows)), most[rows], now[rows]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        beta = beta_after(rows, middle)
        safe = beta > target
        low, below = np.where(safe, middle, low), np.where(safe, beta, below)
        high, above = np.where(safe, high, middle), np.where(safe, above, beta)
    found[rows] = low + (high - low) * np.nan_to_num((below - target) / (below - above))
    return found


def find_outlook(
    defects: Defects, speeds: Speeds, basis: Basis, order: Indices, beta: Floats
) -> Outlook | None:
    """The first few in `order` that have a probability, to ten years past the day of judging."""
    rows = order[np.isfinite(beta[order])][:_FOLLOWED]
    if not rows.size or basis.trial:
        return None
    timed = bool(np.isfinite(speeds.mean[rows]).all())
    passed = basis.today.year() - basis.inspected.year if basis.inspected and timed else 0
    steps = np.linspace(0, passed + _YEARS_AHEAD if timed else 0.3, _STEPS)
    deeper = np.outer(speeds.mean[rows] if timed else defects.wall[rows], steps)
    doubt = np.outer(speeds.sd[rows] * timed, steps)
    found = find_chances(defects.take(np.repeat(rows, _STEPS)), basis, True, deeper.ravel(), doubt.ravel())
    return Outlook(rows, timed, steps, found.pof.reshape(deeper.shape), found.leak.reshape(deeper.shape))
