"""The study from end to end, and its results."""

from dataclasses import asdict, dataclass
from typing import Any

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.weibull_ranks import Comparison
from xlcorrosion.model.problems import InputError, Problem
from xlcorrosion.model.units import MPA, Unit
from xlcorrosion.studies import slips
from xlcorrosion.studies.base import Inputs, OldFindings
from xlcorrosion.studies.life import questions as cautions
from xlcorrosion.studies.life import suspects
from xlcorrosion.studies.life.analysis.batch import Batch, analyse
from xlcorrosion.studies.life.records.basis import Basis, read_basis
from xlcorrosion.studies.life.records.rows import read_records
from xlcorrosion.studies.life.work import judge

MOST_SHOWN = 6


@dataclass(frozen=True)
class LifeFindings(OldFindings):
    """`governing` is the batch whose headline B-life has the lowest bound."""

    basis: Basis
    batches: tuple[Batch, ...]
    governing: Batch
    unfitted: tuple[str, ...]

    @property
    def shown(self) -> list[Batch]:
        """The batches that a report has room to show in full: the weakest, in the file's order."""
        weakest = {each.name for each in sorted(self.batches, key=_weakness)[:MOST_SHOWN]}
        return [each for each in self.batches if each.name in weakest]

    def shown_units(self) -> dict[str, Unit]:
        quantity = self.basis.quantity
        return {"MPa": quantity.unit} if quantity.unit and quantity.per(MPA) else {}

    def to_json(self) -> dict[str, Any]:
        basis, quantity = self.basis, self.basis.quantity
        per_mpa = quantity.per(MPA)
        factor = 1 / per_mpa if per_mpa else 1.0
        limit = self.governing.limit
        return {
            "quantity": quantity.name,
            "unit": MPA.symbol if per_mpa else quantity.symbol or None,
            "confidence": basis.confidence,
            "allowed_probability": basis.allowed,
            "current_age": basis.age and basis.age * factor,
            "limit": limit and limit.lower * factor,
            "governing_batch": self.governing.name or None,
            "batches": [_batch(each, factor) for each in self.batches],
            "unfitted_batches": list(self.unfitted),
        }


def _weakness(batch: Batch) -> float:
    return batch.headline.lower


def _batch(batch: Batch, factor: float) -> dict[str, Any]:
    fit, scales, test, study = batch.fit, batch.scale_interval, batch.goodness, batch.by_size
    return {
        "batch": batch.name or None,
        "n": fit.sample.n,
        "failures": fit.sample.failures,
        "suspensions": fit.sample.suspensions,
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


def assess(inputs: Inputs) -> LifeFindings:
    """Raises InputError. A batch with no fit is only a warning, so long as another has one."""
    records = read_records(inputs.tables)
    basis, problems, warnings = read_basis(inputs, records.quantity)
    if problems or records.problems:
        raise InputError(problems + records.problems)
    batches, unfitted = [], {}
    for name, rows in records.batches.items():
        try:
            batches.append(analyse(name, rows, basis))
        except Refusal as refusal:
            which = f"batch {name}" if name else "these values"
            unfitted[name] = Problem(rows[0].place, f"{which} cannot be fitted: {refusal.message}")
    if not batches:
        raise InputError(unfitted.values() or [Problem(inputs.tables[0].place, "there is no unit to fit")])
    governing = min(batches, key=_weakness)
    suspect = list(suspects.find(records))
    verdict = slips.withhold(judge(governing, list(unfitted), basis), suspect)
    warnings = [*slips.warnings(suspect), *warnings, *records.warnings]
    warnings += [f"Left out, as {each.message} ({each.place.within_file})." for each in unfitted.values()]
    warnings += cautions.warnings(batches, governing, verdict, basis)
    return LifeFindings(verdict, tuple(warnings), basis, tuple(batches), governing, tuple(unfitted))
