"""The site's list of work: every asset's jobs, and those that each shutdown must take."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from xlcorrosion.model.questions import Effect
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.verdict import Status, days_after
from xlcorrosion.model.work import Action, Decided, Decision, Work
from xlcorrosion.report.plan.model import Entry, Plan

UNDER_WAY = timedelta(30)  # A shutdown has no end date, and stays listed for this long after its start.
YEARS_TO_AN_UNLISTED_SHUTDOWN = 5


class Job(NamedTuple):
    """`now` is for a limit that is exceeded, or a date that has passed."""

    entry: Entry
    work: Work
    now: bool


def jobs(plan: Plan) -> list[Job]:
    """Most urgent first. Those with no date come last, and questions to answer just before them."""
    found = [Job(entry, work, _is_now(work, plan.as_of)) for entry in plan.assets for work in _work_of(entry)]
    return sorted(found, key=_urgency)


def _is_now(work: Work, today: date) -> bool:
    return work.exceeded or (work.due < today if work.due else (work.days_left or 0) < 0)


def _urgency(job: Job) -> tuple[int, date, bool]:
    work = job.work
    rank = 0 if work.exceeded else 1 if job.now else 2
    return rank, work.due or date.max, work.action is not Action.ANSWER


def _work_of(entry: Entry) -> Iterator[Work]:
    """Its own jobs, and one for whatever else its status asks, so that the list alone misses nothing."""
    yield from entry.work
    verdict = entry.verdict
    answering = [each.action is Action.ANSWER for each in entry.work]
    if all(answering) and (verdict.due or verdict.status in (Status.ACT, Status.PLAN)):
        undated = verdict.status is Status.ACT and verdict.due is None
        yield Work(Action.INSPECT, "", verdict.due, verdict.reason, exceeded=undated)
    if entry.urgent and not any(each.reason in entry.urgent for each in entry.work):
        yield Work(Action.INSPECT, "", None, entry.urgent, exceeded=True)
    if not any(answering):
        asked = [each.sentence(entry.file) for each in entry.questions if each.effect is not Effect.INFORM]
        unjudged = [verdict.reason] if verdict.status is Status.NO_VERDICT else []
        if reasons := [*entry.troubles, *asked, *unjudged]:
            yield Work(Action.ANSWER, "", None, reasons[0])


def lines(listed: Iterable[Job], most_apart: int) -> list[list[Job]]:
    """The jobs in order, a line each; but an asset's jobs of one kind share a line if there are many."""
    alike: dict[tuple[object, ...], list[tuple[int, Job]]] = {}
    for at, job in enumerate(listed):
        work = job.work
        alike.setdefault((id(job.entry), work.action, work.exceeded, work.deferral), []).append((at, job))
    parts = [
        part for group in alike.values() for part in ([group] if len(group) > most_apart else zip(group))
    ]
    return [[job for _, job in part] for part in sorted(parts, key=lambda part: part[0][0])]


@dataclass
class Scope:
    """A shutdown, and the jobs that cannot wait for the next one of their own asset.

    It is `open_ended` if no later shutdown is listed for some asset.
    """

    shutdown: Shutdown
    jobs: list[Job] = field(default_factory=list)
    open_ended: bool = False


def scopes(plan: Plan, listed: Sequence[Job]) -> list[Scope]:
    """The shutdowns to come. A job belongs to the last one before it is due, or else to the first."""
    known = dict.fromkeys([*plan.shutdowns, *(each for entry in plan.entries for each in entry.shutdowns)])
    coming = [each for each in known if each.start >= plan.as_of - UNDER_WAY]
    found = {each: Scope(each) for each in sorted(coming, key=lambda each: each.start)}
    ahead = {
        id(entry): sorted((found[each] for each in entry.shutdowns if each in found), key=_start)
        for entry in plan.assets
    }
    for own in filter(None, ahead.values()):
        own[-1].open_ended = True
    for job in listed:
        own, due = ahead[id(job.entry)], date.min if job.now else job.work.due
        if not own or due is None or job.work.action is Action.ANSWER:
            continue
        if due < days_after(_start(own[-1]), YEARS_TO_AN_UNLISTED_SHUTDOWN * 365.25):
            next((each for each in reversed(own) if _start(each) <= due), own[0]).jobs.append(job)
    return list(found.values())


def _start(scope: Scope) -> date:
    return scope.shutdown.start


class Deferral(NamedTuple):
    """`was_due` is the earliest date that it moved, and None if it moves no job."""

    entry: Entry
    decision: Decision
    was_due: date | None


def deferrals(plan: Plan) -> list[Deferral]:
    """By their expiry. One that has expired and moves no job is history, and is left out."""
    found = []
    for entry in plan.assets:
        moved = [job for job in entry.work if job.deferral]
        for each in dict.fromkeys([*(job.deferral for job in moved), *entry.decisions]):
            if each and each.kind is Decided.DEFERRED and each.until:
                was_due = min(
                    (job.was_due for job in moved if job.was_due and job.deferral == each), default=None
                )
                if was_due or each.until >= plan.as_of:
                    found.append(Deferral(entry, each, was_due))
    return sorted(found, key=lambda each: each.decision.until or date.max)
