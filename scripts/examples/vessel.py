"""Thickness monitoring of a pressure vessel, whose limits come from its design data."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from examples import Example, Table
from sheets.declaration import LENGTHS, PRESSURES, Entry, Result, Scatter, Template, Value, is_given
from xlcorrosion.studies.thickness.schema import LAYOUT

_HEADS = ("ellipsoidal", "torispherical", "hemispherical")
_DESIGNED = (
    is_given("given_design_pressure", "given_inside_diameter", "given_stress", "given_efficiency"),
    "Needs the design data",
)


def _required(key: str, label: str, part: str, *needs: tuple[str, str]) -> Result:
    formula = (
        f"TMIN_VESSEL({part},given_design_pressure*given_design_pressure_unit,"
        "given_inside_diameter*given_inside_diameter_unit,given_stress*given_stress_unit,given_efficiency)"
    )
    return Result(key, label, formula, needs=[_DESIGNED, *needs], unit_of="col_wall")


TEMPLATE = Template(
    LAYOUT,
    name="vessel",
    title="Thickness monitoring of a pressure vessel",
    sheet="Readings",
    steps=[
        "Give one row for each reading, and name each location alike in every survey.",
        "Shells and heads take their limits from the design data. Give each nozzle its Required wall.",
    ],
    presets={"Code": "API 510"},
    settings=[
        Entry("code"),
        Entry("in_service", hint="With Nominal wall, it gives a single reading a rate."),
        Entry("design_pressure", (*PRESSURES, "bar")),
        Entry("inside_diameter", LENGTHS),
        Entry("stress", PRESSURES),
        Entry("efficiency"),
        Entry("head_type", words=_HEADS),
        Entry("last_external"),
        Entry("spots"),
    ],
    columns=[
        Entry("component", words=("Shell", "Head", "Nozzle"), loose=True),
        Entry("location"),
        Entry("date", hint="Give it on every row."),
        Entry("wall", LENGTHS),
        Entry("pit_depth", LENGTHS),
        Entry("nominal_wall", LENGTHS, hint="Once for each location is enough."),
        Entry("required_wall", LENGTHS, hint="Leave it blank to use the design data."),
        Entry("replaced_on", hint="Readings before it are set aside."),
    ],
    guards=[("MAX(given_efficiency)<=1", "Write Joint efficiency as a fraction, such as 0.85.")],
    results=[
        _required("shell", "Required wall of the shell", '"shell"'),
        _required(
            "head",
            "Required wall of the heads",
            'IF(given_head_type="hemispherical","sphere",given_head_type)',
            ("COUNTA(given_head_type)=1", "Needs Head type"),
        ),
    ],
    chart=Scatter("Every reading", "date", "wall", "Date", "Wall, as in the table"),
)

_NEW = date(2008, 9, 1)
_SURVEYS = (date(2016, 4, 11), date(2021, 5, 17), date(2026, 4, 20))
# Component, location, nominal and any required wall in mm, and mm a year.
_LOCATIONS = (
    *(("Shell", f"S{n}", 19.0, None, rate) for n, rate in enumerate((4, 5, 3, 6, 4, 5, 4, 6), start=1)),
    ("Shell", "S9 water line", 19.0, None, 14),
    ("Head", "H1 top", 19.0, None, 2),
    ("Head", "H2 bottom", 19.0, None, 8),
    ("Nozzle", "N1 inlet", 12.7, 6.4, 15),
    ("Nozzle", "N2 drain", 8.74, 4.0, 11),
)


def examples() -> Iterator[Example]:
    headers = ["Component", "Location", "Date", "Wall (mm)", "Pit depth (mm)", "Nominal wall (mm)"]
    yield Example(
        name="synthetic_vessel",
        study="vessel",
        title="A synthetic separator drum: thirteen locations, three surveys",
        credit="Synthetic: made up to show limits from design data, a pit and an external inspection.",
        settings=[
            ("Tag", "Synthetic vessel"),
            ("Description", "Separator drum (synthetic data)"),
            ("Code", "API 510"),
            ("In service", _NEW),
            ("Design pressure (MPa)", 1.9),
            ("Inside diameter (mm)", 1800),
            ("Allowable stress (MPa)", 138),
            ("Joint efficiency", 0.85),
            ("Head type", "ellipsoidal"),
            ("Last external inspection", date(2025, 10, 6)),
            ("Like spots", 120),
        ],
        table=Table([*headers, "Required wall (mm)"], list(_synthetic_rows())),
    )


def _synthetic_rows() -> Iterator[list[Value]]:
    random = np.random.RandomState(5)
    for component, name, nominal, required, hundredths in _LOCATIONS:
        for when, pit in zip(_SURVEYS, (None, 0.6, 1.1), strict=True):
            wall = round(nominal - hundredths / 100 * (when - _NEW).days / 365.25 + random.normal(0, 0.04), 2)
            yield [component, name, when, wall, pit if name == "H2 bottom" else None, nominal, required]
