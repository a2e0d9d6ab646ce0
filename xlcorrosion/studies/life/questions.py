"""What an engineer should know before relying on the fits or the verdict."""

from collections.abc import Iterator, Sequence

from xlcorrosion.model import wording
from xlcorrosion.model.verdict import Verdict
from xlcorrosion.studies.life.analysis.batch import Batch
from xlcorrosion.studies.life.records.basis import Basis

_FEW_FAILURES = 20


def warnings(batches: Sequence[Batch], governing: Batch, verdict: Verdict, basis: Basis) -> Iterator[str]:
    for batch in batches:
        for caution in _of_batch(batch, basis):
            yield f"Batch {batch.name}: {caution[0].lower()}{caution[1:]}" if batch.name else caution
    if verdict.due and not basis.aged_on:
        yield (
            "The current age is taken to be the age on the day of this report, so the due date slips with "
            "every run. Give “Inspection date”, the day on which the age was recorded, to fix it."
        )
    if basis.age is not None and basis.allowed and governing.hazard != "rising":
        yield (
            "The failures do not show wear-out, so a new part may be no safer than the one it replaces. "
            "Look for the cause of failure before replacing by age."
        )


def _of_batch(batch: Batch, basis: Basis) -> Iterator[str]:
    data, life, quantity = batch.fit.sample, batch.headline, basis.quantity
    if data.warning:
        yield data.warning
    if data.suspensions and data.failures < _FEW_FAILURES:
        yield (
            f"Likelihood-ratio bounds from {wording.counted(data.failures, 'failure')} may hold less "
            "often than their confidence level says."
        )
    if batch.goodness and batch.goodness.rejected:
        chance = wording.p_value(batch.goodness.p_value)
        yield (
            f"The Weibull law does not fit well (Anderson-Darling p-value {chance}), "
            "so check the low end of the probability plot before relying on the bounds."
        )
    if life.lower > (longest := float(data.values.max())):
        yield (
            f"The {life.name} bound lies beyond the greatest {quantity.name} on record, "
            f"{quantity.given(longest)}, where another way of failing may set in."
        )
    if len(batch.modes) > 1:
        yield (
            f"The failures are of {len(batch.modes)} modes, which one Weibull law may not describe. "
            "To study one mode, mark the others as suspended."
        )
