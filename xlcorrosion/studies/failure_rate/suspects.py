"""The slips that a failure record may hold."""

import math
from collections.abc import Iterator, Sequence
from datetime import date

from xlcorrosion.model.problems import Problem
from xlcorrosion.model.today import Today
from xlcorrosion.studies import slips
from xlcorrosion.studies.failure_rate.records.exposure import Period
from xlcorrosion.studies.failure_rate.records.rows import Record
from xlcorrosion.studies.slips import Slip


def impossible(records: Sequence[Record], in_service: date | None) -> Iterator[Problem]:
    """In service is one asset's, so it says nothing of a record of several installations."""
    if len({each.installation for each in records}) == 1:
        for each in records:
            if early := slips.before_service(each.date, in_service):
                yield Problem(each.dated_at, early)


def find(periods: Sequence[Period], today: Today) -> Iterator[Slip]:
    installations: dict[str | None, list[Period]] = {}
    for period in periods:
        installations.setdefault(period.installation, []).append(period)
        if period.date and today.is_before(period.date):
            yield slips.of_future(period.date, period.records[0].dated_at)
    for own in installations.values():
        # A long period with failures to match is a summary of earlier years.
        longest = max(own, key=lambda each: each.hours)
        if longest.failures() <= max([1, *(each.failures() for each in own if each is not longest)]):
            hours = [(each.hours, each.records[0].place) for each in own]
            yield from slips.of_extremes("number of hours", hours, low=False)
    if len(periods) > 3:
        *rest, total = sorted(periods, key=lambda each: each.hours)
        hours_match = math.isclose(total.hours, sum(each.hours for each in rest), rel_tol=1e-9)
        if total.hours and hours_match and total.failures() == sum(each.failures() for each in rest):
            message = (
                'this row is the sum of the others, and was counted too: if it is a total, label it "Total"'
            )
            yield Slip(total.records[0].place, "total", message, True)
    rows = (
        ((each.installation, each.date, each.hours, each.failures, each.mode), "this record", each.place)
        for period in periods
        for each in period.records
        if each.date and each.hours and period.hours
    )
    yield from slips.of_repeats(rows, "both were counted, so remove one or name each Installation", True)
