"""Rows to periods of service, so that every hour is counted once and exposes every failure mode."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.studies.failure_rate.records.rows import Doubt, Reading, Record, some

# Five times in random order all rise once in 120 records.
_RISING = 5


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


def find_periods(records: Sequence[Record], basis: str | None, reading: Reading) -> list[Period]:
    """In the order of the records. `basis` is the Hours basis setting."""
    installations: dict[str | None, list[Record]] = {}
    for record in records:
        installations.setdefault(record.installation, []).append(record)
    periods: list[Period] = []
    for own in installations.values():
        if not any(each.hours for each in own):
            whose = f" of {own[0].installation}" if own[0].installation else ""
            reading.refuse(own[0].place, f"the hours{whose} add up to 0, so there is no rate")
        elif basis == "cumulative":
            periods += _from_meter(own, reading)
        elif basis == "separate":
            periods += [Period(each.hours, (each,)) for each in own]
        else:
            periods += _shared(own, stated=basis == "shared")
    order = {id(record): index for index, record in enumerate(records)}
    periods.sort(key=lambda period: order[id(period.records[0])])
    if basis is None:
        _question(periods, reading)
    _against_calendar(periods, basis is not None, reading)
    return periods


def _against_calendar(periods: Sequence[Period], stated: bool, reading: Reading) -> None:
    """One unit cannot run for longer than the time between its first date and its last."""
    dated: dict[str | None, list[tuple[date, Period]]] = {}
    for period in periods:
        if period.date:
            dated.setdefault(period.installation, []).append((period.date, period))
    over, excess = [], 0.0
    for own in dated.values():
        first, last = min(when for when, _ in own), max(when for when, _ in own)
        # A date may begin its period or end it, so the smaller of the two sums is taken.
        hours = min(sum(each.hours for when, each in own if when != end) for end in (first, last))
        if hours > 24 * ((last - first).days + 1):
            over.append(own[0][1].records[0].place)
            if last > first:
                excess += sum(each.hours for _, each in own) * (1 - 24 * (last - first).days / hours)
    if excess and not stated:
        why = 'the hours are more than their dates allow; for several units set "Hours basis" to separate'
        reading.doubts.append(Doubt(why, excess))
    if over:
        reading.warnings.append(
            f"The hours add up to more than passed between their dates (from {some(over)}). Unless they "
            "are those of several units, some were counted twice and the rate here is too low."
        )


def _from_meter(records: Sequence[Record], reading: Reading) -> list[Period]:
    periods: list[Period] = []
    before = 0.0
    for record in records:
        if record.hours < before:
            reading.refuse(record.place, f"cumulative hours cannot fall, but follow {before:,.10g} h")
        elif periods and record.hours == before:
            periods[-1] = replace(periods[-1], records=(*periods[-1].records, record))
        else:
            periods.append(Period(record.hours - before, (record,)))
        before = record.hours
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


def _question(periods: Sequence[Period], reading: Reading) -> None:
    """Refuse hours that could as well be read another way, and warn of those that might."""
    installations: dict[str | None, list[Period]] = {}
    for period in periods:
        installations.setdefault(period.installation, []).append(period)
    repeated, rising, unequal = [], [], []
    metered = overlapping = 0.0
    for own in installations.values():
        rows = [record for period in own for record in period.records]
        shared = [period for period in own if len(period.records) > 1]
        regular = len({frozenset(each.mode for each in period.records) for period in own}) == 1
        if not regular and (undated := [period for period in shared if period.date is None]):
            first, second, *_ = undated[0].records
            reading.refuse(
                second.place,
                f"these hours equal those at {first.place.within_file}, for another failure mode; set "
                '"Hours basis" to shared if they are the same period, or to separate if they are not',
            )
        repeated += [record.place for period in shared for record in period.records[1:]]
        if len(own) >= _RISING and all(one.hours < other.hours for one, other in pairwise(own)):
            rising.append(rows[0].place)
            metered += sum(period.hours for period in own[:-1])
        timed = [each for each in rows if each.hours and each.mode and each.counted]
        when_and_mode = {(each.date, each.mode) for each in timed}
        crowded = len({each.date for each in timed}) < len(timed) - sum(len(p.records) - 1 for p in shared)
        if crowded and len(when_and_mode) == len(timed):
            unequal.append(rows[0].place)
            for when in {period.date for period in own}:
                overlapping += sum(sorted(period.hours for period in own if period.date == when)[:-1])
    if repeated:
        total = wording.significant(sum(period.hours for period in periods))
        reading.warnings.append(
            f"Hours repeated for different failure modes were counted once ({some(repeated)}), making "
            f'{total} h. If each row is a different period, set "Hours basis" to separate.'
        )
    if rising:
        reading.doubts.append(Doubt('the hours may be a meter\'s readings; set "Hours basis"', metered))
        reading.warnings.append(
            f"The hours rise in every row (from {some(rising)}) and were added up. If they are readings of "
            'an hour meter, the rate here is too low: set "Hours basis" to cumulative.'
        )
    if unequal:
        why = 'the modes may cover the same time; give each the same hours, or set "Hours basis" to separate'
        reading.doubts.append(Doubt(why, overlapping))
        reading.warnings.append(
            f"Each failure mode has a row with different hours (from {some(unequal)}), and they were added "
            "up. If they cover the same time in service, the rate here is too low: give each the same hours."
        )
