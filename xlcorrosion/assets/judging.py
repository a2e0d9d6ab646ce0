"""One file, from its bytes to its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from xlcorrosion.assets.assessment import Assessment, Section, judging
from xlcorrosion.model.problems import InputError, Problem
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import clean_text
from xlcorrosion.model.today import Today
from xlcorrosion.model.verdict import Status, Verdict, most_urgent
from xlcorrosion.reading.lexicon import Lexicon
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.reader import Book, read_book
from xlcorrosion.reading.sidecars import COMMAND_LINE, unknown
from xlcorrosion.studies.base import Inputs
from xlcorrosion.studies.catalogue import layouts, studies


def assess(
    path: Path | str,
    as_of: date | None = None,
    overrides: Mapping[str, object] | None = None,
    name: str | None = None,
) -> Assessment:
    """Read a file and run every study that it has a table for. The most urgent governs.

    Bad input raises nothing: it gives the status `error`, with `problems`. `overrides` are settings by
    name, as from --set, and `name` is what messages call the file.
    """
    path = Path(path)
    name, as_of = name or path.name, as_of or date.today()
    book = read_book(path, name, layouts(), overrides or {})
    today = Today(as_of)
    sections, problems = _run_studies(book, today) if _cells_alone_are_wrong(book) else ([], [])
    problems = book.problems or problems
    tag = book.settings.text("tag") or path.stem
    read = Assessment(
        name,
        book.sha256,
        as_of,
        tag,
        book.settings,
        _governing(sections, problems),
        warnings=tuple(dict.fromkeys(book.warnings)),
        notes=tuple(dict.fromkeys(book.notes)),
        tables=tuple(book.tables),
        holds=today.span,
    )
    if problems:
        given = {
            key: each for settings in book.study_settings.values() for key, each in settings.given.items()
        }
        settings = Settings(book.settings.given | given)
        return replace(read, settings=settings, problems=tuple(problems), urgent=_urgent(sections))
    warnings = (*read.warnings, *(warning for section in sections for warning in section.findings.warnings))
    return replace(read, sections=tuple(sections), warnings=tuple(dict.fromkeys(warnings)))


def check_overrides(overrides: Mapping[str, str]) -> None:
    """Raise ValueError if any of these names is no setting of any study, or has no value."""
    givens = [Given(label, clean_text(value), COMMAND_LINE) for label, value in overrides.items()]
    if problems := unknown(givens, Lexicon(layouts())):
        raise ValueError("; ".join(problem.message for problem in problems))


def _cells_alone_are_wrong(book: Book) -> bool:
    """If so the other cells are worth judging, so that one slip does not hide a failed tube beside it."""
    return set(book.problems) <= {problem for table in book.tables for problem in table.problems}


def _run_studies(book: Book, today: Today) -> tuple[list[Section], list[Problem]]:
    sections = []
    problems: list[Problem] = []
    for key, settings in book.study_settings.items():
        inputs = Inputs(tuple(table for table in book.tables if table.layout.key == key), settings, today)
        try:
            sections.append(Section(studies()[key], inputs, studies()[key].assess(inputs)))
        except InputError as error:
            problems += error.problems
    return sections, problems


def _urgent(sections: Sequence[Section]) -> str | None:
    verdicts = (section.findings.verdict for section in sections)
    reasons = " ".join(verdict.reason for verdict in verdicts if verdict.status is Status.ACT)
    return f"What could be read needs action: {reasons}" if reasons else None


def _governing(sections: Sequence[Section], problems: Sequence[Problem]) -> Verdict:
    if problems:
        more = f" (and {len(problems) - 1:,} more)" if len(problems) > 1 else ""
        urgent = _urgent(sections)
        return Verdict(Status.ERROR, None, f"{problems[0]}{more}{f'. {urgent}' if urgent else ''}")
    return most_urgent(judging(sections))
