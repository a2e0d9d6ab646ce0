"""What a bundle is judged against."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlcorrosion.model import wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import MM, PERCENT, Unit
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.studies import suspects
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.settings import DEFAULT_CONFIDENCE, confidence_problems, not_positive, refusals
from xlcorrosion.studies.tubes.schema import LENGTHS

# Losses and a limit that are all in per cent need no nominal wall: it is then 100 of this unit.
OF_WALL = Unit("%", "length", 1.0)
# Decimals of a millimetre: enough to keep any reading, and few enough that 2.1 − 1.3 equals 0.8.
DECIMALS = 9
MOST_TUBES = 1_000_000


@dataclass(frozen=True)
class Basis:
    """The settings, in mm and days. `unit` is that of the user's readings, or else of the nominal wall.

    `required` is the stricter of Required wall and Allowed loss. `inspected` and `plugged` are the counts
    that were stated. `retubed` is by the setting or by the decision `renewal`, whichever is later.
    """

    required: float | None
    nominal: float | None
    tubes: int | None
    inspected: int | None
    plugged: int | None
    threshold: float | None
    allowed: float
    allowed_plugged: float
    confidence: float
    maximum_interval: float
    in_service: date | None
    retubed: date | None
    renewal: Decision | None
    inspection_date: date | None
    today: Today
    unit: Unit
    one_file: bool

    @property
    def relative(self) -> bool:
        """Whether walls are in per cent of a nominal wall that is not known."""
        return self.unit is OF_WALL

    @property
    def start(self) -> date | None:
        """The day from which ages run."""
        return self.retubed or self.in_service

    def given(self, wall: float) -> str:
        """A reading or a limit in the user's unit."""
        return f"{round(wall, 2):g} %" if self.relative else wording.as_given(wall, self.unit)

    def loss(self, wall: float) -> float:
        """In per cent, to one decimal."""
        return round(100 * (1 - wall / self.nominal), 1) + 0.0 if self.nominal else math.nan

    def fails(self, wall: float) -> bool:
        return self.required is not None and wall <= round(self.required, DECIMALS)

    def at(self, place: Place) -> str:
        return place.seen_from(None) if self.one_file else str(place)


def read_basis(inputs: Inputs) -> Basis:
    settings = inputs.settings
    units = [table.columns[key].unit for table in inputs.tables for key in LENGTHS if key in table]
    nominal, required = settings.number("nominal_wall"), settings.number("required_wall")
    unit = next(filter(None, units), settings["nominal_wall"].unit if nominal is not None else None) or MM
    share, depth = settings.number("allowed_loss"), settings.number("allowed_depth")
    if share is not None and nominal is None and required is None and depth is None and not units:
        nominal, unit = 100.0, OF_WALL
    if nominal is not None:
        losses = (depth, None if share is None else nominal * share / 100)
        limits = [round(nominal - each, DECIMALS) for each in losses if each is not None]
        required = max(limits if required is None else [*limits, required], default=None)
    retubed, renewal = _retubed(inputs)
    return Basis(
        required=required,
        nominal=nominal,
        tubes=_count(settings, "tubes"),
        inspected=_count(settings, "inspected"),
        plugged=_plugged(settings),
        threshold=None if unit is OF_WALL else settings.number("threshold"),
        allowed=_defaulted(settings, "allowed_probability"),
        allowed_plugged=_defaulted(settings, "allowed_plugged") / 100,
        confidence=settings.number("confidence") or DEFAULT_CONFIDENCE,
        maximum_interval=_defaulted(settings, "maximum_interval"),
        in_service=settings.date("in_service"),
        retubed=retubed,
        renewal=renewal,
        inspection_date=settings.date("inspection_date"),
        today=inputs.today,
        unit=unit,
        one_file=len({table.place.file for table in inputs.tables}) < 2,
    )


def _retubed(inputs: Inputs) -> tuple[date | None, Decision | None]:
    """A retube that is only planned renews nothing yet."""
    stated = inputs.settings.date("retubed")
    if stated and inputs.today.is_before(stated):
        stated = None
    renewals = [each for each in inputs.decisions if each.kind is Decided.REPLACED and not each.item]
    renewal = max(renewals, key=lambda each: each.date, default=None)
    return (renewal.date, renewal) if renewal and renewal.date >= (stated or date.min) else (stated, None)


def _count(settings: Settings, key: str) -> int | None:
    return None if (value := settings.number(key)) is None else int(value)


def _plugged(settings: Settings) -> int | None:
    """It may be given in per cent, of the bundle or else of a hundred tubes."""
    count = _count(settings, "plugged")
    if count is None or settings["plugged"].unit != PERCENT:
        return count
    return math.ceil(count * (_count(settings, "tubes") or 100) / 100)


def _defaulted(settings: Settings, key: str) -> float:
    value = settings.number(key)
    assert value is not None, f"the layout gives {key} a default"
    return value


def setting_problems(basis: Basis, settings: Settings) -> Iterator[Question]:
    """Settings that no real bundle has."""
    required, nominal, threshold = settings.number("required_wall"), basis.nominal, basis.threshold
    too_thick = suspects.impossible_required(required, nominal, basis.unit)
    outside = threshold is not None and (threshold < 0 or 0 < (nominal or 0) <= threshold)
    loss, most = settings.number("allowed_loss"), MOST_TUBES if basis.tubes is None else basis.tubes
    too_many = f"cannot be more than {'the bundle has, ' * (basis.tubes is not None)}{most:,}"
    depth = settings.number("allowed_depth")
    early = suspects.before_service(settings.date("retubed"), basis.in_service)
    faults = [
        ("required_wall", required is not None and required < 0, "cannot be negative"),
        ("required_wall", too_thick, too_thick),
        ("allowed_loss", loss is not None and not 1 < loss <= 100, "must be over 1 %, and 100 % at most"),
        (
            "allowed_depth",
            depth is not None and not 0 < depth <= (nominal or depth),
            "must be part of the wall",
        ),
        ("allowed_plugged", not 0 <= basis.allowed_plugged <= 1, "must be from 0 to 100 %"),
        ("threshold", outside, "must be a wall loss, from 0 to less than the nominal wall"),
        ("inspected", (basis.inspected or 0) > most, too_many),
        ("plugged", (basis.plugged or 0) > most, too_many),
        ("retubed", early, "cannot be before In service"),
    ]
    yield from refusals(settings, faults)
    yield from not_positive(settings, "nominal_wall", "maximum_interval", "tubes")
    yield from confidence_problems(settings)
