"""The verdict: the part's age against the lower bound of the allowed B-life."""

from collections.abc import Sequence

from xlcorrosion.model import wording
from xlcorrosion.model.verdict import Status, Verdict, days_after, undecided
from xlcorrosion.studies.life.analysis.batch import Batch
from xlcorrosion.studies.life.records.basis import Basis


def judge(governing: Batch, unfitted: Sequence[str], basis: Basis) -> Verdict:
    """`governing` is the batch with the lowest bound, and `unfitted` names those that have no fit."""
    quantity, life, age = basis.quantity, governing.headline, basis.age
    whose = f" of batch {governing.name}" if governing.name else ""
    bound = (
        f"{quantity.show(life.lower)}, the {wording.level(basis.confidence)} lower bound "
        f"of the {life.name} {quantity.name}{whose}"
    )
    share = wording.level(life.share)
    if quantity.is_strength:
        return undecided(f"Strengths set no date; at most {share} of pieces should break below {bound}.")
    if age is None or basis.allowed is None:
        wanted = {"Current age": age, "Allowed probability": basis.allowed}
        missing = wording.listed(f"“{label}”" for label, value in wanted.items() if value is None)
        return undecided(f"A verdict needs {missing}; at most {share} of parts should fail before {bound}.")
    stated, pace = f"The current age, {quantity.given(age)},", basis.days_per_unit
    due = days_after(basis.aged_on or basis.today.exactly(), (life.lower - age) * pace) if pace else None
    if age > life.lower:
        return Verdict(Status.ACT, due, f"{stated} is past {bound}.")
    if due is None:
        return undecided(f"{stated} is within {bound}, but a date needs the setting “Annual use”.")
    status = basis.today.status(due)
    if status is Status.OK and unfitted:
        return undecided(f"{stated} is within {bound}, but batch {unfitted[0]} could not be fitted.")
    part = f"The part, aged {quantity.given(age)} when recorded,"
    if status is Status.ACT:
        return Verdict(status, due, f"{part} has since passed {bound}.")
    return Verdict(status, due, f"{part} will reach {bound}, on {wording.day(due)}.")
