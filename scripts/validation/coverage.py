"""How often each bound holds in simulation. Every `*_coverage` module here gives its `designs`."""

import pkgutil
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import groupby
from pathlib import Path

import numpy as np

from validation.tables import table

HEADING = "## How often the bounds hold"
RUNS = 1000
# The aim: from this far under a bound's level to this far over it.
UNDER, OVER = 0.01, 0.02

# Draws a sample of this size, and says whether the bound held; None where it was refused.
Trial = Callable[[np.random.Generator, int], bool | None]


@dataclass(frozen=True)
class Design:
    """One row of the table. `data` names the law and the plan of sampling."""

    bound: str
    data: str
    sizes: Sequence[int]
    trial: Trial
    level: float = 0.95


def designs(field_data: Path | None) -> Iterator[Design]:
    """Without the field data, the designs that sample it are left out."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.endswith("_coverage"):
            yield from import_module(f"validation.{module.name}").designs(field_data)


def held(design: Design, size: int, runs: int) -> tuple[float, float]:
    """The share of the bounds given that held, and the share refused.

    The seed follows from the data's name and size, so bounds on the same data meet the same samples.
    """
    random = np.random.default_rng([zlib.crc32(design.data.encode()), size])
    outcomes = [design.trial(random, size) for _ in range(runs)]
    given = [each for each in outcomes if each is not None]
    return sum(given) / max(len(given), 1), 1 - len(given) / runs


def _cell(design: Design, size: int, runs: int) -> str:
    share, refused = held(design, size, runs)
    words = f"{100 * share:.1f}"
    if round(share - design.level, 3) < -UNDER:
        words = f"**{words}**"
    elif round(share - design.level, 3) > OVER:
        words = f"*{words}*"
    return f"{words} ({100 * refused:.0f} % refused)" if refused >= 0.01 else words


def section(chosen: Sequence[Design], runs: int = RUNS) -> Iterator[str]:
    error = 200 * (0.95 * 0.05 / runs) ** 0.5
    yield (
        f"`python scripts/build_validation.py --coverage` draws {runs:,} seeded samples for each figure, so "
        f"each is good to ±{error:.1f} points. Bounds are at 95 % unless the row says otherwise, and the aim "
        "is from 1 point under to 2 over. **Bold** holds too seldom, and *italic* is more cautious than "
        "it need be. Real tubes are random samples of `iris_tubes.csv`."
    )
    rows = [
        (
            "" if place else bound + f", at {100 * each.level:g} %" * (each.level != 0.95),
            each.data,
            ", ".join(f"{size:,}" for size in each.sizes),
            ", ".join(_cell(each, size, runs) for size in each.sizes),
        )
        for bound, group in groupby(chosen, key=lambda each: each.bound)
        for place, each in enumerate(group)
    ]
    yield table(("Bound", "Data", "Sample sizes", "Held, %"), rows)
