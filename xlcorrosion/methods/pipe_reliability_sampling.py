"""The probability of burst by importance sampling, for many defects at once.

FORM counts one way of failing, and a deep, short defect has two: a low model error, or a depth that nears the
wall. Here the model error is integrated exactly, and the other variables over a fixed, evenly spread set of
points about the medians, the design point and the nearest leak.
"""

from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.marginals import Marginal
from xlcorrosion.methods.nataf import Joint
from xlcorrosion.methods.pipe_reliability_states import (
    DEPTH,
    LENGTH,
    MODEL_ERROR,
    PRESSURE,
    STRENGTH,
    WALL,
    held,
)

_POINTS, _CHUNK = 1021, 16
_VARYING = [DEPTH, LENGTH, WALL, PRESSURE, STRENGTH]
_GENERATOR = 223  # Of a Korobov lattice: found by a search for the most even spread.


@np.errstate(all="ignore")
def probability(method: burst.Method, joint: Joint, design_point: Floats) -> Floats:
    """For independent variables, a fixed diameter and a model error that varies.

    `design_point` is FORM's, in standard normal space.
    """
    x, slopes = joint.at(joint.origin())
    through = joint.origin()
    through[DEPTH], through[WALL] = slopes[DEPTH], -slopes[WALL]
    through *= (x[WALL] - x[DEPTH]) / (slopes[DEPTH] ** 2 + slopes[WALL] ** 2)
    through[LENGTH] = 0.5
    centres = np.nan_to_num([joint.origin(), design_point, through])[:, _VARYING].clip(-12, 12)
    found = np.empty(joint.size)
    for start in range(0, joint.size, _CHUNK):
        rows = np.arange(start, min(start + _CHUNK, joint.size))
        own = centres[:, :, rows].transpose(2, 0, 1)  # Defect, centre, variable.
        u = (own[:, :, None, :] + _lattice()).reshape(len(rows), -1, len(_VARYING))
        density = np.exp(u @ own.transpose(0, 2, 1) - (own**2).sum(axis=2)[:, None] / 2).mean(axis=2)
        laws = [law.take(rows[:, None]) for law in joint.marginals]
        values = np.empty((len(laws), *density.shape))
        values[:] = x[:, rows, None]
        for axis, variable in enumerate(_VARYING):
            values[variable] = laws[variable].at(u[:, :, axis])[0]
        diameter, wall, depth, length, strength, pressure, _ = held(values)
        needed = pressure / burst.pressure(method, diameter, wall, depth, length, strength)
        found[rows] = (_below(laws[MODEL_ERROR], needed) / density).sum(axis=1) / (1 / density).sum(axis=1)
    return found


@cache
def _lattice() -> Floats:
    steps = [pow(_GENERATOR, power, _POINTS) for power in range(len(_VARYING))]
    shifts = 389 * np.arange(len(steps)) ** 2  # So that no point is extreme in every variable at once.
    return np.asarray(ndtri(((np.outer(np.arange(_POINTS), steps) + shifts) % _POINTS + 0.5) / _POINTS))


def _below(law: Marginal, value: Floats) -> Floats:
    """The law's distribution function."""
    reduced = (
        (np.log(value) if law.distribution in ("lognormal", "frechet") else value) - law.location
    ) / law.scale
    return np.asarray(
        np.exp(-np.exp(-reduced)) if law.distribution in ("gumbel", "frechet") else ndtr(reduced)
    )
