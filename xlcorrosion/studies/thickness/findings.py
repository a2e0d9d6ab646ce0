"""The verdict on all of an asset's locations."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from xlcorrosion.studies import wording
from xlcorrosion.studies.base import Findings, Inputs
from xlcorrosion.studies.thickness import cautions
from xlcorrosion.studies.thickness.basis import Basis, read_basis, setting_problems
from xlcorrosion.studies.thickness.locations import Location, judge, slips
from xlcorrosion.studies.thickness.readings import read_rows
from xlcorrosion.studies.verdict import Status, Verdict
from xlcorrosion.workbook.problems import InputError
from xlcorrosion.workbook.units import MM, MM_PER_YEAR, Unit


@dataclass(frozen=True)
class ThicknessFindings(Findings):
    """`locations` are most urgent first, and `notes` has each one's keys of `cautions.NOTES`, by name."""

    basis: Basis
    locations: tuple[Location, ...]
    notes: dict[str, tuple[str, ...]]
    latest: date

    @property
    def governing(self) -> Location | None:
        """The location that sets the due date."""
        if self.verdict.status is Status.NO_VERDICT:
            return next((each for each in self.locations if each.life is not None), None)
        return self.locations[0]

    def shown_units(self) -> dict[str, Unit]:
        return {MM.symbol: self.basis.unit, MM_PER_YEAR.symbol: self.basis.rate_unit}

    def to_json(self) -> dict[str, Any]:
        basis = self.basis
        return {
            "code": basis.code,
            "code_assumed": basis.assumed is not None,
            "rate_basis": basis.rate_basis,
            "maximum_interval_years": basis.cap,
            "governing_location": self.governing.name if self.governing else None,
            "locations": [self._location(each) for each in self.locations],
            "readings": [
                {
                    "location": location.name,
                    "date": each.date,
                    "wall_mm": each.wall,
                    "n": each.count,
                    "superseded": superseded,
                    "place": each.place.within_file,
                }
                for location in self.locations
                for superseded, readings in ((True, location.earlier), (False, location.readings))
                for each in readings
            ],
        }

    def _location(self, each: Location) -> dict[str, Any]:
        return {
            "location": each.name,
            "status": each.status.value,
            "date": each.last.date if each.last else None,
            "wall_mm": each.last.wall if each.last else None,
            "required_wall_mm": each.required,
            "nominal_wall_mm": each.nominal,
            "long_term_mm_per_year": each.rates.long_term if each.rates else None,
            "short_term_mm_per_year": each.rates.short_term if each.rates else None,
            "rate_mm_per_year": each.rate,
            "remaining_life_years": None if each.unbounded else each.life,
            "unbounded": each.unbounded,
            "retirement_date": each.retirement,
            "interval_years": each.interval,
            "next_inspection": each.due,
            "replaced_on": each.replaced,
            "notes": ", ".join(self.notes[each.name]) or None,
        }


def assess(inputs: Inputs) -> ThicknessFindings:
    basis = read_basis(inputs)
    rows, problems = read_rows(inputs.tables, basis)
    if wrong := list(setting_problems(basis, inputs.settings)):
        raise InputError([*wrong, *problems])
    locations = sorted((judge(each, basis) for each in rows), key=lambda each: each.urgency)
    if problems := [*problems, *(problem for each in locations for problem in slips(each, basis))]:
        raise InputError(problems)
    latest = max(reading.date for each in locations for reading in (*each.earlier, *each.readings))
    noted = [(each, cautions.notes(each, latest, basis)) for each in locations]
    return ThicknessFindings(
        _verdict(locations, basis),
        tuple(cautions.warnings(noted, inputs.tables, basis)),
        basis,
        tuple(locations),
        {each.name: keys for each, keys in noted},
        latest,
    )


def _verdict(locations: Sequence[Location], basis: Basis) -> Verdict:
    first = locations[0]
    if first.failed and first.last and first.required is not None:
        more = sum(each.failed for each in locations) - 1
        others = f", and so {'is' if more == 1 else 'are'} {more:,} more" if more else ""
        reason = (
            f"Location {first.name}, at {basis.given(first.last.wall)}, is at or below its required wall "
            f"of {basis.given(first.required)}{others}."
        )
        return Verdict(Status.ACT, first.due, reason)
    if first.status is not Status.NO_VERDICT:
        return Verdict(first.status, first.due, f"Location {_due(first, basis)}.")
    unlimited = [each for each in locations if each.required is None]
    lacking = unlimited or [each for each in locations if each.life is None]
    reason = f"There is no {'required wall' if unlimited else 'corrosion rate'} for {cautions.named(lacking)}"
    if judged := next((each for each in locations if each.life is not None), None):
        reason += f"; of those that can be judged, {_due(judged, basis)}"
    return Verdict(Status.NO_VERDICT, judged.due if judged else None, f"{reason}.")


def _due(location: Location, basis: Basis) -> str:
    """When a location is to be measured and why, from its name onwards."""
    assert location.due is not None
    late = location.status is Status.ACT
    start = f"{location.name} {'was' if late else 'is'} due for measurement by {wording.day(location.due)}"
    source = "Maximum interval" if basis.maximum_interval else basis.code_name
    cap = f"{source} allows at most {basis.cap_words}"
    if location.life is None or location.rate is None or location.last is None:
        return f"{start}: it has no corrosion rate, and {cap}"
    if location.unbounded:
        return f"{start}: its rate is 0, so its life is unbounded, but {cap}"
    life = (
        f"at {basis.rate(location.rate)} {basis.rate_unit.symbol} it had "
        f"{wording.significant(location.life, 3 if location.life >= 1 else 2)} years of life left "
        f"on {wording.day(location.last.date)}"
    )
    return f"{start}: {life}, but {cap}" if location.interval == basis.cap else f"{start}: {life}"
