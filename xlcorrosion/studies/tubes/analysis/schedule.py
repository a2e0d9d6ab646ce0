"""The three rules that can set a bundle's next inspection."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods.trend import Logistic, Quadratic, fit_logistic, fit_quadratic
from xlcorrosion.model import wording
from xlcorrosion.model.units import DAY, YEAR
from xlcorrosion.studies.tubes.analysis.inspection import THIN_END_FROM, Estimate, Inspection
from xlcorrosion.studies.tubes.analysis.plugging import Moment
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.samples import Sample

FEWEST_INSPECTIONS = 3
# A crossing counts only up to this many times the last age.
REACH = 2


@dataclass(frozen=True)
class Rule:
    """`note` says how `due` was reached, or why there is none."""

    key: str
    name: str
    due: Moment | None
    note: str


@dataclass(frozen=True)
class Schedule:
    """`founded` says that the trend, or the proportional loss over the whole life, could be worked out.

    `points` are the ages and UCLs of the trend. The quadratic is for comparison, and never governs.
    """

    trend: Rule
    proportional: Rule
    interval: Rule
    comparison: Rule
    founded: bool
    points: tuple[tuple[float, float], ...]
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
    points = tuple(
        (each.sample.age, estimate.ucl)
        for each in (inspections if not (inspections[-1].count or last.unlisted) else ())
        if each.sample.age is not None and (estimate := each.for_trend)
    )
    logistic = quadratic = None
    if len(points) >= FEWEST_INSPECTIONS:
        ages, ucls = np.array(points).T
        logistic, quadratic = fit_logistic(ages, ucls), fit_quadratic(ages, ucls)
    trend = Rule("trend", "Trend", *_crossing("logistic", logistic, inspections, basis))
    interval = f"{wording.measure(basis.maximum_interval, YEAR)} after the last inspection."
    return Schedule(
        trend=trend,
        proportional=Rule(
            "proportional_loss", "Proportional loss", *_proportional(inspections, latest, basis)
        ),
        interval=Rule(
            "maximum_interval", "Maximum interval", Moment.after(last, basis.maximum_interval), interval
        ),
        comparison=Rule(
            "quadratic", "Quadratic, for comparison", *_crossing("quadratic", quadratic, inspections, basis)
        ),
        founded=trend.due is not None or (basis.nominal is not None and bool(last.age)),
        points=points,
        logistic=logistic,
        quadratic=quadratic,
    )


def _crossing(
    name: str, curve: Logistic | Quadratic | None, inspections: tuple[Inspection, ...], basis: Basis
) -> tuple[Moment | None, str]:
    last, allowed = inspections[-1].sample, wording.level(basis.allowed)
    if last.complete:
        return None, "Not needed, as the tubes themselves were read."
    if len(inspections) >= FEWEST_INSPECTIONS and last.age is None:
        return None, "Needs In service, to turn dates into ages."
    if curve is None or last.age is None:
        return None, f"Needs {FEWEST_INSPECTIONS} or more inspections that can be fitted alike."
    age = curve.crossing(basis.allowed)
    if age is None:
        return None, f"The {name} curve does not rise through {allowed}."
    if age > REACH * last.age:
        distant = wording.significant(age, 4)
        return None, f"Reaches {allowed} at {distant} days, over twice the last age: too distant to trust."
    return Moment.after(
        last, max(age, 0.0) - last.age
    ), f"The {name} curve through the UCLs reaches {allowed}."


def _proportional(
    inspections: tuple[Inspection, ...], latest: Estimate, basis: Basis
) -> tuple[Moment | None, str]:
    last = inspections[-1].sample
    needs = f"Needs {wording.listed(missing_for_loss(last, basis))}."
    if basis.nominal is None or basis.required is None:
        return None, needs
    quantile = wording.measure(latest.quantile, basis.unit)
    lifelong = (basis.nominal - latest.quantile) / last.age if last.age else 0.0
    recent = _recent_rate(inspections[-2].sample, last, basis) if len(inspections) > 1 else 0.0
    if max(lifelong, recent) <= 0:
        return (
            None,
            f"No loss can be measured: q = {quantile} is not below the nominal wall." if last.age else needs,
        )
    left = (latest.quantile - basis.required) / max(lifelong, recent)
    when = f"at {wording.measure(last.age + left, DAY)}" if last.age else f"in {wording.measure(left, DAY)}"
    note = f"q = {quantile} reaches the required wall {when}"
    if recent > lifelong:
        note += f", at the rate since {inspections[-2].sample.label}"
    if left < 0:
        return Moment.after(last, left), f"{note}, before the last inspection."
    return Moment.after(last, left / 2), f"{note}; due at half the time that remains."


def _recent_rate(before: Sample, last: Sample, basis: Basis) -> float:
    """In mm a day: of the mean wall, or of the thin end if that is faster and there are enough readings."""
    losses = [before.walls.mean() - last.walls.mean()]
    if min(before.n, last.n) >= THIN_END_FROM:
        losses.append(np.quantile(before.walls, basis.allowed) - np.quantile(last.walls, basis.allowed))
    days = last.days_since((before.date, before.age))
    return round(float(max(losses)), 9) / days if days else 0.0


def missing_for_loss(last: Sample, basis: Basis) -> list[str]:
    """What the proportional loss lacks, with settings by their names."""
    lacks = {
        "Nominal wall": basis.nominal is None,
        "In service": last.age is None and basis.start is None,
        "Inspection date": last.age is None and last.date is None,
        "an inspection after some time in service": last.age == 0,
    }
    return [name for name, lacking in lacks.items() if lacking]
