"""`xlcorrosion report`: workbooks in, reports and a maintenance plan out."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlcorrosion.batch.formats import FORMATS
from xlcorrosion.commands.console import STATUS_WIDTH, progress_bar, say
from xlcorrosion.commands.options import AsOfOption, SetOption, parse_day, parse_overrides
from xlcorrosion.model.verdict import Status, Verdict, most_urgent
from xlcorrosion.model.wording import counted

if TYPE_CHECKING:
    from xlcorrosion.batch.night import Summary
    from xlcorrosion.batch.records import Record
    from xlcorrosion.batch.tasks import Outcome

_INDENT = " " * (STATUS_WIDTH + 2)


def report(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH", readable=False, help="Workbooks, or folders of them.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the reports go.")] = Path("reports"),
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help="What to write, with commas between.")
    ] = ",".join(FORMATS),
    as_of: AsOfOption = None,
    settings: SetOption = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Files at a time; by default one a core, up to 8.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Redo every file, changed or not.")] = False,
    templates: Annotated[
        Path | None,
        typer.Option(metavar="DIR", exists=True, file_okay=False, help="Your own templates and styles."),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="Give up on a file after this long.")
    ] = 600,
    retire: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Take out of the plan a file that has gone. May be repeated."),
    ] = None,
) -> None:
    """Assess workbooks, and write a report on each and a plan of them all. Redoes only what has changed.

    Exits 0 when every file was assessed, whatever the verdicts; 1 when any could not be; 2 for a wrong call.
    """
    from xlcorrosion.batch.finding import CannotStart
    from xlcorrosion.batch.night import Options, run_night

    if not time_limit > 0:
        raise typer.BadParameter("it must be more than 0 seconds", param_hint="--time-limit")
    options = Options(
        out=out,
        formats=_parse_formats(formats),
        as_of=parse_day(as_of),
        overrides=parse_overrides(settings) if settings else {},
        templates=templates,
        jobs=jobs,
        force=force,
        time_limit=time_limit,
        retire=tuple(retire or ()),
    )
    try:
        summary = run_night(paths, options, _progress)
    except CannotStart as error:
        raise typer.BadParameter(str(error)) from None
    _sum_up(summary, out, options.as_of)
    if not summary.succeeded:
        raise typer.Exit(1)


def _parse_formats(text: str) -> tuple[str, ...]:
    # PowerShell hands over an unquoted list with spaces in place of its commas.
    names = tuple(dict.fromkeys(text.lower().replace(",", " ").split()))
    if not names or not set(names) <= set(FORMATS):
        raise typer.BadParameter(f"{text!r}: choose from {', '.join(FORMATS)}", param_hint="--format")
    return names


@contextmanager
def _progress(total: int) -> Iterator[Callable[["Outcome"], None]]:
    with progress_bar(total) as advance:

        def tell(outcome: "Outcome") -> None:
            _tell(outcome)
            if outcome.redone:
                advance()

        yield tell


def _verdict(record: "Record") -> Verdict:
    return record.error or most_urgent(record.verdicts)


def _tell(outcome: "Outcome") -> None:
    record, verdict = outcome.record, _verdict(outcome.record)
    if record.error:
        headline = f"not assessed, {counted(record.problem_count, 'problem')}"
        headline += f". {record.urgent}" if record.urgent else ""
    else:
        headline = verdict.reason + (f" Due {verdict.due}." if verdict.due else "")
        headline += f" ({counted(record.warnings, 'warning')})" if record.warnings else ""
    say(f"{record.name}: {headline}{'' if outcome.redone else ' (unchanged)'}", status=verdict.status)
    for problem in record.problems:
        say(f"{_INDENT}{problem}")
    if more := record.problem_count - len(record.problems):
        say(f"{_INDENT}and {more:,} more; xlcorrosion check lists them all")
    if record.error and record.verdicts:
        say(f"{_INDENT}The plan keeps its verdict of {record.confirmed}, marked stale.")
    for failure in outcome.failures:
        say(f"{_INDENT}{failure}")


def _counts(records: list["Record"], day: date) -> str:
    """As the plan counts: a file that failed but keeps an earlier verdict is stale, and not an error."""
    stale = Counter(each.verdict(day).status for each in records if each.error and each.verdicts)
    fresh = Counter(_verdict(each).status for each in records if not (each.error and each.verdicts))
    return ", ".join(
        f"{tally[status]} {prefix}{status}"
        for status in Status
        for prefix, tally in (("", fresh), ("stale ", stale))
        if tally[status]
    )


def _sum_up(summary: "Summary", out: Path, day: date) -> None:
    for problem in summary.problems:
        say(problem, status=Status.ERROR)
    for record in summary.gone:
        say(f'{record.name} has gone. It stays in the plan until a run with --retire "{record.name}".')
    for note in summary.notes:
        say(note)
    for remedy in summary.no_pdf:
        say(f"No PDF was made. {remedy}", error=True)
    outcomes = summary.outcomes
    if any(each.record.current for each in outcomes):
        counts = _counts([each.record for each in outcomes], day)
        redone = sum(each.redone for each in outcomes)
        work = f"{redone:,} redone, {len(outcomes) - redone:,} unchanged"
        say(
            f"{counted(len(outcomes), 'file')}: {counts} ({work}). Reports are in {out.absolute() / 'assets'}"
        )
    if summary.plan:
        say(f"The plan is {summary.plan}")
