"""Two in-line inspections of an invented pipeline whose truth is known, for tests and benchmarks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

DIAMETER, WALL, YEARS = 610.0, 9.5, 7.0
DAYS = "2019-06-01", "2026-06-01"
SETTINGS = (("Diameter (mm)", DIAMETER), ("Grade", "X60"), ("MAOP (MPa)", 7))
HEADERS = (
    "Distance (m)",
    "Feature",
    "Depth (%)",
    "Length (mm)",
    "Width (mm)",
    "Clock",
    "Surface",
    "Wall (mm)",
)


@dataclass(frozen=True)
class Run:
    """What a tool reported. `pit` numbers each defect's true pit, and `depth` is a share of the wall."""

    welds: Floats
    pit: NDArray[np.intp]
    start: Floats
    depth: Floats
    length: Floats
    width: Floats
    clock: Floats

    def rows(self) -> Iterator[tuple[object, ...]]:
        """Under `HEADERS`, in order of distance."""
        sizes = zip(
            *(each.tolist() for each in (self.depth, self.length, self.width, self.clock)), strict=True
        )
        rests = [("Girth weld", None, None, None, None, None, WALL)] * len(self.welds) + [
            ("Metal loss", round(100 * depth), round(length), round(width), _time(clock), "External", WALL)
            for depth, length, width, clock in sizes
        ]
        distances = np.append(self.welds, self.start).round(3)
        for at in np.argsort(distances, kind="stable").tolist():
            yield float(distances[at]), *rests[at]


@dataclass(frozen=True)
class Line:
    """`rate` is each true pit's, in shares of the wall a year, and `fast` marks those of the fast stretch."""

    earlier: Run
    later: Run
    rate: Floats
    fast: NDArray[np.bool_]


def _time(hours: float) -> str:
    hour, minute = divmod(round(60 * hours) % 720, 60)
    return f"{hour or 12}:{minute:02}"


def line(
    seed: int,
    joints: int = 400,
    pits: int = 1200,
    *,
    fast_rate: float = 0.03,
    crowded: int = 0,
    backward: bool = False,
    covered: tuple[float, float] = (0, 1),
) -> Line:
    """Each tool misses 2 % of the welds and 5 % of the pits, and its odometer drifts by up to about 1 %.

    The later has a turned clock, and finds some new pipe. Pits grow by about 0.5 % of the wall a year, but at
    `fast_rate` in one twenty-fifth of the line. `crowded` more pits lie in one joint. The earlier run may go
    `backward`, or have `covered` only a share of the line.
    """
    random = np.random.default_rng(seed)
    lengths = np.where(
        random.random(joints) < 0.85, random.normal(12.1, 0.15, joints), random.uniform(2, 11, joints)
    )
    welds = np.append(0, np.cumsum(lengths))
    joint = np.append(random.integers(joints, size=pits), np.full(crowded, lengths.argmax()))
    count = len(joint)
    start = welds[joint] + random.uniform(0.02, 0.98, count) * lengths[joint]
    clock, size = random.normal(6, 2, count) % 12, random.lognormal(3.3, 0.5, (2, count))
    size[:, pits:] /= 4
    fast = (joint >= 0.6 * joints) & (joint < 0.64 * joints)
    rate = np.where(fast, fast_rate, 0.005) * random.gamma(11, 1 / 11, count)
    depth = 0.12 + random.gamma(2, 0.04, count).clip(max=0.3)
    renewed = random.choice(joints, joints // 100, replace=False)
    new_welds = (welds[renewed, None] + lengths[renewed, None] * [0.2, 0.8]).ravel()
    cut_out = np.isin(joint, renewed) & (abs((start - welds[joint]) / lengths[joint] - 0.5) < 0.3)

    def inspect(later: bool) -> Run:
        steps = lengths * (1 + random.uniform(-0.006, 0.006) + random.normal(0, 0.002, joints))
        odometer = random.uniform(0, 40) + np.append(0, np.cumsum(steps))
        low, high = welds[-1] * np.array((0, 1) if later else covered)
        seen = np.sort(np.append(welds, new_welds)) if later else welds
        seen = seen[(random.random(len(seen)) > 0.02) & (seen >= low) & (seen <= high)]
        pit = np.flatnonzero(
            (random.random(count) > 0.05) & (start >= low) & (start <= high) & ~(later & cut_out)
        )
        length, width = size[:, pit] * random.lognormal(0, 0.15, (2, len(pit)))
        at = np.interp(start[pit], welds, odometer) + random.normal(0, 0.015, len(pit))
        hours = clock[pit] + random.normal(0, 0.08, len(pit)) + later * random.uniform(-3, 3)
        read = depth[pit] + later * YEARS * rate[pit] + random.normal(0, 0.04, len(pit))
        marks = np.interp(seen, welds, odometer) + random.normal(0, 0.005, len(seen))
        if backward and not later:
            marks, at, hours = np.sort(odometer[-1] - marks), odometer[-1] - at - length / 1000, -hours
        return Run(marks, pit, at, read.clip(0.02, 0.99), length, width, hours % 12)

    return Line(inspect(False), inspect(True), rate, fast)
