"""A synthetic site: seeded workbooks of every kind that gives a verdict, in the folders of its units."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import xlsxwriter
from numpy.random import Generator

AS_OF = date(2026, 1, 15)
_LATEST = date(2025, 10, 1)
_IN_SERVICE = date(2004, 6, 1)

Rows = list[Sequence[object]]


def _thickness(random: Generator) -> tuple[Rows, Rows]:
    nominal = float(random.choice([8.2, 9.5, 12.7]))
    dates = [_LATEST - timedelta(days=1100 * back) for back in range(random.integers(3, 7))]
    typical = random.uniform(0.02, 0.14)
    rows: Rows = [("Location", "Date", "Wall (mm)")]
    for location in range(1, random.integers(9, 42)):
        rate = typical * random.uniform(0.5, 1.5)
        for day in reversed(dates):
            wall = nominal - rate * (day - _IN_SERVICE).days / 365.25 + random.normal(0, 0.03)
            rows.append((f"CML-{location:02}", day, round(wall, 2)))
    walls = [("Nominal wall (mm)", nominal), ("Required wall (mm)", round(0.55 * nominal, 1))]
    return [*walls, ("In service", _IN_SERVICE), ("Code", "API 570"), ("Class", 2)], rows


def _tubes(random: Generator) -> tuple[Rows, Rows]:
    rate = random.uniform(0.015, 0.05)
    rows: Rows = [("Date", "Wall (mm)")]
    for back in (3, 2, 1, 0):
        day = _LATEST - timedelta(days=1400 * back)
        loss = rate * (day - _IN_SERVICE).days / 365.25
        rows += [(day, round(2.77 - each, 2)) for each in random.gumbel(loss, 0.15 * loss, 40)]
    walls = [("Nominal wall (mm)", 2.77), ("Required wall (mm)", 1.2)]
    return [*walls, ("In service", _IN_SERVICE), ("Tubes", 600)], rows


def _life(random: Generator) -> tuple[Rows, Rows]:
    lives = np.ceil(20_000 * random.weibull(random.uniform(1.5, 3), 40))
    rows = [(min(each, 24_000), "Failed" if each < 24_000 else "Suspended") for each in lives]
    use = [("Current age (h)", 4000), ("Annual use (h)", 2000), ("Inspection date", _LATEST)]
    return [*use, ("Allowed probability", 0.1)], [("Life (h)", "Status"), *rows]


def _failure_rate(random: Generator) -> tuple[Rows, Rows]:
    rows = [(hours, 1) for hours in np.ceil(random.exponential(8000, random.integers(4, 12)))]
    prior = [("Prior mean (per 10⁶ h)", 120), ("Prior SD (per 10⁶ h)", 190)]
    return [*prior, ("Mission time (h)", 720), ("Allowed probability", 0.1)], [("Hours", "Failures"), *rows]


def _pipeline(random: Generator) -> tuple[Rows, Rows]:
    rows: Rows = [("Distance (m)", "Feature", "Depth (%)", "Length (mm)", "Clock")]
    for joint in range(250):
        rows.append((12 * joint, "Girth weld"))
        for along in np.sort(random.uniform(0.1, 11.9, random.poisson(2))):
            depth, length = min(10 + random.exponential(7), 70), 5 + random.lognormal(3.3, 0.7)
            clock = f"{random.integers(1, 13)}:{random.integers(60):02}"
            rows.append((round(12 * joint + along, 2), "Metal loss", round(depth), round(length), clock))
    pipe = [("Diameter (mm)", 406.4), ("Nominal wall (mm)", 7.9), ("Grade", "X52"), ("MAOP (MPa)", 7)]
    return [*pipe, ("In service", _IN_SERVICE), ("Inspection date", _LATEST)], rows


_KINDS: dict[str, Callable[[Generator], tuple[Rows, Rows]]] = {
    "V": _thickness,
    "E": _tubes,
    "S": _life,
    "P": _failure_rate,
    "L": _pipeline,
}
# Tag letters, repeated through the site, so that any multiple of twenty workbooks has the same mix.
MIX = "VEPSLVVVVVVEPVVVVVVV"


def write_site(folder: Path, count: int) -> list[Path]:
    """The first `count` workbooks of the site. Each is the same whatever `count` is."""
    paths = []
    for index in range(count):
        letter = MIX[index % len(MIX)]
        tag = f"{letter}-{101 + index}"
        settings, table = _KINDS[letter](np.random.default_rng([2026, index]))
        about = [("Tag", tag), ("Site", "Synthetic site"), ("Data source", "Synthetic")]
        paths.append(folder / f"Unit {1 + index // 40}" / f"Area {1 + index % 3}" / f"{tag}.xlsx")
        _write(paths[-1], {"Asset": [*about, *settings], "Readings": table})
    return paths


def _write(path: Path, sheets: dict[str, Rows]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd", "in_memory": True}) as book:
        book.set_properties({"created": AS_OF})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
