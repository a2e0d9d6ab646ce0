"""`xlcorrosion check`: how a file is read. Writes nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlcorrosion.commands.console import say
from xlcorrosion.commands.options import SetOption, parse_overrides
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect
from xlcorrosion.model.remedies import SITE_WORKBOOK
from xlcorrosion.model.verdict import Status
from xlcorrosion.model.wording import counted

if TYPE_CHECKING:
    from xlcorrosion.assets.assessment import Assessment
    from xlcorrosion.model.table import Table

_WIDEST_COLUMN = 40


def check(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", exists=True, dir_okay=False, readable=False, help="One workbook."),
    ],
    settings: SetOption = None,
) -> None:
    """Show what is read from a workbook, what is ignored and why, and every open question.

    Writes nothing. Exits 0 when the file can be assessed, 1 when it cannot, 2 for a wrong call.
    """
    from xlcorrosion.assets.judging import assess_each
    from xlcorrosion.batch.job import assess_guarded
    from xlcorrosion.report.record import settings_used, where

    overrides, today = parse_overrides(settings), date.today()
    try:
        assets = assess_each(file, today, overrides)
    except Exception:
        assets = [assess_guarded(file, file.name, today, overrides)]
    first = assets[0]
    say(first.file)
    parts: dict[Place, list[Table]] = {}
    for table in (table for asset in assets for table in asset.tables):
        parts.setdefault(table.place, []).append(table)
    for place, tables in parts.items():
        records = counted(sum(map(len, tables)), "record")
        _part(
            f"Table ({tables[0].layout.key}): {records} under {where(place, first)}", _describe(tables, first)
        )
    used = [(each.field.label, each.shown, where(each.place, first)) for each in settings_used(first)]
    _part("Settings" if len(assets) == 1 else f"Settings of {first.tag}", _aligned(used))
    _part("Ignored", _aligned(_ignored(assets)))
    _part("Notes", dict.fromkeys(note for asset in assets for note in asset.notes))
    asked = dict.fromkeys(question for asset in assets for question in asset.questions)
    closed = dict(pair for asset in assets for pair in asset.reviewed)
    _part("Reviewed", (f"{each.located(first.file)}: by {closed[each].approver}" for each in closed))
    _part("Warnings", (each.sentence(first.file) for each in asked if each.effect is Effect.INFORM))
    withheld = (each for each in asked if each.effect is Effect.WITHHOLD)
    _part("Open questions", (f"[{each.reference}] {each.sentence(first.file)}" for each in withheld))
    if any("site workbook" in each.advice for each in asked if each.effect is Effect.WITHHOLD):
        say(SITE_WORKBOOK)
    problems = [each for each in asked if each.effect is Effect.REFUSE]
    _part("Problems", map(str, problems))
    say()
    for asset in assets:
        if len(assets) > 1:
            say(f"{asset.tag}: {asset.verdict.reason}", status=asset.verdict.status)
        elif not problems:
            say(asset.verdict.reason, status=asset.verdict.status)
    if problems:
        say(f"{counted(len(problems), 'problem')} to put right", status=Status.ERROR)
        raise typer.Exit(1)


def _describe(tables: Sequence["Table"], asset: "Assessment") -> Iterator[str]:
    """One table, which may have been divided among assets."""
    from xlcorrosion.report.record import read_as, skipped_by_reason

    table = replace(tables[0], skipped=tuple(each for part in tables for each in part.skipped))
    units = {each.field.label: f", in {each.unit.symbol}" for each in table.columns.values() if each.unit}
    yield from _aligned(
        [
            (
                heading.place.cell,
                f'"{heading.text}"',
                f"read as {label}{units.get(label, '')}" if label else "not read",
            )
            for heading, label in read_as(table, asset)
        ]
    )
    for group in skipped_by_reason(table):
        cells = ", ".join(each.cell for each in group.places)
        yield f"Skipped {len(group.places):,} ({group.reason}): {cells}"


def _ignored(assets: Sequence["Assessment"]) -> list[tuple[str, str, str]]:
    """The ranges about which no asset has a question, each with its rule."""
    from xlcorrosion.model.sheet import quote

    entries = [entry for asset in assets for entry in asset.ledger]
    asked = {entry.place for entry in entries if entry.questions}
    harmless = {entry.place: entry for entry in entries if entry.place not in asked}
    return [(place.seen_from(None), quote(entry.what), entry.rule) for place, entry in harmless.items()]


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
