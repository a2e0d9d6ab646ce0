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
from xlcorrosion.model.verdict import Status, most_urgent
from xlcorrosion.model.wording import counted
from xlcorrosion.report.pdf import ENGINES

if TYPE_CHECKING:
    from xlcorrosion.batch.concluding import Summary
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
        int | None,
        typer.Option(metavar="N", min=1, help="Workers at a time; by default one a core, up to 8."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Redo every asset, changed or not.")] = False,
    templates: Annotated[
        Path | None,
        typer.Option(metavar="DIR", exists=True, file_okay=False, help="Your own templates and styles."),
    ] = None,
    pdf_engine: Annotated[
        str | None,
        typer.Option(
            metavar="|".join(ENGINES), help="Use this engine alone; by default the first that works."
        ),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="Give up on a file or asset after this long.")
    ] = 600,
    retire: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="Take out of the plan a file, or a tag, that has gone. May be repeated."
        ),
    ] = None,
) -> None:
    """Assess workbooks, and write a report on each asset and a plan of them all. Redoes only what changed.

    Exits 0 when every file was assessed, whatever the verdicts; 1 when any could not be; 2 for a wrong call.
    """
    from xlcorrosion.batch.finding import CannotStart
    from xlcorrosion.batch.night import Options, run_night

    if not time_limit > 0:
        raise typer.BadParameter("it must be more than 0 seconds", param_hint="--time-limit")
    if pdf_engine is not None and pdf_engine.lower() not in ENGINES:
        raise typer.BadParameter(
            f"{pdf_engine!r}: choose from {', '.join(ENGINES)}", param_hint="--pdf-engine"
        )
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
        pdf_engine=pdf_engine and pdf_engine.lower(),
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


def _name(record: "Record") -> str:
    """An asset that is a whole file goes by that file."""
    whole = len(record.files) == 1 and record.whole
    more = f" and {len(record.files) - 1:,} more" if len(record.files) > 1 else ""
    return record.name if whole else f"{record.tag} ({record.name}{more})"


def _tell(outcome: "Outcome") -> None:
    record = outcome.record
    verdict = record.error or most_urgent([*filter(None, [record.on_the_rest]), *record.verdicts])
    if verdict.status is Status.OK and not (record.whole or outcome.redone or outcome.failures):
        return  # A register's many sound circuits would bury the rest.
    if record.error:
        headline = f"not assessed, {counted(record.problem_count, 'problem')}"
        headline += f". {record.urgent}" if record.urgent else ""
    else:
        headline = verdict.reason + (f" Due {verdict.due}." if verdict.due else "")
        headline += f" ({counted(record.warnings, 'warning')})" if record.warnings else ""
    say(f"{_name(record)}: {headline}{'' if outcome.redone else ' (unchanged)'}", status=verdict.status)
    for problem in record.problems:
        say(f"{_INDENT}{problem}")
    if more := record.problem_count - len(record.problems):
        say(f"{_INDENT}and {more:,} more; xlcorrosion check lists them all")
    if record.stale and record.verdicts:
        say(f"{_INDENT}The plan keeps its verdict of {record.confirmed}, marked stale.")
    for failure in outcome.failures:
        say(f"{_INDENT}{failure}")


def _counts(summary: "Summary", day: date) -> str:
    """As the plan counts: an asset that failed but keeps an earlier verdict is stale, and not an error."""
    judged = [(each.record, each.record.stale) for each in summary.outcomes]
    records = [*judged, *((each, bool(each.verdicts)) for each in summary.kept)]
    tally = Counter((each.verdict(day).status, stale) for each, stale in records)
    tally[Status.NO_VERDICT, False] += len(summary.unread)
    return ", ".join(
        f"{tally[status, stale]:,} {'stale ' * stale}{status}"
        for status in Status
        for stale in (False, True)
        if tally[status, stale]
    )


def _sum_up(summary: "Summary", out: Path, day: date) -> None:
    for problem in summary.problems:
        say(problem, status=Status.ERROR)
    for each in summary.unread:
        say(f"{each.tag}: listed at {each.place}, but no file has readings of it.", status=Status.NO_VERDICT)
    for line in (*map(str, summary.slips), *summary.gone, *summary.notes):
        say(line)
    for note in summary.no_pdf:
        say(note, error=True)
    outcomes = summary.outcomes
    if any(each.record.current for each in outcomes):
        redone = sum(each.redone for each in outcomes)
        work = f"{redone:,} redone, {len(outcomes) - redone:,} unchanged"
        what = counted(summary.files, "file")
        if (assets := len(outcomes) + len(summary.kept) + len(summary.unread)) != summary.files:
            what = f"{counted(assets, 'asset')} in {what}"
        say(f"{what}: {_counts(summary, day)} ({work}). Reports are in {out.absolute() / 'assets'}")
    if summary.plan:
        say(f"The plan is {summary.plan}")
