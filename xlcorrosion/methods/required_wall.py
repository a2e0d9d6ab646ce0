"""The wall that a pressure or a head of liquid requires, and the pressure that a wall allows.

P is pressure, S allowable stress and E joint efficiency. The equations are those of ASME B31.3, ASME VIII
division 1 and API 653 as secondary sources give them. They cover internal pressure alone: not weight, wind,
vacuum, openings, or the buckling of a head thinner than 0.002 of its crown radius.
"""

from dataclasses import dataclass

from xlcorrosion.methods.checks import Refusal, finite, one_of, positive
from xlcorrosion.methods.pipe import INCH, PSI, ROUNDING, SCALES, SYSTEMS, System

Y = 0.4  # Of ferritic steel up to 482 °C.
FOOT = 0.3048  # In metres.
THINNEST_COURSE = 0.10  # In inches.
WIDEST_TANK, TALLEST_TANK = 200.0, 130.0  # In feet.
# MPa. No stress in psi or ksi that a tank is built to falls between these, and none in MPa does as psi.
_TANK_STRESSES = (40.0, 700.0)
_GRAVITIES = (0.3, 3.0)


@dataclass(frozen=True)
class Shape:
    """t = `span`·P·D / (SE − `relief`·P), from the inside diameter D, for P up to `reach`·SE."""

    span: float
    relief: float
    reach: float


SHAPES = {
    "shell": Shape(0.5, 0.6, 0.385),
    "sphere": Shape(0.25, 0.1, 0.665),
    "ellipsoidal": Shape(0.5, 0.1, 0.665),  # 2:1
    "torispherical": Shape(0.885, 0.1, 0.665),  # Crown radius D, knuckle radius 6 % of it.
}


def pipe_wall(pressure: float, diameter: float, stress: float, efficiency: float = 1, y: float = Y) -> float:
    """t = PD / 2(SE + PY), from the outside diameter D, for t under D/6. Any consistent units.

    >>> round(pipe_wall(600, 8.625, 20_000), 6)
    0.127841
    """
    strength = _strength(stress, efficiency) + positive("pressure", pressure) * _y(y)
    wall = pressure / strength * positive("diameter", diameter) / 2
    if not wall < diameter / 6:
        raise Refusal(
            "pressure",
            f"{pressure:g} needs a wall of a sixth of the diameter or more, where the formula does not hold; "
            "check that pressure and stress are in one unit",
        )
    return wall


def pipe_pressure(wall: float, diameter: float, stress: float, efficiency: float = 1, y: float = Y) -> float:
    """P = 2SEt / (D − 2Yt), from the outside diameter D, for t under D/6. Any consistent units.

    >>> round(pipe_pressure(0.127841, 8.625, 20_000))
    600
    """
    share = positive("wall", wall) / positive("diameter", diameter)
    if not wall < diameter / 6:
        raise Refusal("wall", f"{wall:g} is a sixth of the diameter or more, where the formula does not hold")
    return _strength(stress, efficiency) * (2 * share / (1 - 2 * _y(y) * share))


def vessel_wall(part: str, pressure: float, diameter: float, stress: float, efficiency: float = 1) -> float:
    """The wall of one of the `SHAPES`, from its inside diameter. Any consistent units.

    >>> [round(vessel_wall(part, 285, 72, 20_000, 0.85), 6) for part in SHAPES]
    [0.609662, 0.302271, 0.604543, 1.070041]
    """
    one_of("part", part, tuple(SHAPES))
    shape, load = SHAPES[part], positive("pressure", pressure) / _strength(stress, efficiency)
    if load > shape.reach * (1 + ROUNDING):
        raise Refusal(
            "pressure",
            f"{pressure:g} is over {shape.reach} × stress × efficiency, where the formula does not hold; "
            "check that pressure and stress are in one unit",
        )
    return shape.span * load / (1 - shape.relief * load) * positive("diameter", diameter)


def vessel_pressure(part: str, wall: float, diameter: float, stress: float, efficiency: float = 1) -> float:
    """The same equation solved for P.

    >>> round(vessel_pressure("shell", 0.609662, 72, 20_000, 0.85))
    285
    """
    one_of("part", part, tuple(SHAPES))
    shape, share = SHAPES[part], positive("wall", wall) / positive("diameter", diameter)
    load = share / (shape.span + shape.relief * share)
    if not load <= shape.reach * (1 + ROUNDING):
        raise Refusal(
            "wall",
            f"{wall:g} is too thick for the formula, which holds to {shape.reach} × stress × efficiency; "
            "check that wall and diameter are in one unit",
        )
    return load * _strength(stress, efficiency)


def course_wall(
    diameter: float,
    height: float,
    gravity: float,
    stress: float,
    efficiency: float = 1,
    system: System = "SI",
) -> float:
    """t = 2.6(H − 1)DG / SE in feet, psi and inches, and at least 0.10 in, for D up to 200 ft.

    H is the height of the liquid above the foot of the course, and G its specific gravity. `SI` takes metres
    and MPa to mm, by converting them exactly.

    >>> round(course_wall(120, 48, 0.85, 23_600, system="US"), 6)
    0.528153
    """
    one_of("units", system, SYSTEMS)
    scale, (foot, unit) = SCALES[system], (FOOT, "m") if system == "SI" else (1.0, "ft")
    strength = _strength(stress, efficiency) * scale.mpa / PSI
    for name, value, most, why in (
        ("diameter", diameter, WIDEST_TANK, "the widest tank for the one-foot method"),
        ("height", height, TALLEST_TANK, "more than any tank holds"),
    ):
        if positive(name, value) > most * foot * (1 + ROUNDING):
            raise Refusal(name, f"{value:g} {unit} is over {most * foot:.4g} {unit}, {why}")
    if not _GRAVITIES[0] <= gravity <= _GRAVITIES[1]:
        raise Refusal("gravity", f"{gravity:g} is not a specific gravity, which is 1 for water")
    if not _TANK_STRESSES[0] <= stress * scale.mpa <= _TANK_STRESSES[1]:
        raise Refusal("stress", f"{stress:g} {scale.pressure_unit} is not a tank's; check the units")
    inches = 2.6 * (height / foot - 1) * (diameter / foot) * gravity / strength
    return max(inches, THINNEST_COURSE) * INCH / scale.mm


def _strength(stress: float, efficiency: float) -> float:
    if not 0 < efficiency <= 1:
        raise Refusal("efficiency", f"must be above 0 and at most 1, not {efficiency:g}")
    return positive("stress", positive("stress", stress) * efficiency)


def _y(y: float) -> float:
    if not 0 <= finite("y", y) <= 0.7:
        raise Refusal("y", f"must be from 0 to 0.7, not {y:g}")
    return y
