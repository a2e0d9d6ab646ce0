"""One long in-line inspection list, through the real command."""

import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import date
from itertools import count, islice
from pathlib import Path

import xlsxwriter

from xlcorrosion.report.pdf import engines
from xlcorrosion.report.pdf.environment import variables

from . import Measurement
from ._command import Run, report

ROWS = 100_000
_METAL_LOSS = "Metal loss"
_SETTINGS = [
    ("Tag", "24 in X60 line"),
    ("Description", "In-line inspection (synthetic data)"),
    ("Diameter (mm)", 609.6),
    ("Grade", "X60"),
    ("MAOP (MPa)", 7.0),
    ("In service", date(1988, 6, 1)),
    ("Inspection date", date(2025, 9, 15)),
]
_HEADERS = [
    *("Log distance [m]", "Joint number", "Joint length [m]", "To upstream weld [m]", "Wall thickness [mm]"),
    *("Feature type", "Depth [%]", "Length [mm]", "Width [mm]", "Clock", "Surface", "Comments"),
]
_BARE_PASS = """
import sys, time, openpyxl
start = time.perf_counter()
for sheet in openpyxl.load_workbook(sys.argv[1], read_only=True):
    for row in sheet.iter_rows(values_only=True):
        pass
print(time.perf_counter() - start)
"""


def measure(rows: int = ROWS) -> Iterator[Measurement]:
    tenth = rows // 10
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        _assessed(folder / "warm.xlsx", 100)  # Leaves the libraries in the disk cache for both timed runs.
        short = _assessed(folder / "short.xlsx", tenth)
        long = _assessed(folder / "long.xlsx", rows)
        with variables({engines.VARIABLE: "plutoprint"}):
            by_plutoprint = _assessed(folder / "plutoprint.xlsx", rows)
        alone = report(folder / "long.xlsx", folder / "json", "json", sample_seconds=0.1)
        bare = _bare_pass(folder / "long.xlsx")
    runs = {"JSON and PDF": long, "The same by PlutoPrint": by_plutoprint, "JSON alone": alone}
    for name, run in runs.items():
        yield Measurement(
            f"{name} / a bare openpyxl pass, {rows:,} rows",
            run.seconds / bare,
            at_most=1.5,
            detail=f"{run.seconds:.1f} s / {bare:.1f} s",
        )
    peak = max(long.memory.values())
    yield Measurement("Peak memory / 500 MB", peak / 500e6, at_most=1, detail=f"{peak / 1e6:.0f} MB")
    yield Measurement(
        f"{rows:,} / {tenth:,} rows",
        long.seconds / short.seconds,
        at_most=12,
        detail=f"{long.seconds:.1f} s / {short.seconds:.1f} s",
    )


def write_list(path: Path, rows: int) -> int:
    """A synthetic list, stored as Excel stores one. Returns how many of its rows are metal loss."""
    features = list(islice(_features(random.Random(7)), rows))
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        settings, sheet = book.add_worksheet("Settings"), book.add_worksheet("Features")
        for number, setting in enumerate(_SETTINGS):
            settings.write_row(number, 0, setting)
        for number, row in enumerate([_HEADERS, *features]):
            sheet.write_row(number, 0, row)
    return sum(_METAL_LOSS in row for row in features)


def _features(chance: random.Random) -> Iterator[list[object]]:
    """Joints of about 12 m with five defects each on average, and now and then a dent."""
    start = 0.0
    for joint in count(10, 10):
        length = round(chance.uniform(11.2, 12.6), 3)
        wall = 12.7 if joint % 4000 < 100 else 9.5
        yield [round(start, 3), joint, length, 0, wall, "Girth weld"]
        for along in sorted(chance.uniform(0.1, length - 0.1) for _ in range(chance.randint(0, 10))):
            place = [round(start + along, 3), joint, length, round(along, 3), wall]
            size = [max(round(chance.lognormvariate(mean, 0.6)), 5) for mean in (3.6, 3.4)]
            clock = f"{chance.randint(1, 12)}:{chance.randrange(60):02}"
            if chance.random() < 0.005:
                yield [*place, "Dent", None, *size, clock]
                continue
            depth = min(round(10 + chance.expovariate(1 / 7)), 75)
            side = "External" if chance.random() < 0.7 else "Internal"
            yield [*place, _METAL_LOSS, depth, *size, clock, side, "Near weld" if along < 0.3 else None]
        start += length


def _assessed(path: Path, rows: int) -> Run:
    """A run that left out a defect or the PDF has no speed worth giving."""
    expected, out = write_list(path, rows), path.with_suffix("")
    run = report(path, out, "json,pdf", sample_seconds=0.1)
    (document,), pdfs = (list((out / "assets").rglob(f"*.{ending}")) for ending in ("json", "pdf"))
    defects = json.loads(document.read_bytes())["studies"]["pipeline"]["defects"]
    if len(defects) != expected or not pdfs:
        raise RuntimeError(f"{expected} defects gave {len(defects)} in JSON, and {len(pdfs)} PDF reports")
    return run


def _bare_pass(path: Path) -> float:
    """Seconds, without start-up, and without defusedxml, which would slow openpyxl if installed."""
    environment = os.environ | {"OPENPYXL_DEFUSEDXML": "False"}
    return float(subprocess.check_output([sys.executable, "-c", _BARE_PASS, str(path)], env=environment))
