"""Full-scale burst tests."""

import math
import random
from collections.abc import Iterator

from examples import Example, Table
from sheets.declaration import LENGTHS, PRESSURES, Bars, Entry, Result, Template, Value, is_given
from xlcorrosion.methods import burst
from xlcorrosion.methods.model_error import DEEPEST_TEST
from xlcorrosion.studies.burst_tests.schema import LAYOUT

_HEADERS = [
    "Diameter (mm)", "Wall (mm)", "Depth (mm)", "Length (mm)", "Yield strength (MPa)",
    "Tensile strength (MPa)", "Burst pressure (MPa)", "Origin",
]  # fmt: skip
# Diameter, wall, and typical yield and tensile strengths.
_PIPES = [(323.9, 6.4, 315, 445), (406.4, 6.4, 330, 455), (508.0, 7.9, 395, 510), (762.0, 11.1, 480, 590)]

_METHODS: dict[burst.Method, tuple[str, str]] = {
    "b31g": ("B31G", "yield_strength"),
    "b31g_mod": ("Modified B31G", "yield_strength"),
    "dnv": ("DNV-RP-F101", "tensile_strength"),
    "pcorrc": ("PCORRC", "tensile_strength"),
}
_SIZES = ("diameter", "wall", "depth", "length")
# The report keeps tests a little past the range of B31G, which its worksheet functions refuse.
_BEYOND = "See the report"


def _si(key: str) -> str:
    return f"@col_{key}*col_{key}_unit"


def _ratio(method: burst.Method, label: str, strength: str) -> Result:
    predicted = f"BURST_{method.upper()}({','.join(map(_si, (*_SIZES, strength)))})"
    complete = is_given(*(f"@col_{key}" for key in (*_SIZES, strength)))
    kept = f"AND({complete},@col_depth*@col_length>0,{_si('depth')}<={DEEPEST_TEST + 1e-9:.9f}*{_si('wall')})"
    in_range = f"{_si('depth')}<={burst.DEEPEST[method] + 1e-10:.10f}*{_si('wall')}"
    needs = [(kept, "Left out"), (in_range, _BEYOND)]
    return Result(method, f"X by {label}", f"{_si('pressure')}/{predicted}", needs=needs)


def _summary(key: str, label: str, formula: str, method: str) -> Result:
    column = f"live_{method}"
    needs = [
        (f'SUM(ISNUMBER(col_pressure)*({column}=""))=0', "Copy the formulas down"),
        (f'SUM(1*({column}="{_BEYOND}"))=0', _BEYOND),
        (f"COUNT({column})>=3", "Needs three tests"),
    ]
    return Result(f"{key}_{method}", label, formula.format(column), needs=needs)


TEMPLATE = Template(
    LAYOUT,
    title="Burst tests of corroded pipe",
    sheet="Tests",
    steps=[
        "Give one row for each test of a longitudinal defect, with strengths as measured.",
        "X is the measured burst pressure over the predicted one. Copy its formulas down for more rows.",
    ],
    settings=[],
    columns=[
        *(Entry(key, LENGTHS) for key in _SIZES),
        *(Entry(key, PRESSURES) for key in ("yield_strength", "tensile_strength", "pressure")),
        Entry("origin", words=["Real", "Machined"], loose=True),
    ],
    results=[
        *(_summary("mean", f"Mean X, {label}", "AVERAGE({0})", key) for key, (label, _) in _METHODS.items()),
        *(
            _summary("cov", f"COV of X, {label}", "STDEV({0})/AVERAGE({0})", key)
            for key, (label, _) in _METHODS.items()
        ),
    ],
    row_if="ISNUMBER(@col_pressure)",
    row_results=[_ratio(method, *rest) for method, rest in _METHODS.items()],
    chart=Bars("Measured over predicted burst pressure", "mean_b31g", "mean_pcorrc"),
)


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
        table=Table(_HEADERS, _tests()),
    )


def _tests() -> list[tuple[Value, ...]]:
    chance = random.Random(4)
    rows: list[tuple[Value, ...]] = []
    for number in range(1, 81):
        diameter, wall, *typical = chance.choice(_PIPES)
        heat = chance.gauss(1, 0.03)
        yields, tensile = (round(heat * strength) for strength in typical)
        ratio = chance.uniform(0.15, 0.88)
        if 0.795 < ratio < 0.855:  # Such tests would leave the B31G columns without a live mean.
            ratio -= 0.06
        depth = round(ratio * wall, 2)
        length = round(math.sqrt(diameter * wall) * math.exp(chance.uniform(-0.3, 2.7)))
        error = chance.lognormvariate(-math.log(0.95 - 0.45 * ratio**4), 0.07 + 0.16 * ratio**2)
        pressure = round(error * float(burst.pressure("dnv", diameter, wall, depth, length, tensile)), 2)
        origin = "Machined" if number % 3 == 0 else "Real"
        rows.append((diameter, wall, depth, length, yields, tensile, pressure, origin))
    return rows
