"""One file, from input to written reports. Whatever goes wrong costs that file alone."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from xlcorrosion.assets.assessment import Assessment, LastVerdict, judging
from xlcorrosion.assets.judging import assess
from xlcorrosion.batch.formats import FORMATS, Document
from xlcorrosion.batch.records import PROBLEMS_KEPT, Record
from xlcorrosion.batch.stamps import write_stamped
from xlcorrosion.batch.tasks import Outcome, Task
from xlcorrosion.batch.tidying import remove_outdated
from xlcorrosion.batch.writing import why_not_written
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.model.problems import Place, Problem
from xlcorrosion.model.questions import Question, inform
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.today import Today
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.report.look import Look
from xlcorrosion.report.pdf import PdfUnavailable
from xlcorrosion.report.templating import BrokenTemplate


@dataclass
class _Rendered:
    contents: dict[str, bytes] = field(default_factory=dict)
    no_pdf: str | None = None
    fault: Exception | None = None


def run_job(task: Task) -> Outcome:
    """Assess a file and replace its reports, so that none of ours keeps an earlier verdict."""
    request, known = task.request, task.record
    assessment, inputs = _assess_steady(task)
    look, warning = request.look_for(task.path)
    if warning and not assessment.problems:
        assessment = replace(
            assessment, questions=(*assessment.questions, inform("look", None, warning.rstrip(".")))
        )
    assessment = _with_history(assessment, known)
    rendered = _render(assessment, look, request.formats)
    if rendered.fault:
        assessment = _with_history(_unrendered(assessment, rendered.fault), known)
        rendered, inputs = _render(assessment, look, request.formats), None

    # Formats that were not asked for this time still stand, if nothing that they rest on has changed.
    stands = inputs is not None and inputs == known.fingerprint and request.as_of in known.holds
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
        _noted(assessment, known),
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
        return _failed(name, as_of, _fault(error))


def _assess_steady(task: Task) -> tuple[Assessment, str | None]:
    """The assessment, and the fingerprint of its inputs unless another try might end differently."""
    request, name = task.request, task.record.name
    if task.mishap:
        return _failed(name, request.as_of, task.mishap), None
    before = request.fingerprint(task.path, name)
    assessment = assess_guarded(task.path, name, request.as_of, request.overrides)
    if assessment.sha256 is None:
        return assessment, None
    if request.fingerprint(task.path, name) != before:
        message = "the file or its settings changed while being read; it may still be being copied or saved"
        return _failed(name, request.as_of, message), None
    return assessment, before


def _with_history(assessment: Assessment, known: Record) -> Assessment:
    if not (assessment.problems and known.verdicts and known.confirmed):
        return assessment
    today = Today(assessment.as_of)
    last = LastVerdict(today.aged(known.verdicts), known.confirmed)
    return replace(assessment, tag=known.tag, last=last, holds=assessment.holds & today.span)


def _noted(assessment: Assessment, known: Record) -> Record:
    record = replace(
        known,
        tag=assessment.tag,
        error=assessment.verdict if assessment.problems else None,
        problems=tuple(map(str, assessment.problems[:PROBLEMS_KEPT])),
        problem_count=len(assessment.problems),
        urgent=assessment.urgent,
        sha256=assessment.sha256 or known.sha256,
        holds=assessment.holds,
    )
    if assessment.last:
        return record
    return replace(
        record,
        description=assessment.settings.text("description"),
        site=assessment.settings.text("site"),
        studies=tuple(section.study.key for section in assessment.sections),
        warnings=len(assessment.warnings),
        verdicts=judging(assessment.sections),
        confirmed=None if assessment.problems else assessment.as_of,
    )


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


def _unrendered(assessment: Assessment, fault: Exception) -> Assessment:
    """A verdict with no report to back it is not given, but a call for action must not be lost."""
    message = str(fault) if isinstance(fault, BrokenTemplate) else _fault(fault)
    failed = _failed(assessment.file, assessment.as_of, message, assessment.problems)
    if assessment.verdict.status is Status.ACT:
        return replace(failed, urgent=f"What could be read needs action: {assessment.verdict.reason}")
    return replace(failed, urgent=assessment.urgent)


def _fault(error: Exception) -> str:
    return f"xlcorrosion failed unexpectedly ({type(error).__name__}: {error}); please report this fault"


def _failed(name: str, as_of: date, message: str, known: tuple[Question, ...] = ()) -> Assessment:
    problem = Problem(Place(name), message)
    return Assessment(
        file=name,
        sha256=None,
        as_of=as_of,
        tag=Path(name).stem,
        settings=Settings({}),
        verdict=Verdict(Status.ERROR, None, str(problem)),
        questions=(*known, problem),
    )
