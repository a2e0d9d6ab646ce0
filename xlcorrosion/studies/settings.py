"""The settings that several studies have, and how any setting is refused."""

from collections.abc import Iterable, Iterator

from xlcorrosion.model import units
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.schema import Field, Kind, Measure
from xlcorrosion.model.settings import Settings

DEFAULT_CONFIDENCE = 0.95
PRESSURE = Measure(units.MPA, units.MPA, units.PSI)


def allowed_probability(meaning: str, default: str | None = None) -> Field:
    return Field("allowed_probability", "Allowed probability", Kind.PROBABILITY, meaning, default)


def refusal(settings: Settings, key: str, why: str) -> Question:
    setting = settings[key]
    label = setting.field.label
    return refuse(
        "impossible-setting", setting.place, f"{label} is {setting.shown}, but {why}", subject=label
    )


def refusals(settings: Settings, faults: Iterable[tuple[str, object, str | None]]) -> Iterator[Question]:
    """Each fault is a setting's key, whether it is wrong, and why."""
    return (refusal(settings, key, why) for key, wrong, why in faults if wrong and why)


def not_positive(settings: Settings, *keys: str) -> Iterator[Question]:
    for key in keys:
        if (value := settings.number(key)) is not None and value <= 0:
            yield refusal(settings, key, "must be greater than 0")


def confidence_problems(settings: Settings) -> Iterator[Question]:
    if not 0.5 <= (settings.number("confidence") or DEFAULT_CONFIDENCE) <= 0.999999:
        yield refusal(settings, "confidence", "must be between 50 % and 99.9999 %")
