"""Whether repairable equipment fails more often as time goes on: Laplace's test, and the power law.

Times count from the start of each unit's watch, in any one unit. The power law expects λ·t^shape failures
by time t, so its rate rises when the shape is above 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, xlogy

from xlcorrosion.methods import checks
from xlcorrosion.methods.checks import Floats, Refusal

SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class Watch:
    """One unit, watched from 0 to `end`. `counts` failures came between each of `starts` and of `stops`.

    Where the time of a failure is known, its start and its stop are equal.
    """

    starts: Floats
    stops: Floats
    counts: Floats
    end: float


@dataclass(frozen=True)
class Trend:
    """`failures` were tested. `rate` is the power law's at the end of the watch, per unit of time.

    `shape` and `rate` are None where the failures are too bunched for the law to be fitted.
    """

    failures: int
    laplace: float
    shape: float | None
    rate: float | None

    @property
    def p_value(self) -> float:
        """One-sided: the chance of failures this late in the watch, were the rate constant."""
        return float(ndtr(-self.laplace))

    @property
    def rising(self) -> bool:
        return self.p_value < SIGNIFICANCE


def of_times(times: ArrayLike, end: float | None = None) -> Trend:
    """For m cumulative times watched until T: U = (mean t − T/2) / (T·√(1/12m)), shape = m / Σln(T/t), and
    the rate at the end is m·shape/T. A watch that ends at a failure has that for T, and leaves it out.

    >>> found = of_times([400, 700, 850, 920, 960], 1000)
    >>> print(f"{found.laplace:.5f} {found.p_value:.5f} {found.shape:.5f}")
    2.06043 0.01968 3.20577
    """
    stops = checks.sample("times", times, 1)
    if stops.min() <= 0:
        raise Refusal("times", f"must all be greater than 0, but one is {stops.min():g}")
    if (falls := np.flatnonzero(np.diff(stops) < 0)).size:
        before, after = stops[falls[0] : falls[0] + 2]
        why = "give running totals, earliest first, and not the times between failures"
        raise Refusal("times", f"{after:g} follows {before:g}; {why}")
    last = float(stops[-1])
    if end is not None and checks.finite("end", end) < last:
        raise Refusal("end", f"{end:g} is before the last failure, at {last:g}")
    return of_watches([Watch(stops, stops, np.ones(stops.size), last if end is None else end)])


def of_watches(watches: Sequence[Watch]) -> Trend:
    """Units that each have their own rate and share one trend.

    U = Σ(t − T/2) / √Σvar t. A failure known only to a period stands at its middle, and a period that is a
    share p of its watch takes p³ of the watch's variance, T²/12, away. The rate is that of the mean unit.
    """
    longest = max(each.end for each in watches)
    lateness = variance = 0.0
    parts = []
    for watch in watches:
        starts, stops, counts = watch.starts / watch.end, watch.stops / watch.end, watch.counts.copy()
        if (closing := np.flatnonzero((starts >= 1) & (counts > 0))).size:
            counts[closing[0]] -= 1
        length = watch.end / longest
        lateness += length * float(counts @ (starts + stops - 1)) / 2
        variance += length**2 * float(counts.sum()) * (1 - float(((stops - starts) ** 3).sum())) / 12
        parts.append(np.array([starts, stops, counts])[:, counts > 0])
    if variance <= 1e-15:
        raise Refusal("times", "no failure can be placed before the end of the watch, so there is no trend")
    starts, stops, counts = np.concatenate(parts, axis=1)
    failures, shape = int(counts.sum()), _shape(starts, stops, counts)
    rate = None if shape is None else failures * shape / sum(each.end for each in watches)
    return Trend(failures, lateness / math.sqrt(variance), shape, rate)


def _shape(starts: Floats, stops: Floats, counts: Floats) -> float | None:
    """The root of Σc·d/dβ ln(stop^β − start^β), for times as shares of their watch. It falls with β."""
    if stops.min() <= 0 or stops.min() >= 1 or not starts.any():
        return None
    earliness = -float(xlogy(counts, stops).sum())
    if (starts == stops).all():
        return float(counts.sum()) / earliness
    later = starts > 0
    counts, widths = counts[later], np.maximum(np.log(stops[later] / starts[later]), 1e-12)
    # Each width/(e^(β·width) − 1) is below 1/β, so the root is below the shape of exact times.
    low, high = 0.0, float(counts.sum()) / earliness
    for _ in range(60):
        middle = (low + high) / 2
        slope = float(counts @ (widths / np.expm1(np.minimum(middle * widths, 700.0)))) - earliness
        low, high = (middle, high) if slope > 0 else (low, middle)
    return high
