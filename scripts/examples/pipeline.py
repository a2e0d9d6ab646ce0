"""An in-line inspection."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from examples import Example, Table
from sheets.declaration import (
    LENGTHS,
    PRESSURES,
    Entry,
    Result,
    Scatter,
    Template,
    Value,
    is_given,
    or_else,
    whole_percentages,
)
from xlcorrosion.model.units import PSI
from xlcorrosion.studies.pipeline.schema import LAYOUT

_HEADERS = [
    *("Distance (m)", "Joint", "Wall (mm)", "Feature", "Depth (%)"),
    *("Length (mm)", "Width (mm)", "Clock", "Surface", "Date"),
]
_JOINTS = 200
_RUNS = date(2018, 10, 2), date(2025, 9, 15)
_CROSSING = range(90, 96)
_WET_GROUND, _FAILED_COATING = range(38, 50), range(140, 148)

_WALL = (
    "IF(ISNUMBER(@col_pipe_wall),@col_pipe_wall*col_pipe_wall_unit,"
    "given_nominal_wall*given_nominal_wall_unit)"
)
_DEPTH = f'@col_depth_share*col_depth_share_unit*IF(col_depth_share_kind="depth_share",{_WALL},1)'
_DEFECT = (
    f"given_diameter*given_diameter_unit,{_WALL},{_DEPTH},@col_length*col_length_unit,"
    "live_strength*given_maop_unit"
)
_BURST = (
    f'IF(live_method="b31g",BURST_B31G({_DEFECT}),IF(live_method="dnv",BURST_DNV({_DEFECT}),'
    f'IF(live_method="pcorrc",BURST_PCORRC({_DEFECT}),BURST_B31G_MOD({_DEFECT}))))'
)


def _strength(key: str) -> str:
    """In MPa. A line measured in inches has its grade's round figures in psi."""
    in_psi = f'PIPE_GRADE(given_grade,"{key}","US")*{PSI.size:.15g}'
    graded = f'IF(col_length_unit=1,PIPE_GRADE(given_grade,"{key}"),{in_psi})'
    return f"IF(ISNUMBER(given_{key}),given_{key}*given_{key}_unit,{graded})"


TEMPLATE = Template(
    LAYOUT,
    title="Pipeline metal loss",
    sheet="Features",
    steps=[
        "Give one row for each feature, in order of distance. A vendor's list can be reported on as it is.",
        "To measure growth, put an earlier run's rows beneath, with their girth welds, and date every row.",
        "The live ERF takes no account of repairs; the report does. Copy its formulas down for more rows.",
    ],
    settings=[
        Entry("diameter", LENGTHS),
        Entry("nominal_wall", LENGTHS),
        Entry("grade", words=["B", "X42", "X46", "X52", "X56", "X60", "X65", "X70", "X80"], loose=True),
        Entry("smys", PRESSURES, hint="Only in place of Grade."),
        Entry("smts", PRESSURES),
        Entry("maop", PRESSURES),
        Entry("design_factor"),
        Entry("method"),
        Entry("in_service"),
        Entry("inspection_date", hint="A due date needs it."),
        Entry("corrosion_rate", ["mm/year", "mpy"]),
        Entry("allowed_probability"),
        Entry("tolerance_share", ["%"]),
        Entry("interaction"),
        Entry("repair_rules"),
    ],
    columns=[
        Entry("distance", ["m", "ft"], signed=True),
        Entry("joint"),
        Entry("pipe_wall", LENGTHS, hint="Live results need it on each defect, or on none."),
        Entry(
            "feature",
            words=["Metal loss", "Girth weld", "Valve", "Dent", "Sleeve start", "Sleeve end"],
            loose=True,
        ),
        Entry("depth_share", ["%"], {"depth_length": LENGTHS}, hint="Write 35 for 35 %."),
        Entry("length", LENGTHS),
        Entry("width", LENGTHS),
        Entry("clock"),
        Entry("surface", words=["External", "Internal"], loose=True),
        Entry("repaired", words=["Yes", "No"], loose=True),
        Entry("date", hint="Only for several runs in this table."),
    ],
    names={"by_tensile": 'OR(given_method="dnv",given_method="pcorrc")'},
    guards=[
        (is_given("given_diameter", "given_maop"), "Enter Diameter and MAOP."),
        (
            'OR(given_grade<>"",IF(by_tensile,ISNUMBER(given_smts),ISNUMBER(given_smys)))',
            "Enter Grade, or the strength that the method uses.",
        ),
        (
            'OR(given_grade="",AND(given_diameter_unit=col_length_unit,'
            "OR(COUNT(col_pipe_wall)=0,col_pipe_wall_unit=col_length_unit),"
            "OR(COUNT(given_nominal_wall)=0,given_nominal_wall_unit=col_length_unit),"
            'OR(col_depth_share_kind="depth_share",col_depth_share_unit=col_length_unit)))',
            "With Grade, give every size in mm or every size in inches.",
        ),
        (
            "AND(by_tensile,ISNUMBER(given_smys),COUNT(given_smts)=0)=FALSE",
            "This method needs SMTS beside SMYS.",
        ),
        whole_percentages("col_depth_share", "depth_share"),
    ],
    results=[
        Result("method", "Burst equation", 'IF(given_method="","b31g_mod",given_method)', "General"),
        Result("factor", "Design factor applied", or_else("given_design_factor", 0.72), "0.00"),
        Result(
            "strength",
            "Strength that it uses",
            f"IF(by_tensile,{_strength('smts')},{_strength('smys')})",
            "#,##0",
            unit_of="given_maop",
        ),
    ],
    row_if="ISNUMBER(@col_depth_share)",
    row_results=[
        Result(
            "burst",
            "Burst pressure",
            _BURST,
            "0.00",
            [
                ('OR(@col_feature="Metal loss",@col_feature="")', "See the report"),
                ("@col_length*col_length_unit>=1", "Needs Length"),
                (
                    "OR(ISNUMBER(@col_pipe_wall),AND(COUNT(col_pipe_wall)=0,ISNUMBER(given_nominal_wall)))",
                    "Needs Wall",
                ),
                (f"{_DEPTH}<=0.8000000001*{_WALL}", "Over 80 %"),
            ],
            "given_maop",
        ),
        # DNV-RP-F101 has a modelling factor of 0.9 as well as the design factor.
        Result(
            "erf",
            "ERF",
            'IF(ISNUMBER(@live_burst),given_maop/(live_factor*IF(live_method="dnv",0.9,1)*@live_burst),@live_burst)',
        ),
    ],
    chart=Scatter(
        "Depth along the line",
        "distance",
        "depth_share",
        "Distance, as in the table",
        "Depth, as in the table",
    ),
)


