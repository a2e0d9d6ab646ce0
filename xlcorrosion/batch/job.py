"""One file, from input to written reports. Whatever goes wrong costs that file alone."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from xlcorrosion.batch.finding import ASSETS, CannotStart
from xlcorrosion.batch.formats import FORMATS, Document
from xlcorrosion.batch.naming import Source
from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.report.pdf import PdfUnavailable
from xlcorrosion.studies.assessment import Assessment
from xlcorrosion.studies.asset import assess
from xlcorrosion.studies.verdict import Status, Verdict
from xlcorrosion.workbook.problems import Place, Problem
from xlcorrosion.workbook.settings import Settings


@dataclass(frozen=True)
class Request:
    """What is asked of every file in a run."""

    out: Path
    formats: tuple[str, ...]
    as_of: date
    overrides: dict[str, str]

    @property
    def assets(self) -> Path:
        return self.out / ASSETS

    def prepare(self) -> None:
        try:
            self.assets.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CannotStart(f"the folder {self.assets} could not be made: {error.strerror}.") from error


@dataclass(frozen=True)
class Outcome:
    """What became of a file, without its data. `no_pdf` is the remedy, where no PDF could be printed."""

    source: Source
    verdict: Verdict
    warnings: int
    problems: tuple[Problem, ...]
    written: tuple[Path, ...]
    write_failures: tuple[str, ...]
    no_pdf: str | None
    urgent: str | None

    @property
    def succeeded(self) -> bool:
        return bool(self.written) and not self.problems and not self.write_failures


@dataclass
class _Rendered:
    contents: dict[str, bytes] = field(default_factory=dict)
    no_pdf: str | None = None
    fault: Exception | None = None


def run_job(source: Source, request: Request) -> Outcome:
    """Assess a file and replace its reports, so that none of those asked for keeps an earlier verdict."""
    assessment = assess_guarded(source.path, source.name, request.as_of, request.overrides)
    rendered = _render(assessment, request.formats)
    if rendered.fault:
        assessment = _faulted(source.name, request.as_of, rendered.fault, assessment.problems)
        rendered = _render(assessment, request.formats)
    written, failures = [], []
    for ending in request.formats:
        path = request.assets / f"{source.stem}.{ending}"
        try:
            if ending in rendered.contents:
                write_whole(path, rendered.contents[ending])
                written.append(path)
            else:
                path.unlink(missing_ok=True)
        except OSError as error:
            failures.append(why_not_written(path, error))
    return Outcome(
        source=source,
        verdict=assessment.verdict,
        warnings=len(assessment.warnings),
        problems=assessment.problems,
        written=tuple(written),
        write_failures=tuple(failures),
        no_pdf=rendered.no_pdf,
        urgent=assessment.urgent,
    )


def assess_guarded(path: Path, name: str, as_of: date, overrides: dict[str, str]) -> Assessment:
    """`assess`, with a fault of ours turned into a problem of the file."""
    try:
        return assess(path, as_of=as_of, overrides=overrides, name=name)
    except Exception as error:
        return _faulted(name, as_of, error)


def _render(assessment: Assessment, formats: tuple[str, ...]) -> _Rendered:
    document, rendered = Document(assessment), _Rendered()
    for ending in formats:
        try:
            rendered.contents[ending] = FORMATS[ending](document)
        except PdfUnavailable as error:
            rendered.no_pdf = str(error)
        except Exception as error:
            rendered.fault = error
    return rendered


def _faulted(name: str, as_of: date, error: Exception, known: tuple[Problem, ...] = ()) -> Assessment:
    message = f"xlcorrosion failed unexpectedly ({type(error).__name__}: {error}); please report this fault"
    return Assessment(
        file=name,
        sha256=None,
        as_of=as_of,
        tag=Path(name).stem,
        settings=Settings({}),
        verdict=Verdict(Status.ERROR, None, "The file was not assessed, because of a fault in xlcorrosion."),
        problems=(*known, Problem(Place(name), message)),
    )
