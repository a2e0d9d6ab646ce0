"""Line pipe: the strengths of its grades, and the checks that a pipe and its defects are possible.

Values are in mm and MPa throughout. A `system` chooses which table of grades applies, and the units in
which a message quotes the user's numbers.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcorrosion.methods.checks import Refusal, one_of

System = Literal["SI", "US"]
SYSTEMS: tuple[System, ...] = ("SI", "US")

INCH = 25.4
PSI = 4.4482216152605 / INCH**2
KSI = 1000 * PSI
ROUNDING = 1e-9  # The relative slack at a limit: above floating-point error, and below any measurement.

WEAKEST, STRONGEST = 140.0, 1500.0  # MPa. No steel's strength in ksi or psi falls between these.
THICKEST, THINNEST = 6.0, 300.0  # Diameter ÷ wall.
HIGHEST_HOOP_STRESS = 3.0  # At the MAOP, as a multiple of the strength.


@dataclass(frozen=True)
class Scale:
    """A system's units, and their sizes in mm and MPa."""

    length_unit: str
    pressure_unit: str
    mm: float
    mpa: float

    def length(self, mm: float) -> str:
        return f"{mm / self.mm:,.6g} {self.length_unit}"

    def pressure(self, mpa: float) -> str:
        return f"{mpa / self.mpa:,.6g} {self.pressure_unit}"


SCALES: dict[System, Scale] = {"SI": Scale("mm", "MPa", 1.0, 1.0), "US": Scale("in", "psi", INCH, PSI)}


@dataclass(frozen=True)
class Grade:
    """Specified minimum yield and tensile strengths, in MPa."""

    smys: float
    smts: float


# API 5L: yield and tensile strength in MPa, then in ksi.
_GRADES = {
    "B": (245, 415, 35, 60),
    "X42": (290, 415, 42, 60),
    "X46": (320, 435, 46, 63),
    "X52": (360, 460, 52, 66),
    "X56": (390, 490, 56, 71),
    "X60": (415, 520, 60, 75),
    "X65": (450, 535, 65, 77),
    "X70": (485, 570, 70, 82),
    "X80": (555, 625, 80, 90),
}
GRADES = tuple(_GRADES)
_ALIASES = {name: name for name in _GRADES} | {f"L{row[0]}": name for name, row in _GRADES.items()}
_NO_BEARING = re.compile(r"API|SPEC|5L|ISO3183|PSL[12]|GRADE|GRAU|GR")
_DESIGNATION = re.compile(r"(B|X\d\d|L\d\d\d)(?:[RNQM][SOEB]?)?")  # Then the delivery condition.


def grade(name: str, system: System = "SI") -> Grade:
    """An API 5L grade's strengths in MPa. `US` gives the round figures in ksi, converted.

    >>> grade("API 5L x-52"), grade("L360") == grade("X52M PSL2"), round(grade("Gr. B", "US").smys / PSI)
    (Grade(smys=360.0, smts=460.0), True, 35000)
    """
    one_of("units", system, SYSTEMS)
    bare = _NO_BEARING.sub("", re.sub(r"[\s.,_()\-‐‑–]", "", name.upper()))
    matches = [_DESIGNATION.fullmatch(part) for part in bare.split("/") if part]
    found = {_ALIASES.get(match[1]) if match else None for match in matches}
    if len(found) > 1 and None not in found:
        raise Refusal("grade", f'"{name[:40]}" names more than one grade; give the one to assess with')
    if len(found) != 1 or (known := found.pop()) is None:
        raise Refusal("grade", f'"{name[:40]}" is not one of {", ".join(GRADES)}, or L245 to L555')
    smys, smts, smys_ksi, smts_ksi = map(float, _GRADES[known])
    return Grade(smys, smts) if system == "SI" else Grade(smys_ksi * KSI, smts_ksi * KSI)


