"""The study from end to end, and its results."""

from dataclasses import dataclass, replace
from typing import Any

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model.problems import InputError, Problem
from xlcorrosion.model.questions import Question
from xlcorrosion.model.units import Unit
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs, OldFindings
from xlcorrosion.studies.tubes.analysis.comparison import Answers, Comparison, compare, model_cautions
from xlcorrosion.studies.tubes.analysis.inspection import Inspection, inspect
from xlcorrosion.studies.tubes.analysis.outlook import Outlook, look_ahead
from xlcorrosion.studies.tubes.analysis.schedule import Rule
from xlcorrosion.studies.tubes.analysis.turning import Judgement, Turning, judge, turning_readings
from xlcorrosion.studies.tubes.questions import fits as cautions
from xlcorrosion.studies.tubes.questions import suspects
from xlcorrosion.studies.tubes.records.basis import Basis, read_basis, setting_problems
from xlcorrosion.studies.tubes.records.readings import Reading, Readings, read_walls
from xlcorrosion.studies.tubes.records.samples import gather, sample_problems


@dataclass(frozen=True)
class TubeFindings(OldFindings):
    """There are no `inspections`, and no `outlook`, where the readings could not be fitted."""

    basis: Basis
    judgement: Judgement
    failed: tuple[Reading, ...]
    inspections: tuple[Inspection, ...] = ()
    turning: tuple[Turning, ...] = ()
    outlook: Outlook | None = None
    comparison: Comparison | None = None

    def shown_units(self) -> dict[str, Unit]:
        return {"mm": self.basis.unit}

    def to_json(self) -> dict[str, Any]:
        basis, schedule, due, outlook = self.basis, self.judgement.schedule, self.judgement.due, self.outlook
        return {
            "limit_age_days": schedule.trend.due.age if schedule and schedule.trend.due else None,
            "due_age_days": due and due.age,
            "governed_by": self.judgement.governed_by,
            "required_wall_mm": basis.required,
            "nominal_wall_mm": basis.nominal,
            "allowed_probability": basis.allowed,
            "confidence": basis.confidence,
            "inspections": [_inspection(each) for each in self.inspections],
            "rules": [_rule(rule) for rule in schedule.rules] if schedule else [],
            "failed_readings": [_reading(each) for each in self.failed],
            "turning_readings": [
                _reading(each.reading) | {"ucl_without": each.ucl, "status_without": each.status.value}
                for each in self.turning
            ],
            "worst_tube": [
                {"tubes": each.tubes, "wall_mm": each.wall} for each in (outlook.worst if outlook else ())
            ],
            "more_readings": [
                {"n": each.n, "ucl": each.ucl, "tubes": outlook.bundle, "worst_tube_mm": each.worst}
                for each in outlook.larger
            ]
            if outlook
            else [],
            "readings_to_pass": outlook and outlook.enough,
            "peaks_over_threshold": self.comparison and _comparison(self.comparison, basis),
        }


def _inspection(inspection: Inspection) -> dict[str, Any]:
    sample, fit, estimate = inspection.sample, inspection.fit, inspection.governing
    return {
        "age_days": sample.age,
        "date": sample.date and sample.date.isoformat(),
        "n": fit.n,
        "thinnest_mm": fit.worst_reading,
        "location_mm": fit.location,
        "scale_mm": fit.scale,
        "model": estimate and estimate.model,
        "pof": estimate and estimate.pof,
        "ucl": estimate and estimate.ucl,
        "quantile_bound_mm": estimate and estimate.quantile,
        "anderson_darling": inspection.goodness.statistic,
        "p_value": inspection.goodness.p_value,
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
        "date": due.date.isoformat() if due and due.date else None,
        "note": rule.note,
    }


def _reading(reading: Reading) -> dict[str, Any]:
    return {"place": reading.place.within_file, "tube": reading.tube, "wall_mm": reading.wall}


def assess(inputs: Inputs) -> TubeFindings:
    """Raises InputError, unless a reading is at or below the required wall: that is `act` regardless."""
    basis = read_basis(inputs)
    readings = read_walls(inputs.tables, basis)
    wrong_settings = list(setting_problems(basis, inputs.settings))
    inspections, wrong_samples = _inspections(readings, basis, sound=not wrong_settings)
    problems = wrong_settings + readings.problems + wrong_samples
    # Against a required wall that is itself impossible, a thin reading shows nothing.
    doubted = basis.required is not None and basis.nominal is not None and 0 < basis.nominal <= basis.required
    failed = readings.at_or_below(basis.required)
    if problems and (doubted or not failed):
        raise InputError(problems)
    judgement = judge(inspections, failed, basis)
    suspect = list(
        suspects.find(readings.usable, [each.sample for each in inspections], basis, inputs.settings)
    )
    as_written = judgement.verdict.status
    judgement = replace(judgement, verdict=slips.withhold(judgement.verdict, suspect))
    warnings = [*slips.warnings(suspect), *readings.warnings, *slips.outranked(problems)]
    if not inspections:
        return TubeFindings(judgement.verdict, tuple(warnings), basis, judgement, failed)
    latest = inspections[-1]
    turning = () if failed else turning_readings(inspections, as_written, basis)
    outlook = look_ahead(latest, basis)
    both = compare(latest, outlook.bundle, basis)
    warnings += model_cautions(latest, both, basis)
    warnings += cautions.of_recent_loss(inspections, judgement, basis)
    warnings += cautions.of_trend(latest, judgement, basis)
    warnings += cautions.of_turning(turning, latest, basis)
    warnings += cautions.of_latest(latest, outlook, basis)
    warnings += cautions.of_history(inspections, basis)
    return TubeFindings(
        judgement.verdict, tuple(warnings), basis, judgement, failed, inspections, turning, outlook, both
    )


def _inspections(
    readings: Readings, basis: Basis, sound: bool
) -> tuple[tuple[Inspection, ...], list[Question]]:
    """The fitted inspections, or else their problems. Nothing is fitted unless all else is `sound`."""
    try:
        samples = gather(readings.usable, basis)
    except InputError as error:
        # A reading already refused for its blank date would be named again here, less helpfully.
        return (), [] if readings.problems else list(error.problems)
    complete = not readings.problems and not readings.needs_nominal
    problems: list[Question] = list(sample_problems(samples, basis, complete))
    if problems or not (complete and sound):
        return (), problems
    inspections = []
    for sample in samples:
        try:
            inspections.append(inspect(sample, basis, cross_check=sample is samples[-1]))
        except Refusal as refusal:
            problems.append(Problem(sample.readings[0].place, f"{sample.name} cannot be fitted ({refusal})"))
    return () if problems else tuple(inspections), problems
