"""What is remembered of an assessment, and what is kept from before when it falls short."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from xlcorrosion.assets.assessment import Assessment, LastVerdict, judging
from xlcorrosion.assets.joining import FILE_LOST
from xlcorrosion.batch.records import PROBLEMS_KEPT, Record
from xlcorrosion.batch.tasks import ReportTask
from xlcorrosion.model.today import Today
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Action, Decided, Decision, Work
from xlcorrosion.report.plan.model import machines_in


def with_history(assessment: Assessment, task: ReportTask) -> Assessment:
    known = task.record
    if not ((assessment.problems or task.lost) and known.verdicts and known.confirmed):
        return assessment
    today = Today(assessment.as_of)
    last = LastVerdict(today.aged(known.verdicts), known.confirmed)
    return replace(assessment, last=last, holds=assessment.holds & today.span)


def noted(assessment: Assessment, task: ReportTask, decisions: Sequence[Decision]) -> Record:
    known, verdict = task.record, assessment.verdict
    # The plan tells of lost files by itself, and they are no failure of this attempt.
    problems = [each for each in assessment.problems if each.code != FILE_LOST]
    record = replace(
        known,
        error=verdict if problems else None,
        on_the_rest=_on_the_rest(verdict, task),
        problems=tuple(map(str, problems[:PROBLEMS_KEPT])),
        problem_count=len(problems),
        questions=(*assessment.problems[:PROBLEMS_KEPT], *assessment.questions[len(assessment.problems) :]),
        urgent=assessment.urgent,
        cells=task.cells if any(each.place and each.place.row for each in assessment.questions) else None,
        holds=assessment.holds,
    )
    if assessment.last:
        return replace(record, work=_with_kept_work(assessment.work, known.work, assessment.as_of))
    json = {
        each.study.key: each.findings.to_json()
        for each in assessment.sections
        if each.findings.failures_a_year() is not None
    }
    whole = not (assessment.problems or task.lost)
    return replace(
        record,
        description=assessment.settings.text("description"),
        studies=tuple(section.study.key for section in assessment.sections),
        judges=not assessment.apart,
        warnings=len(assessment.warnings),
        verdicts=_verdicts(assessment) if whole else (),
        work=assessment.work,
        decisions=tuple(_met(each, assessment) for each in decisions if each.date <= assessment.as_of)
        if whole
        else known.decisions,
        machines=machines_in(known.tag, json),
        confirmed=assessment.as_of if whole else None,
    )


def _verdicts(assessment: Assessment) -> tuple[Verdict, ...]:
    """The asset's own comes first, so that of equals it governs. Another study's may overtake it in time."""
    others = judging(assessment.sections) if len(assessment.sections) > 1 else ()
    return tuple(dict.fromkeys([assessment.verdict, *others]))


def _on_the_rest(verdict: Verdict, task: ReportTask) -> Verdict | None:
    """An asset of several files is never `ok` while one of them cannot be used, even by its last verdict."""
    known = task.record
    if verdict.status is Status.ERROR:
        joined = len(known.files) > 1 and known.verdicts
        return Verdict(Status.NO_VERDICT, None, verdict.reason) if joined else None
    if not task.lost:
        return None
    return replace(verdict, status=Status.NO_VERDICT) if verdict.status is Status.OK else verdict


def _with_kept_work(found: Sequence[Work], kept: Sequence[Work], day: date) -> tuple[Work, ...]:
    """The jobs of the last full assessment, and any that what could be read adds or brings forward."""
    jobs: dict[tuple[Action, str], Work] = {
        (job.action, job.item): job for job in kept if job.action is not Action.ANSWER
    }
    for job in found:
        old = jobs.get((job.action, job.item))
        if not old or (job.exceeded and not old.exceeded) or (job.due or date.max) < (old.due or day):
            jobs[job.action, job.item] = job
    return tuple(jobs.values())


def _met(decision: Decision, assessment: Assessment) -> Decision:
    """A review remembers the questions as they stood when it was first met, and closes no later ones."""
    if decision.kind is not Decided.REVIEWED or decision.saw is not None:
        return decision
    return replace(decision, saw=frozenset(asked.mark for asked, by in assessment.reviewed if by == decision))
