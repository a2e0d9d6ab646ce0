"""What a planner needs from a study: a status, a date and a reason."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

PLANNING_DAYS = 365


class Status(StrEnum):
    """Most urgent first. An asset that could not be judged needs attention before one known to be sound."""

    ACT = "act"
    ERROR = "error"
    PLAN = "plan"
    NO_VERDICT = "no_verdict"
    OK = "ok"

    @property
    def rank(self) -> int:
        return list(Status).index(self)


def status_with(days_left: float) -> Status:
    """The status of something that falls due in this many days.

    >>> [status_with(days).value for days in (-1, 0, 365, 366)]
    ['act', 'plan', 'plan', 'ok']
    """
    if days_left < 0:
        return Status.ACT
    return Status.PLAN if days_left <= PLANNING_DAYS else Status.OK


def days_after(start: date, days: float) -> date:
    """The date that many days on, rounded to the earlier day and kept within the calendar."""
    whole = min(max(days + 1e-6, (date.min - start).days), (date.max - start).days) // 1
    return start + timedelta(days=whole)


@dataclass(frozen=True)
class Verdict:
    """`reason` is one sentence. It never counts days from today, so it stays true until the status moves."""

    status: Status
    due: date | None
    reason: str

    @property
    def urgency(self) -> tuple[int, date]:
        """Sorts the most urgent first. An `act` with no date is due now."""
        undated = date.min if self.status is Status.ACT else date.max
        return self.status.rank, self.due or undated


def most_urgent(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=lambda verdict: verdict.urgency)
