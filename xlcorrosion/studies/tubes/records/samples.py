"""Readings gathered into inspections, oldest first, with one reading for each tube."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.questions import InputError, Question, refuse
from xlcorrosion.model.units import DAY, YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.entries import Entry, Reading
from xlcorrosion.studies.tubes.schema import REMAINING

# One shutdown's readings may be taken over this many days, and this share of the bundle's age.
SHUTDOWN_DAYS = 30
SHUTDOWN_SHARE = 0.05
# Ages given in whole years can run this many days ahead of the calendar.
_AGE_ROUNDING = YEAR.size + 1

When = tuple[date | None, float | None]


@dataclass(frozen=True, eq=False)
class Sample:
    """One inspection: each tube's worst reading. `date` and `age` are its first day's.

    `span` is the days to its last. `lesser` are the readings that a worse one of the same tube stands for.
    `unlisted` more tubes were read, and left out of the list as sound. `unseen` tubes in service were not
    read, where that is known, and it is `complete` if all were read that could be.
    """

    readings: tuple[Reading, ...]
    date: date | None
    age: float | None
    span: float = 0.0
    lesser: tuple[Reading, ...] = ()
    unlisted: int = 0
    unseen: int | None = None
    complete: bool = False

    @property
    def n(self) -> int:
        return len(self.readings) + self.unlisted

    @cached_property
    def walls(self) -> Floats:
        """An unlisted tube is no thinner than the thickest that is listed."""
        listed = np.array([reading.wall for reading in self.readings])
        return np.append(listed, np.full(self.unlisted, listed.max()))

    @cached_property
    def sized(self) -> NDArray[np.bool_]:
        return np.array([reading.sized for reading in self.readings] + [False] * self.unlisted)

    @property
    def label(self) -> str:
        if self.date:
            return wording.day(self.date)
        return "Undated" if self.age is None else wording.measure(self.age, DAY)

    @property
    def name(self) -> str:
        """The inspection as a sentence refers to it."""
        if self.date is None and self.age is None:
            return "the inspection"
        return f"the inspection {'of' if self.date else 'at'} {self.label}"

    def days_since(self, when: When) -> float | None:
        """From that time to this inspection's first day; None where they cannot be compared."""
        if self.age is not None and when[1] is not None:
            return self.age - when[1]
        return float((self.date - when[0]).days) if self.date and when[0] else None


def when_of(entry: Entry, basis: Basis) -> When:
    """Its date and age, each from the other where need be."""
    when, age, start = entry.date, entry.age, basis.start
    if when is None and age is None:
        when = basis.inspection_date
    if start and when and (age is None or basis.retubed):
        since = float((when - start).days)
        age = since if age is None else min(age, since)
    if start and age is not None and when is None:
        when = days_after(start, age)
    return when, age


def gather(readings: list[Reading], basis: Basis) -> list[Sample]:
    """Raises InputError where the readings cannot be put in order of time."""
    given: dict[When, list[Reading]] = {}
    for reading in readings:
        given.setdefault((reading.date, reading.age), []).append(reading)
    days = [Sample(tuple(group), *when_of(group[0], basis)) for group in given.values()]
    if len(days) < 2:
        samples = days
    elif all(each.age is not None for each in days):
        samples = _merged([(each.age or 0.0, each) for each in days])
    elif all(each.date for each in days):
        samples = _merged([(each.date.toordinal(), replace(each, age=None)) for each in days if each.date])
    else:
        message, remedy = (
            "these readings have no age, and others no date",
            "give In service, or date them all",
        )
        ageless = (each.readings[0].place for each in days if each.age is None)
        raise InputError(refuse("unordered-inspections", place, message, remedy) for place in ageless)
    if samples and samples[-1].date is None:
        samples[-1] = replace(samples[-1], date=basis.inspection_date)
    return [_by_tube(each, basis) for each in samples]


def _merged(days: list[tuple[float, Sample]]) -> list[Sample]:
    samples: list[Sample] = []
    start = reach = 0.0
    for time, sample in sorted(days, key=lambda each: (each[0], each[1].date or date.max)):
        if samples and time - start <= reach:
            readings = samples[-1].readings + sample.readings
            samples[-1] = replace(samples[-1], readings=readings, span=time - start)
        else:
            samples.append(sample)
            start = time
            reach = SHUTDOWN_DAYS if sample.age is None else min(SHUTDOWN_DAYS, SHUTDOWN_SHARE * sample.age)
    return samples


def _by_tube(sample: Sample, basis: Basis) -> Sample:
    worst: dict[str, Reading] = {}
    for each in sample.readings:
        other = worst.setdefault(each.key, each)
        if (each.wall, not each.sized) < (other.wall, not other.sized):
            worst[each.key] = each
    kept = list(worst.values())
    lesser = tuple(each for each in sample.readings if worst[each.key] is not each)
    # A heap of losses at exactly 0 is how some lists write NDD.
    values, counts = np.unique([each.wall for each in kept], return_counts=True)
    if values[-1] == basis.nominal and counts[-1] == counts.max() and 10 * counts[-1] > len(kept) + 10:
        kept = [
            replace(each, sized=False)
            if each.wall == basis.nominal and each.measure not in REMAINING
            else each
            for each in kept
        ]
    return replace(sample, readings=tuple(kept), lesser=lesser)


def sample_problems(samples: list[Sample], basis: Basis) -> Iterator[Question]:
    """Inspections that contradict the settings, or one another."""
    previous = None
    for sample in samples:
        count, first = len(sample.readings), sample.readings[0]
        faults = []
        if basis.tubes and count > basis.tubes:
            faults.append(f"has {count} readings, but Tubes says that the whole bundle has {basis.tubes}")
        if first.age is None and first.date is None and (sample.age or 0) < 0:
            faults.append("comes before In service: check Inspection date")
        if previous and previous.date and sample.date and sample.date < previous.date:
            faults.append(f"has a greater age than {previous.name}, but an earlier date")
        elif fault := _older_than_its_date(sample, samples[0], basis):
            faults.append(fault)
        yield from (refuse("impossible-inspection", first.place, f"{sample.name} {each}") for each in faults)
        previous = sample


def _older_than_its_date(sample: Sample, earliest: Sample, basis: Basis) -> str | None:
    """Time out of service can hold an age behind the calendar, but nothing can put it ahead."""
    start, age_then = (basis.start, 0.0) if basis.start else (earliest.date, earliest.age)
    if start is None or age_then is None or sample.date is None or sample.age is None:
        return None
    most = age_then + (sample.date - start).days
    if sample.age <= most + _AGE_ROUNDING:
        return None
    return (
        f"has an age of {wording.measure(sample.age, DAY)}, but its date allows at most "
        f"{wording.measure(most, DAY)}, counting from {'In service' if basis.start else earliest.name}"
    )
