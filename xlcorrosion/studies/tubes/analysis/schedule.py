"""The three rules that can set a bundle's next inspection."""

from dataclasses import dataclass
from datetime import date

from xlcorrosion.methods.trend import Logistic, Quadratic, fit_logistic, fit_quadratic
from xlcorrosion.model import wording
from xlcorrosion.model.units import DAY, YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.tubes.analysis.inspection import Estimate, Inspection
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.samples import Sample

FEWEST_INSPECTIONS = 3
# A crossing counts only up to this many times the last age.
REACH = 2


@dataclass(frozen=True)
class Moment:
    """A time, as days after the last inspection, and as an age and a date where those are known."""

    days: float
    age: float | None
    date: date | None

    @classmethod
    def after(cls, last: Sample, days: float) -> "Moment":
        age = None if last.age is None else last.age + days
        return cls(days, age, last.date and days_after(last.date, days))


@dataclass(frozen=True)
class Rule:
    """`note` says how `due` was reached, or why there is none."""

    key: str
    name: str
    due: Moment | None
    note: str


@dataclass(frozen=True)
class Schedule:
    """`founded` says that the trend or the proportional loss could be worked out.

    The quadratic is for comparison, and never governs.
    """

    trend: Rule
    proportional: Rule
    interval: Rule
    comparison: Rule
    founded: bool
    logistic: Logistic | None
    quadratic: Quadratic | None

    @property
    def rules(self) -> tuple[Rule, ...]:
        return self.trend, self.proportional, self.interval, self.comparison

    @property
    def earliest(self) -> tuple[Rule, Moment]:
        dated = [(rule, rule.due) for rule in (self.trend, self.proportional, self.interval) if rule.due]
        return min(dated, key=lambda each: each[1].days)


def plan(inspections: tuple[Inspection, ...], latest: Estimate, basis: Basis) -> Schedule:
    last = inspections[-1].sample
    ages = [each.sample.age for each in inspections if each.sample.age is not None]
    logistic = quadratic = None
    if len(ages) >= FEWEST_INSPECTIONS:
        ucls = [estimate.ucl for each in inspections if (estimate := each.governing)]
        logistic, quadratic = fit_logistic(ages, ucls), fit_quadratic(ages, ucls)
    trend = Rule("trend", "Trend", *_crossing("logistic", logistic, inspections, basis))
    interval = f"{wording.measure(basis.maximum_interval, YEAR)} after the last inspection."
    return Schedule(
        trend=trend,
        proportional=Rule("proportional_loss", "Proportional loss", *_proportional(last, latest, basis)),
        interval=Rule(
            "maximum_interval", "Maximum interval", Moment.after(last, basis.maximum_interval), interval
        ),
        comparison=Rule(
            "quadratic", "Quadratic, for comparison", *_crossing("quadratic", quadratic, inspections, basis)
        ),
        founded=trend.due is not None or (basis.nominal is not None and bool(last.age)),
        logistic=logistic,
        quadratic=quadratic,
    )


def _crossing(
    name: str, curve: Logistic | Quadratic | None, inspections: tuple[Inspection, ...], basis: Basis
) -> tuple[Moment | None, str]:
    last, allowed = inspections[-1].sample, wording.level(basis.allowed)
    if len(inspections) < FEWEST_INSPECTIONS:
        return None, f"Needs {FEWEST_INSPECTIONS} inspections or more."
    if curve is None or last.age is None:
        return None, "Needs In service, to turn dates into ages."
    age = curve.crossing(basis.allowed)
    if age is None:
        return None, f"The {name} curve does not rise through {allowed}."
    if age > REACH * last.age:
        distant = wording.significant(age, 4)
        return None, f"Reaches {allowed} at {distant} days, over twice the last age: too distant to trust."
    return Moment.after(
        last, max(age, 0.0) - last.age
    ), f"The {name} curve through the UCLs reaches {allowed}."


def _proportional(last: Sample, latest: Estimate, basis: Basis) -> tuple[Moment | None, str]:
    if basis.nominal is None or basis.required is None or not last.age:
        return None, f"Needs {wording.listed(missing_for_loss(last, basis))}."
    quantile = wording.measure(latest.quantile, basis.unit)
    if latest.quantile >= basis.nominal:
        return None, f"No loss can be measured: q = {quantile} is not below the nominal wall."
    limit = last.age * (basis.nominal - basis.required) / (basis.nominal - latest.quantile)
    note = f"q = {quantile} reaches the required wall at {wording.measure(limit, DAY)}"
    if limit < last.age:
        return Moment.after(last, limit - last.age), f"{note}, before the last inspection."
    return Moment.after(last, (limit - last.age) / 2), f"{note}; due at half the time that remains."


def missing_for_loss(last: Sample, basis: Basis) -> list[str]:
    """What the proportional loss lacks, with settings by their names."""
    lacks = {
        "Nominal wall": basis.nominal is None,
        "In service": last.age is None and basis.in_service is None,
        "Inspection date": last.age is None and last.date is None,
        "an inspection after some time in service": last.age == 0,
    }
    return [name for name, lacking in lacks.items() if lacking]
