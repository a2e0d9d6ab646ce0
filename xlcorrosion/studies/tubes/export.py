"""The study's entry in the JSON report."""

from typing import TYPE_CHECKING, Any

from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.studies.tubes.analysis.comparison import Answers, Comparison
from xlcorrosion.studies.tubes.analysis.inspection import Inspection
from xlcorrosion.studies.tubes.analysis.plugging import Moment, Projection
from xlcorrosion.studies.tubes.analysis.schedule import Rule
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.codes import Code
from xlcorrosion.studies.tubes.records.entries import Reading

if TYPE_CHECKING:
    from xlcorrosion.studies.tubes.analysis.findings import TubeFindings


def to_json(found: "TubeFindings") -> dict[str, Any]:
    basis, schedule, outlook, bundle = found.basis, found.schedule, found.outlook, found.bundle
    (governed_by, due), runs_out = found.governing, found.allowance.runs_out if found.allowance else None
    entry = {
        "limit_age_days": schedule.trend.due.age if schedule and schedule.trend.due else None,
        "due_age_days": due and due.age,
        "governed_by": governed_by,
        "required_wall_mm": basis.required,
        "nominal_wall_mm": basis.nominal,
        "allowed_probability": basis.allowed,
        "confidence": basis.confidence,
        "every_tube_read": bool(bundle.samples) and bundle.samples[-1].complete,
        "plugged_tubes": bundle.plugged,
        "spare_tubes": found.allowance and found.allowance.spare,
        "runs_out_date": _iso(runs_out),
        "runs_out_age_days": runs_out and runs_out.age,
        "inspections": [_inspection(each) for each in found.inspections],
        "rules": [_rule(rule) for rule in schedule.rules] if schedule else [],
        "failed_readings": [_reading(each) for each in found.failed],
        "plugging_list": [_projection(each) for each in found.to_plug],
        "marked_tubes": [
            {"place": each.cell, "tube": each.tube, "mark": each.code.value, "text": each.text}
            for each in (*bundle.plugs, *bundle.obstructed, *bundle.latest(Code.DEFORMED), *found.condemned)
        ],
        "turning_readings": [
            _reading(each.reading) | {"ucl_without": each.ucl, "status_without": each.status.value}
            for each in found.turning
        ],
        "worst_tube": [
            {"tubes": each.tubes, "wall_mm": each.wall, "tubes_worse": each.worse}
            for each in (outlook.worst if outlook else ())
        ],
        "more_readings": [
            {"n": each.n, "ucl": each.ucl, "tubes": outlook.bundle.tubes, "worst_tube_mm": each.worst}
            for each in outlook.larger
        ]
        if outlook
        else [],
        "readings_to_pass": found.enough,
        "peaks_over_threshold": found.comparison and _comparison(found.comparison, basis),
    }
    return {key: _without_lengths(key, value) for key, value in entry.items()} if basis.relative else entry


def _without_lengths(key: str, value: Any) -> Any:
    """With no nominal wall, no length is known."""
    if isinstance(value, dict):
        return {name: _without_lengths(name, each) for name, each in value.items()}
    if isinstance(value, list):
        return [_without_lengths(key, each) for each in value]
    return None if key.endswith(("_mm", "_mm_per_year")) else value


def _iso(moment: Moment | None) -> str | None:
    return moment.date.isoformat() if moment and moment.date else None


def _inspection(inspection: Inspection) -> dict[str, Any]:
    sample, fit, estimate, test = inspection.sample, inspection.fit, inspection.governing, inspection.goodness
    return {
        "age_days": sample.age,
        "date": sample.date and sample.date.isoformat(),
        "n": sample.n,
        "thinnest_mm": inspection.thinnest,
        "location_mm": fit and fit.location,
        "scale_mm": fit and fit.scale,
        "model": estimate and estimate.model,
        "pof": estimate and estimate.pof,
        "ucl": estimate and estimate.ucl,
        "quantile_bound_mm": estimate and estimate.quantile,
        "anderson_darling": test and test.statistic,
        "p_value": test and test.p_value,
    }


def _projection(tube: Projection) -> dict[str, Any]:
    return _reading(tube.reading) | {
        "rate_mm_per_year": tube.rate * DAYS_PER_YEAR,
        "due_date": _iso(tube.due),
        "due_age_days": tube.due.age,
        "limit_date": _iso(tube.limit),
    }


def _comparison(both: Comparison, basis: Basis) -> dict[str, Any]:
    fit = both.tail.fit
    return {
        "threshold_mm": fit.threshold,
        "threshold_suggested": basis.threshold is None,
        "resolution_mm": fit.resolution,
        "exceedances": fit.exceedances,
        "shape": fit.shape,
        "scale_mm": fit.scale,
        "endpoint_mm": fit.endpoint,
        "tubes": both.tubes,
        "uninspected": both.unseen,
        "models": {each.model: _answers(each) for each in (both.gumbel, both.gpd)},
    }


def _answers(answers: Answers) -> dict[str, Any]:
    return {
        "p_value": answers.p_value,
        "rejected": answers.rejected,
        "pof": answers.pof,
        "ucl": answers.ucl,
        "quantile_bound_mm": answers.quantile,
        "tubes_below": answers.below,
        "tubes_below_ucl": answers.below_ucl,
        "thinnest_mm": answers.thinnest,
        "thinnest_bound_mm": answers.thinnest_bound,
        "worst_tube_mm": answers.worst,
    }


def _rule(rule: Rule) -> dict[str, Any]:
    due = rule.due
    return {
        "rule": rule.key,
        "age_days": due and due.age,
        "date": _iso(due),
        "note": rule.note,
    }


def _reading(reading: Reading) -> dict[str, Any]:
    return {"place": reading.cell, "tube": reading.tube, "wall_mm": reading.wall}
