"""What the plan knows of each asset."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any
from urllib.parse import quote

from xlcorrosion.model.questions import Question
from xlcorrosion.model.shutdown import Shutdown
from xlcorrosion.model.verdict import Status, Verdict
from xlcorrosion.model.work import Decision, Work

_YEAR = 8766 / 1e6  # In the millions of hours that failure rates are given for.


@dataclass(frozen=True)
class Machine:
    """A machine that has failed, and its present rate for each year of running."""

    name: str
    failures: float
    per_year: float
    rising: bool = False


def machines_in(tag: str, studies: Mapping[str, Any]) -> tuple[Machine, ...]:
    """From the `studies` of an asset's JSON: each installation, or else the asset itself."""
    record = studies.get("failure_rate")
    return tuple(
        Machine(
            each.get("installation") or tag,
            each["failures"],
            (each.get("current_rate") or each.get("mean") or 0) * _YEAR,
            bool((each.get("trend") or {}).get("rising")),
        )
        for each in ((record.get("installations") or [record]) if record else [])
        if each.get("failures")
    )


@dataclass(frozen=True)
class Entry:
    """One asset. `file` is the latest of its `files`, and a register's assets share it.

    `links` are its reports by format, as POSIX paths from the plan's folder. `shutdowns` are those that
    apply to it. One that never `judges` is an analysis that sets no date, such as of strengths.

    With `problems` it could not be assessed this time, and with `missing` it has gone. `verdict` is then
    its last good one, last confirmed on `stale_since`, or an error where there never was one. `previous`
    is its verdict in the previous run. `urgent` is a call for action found in spite of the problems.
    """

    file: str
    tag: str
    description: str | None
    site: str | None
    studies: tuple[str, ...]
    verdict: Verdict
    warnings: int = 0
    links: Mapping[str, str] = field(default_factory=dict)
    problems: tuple[str, ...] = ()
    stale_since: date | None = None
    missing: bool = False
    previous: Verdict | None = None
    new: bool = False
    urgent: str | None = None
    files: tuple[str, ...] = ()
    work: tuple[Work, ...] = ()
    questions: tuple[Question, ...] = ()
    decisions: tuple[Decision, ...] = ()
    judges: bool = True
    shutdowns: tuple[Shutdown, ...] = ()
    machines: tuple[Machine, ...] = ()

    @property
    def apart(self) -> bool:
        """Whether it is an analysis that needs nothing from the planner."""
        return not self.judges and self.verdict.status is Status.NO_VERDICT and not self.troubles

    @property
    def stale(self) -> bool:
        """Whether the verdict is kept from an earlier run."""
        kept = bool(self.problems) and self.verdict.status is not Status.ERROR
        return kept or self.missing or self.stale_since is not None

    @property
    def troubles(self) -> tuple[str, ...]:
        """Why there is no fresh verdict; empty where there is one."""
        if self.missing:
            return self.problems or ("The file has gone.",)
        if not self.problems and (self.stale or self.verdict.status is Status.ERROR):
            return ("The file could not be assessed.",)
        return self.problems

    @property
    def changed(self) -> bool:
        was, now = self.previous, self.verdict
        return self.new or (was is not None and (was.status, was.due) != (now.status, now.due))

    @cached_property
    def urls(self) -> dict[str, str]:
        """The links as relative URLs, the best for reading on a screen first."""
        known = (each for each in ("html", "pdf", "xlsx", "json") if each in self.links)
        return {each: quote(os.fsencode(self.links[each])) for each in known}


@dataclass(frozen=True)
class Plan:
    """`entries` are put most urgent first. `notes` are what the planner should know of the run itself.

    `questions` are those that belong to no asset, such as slips in the site workbook.
    """

    entries: Sequence[Entry]
    as_of: date
    previous_run: date | None = None
    notes: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()
    shutdowns: tuple[Shutdown, ...] = ()

    def __post_init__(self) -> None:
        ordered = sorted(
            self.entries, key=lambda each: (each.verdict.urgency, not each.stale, each.file, each.tag)
        )
        object.__setattr__(self, "entries", tuple(ordered))

    @property
    def assets(self) -> list[Entry]:
        return [each for each in self.entries if not each.apart]

    @property
    def analyses(self) -> list[Entry]:
        return [each for each in self.entries if each.apart]

    @property
    def worst_machines(self) -> list[tuple[Entry, Machine]]:
        found = ((entry, each) for entry in self.entries for each in entry.machines)
        return sorted(found, key=lambda pair: -pair[1].per_year)

    @property
    def troubled(self) -> list[Entry]:
        """Those with no fresh verdict. A call for action comes first, and files that have gone last."""
        found = (each for each in self.entries if each.troubles)
        return sorted(found, key=lambda each: (not each.urgent, each.missing))

    @property
    def changes(self) -> list[Entry]:
        """In a first run everything is new, and nothing counts as a change."""
        return [each for each in self.entries if each.changed] if self.previous_run else []

    def count(self, status: Status, stale: bool) -> int:
        return sum(each.verdict.status is status and each.stale == stale for each in self.assets)
