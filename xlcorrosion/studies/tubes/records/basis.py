"""What a bundle is judged against."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlcorrosion.model import wording
from xlcorrosion.model.problems import Problem
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import MM, Unit
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.settings import DEFAULT_CONFIDENCE, confidence_problems, not_positive, refusals
from xlcorrosion.studies.tubes.schema import LENGTHS


@dataclass(frozen=True)
class Basis:
    """The settings, in mm and days. `unit` is that of the user's readings, or else of the nominal wall."""

    required: float | None
    nominal: float | None
    tubes: int | None
    threshold: float | None
    allowed: float
    confidence: float
    maximum_interval: float
    in_service: date | None
    inspection_date: date | None
    today: Today
    unit: Unit

    def given(self, wall: float) -> str:
        """A reading or a limit in the user's unit."""
        return wording.as_given(wall, self.unit)


def read_basis(inputs: Inputs) -> Basis:
    settings = inputs.settings
    tubes = settings.number("tubes")
    units = (table.columns[key].unit for table in inputs.tables for key in LENGTHS if key in table)
    nominal_unit = settings["nominal_wall"].unit if "nominal_wall" in settings else None
    return Basis(
        required=settings.number("required_wall"),
        nominal=settings.number("nominal_wall"),
        tubes=None if tubes is None else int(tubes),
        threshold=settings.number("threshold"),
        allowed=_defaulted(settings, "allowed_probability"),
        confidence=settings.number("confidence") or DEFAULT_CONFIDENCE,
        maximum_interval=_defaulted(settings, "maximum_interval"),
        in_service=settings.date("in_service"),
        inspection_date=settings.date("inspection_date"),
        today=inputs.today,
        unit=next(filter(None, units), nominal_unit or MM),
    )


def _defaulted(settings: Settings, key: str) -> float:
    value = settings.number(key)
    assert value is not None, f"the layout gives {key} a default"
    return value


def setting_problems(basis: Basis, settings: Settings) -> Iterator[Problem]:
    """Settings that no real bundle has."""
    required, nominal = basis.required, basis.nominal
    too_thick = slips.impossible_required(required, nominal, basis.unit)
    threshold = basis.threshold
    outside = threshold is not None and (threshold < 0 or 0 < (nominal or 0) <= threshold)
    faults = [
        ("required_wall", required is not None and required < 0, "cannot be negative"),
        ("required_wall", too_thick, too_thick),
        ("threshold", outside, "must be a wall loss, from 0 to less than the nominal wall"),
    ]
    yield from refusals(settings, faults)
    yield from not_positive(settings, "nominal_wall", "maximum_interval")
    yield from confidence_problems(settings)
