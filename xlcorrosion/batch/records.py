"""What is remembered of each file, and of each asset, from one run to the next.

Every path is relative to the output folder, with forward slashes.
"""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from xlcorrosion.assets.identity import Identity
from xlcorrosion.batch.stamps import Stamp
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.today import Span, Today
from xlcorrosion.model.verdict import Status, Verdict, most_urgent
from xlcorrosion.model.work import Decision, Work
from xlcorrosion.report.plan.model import Machine

ASSETS = "assets"
PROBLEMS_KEPT = 20


@dataclass(frozen=True)
class Part:
    """What one file holds of one asset. `content` is a digest of its values, and `cells` of where they are.

    A part that is not `whole` is of a register, and is `dropped` once the register no longer lists it.
    A `broken` part holds only why its file could not be read.
    """

    identity: Identity
    content: str = ""
    cells: str = ""
    latest: date | None = None
    whole: bool = False
    dropped: bool = False
    broken: bool = False
    field_sheet: bool = False


@dataclass(frozen=True)
class Input:
    """One file. Its `parts` stand while it and its settings have this `fingerprint`.

    With a `problem` it could not be read, and the parts say what it held before. `copy` is the JSON that
    stands under its name when no asset's reports do. `look` is a digest of its own logo.
    """

    path: str
    name: str
    stem: str
    sha256: str | None = None
    fingerprint: str | None = None
    look: str = ""
    parts: tuple[Part, ...] = ()
    problem: str | None = None
    missing: bool = False
    copy: Stamp | None = None


@dataclass(frozen=True)
class Mention:
    """A cell of a site workbook that names assets. Only a `sweeping` one may name several circuits."""

    tag: str
    site: str | None
    place: Place
    sweeping: bool = True


@dataclass(frozen=True)
class SiteRecord:
    """What the plan needs of a site workbook. Only one that is `within` a folder given lists its assets.

    `listed`, `decided` and `stopped` are the tags on its Assets, Decisions and Shutdowns sheets, and
    `patterns` its cells under File.
    """

    path: str
    fingerprint: str | None = None
    within: bool = False
    listed: tuple[Mention, ...] = ()
    decided: tuple[Mention, ...] = ()
    shutdowns: tuple[Shutdown, ...] = ()
    stopped: tuple[Mention, ...] = ()
    patterns: tuple[Mention, ...] = ()
    slips: tuple[Question, ...] = ()


@dataclass(frozen=True)
class Record:
    """One asset, fed by `files`, of which the one called `name` gives its reports their `stem`.

    `verdicts` and `work` are from when it was last assessed in full, which was last `confirmed` on that
    day. `error` and `problems` say why the latest attempt failed, and `on_the_rest` is its verdict where
    only some of the files could be used. That attempt stands while the inputs have this `fingerprint` and
    the day is in `holds`; with no fingerprint it is to be tried again. `reports` are the files that we
    wrote, and `current` the formats that came from the latest attempt. `shown` is its verdict in the
    latest plan, and `shown_before` in the plan before that. `cells` is kept where its questions name rows,
    so that it is redone when they move.
    """

    key: str
    name: str
    stem: str
    tag: str
    files: tuple[str, ...] = ()
    description: str | None = None
    site: str | None = None
    studies: tuple[str, ...] = ()
    judges: bool = True
    warnings: int = 0
    verdicts: tuple[Verdict, ...] = ()
    work: tuple[Work, ...] = ()
    questions: tuple[Question, ...] = ()
    decisions: tuple[Decision, ...] = ()
    machines: tuple[Machine, ...] = ()
    confirmed: date | None = None
    error: Verdict | None = None
    on_the_rest: Verdict | None = None
    problems: tuple[str, ...] = ()
    problem_count: int = 0
    urgent: str | None = None
    fingerprint: str | None = None
    cells: str | None = None
    holds: Span = field(default_factory=Span)
    reports: dict[str, Stamp] = field(default_factory=dict)
    current: tuple[str, ...] = ()
    no_pdf: str | None = None
    shown: Verdict | None = None
    shown_before: Verdict | None = None

    def report(self, ending: str) -> str:
        return report_name(self.stem, ending)

    def intact(self, out: Path) -> list[str]:
        """The current formats whose files are still as we wrote them."""
        stamps = {ending: self.reports.get(self.report(ending)) for ending in self.current}
        return [each for each, stamp in stamps.items() if stamp and stamp.matches(out / self.report(each))]

    def stands(self, fingerprint: str, cells: str, day: date) -> bool:
        """Whether another attempt, on these inputs and that day, would say the same."""
        return fingerprint == self.fingerprint and self.cells in (None, cells) and day in self.holds

    @property
    def whole(self) -> bool:
        """Whether its reports have a file's own name, and are not in a register's folder."""
        return self.stem.count("/") == self.name.count("/")

    @property
    def stale(self) -> bool:
        """Whether the latest attempt fell short, so that an earlier verdict is kept."""
        return bool(self.on_the_rest or (self.error and self.verdicts))

    def verdict(self, day: date) -> Verdict:
        """The last good verdict as it stands on that day, or else why there is none."""
        if self.verdicts and self.fingerprint and day in self.holds and not self.stale:
            return self.verdicts[0]
        today = Today(day)
        known = [
            today.aged(each) for each in (self.verdicts, self.on_the_rest and [self.on_the_rest]) if each
        ]
        if known:
            return most_urgent(known)
        return self.error or Verdict(Status.ERROR, None, "The file has not been assessed.")


def report_name(stem: str, ending: str) -> str:
    return f"{ASSETS}/{stem}.{ending}"
