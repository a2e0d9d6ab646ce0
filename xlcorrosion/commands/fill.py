"""`xlcorrosion fill`: a company's own Excel form, filled with one file's results."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from xlcorrosion.batch.writing import why_not_written, write_whole
from xlcorrosion.commands.console import say
from xlcorrosion.commands.options import AsOfOption, SetOption, parse_day, parse_overrides
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.wording import counted

if TYPE_CHECKING:
    from xlcorrosion.assets.assessment import Assessment
    from xlcorrosion.report.fill import Offer

_LONGEST_SAMPLE = 50


def fill(
    template: Annotated[
        Path | None,
        typer.Argument(metavar="TEMPLATE", exists=True, dir_okay=False, readable=False, help="Your form."),
    ] = None,
    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", exists=True, dir_okay=False, readable=False, help="One workbook."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", dir_okay=False, help="The new file.")] = None,
    listed: Annotated[
        Path | None,
        typer.Option(
            "--list",
            metavar="FILE",
            exists=True,
            dir_okay=False,
            readable=False,
            help="Show the placeholders that a workbook offers, and write nothing.",
        ),
    ] = None,
    as_of: AsOfOption = None,
    settings: SetOption = None,
) -> None:
    """Fill your own Excel form with a workbook's results.

    Exits 0 when the new file was written; 1 when the form or the workbook has a problem; 2 for a wrong call.
    """
    if template and file and out and not listed:
        _check_paths(template, file, out)
        _write(template, _assess(file, as_of, settings, out), out)
    elif listed and not (template or out):
        _list(_offer(_assess(listed, as_of, settings, out)))
    else:
        raise typer.BadParameter("write either fill TEMPLATE FILE --out FILE, or fill --list FILE")


def _assess(file: Path, as_of: str | None, settings: list[str] | None, out: Path | None) -> "Assessment":
    from xlcorrosion.batch.job import assess_guarded

    assessment = assess_guarded(file, file.name, parse_day(as_of), parse_overrides(settings))
    if assessment.problems:
        _refuse(InputError(assessment.problems), out, assessment.urgent)
    return assessment


def _offer(assessment: "Assessment") -> "Offer":
    from xlcorrosion.report import results, results_us
    from xlcorrosion.report.fill import Column, Offer
    from xlcorrosion.studies.catalogue import studies

    tables, extras = {}, {}
    for table in results.tables(assessment):
        metric = [(column, [row[at] for row in table.rows]) for at, column in enumerate(table.columns)]
        twins = [twin for each in metric for twin in results_us.us_twin(*each)]
        tables[table.key], extras[table.key] = (
            [Column(column.key, column.heading, column.number_format, cells) for column, cells in group]
            for group in (metric, twins)
        )
    values = results.values(assessment) | results_us.us_values(assessment)
    return Offer(values, tables, families=studies(), extras=extras)


def _check_paths(template: Path, file: Path, out: Path) -> None:
    from xlcorrosion.report.fill import FILLED_ENDINGS

    ending = FILLED_ENDINGS.get(template.suffix.lower())
    if ending is None:
        raise typer.BadParameter(f"{template.name}: a form must be one of {', '.join(FILLED_ENDINGS)}")
    for path, role in ((template, "the form"), (file, "the workbook to assess")):
        if _same_file(path, out):
            raise typer.BadParameter(f"{out} is {role}; choose a new file", param_hint="--out")
    if out.suffix.lower() != ending:
        message = f"{out.name} must end in {ending} for this form, or Excel will not open it"
        raise typer.BadParameter(message, param_hint="--out")


def _same_file(path: Path, out: Path) -> bool:
    """Letter case is ignored on every system, since the folder may be shared with Windows."""
    try:
        resolved = out.resolve()
        return str(path.resolve()).casefold() == str(resolved).casefold() or path.samefile(resolved)
    except (OSError, RuntimeError):
        return False


def _write(template: Path, assessment: "Assessment", out: Path) -> None:
    from xlcorrosion.report.fill import fill_form
    from xlcorrosion.report.results_us import units_caution

    try:
        filled = fill_form(template.name, template.read_bytes(), _offer(assessment))
    except InputError as error:
        _refuse(error, out)
    except OSError as error:
        _refuse(InputError.at(Place(template.name), f"the file cannot be opened ({error.strerror})"), out)
    try:
        write_whole(out, filled.content)
    except OSError as error:
        say(why_not_written(out, error), error=True)
        raise typer.Exit(1) from None
    say(f"{assessment.file}: {assessment.verdict.reason}", status=assessment.verdict.status)
    for warning in filter(None, [*assessment.warnings, units_caution(assessment)]):
        say(f"Warning: {warning}")
    say(f"Wrote {out}, with {counted(filled.count, 'placeholder')} filled")


def _refuse(error: InputError, out: Path | None, urgent: str | None = None) -> NoReturn:
    for line in filter(None, [*error.problems, urgent]):
        say(str(line), error=True)
    earlier = f" {out} is still the earlier file." if out and out.exists() else ""
    say(f"{counted(len(error.problems), 'problem')} to put right. Nothing was written.{earlier}", error=True)
    raise typer.Exit(1)


def _list(offer: "Offer") -> None:
    from xlcorrosion.report.fill import as_text

    def show(names: dict[str, str]) -> None:
        width = max(map(len, names), default=0) + len("{{  }}")
        for name, text in names.items():
            sample = text if len(text) <= _LONGEST_SAMPLE else f"{text[:_LONGEST_SAMPLE]}..."
            say(f"  {f'{{{{ {name} }}}}':{width}}  {sample}")

    say("Single values")
    show({name: as_text(value) for name, value in offer.values.items()})
    for name, columns in offer.tables.items():
        say()
        say(f"Table {{{{ {name} }}}}, {counted(len(columns[0].values), 'row')}")
        show({f"{name}.{column.key}": column.heading for column in (*columns, *offer.extras[name])})
