"""The findings as JSON: stresses in MPa, and other values in the unit of the table."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from xlcorrosion.methods.weibull_ranks import Comparison
from xlcorrosion.model.units import MPA
from xlcorrosion.studies.life.analysis.batch import Batch

if TYPE_CHECKING:
    from xlcorrosion.studies.life.analysis.findings import LifeFindings


def to_json(found: "LifeFindings") -> dict[str, Any]:
    basis, quantity = found.basis, found.basis.quantity
    per_mpa = quantity.per(MPA)
    factor = 1 / per_mpa if per_mpa else 1.0
    limit = found.governing.limit
    return {
        "quantity": quantity.name,
        "unit": MPA.symbol if per_mpa else quantity.symbol or None,
        "confidence": basis.confidence,
        "allowed_probability": basis.allowed,
        "current_age": basis.age and basis.age * factor,
        "limit": limit and limit.lower * factor,
        "governing_batch": found.governing.name or None,
        "batches": [_batch(each, factor) for each in found.batches],
        "unfitted_batches": list(found.unfitted),
    }


def _batch(batch: Batch, factor: float) -> dict[str, Any]:
    fit, scales, test, study = batch.fit, batch.scale_interval, batch.goodness, batch.by_size
    return {
        "batch": batch.name or None,
        "n": fit.sample.n,
        "failures": fit.sample.failures,
        "suspensions": fit.sample.suspensions,
        "late_entries": fit.sample.late_entries,
        "intervals": fit.sample.intervals,
        "shape": fit.shape,
        "shape_lower": batch.shape_interval[0],
        "shape_upper": batch.shape_interval[1],
        "scale": fit.scale * factor,
        "scale_lower": scales and scales[0] * factor,
        "scale_upper": scales and scales[1] * factor,
        "mean": batch.mean and batch.mean * factor,
        "bounds": batch.bounds,
        "hazard": batch.hazard,
        "anderson_darling": test and test.statistic,
        "p_value": test and test.p_value,
        "b_lives": [
            {"probability": each.share, "estimate": each.estimate * factor, "lower": each.lower * factor}
            for each in batch.lives
        ],
        "reliability": batch.reliability and batch.reliability[0],
        "reliability_lower": batch.reliability and batch.reliability[1],
        "estimators": [
            row
            for size in (study.sizes if study else [batch.estimators])
            for row in _estimators(size, factor)
        ],
        "rms_errors": [
            {"method": method} | asdict(rms) | {"scale": rms.scale * factor}
            for method, rms in (study.rms if study else {}).items()
        ],
    }


def _estimators(size: Comparison, factor: float) -> list[dict[str, Any]]:
    laws = [("mle", size.mle, None), *((name, law, law.r_squared) for name, law in size.ranked.items())]
    return [
        {"n": size.n, "method": method, "shape": law.shape, "scale": law.scale * factor, "r_squared": fitness}
        for method, law, fitness in laws
    ]
