"""What a life is judged against."""

from dataclasses import dataclass
from datetime import date

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.settings import Setting
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import DAY, DAYS_PER_YEAR
from xlcorrosion.model.work import Decided, Decision
from xlcorrosion.studies import suspects
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.life.records.quantity import Quantity, stated_by
from xlcorrosion.studies.settings import DEFAULT_CONFIDENCE, confidence_problems, refusal


@dataclass(frozen=True)
class Basis:
    """The settings, in the values' unit. The part was `age` old on the day `aged_on`, if that is given.

    `days_per_unit` is the calendar time in which one unit of life is used up, where that is known.
    A `renewal` since the age was recorded makes it 0. `bare` are the settings that were given with no unit.
    """

    quantity: Quantity
    confidence: float
    allowed: float | None
    age: float | None
    aged_on: date | None
    days_per_unit: float | None
    today: Today
    renewal: Decision | None = None
    bare: tuple[tuple[str, float, Place], ...] = ()


def read_basis(inputs: Inputs, quantity: Quantity) -> tuple[Basis, list[Question]]:
    """The basis, and the refusals of its settings."""
    settings = inputs.settings
    problems: list[Question] = []
    bare: list[tuple[str, float, Place]] = []

    def wrong(key: str, why: str) -> None:
        problems.append(refusal(settings, key, why))

    def in_unit_of_life(key: str) -> float | None:
        value = settings.number(key)
        if value is None or quantity.is_strength:
            return None
        stated = stated_by(settings[key].label, settings[key].unit)
        if stated.unit and (factor := quantity.per(stated.unit)):
            return value * factor
        if stated.symbol and stated.symbol.casefold() != quantity.symbol.casefold():
            wrong(key, _mismatch(stated, quantity))
            return None
        if quantity.symbol and not stated.symbol:
            bare.append((settings[key].field.label, value, settings[key].place))
        return value

    age, use = in_unit_of_life("current_age"), in_unit_of_life("annual_use")
    confidence = settings.number("confidence") or DEFAULT_CONFIDENCE
    pace = quantity.unit.size if quantity.unit and quantity.calendar else None
    problems.extend(confidence_problems(settings))
    if age is not None and age < 0:
        wrong("current_age", "cannot be negative")
    elif age and _on_other_clock(settings["current_age"], quantity) and _days(use or 0, quantity) < 365:
        clock = "calendar" if quantity.calendar else "operating"
        wrong(
            "current_age",
            f"the lives are {clock} time and the age is not; give it in {clock} {quantity.symbol}, "
            'or write "calendar" or "operating" in the brackets of both',
        )
    if use is not None and use <= 0:
        wrong("annual_use", "must be greater than 0")
    elif use is not None and _days(use, quantity) > 366:
        wrong("annual_use", "a year is not that long")
    elif use is not None:
        pace = DAYS_PER_YEAR / use
    aged_on = settings.date("inspection_date")
    if age is not None and aged_on and inputs.today.is_before(aged_on):
        wrong("inspection_date", "the date of the Current age cannot be in the future")
    if age is not None and (early := suspects.before_service(aged_on, settings.date("in_service"))):
        problems.append(
            refuse("before-service", settings["inspection_date"].place, early, "correct one of them")
        )
    renewals = (each for each in inputs.decisions if each.kind is Decided.REPLACED and not each.item)
    renewal = max(renewals, key=lambda each: each.date, default=None)
    # An age with no date may be the new part's, or the old one's.
    if renewal and (age is None or (aged_on and aged_on < renewal.date)):
        age, aged_on = 0.0, renewal.date
    else:
        renewal = None
    allowed = settings.number("allowed_probability")
    return Basis(
        quantity, confidence, allowed, age, aged_on, pace, inputs.today, renewal, tuple(bare)
    ), problems


def _mismatch(stated: Quantity, quantity: Quantity) -> str:
    if quantity.symbol:
        return f"the lives are in {quantity.symbol}, not {stated.symbol}"
    return f'the lives state no unit; head them like "Life ({stated.symbol})"'


def _days(value: float, quantity: Quantity) -> float:
    """A running time in days; 0 for a life that is not a time."""
    unit = quantity.unit
    return value * unit.size if unit and unit.dimension == DAY.dimension else 0.0


def _on_other_clock(age: Setting, quantity: Quantity) -> bool:
    """Whether one of the age and the lives is calendar time, and the other only the time spent running."""
    stated = stated_by(age.label, age.unit)
    if stated.unit is None or (stated.unit == quantity.unit and not stated.explicit):
        return False
    return stated.calendar != quantity.calendar
