"""Two long in-line inspections matched, grouped and reported, through the real command."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

import synthetic_line

from . import Measurement
from ._command import Run, report

ROWS = 100_000
CROWDED = 20_000


def measure(rows: int = ROWS) -> Iterator[Measurement]:
    crowded = CROWDED * rows // ROWS
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        _assessed(folder / "warm.xlsx", _line(500))  # Leaves the libraries in the disk cache.
        one = _assessed(folder / "one.xlsx", _line(rows), runs=1)
        two = _assessed(folder / "two.xlsx", _line(rows))
        tenth = _assessed(folder / "tenth.xlsx", _line(rows // 10))
        few, many = (
            _assessed(folder / f"joint{count}.xlsx", synthetic_line.line(1, 100, 300, crowded=count))
            for count in (crowded // 10, crowded)
        )
    for name, longer, shorter, target in (
        (f"Two runs / one run of {rows:,} rows, JSON and PDF", two, one, 3),
        (f"Two runs of {rows:,} / of {rows // 10:,} rows", two, tenth, 12),
        (f"{crowded:,} / {crowded // 10:,} pits in one joint", many, few, 12),
    ):
        detail = f"{longer.seconds:.1f} s / {shorter.seconds:.1f} s"
        yield Measurement(name, longer.seconds / shorter.seconds, at_most=target, detail=detail)
    peak = max(two.memory.values())
    yield Measurement("Peak memory of two runs / 1 GB", peak / 1e9, at_most=1, detail=f"{peak / 1e6:.0f} MB")


def _line(rows: int) -> synthetic_line.Line:
    """One row in six is a weld, and the tools miss a few of each kind."""
    return synthetic_line.line(7, round(rows / 6 / 0.98), round(rows * 5 / 6 / 0.95))


def write_runs(path: Path, line: synthetic_line.Line, runs: int = 2) -> None:
    """Each on a sheet of its own, the latest first."""
    with xlsxwriter.Workbook(path) as book:
        settings = book.add_worksheet("Settings")
        facts = [*synthetic_line.SETTINGS, ("In service", "1996-06-01"), ("Inspection date", "2025-06-01")]
        for number, setting in enumerate(facts):
            settings.write_row(number, 0, setting)
        for name, run in (("2025", line.later), ("2018", line.earlier))[:runs]:
            sheet = book.add_worksheet(name)
            for number, row in enumerate([synthetic_line.HEADERS, *run.rows()]):
                sheet.write_row(number, 0, row)


def _assessed(path: Path, line: synthetic_line.Line, runs: int = 2) -> Run:
    """A run that left out a defect, the matching or the PDF has no speed worth giving."""
    write_runs(path, line, runs)
    run = report(path, out := path.with_suffix(""), "json,pdf", sample_seconds=0.1)
    (document,), pdfs = (list((out / "assets").rglob(f"*.{ending}")) for ending in ("json", "pdf"))
    defects = json.loads(document.read_bytes())["studies"]["pipeline"]["defects"]
    matched = sum(each["previous_row"] is not None for each in defects)
    if len(defects) != len(line.later.pit) or matched < 0.5 * len(defects) * (runs - 1) or not pdfs:
        raise RuntimeError(
            f"{len(line.later.pit)} defects gave {len(defects)} in JSON, {matched} of them matched"
        )
    return run
