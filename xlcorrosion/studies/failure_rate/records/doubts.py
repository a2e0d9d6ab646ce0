"""Hours that could as well be read another way: as a meter's, as one period's, or as labour."""

import math
from collections.abc import Sequence
from datetime import date
from itertools import groupby, pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.questions import inform
from xlcorrosion.studies.failure_rate.records.exposure import Period, by_installation
from xlcorrosion.studies.failure_rate.records.reading import Doubt, Reading

# Hours as orderly as this by chance may be a meter's.
_SELDOM = 0.01
# No machine that has work orders runs for less of the calendar than this.
_LEAST_USE = 0.02


def of_calendar(periods: Sequence[Period], stated: bool, reading: Reading) -> None:
    """One unit cannot run for longer than the time between its first date and its last."""
    over, excess = [], 0.0
    for own in by_installation(each for each in periods if each.date).values():
        dates = [each.date or date.min for each in own]
        first, last = min(dates), max(dates)
        # A date may begin its period or end it, so the smaller of the two sums is taken.
        hours = min(sum(each.hours for each in own if each.date != end) for end in (first, last))
        if hours > 24 * ((last - first).days + 1):
            over.append(own[0].records[0].place)
            excess += sum(each.hours for each in own) * (1 - 24 * (last - first).days / hours)
    if over:
        message = "the hours add up to more than passed between their dates, so some may be counted twice"
        remedy = (
            "" if stated else 'set "Hours basis" to cumulative for a meter, or to separate for several units'
        )
        reading.doubts.append(
            Doubt(inform("hours-over-calendar", over[0], message, remedy), 0 if stated else excess)
        )


def look_like_labour(hours: Sequence[float], dates: Sequence[date]) -> bool:
    """Whether the hours of some work orders are far too few to be the time between them."""
    return len(dates) > 1 and sum(hours) < _LEAST_USE * 24 * (max(dates) - min(dates)).days


def of_meter(periods: Sequence[Period], reading: Reading) -> None:
    """n different hours in random order fall at most f times with a chance under (f + 1)ⁿ/n!.

    A meter may be reset, or listed newest first. An End row at a unit's greatest hours is a sign too.
    """
    units = [own for own in by_installation(periods).values() if len(own) > 1]
    for order in (1, -1):
        log_chance, surplus, closed = 0.0, 0.0, bool(units)
        for own in units:
            hours = [each.hours for each in own[::order] if each.hours]
            steps = [key for key, _ in groupby(hours)]
            falls = sum(one > other for one, other in pairwise(steps))
            log_chance += min(len(steps) * math.log(falls + 1) - math.lgamma(len(steps) + 1), 0.0)
            surplus += sum(one for one, other in pairwise(hours) if one <= other)
            closed = closed and not falls and own[::order][-1].records[0].event == "end"
        if surplus and (log_chance < math.log(_SELDOM) or closed):
            message = (
                f"the hours {'rise' if order == 1 else 'fall'} from row to row like an hour meter's, but "
                "were added up"
            )
            remedy = 'set "Hours basis" to cumulative if they are a meter\'s readings, or to separate if not'
            place = units[0][0].records[0].place
            reading.doubts.append(Doubt(inform("maybe-meter", place, message, remedy), surplus))
            return


def of_modes(periods: Sequence[Period], reading: Reading) -> None:
    """Rows for different failure modes may or may not cover the same time."""
    repeated, unequal, overlapping = [], [], 0.0
    for own in by_installation(periods).values():
        rows = [record for period in own for record in period.records]
        shared = [period for period in own if len(period.records) > 1]
        regular = len({frozenset(each.mode for each in period.records) for period in own}) == 1
        if not regular and (undated := [period for period in shared if period.date is None]):
            first, second, *_ = undated[0].records
            reading.refuse(
                "unclear-hours",
                second.place,
                f"these hours equal those at {first.place.seen_from(second.place.file)}, for another "
                "failure mode",
                'set "Hours basis" to shared if they are the same period, or to separate if they are not',
            )
        repeated += [record.place for period in shared for record in period.records[1:]]
        timed = [each for each in rows if each.hours and each.mode and each.counted]
        when_and_mode = {(each.date, each.mode) for each in timed}
        crowded = len({each.date for each in timed}) < len(timed) - sum(len(p.records) - 1 for p in shared)
        if crowded and len(when_and_mode) == len(timed):
            unequal.append(rows[0].place)
            for when in {period.date for period in own}:
                overlapping += sum(sorted(period.hours for period in own if period.date == when)[:-1])
    if repeated:
        total = wording.significant(sum(period.hours for period in periods))
        message = f"hours repeated for different failure modes were counted once, making {total} h"
        remedy = 'if each row is a different period, set "Hours basis" to separate'
        reading.inform("hours-shared", repeated[0], message, remedy)
    if unequal:
        message = (
            "each failure mode has a row with different hours, which were added up, but may cover the "
            "same time"
        )
        remedy = 'give each mode the same hours, or set "Hours basis" to separate'
        reading.doubts.append(Doubt(inform("modes-overlap", unequal[0], message, remedy), overlapping))
