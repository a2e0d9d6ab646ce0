"""Burst pressure from a defect's depth profile, by the effective-area method of ASME B31G (level 2).

For the stretch between two profile points, of length L and lost area A by the trapezoid rule,

    P = (2t/D)·(SMYS + 10 ksi)·(1 − A/Lt)/(1 − A/(Lt·M))

with M as in modified B31G. The answer is the least P over every pair of points. Lengths are in mm and
pressures in MPa, and the method holds to a depth of 80 % of the wall.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import burst, pipe
from xlcorrosion.methods.checks import Floats, Refusal, sample

MOST_POINTS = 2000  # The work grows with the square of the count.


@dataclass(frozen=True)
class Critical:
    """The weakest stretch of a profile: its burst pressure, the positions of its ends and its lost area."""

    pressure: float
    start: float
    end: float
    area: float


def critical_stretch(
    diameter: float,
    wall: float,
    positions: ArrayLike,
    depths: ArrayLike,
    smys: float,
    system: pipe.System = "SI",
) -> Critical:
    """The weakest stretch. Positions run along the pipe either way; `system` only words the refusals.

    >>> found = critical_stretch(406.4, 6.4, [0, 50, 100, 150, 400], [0, 3.2, 3.2, 0.2, 0], 290)
    >>> round(found.pressure, 2), found.start, found.end
    (8.66, 0.0, 150.0)
    """
    along, deep = sample("positions", positions, 2), sample("depths", depths, 2)
    if along.size > MOST_POINTS:
        raise Refusal("positions", f"at most {MOST_POINTS:,} points can be assessed, not {along.size:,}")
    if deep.size != along.size:
        raise Refusal("depths", f"there are {deep.size} for {along.size} positions")
    _check_order(along, pipe.SCALES[system])
    _check_depths(diameter, wall, along, deep, smys, system)
    if along[0] > along[-1]:
        along, deep = along[::-1], deep[::-1]

    strips = np.diff(along) * (deep[:-1] + deep[1:]) / 2
    sound = float(burst.sound_pressure("b31g_mod", diameter, wall, smys))

    def weakest_from(first: int) -> Critical:
        lengths, areas = along[first + 1 :] - along[first], np.cumsum(strips[first:])
        folias = burst.modified_folias(lengths**2 / (diameter * wall))
        shares = burst.remaining_share(areas / lengths / wall, folias)
        last = int(shares.argmin())
        ends = float(along[first]), float(along[first + 1 + last])
        return Critical(sound * float(shares[last]), *ends, float(areas[last]))

    return min(map(weakest_from, range(strips.size)), key=lambda stretch: stretch.pressure)


def _check_order(along: Floats, scale: pipe.Scale) -> None:
    """Sorting would hide a mistyped position, or two profiles pasted one under the other."""
    steps = np.sign(np.diff(along))
    wrong = steps != (1 if steps.sum() >= 0 else -1)
    if wrong.any():
        before, after = map(scale.length, along[wrong.argmax() :][:2])
        raise Refusal("positions", f"must run one way along the pipe, but {before} is followed by {after}")


def _check_depths(
    diameter: float, wall: float, along: Floats, deep: Floats, smys: float, system: pipe.System
) -> None:
    scale = pipe.SCALES[system]
    faults = pipe.faults(diameter, wall, deep, 0, smys, system=system, strength_name="smys")
    for point, fault in (faults or burst.range_faults("b31g_mod", wall, deep, system)).items():
        if fault.argument != "depth":
            raise fault
        raise Refusal("depths", f"at {scale.length(along[point])}, {fault.message}")
