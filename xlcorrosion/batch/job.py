"""One asset, from its pieces to written reports. Whatever goes wrong costs that asset alone."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from xlcorrosion.assets.assessment import Assessment
from xlcorrosion.assets.asset import Asset
from xlcorrosion.assets.joining import file_lost, join
from xlcorrosion.assets.judging import assess, judge
from xlcorrosion.batch.formats import FORMATS, Document
from xlcorrosion.batch.intake import fault
from xlcorrosion.batch.noting import noted, with_history
from xlcorrosion.batch.packing import unpack
from xlcorrosion.batch.stamps import write_stamped
from xlcorrosion.batch.tasks import Outcome, ReportTask
from xlcorrosion.batch.tidying import remove_outdated
from xlcorrosion.batch.writing import why_not_written
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, Question, inform, refuse
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Action, Decision, Work
from xlcorrosion.report.look import Look
from xlcorrosion.report.pdf import PdfUnavailable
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
    assessment = with_history(assessment, task)
    rendered = _render(assessment, look, request.formats)
    if rendered.fault:
        assessment = with_history(_unrendered(assessment, rendered.fault), task)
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
        noted(assessment, task, decisions or ()),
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
            asset = _asset(task)
            assessment = judge(asset, as_of)
    except Exception as error:
        return _failed(known.name, known.tag, as_of, fault(error)), None
    # Without its latest survey an asset only seems overdue, and its last verdict says more.
    if task.latest_lost and known.verdicts and not any(job.exceeded for job in assessment.work):
        lost = [replace(file_lost(*each), effect=Effect.REFUSE) for each in task.lost]
        verdict = Verdict(Status.ERROR, None, str(lost[-1]))
        answer = Work(Action.ANSWER, "", None, verdict.reason)
        failed = Assessment(known.name, None, as_of, known.tag, asset.settings, verdict, files=asset.files)
        assessment = replace(failed, questions=(*lost, *assessment.problems), work=(answer,))
    return assessment, asset.decisions


def _asset(task: ReportTask) -> Asset:
    asset = join(list(map(unpack, task.pieces)), [file_lost(*each) for each in task.lost], task.lead)
    seen = {_same_decision(each): each.saw for each in task.record.decisions}
    barred = {(each.place.file, each.place.sheet, each.place.row) for each in task.barred if each.place}
    decisions = tuple(
        replace(each, saw=seen.get(_same_decision(each)))
        for each in asset.decisions
        if (each.place.file, each.place.sheet, each.place.row) not in barred
    )
    return replace(
        asset,
        tag=task.record.tag,
        decisions=decisions,
        questions=(*asset.questions, *task.barred, *task.questions),
    )


def _same_decision(decision: Decision) -> object:
    return decision.kind, decision.item, decision.date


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
