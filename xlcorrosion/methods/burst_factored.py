"""The allowable pressure of corroded pipe by part A of DNV-RP-F101, with partial safety factors.

Lengths are in mm and pressures in MPa. With a the SD of the measured d/t:

    p = γm·2t·fu/(D − t)·(1 − x)/(1 − x/Q)      x = γd·(d/t + εd·a)      Q = √(1 + 0.31·L²/(Dt))

and p is 0 from x = 1. It holds to d/t = 0.85 and a = 0.16. The factors are from a secondary source, and
older editions have a lower γm.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import burst
from xlcorrosion.methods.checks import Floats, one_of

SafetyClass = Literal["low", "medium", "high", "very_high"]
Sizing = Literal["relative", "absolute"]
SAFETY_CLASSES: tuple[SafetyClass, ...] = ("low", "medium", "high", "very_high")
SIZINGS: tuple[Sizing, ...] = ("relative", "absolute")
GREATEST_SD = 0.16

_MODEL = {"low": (0.90, 0.94), "medium": (0.85, 0.88), "high": (0.80, 0.82), "very_high": (0.76, 0.77)}


@dataclass(frozen=True)
class Factors:
    """γm, γd and εd, for the SD of d/t in `sd`."""

    model: float
    depth: Floats
    fractile: Floats
    sd: Floats


def factors(depth_sd: ArrayLike, safety_class: SafetyClass, sizing: Sizing = "relative") -> Factors:
    """`relative` sizing is a magnetic tool's, and `absolute` an ultrasonic one's.

    >>> found = factors(0.08, "medium")
    >>> found.model, found.depth.round(2), found.fractile.round(2)
    (0.85, np.float64(1.28), np.float64(1.0))
    """
    one_of("safety_class", safety_class, SAFETY_CLASSES)
    one_of("sizing", sizing, SIZINGS)
    a = np.asarray(depth_sd, dtype=np.float64)
    depth = {
        "low": np.select([a < 0.04, a < 0.08], [1 + 4 * a, 1 + 5.5 * a - 37.5 * a**2], 1.2),
        "medium": 1 + 4.6 * a - 13.9 * a**2,
        "high": 1 + 4.3 * a - 4.1 * a**2,
        "very_high": np.where(a < 0.03, 1 + 4 * a, 0.92 + 7.1 * a - 8.3 * a**2),
    }[safety_class]
    fractile = np.where(a <= 0.04, 0.0, -1.33 + 37.5 * a - 104.2 * a**2)
    return Factors(_MODEL[safety_class][SIZINGS.index(sizing)], np.asarray(depth), fractile, a)


def allowable_pressure(
    diameter: ArrayLike, wall: ArrayLike, depth: ArrayLike, length: ArrayLike, tensile: ArrayLike, by: Factors
) -> Floats:
    """The pressure that one defect allows.

    >>> allowable_pressure(812.8, 19.1, 4.775, 200, 495.264, factors(0.08, "medium")).round(3)
    np.float64(17.083)
    """
    x = by.depth * (np.divide(depth, wall) + by.fractile * by.sd)
    factored = burst.pressure("dnv", diameter, wall, np.minimum(x, 1) * wall, length, tensile)
    return by.model * factored * (x < 1)


def allowable_depth(
    diameter: ArrayLike, wall: ArrayLike, length: ArrayLike, tensile: ArrayLike, maop: ArrayLike, by: Factors
) -> Floats:
    """The measured depth at which the allowable pressure is the MAOP; NaN where no depth allows it."""
    needed = np.divide(maop, by.model * burst.sound_pressure("dnv", diameter, wall, tensile))
    bulging = np.sqrt(1 + 0.31 * np.square(length) / np.multiply(diameter, wall))
    with np.errstate(all="ignore"):
        ratio = (1 - needed) / (1 - needed / bulging) / by.depth - by.fractile * by.sd
    return np.where((needed < 1) & (ratio >= 0), np.minimum(ratio, burst.DEEPEST["dnv"]) * wall, np.nan)
