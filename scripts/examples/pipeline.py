"""An in-line inspection."""

import random
from collections.abc import Iterator
from datetime import date

from examples import Example, Table, Value

_HEADERS = [
    *("Distance (m)", "Joint", "Wall (mm)", "Feature", "Depth (%)"),
    *("Length (mm)", "Width (mm)", "Clock", "Surface"),
]
_JOINTS, _JOINT_LENGTH = 200, 12.0
_CROSSING = range(90, 96)
_WET_GROUND = (*range(38, 50), *range(140, 148))


def examples() -> Iterator[Example]:
    yield Example(
        name="synthetic_pipeline",
        study="pipeline",
        title="An in-line inspection of a 16 in X42 line (synthetic)",
        credit="The pipe is that of Niño Toro's worked example. Synthetic: every feature, defect and date.",
        settings=[
            ("Tag", "16 in X42 line"),
            ("Description", "In-line inspection of 2.4 km (synthetic data)"),
            ("Diameter (mm)", 406.4),
            ("Grade", "X42"),
            ("MAOP (MPa)", 6.5),
            ("Design factor", 0.72),
            ("Method", "b31g_mod"),
            ("In service", date(1992, 6, 1)),
            ("Inspection date", date(2025, 9, 15)),
        ],
        tables=[Table("Features", _HEADERS, _features())],
    )


def _features() -> list[list[Value]]:
    """Joint and wall stand only where they change, as many vendors give them."""
    chance = random.Random(4)
    rows: list[list[Value]] = []
    for joint in range(_JOINTS):
        start = joint * _JOINT_LENGTH
        wall = {0: 6.4, _CROSSING.start: 9.5, _CROSSING.stop: 6.4}.get(joint)
        rows.append([start, 10 * (joint + 1), wall, "Girth weld"])
        if joint in (0, _JOINTS - 1):
            rows.append([start + 0.3, None, None, "Valve"])
        if joint == 44:
            rows += [
                [start + 4, None, None, "Sleeve start"],
                [start + 4.4, None, None, "Metal loss", 68, 240, 110, "6:10", "External"],
                [start + 5.5, None, None, "Sleeve end"],
            ]
            continue
        count = chance.randint(2, 5) if joint in _WET_GROUND else int(chance.random() < 0.25)
        for along in sorted(chance.uniform(0.5, _JOINT_LENGTH - 0.5) for _ in range(count)):
            wet = joint in _WET_GROUND
            depth = min(round(10 + chance.expovariate(1 / (12 if wet else 6))), 58)
            length, width = (round(chance.lognormvariate(mean, 0.55)) for mean in (3.7, 3.4))
            minutes = round(chance.gauss(360, 70) if wet else chance.uniform(0, 720)) % 720
            clock = f"{minutes // 60 or 12}:{minutes % 60:02}"
            side = "External" if wet or chance.random() < 0.6 else "Internal"
            rows.append(
                [round(start + along, 2), None, None, "Metal loss", depth, length, width, clock, side]
            )
    return [[*row, *[None] * (len(_HEADERS) - len(row))] for row in rows]
