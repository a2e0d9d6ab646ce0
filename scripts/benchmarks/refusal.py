"""Refusing a long list whose headers are unknown, against reading it once they are named."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Measurement, best_times
from xlcorrosion import assess

SOURCE = Path(__file__).resolve().parents[2] / "tests" / "cases" / "reading" / "slow_refusal.csv"
NAMED = {"Distance column": "Odo", "Distance unit": "mm", "Depth column": "Dmax", "Depth unit": "%"}
NAMED |= {"Feature column": "Label", "Units": "SI"}


def measure() -> Iterator[Measurement]:
    header, *rows = SOURCE.read_text(encoding="utf-8").splitlines()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "list.csv")
        path.write_text("\n".join([header, *rows * 3, ""]), encoding="utf-8")
        if assess(path).tables or not assess(path, overrides=NAMED).tables:
            raise RuntimeError("the list must be refused as it stands, and read with its columns named")
        refused, read = best_times(lambda: assess(path), lambda: assess(path, overrides=NAMED), rounds=5)
    detail = f"{refused:.2f} s against {read:.2f} s, {3 * len(rows):,} rows"
    yield Measurement("an unknown table refused, over read", refused / read, at_most=1.5, detail=detail)
