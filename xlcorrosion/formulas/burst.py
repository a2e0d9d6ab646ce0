"""Corroded pipe: burst pressure."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.formulas.frame import (
    Example,
    Item,
    Items,
    Number,
    Option,
    Paired,
    Partial,
    Text,
    formula,
    read_number,
)
from xlcorrosion.methods import burst, burst_factored, effective_area, pipe
from xlcorrosion.methods.checks import Floats, Refusal


class Factor(Number):
    """A fraction that may also be 1."""

    label = "fraction"

    def read(self, name: str, cell: object) -> float:
        number = read_number(cell)
        if 0 < number <= 1:
            return number
        hint = f"; for {number:g} % write {number / 100:g}" if 10 <= number <= 100 else ""
        raise Refusal(name, f"must be above 0 and at most 1, not {number:g}{hint}")

    def accepts(self, numbers: Floats) -> NDArray[np.bool_]:
        return (numbers > 0) & (numbers <= 1)


_DIAMETER = Number("The outside diameter, in mm or inches.")
_WALL = Number("The wall thickness beside the defect, in mm or inches.")
_SMYS = Number("The specified minimum yield strength, in MPa or psi.")

Method = Annotated[burst.Method, Option("b31g, b31g_mod, dnv or pcorrc.", burst.METHODS)]
Diameter = Annotated[Floats, _DIAMETER]
Wall = Annotated[Floats, _WALL]
Depth = Annotated[Floats, Number("The defect's greatest depth, in mm or inches: not a percentage.")]
Length = Annotated[Floats, Number("The defect's length along the pipe, in mm or inches.")]
Smys = Annotated[Floats, _SMYS]
Smts = Annotated[Floats, Number("The specified minimum tensile strength (not the yield), in MPa or psi.")]
Strength = Annotated[
    Floats,
    Number(
        "The specified minimum yield strength for b31g and b31g_mod, but the specified minimum tensile "
        "strength for dnv and pcorrc; in MPa or psi."
    ),
]
Maop = Annotated[Floats, Number("The maximum allowable operating pressure, in MPa or psi.")]
DesignFactor = Annotated[Floats, Factor("The design factor as a fraction, such as 0.72.")]
Units = Annotated[
    pipe.System, Option("SI (the default) for mm and MPa, or US for inches and psi.", pipe.SYSTEMS)
]


@dataclass(frozen=True)
class Defects:
    """A function's columns in mm and MPa, with the rows that `method` cannot assess."""

    diameter: Floats
    wall: Floats
    depth: Floats
    length: Floats
    strength: Floats
    refusals: dict[int, Refusal]

    @property
    def columns(self) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """In the order that the methods take them."""
        return self.diameter, self.wall, self.depth, self.length, self.strength


def read_defects(
    method: burst.Method,
    diameter: Floats,
    wall: Floats,
    depth: Floats,
    length: Floats,
    strength: Floats,
    units: pipe.System,
    *,
    maop: Floats | None = None,
    strength_name: str = "strength",
) -> Defects:
    """Convert and check columns given in `units`. `pipe.SCALES[units]` converts anything else."""
    scale = pipe.SCALES[units]
    diameter, wall, depth, length = (column * scale.mm for column in (diameter, wall, depth, length))
    columns = diameter, wall, depth, length, strength * scale.mpa
    load = None if maop is None else maop * scale.mpa
    faults = pipe.faults(*columns, load, system=units, strength_name=strength_name)
    return Defects(*columns, burst.range_faults(method, wall, depth, units) | faults)


def _burst(
    method: burst.Method,
    diameter: Floats,
    wall: Floats,
    depth: Floats,
    length: Floats,
    strength: Floats,
    units: pipe.System,
) -> Partial:
    name = "smts" if method in burst.USES_TENSILE else "smys"
    defects = read_defects(method, diameter, wall, depth, length, strength, units, strength_name=name)
    return Partial(burst.pressure(method, *defects.columns) / pipe.SCALES[units].mpa, defects.refusals)


_DEFECT = {"diameter": 406.4, "wall": 6.4, "depth": 3.2, "length": 228}
_SOURCE = "`tests/reference/burst.csv`"


@formula(Example({**_DEFECT, "smys": 290}, 7.2875108, _SOURCE), vectorised=True)
def burst_b31g(
    diameter: Diameter, wall: Wall, depth: Depth, length: Length, smys: Smys, units: Units = "SI"
) -> Partial:
    """The burst pressure of corroded pipe by the original ASME B31G, for depths to 80 % of the wall."""
    return _burst("b31g", diameter, wall, depth, length, smys, units)


