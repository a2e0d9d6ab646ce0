"""What falls due when. Every asset is in exactly one period."""

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.verdict import Status
from xlcorrosion.model.wording import day
from xlcorrosion.report.plan.model import Entry, Plan

_MONTHS = 13  # This month and twelve more hold everything that is due within a year.
_YEARS = 3


@dataclass
class Period:
    """`label` and `under` are the two lines beneath its bar, and `name` is for a list of choices."""

    name: str
    label: str
    under: str = ""
    starts_group: bool = False
    entries: list[Entry] = field(default_factory=list)

    @property
    def parts(self) -> list[tuple[str, int]]:
        """The counts by status, with stale verdicts apart."""
        return list(
            Counter("stale" if each.stale else each.verdict.status.value for each in self.entries).items()
        )


def timeline(plan: Plan) -> list[Period]:
    """Now or overdue; each month for a year; each year for three more; later; and undated."""
    first = plan.as_of.year * 12 + plan.as_of.month - 1
    starts = list(range(first, first + _MONTHS + 1))
    starts += [(starts[-1] // 12 + step) * 12 for step in range(1, _YEARS + 1)]
    dated = []
    for at, start in enumerate(starts):
        year, month = divmod(start, 12)
        name = day(date(2000, month + 1, 1)).split()[1]
        if at < _MONTHS:
            dated.append(Period(f"{name} {year}", name[:3], str(year) if not at or not month else "", not at))
        elif start == starts[-1]:
            dated.append(Period(f"{year} or later", str(year), "on"))
        elif month:
            dated.append(Period(f"The rest of {year}", "Rest", str(year), True))
        else:
            dated.append(Period(str(year), str(year), "", at == _MONTHS))
    now, undated = Period("Now or overdue", "Now"), Period("No date", "No", "date", True)
    for entry in plan.entries:
        due = entry.verdict.due
        if entry.verdict.status is Status.ACT or (due and due < plan.as_of):
            now.entries.append(entry)
        elif due is None:
            undated.entries.append(entry)
        else:
            dated[bisect_right(starts, due.year * 12 + due.month - 1) - 1].entries.append(entry)
    return [now, *dated, undated]
