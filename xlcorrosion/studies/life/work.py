"""The job: to replace the part before its age passes the lower bound of the allowed B-life."""

from collections.abc import Iterator

from xlcorrosion.model import wording
from xlcorrosion.model.verdict import days_after
from xlcorrosion.model.work import Action, Work
from xlcorrosion.studies.life.analysis.findings import LifeFindings


def _bound(found: LifeFindings) -> str:
    quantity, batch = found.basis.quantity, found.governing
    whose = f" of batch {batch.name}" if batch.name else ""
    return (
        f"{quantity.show(batch.headline.lower)}, the {wording.level(found.basis.confidence)} lower bound "
        f"of the {batch.headline.name} {quantity.name}{whose}"
    )


def conclusion(found: LifeFindings) -> str:
    share = wording.level(found.governing.headline.share)
    if found.basis.quantity.is_strength:
        return f"Strengths set no date; at most {share} of pieces should break below {_bound(found)}."
    return f"At most {share} of parts should fail before {_bound(found)}."


def jobs(found: LifeFindings) -> Iterator[Work]:
    basis, limit = found.basis, found.governing.limit
    if basis.age is None or limit is None or not found.judges:
        return
    age, bound, since = basis.quantity.given(basis.age), _bound(found), basis.aged_on
    days = (limit.lower - basis.age) * basis.days_per_unit if basis.days_per_unit else None
    due = days_after(since, days) if since and days is not None else None
    part = f"The part, aged {age} when recorded,"
    if basis.renewal:
        part = f"The part, new on {wording.day(basis.renewal.date)},"
    if basis.age > limit.lower:
        yield Work(Action.REPLACE, "", due, f"The current age, {age}, is past {bound}.", True, since)
    elif due and basis.today.is_before(days_after(due, 1)):
        reason = f"{part} will reach {bound}, on {wording.day(due)}."
        yield Work(Action.REPLACE, "", due, reason, since=since, reaches=due)
    elif due:
        yield Work(Action.REPLACE, "", due, f"{part} has since passed {bound}.", since=since, reaches=due)
    elif days is not None:
        reason = f"{part} will reach {bound}, {wording.counted(int(days), 'day')} after that."
        yield Work(Action.REPLACE, "", None, reason, days_left=days)
