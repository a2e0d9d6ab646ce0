"""The analysis from end to end, and its results."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gumbel import FEWEST_READINGS
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError, Question, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import DAYS_PER_YEAR, MM_PER_YEAR, YEAR, Unit
from xlcorrosion.model.verdict import PLANNING_DAYS, Status
from xlcorrosion.studies.base import Figure, Findings
from xlcorrosion.studies.tubes import export
from xlcorrosion.studies.tubes.analysis.comparison import Comparison, compare
from xlcorrosion.studies.tubes.analysis.inspection import Inspection, inspect
from xlcorrosion.studies.tubes.analysis.outlook import Outlook, look_ahead, readings_to_pass
from xlcorrosion.studies.tubes.analysis.plugging import Allowance, Moment, Projection, allowance, project
from xlcorrosion.studies.tubes.analysis.schedule import Schedule, plan
from xlcorrosion.studies.tubes.analysis.sheet import TubeSheet, lay_out
from xlcorrosion.studies.tubes.analysis.turning import Turning, turning_readings
from xlcorrosion.studies.tubes.records import remarks
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.bundle import Bundle
from xlcorrosion.studies.tubes.records.entries import Entry, Mark, Reading
from xlcorrosion.studies.tubes.records.samples import Sample
from xlcorrosion.studies.tubes.schema import MEASURES


@dataclass(frozen=True, kw_only=True)
class TubeFindings(Findings):
    """There are no `inspections` where there are `problems`, or the walls are not known.

    `to_plug` are the tubes that fall due before the next inspection, or within a year of the last. `enough`
    is the number of readings that would bring too high a UCL within bounds.
    """

    bundle: Bundle
    problems: tuple[Question, ...] = ()
    inspections: tuple[Inspection, ...] = ()
    schedule: Schedule | None = None
    projections: tuple[Projection, ...] = ()
    to_plug: tuple[Projection, ...] = ()
    allowance: Allowance | None = None
    enough: int | None = None
    turning: tuple[Turning, ...] = ()
    outlook: Outlook | None = None
    comparison: Comparison | None = None
    sheet: TubeSheet | None = None

    @property
    def basis(self) -> Basis:
        return self.bundle.basis

    @property
    def failed(self) -> tuple[Reading, ...]:
        return self.bundle.failed

    @property
    def condemned(self) -> list[Mark]:
        return self.bundle.condemned

    @property
    def listed(self) -> tuple[Entry, ...]:
        """The whole plugging list."""
        return *self.failed, *self.condemned, *(each.reading for each in self.to_plug)

    @property
    def thinnest(self) -> Reading | None:
        """Of the latest readings of tubes in service."""
        readings = self.bundle.samples[-1].readings if self.bundle.samples else ()
        in_service = (each for each in readings if not self.bundle.tube_of(each).plug)
        return min(in_service, key=lambda each: each.wall, default=None)

    @property
    def may_turn(self) -> bool:
        """Whether the verdict rests on a fit, so that leaving a reading out could change it."""
        fitted = self.schedule is not None and self.inspections[-1].count is None
        return fitted and not (self.over_plugged or self.failed or self.condemned)

    @property
    def over_plugged(self) -> bool:
        return self.allowance is not None and self.allowance.spare < 0

    @property
    def too_uncertain(self) -> bool:
        """Whether the UCL is over the allowed probability for no other reason than too few sound readings."""
        count = self.inspections[-1].count if self.inspections else None
        return count is not None and count.pof == 0 and count.ucl > self.basis.allowed

    @property
    def over_allowed(self) -> bool:
        """Whether the tubes that were not read may hold too many below the required wall."""
        latest = self.inspections[-1] if self.inspections else None
        if latest is None or latest.governing is None or latest.sample.complete or self.too_uncertain:
            return False
        return latest.governing.ucl > self.basis.allowed

    @property
    def governing(self) -> tuple[str | None, Moment | None]:
        """What sets the first job, and when it is due."""
        now = Moment.after(self.inspections[-1].sample, 0.0) if self.inspections else None
        for key, holds in (
            ("plugged", self.over_plugged),
            ("reading", self.failed),
            ("ucl", self.over_allowed),
            ("listed", self.condemned),
        ):
            if holds:
                return key, now
        found: list[tuple[str | None, Moment]] = []
        if self.next_inspection and self.schedule:
            found.append((self.schedule.earliest[0].key, self.next_inspection))
        if self.to_plug:
            found.append(("plugging", self.to_plug[0].due))
        return min(found, key=lambda each: each[1].days) if found else (None, None)

    @property
    def next_inspection(self) -> Moment | None:
        """The maximum interval alone does not show that the bundle will last, so counts once it is past."""
        if self.schedule is None:
            return None
        rule, due = self.schedule.earliest
        lapsed = due.date is not None and self.basis.today.status(due.date) is Status.ACT
        return due if self.schedule.founded or rule is not self.schedule.interval or lapsed else None

    def uses(self, table: Table) -> Iterable[Place]:
        return remarks.understood(table)

    def figures(self, table: Table) -> Iterable[Figure]:
        """Each tube's, on the record of its last reading."""
        keys = [key for key in MEASURES if key in table]
        if self.basis.relative or not (keys and table.spare and self.projections):
            return
        ours = {
            each.reading.place: (each.rate * DAYS_PER_YEAR, 2 * (each.limit.days - each.due.days))
            for each in self.projections
        }
        records = ((ours.get(table.cell(key, at)) for key in keys) for at in range(len(table)))
        rates, lives = np.array([next(filter(None, each), (np.nan, np.nan)) for each in records]).T
        yield Figure("corrosion rate", rates, MM_PER_YEAR, "high", 0.0127)
        yield Figure("remaining life", lives, YEAR, "low", DAYS_PER_YEAR)

    def closed(self, table: Table) -> set[int]:
        """The records of tubes that are plugged, or that have a job for their leak."""
        settled = {each.key for each in (*self.bundle.plugs, *self.condemned)}
        entries = (*self.bundle.listing.readings, *self.bundle.listing.marks)
        rows = {
            each.place.row
            for each in entries
            if each.key in settled
            and (each.place.file, each.place.sheet) == (table.place.file, table.place.sheet)
        }
        return {index for index, row in enumerate(table.rows) if row in rows}

    def shown_units(self) -> dict[str, Unit]:
        return {} if self.basis.relative else {"mm": self.basis.unit}

    def to_json(self) -> dict[str, Any]:
        return export.to_json(self)


