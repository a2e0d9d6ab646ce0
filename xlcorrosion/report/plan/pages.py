"""The plan as a page for the screen, and as one to print."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xlcorrosion.report.look import Look
from xlcorrosion.report.pdf import render_pdf
from xlcorrosion.report.plan.jobs import YEARS_TO_AN_UNLISTED_SHUTDOWN, Job, deferrals, jobs, lines, scopes
from xlcorrosion.report.plan.model import Plan
from xlcorrosion.report.plan.remedies import remedies
from xlcorrosion.report.plan.timeline import Period, timeline
from xlcorrosion.report.templating import render

# Both are redrawn on every run, and a printed row costs about 10 ms. plan.xlsx lists every job.
MOST_LINES = 3000  # On the screen, though everything due within a year is listed.
MOST_PRINTED = 120
MOST_PRINTED_ABOVE = 25  # Of each of the other lists.
_MANY_JOBS = 1000


class Listed(NamedTuple):
    """A period's lines, and the number of its jobs for which there was no room."""

    period: Period
    lines: list[list[Job]]
    left_out: int


def plan_html(plan: Plan, look: Look) -> bytes:
    return _page("plan/index.html", plan, look, printed=False).encode("utf-8", "replace")


def plan_pdf(plan: Plan, look: Look) -> bytes:
    return render_pdf(_page("plan/print.html", plan, look, printed=True).encode("utf-8", "replace").decode())


def _page(name: str, plan: Plan, look: Look, printed: bool) -> str:
    work = jobs(plan)
    periods = timeline(work, plan.as_of)
    most_apart = 3 if len(work) < _MANY_JOBS else 1
    return render(
        name,
        look,
        plan=plan,
        periods=periods,
        jobs=work,
        actions=sorted({job.work.action for job in work}),
        listed=list(_listed(periods, most_apart, printed)),
        remedies=remedies(plan),
        scopes=[(scope, lines(scope.jobs, most_apart)) for scope in scopes(plan, work)],
        unlisted_years=YEARS_TO_AN_UNLISTED_SHUTDOWN,
        deferrals=deferrals(plan),
        most=MOST_PRINTED,
        most_above=MOST_PRINTED_ABOVE,
    )


def _listed(periods: Iterable[Period], most_apart: int, printed: bool) -> Iterator[Listed]:
    """In print, the list of questions stands for the jobs of answering them."""
    room = MOST_PRINTED if printed else MOST_LINES
    for period in periods:
        if period.jobs and not (printed and period.kind == "answer"):
            if printed or period.kind == "ok":
                found = lines(period.jobs, most_apart)[:room] if room > 0 else []
            else:
                found = lines(period.jobs, most_apart)
            room -= len(found)
            yield Listed(period, found, len(period.jobs) - sum(map(len, found)))