def examples() -> Iterator[Example]:
    yield Example(
        name="synthetic_pipeline",
        study="pipeline",
        title="Two in-line inspections of a 16 in X42 line (synthetic)",
        credit="The pipe is that of Niño Toro's worked example. Synthetic: every feature, defect and date.",
        settings=[
            ("Tag", "16 in X42 line"),
            ("Description", "Two in-line inspections of 2.3 km (synthetic data)"),
            ("Diameter (mm)", 406.4),
            ("Grade", "X42"),
            ("MAOP (MPa)", 6.5),
            ("Design factor", 0.72),
            ("Method", "b31g_mod"),
            ("In service", date(1992, 6, 1)),
            ("Inspection date", _RUNS[1]),
        ],
        table=Table(_HEADERS, _features()),
    )


@dataclass(frozen=True)
class _Feature:
    """As it truly is at the later run. `grown` is the depth gained since the earlier, in % of the wall."""

    distance: float
    name: str
    joint: int | None = None
    wall: float | None = None
    depth: float = 0
    grown: float = 0
    size: tuple[float, float] = (0, 0)
    minutes: float = 0
    side: str | None = None
    since: int = 0


def _pipe(chance: random.Random) -> Iterator[_Feature]:
    """The joint stands only where it changes, as many vendors give it; the wall also on each defect."""
    start = 0.0
    for joint in range(_JOINTS):
        length = chance.uniform(4, 10) if joint % 9 == 5 else chance.gauss(12, 0.2)
        wall = 9.5 if joint in _CROSSING else 6.4
        changed = joint in (0, _CROSSING.start, _CROSSING.stop)
        yield _Feature(start, "Girth weld", 10 * (joint + 1), wall if changed else None)
        if joint % 40 == 0 or joint == _JOINTS - 1:
            yield _Feature(start + 0.3, "Valve" if joint in (0, _JOINTS - 1) else f"Marker {joint // 40}")
        fast, wet = joint in _FAILED_COATING, joint in _FAILED_COATING or joint in _WET_GROUND
        if joint == 44:
            yield _Feature(start + 4, "Sleeve start", since=1)
            yield _Feature(start + 4.4, "Metal loss", None, wall, 68, 6, (240, 110), 370, "External")
            yield _Feature(start + 5.5, "Sleeve end", since=1)
        elif joint == 143:
            for along, pit, at in ((6.1, 22, 350), (6.14, 25, 362), (6.18, 21, 355)):
                yield _Feature(start + along, "Metal loss", None, wall, pit, 14, (30, 30), at, "External")
        count = 0 if joint == 44 else chance.randint(2, 5) if wet else int(chance.random() < 0.25)
        for along in sorted(chance.uniform(0.5, length - 0.5) for _ in range(count)):
            grown = chance.gauss(14, 2) if fast else chance.gauss(2.5, 0.7)
            depth = min(10 + chance.expovariate(1 / (8 if wet and not fast else 4)), 40) + grown
            size = chance.lognormvariate(3.5, 0.45), chance.lognormvariate(3.4, 0.5)
            minutes = chance.gauss(360, 70) if wet else chance.uniform(0, 720)
            side = "External" if wet or chance.random() < 0.8 else "Internal"
            yield _Feature(start + along, "Metal loss", None, wall, depth, grown, size, minutes, side)
        start += length


def _features() -> list[list[Value]]:
    """The later run first. The earlier tool's odometer runs fast, and its clock is turned by 40 minutes."""
    chance = random.Random(4)
    pipe = sorted(_pipe(chance), key=lambda each: each.distance)
    rows: list[list[Value]] = []
    for run in (1, 0):
        for each in (each for each in pipe if each.since <= run):
            distance = each.distance if run else 1.6 + 1.003 * each.distance + chance.gauss(0, 0.01)
            sizes: list[Value] = [None] * 5
            if each.depth:
                depth = max(round(each.depth - each.grown * (1 - run) + chance.gauss(0, 2.5)), 5)
                length, width = (round(size * chance.uniform(0.92, 1.08)) for size in each.size)
                hour, minute = divmod(round(each.minutes + 40 * (1 - run) + chance.gauss(0, 3)) % 720, 60)
                sizes = [depth, length, width, f"{hour or 12}:{minute:02}", each.side]
            rows.append([round(distance, 2), each.joint, each.wall, each.name, *sizes, _RUNS[run]])
    return rows
