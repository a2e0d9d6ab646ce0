"""`xlcorrosion survey`: a field sheet of the locations that are due."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.commands.console import say
from xlcorrosion.commands.options import AsOfOption, SetOption, parse_day, parse_overrides
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.verdict import Status
from xlcorrosion.model.wording import counted, day


def survey(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH...", exists=True, readable=False, help="Workbooks, or folders of them."),
    ],
    until: Annotated[str, typer.Option(metavar="YYYY-MM-DD", help="Take the locations due by this day.")],
    out: Annotated[Path, typer.Option(metavar="FILE", dir_okay=False, help="The new .xlsx file.")],
    as_of: AsOfOption = None,
    settings: SetOption = None,
) -> None:
    """Write a field sheet of the thickness locations that are due. Filled in, it joins their histories.

    Exits 1 when an asset could not be assessed, so that its locations are missing; 2 for a wrong call.
    """
    from xlcorrosion.batch.finding import CannotStart
    from xlcorrosion.batch.gathering import assess_paths
    from xlcorrosion.report.field_sheet import Visit, field_sheet, visits

    last_day, today, overrides = _last_day(until), parse_day(as_of), parse_overrides(settings)
    _check_free(out)
    due: list[Visit] = []
    missed = 0
    try:
        for assessment in assess_paths(paths, today, overrides):
            due += visits(assessment, last_day)
            if assessment.verdict.status is Status.ERROR:
                missed += 1
                say(f"{assessment.tag} is left out: {assessment.verdict.reason}", error=True)
    except CannotStart as error:
        raise typer.BadParameter(str(error)) from None
    if due:
        try:
            write_whole(out, field_sheet(due, last_day))
        except OSError as error:
            say(why_not_written(out, error), error=True)
            raise typer.Exit(1) from None
        say(f"Wrote {out}: {counted(len(due), 'location')} due by {day(last_day)}.")
        say("Next: fill in the yellow cells, and save it in the folder with the site's other files.")
    else:
        say(f"No thickness location is due by {day(last_day)}, so nothing was written.")
    if missed:
        raise typer.Exit(1)


def _last_day(text: str) -> date:
    try:
        return parse_day(text)
    except typer.BadParameter as error:
        raise typer.BadParameter(error.message, param_hint="--until") from None


def _check_free(out: Path) -> None:
    """Only a field sheet that is still blank is ever replaced."""
    from xlcorrosion.files import read_sheets

    if out.suffix.lower() != ".xlsx":
        raise typer.BadParameter(f"{out} must end in .xlsx", param_hint="--out")
    try:
        taken = out.exists() and bool(read_sheets(out.name, out.read_bytes()))
    except (InputError, OSError):
        taken = True
    if taken:
        message = f"{out} is already there and may hold readings; choose another name"
        raise typer.BadParameter(message, param_hint="--out")
