"""What a line is judged by, and the units in which its report speaks."""

from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import numpy as np

from xlcorrosion.methods import burst, burst_factored, model_error, pipe_interaction
from xlcorrosion.methods.burst import Method
from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.model_error import ModelError
from xlcorrosion.methods.pipe import System
from xlcorrosion.methods.pipe_reliability import DEPTH_SD_RATIO
from xlcorrosion.model import units, wording
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.today import Today
from xlcorrosion.model.units import Unit
from xlcorrosion.model.verdict import days_after
from xlcorrosion.model.words import squeeze
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.pipeline.records.runs import Run
from xlcorrosion.studies.settings import DEFAULT_CONFIDENCE, confidence_problems, refusal

Word = TypeVar("Word", bound=str)

DEEPEST = 0.80  # Of the wall, whatever the method.
MOST_SHEETS = 200
_UNITS = {
    "depth_sd_share": " of the wall",
    "deep": " of the wall",
    "depth_sd_length": " mm",
    "dig_length": " m",
    "dig_years": " days",
}


@dataclass(frozen=True)
class Shown:
    """The user's own units."""

    distance: Unit
    size: Unit
    pressure: Unit

    @property
    def system(self) -> System:
        return "US" if self.size.system == "US" else "SI"

    @property
    def beside(self) -> Unit:
        """For distances that a crew measures with a tape."""
        return units.FOOT if self.distance.system == "US" else units.METRE

    def along(self, metres: float) -> str:
        """A distance as a bare number, to the centimetre or so."""
        return wording.fixed(metres * 1000 / self.distance.size, 2 if self.distance.size <= 1000 else 5)

    def at(self, metres: float) -> str:
        return f"{self.along(metres)} {self.distance.symbol}"

    def rate(self, mm_per_year: float) -> str:
        return f"{wording.significant(mm_per_year / self.size.size, 3)} {self.size.symbol}/year"


@dataclass(frozen=True)
class Basis:
    """`age` is in years at the run. `own_error` is the user's mean and SD of the model error.

    Under DNV part A there is a `safety_class`, and `method` is the equation beneath it. `dig_length` is in
    metres, and `horizon` in days.
    """

    method: Method
    shown: Shown
    today: Today
    inspected: date | None
    age: float | None
    allowed: float | None
    centred: bool
    depth_sd_share: float
    depth_sd_mm: float | None
    error_basis: str
    own_error: tuple[float, float] | None
    error_law: str | None
    safety_class: burst_factored.SafetyClass | None
    sizing: burst_factored.Sizing
    interaction: pipe_interaction.Rule
    confidence: float
    discovered: date | None
    deep: float
    dig_length: float
    horizon: float
    sheets: int
    trial: bool

    @property
    def method_name(self) -> str:
        return burst.NAMES[self.method] + " part A" * bool(self.safety_class)

    @property
    def deepest_modelled(self) -> float:
        """The depth ratio past which there is no probability of burst."""
        by_depth = self.error_basis == "depth" and not self.own_error
        return model_error.DEEPEST_RATIO if by_depth else burst.DEEPEST[self.method]

    def depth_sd(self, wall: Floats) -> Floats:
        return np.full_like(wall, self.depth_sd_mm) if self.depth_sd_mm else self.depth_sd_share * wall

    def factors(self, wall: Floats) -> burst_factored.Factors | None:
        """Those of part A, where that is the method."""
        share = np.minimum(self.depth_sd(wall) / wall, burst_factored.GREATEST_SD)
        return burst_factored.factors(share, self.safety_class, self.sizing) if self.safety_class else None

    def error(self, ratio: Floats | float) -> ModelError:
        held = np.minimum(ratio, model_error.DEEPEST_RATIO) if self.error_basis == "depth" else None
        published = model_error.published(self.method, self.error_basis, held)
        mean, sd = map(np.asarray, self.own_error or (published.mean, published.sd))
        return ModelError(self.error_law or published.distribution, mean, sd)


