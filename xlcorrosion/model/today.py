"""The day that a file is judged from, and the span of days over which that judgement holds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from xlcorrosion.model.verdict import PLANNING_DAYS, Status, Verdict, days_after, most_urgent, status_with


@dataclass(frozen=True)
class Span:
    """The days from `first` to `last`, both included."""

    first: date = date.min
    last: date = date.max

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __and__(self, other: "Span") -> "Span":
        return Span(max(self.first, other.first), min(self.last, other.last))


class Today:
    """Answers questions about the day, and keeps in `span` the days that would give the same answers.

    A study asks no more than it needs, so that its report is redone only when an answer changes.

    >>> today = Today(date(2030, 1, 1))
    >>> today.status(date(2030, 6, 1)).value, str(today.span.first), str(today.span.last)
    ('plan', '2029-06-01', '2030-06-01')
    """

    def __init__(self, day: date) -> None:
        self._day = day
        self.span = Span()

    def exactly(self) -> date:
        """The day itself. Whatever rests on it is redone every day."""
        self.span &= Span(self._day, self._day)
        return self._day

    def year(self) -> int:
        year = self._day.year
        self.span &= Span(date(year, 1, 1), date(year, 12, 31))
        return year

    def is_before(self, day: date) -> bool:
        """Whether `day` is in the future."""
        before = self._day < day
        self.span &= Span(last=days_after(day, -1)) if before else Span(first=day)
        return before

    def status(self, due: date) -> Status:
        """The status of something that falls due on that day."""
        self.is_before(days_after(due, -PLANNING_DAYS))
        self.is_before(days_after(due, 1))
        return status_with((due - self._day).days)

    def aged(self, verdicts: Iterable[Verdict]) -> Verdict:
        """The most urgent of some earlier verdicts, once each has been moved on by its due date."""
        return most_urgent(self._moved_on(each) for each in verdicts)

    def _moved_on(self, verdict: Verdict) -> Verdict:
        if verdict.due is None or verdict.status in (Status.ACT, Status.ERROR):
            return verdict
        status = self.status(verdict.due)
        # Time cannot supply what was missing, so `no_verdict` only ever becomes more urgent.
        if verdict.status is Status.NO_VERDICT and status is Status.OK:
            return verdict
        return replace(verdict, status=status)