def analyse(bundle: Bundle, trial: bool = False) -> TubeFindings:
    """Raises InputError, unless a reading is at or below the required wall: that needs action regardless."""
    basis = bundle.basis
    inspections, problems = _inspections(bundle, trial)
    # Against a limit that is itself impossible, a thin reading shows nothing.
    doubted = any(each.subject in ("Required wall", "Allowed loss") for each in problems)
    if problems and (doubted or not bundle.failed):
        raise InputError(problems)
    if not inspections:
        return TubeFindings(bundle=bundle, problems=problems, allowance=allowance(bundle, ()))
    latest, projections = inspections[-1], project(bundle)
    schedule = plan(inspections, latest.governing, basis) if latest.governing else None
    horizon = max(schedule.earliest[1].days, PLANNING_DAYS) if schedule else 0.0
    condemned = {each.key for each in bundle.condemned}
    found = TubeFindings(
        bundle=bundle,
        inspections=inspections,
        schedule=schedule,
        projections=projections,
        to_plug=tuple(
            each for each in projections if each.due.days < horizon and each.reading.key not in condemned
        ),
        allowance=allowance(bundle, projections),
        enough=None if trial else readings_to_pass(latest, basis),
    )
    if trial:
        return found
    found = replace(found, sheet=lay_out(bundle))
    if latest.sample.complete:
        return found
    outlook = look_ahead(latest, basis)
    if found.may_turn:
        first_plug = found.to_plug[0].due if found.to_plug else None
        found = replace(found, turning=turning_readings(inspections, first_plug, basis))
    return replace(found, outlook=outlook, comparison=compare(latest, outlook.bundle.tubes, basis))


def _inspections(bundle: Bundle, trial: bool) -> tuple[tuple[Inspection, ...], tuple[Question, ...]]:
    """The fitted inspections, or else their problems. Nothing is fitted unless all else is sound."""
    problems, listing = list(bundle.problems), bundle.listing
    whole = not listing.problems and not listing.needs_nominal
    for sample in bundle.samples:
        problems += _unfit(sample, bundle.basis, whole)
    if problems or not whole:
        return (), tuple(problems)
    inspections = []
    for sample in bundle.samples:
        latest = sample is bundle.samples[-1]
        try:
            inspections.append(inspect(sample, bundle.basis, latest, cross_check=latest and not trial))
        except Refusal as refusal:
            message = f"{sample.name} cannot be fitted ({refusal})"
            problems.append(refuse("unfit-inspection", sample.readings[0].place, message))
    return () if problems else tuple(inspections), tuple(problems)


def _unfit(sample: Sample, basis: Basis, whole: bool) -> Iterator[Question]:
    """Unless the list is `whole`, refused readings may make up the numbers."""
    count, first = sample.n, sample.readings[0]
    if sample.complete or count == basis.tubes or not sample.sized.all():
        return
    if whole and count < FEWEST_READINGS:
        message = f"{sample.name} has too few readings: {count}, where at least {FEWEST_READINGS} are needed"
        yield refuse("unfit-inspection", first.place, message)
    elif count >= FEWEST_READINGS and np.ptp(sample.walls) == 0 and first.wall != basis.nominal:
        message = (
            f"{sample.name} has {count} readings that are all equal ({basis.given(first.wall)}), "
            "so their scatter cannot be estimated"
        )
        yield refuse("unfit-inspection", first.place, message, 'if they are all the tubes, give "Tubes"')
