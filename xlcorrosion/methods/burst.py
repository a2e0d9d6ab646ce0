"""Burst pressure of a pipe with one metal-loss defect, and what follows from it.

Lengths are in mm and pressures in MPa, and arguments broadcast. With r = d/t and z = L²/(Dt):

    b31g      (2t/D)·1.1·SMYS·(1 − ⅔r)/(1 − ⅔r/M)            M = √(1 + 0.8z); for z > 20, ·(1 − r) instead
    b31g_mod  (2t/D)·(SMYS + 10 ksi)·(1 − 0.85r)/(1 − 0.85r/M)  M = √(1 + 0.6275z − 0.003375z²); for z > 50,
                                                             M = 3.3 + 0.032z
    dnv       2t·SMTS/(D − t)·(1 − r)/(1 − r/M)              M = √(1 + 0.31z)
    pcorrc    (2t·SMTS/D)·(1 − r·(1 − exp(−0.157L/√(D(t − d)/2))))

The equations are those of ASME B31G, DNV-RP-F101 and PCORRC as Niño Toro gives them, with the sign of
0.003375 corrected. They do not check their input: `pipe.faults` and `range_faults` do.
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcorrosion.methods.checks import Floats, Refusal, one_of
from xlcorrosion.methods.pipe import KSI, ROUNDING, SCALES, System

Method = Literal["b31g", "b31g_mod", "dnv", "pcorrc"]
METHODS: tuple[Method, ...] = ("b31g", "b31g_mod", "dnv", "pcorrc")
DEEPEST: dict[Method, float] = {"b31g": 0.80, "b31g_mod": 0.80, "dnv": 0.85, "pcorrc": 0.85}
USES_TENSILE: frozenset[Method] = frozenset({"dnv", "pcorrc"})
NAMES: dict[Method, str] = {
    "b31g": "B31G",
    "b31g_mod": "Modified B31G",
    "dnv": "DNV-RP-F101",
    "pcorrc": "PCORRC",
}
MAOP_ALLOWANCE = 0.005  # A MAOP is often the design pressure rounded up.

_DNV_MODELLING_FACTOR = 0.9
_HALVINGS = 52  # One for each bit of a float.


def pressure(
    method: Method,
    diameter: ArrayLike,
    wall: ArrayLike,
    depth: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
) -> Floats:
    """The bare equation, finite for any depth from 0 to the wall.

    `strength` is the tensile strength for the methods in `USES_TENSILE`, and otherwise the yield strength.

    >>> pressure("dnv", 406.4, 6.4, [0.64, 3.2], 228, 414).round(4)
    array([12.3849,  8.1415])
    """
    diameter, wall, depth, length = _floats(diameter, wall, depth, length)
    sound = sound_pressure(method, diameter, wall, strength)
    z = length**2 / (diameter * wall)
    if method == "pcorrc":
        return sound * _pcorrc_share(depth / wall, z)
    shape, folias = _shape_and_folias(method, z)
    return sound * remaining_share(shape * depth / wall, folias)


def sound_pressure(method: Method, diameter: ArrayLike, wall: ArrayLike, strength: ArrayLike) -> Floats:
    """The burst pressure of pipe with no defect."""
    one_of("method", method, METHODS)
    diameter, wall, strength = _floats(diameter, wall, strength)
    if method == "b31g":
        return 2 * wall / diameter * 1.1 * strength
    if method == "b31g_mod":
        return 2 * wall / diameter * (strength + 10 * KSI)
    return 2 * wall * strength / (diameter - wall if method == "dnv" else diameter)


def safe_pressure(
    method: Method,
    diameter: ArrayLike,
    wall: ArrayLike,
    depth: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
    design_factor: ArrayLike,
) -> Floats:
    """Design factor × burst pressure (× 0.9 for `dnv`), and at most `pressure_cap`.

    >>> safe_pressure("b31g", 406.4, 6.4, [0.64, 3.2], 228, 290, 0.72).round(3)
    array([6.576, 5.247])
    """
    burst = pressure(method, diameter, wall, depth, length, strength)
    cap = pressure_cap(method, diameter, wall, strength, design_factor)
    return np.minimum(_factor(method, design_factor) * burst, cap)


def erf(
    method: Method,
    diameter: ArrayLike,
    wall: ArrayLike,
    depth: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
    maop: ArrayLike,
    design_factor: ArrayLike,
) -> Floats:
    """The estimated repair factor: MAOP ÷ the safe pressure before its cap. Above 1 the defect fails.

    It is infinite where a defect through the wall leaves no strength.
    """
    safe = _factor(method, design_factor) * pressure(method, diameter, wall, depth, length, strength)
    with np.errstate(divide="ignore"):
        return np.asarray(maop, dtype=np.float64) / safe


def pressure_cap(
    method: Method, diameter: ArrayLike, wall: ArrayLike, strength: ArrayLike, design_factor: ArrayLike
) -> Floats:
    """The design pressure 2·SMYS·t/D × design factor for the B31G methods; infinity for the others."""
    diameter, wall, strength, design_factor = _floats(diameter, wall, strength, design_factor)
    design = 2 * strength * wall / diameter * design_factor
    return np.full_like(design, np.inf) if method in USES_TENSILE else design


def exceeds_cap(maop: ArrayLike, cap: ArrayLike) -> NDArray[np.bool_]:
    """Whether the MAOP is above the cap by more than its rounding could explain."""
    maop, cap = _floats(maop, cap)
    return maop > cap * (1 + MAOP_ALLOWANCE + ROUNDING)


def too_deep(method: Method, wall: ArrayLike, depth: ArrayLike) -> NDArray[np.bool_]:
    """Whether a defect is past the method's range. One exactly at the limit is not, however it rounds.

    >>> too_deep("b31g", 5.6, [4.48, 4.49]).tolist(), 4.48 / 5.6 > 0.8
    ([False, True], True)
    """
    wall, depth = _floats(wall, depth)
    return depth > wall * DEEPEST[method] * (1 + ROUNDING)


def range_faults(
    method: Method, wall: ArrayLike, depth: ArrayLike, system: System = "SI"
) -> dict[int, Refusal]:
    """A refusal for each defect that is `too_deep`, by its index in the broadcast arguments."""
    wall, depth = (array.ravel() for array in np.broadcast_arrays(*_floats(wall, depth)))
    return {
        row: Refusal(
            "depth",
            f"{SCALES[system].length(depth[row])} is {100 * depth[row] / wall[row]:.6g} % of the wall, "
            f"and the method holds only to {100 * DEEPEST[method]:g} %",
        )
        for row in np.flatnonzero(too_deep(method, wall, depth) & (wall > 0)).tolist()
    }


def allowable_depth(
    method: Method,
    diameter: ArrayLike,
    wall: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
    maop: ArrayLike,
    design_factor: ArrayLike,
) -> Floats:
    """The depth at which the ERF is 1, at most `DEEPEST` × wall; NaN where sound pipe has an ERF above 1.

    Like the ERF it ignores the cap, which `exceeds_cap` tests.

    >>> allowable_depth("b31g", 406.4, 6.4, [20, 228], 290, 5.247, 0.72).round(3)
    array([5.12, 3.2 ])
    """
    diameter, wall, length, maop = _floats(diameter, wall, length, maop)
    needed = maop / (_factor(method, design_factor) * sound_pressure(method, diameter, wall, strength))
    needed, z = np.broadcast_arrays(needed, length**2 / (diameter * wall))
    if method == "pcorrc":
        ratio = _pcorrc_ratio(needed, z)
    else:
        shape, folias = _shape_and_folias(method, z)
        ratio = _quotient(1 - needed, 1 - needed / folias) / shape
    possible = (needed <= 1 + ROUNDING) & ~np.isnan(z)
    ratio = np.where(needed > 1, 0.0, np.minimum(ratio, DEEPEST[method]))
    return np.where(possible, ratio * wall, np.nan)


def modified_folias(z: Floats) -> Floats:
    """The bulging factor M of modified B31G and of the effective-area method."""
    short = np.minimum(z, 50 * (1 + ROUNDING))
    return np.where(z > short, 3.3 + 0.032 * z, np.sqrt(1 + 0.6275 * short - 0.003375 * short**2))


def remaining_share(lost: Floats, folias: Floats) -> Floats:
    """The share of sound pipe's strength that is left when this share of the wall's section is lost."""
    return _quotient(1 - lost, 1 - lost / folias)


def _shape_and_folias(method: Method, z: Floats) -> tuple[Floats | float, Floats]:
    """The lost area as a share of depth × length, and the bulging factor."""
    if method == "b31g":
        # The pressure drops by a step here, so a change of units must not tip z = 20 over it.
        long = z > 20 * (1 + ROUNDING)
        return np.where(long, 1.0, 2 / 3), np.where(long, np.inf, np.sqrt(1 + 0.8 * z))
    if method == "b31g_mod":
        return 0.85, modified_folias(z)
    return 1.0, np.sqrt(1 + 0.31 * z)


def _pcorrc_share(ratio: Floats, z: Floats) -> Floats:
    ligament = np.maximum(1 - ratio, 1e-200)  # Keeps the limit at a depth equal to the wall.
    return 1 + ratio * np.expm1(-0.157 * np.sqrt(2 * z / ligament))


def _pcorrc_ratio(needed: Floats, z: Floats) -> Floats:
    """The depth ratio that leaves the needed share, by bisection from the safe side."""
    ratio = np.zeros(needed.shape)
    for halving in range(1, _HALVINGS + 1):
        deeper = ratio + 0.5**halving
        ratio = np.where(_pcorrc_share(deeper, z) >= needed, deeper, ratio)
    return ratio


def _quotient(top: Floats, bottom: Floats) -> Floats:
    """top ÷ bottom, and 1 for the 0 ÷ 0 of a defect with no length."""
    vanishes = bottom == 0
    return np.where(vanishes, 1.0, top / np.where(vanishes, 1.0, bottom))


def _factor(method: Method, design_factor: ArrayLike) -> Floats:
    return np.asarray(design_factor, dtype=np.float64) * (_DNV_MODELLING_FACTOR if method == "dnv" else 1.0)


def _floats(*values: ArrayLike) -> list[Floats]:
    return [np.asarray(value, dtype=np.float64) for value in values]
