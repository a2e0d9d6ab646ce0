"""Everything that is known about one asset."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.entry import Entry
from xlcorrosion.model.questions import Effect, Question
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.table import Table
from xlcorrosion.model.today import Span
from xlcorrosion.model.verdict import Verdict
from xlcorrosion.model.work import Decision, Work
from xlcorrosion.studies.base import Findings, Inputs, Study


@dataclass(frozen=True)
class Section:
    """One study of the asset: what it was given, and what it found."""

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
    """An asset with `problems` has the status `error` and no sections, but keeps the `tables` that were read.

    `settings` are the asset's own (tag, description, site, data source...). `questions` are the open ones,
    gravest first, and `reviewed` those that a decision closed. `work` is most urgent first. `notes` say how
    the files were read, such as their encoding. `urgent` is a call for action that was found in spite of the
    problems. On any day in `holds`, the same input gives the same findings. `last` is given by the batch.
    `ledger` accounts for all that no study read.
    """

    file: str
    sha256: str | None
    as_of: date
    tag: str
    settings: Settings
    verdict: Verdict
    questions: tuple[Question, ...] = ()
    work: tuple[Work, ...] = ()
    notes: tuple[str, ...] = ()
    sections: tuple[Section, ...] = ()
    tables: tuple[Table, ...] = ()
    urgent: str | None = None
    holds: Span = field(default_factory=Span)
    last: LastVerdict | None = None
    files: tuple[str, ...] = ()
    reviewed: tuple[tuple[Question, Decision], ...] = ()
    ledger: tuple[Entry, ...] = ()

    @property
    def problems(self) -> tuple[Question, ...]:
        """The questions that refuse."""
        return tuple(each for each in self.questions if each.effect is Effect.REFUSE)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The other questions, a sentence each."""
        others = (each for each in self.questions if each.effect is not Effect.REFUSE)
        return tuple(dict.fromkeys(each.sentence(self.file) for each in others))

    @property
    def apart(self) -> bool:
        """Whether it is an analysis that sets no date, such as of strengths, and so needs nothing."""
        return bool(self.sections) and not any(each.findings.judges for each in self.sections)


def judging(sections: Sequence[Section]) -> tuple[Verdict, ...]:
    """The verdicts of the studies that govern an asset."""
    judged = [section for section in sections if section.findings.judges] or sections
    return tuple(section.findings.verdict for section in judged)
