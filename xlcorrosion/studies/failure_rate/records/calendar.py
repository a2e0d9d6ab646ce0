"""Time in service from dates alone: from the start of each machine's watch to the day of judging."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import inform
from xlcorrosion.model.remedies import REVIEW, give
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.failure_rate.records.exposure import Period, by_installation
from xlcorrosion.studies.failure_rate.records.reading import Doubt, Reading, Record
from xlcorrosion.studies.failure_rate.schema import Overview

# A silence that a steady rate gives this seldom may be time that the list does not cover.
_SELDOM = 0.01


@dataclass(frozen=True)
class Span:
    """The days that a record covers."""

    start: date
    end: date


def from_dates(
    records: Sequence[Record], wholes: Sequence[Overview], inputs: Inputs, reading: Reading
) -> tuple[list[Period], Span | None]:
    """A period up to each failure and one after the last, in order of date, and the span of them all."""
    settings, machines = inputs.settings, by_installation(records)
    first = min(each.first for each in wholes if each.first)
    last = max(each.last for each in wholes if each.last)
    stated, ended = settings.date("record_start"), settings.date("record_end")
    in_service = settings.date("in_service")
    periods: list[Period] = []
    spans = []
    for name, own in machines.items():
        opened = [each.date for each in own if each.event == "start"][:1]
        given = max(filter(None, [stated, in_service, *opened]), default=None)
        closed = own[-1].date if own[-1].event == "end" else None
        end = min(filter(None, [ended, closed]), default=None) or max(inputs.as_of, own[-1].date or first)
        span = Span(given or first, end)
        found = _periods(own, span, reading)
        if not any(each.hours for each in found):
            message = f"no time was watched from {wording.day(span.start)} to {wording.day(span.end)}"
            reading.refuse("no-exposure", own[0].place, message, give("Record start"))
            continue
        before = first if not (stated or opened) else span.start
        reading.doubts += _silences(found, span, Span(before, span.end if ended or closed else last), name)
        periods += found
        spans.append(span)
    periods.sort(key=lambda each: each.date or date.min)
    return periods, Span(
        min(each.start for each in spans), max(each.end for each in spans)
    ) if spans else None


def _periods(records: Sequence[Record], span: Span, reading: Reading) -> list[Period]:
    """The days between an End and the next row of the same machine were not watched."""
    periods, since, watched, outside = [], span.start, True, []
    for each in records:
        when = each.date or since
        if not span.start <= when <= span.end:
            outside += [each.dated_at] * bool(each.failures)
            continue
        since, watched = since if watched else when, each.event != "end"
        if each.failures or each.event == "end" or (each.counted and when > since):
            periods.append(Period(24.0 * (when - since).days, (each,)))
            since = when
    if watched and since < span.end:
        home = Place(records[-1].place.file, records[-1].place.sheet)
        rest = replace(
            records[-1], failures=0, mode=None, date=span.end, place=home, dated_at=home, event="end"
        )
        periods.append(Period(24.0 * (span.end - since).days, (rest,)))
    if outside:
        message = f"{wording.counted(len(outside), 'failure')} outside the record's dates did not count"
        reading.inform("outside-record", outside[0], message)
    return periods


def _silences(periods: Sequence[Period], span: Span, listed: Span, name: str | None) -> list[Doubt]:
    """Time with no failure that is too long for chance. The `listed` days are known to be covered."""
    failures, total = sum(each.failures() for each in periods), sum(each.hours for each in periods)
    if not total:
        return []
    doubts = []

    def doubt(code: str, hours: float, chances: int, place: Place | None, message: str, remedy: str) -> None:
        if 0 < hours < total and chances * (1 - hours / total) ** failures < _SELDOM:
            # An empty start also makes the rate seem to rise, so it is told of whatever the verdict.
            quiet = code != "record-start"
            doubts.append(Doubt(inform(code, place, message, remedy), hours, quiet=quiet, installation=name))

    early = f"time is counted from In service, but the list begins on {wording.day(listed.start)}"
    doubt("record-start", 24.0 * (listed.start - span.start).days, 1, None, early, give("Record start"))
    late = f"the list ends on {wording.day(listed.end)}, and later failures may be missing from it"
    doubt("record-end", 24.0 * (span.end - listed.end).days, 1, None, late, give("Record end"))
    between = [each for before, each in pairwise(periods) if before.failures() and each.failures()]
    if longest := max(between, key=lambda each: each.hours, default=None):
        gap = f"nothing failed for {longest.hours / 24:,.0f} days, far longer than between the other failures"
        remedy = f"check the dates on both sides; {REVIEW}"
        doubt("long-silence", longest.hours, failures, longest.records[0].dated_at, gap, remedy)
    return doubts
