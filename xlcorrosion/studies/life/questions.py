"""What an engineer should know or settle before relying on the fits or the date."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from xlcorrosion.methods import weibull, weibull_bounds
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Effect, Question, inform, withhold
from xlcorrosion.model.remedies import give
from xlcorrosion.studies import suspects
from xlcorrosion.studies.life.analysis.batch import Batch
from xlcorrosion.studies.life.analysis.findings import LifeFindings
from xlcorrosion.studies.life.records.basis import Basis
from xlcorrosion.studies.life.records.sample import Records, sample_of

# Another reading matters when it takes this share off the bound.
_LOWER_BY = 0.05
_MOST_RIVALS = 40
_ADD_STATUS = 'add a column headed "Status", with Failed or Suspended in every row'


def ask(found: LifeFindings, records: Records) -> Iterator[Question]:
    basis, limit = found.basis, found.governing.limit
    exceeded = basis.age is not None and limit is not None and basis.age > limit.lower
    if found.judges and not exceeded:
        yield from _of_settings(basis)
    yield from _of_rivals(found, records)
    yield from suspects.gathered(_strays(records))
    yield from suspects.gathered(replace(each, effect=Effect.WITHHOLD) for each in found.unfitted.values())
    yield from records.questions
    for label, value, place in basis.bare:
        yield inform("no-unit", place, f"{label} has no unit, and is taken as {basis.quantity.given(value)}")
    for batch in found.shown:
        for each in _of_batch(batch, basis):
            yield replace(each, message=f"in batch {batch.name}, {each.message}") if batch.name else each
    if basis.age is not None and limit and found.judges and found.governing.hazard != "rising":
        message = "the failures do not show wear-out, so a new part may be no safer than the one it replaces"
        yield inform("no-wear-out", None, message, "look for the cause of failure before replacing by age")


def _of_settings(basis: Basis) -> Iterator[Question]:
    def missing(code: str, label: str, why: str, example: str) -> Question:
        return withhold(code, None, f"{why} needs {label}", give(label, example), label)

    if basis.age is None:
        yield missing("no-current-age", "Current age", "a verdict on these lives", "")
    if basis.allowed is None:
        yield missing("no-allowed-probability", "Allowed probability", "a verdict on these lives", "10 %")
    if basis.age is None or basis.allowed is None:
        return
    if not basis.days_per_unit and basis.quantity.symbol:
        yield missing("no-annual-use", "Annual use", f"a date from lives in {basis.quantity.symbol}", "")
    elif not basis.days_per_unit:
        yield withhold(
            "no-life-unit", None, "the lives state no unit, and so no date", give("Life unit", "years")
        )
    if not basis.aged_on:
        why = "the current age was recorded on an unknown day, so a due date"
        yield missing("no-inspection-date", "Inspection date", why, "")


def _of_rivals(found: LifeFindings, records: Records) -> Iterator[Question]:
    """The reading of an unmarked table that gives the lowest bound, if that is well below ours."""
    life, basis = found.governing.headline, found.basis
    lowest, worst = (1 - _LOWER_BY) * life.lower, None
    for rival in records.rivals[:_MOST_RIVALS] if found.judges else ():
        for batch in found.shown:
            with suppress(Refusal):
                fit = weibull.fit(sample_of(rival.applied(records.batches[batch.name])))
                # With hardly a failure left, any bound is low.
                if fit.sample.warning is None:
                    bound = weibull_bounds.life_bound(fit, life.share, basis.confidence)
                    lowest, worst = (bound, rival) if bound < lowest else (lowest, worst)
    if worst:
        message = (
            f"if {worst.mark.described} are {'suspensions' if worst.suspend else 'failures'}, the "
            f"{life.name} "
            f"bound is {basis.quantity.show(lowest)} and not {basis.quantity.show(life.lower)}"
        )
        yield withhold("maybe-status", worst.mark.place, message, _ADD_STATUS, worst.mark.header)


def _strays(records: Records) -> Iterator[Question]:
    """A unit may be suspended at any early age, and a row of many units is no stray."""
    for rows in records.batches.values():
        values = [(each.upper, each.place) for each in rows for _ in range(min(int(each.count), 2))]
        suspended = {each.place for each in rows if each.suspended}
        found = suspects.of_extremes(records.quantity.name, values)
        yield from (each for each in found if each.effect is Effect.WITHHOLD or each.place not in suspended)


def _of_batch(batch: Batch, basis: Basis) -> Iterator[Question]:
    data, life, quantity = batch.fit.sample, batch.headline, basis.quantity
    entries, _, uppers = data.ages
    if data.warning:
        yield inform("few-failures", None, f"{data.warning[0].lower()}{data.warning[1:-1]}")
    if batch.goodness and batch.goodness.rejected:
        chance = wording.p_value(batch.goodness.p_value)
        message = f"the Weibull law does not fit well (Anderson-Darling p-value {chance})"
        remedy = "check the low end of the probability plot before relying on the bounds"
        yield inform("poor-fit", None, message, remedy)
    if life.lower > (longest := float(uppers.max())):
        message = (
            f"the {life.name} bound lies beyond the greatest {quantity.name} on record, "
            f"{quantity.given(longest)}, where another way of failing may set in"
        )
        yield inform("beyond-record", None, message)
    if life.lower < (youngest := float(entries.min())):
        message = (
            f"no unit was watched before {quantity.given(youngest)}, so the {life.name} bound rests on the "
            "Weibull law alone, and early failures would not show"
        )
        yield inform("before-record", None, message)
    if len(batch.modes) > 1:
        message = f"the failures are of {len(batch.modes)} modes, which one Weibull law may not describe"
        yield inform("mixed-modes", None, message, "to study one mode, mark the others as suspended")
