"""Tube bundles."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from examples import Example, Table, reference
from sheets.declaration import LENGTHS, Entry, Result, Scatter, Template, is_given, or_else, whole_percentages
from xlcorrosion.studies.settings import DEFAULT_CONFIDENCE
from xlcorrosion.studies.tubes.analysis.inspection import THIN_END, THIN_END_FROM
from xlcorrosion.studies.tubes.records.samples import SHUTDOWN_DAYS, SHUTDOWN_SHARE
from xlcorrosion.studies.tubes.schema import LAYOUT

_ENOUGH = ("live_n>=3", "Needs three readings")
_REQUIRED = (is_given("given_required_wall"), "Needs Required wall")
# Where Gumbel is rejected the report may judge by another model, so its figures would mislead.
_FITS = ("live_p_value>=0.05", "Rejected: see the report")
_LIMIT = "given_required_wall*given_required_wall_unit"
_UCL = f"GUMBEL_UCL(work_latest_walls,{_LIMIT},level"
_SAMPLED = ("OR(COUNT(given_tubes)=0,live_n+SUM(given_plugged)<given_tubes)", "Every tube was read")

TEMPLATE = Template(
    LAYOUT,
    title="Tube bundle inspection",
    sheet="Readings",
    steps=[
        "Give one row for each tube of a random sample, with its date. Put later inspections underneath.",
        "The headings also offer an age in place of the date, and a loss or pit depth in place of the wall.",
    ],
    settings=[
        Entry("in_service"),
        Entry("inspection_date", hint="With ages, it dates the latest inspection."),
        Entry("required_wall", LENGTHS, hint="A verdict needs it."),
        Entry("nominal_wall", LENGTHS, hint="Losses and pit depths need it."),
        Entry("tubes"),
        Entry("plugged"),
        Entry("allowed_plugged", ["%"]),
        Entry("retubed"),
        Entry("allowed_probability"),
        Entry("confidence", hint="95 % if blank."),
        Entry("maximum_interval", ["years"]),
        Entry("threshold", LENGTHS, hint="Suggested if blank."),
    ],
    columns=[
        Entry("date", others={"age": ["days"]}, hint="Give it on every row."),
        Entry(
            "wall",
            LENGTHS,
            {"wall_loss": LENGTHS, "pit_depth": LENGTHS, "wall_loss_share": ["%"]},
            signed=True,
        ),
        Entry("tube", hint="Row and tube, such as R12-7, give a map."),
    ],
    names={
        "level": or_else("given_confidence", DEFAULT_CONFIDENCE),
        "nominal_mm": "given_nominal_wall*given_nominal_wall_unit",
        "wall_start": 'IF(col_wall_kind="wall",0,nominal_mm)',
        "wall_step": 'IF(col_wall_kind="wall",col_wall_unit,'
        'IF(col_wall_kind="wall_loss_share",-nominal_mm/100,-col_wall_unit))',
        "last_day": 'MAX(IF(ISNUMBER(col_wall),col_date,""))',
        "first_day": f'MIN(IF(ISNUMBER(col_wall)*(col_date>=last_day-{SHUTDOWN_DAYS}),col_date,""))',
        "first_age": 'IF(col_date_kind="age",first_day,first_day-MAX(given_in_service,given_retubed))',
        "latest_walls": 'IF(ISNUMBER(col_wall)*(col_date>=first_day),wall_start+wall_step*col_wall,"")',
    },
    working=["latest_walls"],
    guards=[
        ("COUNT(col_wall)>0", "Enter the readings."),
        ("SUM(ISNUMBER(col_wall)*ISNUMBER(col_date))=COUNT(col_wall)", "Give each reading its date or age."),
        ('OR(col_wall_kind="wall",ISNUMBER(given_nominal_wall))', "Losses and depths need Nominal wall."),
        (
            'OR(COUNT(given_retubed)=0,col_date_kind="age",last_day>=given_retubed)',
            "No reading is later than Retubed.",
        ),
        whole_percentages("col_wall", "wall_loss_share"),
        ("MIN(latest_walls)>=0", "A reading leaves less than no wall. Check it, and the units."),
        (
            f"AND(last_day-first_day<={SHUTDOWN_SHARE}*first_age,"
            f"SUM(ISNUMBER(col_wall)*(col_date<first_day)*(col_date>=first_day-{SHUTDOWN_DAYS}))=0)",
            "It is not plain where the latest inspection begins. Use the report.",
        ),
    ],
    results=[
        Result("n", "Readings in the latest inspection", "COUNT(latest_walls)", "0"),
        Result("thinnest", "Thinnest wall", "MIN(latest_walls)", unit_of="given_required_wall"),
        Result(
            "location",
            "Gumbel location",
            'GUMBEL_FIT(work_latest_walls,"location")',
            needs=[_ENOUGH],
            unit_of="given_required_wall",
        ),
        Result(
            "scale",
            "Gumbel scale",
            'GUMBEL_FIT(work_latest_walls,"scale")',
            "0.0000",
            [_ENOUGH],
            "given_required_wall",
        ),
        Result(
            "p_value",
            "Gumbel fit, p-value (rejected below 0.05)",
            'GUMBEL_FIT(work_latest_walls,"p_value")',
            needs=[_ENOUGH],
        ),
        Result(
            "pof",
            "Share of tubes below the required wall",
            f"GUMBEL_POF(work_latest_walls,{_LIMIT})",
            '[<0.00001]"< 0.001%";0.000%',
            [_ENOUGH, _REQUIRED, _FITS, _SAMPLED],
        ),
        Result(
            "ucl",
            "Its upper confidence limit (UCL)",
            f'MAX({_UCL}),{_UCL},"min",IF(live_n>={THIN_END_FROM},{THIN_END},1)))',
            '[<0.00001]"< 0.001%";0.000%',
            [_ENOUGH, _REQUIRED, _FITS, _SAMPLED],
        ),
        Result(
            "worst",
            "Thinnest tube in the bundle, lower bound",
            "GUMBEL_WORST(work_latest_walls,given_tubes-SUM(given_plugged),level)",
            needs=[_ENOUGH, (is_given("given_tubes"), "Needs Tubes"), _FITS, _SAMPLED],
            unit_of="given_required_wall",
        ),
    ],
    chart=Scatter("Every reading", "date", "wall", "Date or age", "Reading, as in the table"),
)


def examples() -> Iterator[Example]:
    readings = [(int(row["age_days"]), float(row["min_wall_mm"])) for row in reference("replan_bundle.csv")]
    yield Example(
        name="refinery_bundle",
        study="tubes",
        title="A refinery tube bundle, inspected four times",
        credit=(
            'M. J. Ferrúa Vivanco, "Análise de Valores Extremos no Tratamento Estatístico da Corrosão de '
            'Equipamentos", MSc dissertation, UNICAMP, 1994. The sixth reading at 2,115 days is printed '
            "there as 1.60 mm; it is 1.35 mm here, the value that reproduces the dissertation's own fit."
        ),
        settings=[
            ("Tag", "Refinery bundle"),
            ("Description", "Condenser tube bundle"),
            ("Site", "Paulínia refinery"),
            ("Required wall (mm)", 0.8),
        ],
        table=Table(["Age (days)", "Wall (mm)"], readings),
    )
    yield Example(
        name="synthetic_bundle",
        study="tubes",
        title="A synthetic bundle of 1,188 tubes, 329 of them inspected",
        credit="Synthetic: drawn at random to show general thinning with some pitting.",
        settings=[
            ("Tag", "Synthetic bundle"),
            ("Description", "Cooler tube bundle (synthetic data)"),
            ("In service", date(2017, 10, 2)),
            ("Inspection date", date(2026, 9, 14)),
            ("Nominal wall (mm)", 2.77),
            ("Required wall (mm)", 1.25),
            ("Tubes", 1188),
            ("Allowed probability", 0.02),
        ],
        table=Table(["Date", "Tube", "Wall (mm)"], [(date(2026, 9, 14), *row) for row in _synthetic_walls()]),
    )


def _synthetic_walls() -> list[tuple[str, float]]:
    """Every tube thins a little, and three in ten are pitted as well."""
    # Unlike NumPy's newer generators, this one gives the same numbers in every version.
    random = np.random.RandomState(3)
    tubes = np.sort(random.permutation(1188)[:329]).tolist()
    losses = random.normal(0.32, 0.05, 329) + (random.rand(329) < 0.3) * 0.27 * random.weibull(1.25, 329)
    return [
        (f"R{tube // 36 + 1}-{tube % 36 + 1}", round(2.77 - loss, 2))
        for tube, loss in zip(tubes, losses.tolist(), strict=True)
    ]
