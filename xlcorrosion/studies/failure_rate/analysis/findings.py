"""The study from end to end, and its results."""

from dataclasses import dataclass
from typing import Any

from xlcorrosion.methods import failure_rate
from xlcorrosion.methods.failure_rate import Estimate
from xlcorrosion.model.problems import InputError
from xlcorrosion.model.verdict import Status
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs, OldFindings
from xlcorrosion.studies.failure_rate import questions as cautions
from xlcorrosion.studies.failure_rate import suspects
from xlcorrosion.studies.failure_rate.analysis.rates import Estimator, Rate, Step
from xlcorrosion.studies.failure_rate.records.exposure import find_periods
from xlcorrosion.studies.failure_rate.records.priors import read_priors
from xlcorrosion.studies.failure_rate.records.rows import Reading, read_records
from xlcorrosion.studies.failure_rate.schema import LAYOUT
from xlcorrosion.studies.failure_rate.work import doubted, judge


@dataclass(frozen=True)
class RateFindings(OldFindings):
    """`record` is the classical estimate from the totals. `basis` is how the hours were read."""

    confidence: float
    mission: float | None
    allowed: float | None
    basis: str
    counted: bool
    overall: Rate
    record: Estimate
    modes: tuple[Rate, ...]
    installations: tuple[Rate, ...]
    history: tuple[Step, ...]

    def to_json(self) -> dict[str, Any]:
        return _rate(self.overall) | {
            "confidence": self.confidence,
            "mission_hours": self.mission,
            "allowed_probability": self.allowed,
            "hours_basis": self.basis,
            "modes": [{"mode": each.name} | _rate(each) for each in self.modes],
            "installations": [{"installation": each.name} | _rate(each) for each in self.installations],
            "history": [
                {"records": each.records, "date": each.date, "failures": each.failures, "hours": each.hours}
                | {"mean": each.estimate.mean, "lower": each.estimate.lower, "upper": each.estimate.upper}
                for each in self.history
            ],
        }


def assess(inputs: Inputs) -> RateFindings:
    settings, reading = inputs.settings, Reading()
    tables = [table for table in inputs.tables if table.layout is LAYOUT]
    if not tables:
        reading.refuse(inputs.tables[0].place, "these are priors, but no table has Hours to update them with")
    records = read_records(tables, reading)
    # With rows missing, what the others seem to say about their hours would mislead.
    periods = [] if reading.problems else find_periods(records, settings.text("hours_basis"), reading)
    priors = read_priors(inputs, reading)
    mission, allowed = settings.number("mission_time"), settings.number("allowed_probability")
    if mission is not None and mission <= 0:
        reading.refuse(settings["mission_time"].place, "Mission time must be greater than 0")
    reading.problems += suspects.impossible(records, settings.date("in_service"))
    if any(priors) and (unsorted := [each for each in records if each.failures and not each.mode]):
        if None not in priors:
            message = (
                "the priors are by failure mode, so give each failure its mode, or add a prior for All modes"
            )
            reading.refuse(unsorted[0].place, message)
        reading.warnings.append("The failures have no modes, so only the prior for all modes was used.")
        priors = {mode: law for mode, law in priors.items() if mode is None}
    if reading.problems:
        raise InputError(reading.problems)

    confidence = settings.number("confidence") or failure_rate.CONFIDENCE
    estimator = Estimator(periods, priors, confidence, mission)
    overall, installations = estimator.rate(), estimator.by_installation()
    modes = [estimator.rate(mode) for mode in estimator.modes]
    suspect = list(suspects.find(periods, inputs.today))
    verdict = slips.withhold(judge(overall, confidence, mission, allowed), suspect)
    if mission and allowed:
        verdict = doubted(verdict, overall, reading.doubts, mission, allowed)
    warnings = [
        *slips.warnings(suspect),
        *cautions.of_priors(estimator, overall, modes),
        *reading.warnings,
        *cautions.of_record(estimator, overall),
    ]
    if allowed and verdict.status is Status.OK:
        warnings += cautions.of_passing(allowed, modes, installations)
    return RateFindings(
        verdict,
        tuple(dict.fromkeys(warnings)),
        confidence,
        mission,
        allowed,
        basis=settings.text("hours_basis") or ("shared" if len(periods) < len(records) else "separate"),
        counted=all(each.counted for each in records),
        overall=overall,
        record=failure_rate.classical(overall.failures, overall.hours, confidence),
        modes=tuple(modes),
        installations=tuple(installations),
        history=tuple(estimator.history(overall.prior)),
    )


def _estimate(estimate: Estimate) -> dict[str, Any]:
    return {
        "mean": estimate.mean,
        "sd": estimate.sd,
        "lower": estimate.lower,
        "upper": estimate.upper,
        "alpha": estimate.gamma.alpha if estimate.mean else None,
        "beta": estimate.gamma.beta if estimate.mean else None,
        "mttf_hours": estimate.mttf if estimate.mean else None,
    }


def _rate(rate: Rate) -> dict[str, Any]:
    prior = None
    if rate.prior and rate.check:
        prior = _estimate(rate.prior) | {
            "expected_failures": rate.check.expected,
            "p_value": rate.check.p_value,
            "contradicted": cautions.contradicts(rate),
        }
    totals = {"method": rate.estimate.method, "failures": rate.failures, "hours": rate.hours}
    return totals | _estimate(rate.estimate) | {"mission_pof": rate.chance, "prior": prior}
