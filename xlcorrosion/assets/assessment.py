"""Everything that is known about one file, which is one asset."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.problems import Problem
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.today import Span
from xlcorrosion.model.verdict import Verdict
from xlcorrosion.studies.base import Findings, Inputs, Study


@dataclass(frozen=True)
class Section:
    """One study of the file: what it was given, and what it found."""

    study: Study
    inputs: Inputs
    findings: Findings


@dataclass(frozen=True)
class LastVerdict:
    """What was known before a file stopped being readable, aged to today, and when it was last confirmed."""

    verdict: Verdict
    confirmed: date


@dataclass(frozen=True)
class Assessment:
    """A file with `problems` has the status `error` and no sections, but keeps the `tables` that were read.

    `settings` are the asset's own (tag, description, site, data source...). `warnings` gathers the reader's
    and every study's. `notes` say how the file was read, such as its encoding or a sheet with no table.
    `urgent` is a call for action that was found in spite of the problems. On any day in `holds`, the same
    file gives the same findings. `last` is given by the batch, for a file with problems.
    """

    file: str
    sha256: str | None
    as_of: date
    tag: str
    settings: Settings
    verdict: Verdict
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    sections: tuple[Section, ...] = ()
    problems: tuple[Problem, ...] = ()
    tables: tuple[Table, ...] = ()
    urgent: str | None = None
    holds: Span = field(default_factory=Span)
    last: LastVerdict | None = None


def judging(sections: Sequence[Section]) -> tuple[Verdict, ...]:
    """The verdicts of which the most urgent governs a file."""
    judged = [section for section in sections if section.study.judges] or sections
    return tuple(section.findings.verdict for section in judged)
