"""Required wall and allowable pressure."""

from typing import Annotated

from xlcorrosion.formulas.burst import Factor
from xlcorrosion.formulas.frame import Example, Number, Option, formula
from xlcorrosion.methods import pipe, required_wall

Part = Annotated[
    str, Option("shell, sphere, ellipsoidal (2:1) or torispherical.", tuple(required_wall.SHAPES))
]
Pressure = Annotated[float, Number("The internal design pressure, in the stress's unit.")]
Wall = Annotated[float, Number("The wall, less any loss to allow for, in the diameter's unit.")]
Outside = Annotated[float, Number("The outside diameter: not the nominal size.")]
Inside = Annotated[float, Number("The inside diameter.")]
Stress = Annotated[float, Number("The allowable stress at the design temperature, from your code.")]
Efficiency = Annotated[float, Factor("The joint efficiency; 1 if left out.")]
Y = Annotated[float, Number("The coefficient Y; 0.4 if left out.")]

_PIPE = {"diameter": 8.625, "stress": 20000}
_SHELL = {"diameter": 72, "stress": 20000, "efficiency": 0.85}


@formula(Example({"pressure": 600} | _PIPE, 0.127841, "600 × 8.625 ÷ 2(20,000 + 0.4 × 600)"))
def tmin_pipe(
    pressure: Pressure, diameter: Outside, stress: Stress, efficiency: Efficiency = 1, y: Y = required_wall.Y
) -> float:
    """The wall that straight pipe needs for pressure alone, in the diameter's unit."""
    return required_wall.pipe_wall(pressure, diameter, stress, efficiency, y)


@formula(Example({"wall": 0.25} | _PIPE, 1186.944, "2 × 20,000 × 0.25 ÷ (8.625 − 0.8 × 0.25)"))
def mawp_pipe(
    wall: Wall, diameter: Outside, stress: Stress, efficiency: Efficiency = 1, y: Y = required_wall.Y
) -> float:
    """The pressure that a straight pipe's wall allows, in the stress's unit."""
    return required_wall.pipe_pressure(wall, diameter, stress, efficiency, y)


@formula(Example({"part": "shell", "pressure": 285} | _SHELL, 0.609662, "285 × 36 ÷ (17,000 − 0.6 × 285)"))
def tmin_vessel(
    part: Part, pressure: Pressure, diameter: Inside, stress: Stress, efficiency: Efficiency = 1
) -> float:
    """The wall that a vessel's shell or head needs for pressure alone, in the diameter's unit."""
    return required_wall.vessel_wall(part, pressure, diameter, stress, efficiency)


@formula(Example({"part": "shell", "wall": 0.7} | _SHELL, 326.7435, "17,000 × 0.7 ÷ (36 + 0.6 × 0.7)"))
def mawp_vessel(
    part: Part, wall: Wall, diameter: Inside, stress: Stress, efficiency: Efficiency = 1
) -> float:
    """The pressure that a vessel's shell or head allows, in the stress's unit.

    For API 510, give the wall less twice the loss expected before the next inspection.
    """
    return required_wall.vessel_pressure(part, wall, diameter, stress, efficiency)


@formula(
    Example(
        {"diameter": 120, "height": 48, "gravity": 0.85, "stress": 23600, "efficiency": 1, "units": "US"},
        0.528153,
        "2.6 × 47 × 120 × 0.85 ÷ 23,600",
    )
)
def tmin_tank(
    diameter: Annotated[float, Number("The tank's diameter, in metres or feet.")],
    height: Annotated[float, Number("The liquid's height above the foot of the course, in metres or feet.")],
    gravity: Annotated[float, Number("The liquid's specific gravity.")],
    stress: Annotated[float, Number("The course's allowable stress, in MPa or psi.")],
    efficiency: Efficiency = 1,
    units: Annotated[
        pipe.System, Option("SI (the default): m and MPa to mm. US: ft and psi to inches.", pipe.SYSTEMS)
    ] = "SI",
) -> float:
    """The wall that a tank's shell course needs, by API 653's one-foot method."""
    return required_wall.course_wall(diameter, height, gravity, stress, efficiency, units)
