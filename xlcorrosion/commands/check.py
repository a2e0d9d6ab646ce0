"""`xlcorrosion check`: how a file is read. Writes nothing."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlcorrosion.commands.console import say
from xlcorrosion.commands.options import SetOption, parse_overrides
from xlcorrosion.model.wording import counted

if TYPE_CHECKING:
    from xlcorrosion.model.table import Table

_WIDEST_COLUMN = 40


def check(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", exists=True, dir_okay=False, readable=False, help="One workbook."),
    ],
    settings: SetOption = None,
) -> None:
    """Show how a workbook is read, and every problem in it.

    Writes nothing. Exits 0 when the file can be assessed, 1 when it cannot, 2 for a wrong call.
    """
    from xlcorrosion.batch.job import assess_guarded
    from xlcorrosion.report.record import settings_used, where

    assessment = assess_guarded(file, file.name, date.today(), parse_overrides(settings))
    say(assessment.file)
    for table in assessment.tables:
        place = where(table.place, assessment)
        _part(f"Table ({table.layout.key}): {counted(len(table), 'record')} under {place}", _describe(table))
    used = [
        (each.field.label, each.shown, where(each.place, assessment)) for each in settings_used(assessment)
    ]
    _part("Settings", _aligned(used))
    _part("Notes", assessment.notes)
    _part("Warnings", assessment.warnings)
    _part("Problems", map(str, assessment.problems))
    say()
    if assessment.problems:
        say(f"{counted(len(assessment.problems), 'problem')} to put right", status=assessment.verdict.status)
        raise typer.Exit(1)
    say(assessment.verdict.reason, status=assessment.verdict.status)


def _describe(table: "Table") -> Iterator[str]:
    from xlcorrosion.report.record import cell_name, skipped_by_reason

    units = {each.field.label: f", in {each.unit.symbol}" for each in table.columns.values() if each.unit}
    yield from _aligned(
        [
            (
                cell_name(heading.place),
                f'"{heading.text}"',
                f"read as {heading.read_as}{units.get(heading.read_as, '')}"
                if heading.read_as
                else "not read",
            )
            for heading in table.headings
        ]
    )
    for group in skipped_by_reason(table):
        yield f"Skipped {len(group.places):,} ({group.reason}): {', '.join(map(cell_name, group.places))}"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows as lines with their cells in columns. A long cell overruns, and is never cut."""
    widths = [
        max((len(cell) for cell in column if len(cell) <= _WIDEST_COLUMN), default=0)
        for column in zip(*rows, strict=True)
    ]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _part(title: str, lines: Iterable[str]) -> None:
    if shown := list(lines):
        say()
        say(title)
        for line in shown:
            say(f"  {line}")
