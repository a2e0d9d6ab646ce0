"""The one place that gives a status: from the jobs, the open questions and the decisions about them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from xlcorrosion.model import wording
from xlcorrosion.model.questions import PAST_LIMIT, Effect, Question, sentence, withhold
from xlcorrosion.model.today import Today
from xlcorrosion.model.verdict import Status, Verdict, status_with
from xlcorrosion.model.work import Decided, Decision, Work, item_key, same_item

_MOST_NAMED = 3


def verdict(
    work: Sequence[Work],
    questions: Sequence[Question],
    today: Today,
    conclusion: str = "",
    judged: bool = True,
    file: str | None = None,
) -> Verdict:
    """`ok` is earned: something was `judged`, no job is near, and no question refuses or withholds.

    `conclusion` is the reason where there is no job to give one.
    """
    found = _of_work(work, today) or Verdict(Status.OK, None, conclusion)
    if refusals := [each for each in questions if each.effect is Effect.REFUSE]:
        more = f" (and {len(refusals) - 1:,} more)" if len(refusals) > 1 else ""
        urgent = f". {in_spite(found)}" if found.status is Status.ACT else ""
        return Verdict(Status.ERROR, None, f"{refusals[0]}{more}{urgent}")
    if not judged:
        return Verdict(Status.NO_VERDICT, None, conclusion)
    withheld = [each for each in questions if each.effect is Effect.WITHHOLD]
    if found.status is not Status.OK or not withheld:
        return found
    first, *rest = withheld
    also = [sentence(f"also, {each.located(file)}") for each in rest[: _MOST_NAMED - 1]]
    if others := rest[_MOST_NAMED - 1 :]:
        also.append(f"See also {wording.counted(len(others), 'more question')}.")
    return Verdict(Status.NO_VERDICT, found.due, " ".join([first.sentence(file), *also]))


def in_spite(found: Verdict) -> str:
    """A call for action, as it is told beside the refusals that keep it from being the verdict."""
    return f"What could be read needs action: {found.reason}"


def status(job: Work, today: Today) -> Status:
    if job.exceeded:
        return Status.ACT
    if job.due:
        return today.status(job.due)
    return Status.OK if job.days_left is None else status_with(job.days_left)


def by_urgency(work: Iterable[Work], today: Today) -> list[Work]:
    """Jobs that are alike keep their study's order."""
    return sorted(
        work,
        key=lambda job: (-1, date.min) if job.exceeded else (status(job, today).rank, job.due or date.max),
    )


def _of_work(work: Sequence[Work], today: Today) -> Verdict | None:
    if not work:
        return None
    first = by_urgency(work, today)[0]
    reason = first.reason
    if first.deferral and first.due:
        reason = (
            f"Deferred until {wording.day(first.due)}, as approved by {first.deferral.approver}. {reason}"
        )
    return Verdict(status(first, today), first.due, reason)


def deferred(work: Sequence[Work], decisions: Iterable[Decision], today: Today) -> list[Work]:
    """The jobs, with the dates that deferrals give. Of several for one job, the latest decided counts.

    A deferral moves an item's next job, and not one that stands behind it, such as its retirement, unless
    it names that action too: "replace CML 3". It lapses with new evidence, and when the item is expected
    to have reached its limit. Nothing defers an exceeded limit.
    """
    deferrals = sorted(
        (each for each in decisions if each.kind is Decided.DEFERRED), key=lambda each: each.date
    )
    if not deferrals:
        return list(work)
    nearest: dict[str, date] = {}
    for job in work:
        key = item_key(job.item)
        nearest[key] = min(nearest.get(key, date.max), job.due or date.max)
    moved = ((job, _moved(job, deferrals, job.due == nearest[item_key(job.item)])) for job in work)
    return [
        job if new.deferral and job.reaches and not today.is_before(job.reaches) else new
        for job, new in moved
    ]


def overreaching(work: Iterable[Work]) -> Iterator[Question]:
    """For each deferral that outlasts a limit, the first limit."""
    late = sorted(
        (job for job in work if job.deferral and job.reaches), key=lambda job: job.reaches or date.max
    )
    for deferral, job in {job.deferral: job for job in reversed(late)}.items():
        if deferral and job.due and job.reaches and job.reaches < job.due:
            message = (
                f"{job.item or 'the asset'} is expected to reach its limit on {wording.day(job.reaches)}, "
                f"before its deferral ends on {wording.day(job.due)}"
            )
            yield withhold(PAST_LIMIT, deferral.place, message, "bring Until forward, or add newer readings")


def is_spent(deferral: Decision, work: Iterable[Work]) -> bool:
    """Whether the item has been inspected since, so that the row is only a record."""
    named = (job for job in work if not deferral.item or same_item(deferral.item, job.item))
    return deferral.kind is Decided.DEFERRED and any(job.since and job.since > deferral.date for job in named)


def _moved(job: Work, deferrals: Sequence[Decision], is_next: bool) -> Work:
    for each in reversed(deferrals) if job.due and not job.exceeded else ():
        named = same_item(each.item, f"{job.action} {job.item}")
        if named or (is_next and (not each.item or same_item(each.item, job.item))):
            if job.due and each.until and each.until > job.due and (job.since or date.min) <= each.date:
                return replace(job, due=each.until, deferral=each, was_due=job.due)
            break
    return job


def reviews(
    questions: Iterable[Question], decisions: Iterable[Decision]
) -> Iterator[tuple[Question, Decision]]:
    """The questions that a review closes."""
    reviewed = [each for each in decisions if each.kind is Decided.REVIEWED and each.item]
    for question in questions if reviewed else ():
        if not question.is_reviewable:
            continue
        place = question.place
        names = [
            question.code,
            question.subject,
            *([place.cell, place.within_file, f"row {place.row}"] if place else []),
        ]
        for each in reviewed:
            unchanged = each.saw is None or question.mark in each.saw
            if any(same_item(each.item, name) for name in (question.reference, question.mark)) or (
                unchanged and any(same_item(each.item, name) for name in names)
            ):
                yield question, each
                break
