"""A plant's register of circuits in one workbook: the first run, and the nights after it."""

import tempfile
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

import numpy as np
import xlsxwriter

from . import Measurement
from ._command import report
from ._workbooks import AS_OF

CIRCUITS = 2000
_LOCATIONS, _SURVEYS = 25, 4
_EVERY_FORMAT = "pdf,html,xlsx,json"
_HEADERS = (
    "Equipment ID",
    "Circuit ID",
    "Code",
    "Class",
    "TML ID",
    "Nominal wall (mm)",
    "Required wall (mm)",
)


def write_register(path: Path, circuits: int, changed: int | None = None) -> None:
    """Seeded and synthetic, with 100 readings to a circuit. The `changed` one has its last wall thinner."""
    random = np.random.default_rng(7)
    path.parent.mkdir(exist_ok=True)
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet, row = book.add_worksheet("Register"), 0
        sheet.write_row(0, 0, [*_HEADERS, "Reading date", "Wall (mm)"])
        for circuit in range(circuits):
            nominal, typical = float(random.choice([8.2, 9.5, 12.7])), random.uniform(0.02, 0.14)
            latest = AS_OF - timedelta(days=int(random.integers(30, 1500)))
            names = (f"P-{1000 + circuit // 4}", f"C-{circuit + 1:04}", "API 570", 1 + circuit % 3)
            for location in range(1, _LOCATIONS + 1):
                rate, limits = typical * random.uniform(0.5, 1.5), (nominal, round(0.55 * nominal, 1))
                for survey in range(_SURVEYS):
                    day = latest - timedelta(days=1461 * (_SURVEYS - 1 - survey))
                    wall, row = round(nominal - rate * 4 * survey + random.normal(0, 0.03), 2), row + 1
                    sheet.write_row(row, 0, [*names, f"{location:03}", *limits, day, wall])
            if circuit == changed:
                sheet.write_number(row, len(_HEADERS) + 1, wall - 0.2)


def measure(circuits: int = CIRCUITS) -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory(prefix="xlcorrosion-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        site, tenth = folder / "site", folder / "tenth"
        write_register(site / "register.xlsx", circuits)
        write_register(tenth / "register.xlsx", circuits // 10)
        few, many = report(tenth, folder / "few", "json"), report(site, folder / "many", "json")
        yield Measurement(
            f"{circuits:,} / {circuits // 10:,} circuits, JSON only",
            many.seconds / few.seconds,
            at_most=12,
            detail=f"{many.seconds:.1f} s / {few.seconds:.1f} s",
        )
        peak = max(many.memory.values())
        yield Measurement("Its largest process / 1 GB", peak / 1e9, at_most=1, detail=f"{peak / 1e6:.0f} MB")
        yield from _nights(site, folder / "full", circuits)


def _nights(site: Path, out: Path, circuits: int) -> Iterator[Measurement]:
    first = report(site, out, _EVERY_FORMAT).seconds
    written = _written(out)
    if len(written) != circuits:
        raise RuntimeError(f"{circuits} circuits gave {len(written)} PDF reports")
    idle = report(site, out, _EVERY_FORMAT).seconds
    write_register(site / "register.xlsx", circuits, changed=circuits // 2)
    changed = report(site, out, _EVERY_FORMAT).seconds
    if (redone := len(_written(out) - written)) != 1:
        raise RuntimeError(f"one circuit was changed, and {redone} reports were redone")
    written = _written(out)
    later = report(site, out, _EVERY_FORMAT, day=AS_OF + timedelta(days=1)).seconds
    for name, seconds, limit in (
        ("Rerun with nothing changed", idle, 0.01),
        ("Rerun with one circuit changed", changed, 0.05),
        (f"The next day, when {len(_written(out) - written)} statuses move", later, None),
    ):
        detail = f"{seconds:.1f} s / {first:.0f} s"
        yield Measurement(f"{name} / first run, every format", seconds / first, at_most=limit, detail=detail)


def _written(out: Path) -> set[tuple[str, int]]:
    return {(path.name, path.stat().st_mtime_ns) for path in (out / "assets").rglob("*.pdf")}
