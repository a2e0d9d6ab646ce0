"""Lives and strengths."""

import random
from collections.abc import Iterator
from datetime import date

from examples import Example, Table, reference
from sheets.declaration import Bars, Entry, Result, Template, Value, is_given, or_else
from xlcorrosion.studies.life.schema import LAYOUT

_AGES = ["h", "days", "years", "cycles", "km"]
_FITTED = [("live_failures>=2", "Needs two failures")]
_MARKS, _WATCH = "work_batch_suspended,work_batch_counts", "work_batch_entry,work_batch_upper"
_SAMPLE, _FIT = f"{_MARKS},{_WATCH}", f'"mle",{_MARKS},level,"y",{_WATCH}'

TEMPLATE = Template(
    LAYOUT,
    title="Lives or strengths of like parts",
    sheet="Lives",
    steps=[
        "Give one row for each part, with its status. One that had not failed is Suspended.",
        "The live results are for the batch of the first row. The report fits every batch.",
    ],
    settings=[
        Entry("current_age", _AGES, hint="Choose the unit of the lives."),
        Entry("inspection_date", hint="Here, the day on which the part had that age."),
        Entry("annual_use", ["h", "cycles", "km"]),
        Entry("allowed_probability", hint="A verdict needs it."),
        Entry("confidence", hint="95 % if blank."),
    ],
    columns=[
        Entry("life", _AGES, {"strength": ["MPa", "psi"]}),
        Entry("status", words=["Failed", "Suspended"]),
        Entry("count"),
        Entry("batch"),
        Entry("entry", hint="In the unit of the lives."),
        Entry("upper", hint="Life is then the age when last seen sound, or 0."),
    ],
    names={
        "level": or_else("given_confidence", 0.95),
        "first_batch": 'TRIM(INDEX(col_batch,1)&"")',
        "in_batch": 'ISNUMBER(col_life)*(TRIM(col_batch&"")=first_batch)',
        "batch_values": 'IF(in_batch,col_life,"")',
        "batch_suspended": 'IF(in_batch,IF(col_status="Suspended",1,0),"")',
        "batch_counts": 'IF(in_batch,IF(ISNUMBER(col_count),col_count,1),"")',
        "batch_entry": 'IF(in_batch,IF(ISNUMBER(col_entry),col_entry,0),"")',
        "batch_upper": 'IF(in_batch,IF(ISNUMBER(col_upper),col_upper,col_life),"")',
    },
    working=["batch_values", "batch_suspended", "batch_counts", "batch_entry", "batch_upper"],
    guards=[
        ("SUM(in_batch)>0", "Enter a value in the first row."),
        ('SUM(ISNUMBER(col_upper)*(col_life=""))=0', "Beside Found failed, give a Life, even 0."),
        ('SUM(ISNUMBER(col_life)*(col_status=""))=0', "Give each row its Status."),
        (
            'SUM(in_batch*EXACT(TRIM(col_batch&""),first_batch))=SUM(in_batch)',
            "Write a batch's name the same way on every row.",
        ),
    ],
    results=[
        Result(
            "batch", "Batch (that of the first row)", 'IF(first_batch="","None named",first_batch)', "General"
        ),
        Result("n", "Parts", "SUM(batch_counts)", "0"),
        Result("failures", "Failures", 'SUM(IF(col_status="Failed",batch_counts,0))', "0"),
        Result("shape", "Weibull shape", f'WEIBULL_FIT(work_batch_values,"shape",{_FIT})', needs=_FITTED),
        Result(
            "scale",
            "Weibull scale",
            f'WEIBULL_FIT(work_batch_values,"scale",{_FIT})',
            "#,##0.00",
            _FITTED,
            "col_life",
        ),
        *(
            Result(
                f"lower_{share}",
                f"B{share}, lower bound",
                f"WEIBULL_LIFE(work_batch_values,{share / 100},level,{_SAMPLE})",
                "#,##0.00",
                _FITTED,
                "col_life",
            )
            for share in (1, 5, 10, 50)
        ),
        Result(
            "limit",
            "Lower bound at the allowed probability",
            f"WEIBULL_LIFE(work_batch_values,given_allowed_probability,level,{_SAMPLE})",
            "#,##0.00",
            [*_FITTED, (is_given("given_allowed_probability"), "No probability given")],
            "col_life",
        ),
    ],
    chart=Bars("Value by which 1, 5, 10 and 50 % fail", "lower_1", "lower_50"),
)


def examples() -> Iterator[Example]:
    strengths = [(row["batch"], float(row["strength_mpa"])) for row in reference("ceramic_strength.csv")]
    yield Example(
        name="ceramic_strength",
        study="life",
        title="The rupture strength of four ceramic batches",
        credit=(
            'Maciel, Carvalho, Tamy and Jesus, "Batch size influence against rank factor for Weibull '
            'distribution shape parameter", tables 1 and 2. They credit Freire (2007) for the data.'
        ),
        settings=[
            ("Tag", "Ceramic batches"),
            ("Description", "Red ceramic (MC1 to MC3) and industrial lining tiles (MC4)"),
        ],
        table=Table(["Batch", "Strength (MPa)", "Status"], [(*row, "Failed") for row in strengths]),
    )
    yield Example(
        name="pump_seals",
        study="life",
        title="Pump seals, some still running (synthetic)",
        credit="Synthetic: 40 lives drawn from a Weibull law of shape 2.8 and scale 30,000 h.",
        settings=[
            ("Tag", "Pump seals"),
            ("Description", "Mechanical seals of like pumps (synthetic data)"),
            ("Current age (h)", 6500),
            ("Inspection date", date(2025, 10, 1)),
            ("Annual use (h)", 2000),
            ("Allowed probability", 0.1),
        ],
        table=Table(["Life (h)", "Status", "Count"], _seals()),
    )


def _seals() -> list[tuple[Value, ...]]:
    """Ten seals fitted at each of four times, and watched until the same day."""
    chance = random.Random(3)
    rows: list[tuple[Value, ...]] = []
    for watched in (12_000, 20_000, 28_000, 36_000):
        lives = [int(round(chance.weibullvariate(30_000, 2.8), -1)) for _ in range(10)]
        failed = [life for life in lives if life < watched]
        rows += [(life, "Failed", 1) for life in failed]
        if len(failed) < len(lives):
            rows.append((watched, "Suspended", len(lives) - len(failed)))
    return rows
