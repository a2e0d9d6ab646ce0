"""Full-scale burst tests."""

import math
import random
from collections.abc import Iterator

from examples import Example, Table, Value
from xlcorrosion.methods import burst

_HEADERS = [
    "Test", "Diameter (mm)", "Wall (mm)", "Depth (mm)", "Length (mm)", "Yield strength (MPa)",
    "Tensile strength (MPa)", "Burst pressure (MPa)", "Origin",
]  # fmt: skip
# Diameter, wall, and typical yield and tensile strengths.
_PIPES = [(323.9, 6.4, 315, 445), (406.4, 6.4, 330, 455), (508.0, 7.9, 395, 510), (762.0, 11.1, 480, 590)]


def examples() -> Iterator[Example]:
    yield Example(
        name="synthetic_burst_tests",
        study="burst_tests",
        title="Burst tests of corroded pipe (synthetic)",
        credit=(
            "Synthetic: 80 pressures drawn lognormally about the DNV-RP-F101 prediction, higher and more "
            "scattered for deep defects. No pipe was tested, so do not use these figures for a real line."
        ),
        settings=[("Tag", "Burst tests"), ("Description", "Real and machined defects (synthetic data)")],
        tables=[Table("Tests", _HEADERS, _tests())],
    )


def _tests() -> list[tuple[Value, ...]]:
    chance = random.Random(4)
    rows: list[tuple[Value, ...]] = []
    for number in range(1, 81):
        diameter, wall, *typical = chance.choice(_PIPES)
        heat = chance.gauss(1, 0.03)
        yields, tensile = (round(heat * strength) for strength in typical)
        ratio = chance.uniform(0.15, 0.88)
        depth = round(ratio * wall, 2)
        length = round(math.sqrt(diameter * wall) * math.exp(chance.uniform(-0.3, 2.7)))
        error = chance.lognormvariate(-math.log(0.95 - 0.45 * ratio**4), 0.07 + 0.16 * ratio**2)
        pressure = round(error * float(burst.pressure("dnv", diameter, wall, depth, length, tensile)), 2)
        origin = "Machined" if number % 3 == 0 else "Real"
        rows.append((f"S-{number:02}", diameter, wall, depth, length, yields, tensile, pressure, origin))
    return rows
