"""Thickness monitoring."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from examples import Example, Table
from sheets.declaration import LENGTHS, Entry, Result, Scatter, Template, Value
from xlcorrosion.studies.thickness.schema import LAYOUT

_SERIES = "work_chosen_dates,work_chosen_walls"
# A cell that calls our functions is no array formula, so it takes these figures from other results.
_TWO = ("live_last-live_first>=181", "One survey: see the report")
_REQUIRED = ("ISNUMBER(live_required)", "Needs Required wall")
_USUAL_RATE = ('OR(given_rate_basis="",given_rate_basis="governing")', "Rate basis: see the report")
_SINCE_NEW = ('live_early="No"', "Lost early: see the report")
_USUAL_CAP = ("COUNT(given_maximum_interval)=0", "Own cap: see the report")
_DATE = "yyyy-mm-dd"


def _rate(item: str, label: str, *needs: tuple[str, str]) -> Result:
    formula = f'CORROSION_RATE({_SERIES},"{item}",rules_word)*col_wall_unit'
    return Result(item, f"{label}, per year", formula, "0.0000", [_TWO, *needs], "col_wall")


def _life(item: str) -> str:
    return f'REMAINING_LIFE({_SERIES},live_required,"{item}",code_word,rules_word)'


TEMPLATE = Template(
    LAYOUT,
    title="Thickness monitoring",
    sheet="Readings",
    steps=[
        "Give one row for each reading, in any order, and name each location alike in every survey.",
        "Live results follow the location in the first row. The report covers every location.",
    ],
    settings=[
        Entry("in_service", hint="With Nominal wall, it gives a single reading a rate."),
        Entry("required_wall", LENGTHS, hint="For locations with none of their own."),
        Entry("nominal_wall", LENGTHS, hint="For locations with none of their own."),
        Entry("code", hint="API 570 if blank."),
        Entry("class", loose=True, hint="1, the most cautious, if blank."),
        Entry("rate_basis"),
        Entry("maximum_interval", ["years"]),
        Entry("last_external"),
        Entry("spots"),
    ],
    columns=[
        Entry("location", hint="Give it on every row."),
        Entry("date", hint="Give it on every row."),
        Entry("wall", LENGTHS),
        Entry("required_wall", LENGTHS, hint="Once for each location is enough."),
        Entry("nominal_wall", LENGTHS, hint="Once for each location is enough."),
        Entry("replaced_on", hint="Readings before it are set aside."),
    ],
    names={
        "is_here": '(TRIM(col_location)=TRIM(INDEX(col_location,1)))*(TRIM(col_location)<>"")',
        "renewed_day": 'MAX(IF(is_here*ISNUMBER(col_replaced_on),col_replaced_on,""))',
        "is_chosen": "is_here*ISNUMBER(col_wall)*(col_date>=renewed_day)",
        "chosen_dates": 'IF(is_chosen,col_date,"")',
        "chosen_walls": 'IF(is_chosen,col_wall,"")',
        "last_wall": 'MIN(IF(is_chosen*(col_date=MAX(chosen_dates)),col_wall,""))',
        "first_wall": 'MIN(IF(is_chosen*(col_date=MIN(chosen_dates)),col_wall,""))*col_wall_unit',
        "own_nominal": 'IF(is_here*ISNUMBER(col_nominal_wall),col_nominal_wall,"")',
        "new_wall": "IF(COUNT(own_nominal)>0,MAX(own_nominal)*col_nominal_wall_unit,"
        "given_nominal_wall*given_nominal_wall_unit)",
        "rules_word": 'IF(col_wall_unit=1,"report_mm","report_in")',
        "own_required": 'IF(is_here*ISNUMBER(col_required_wall),col_required_wall,"")',
        "wall_limit": "IF(COUNT(own_required)>0,MAX(own_required)*(col_required_wall_unit/col_wall_unit),"
        "given_required_wall*(given_required_wall_unit/col_wall_unit))",
        "code_word": 'IF(given_code="API 510","510",IF(given_code="API 653","653",'
        'IF(OR(given_code="",given_code="API 570"),"570-"&IF(given_class="","1",given_class),given_code)))',
    },
    working=["chosen_dates", "chosen_walls"],
    guards=[
        ("COUNT(col_wall)>0", "Enter the readings."),
        ("SUM(ISNUMBER(col_wall)*ISNUMBER(col_date))=COUNT(col_wall)", "Give each reading its date."),
        ('SUM(ISNUMBER(col_wall)*(TRIM(col_location)=""))=0', "Give each reading its location."),
        ("SUM(is_chosen)>0", "The first row's location has no reading since it was new."),
        ("MAX(own_required)=MIN(own_required)", "This location's required wall varies. Use the report."),
    ],
    results=[
        Result("location", "Location (the first row's)", "TRIM(INDEX(col_location,1))", "General"),
        Result("first", "First reading used", "MIN(chosen_dates)", _DATE),
        Result("last", "Latest reading", "MAX(chosen_dates)", _DATE),
        Result("wall", "Latest wall", "last_wall"),
        Result(
            "required", "Required wall, in the same unit", "wall_limit", needs=[("wall_limit>0", "Not given")]
        ),
        Result(
            "early",
            "First reading under the mill tolerance",
            'IF(AND(MAX(given_in_service,renewed_day)>0,first_wall<0.875*new_wall),"Yes","No")',
            "General",
        ),
        _rate("long_term", "Long-term rate"),
        _rate("short_term", "Short-term rate"),
        _rate("governing", "Governing rate", _SINCE_NEW),
        Result(
            "years",
            "Remaining life (years)",
            _life("years"),
            "0.0",
            [_TWO, _REQUIRED, _USUAL_RATE, _SINCE_NEW],
        ),
        Result(
            "retirement",
            "Retirement date",
            _life("retirement_date"),
            _DATE,
            [_TWO, _REQUIRED, _USUAL_RATE, _SINCE_NEW],
        ),
        Result(
            "next",
            "Next measurement",
            _life("next_inspection"),
            _DATE,
            [_TWO, _REQUIRED, _USUAL_RATE, _SINCE_NEW, _USUAL_CAP],
        ),
    ],
    chart=Scatter("Every reading", "date", "wall", "Date", "Wall, as in the table"),
)

_SURVEYS = (date(2014, 5, 12), date(2018, 4, 23), date(2022, 6, 6), date(2026, 9, 14))
_RENEWED = date(2018, 5, 7)
# Name, nominal and required wall in mm, and mm a year before and after the third survey.
_LOCATIONS = (
    ("01 Elbow", 8.18, 4.2, 0.14, 0.33),
    ("02 Straight", 8.18, 4.2, 0.06, 0.06),
    ("03 Tee", 8.18, 4.6, 0.13, 0.15),
    ("04 Straight", 8.18, 4.2, 0.05, 0.05),
    ("05 Reducer", 7.11, 3.4, 0.42, 0.42),
    ("06 Straight", 7.11, 3.4, 0.07, 0.08),
    ("07 Elbow", 7.11, 3.4, 0.12, 0.13),
    ("08 Drain", 5.54, 2.5, 0.09, 0.14),
)


def examples() -> Iterator[Example]:
    headers = ["Location", "Date", "Wall (mm)", "Required wall (mm)", "Nominal wall (mm)", "Replaced on"]
    yield Example(
        name="synthetic_circuit",
        study="thickness",
        title="A synthetic piping circuit: eight locations, four surveys",
        credit="Synthetic: made up to show steady thinning, an elbow that speeds up and a renewed reducer.",
        settings=[
            ("Tag", "Synthetic circuit"),
            ("Description", "Overhead piping circuit (synthetic data)"),
            ("In service", date(2012, 3, 5)),
            ("Code", "API 570"),
            ("Class", "2"),
        ],
        table=Table(headers, list(_synthetic_rows())),
    )


def _synthetic_rows() -> Iterator[list[Value]]:
    # Unlike NumPy's newer generators, this one gives the same numbers in every version.
    random = np.random.RandomState(8)
    for name, nominal, required, early, late in _LOCATIONS:
        for when in _SURVEYS:
            renewed = "Reducer" in name and when > _RENEWED
            age = (when - (_RENEWED if renewed else date(2012, 3, 5))).days / 365.25
            recent = max((when - _SURVEYS[2]).days, 0) / 365.25
            loss = 0.16 * age if renewed else early * age + (late - early) * recent
            wall = round(nominal - loss + float(random.normal(0, 0.03)), 2)
            yield [name, when, wall, required, nominal, _RENEWED if renewed else None]