@formula(Example({**_DEFECT, "smys": 290}, 7.4014599, _SOURCE), vectorised=True)
def burst_b31g_mod(
    diameter: Diameter, wall: Wall, depth: Depth, length: Length, smys: Smys, units: Units = "SI"
) -> Partial:
    """The burst pressure of corroded pipe by modified B31G (0.85 dL), for depths to 80 % of the wall."""
    return _burst("b31g_mod", diameter, wall, depth, length, smys, units)


@formula(Example({**_DEFECT, "smts": 414}, 8.141526, _SOURCE), vectorised=True)
def burst_dnv(
    diameter: Diameter, wall: Wall, depth: Depth, length: Length, smts: Smts, units: Units = "SI"
) -> Partial:
    """The burst pressure of corroded pipe by DNV-RP-F101, from its tensile strength, for depths to 85 % of
    the wall.
    """
    return _burst("dnv", diameter, wall, depth, length, smts, units)


@formula(Example({**_DEFECT, "smts": 414}, 8.121361, _SOURCE), vectorised=True)
def burst_pcorrc(
    diameter: Diameter, wall: Wall, depth: Depth, length: Length, smts: Smts, units: Units = "SI"
) -> Partial:
    """The burst pressure of corroded pipe by PCORRC, from its tensile strength, for depths to 85 % of the
    wall.
    """
    return _burst("pcorrc", diameter, wall, depth, length, smts, units)


@formula(
    Example(
        {"diameter": 406.4, "wall": 6.4, "positions": [0, 114, 228], "depths": [2.72] * 3, "smys": 290},
        7.4014599,
        f"{_SOURCE}: a flat profile 0.85 × 3.2 mm deep equals modified B31G",
    )
)
def burst_effective_area(
    diameter: Annotated[float, _DIAMETER],
    wall: Annotated[float, _WALL],
    positions: Annotated[
        Floats,
        Paired(
            f"The distance of each point along the pipe, in order, in mm or inches: 2 to "
            f"{effective_area.MOST_POINTS:,} points.",
            blank="refuse",
        ),
    ],
    depths: Annotated[
        Floats, Paired("The depth of metal lost at each position, in mm or inches.", blank="refuse")
    ],
    smys: Annotated[float, _SMYS],
    units: Units = "SI",
) -> float:
    """The burst pressure of corroded pipe from a depth profile, by the effective-area method, for depths to
    80 % of the wall.

    Give the deepest reading across the defect at each position, and include both ends of the defect.
    """
    mm, mpa = pipe.SCALES[units].mm, pipe.SCALES[units].mpa
    profile = positions * mm, depths * mm
    return (
        effective_area.critical_stretch(diameter * mm, wall * mm, *profile, smys * mpa, units).pressure / mpa
    )


@formula(
    Example(
        {"method": "b31g_mod", **_DEFECT, "strength": 290, "design_factor": 0.72},
        5.3290511,
        f"0.72 × the burst pressure in {_SOURCE}",
    ),
    vectorised=True,
)
def safe_pressure(
    method: Method,
    diameter: Diameter,
    wall: Wall,
    depth: Depth,
    length: Length,
    strength: Strength,
    design_factor: DesignFactor,
    units: Units = "SI",
) -> Partial:
    """The design factor times the burst pressure, and times 0.9 more for dnv. For the two B31G methods it
    is at most the design pressure of sound pipe.

    That cap is 2 × SMYS × wall ÷ diameter × design factor. The ERF in a report divides the MAOP by the safe
    pressure before the cap, so for a shallow defect it is below MAOP ÷ `SAFE_PRESSURE`.
    """
    defects = read_defects(method, diameter, wall, depth, length, strength, units)
    safe = burst.safe_pressure(method, *defects.columns, design_factor)
    return Partial(safe / pipe.SCALES[units].mpa, defects.refusals)


