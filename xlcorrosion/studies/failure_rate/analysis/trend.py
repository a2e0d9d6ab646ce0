"""Whether the failures are coming faster, and what the rate has then reached."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import failure_rate, failure_trend
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.failure_rate import MILLION, Estimate
from xlcorrosion.methods.failure_trend import Trend, Watch
from xlcorrosion.studies.failure_rate.records.exposure import Period, by_installation

# Fewer failures than this can show a rise, but not measure it.
FEWEST_FITTED = 3


@dataclass(frozen=True)
class Course:
    """The test, in hours, on each unit's `watches`. `latest` is the rate at the end, where it is rising."""

    trend: Trend
    watches: dict[str | None, Watch]
    latest: Estimate | None


def course_of(periods: Sequence[Period], confidence: float) -> Course | None:
    """None where the rows are in no order of time, or place no failure within a watch."""
    watches = {name: watch for name, own in by_installation(periods).items() if (watch := _watch(own))}
    if not watches:
        return None
    try:
        trend = failure_trend.of_watches(list(watches.values()))
    except Refusal:
        return None
    if not trend.rising or trend.failures < FEWEST_FITTED:
        return Course(trend, watches, None)
    rate = trend.rate
    if rate is None and (hours := sum(each.end - each.starts[-1] for each in watches.values())):
        rate = trend.failures / float(hours)  # All are in the last period.
    failures = sum(each.failures() for each in periods)
    # It is as uncertain as a steady rate from as many failures.
    latest = (
        failure_rate.classical(failures, failures / rate, confidence) if rate and rate < MILLION else None
    )
    return Course(trend, watches, latest)


def _watch(periods: Sequence[Period]) -> Watch | None:
    """A row that stands for one failure ends at it. A count may lie anywhere in its period."""
    records = [each for period in periods for each in period.records]
    modes = [each.mode for each in records if each.mode]
    if len(set(modes)) == len(modes) > 1 and all(each.counted and not each.date for each in records):
        return None  # a row for each mode
    hours, counts = np.array([(each.hours, each.failures()) for each in periods], dtype=float).T
    stops = hours.cumsum()
    counted = any(each.counted for each in records) and any(
        each.failures != 1 for each in records[:-1] or records
    )
    if not counted or not hours.all():
        # A failure with no hours of its own belongs to the period before, and the very first to none.
        timed = np.flatnonzero(hours)
        if not timed.size:
            return None
        counts, hours, stops = np.add.reduceat(counts, timed), hours[timed], stops[timed]
    return Watch(np.concatenate(([0.0], stops[:-1])) if counted else stops, stops, counts, float(stops[-1]))
