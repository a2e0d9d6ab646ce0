"""What the locations are judged against."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlcorrosion.methods.thickness import CAPS, DAYS_PER_YEAR
from xlcorrosion.model import wording
from xlcorrosion.model.problems import Problem
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import INCH_PER_YEAR, MM, MM_PER_YEAR, Unit
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.settings import not_positive, refusals


@dataclass(frozen=True)
class Basis:
    """The settings, in mm and years. `assumed` says what stood in for a missing Code or Class."""

    required: float | None
    nominal: float | None
    code: str
    assumed: str | None
    rate_basis: str
    maximum_interval: float | None
    in_service: date | None
    inspection_date: date | None
    today: Today
    unit: Unit

    @property
    def code_name(self) -> str:
        return "API " + self.code.replace("-", " class ")

    @property
    def code_cap(self) -> float:
        return CAPS[self.code]

    @property
    def cap(self) -> float:
        return self.maximum_interval or self.code_cap

    @property
    def cap_words(self) -> str:
        return f"{self.cap:.3g} year{'' if self.cap == 1 else 's'}"

    @property
    def rate_unit(self) -> Unit:
        return INCH_PER_YEAR if self.unit.system == "US" else MM_PER_YEAR

    def given(self, wall: float) -> str:
        """A reading or a limit in the user's unit."""
        return wording.as_given(wall, self.unit)

    def rate(self, rate: float) -> str:
        """A rate as a bare number of `rate_unit`. A slow one is never shown as none."""
        value, decimals = rate / self.rate_unit.size, 4 if self.unit.system == "US" else 3
        return wording.significant(value, 1) if value < 10**-decimals else wording.fixed(value, decimals)


def read_basis(inputs: Inputs) -> Basis:
    settings = inputs.settings
    code, assumed = _code(settings.text("code"), settings.text("class"))
    days = settings.number("maximum_interval")
    return Basis(
        required=settings.number("required_wall"),
        nominal=settings.number("nominal_wall"),
        code=code,
        assumed=assumed,
        rate_basis=(settings.text("rate_basis") or "governing").replace(" ", "_"),
        maximum_interval=None if days is None else days / DAYS_PER_YEAR,
        in_service=settings.date("in_service"),
        inspection_date=settings.date("inspection_date"),
        today=inputs.today,
        unit=next(filter(None, (table.columns["wall"].unit for table in inputs.tables)), MM),
    )


def _code(code: str | None, piping_class: str | None) -> tuple[str, str | None]:
    if code is None and piping_class:
        return f"570-{piping_class}", "Code is not given, so API 570 was assumed, as Class is given."
    if code is None:
        return "570-1", "Code is not given, so the most cautious was assumed: API 570 class 1."
    if code != "API 570":
        return code.removeprefix("API "), None
    if piping_class:
        return f"570-{piping_class}", None
    return "570-1", "Class is not given, so the most cautious was assumed: class 1."


def setting_problems(basis: Basis, settings: Settings) -> Iterator[Problem]:
    """Settings that no real asset has."""
    piping_class = settings.text("class")
    clash = piping_class is not None and "-" in basis.code and not basis.code.endswith(piping_class)
    yield from not_positive(settings, "required_wall", "nominal_wall", "maximum_interval")
    yield from refusals(settings, [("class", clash, f"Code is {basis.code_name}")])
