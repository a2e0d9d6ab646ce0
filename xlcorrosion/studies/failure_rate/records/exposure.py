"""Rows to periods of service, so that every hour is counted once and exposes every failure mode."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import TypeVar

from xlcorrosion.model.questions import inform
from xlcorrosion.model.remedies import give
from xlcorrosion.studies.failure_rate.records.reading import Doubt, Reading, Record
from xlcorrosion.studies.suspects import APART


@dataclass(frozen=True)
class Period:
    """Some hours of one installation, and the rows that say what failed in them."""

    hours: float
    records: tuple[Record, ...]

    @property
    def installation(self) -> str | None:
        return self.records[0].installation

    @property
    def date(self) -> date | None:
        return self.records[0].date

    def failures(self, mode: str | None = None) -> int:
        """Of one mode, or of all."""
        return sum(each.failures for each in self.records if mode is None or each.mode == mode)


_Owned = TypeVar("_Owned", Record, Period)


def by_installation(items: Iterable[_Owned]) -> dict[str | None, list[_Owned]]:
    groups: dict[str | None, list[_Owned]] = {}
    for each in items:
        groups.setdefault(each.installation, []).append(each)
    return groups


def find_periods(
    records: Sequence[Record], basis: str | None, start: float | None, reading: Reading
) -> list[Period]:
    """In order of time. `basis` is the Hours basis, and `start` the Meter at start."""
    periods: list[Period] = []
    for name, own in by_installation(records).items():
        if basis == "cumulative":
            found = _from_meter(own, start, reading)
        elif basis == "separate":
            found = [Period(each.hours, (each,)) for each in own]
        else:
            found = _shared(own, stated=basis == "shared")
        if not any(each.hours for each in found):
            message = f"the hours{f' of {name}' if name else ''} add up to 0, so there is no rate"
            reading.refuse(
                "no-exposure", own[0].place, message, "give the time in service, with or without failures"
            )
        periods += found
    if all(each.date for each in periods):
        periods.sort(key=lambda each: each.date or date.min)
    return periods


def _from_meter(records: list[Record], start: float | None, reading: Reading) -> list[Period]:
    """A Start row gives the reading of a meter that was fitted or reset."""
    if all(one.hours >= other.hours and not one.date for one, other in pairwise(records)):
        # Two falling readings may as well be a slip.
        records = records[::-1] if len(records) > 2 and records[0].hours > records[-1].hours else records
    elif all(each.date and each.event != "start" for each in records):
        records = sorted(records, key=lambda each: (each.date, each.hours))
    periods: list[Period] = []
    before = start or 0.0
    for record in records:
        if record.event == "start":
            before = record.hours
        if record.hours < before:
            message = f"cumulative hours cannot fall, but follow {before:,.10g} h"
            remedy = (
                "correct it; for a new meter add a row marked Start with its first reading, and for several "
                'machines head their names "Installation"'
            )
            reading.refuse("meter-falls", record.place, message, remedy)
        elif periods and record.hours == before:
            periods[-1] = replace(periods[-1], records=(*periods[-1].records, record))
        else:
            periods.append(Period(record.hours - before, (record,)))
        before = record.hours
    later = [each.hours for each in periods[1:]]
    if start is None and any(later) and periods[0].hours > APART * sum(later) / len(later):
        message = (
            f"the meter is taken to have been watched from 0, but is first read at {periods[0].hours:,.10g} h"
        )
        remedy = f"{give('Meter at start', '0 h')}, or add a row marked Start"
        reading.doubts.append(
            Doubt(inform("meter-start", records[0].place, message, remedy), periods[0].hours)
        )
    return periods


def _shared(records: Sequence[Record], stated: bool) -> list[Period]:
    """Rows for different modes with the same hours and date are one period, which has each mode once."""
    seen: Counter[object] = Counter()
    groups: dict[object, list[Record]] = {}
    for index, record in enumerate(records):
        key: object = index
        # In an undated list of single failures, equal hours are a coincidence.
        if record.mode and record.hours and (stated or record.counted or record.date):
            same = record.date, record.hours
            seen[same, record.mode] += 1
            key = same, seen[same, record.mode]
        groups.setdefault(key, []).append(record)
    return [Period(group[0].hours, tuple(group)) for group in groups.values()]
