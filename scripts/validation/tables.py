"""Reading the data, and setting figures side by side. A difference with no explanation stops the build."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

REFERENCE = Path(__file__).resolve().parents[2] / "tests" / "reference"

Record = dict[str, Any]
Row = Sequence[str]


class Disagreement(Exception):
    """A computed figure is not the expected one, and the page would give no reason."""


def read(name: str, folder: Path = REFERENCE) -> list[Record]:
    with (folder / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(records: Iterable[Record], name: str, **where: str) -> list[float]:
    return [float(each[name]) for each in records if where.items() <= each.items()]


def table(headings: Row, rows: Iterable[Row]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def beside(what: str, printed: str, computed: float, why: str = "") -> Row:
    """One figure, computed to a digit more than was printed. Past a unit in the last place, say `why`."""
    decimals = len(printed.partition(".")[2])
    difference = computed - float(printed)
    if not why and not abs(difference) <= 1.5 * 10**-decimals:
        raise Disagreement(f"{what}: expected {printed}, computed {computed}")
    return what, printed, f"{computed:.{decimals + 1}f}", f"{difference:+z.{decimals + 1}f}", why


def largest(what: str, differences: Iterable[float], allowed: float) -> float:
    sizes = [abs(each) for each in differences]
    if not all(size <= allowed for size in sizes):
        raise Disagreement(f"{what}: a difference of {max(sizes):g} is over {allowed:g}")
    return max(sizes)
