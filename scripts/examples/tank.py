"""Thickness monitoring of a storage tank: its shell courses, floor and roof."""

from collections.abc import Iterator
from datetime import date

from examples import Example, Table
from sheets.declaration import LENGTHS, PRESSURES, Entry, Result, Scatter, Template, Value, is_given
from xlcorrosion.studies.thickness.schema import LAYOUT

_HEIGHTS = ("m", "ft")
_DESIGNED = (
    is_given("given_diameter", "given_fill_height", "given_gravity", "given_stress", "given_efficiency"),
    "Needs the design data",
)


def _course(number: int) -> Result:
    below = f"-{number - 1}*given_course_height*given_course_height_unit" * (number > 1)
    head = f"(given_fill_height*given_fill_height_unit{below})/1000"
    formula = (
        f"TMIN_TANK(given_diameter*given_diameter_unit/1000,{head},given_gravity,"
        "given_stress*given_stress_unit,given_efficiency)"
    )
    upper = [(is_given("given_course_height"), "Needs Course height"), (f"{head}>0", "Above the liquid")]
    needs = [_DESIGNED, *upper * (number > 1)]
    return Result(
        f"course_{number}", f"Required wall of course {number}", formula, "0.000", needs, "col_wall"
    )


TEMPLATE = Template(
    LAYOUT,
    name="tank",
    title="Thickness monitoring of a storage tank",
    sheet="Readings",
    steps=[
        "Give one row for each reading. Its Component is Course 1 (the lowest), Course 2..., Floor or Roof.",
        "For a floor plate, give the thinnest wall that is left. Floors and roofs have limits of their own.",
    ],
    presets={"Code": "API 653"},
    settings=[
        Entry("code"),
        Entry("in_service", hint="With Nominal wall, it gives a single reading a rate."),
        Entry("diameter", _HEIGHTS),
        Entry("fill_height", _HEIGHTS),
        Entry("course_height", _HEIGHTS),
        Entry("gravity"),
        Entry("stress", PRESSURES),
        Entry("efficiency"),
        Entry("last_external"),
        Entry("last_internal"),
    ],
    columns=[
        Entry("component", words=(*(f"Course {n}" for n in range(1, 9)), "Floor", "Roof"), loose=True),
        Entry("location"),
        Entry("date", hint="Give it on every row."),
        Entry("wall", LENGTHS),
        Entry("nominal_wall", LENGTHS, hint="Once for each location is enough."),
        Entry("required_wall", LENGTHS, hint="Leave it blank to use the design data."),
        Entry("repaired", words=("yes", "no"), loose=True),
    ],
    guards=[("MAX(given_efficiency)<=1", "Write Joint efficiency as a fraction, such as 0.85.")],
    results=[_course(number) for number in range(1, 7)],
    chart=Scatter("Every reading", "date", "wall", "Date", "Wall, as in the table"),
)

_FIRST, _LAST = date(2014, 6, 16), date(2025, 6, 9)
# Component, location, nominal wall, and the wall at each survey, in mm.
_PLATES = (
    ("Course 1", "North", 12.7, 12.4, 12.0),
    ("Course 1", "South", 12.7, 12.5, 12.2),
    ("Course 2", "North", 11.1, 10.9, 10.7),
    ("Course 3", "North", 7.9, 7.8, 7.7),
    ("Course 4", "North", 6.3, 6.3, 6.1),
    ("Course 5", "North", 6.3, 6.0, 5.4),
    ("Roof", "Centre", 4.8, 4.5, 4.0),
    ("Roof", "Edge", 4.8, 4.6, 4.3),
    ("Floor", "Plate 7", 6.3, None, 4.8),
    ("Floor", "Plate 12", 6.3, None, 3.6),
    ("Floor", "Plate 19", 6.3, None, 2.0),
    ("Floor", "Plate 26", 6.3, None, 4.3),
)


def examples() -> Iterator[Example]:
    rows: list[list[Value]] = [
        [component, name, when, wall, nominal, "yes" if wall < 2.5 else None]
        for component, name, nominal, *walls in _PLATES
        for when, wall in zip((_FIRST, _LAST), walls, strict=True)
        if wall
    ]
    yield Example(
        name="synthetic_tank",
        study="tank",
        title="A synthetic storage tank: five courses, the roof and a floor scan",
        credit="Synthetic: made up to show a tank's limits, a repaired floor plate and its two inspections.",
        settings=[
            ("Tag", "Synthetic tank"),
            ("Description", "Diesel tank (synthetic data)"),
            ("Code", "API 653"),
            ("In service", date(2002, 3, 4)),
            ("Diameter (m)", 30.5),
            ("Fill height (m)", 11.8),
            ("Course height (m)", 2.4),
            ("Specific gravity", 0.87),
            ("Allowable stress (MPa)", 163),
            ("Joint efficiency", 1),
            ("Last external inspection", _LAST),
        ],
        table=Table(["Component", "Location", "Date", "Wall (mm)", "Nominal wall (mm)", "Repaired"], rows),
    )
