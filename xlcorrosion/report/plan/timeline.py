"""What falls due when. Every job is in exactly one period."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.wording import day
from xlcorrosion.model.work import Action
from xlcorrosion.report.plan.jobs import Job

_MONTHS = 13  # This month and twelve more hold everything that is due within a year.
_YEARS = 3


@dataclass
class Period:
    """`label` and `under` are the two lines beneath its bar, and `name` is for a list of choices."""

    name: str
    label: str
    under: str = ""
    starts_group: bool = False
    kind: str = "ok"
    jobs: list[Job] = field(default_factory=list)


def timeline(listed: Iterable[Job], today: date) -> list[Period]:
    """Now or overdue; to answer; undated; each month for a year; each year for three more; and later.

    A period's `kind` is `answer`, or the status whose colour it takes.
    """
    first = today.year * 12 + today.month - 1
    starts = list(range(first, first + _MONTHS + 1))
    starts += [(starts[-1] // 12 + step) * 12 for step in range(1, _YEARS + 1)]
    dated = []
    for at, start in enumerate(starts):
        year, month = divmod(start, 12)
        name = day(date(2000, month + 1, 1)).split()[1]
        if at < _MONTHS:
            under = str(year) if not at or not month else ""
            dated.append(Period(f"{name} {year}", name[:3], under, not at, "plan"))
        elif start == starts[-1]:
            dated.append(Period(f"{year} or later", str(year), "on"))
        elif month:
            dated.append(Period(f"The rest of {year}", "Rest", str(year), True))
        else:
            dated.append(Period(str(year), str(year), "", at == _MONTHS))
    now = Period("Now or overdue", "Now", kind="act")
    asked = Period("To answer", "To", "answer", kind="answer")
    undated = Period("No date", "No", "date", kind="no_verdict")
    for job in listed:
        due = job.work.due
        if job.now:
            now.jobs.append(job)
        elif due is None:
            (asked if job.work.action is Action.ANSWER else undated).jobs.append(job)
        else:
            dated[bisect_right(starts, due.year * 12 + due.month - 1) - 1].jobs.append(job)
    return [now, asked, undated, *dated]
