"""The findings as JSON. Rates are per 10⁶ h."""

from typing import TYPE_CHECKING, Any

from xlcorrosion.methods.failure_rate import MILLION, Estimate
from xlcorrosion.studies.failure_rate.analysis.rates import Rate

if TYPE_CHECKING:
    from xlcorrosion.studies.failure_rate.analysis.findings import RateFindings


def to_json(found: "RateFindings") -> dict[str, Any]:
    return _with_trend(found.overall) | {
        "confidence": found.confidence,
        "mission_hours": found.mission,
        "allowed_probability": found.allowed,
        "hours_basis": found.basis,
        "record_start": found.span and found.span.start,
        "record_end": found.span and found.span.end,
        "modes": [{"mode": each.name} | _rate(each) for each in found.modes],
        "installations": [{"installation": each.name} | _with_trend(each) for each in found.installations],
        "history": [
            {"records": each.records, "date": each.date, "failures": each.failures, "hours": each.hours}
            | {"mean": each.estimate.mean, "lower": each.estimate.lower, "upper": each.estimate.upper}
            for each in found.history
        ],
    }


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
            "contradicted": rate.contradicts,
        }
    totals = {"method": rate.estimate.method, "failures": rate.failures, "hours": rate.hours}
    return totals | _estimate(rate.estimate) | {"mission_pof": rate.chance, "prior": prior}


def _with_trend(rate: Rate) -> dict[str, Any]:
    test = None
    if rate.course:
        trend = rate.course.trend
        test = {
            "laplace": trend.laplace,
            "p_value": trend.p_value,
            "rising": trend.rising,
            "shape": trend.shape,
        }
        test["rate"] = trend.rate and trend.rate * MILLION
    return _rate(rate) | {
        "trend": test,
        "current_rate": rate.current.mean,
        "current_pof": rate.current_chance,
    }
