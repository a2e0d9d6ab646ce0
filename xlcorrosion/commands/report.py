"""`xlcorrosion report`: workbooks in, reports out."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlcorrosion.batch.formats import FORMATS
from xlcorrosion.commands.console import STATUS_WIDTH, say
from xlcorrosion.commands.options import AsOfOption, SetOption, parse_day, parse_overrides
from xlcorrosion.studies.verdict import Status
from xlcorrosion.studies.wording import counted

if TYPE_CHECKING:
    from xlcorrosion.batch.job import Outcome

_INDENT = " " * (STATUS_WIDTH + 2)
_PROBLEMS_SHOWN = 20


def report(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH", exists=True, readable=False, help="Workbooks, or folders of them."),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the reports go.")] = Path("reports"),
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help="What to write, with commas between.")
    ] = ",".join(FORMATS),
    as_of: AsOfOption = None,
    settings: SetOption = None,
) -> None:
    """Assess workbooks and write a report on each.

    Exits 0 when every file was assessed, whatever the verdicts; 1 when any could not be; 2 for a wrong call.
    """
    from xlcorrosion.batch.finding import CannotStart, find_sources
    from xlcorrosion.batch.job import Request, run_job

    request = Request(out, _parse_formats(formats), parse_day(as_of), parse_overrides(settings))
    try:
        found = find_sources(paths, out)
        request.prepare()
    except CannotStart as error:
        raise typer.BadParameter(str(error)) from None

    outcomes = []
    for source in found.sources:
        outcomes.append(run_job(source, request))
        _tell(outcomes[-1])
    for problem in found.problems:
        say(problem, status=Status.ERROR)
    for note in found.notes:
        say(note)
    for remedy in dict.fromkeys(each.no_pdf for each in outcomes if each.no_pdf):
        say(f"No PDF was made. {remedy}", error=True)

    tally = Counter(each.verdict.status for each in outcomes)
    counts = ", ".join(f"{tally[status]} {status}" for status in Status if tally[status])
    if any(each.written for each in outcomes):
        say(f"{counted(len(outcomes), 'file')}: {counts}. Reports are in {request.assets.absolute()}")
    if found.problems or not all(each.succeeded for each in outcomes):
        raise typer.Exit(1)


def _parse_formats(text: str) -> tuple[str, ...]:
    # PowerShell hands over an unquoted list with spaces in place of its commas.
    names = tuple(dict.fromkeys(text.lower().replace(",", " ").split()))
    if not names or not set(names) <= set(FORMATS):
        raise typer.BadParameter(f"{text!r}: choose from {', '.join(FORMATS)}", param_hint="--format")
    return names


def _tell(outcome: "Outcome") -> None:
    verdict = outcome.verdict
    if outcome.problems:
        headline = f"not assessed, {counted(len(outcome.problems), 'problem')}"
        headline += f". {outcome.urgent}" if outcome.urgent else ""
    else:
        headline = verdict.reason + (f" Due {verdict.due}." if verdict.due else "")
        headline += f" ({counted(outcome.warnings, 'warning')})" if outcome.warnings else ""
    say(f"{outcome.source.name}: {headline}", status=verdict.status)
    for problem in outcome.problems[:_PROBLEMS_SHOWN]:
        say(f"{_INDENT}{problem}")
    if more := outcome.problems[_PROBLEMS_SHOWN:]:
        say(f"{_INDENT}and {len(more):,} more; xlcorrosion check lists them all")
    for failure in outcome.write_failures:
        say(f"{_INDENT}{failure}")
