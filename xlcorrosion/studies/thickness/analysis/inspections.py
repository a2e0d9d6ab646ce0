"""The inspections that are scheduled apart from the measurements: external, and a tank's internal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from xlcorrosion.methods import thickness_rules
from xlcorrosion.methods.thickness import DAYS_PER_YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.thickness.analysis.locations import Location
from xlcorrosion.studies.thickness.records.basis import Basis

TITLES = {"internal": "Internal inspection", "external": "External inspection"}


@dataclass(frozen=True)
class Inspection:
    """`rule` is stated, cap, quarter_life, or floor, where the floor plate `by` sets the date."""

    kind: str
    last: date | None
    due: date
    rule: str
    years: float | None = None
    by: Location | None = None

    @property
    def title(self) -> str:
        return TITLES[self.kind]


def inspections(locations: Sequence[Location], basis: Basis) -> Iterator[Inspection]:
    """`locations` are most urgent first."""
    for kind, ours in (("internal", _internal(locations, basis)), ("external", _external(locations, basis))):
        last = ours.last if ours else basis.settings.date(f"last_{kind}")
        stated = basis.settings.date(f"next_{kind}")
        if stated and stated > (last or date.min) and (ours is None or stated < ours.due):
            yield Inspection(kind, last, stated, "stated")
        elif ours:
            yield ours


def _after(kind: str, last: date, years: float, rule: str = "cap") -> Inspection:
    return Inspection(kind, last, days_after(last, years * DAYS_PER_YEAR), rule, years)


def _internal(locations: Sequence[Location], basis: Basis) -> Inspection | None:
    """A floor with every plate repaired, or with none listed, is still held to the cap."""
    floor = [each for each in locations if each.floor and each.set_aside != "inactive"]
    read = [each.date for plate in floor for each in (*plate.earlier, *plate.readings)]
    stated = basis.settings.date("last_internal") if basis.tank else None
    if (last := max(filter(None, [*read, stated]), default=None)) is None:
        return None
    constants = basis.constants
    capped = _after("internal", last, min(constants.floor_interval, constants.maximum_interval or 1e9))
    first = min((each for each in floor if each.due), key=lambda each: each.due or date.max, default=None)
    if first and first.due and first.due <= capped.due:
        return Inspection("internal", last, first.due, "floor", first.interval, first)
    return capped


def _external(locations: Sequence[Location], basis: Basis) -> Inspection | None:
    if (last := basis.settings.date("last_external")) is None:
        return None
    followed = [each for each in locations if not each.set_aside]
    code = min((each.code for each in followed), default=basis.code)
    lives = [each.life for each in followed if each.life and each.standard.part in ("shell", None)]
    years = thickness_rules.external_interval(code, basis.constants, min(lives, default=None))
    capped = years == thickness_rules.external_interval(code, basis.constants)
    return _after("external", last, years, "cap" if capped else "quarter_life")
