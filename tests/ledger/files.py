"""Synthetic files of each study, sound or with one thing wrong, and ways to hide that thing.

Each verdict follows from how the file is made: a wall under its limit, a date long past, and so on.
"""

import random
import re
from dataclasses import dataclass, field
from datetime import date

from tests.support import write_workbook
from xlcorrosion import assess

TODAY, EARLY, LATE = date(2026, 12, 21), date(2020, 5, 15), date(2026, 5, 19)


@dataclass
class File:
    """The verdict is decided by the `rows` at these indices, and by the `column` under this header."""

    settings: dict
    header: list
    body: list
    column: str | None = None
    rows: list = field(default_factory=list)

    def assessed(self, folder, **sheets):
        sheets = sheets or {"Data": [self.header, *self.body]}
        return assess(write_workbook(folder / "A.xlsx", sheets), TODAY, self.settings)


def thickness(chance, fault=None):
    wall = round(chance.uniform(6, 25), 1)
    limit = round(0.45 * wall, 1)
    header = ["CML", "Date", "Wall (mm)"]
    body = [
        [f"L{at}", day, round(wall - lost - chance.uniform(0, 0.08), 2)]
        for at in range(1, chance.randint(3, 7))
        for day, lost in ((EARLY, 0), (LATE, 0.15))
    ]
    file = File({"Code": "API 510", "Required wall": f"{limit} mm"}, header, body, "Wall (mm)", [0, 1])
    if fault == "thin":
        body[1][2] = round(0.87 * limit, 2)
    elif fault == "overdue":
        body[0][1], body[1][1] = date(2009, 3, 2), date(2014, 3, 4)
    elif fault == "own limit":
        _add(file, "Required wall (mm)", lambda at: round(1.02 * wall, 1) if at < 2 else limit)
    elif fault == "pit":
        _add(file, "Pit depth (mm)", lambda at: round(0.7 * wall, 2) if at == 1 else None)
    elif fault == "own date":
        _add(file, "Next inspection", lambda at: date(2026, 11, 19) if at == 1 else date(2031, 5, 19))
    return file


def tubes(chance, fault=None):
    count = chance.randint(25, 40)
    body = [[at, round(2.05 - 0.03 * chance.expovariate(1), 2)] for at in range(1, count + 1)]
    settings = {"Nominal wall": "2.11 mm", "Required wall": "0.8 mm", "In service": "2016-01-01"}
    file = File(settings | {"Inspection date": str(LATE)}, ["Tube", "Wall (mm)"], body, "Wall (mm)", [3, 4])
    if fault == "thin":
        body[3][1] = round(chance.uniform(0.3, 0.75), 2)
    return file


def pipeline(chance, fault=None):
    header = ["Distance (m)", "Feature", "Depth (%)", "Length (mm)"]
    body = [
        [
            round(37 * at + chance.uniform(0, 9), 2),
            "Metal loss",
            chance.randint(10, 25),
            chance.randint(15, 45),
        ]
        for at in range(1, chance.randint(7, 14))
    ]
    settings = {"Diameter": "610 mm", "Nominal wall": "9.5 mm", "Grade": "X60", "MAOP": "7 MPa"}
    settings |= {"Inspection date": str(LATE), "Corrosion rate": "0.05 mm/year"}
    file = File(settings, header, body, "Depth (%)", [2])
    if fault == "deep":
        body[2][2] = chance.randint(82, 95)
    elif fault == "long":
        body[2][2:] = [70, 900]
    elif fault == "thin pipe":
        body[2][2:] = [45, 260]
        _add(file, "Wall (mm)", lambda at: 7.1 if at in (2, 3) else 9.5)
    return file


def life(chance, fault=None):
    body = [[f"U{at}", round(chance.weibullvariate(9000, 5)), "Failed"] for at in range(12)]
    settings = {"Current age": "900 h", "Allowed probability": "10 %", "Annual use": "500 h"}
    file = File(settings | {"Inspection date": str(LATE)}, ["Unit", "Life (h)", "Status"], body, "Life (h)")
    if fault == "early":
        file.rows = [0, 1, 2, 3]
        for at in file.rows:
            body[at][1] = chance.randint(250, 700)
    return file


def failure_rate(chance, fault=None):
    body = [[date(2019 + at, 12, 31), chance.randint(7000, 8400), int(at == 2)] for at in range(7)]
    settings = {"Mission time": "1000 h", "Allowed probability": "20 %"}
    file = File(settings, ["Date", "Operating hours", "Failures"], body, "Failures", [0, 1])
    if fault == "many":
        body[0][2], body[1][2] = chance.randint(7, 11), chance.randint(8, 11)
    return file


def _add(file, name, value):
    file.header.append(name)
    file.column = name
    for at, row in enumerate(file.body):
        row.append(value(at))


def nonsense(chance, header=""):
    """A word of no language, with the header's unit."""
    word = "".join(chance.choice("bdgjkqvxz") + chance.choice("aeiou") for _ in range(4)).title()
    return " ".join([word, *re.findall(r"\(.*\)", header)])


def seeded(seed):
    return random.Random(seed)
