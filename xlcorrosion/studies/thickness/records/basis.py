"""What the locations are judged against."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from xlcorrosion.methods.thickness import CAPS, DAYS_PER_YEAR
from xlcorrosion.methods.thickness_rules import Constants
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import INCH_PER_YEAR, MM, MM_PER_YEAR, Unit
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.settings import confidence_problems, not_positive, refusals
from xlcorrosion.studies.thickness.records import phrases

_INTERVALS = (
    *("maximum_interval", "injection_interval", "unknown_rate_interval", "floor_interval"),
    "external_interval",
)
_WALLS = (
    *("required_wall", "owner_minimum", "pressure_minimum", "structural_minimum", "nominal_wall"),
    *("floor_minimum", "roof_minimum"),
)
_WIDEST_ERROR = 2.5  # mm. No gauge is worse, so more is a slip of unit.


def code_name(code: str) -> str:
    return "API " + code.replace("-", " class ")


def years(number: float) -> str:
    return f"{number:.3g} year{'' if number == 1 else 's'}"


@dataclass(frozen=True)
class Basis:
    """`code` is a key of `CAPS`, with the strictest class of any location. `assumed` is the missing setting.

    `start` is the day on which the asset was new.
    """

    settings: Settings
    code: str
    assumed: str | None
    rate_basis: str
    constants: Constants
    start: date | None
    today: Today
    unit: Unit

    @property
    def tank(self) -> bool:
        return self.code == "653"

    @property
    def piping(self) -> bool:
        return self.code.startswith("570")

    @cached_property
    def injection(self) -> bool:
        """Whether the whole asset is an injection point."""
        texts = (self.settings.text(key) or "" for key in ("description", "circuit", "equipment_type"))
        return any(map(phrases.says_injection, texts))

    @property
    def code_name(self) -> str:
        return code_name(self.code)

    @property
    def code_cap(self) -> float:
        return CAPS[self.code]

    @property
    def cap(self) -> float:
        return self.constants.maximum_interval or self.code_cap

    @property
    def cap_words(self) -> str:
        return years(self.cap)

    @property
    def rate_unit(self) -> Unit:
        return INCH_PER_YEAR if self.unit.system == "US" else MM_PER_YEAR

    def given(self, wall: float) -> str:
        """A reading or a limit in the user's unit."""
        return wording.as_given(wall, self.unit)

    def rounded(self, wall: float) -> str:
        """A calculated wall in the user's unit."""
        return wording.measure(wall, self.unit)

    def rate(self, rate: float) -> str:
        """A rate as a bare number of `rate_unit`. A slow one is never shown as none."""
        value, decimals = rate / self.rate_unit.size, 4 if self.unit.system == "US" else 3
        return wording.significant(value, 1) if value < 10**-decimals else wording.fixed(value, decimals)


def wall_unit(table: Table) -> Unit | None:
    keys = (key for key in ("wall", "loss", "nominal_wall") if key in table)
    return next(filter(None, (table.columns[key].unit for key in keys)), None)


def read_basis(inputs: Inputs) -> Basis:
    settings = inputs.settings
    code, assumed = _code(settings, inputs.tables)
    built = settings.number("year_built")
    nominal = settings["nominal_wall"].unit if "nominal_wall" in settings else None
    return Basis(
        settings,
        code,
        assumed,
        (settings.text("rate_basis") or "governing").replace(" ", "_"),
        _constants(settings),
        # The year's end gives the higher rate.
        settings.date("in_service") or (date(int(built), 12, 31) if built and 1800 < built < 2200 else None),
        inputs.today,
        next(filter(None, map(wall_unit, inputs.tables)), nominal or MM),
    )


def _constants(settings: Settings) -> Constants:
    given: dict[str, Any] = {
        key: settings.number(key) for key in ("gauge_accuracy", "minimum_rate", "mill_tolerance")
    }
    given["settling_days"] = settings.number("short_term_span")
    given |= {key: days / DAYS_PER_YEAR for key in _INTERVALS if (days := settings.number(key))}
    return replace(Constants(), **{key: value for key, value in given.items() if value is not None})


def _code(settings: Settings, tables: tuple[Table, ...]) -> tuple[str, str | None]:
    said = (phrases.named(settings.text(key) or "", "codes") for key in ("standard", "equipment_type"))
    code = (settings.text("code") or next(filter(None, said), "")).removeprefix("API ")
    texts = {text for table in tables for text in table.texts("class")}
    classes = {(text and phrases.piping_class(text)) or settings.text("class") for text in texts}
    if code not in ("", "570"):
        return code, None
    if not (code or any(classes)) and ("gravity" in settings or any("plate" in each for each in tables)):
        return "653", "Code"
    known = min(filter(None, classes), default=None)
    return f"570-{known or 1}", "Code" if not code else None if known else "Class"


def setting_refusals(basis: Basis) -> Iterator[Question]:
    """Settings that no real asset has."""
    settings, constants = basis.settings, basis.constants
    code, piping_class = settings.text("code") or "", settings.text("class")
    clash = piping_class is not None and "-" in code and not code.endswith(piping_class)
    yield from not_positive(settings, *_WALLS, *_INTERVALS, "short_term_span")
    yield from confidence_problems(settings)
    yield from refusals(
        settings,
        [
            ("class", clash, f"Code is {basis.code_name}"),
            ("minimum_rate", constants.minimum_rate < 0, "cannot be negative"),
            ("mill_tolerance", not 0 <= constants.mill_tolerance <= 0.5, "must be from 0 to 50 %"),
            (
                "gauge_accuracy",
                not 0 <= constants.gauge_accuracy <= _WIDEST_ERROR,
                f"must be from 0 to {basis.given(_WIDEST_ERROR)}",
            ),
        ],
    )
