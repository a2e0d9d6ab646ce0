"""The bound on a pit's rate of growth, pooled between two runs."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from validation.coverage import Design
from xlcorrosion.methods import pipe_growth

_YEARS, _TOOL = 7.0, 0.05


def _holds(fast: bool, random: np.random.Generator, size: int) -> bool:
    """For one pit of a line with three to a joint, whose rates vary by half about 0.5 % of the wall a year.

    With a `fast` stretch, a twentieth of the line grows five times as quickly, and the pit is one of those.
    """
    joint = np.sort(random.integers(size // 3, size=size))
    inside = fast & (joint >= joint[size // 2]) & (joint <= joint[size // 2 + size // 20])
    rate = np.where(inside, 0.025, 0.005) * random.gamma(4, 1 / 4, size)
    change = rate * _YEARS + random.normal(0, _TOOL * 2**0.5, size)
    at = random.choice(np.flatnonzero(inside | (not fast)))
    return bool(pipe_growth.pool(change, change, joint, _YEARS, 0.078).upper[at] >= rate[at])


def designs(field_data: Path | None) -> Iterator[Design]:
    bound = "A pipeline defect's rate of growth"
    yield Design(bound, "Matched pits, one mean rate", (12, 300), partial(_holds, False))
    yield Design(bound, "In a stretch five times as fast", (300, 1000), partial(_holds, True))
