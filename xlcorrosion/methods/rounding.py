"""Readings that were rounded: which are tied, and the step to which they were rounded."""

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Floats


def tolerance(losses: Floats) -> float:
    """Losses this close are equal. In floating point 2.1 − 1.5 exceeds 0.6."""
    return 1e-9 * float(np.abs(losses).mean())


def distinct(ordered: Floats) -> Floats:
    """The different values among sorted losses."""
    return np.asarray(ordered[np.append(np.diff(ordered) > tolerance(ordered), True)])


def anchor_of(ordered: Floats, step: float) -> float | None:
    """The commonest reading, if nine in ten of the others are a whole number of steps from it."""
    values = distinct(ordered)
    counts = np.diff(np.searchsorted(ordered, values, side="right"), prepend=0)
    commonest = int(counts.argmax())
    steps = (values - values[commonest]) / step
    counts[commonest] = 0
    on_grid = counts[np.abs(steps - steps.round()) < 1e-3].sum()
    return float(values[commonest]) if on_grid >= 0.9 * counts.sum() else None


def step_of(losses: ArrayLike) -> float | None:
    """The step to which readings were rounded, where some are tied and nearly all lie on one grid.

    >>> round(step_of([0.2, 0.2, 0.3, 0.45]), 9), step_of([0.21, 0.3, 0.47])
    (0.05, None)
    """
    ordered = np.sort(checks.sample("losses", losses, 1))
    gaps = np.diff(distinct(ordered))
    if not 0 < gaps.size < ordered.size - 1:
        return None
    usual = float(np.sort(gaps)[gaps.size // 2])
    steps = [usual, *(float(gaps.min()) / parts for parts in range(1, 11))]
    return next((step for step in steps if anchor_of(ordered, step) is not None), None)


def spread(ordered: Floats) -> Floats:
    """Sorted readings, with each tie spread evenly over the step that rounds to it.

    Where the readings lie on no grid, the step is the least gap between two of them.

    >>> spread(np.array([1.0, 2.0, 2.0, 3.0])).tolist()
    [1.0, 1.75, 2.25, 3.0]
    """
    values = distinct(ordered)
    if not 1 < values.size < ordered.size:
        return ordered
    ends = np.searchsorted(ordered, values, side="right")
    counts = np.diff(ends, prepend=0)
    step = step_of(ordered) or float(np.diff(values).min())
    from_middle = np.arange(ordered.size) + 0.5 - np.repeat(ends - counts / 2, counts)
    return np.sort(ordered + step * from_middle / np.repeat(counts, counts))
