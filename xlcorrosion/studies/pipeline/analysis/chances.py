"""The probability that defects burst or leak, as measured and as they deepen."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from xlcorrosion.methods import pipe, pipe_reliability
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices

_HALVINGS = 5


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


def find_chances(defects: Defects, basis: Basis, rows: Indices, ratio: Floats) -> Chances:
    """For these defects, at these depths. Vendors round their sizes, so like defects are solved once."""
    columns = (defects.diameter, defects.wall, defects.length, defects.strength(basis.method), defects.maop)
    cases = np.array([ratio, *(column[rows] for column in columns)])
    applies = np.isfinite(cases).all(axis=0) & (ratio <= basis.deepest_modelled * (1 + pipe.ROUNDING))
    beta = np.full(len(rows), np.nan)
    shares = {name: beta.copy() for name in pipe_reliability.VARIABLES}
    if applies.any():
        (share, diameter, wall, length, strength, maop), back = _distinct(cases[:, applies])
        found = pipe_reliability.burst_probability(
            basis.method,
            *(diameter, wall, share * wall, length, strength, maop),
            depth_sd=basis.depth_sd(wall),
            error=basis.error(share),
        )
        beta[applies] = found.beta[back]
        for name, values in found.sensitivities.items():
            shares[name][applies] = values[back]
    wall = defects.wall[rows]
    leak = pipe_reliability.leak_probability(wall, ratio * wall, basis.depth_sd(wall))
    return Chances(beta, leak, applies & np.isnan(beta), shares)


def _distinct(cases: Floats) -> tuple[Floats, Indices]:
    """As np.unique along an axis, which is many times slower."""
    order = np.lexsort(cases)
    new = np.append(True, (np.diff(cases[:, order]) != 0).any(axis=0))
    back = np.empty_like(order)
    back[order] = np.cumsum(new) - 1
    return cases[:, order[new]], back


def allowed_ratio(defects: Defects, basis: Basis, now: Chances, top: Floats) -> Floats:
    """The depth ratio at which each defect passes the allowed probability; NaN if that is beyond `top`.

    A depth at which there is no probability counts as passing it.
    """
    found = np.full(len(defects), np.nan)
    if basis.allowed is None:
        return found
    target = -ndtri(basis.allowed)
    rows = np.flatnonzero((now.beta > target) & (top > defects.ratio) & ~defects.repaired)
    above = find_chances(defects, basis, rows, top[rows]).beta
    rows, above = rows[~(above > target)], above[~(above > target)]
    low, high, below = defects.ratio[rows], top[rows], now.beta[rows]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        beta = find_chances(defects, basis, rows, middle).beta
        safe = beta > target
        low, below = np.where(safe, middle, low), np.where(safe, beta, below)
        high, above = np.where(safe, high, middle), np.where(safe, above, beta)
    found[rows] = low + (high - low) * np.nan_to_num((below - target) / (below - above))
    return found
