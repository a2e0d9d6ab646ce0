"""The study from end to end, and its results."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from xlcorrosion.model.problems import InputError
from xlcorrosion.model.units import MM, MM_PER_YEAR, Unit
from xlcorrosion.model.verdict import Status
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs, OldFindings
from xlcorrosion.studies.thickness import cautions, suspects
from xlcorrosion.studies.thickness.basis import Basis, read_basis, setting_problems
from xlcorrosion.studies.thickness.judgement import judge
from xlcorrosion.studies.thickness.locations import Location, analyse
from xlcorrosion.studies.thickness.readings import read_rows


@dataclass(frozen=True)
class ThicknessFindings(OldFindings):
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
    """Raises InputError, though an impossible wall at one location never hides a failure at another."""
    basis = read_basis(inputs)
    rows, problems = read_rows(inputs.tables, basis)
    if wrong := list(setting_problems(basis, inputs.settings)):
        raise InputError([*wrong, *problems])
    analysed = [(analyse(each, basis), each) for each in rows]
    locations = sorted((location for location, _ in analysed), key=lambda each: each.urgency)
    impossible = [problem for each in locations for problem in suspects.impossible(each, basis)]
    failed = [each for each in locations if each.failed]
    doubted = any(slips.impossible_required(each.required, each.nominal, basis.unit) for each in failed)
    if problems or (impossible and (doubted or not failed)):
        raise InputError([*problems, *impossible])
    found = {each.name: list(suspects.find(each, own, basis, inputs.settings)) for each, own in analysed}
    suspect = [slip for own in found.values() for slip in own]
    verdict = slips.withhold(judge(locations, basis), suspect)
    flattered = {name for name, own in found.items() if any(slip.flatters for slip in own)}
    flattered |= {each.name for each in locations if any(suspects.impossible(each, basis))}
    locations = [
        replace(each, status=Status.NO_VERDICT)
        if each.status is Status.OK and each.name in flattered
        else each
        for each in locations
    ]
    latest = max(reading.date for each in locations for reading in (*each.earlier, *each.readings))
    noted = [(each, cautions.notes(each, latest, basis)) for each in locations]
    return ThicknessFindings(
        verdict,
        (
            *slips.outranked(impossible),
            *slips.warnings(suspect),
            *cautions.warnings(noted, inputs.tables, basis),
        ),
        basis,
        tuple(locations),
        {each.name: keys for each, keys in noted},
        latest,
    )
