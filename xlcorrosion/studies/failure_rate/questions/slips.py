"""The slips that a failure record may hold."""

import math
from collections.abc import Iterator

from xlcorrosion.model.questions import Question, withhold
from xlcorrosion.model.today import Today
from xlcorrosion.studies import suspects
from xlcorrosion.studies.failure_rate.records.exposure import by_installation
from xlcorrosion.studies.failure_rate.records.history import History


def find(history: History, today: Today) -> Iterator[Question]:
    periods = history.periods
    for period in periods:
        if period.date and period.records[0].place.row and today.is_before(period.date):
            yield suspects.of_future(period.date, period.records[0].dated_at)
    records = [each for period in periods for each in period.records if each.date]
    if history.span:
        failures = (
            ((each.installation, each.date, each.mode), "a failure on this day", each.place)
            for each in records
            if each.failures
        )
        yield from suspects.of_repeats(
            failures, "both were counted, so remove one if they are the same", False
        )
        return
    for own in by_installation(periods).values():
        # A long period with failures to match is a summary of earlier years.
        longest = max(own, key=lambda each: each.hours)
        if longest.failures() <= max([1, *(each.failures() for each in own if each is not longest)]):
            hours = [(each.hours, each.records[0].place) for each in own]
            yield from suspects.of_extremes("number of hours", hours, low=False)
    if len(periods) > 3:
        *rest, total = sorted(periods, key=lambda each: each.hours)
        hours_match = math.isclose(total.hours, sum(each.hours for each in rest), rel_tol=1e-9)
        if total.hours and hours_match and total.failures() == sum(each.failures() for each in rest):
            message = "this row is the sum of the others, and was counted too"
            yield withhold(
                "maybe-total", total.records[0].place, message, 'if it is a total, label it "Total"'
            )
    rows = (
        ((each.installation, each.date, each.hours, each.failures, each.mode), "this record", each.place)
        for each in records
        if each.hours
    )
    # A meter's hours count once however often they are read.
    flatters = history.basis != "cumulative"
    yield from suspects.of_repeats(
        rows, "both were counted, so remove one or name each Installation", flatters
    )