@formula(
    Example(
        {
            "method": "b31g_mod",
            "diameter": 406.4,
            "wall": 6.4,
            "length": 228,
            "strength": 290,
            "maop": 5.3290511,
            "design_factor": 0.72,
        },
        3.2,
        f"{_SOURCE}: this MAOP is 0.72 × the burst pressure at that depth",
    ),
    vectorised=True,
)
def allowable_depth(
    method: Method,
    diameter: Diameter,
    wall: Wall,
    length: Length,
    strength: Strength,
    maop: Maop,
    design_factor: DesignFactor,
    units: Units = "SI",
) -> Partial:
    """The depth, in mm or inches, of the deepest defect of this length that is safe at the MAOP. It is at
    most 80 % of the wall, or 85 % for dnv and pcorrc.

    A MAOP that sound pipe cannot carry is refused. For the B31G methods that is one more than 0.5 % above
    the design pressure.
    """
    scale = pipe.SCALES[units]
    sound = read_defects(method, diameter, wall, np.zeros_like(wall), length, strength, units, maop=maop)
    maop = maop * scale.mpa
    depth = burst.allowable_depth(
        method, sound.diameter, sound.wall, sound.length, sound.strength, maop, design_factor
    )
    most = burst.safe_pressure(method, *sound.columns, design_factor)
    name = "safe" if method in burst.USES_TENSILE else "design"
    overloaded = {
        row: Refusal(
            "maop",
            f"{scale.pressure(maop[row])} is above {scale.pressure(most[row])}, the {name} pressure of this "
            "pipe with no defect",
        )
        for row in np.flatnonzero(np.isnan(depth) | burst.exceeds_cap(maop, most)).tolist()
    }
    return Partial(depth / scale.mm, overloaded | sound.refusals)


@formula(
    Example(
        {
            "diameter": 812.8,
            "wall": 19.1,
            "depth": 4.775,
            "length": 200,
            "tensile": 495.264,
            "depth_sd": 0.08,
            "safety_class": "medium",
        },
        17.083,
        "the recommended practice's first example, which is quoted as 17.08",
    ),
    vectorised=True,
)
def dnv_allowable_pressure(
    diameter: Diameter,
    wall: Wall,
    depth: Depth,
    length: Length,
    tensile: Annotated[Floats, Number("The tensile strength f_u, after any derating, in MPa or psi.")],
    depth_sd: Annotated[
        Floats,
        Number("The standard deviation of the depth as a share of the wall, such as 0.08; at most 0.16."),
    ],
    safety_class: Annotated[
        burst_factored.SafetyClass, Option("low, medium, high or very_high.", burst_factored.SAFETY_CLASSES)
    ],
    sizing: Annotated[
        burst_factored.Sizing,
        Option(
            "relative (the default) for a magnetic tool, or absolute for ultrasound.", burst_factored.SIZINGS
        ),
    ] = "relative",
    units: Units = "SI",
) -> Partial:
    """The allowable pressure of corroded pipe by DNV-RP-F101 part A, for depths to 85 % of the wall.

    It is 0 where the factored depth reaches the wall. [The factors](methods/burst.md#dnv-rp-f101-part-a)
    differ between editions.
    """
    defects = read_defects("dnv", diameter, wall, depth, length, tensile, units, strength_name="tensile")
    most = burst_factored.GREATEST_SD
    unsized = {
        row: Refusal("depth_sd", f"must be a share of the wall from 0 to {most}, not {depth_sd[row]:g}")
        for row in np.flatnonzero((depth_sd < 0) | (depth_sd > most)).tolist()
    }
    factors = burst_factored.factors(depth_sd, safety_class, sizing)
    allowed = burst_factored.allowable_pressure(*defects.columns, factors)
    return Partial(allowed / pipe.SCALES[units].mpa, unsized | defects.refusals)


@formula(Example({"grade": "X52", "item": "smys"}, 360.0, "API 5L, in which X52 is L360"))
def pipe_grade(
    grade: Annotated[str, Text("An API 5L grade from B to X80, such as X52 or L360.")],
    item: Annotated[str | None, Item("smys or smts; a table of both if left out.", ("smys", "smts"))] = None,
    units: Annotated[pipe.System, Option("SI (the default) for MPa, or US for psi.", pipe.SYSTEMS)] = "SI",
) -> Items:
    """The specified minimum yield and tensile strengths of a grade of line pipe.

    Each system has its own round figures: X52 yields at 360 MPa, or at 52,000 psi, which is 358.5 MPa.
    """
    strengths, mpa = pipe.grade(grade, units), pipe.SCALES[units].mpa
    return {"smys": round(strengths.smys / mpa, 6), "smts": round(strengths.smts / mpa, 6)}
