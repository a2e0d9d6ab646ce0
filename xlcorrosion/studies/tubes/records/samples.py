"""Readings gathered into inspections, oldest first."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.gumbel import FEWEST_READINGS
from xlcorrosion.model import wording
from xlcorrosion.model.problems import InputError, Problem
from xlcorrosion.model.units import DAY, YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.readings import Reading

# One shutdown's readings may be taken over this many days, and this share of the bundle's age.
SHUTDOWN_DAYS = 30
SHUTDOWN_SHARE = 0.05
# Ages given in whole years can run this many days ahead of the calendar.
_AGE_ROUNDING = YEAR.size + 1


@dataclass(frozen=True)
class Sample:
    """One inspection's readings. `date` and `age` are its first day's, and `span` the days to its last."""

    readings: tuple[Reading, ...]
    date: date | None
    age: float | None
    span: float = 0.0

    @property
    def walls(self) -> Floats:
        return np.array([reading.wall for reading in self.readings])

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


def gather(readings: list[Reading], basis: Basis) -> list[Sample]:
    """Raises InputError where the readings cannot be put in order of time."""
    groups: dict[tuple[date | None, float | None], list[Reading]] = {}
    for reading in readings:
        groups.setdefault(_when(reading, basis), []).append(reading)
    days = [Sample(tuple(group), when, age) for (when, age), group in groups.items()]
    if len(days) < 2:
        samples = days
    elif all(each.age is not None for each in days):
        samples = _merged([(each.age or 0.0, each) for each in days])
    elif all(each.date for each in days):
        samples = _merged([(each.date.toordinal(), replace(each, age=None)) for each in days if each.date])
    else:
        message = "these readings have no age, and others no date: give In service, or date them all"
        raise InputError(Problem(each.readings[0].place, message) for each in days if each.age is None)
    if samples and samples[-1].date is None:
        samples[-1] = replace(samples[-1], date=basis.inspection_date)
    return samples


def _when(reading: Reading, basis: Basis) -> tuple[date | None, float | None]:
    when, age = reading.date, reading.age
    if when is None and age is None:
        when = basis.inspection_date
    if basis.in_service and when and age is None:
        age = float((when - basis.in_service).days)
    if basis.in_service and age is not None and when is None:
        when = days_after(basis.in_service, age)
    return when, age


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


def sample_problems(samples: list[Sample], basis: Basis, complete: bool) -> Iterator[Problem]:
    """Inspections that cannot be assessed. Unless `complete`, refused readings may make up their numbers."""
    previous = None
    for sample in samples:
        count, first = len(sample.readings), sample.readings[0]
        faults = []
        if complete and count < FEWEST_READINGS:
            faults.append(f"has too few readings: {count}, where at least {FEWEST_READINGS} are needed")
        elif count >= FEWEST_READINGS and np.ptp(sample.walls) == 0:
            faults.append(
                f"has {count} readings that are all equal ({basis.given(first.wall)}), "
                "so their scatter cannot be estimated"
            )
        if basis.tubes is not None and count > basis.tubes:
            faults.append(f"has {count} readings, but Tubes says that the whole bundle has {basis.tubes}")
        if first.age is None and first.date is None and (sample.age or 0) < 0:
            faults.append("comes before In service: check Inspection date")
        if previous and previous.date and sample.date and sample.date < previous.date:
            faults.append(f"has a greater age than {previous.name}, but an earlier date")
        elif fault := _older_than_its_date(sample, samples[0], basis):
            faults.append(fault)
        yield from (Problem(first.place, f"{sample.name} {fault}") for fault in faults)
        previous = sample


def _older_than_its_date(sample: Sample, earliest: Sample, basis: Basis) -> str | None:
    """Time out of service can hold an age behind the calendar, but nothing can put it ahead."""
    start, age_then = (basis.in_service, 0.0) if basis.in_service else (earliest.date, earliest.age)
    if start is None or age_then is None or sample.date is None or sample.age is None:
        return None
    most = age_then + (sample.date - start).days
    if sample.age <= most + _AGE_ROUNDING:
        return None
    return (
        f"has an age of {wording.measure(sample.age, DAY)}, but its date allows at most "
        f"{wording.measure(most, DAY)}, counting from {'In service' if basis.in_service else earliest.name}"
    )
