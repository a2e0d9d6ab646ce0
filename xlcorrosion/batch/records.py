"""What is remembered of each asset from one run to the next."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from xlcorrosion.batch.stamps import Stamp
from xlcorrosion.model.today import Span, Today
from xlcorrosion.model.verdict import Status, Verdict

ASSETS = "assets"
PROBLEMS_KEPT = 20


@dataclass(frozen=True)
class Record:
    """One input file. Every path is relative to the output folder, with forward slashes.

    `verdicts` are those of its studies when it was last assessed, which was last `confirmed` on that day.
    `error` and `problems` say why the latest attempt failed. That attempt stands while the inputs have
    this `fingerprint` and the day is in `holds`; with no fingerprint it is to be tried again.
    `reports` are the files that we wrote, and `current` the formats that came from the latest attempt.
    `shown` is its verdict in the latest plan, and `shown_before` in the plan before that.
    """

    path: str
    name: str
    stem: str
    tag: str
    description: str | None = None
    site: str | None = None
    studies: tuple[str, ...] = ()
    warnings: int = 0
    verdicts: tuple[Verdict, ...] = ()
    confirmed: date | None = None
    error: Verdict | None = None
    problems: tuple[str, ...] = ()
    problem_count: int = 0
    urgent: str | None = None
    sha256: str | None = None
    fingerprint: str | None = None
    holds: Span = field(default_factory=Span)
    reports: dict[str, Stamp] = field(default_factory=dict)
    current: tuple[str, ...] = ()
    no_pdf: str | None = None
    missing: bool = False
    shown: Verdict | None = None
    shown_before: Verdict | None = None

    def report(self, ending: str) -> str:
        return f"{ASSETS}/{self.stem}.{ending}"

    def intact(self, out: Path) -> list[str]:
        """The current formats whose files are still as we wrote them."""
        stamps = {ending: self.reports.get(self.report(ending)) for ending in self.current}
        return [each for each, stamp in stamps.items() if stamp and stamp.matches(out / self.report(each))]

    def verdict(self, day: date) -> Verdict:
        """The last good verdict as it stands on that day, or else why there is none."""
        if self.verdicts:
            return Today(day).aged(self.verdicts)
        return self.error or Verdict(Status.ERROR, None, "The file has not been assessed.")
