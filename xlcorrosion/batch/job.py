"""One asset, from its pieces to written reports. Whatever goes wrong costs that asset alone."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from xlcorrosion.assets.assessment import Assessment, LastVerdict, judging
from xlcorrosion.assets.joining import file_lost, join
from xlcorrosion.assets.judging import assess, judge
from xlcorrosion.batch.formats import FORMATS, Document
from xlcorrosion.batch.intake import fault
from xlcorrosion.batch.packing import unpack
from xlcorrosion.batch.records import PROBLEMS_KEPT, Record
from xlcorrosion.batch.stamps import write_stamped
from xlcorrosion.batch.tasks import Outcome, ReportTask
from xlcorrosion.batch.tidying import remove_outdated
from xlcorrosion.batch.writing import why_not_written
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, inform, refuse
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.today import Today
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Action, Decided, Decision, Work
from xlcorrosion.report.look import Look
from xlcorrosion.report.pdf import PdfUnavailable
from xlcorrosion.report.plan.model import machines_in
from xlcorrosion.report.templating import BrokenTemplate


@dataclass
class _Rendered:
    contents: dict[str, bytes] = field(default_factory=dict)
    no_pdf: str | None = None
    fault: Exception | None = None


def run_job(task: ReportTask) -> Outcome:
    """Judge an asset and replace its reports, so that none of ours keeps an earlier verdict."""
    request, known = task.request, task.record
    assessment, decisions = _judged(task)
    inputs = None if decisions is None else task.fingerprint
    look, warning = request.look_for(task.path)
    if warning and not assessment.problems:
        assessment = replace(
            assessment, questions=(*assessment.questions, inform("look", None, warning.rstrip(".")))
        )
    assessment = _with_history(assessment, task)
    rendered = _render(assessment, look, request.formats)
    if rendered.fault:
        assessment = _with_history(_unrendered(assessment, rendered.fault), task)
        rendered, inputs = _render(assessment, look, request.formats), None

    # Formats that were not asked for this time still stand, if nothing that they rest on has changed.
    stands = inputs is not None and known.stands(inputs, task.cells, request.as_of)
    current = [ending for ending in known.current if stands and ending not in request.formats]
    reports, failures, unwritten = dict(known.reports), [], []
    for ending, content in rendered.contents.items():
        name = known.report(ending)
        try:
            reports[name] = write_stamped(request.out / name, content)
            current.append(ending)
        except OSError as error:
            failures.append(why_not_written(request.out / name, error))
            unwritten.append(name)
    record = replace(
        _noted(assessment, task, decisions or ()),
        fingerprint=inputs,
        reports=reports,
        current=tuple(sorted(current)),
        no_pdf=rendered.no_pdf,
    )
    record, unremoved = remove_outdated(record, request.out, spare=unwritten)
    return Outcome(record, (*failures, *unremoved))


def assess_guarded(path: Path, name: str, as_of: date, overrides: dict[str, str]) -> Assessment:
    """`assess`, with a fault of ours turned into a problem of the file."""
    try:
        with collected_afterwards():
            return assess(path, as_of=as_of, overrides=overrides, name=name)
    except Exception as error:
        return _failed(name, Path(name).stem, as_of, fault(error))


def _judged(task: ReportTask) -> tuple[Assessment, tuple[Decision, ...] | None]:
    """With the decisions about it, or None where another try might end differently."""
    known, as_of = task.record, task.request.as_of
    if task.mishap:
        return _failed(known.name, known.tag, as_of, task.mishap), None
    try:
        with collected_afterwards():
            pieces = list(map(unpack, task.pieces))
            asset = join(pieces, [file_lost(*each) for each in task.lost], task.lead)
            seen = {_same_decision(each): each.saw for each in known.decisions}
            decisions = tuple(replace(each, saw=seen.get(_same_decision(each))) for each in asset.decisions)
            return judge(replace(asset, tag=known.tag, decisions=decisions), as_of), decisions
    except Exception as error:
        return _failed(known.name, known.tag, as_of, fault(error)), None


def _same_decision(decision: Decision) -> object:
    return decision.kind, decision.item, decision.date


def _with_history(assessment: Assessment, task: ReportTask) -> Assessment:
    known = task.record
    if not ((assessment.problems or task.lost) and known.verdicts and known.confirmed):
        return assessment
    today = Today(assessment.as_of)
    last = LastVerdict(today.aged(known.verdicts), known.confirmed)
    return replace(assessment, last=last, holds=assessment.holds & today.span)


def _noted(assessment: Assessment, task: ReportTask, decisions: Sequence[Decision]) -> Record:
    known, verdict = task.record, assessment.verdict
    record = replace(
        known,
        error=verdict if assessment.problems else None,
        on_the_rest=_on_the_rest(verdict, task),
        problems=tuple(map(str, assessment.problems[:PROBLEMS_KEPT])),
        problem_count=len(assessment.problems),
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
        if each.study.key == "failure_rate"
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
    jobs = {(job.action, job.item): job for job in kept if job.action is not Action.ANSWER}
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


def _render(assessment: Assessment, look: Look, formats: tuple[str, ...]) -> _Rendered:
    document, rendered = Document(assessment, look), _Rendered()
    for ending in formats:
        try:
            rendered.contents[ending] = FORMATS[ending](document)
        except PdfUnavailable as error:
            rendered.no_pdf = str(error)
        except Exception as error:
            rendered.fault = error
    return rendered


def _unrendered(assessment: Assessment, error: Exception) -> Assessment:
    """A verdict with no report to back it is not given, but a call for action must not be lost."""
    message = str(error) if isinstance(error, BrokenTemplate) else fault(error)
    failed = _failed(assessment.file, assessment.tag, assessment.as_of, message, assessment.problems)
    if assessment.verdict.status is Status.ACT:
        return replace(failed, urgent=f"What could be read needs action: {assessment.verdict.reason}")
    return replace(failed, urgent=assessment.urgent)


def _failed(name: str, tag: str, as_of: date, message: str, known: tuple[Question, ...] = ()) -> Assessment:
    problem = refuse("not-assessed", Place(name), message)
    return Assessment(
        file=name,
        sha256=None,
        as_of=as_of,
        tag=tag,
        settings=Settings({}),
        verdict=Verdict(Status.ERROR, None, str(problem)),
        questions=(*known, problem),
        files=(name,),
    )
