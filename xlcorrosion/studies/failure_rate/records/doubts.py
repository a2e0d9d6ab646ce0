"""Hours that could as well be read another way: as a meter's, as one period's, or as labour."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.questions import inform
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import Table
from xlcorrosion.studies.failure_rate.records.exposure import Period, by_installation
from xlcorrosion.studies.failure_rate.records.reading import Doubt, Reading

# Hours as orderly as this by chance may be a meter's; less will do where they more than double.
_SELDOM, _SELDOM_WIDE = 0.01, 0.05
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


def of_meter(periods: Sequence[Period], tables: Sequence[Table], reading: Reading) -> None:
    """A meter may be reset, or listed newest first, and an unread column may say whose it is."""
    remedy = 'set "Hours basis" to cumulative if they are a meter\'s readings, or to separate if not'
    for header, units in _groupings(periods, tables):
        for order in (1, -1):
            if surplus := _as_meter([own[::order] for own in units if len(own) > 1], order == 1):
                whose = f" for each {quote(header)}" if header else ""
                message = (
                    f"the hours {'rise' if order == 1 else 'fall'} from row to row{whose} like an hour "
                    "meter's, but were added up"
                )
                name = ', and head the column that names the machines "Installation"' * bool(header)
                question = inform("maybe-meter", periods[0].records[0].place, message, remedy + name)
                reading.doubts.append(Doubt(question, surplus))
                return


def _groupings(
    periods: Sequence[Period], tables: Sequence[Table]
) -> Iterator[tuple[str, list[list[Period]]]]:
    """The periods by installation, and then by each unread column of labels, with its header."""
    yield "", list(by_installation(periods).values())
    for spare in (each for table in tables for each in table.spare if not each.settled):
        if 1 < len(set(spare.cells)) <= len(spare.cells) / 2:
            labels = {replace(spare.cell(at), column=None): cell for at, cell in enumerate(spare.cells)}
            groups: dict[object, list[Period]] = {}
            for each in periods:
                label = labels.get(replace(each.records[0].place, column=None))
                groups.setdefault((each.installation, label), []).append(each)
            yield spare.header, list(groups.values())


def _as_meter(units: Sequence[Sequence[Period]], as_listed: bool) -> float:
    """The hours too many if these are meters' readings, or 0 if nothing suggests that they are.

    n different hours in random order fall at most f times with a chance under (f + 1)ⁿ/n!. An End row at each
    unit's greatest hours is a sign too, and so are steps that keep pace with the dates.
    """
    log_chance, surplus, closed, paced, wide = 0.0, 0.0, True, True, True
    for own in units:
        hours = [each.hours for each in own if each.hours]
        steps = [key for key, _ in groupby(hours)]
        falls = sum(one > other for one, other in pairwise(steps))
        log_chance += min(len(steps) * math.log(falls + 1) - math.lgamma(len(steps) + 1), 0.0)
        surplus += sum(one for one, other in pairwise(hours) if one <= other)
        closed = closed and not falls and own[-1].records[0].event == "end"
        paced = paced and not falls and _keeps_pace(own)
        wide = wide and bool(hours) and max(hours) > 2 * min(hours)
    seldom = _SELDOM_WIDE if wide and as_listed else _SELDOM
    return surplus if log_chance < math.log(seldom) or closed or (paced and wide) else 0.0


def _keeps_pace(periods: Sequence[Period]) -> bool:
    """Whether the rises in the hours suit the days between the rows better than the hours themselves do."""
    rises, wholes = [], []
    for one, other in pairwise(periods):
        if one.date and other.date and other.date > one.date and other.hours > one.hours:
            rises.append((other.hours - one.hours) / (other.date - one.date).days)
            wholes.append(other.hours / (other.date - one.date).days)
    if not rises or max(rises) > 24:
        return False
    return max(wholes) > 24 or max(rises) / min(rises) < max(wholes) / min(wholes)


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
