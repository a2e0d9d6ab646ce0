"""The rate of the record and of its parts, and the chances that are judged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from xlcorrosion.methods import failure_rate
from xlcorrosion.methods.failure_rate import MILLION, Estimate
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import HOUR, YEAR
from xlcorrosion.model.work import Decided, Decision, same_item
from xlcorrosion.studies.base import Findings, Inputs
from xlcorrosion.studies.failure_rate import export
from xlcorrosion.studies.failure_rate.analysis.rates import Estimator, Rate, Step
from xlcorrosion.studies.failure_rate.records.calendar import Span
from xlcorrosion.studies.failure_rate.records.exposure import Period, by_installation
from xlcorrosion.studies.failure_rate.records.history import History


@dataclass(frozen=True)
class Machine:
    """What is judged: the asset, which has no name, or one of several machines in a list of dates.

    `latest` is the date of its last failure, and `mended` a repair or a replacement since then.
    """

    name: str
    rate: Rate
    latest: date | None
    mended: Decision | None


@dataclass(frozen=True, kw_only=True)
class RateFindings(Findings):
    """`record` is the classical estimate from the totals. `basis` is how the hours were read."""

    confidence: float
    mission: float | None
    allowed: float | None
    basis: str
    counted: bool
    span: Span | None
    estimator: Estimator
    overall: Rate
    record: Estimate
    modes: tuple[Rate, ...]
    installations: tuple[Rate, ...]
    machines: tuple[Machine, ...]
    history: tuple[Step, ...]
    taken: tuple[Place, ...]

    @property
    def governing(self) -> Machine:
        """The machine that is likeliest to fail, of those not mended if there are any."""
        return max(
            self.machines,
            key=lambda each: (not each.mended, each.rate.current_chance or each.rate.current.mean),
        )

    def uses(self, table: Table) -> Iterable[Place]:
        return self.taken

    def failures_a_year(self) -> float | None:
        return max(each.rate.current.mean for each in self.machines) / MILLION * HOUR.per(YEAR)

    def to_json(self) -> dict[str, Any]:
        return export.to_json(self)


def analyse(history: History, inputs: Inputs) -> RateFindings:
    settings, periods = inputs.settings, history.periods
    confidence = settings.number("confidence") or failure_rate.CONFIDENCE
    mission = settings.number("mission_time")
    estimator = Estimator(periods, history.priors, confidence, mission)
    overall, installations = estimator.rate(), estimator.by_installation()
    machines = [_machine("", overall, periods, inputs.decisions)]
    if history.span and installations:
        machines = []
        for name, own in by_installation(periods).items():
            rate = Estimator(own, history.priors, confidence, mission).rate()
            machines.append(_machine(name or "", replace(rate, name=name or ""), own, inputs.decisions))
        installations = [each.rate for each in machines]
    rising = any(each.rate.is_rising for each in machines)
    return RateFindings(
        # Work orders are exported for many reasons. They ask for a verdict by giving a mission.
        judges=history.span is None or mission is not None or rising,
        applied=tuple(dict.fromkeys(each.mended for each in machines if each.mended)),
        confidence=confidence,
        mission=mission,
        allowed=settings.number("allowed_probability"),
        basis=history.basis,
        counted=history.counted,
        span=history.span,
        estimator=estimator,
        overall=overall,
        record=failure_rate.classical(overall.failures, overall.hours, confidence),
        modes=() if inputs.trial else tuple(estimator.rate(mode) for mode in estimator.modes),
        installations=tuple(installations),
        machines=tuple(machines),
        history=() if inputs.trial else tuple(estimator.history(overall.prior)),
        taken=tuple(history.reading.taken),
    )


def _machine(name: str, rate: Rate, periods: Sequence[Period], decisions: Sequence[Decision]) -> Machine:
    """Only dated failures can show that a repair has not held, so no others are closed by one."""
    dates = [each.date for each in periods if each.failures()]
    latest = max(filter(None, dates), default=None) if all(dates) else None
    mended = [
        each
        for each in decisions
        if each.kind is not Decided.PLUGGED and latest and latest <= each.date and same_item(each.item, name)
    ]
    return Machine(name, rate, latest, max(mended, key=lambda each: each.date, default=None))