def read_basis(inputs: Inputs, run: Run) -> Basis:
    """Raises InputError."""
    settings, problems = inputs.settings, list(confidence_problems(inputs.settings))
    part_a = settings.text("method") == "dnv_a"

    def refuse(key: str, why: str) -> None:
        problems.append(refusal(settings, key, why))

    for key, low, high in (
        ("error_mean", 0.3, 3),
        ("error_sd", 0, 1.5),
        ("depth_sd_share", 0, burst_factored.GREATEST_SD if part_a else 0.5),
        ("depth_sd_length", 0, 10),
        ("deep", 0, 1),
        ("dig_length", 0, 1000),
        ("dig_years", 0, 36525),
    ):
        if (value := settings.number(key)) is not None and not low < value <= high:
            unit = _UNITS.get(key, "")
            refuse(key, f"must be above {low} and at most {high}{unit}")
    mean, sd = settings.number("error_mean"), settings.number("error_sd")
    if (mean is None) != (sd is None):
        given, other = ("error_mean", "SD") if sd is None else ("error_sd", "mean")
        refuse(given, f'needs "Model error {other}" beside it')
    bases = {squeeze(name): name for name in model_error.BASES}
    error_basis = bases.get(squeeze(settings.text("error_basis") or "tests"))
    if error_basis is None:
        refuse("error_basis", f"is not one of {', '.join(model_error.BASES)}")
    if "depth_sd_share" in settings and "depth_sd_length" in settings:
        refuse("depth_sd_length", f"is also given as {settings['depth_sd_share'].shown}; keep one of them")
    built = settings.date("in_service")
    if built and (built >= run.day if run.day else inputs.today.is_before(days_after(built, 1))):
        refuse("in_service", f"is not before the run, {wording.day(run.day or inputs.as_of)}")
    if part_a and "safety_class" not in settings:
        refuse("method", 'needs "Safety class" beside it: low, medium, high or very_high')
    if (sheets := settings.number("dig_sheets")) and sheets > MOST_SHEETS:
        refuse("dig_sheets", f"must be at most {MOST_SHEETS}")
    if problems or error_basis is None:
        raise InputError(problems)
    return Basis(
        method=_chosen(settings.text("method"), burst.METHODS, "dnv"),
        shown=_shown(inputs, run),
        today=inputs.today,
        inspected=run.day,
        age=(run.day - built).days / units.DAYS_PER_YEAR if built and run.day else None,
        allowed=settings.number("allowed_probability"),
        centred=settings.text("distance_marks") == "centre",
        depth_sd_share=settings.number("depth_sd_share") or DEPTH_SD_RATIO,
        depth_sd_mm=settings.number("depth_sd_length"),
        error_basis=error_basis,
        own_error=(mean, sd) if mean and sd else None,
        error_law=settings.text("error_distribution"),
        safety_class=_chosen(settings.text("safety_class"), burst_factored.SAFETY_CLASSES, "high")
        if part_a
        else None,
        sizing=_chosen(settings.text("sizing"), burst_factored.SIZINGS, "relative"),
        interaction=_chosen(settings.text("interaction"), pipe_interaction.RULES, "3t"),
        confidence=settings.number("confidence") or DEFAULT_CONFIDENCE,
        # One from before the run is that of an earlier inspection.
        discovered=max(filter(None, (settings.date("discovered"), run.day)), default=None),
        deep=settings.number("deep") or 0.4,
        dig_length=settings.number("dig_length") or 12.0,
        horizon=settings.number("dig_years") or 10 * units.DAYS_PER_YEAR,
        sheets=5 if sheets is None else int(sheets),
        trial=inputs.trial,
    )


def _chosen(text: str | None, words: tuple[Word, ...], otherwise: Word) -> Word:
    return next((word for word in words if word == text), otherwise)


def _shown(inputs: Inputs, run: Run) -> Shown:
    def written(*keys: str) -> Unit | None:
        for key in keys:
            for source in (run.listing.column(key), inputs.settings.given.get(key)):
                if source and source.unit:
                    return source.unit
        return None

    size = written("pipe_wall", "nominal_wall", "length")
    inches = size is not None and size.system == "US"
    return Shown(
        written("distance") or units.METRE,
        units.INCH if inches else units.MM,
        written("maop") or (units.PSI if inches else units.MPA),
    )