def faults(
    diameter: ArrayLike,
    wall: ArrayLike,
    depth: ArrayLike,
    length: ArrayLike,
    strength: ArrayLike,
    maop: ArrayLike | None = None,
    *,
    system: System = "SI",
    strength_name: str = "strength",
) -> dict[int, Refusal]:
    """The first fault of each impossible or implausible row, by its index in the broadcast arguments.

    A depth past a method's range is no fault here: see `burst.too_deep`.

    >>> print(faults(406.4, 6.4, [3.2, 3.2], [100, -100], 290)[1])
    length: must not be negative, but is -100 mm
    """
    given = {"diameter": diameter, "wall": wall, "depth": depth, "length": length, strength_name: strength}
    if maop is not None:
        given["maop"] = maop
    arrays = np.broadcast_arrays(*(np.asarray(value, dtype=np.float64) for value in given.values()))
    columns = dict(zip(given, (array.ravel() for array in arrays), strict=True))
    across, thick, deep, long, strong, *_ = columns.values()
    scale = SCALES[system]
    found: dict[int, Refusal] = {}

    def refuse(argument: str, rows: NDArray[np.bool_], why: Callable[[int], str]) -> None:
        for row in np.flatnonzero(rows).tolist():
            if row not in found:
                found[row] = Refusal(argument, why(row))

    def negative(value: float) -> str:
        return f"must not be negative, but is {scale.length(value)}"

    for argument, column in columns.items():
        refuse(argument, ~np.isfinite(column), lambda _: "must be a finite number")
        if argument not in ("depth", "length"):
            refuse(argument, column <= 0, lambda _: "must be greater than 0")
    with np.errstate(all="ignore"):
        odd = (across < THICKEST * thick * (1 - ROUNDING)) | (across > THINNEST * thick * (1 + ROUNDING))
        refuse("wall", odd, lambda i: _odd_wall(across[i], thick[i], scale))
        odd = (strong < WEAKEST) | (strong > STRONGEST)
        refuse(strength_name, odd, lambda i: _odd_strength(strong[i], system))
        refuse("depth", deep < 0, lambda i: negative(deep[i]))
        refuse("depth", deep > thick * (1 + ROUNDING), lambda i: _beyond_wall(deep[i], thick[i], scale))
        refuse("length", long < 0, lambda i: negative(long[i]))
        if maop is not None:
            load = columns["maop"] * across / (2 * thick * strong)
            refuse(
                "maop", load > HIGHEST_HOOP_STRESS, lambda i: _odd_maop(columns["maop"][i], load[i], scale)
            )
    return dict(sorted(found.items()))


def _odd_wall(diameter: float, wall: float, scale: Scale) -> str:
    start, end = scale.length(wall), f"the diameter of {scale.length(diameter)}"
    if wall > diameter:
        return f"{start} is more than {end}; are wall and diameter swapped?"
    share = f"more than 1/{THICKEST:g}" if diameter < THICKEST * wall else f"less than 1/{THINNEST:g}"
    return f"{start} is {share} of {end}, outside the range of the methods; are both in {scale.length_unit}?"


def _odd_strength(strength: float, system: System) -> str:
    scale = SCALES[system]
    written = strength / scale.mpa
    sizes = {"MPa": 1.0, "psi": PSI, "ksi": KSI, "kPa": 1e-3, "Pa": 1e-6}
    likely = next((unit for unit, size in sizes.items() if WEAKEST <= written * size <= STRONGEST), None)
    low, high = (float(f"{limit / scale.mpa:.3g}") for limit in (WEAKEST, STRONGEST))
    text = f"{scale.pressure(strength)} is outside {low:,.0f} to {high:,.0f}, the range of pipe steels"
    return f"{text}; it looks like {likely}, but the units are {system}" if likely else text


def _beyond_wall(depth: float, wall: float, scale: Scale) -> str:
    hint = "; is it a percentage, or in another unit?" if depth > 1.5 * wall else ""
    return f"{scale.length(depth)} is deeper than the wall of {scale.length(wall)}{hint}"


def _odd_maop(maop: float, load: float, scale: Scale) -> str:
    return (
        f"{scale.pressure(maop)} would stress sound pipe to {load:,.1f} times its strength; "
        f"is it in {scale.pressure_unit}?"
    )
