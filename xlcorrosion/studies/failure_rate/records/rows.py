"""The rows of a failure record, checked."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model import wording
from xlcorrosion.model.problems import Place, Problem
from xlcorrosion.model.sheet import quote
from xlcorrosion.model.table import NO_READING, Table
from xlcorrosion.model.words import squeeze, words

# The reader takes the word "unknown" for a blank, so a failure with no mode has this one.
UNKNOWN = "Unknown"
_ALL_MODES = {"all", "allmodes", "allfailuremodes", "overall", "todos", "todososmodos"}
_NO_FAILURE = {
    *("nofailure", "nofailures", "running", "stillrunning", "inservice", "suspended", "suspension"),
    *("censored", "survived", "ok", "semfalha", "semfalhas", "emoperacao", "suspenso"),
}
_COUNTS = {"failures", "trips", "breakdowns", "faults", "falhas", "quebras"}
_ABOUT_FAILURES = ("fail", "falha", "status", "censor", "suspen", "event", "count", "situacao", "quantidade")


@dataclass(frozen=True)
class Record:
    """One row. It is `counted` if a Failures column gave its failures. `place` is the cell of its hours."""

    hours: float
    failures: int
    counted: bool
    mode: str | None
    date: date | None
    installation: str | None
    place: Place
    dated_at: Place


@dataclass(frozen=True)
class Doubt:
    """Another reading of the record, with `fewer_hours` and `more_failures` (None if that is unknown)."""

    why: str
    fewer_hours: float = 0.0
    more_failures: int | None = 0


@dataclass
class Reading:
    """What has come up while reading, and the first spelling of each name."""

    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    spellings: dict[tuple[str, str], str] = field(default_factory=dict)

    def refuse(self, place: Place, message: str) -> None:
        self.problems.append(Problem(place, message))

    def names(self, table: Table, key: str) -> list[str | None]:
        """A column of names, in which case and spacing make no difference."""
        return [
            text
            and self.spellings.setdefault((key, " ".join(text.casefold().replace("_", " ").split())), text)
            for text in table.texts(key)
        ]


def means_all(mode: str | None) -> bool:
    return squeeze(mode or "") in _ALL_MODES


def some(places: Sequence[Place]) -> str:
    """The first of some places, and how many follow."""
    return wording.some([each.within_file for each in places], 1)


def read_records(tables: Sequence[Table], reading: Reading) -> list[Record]:
    by_mode = any(mode and not means_all(mode) for table in tables for mode in table.texts("mode"))
    named = any(any(table.texts("installation")) for table in tables)
    records = [record for table in tables for record in _rows(table, by_mode, named, reading)]
    for table in tables:
        if "failures" not in table:
            reading.warnings += _uncounted(table, by_mode)
            reading.doubts += _missed(table)
    if len(tables) > 1 and not named:
        totals = [sum(hours for hours in table.numbers("hours").tolist() if hours > 0) for table in tables]
        if len(set(totals)) == 1:
            why = "the tables have equal hours and may be one period; join them, or name each Installation"
            reading.doubts.append(Doubt(why, sum(totals[1:])))
        reading.warnings.append(
            f"The {len(tables)} tables of hours were joined as one record. If they cover the same time in "
            "service, the rate here is too low."
        )
    if all(each.date for each in records):
        records.sort(key=lambda each: each.date or date.min)
    return records


def _rows(table: Table, by_mode: bool, named: bool, reading: Reading) -> Iterator[Record]:
    counted = "failures" in table
    counts = table.numbers("failures").tolist() if counted else [1.0] * len(table)
    modes, installations = reading.names(table, "mode"), reading.names(table, "installation")
    rows = zip(
        table.numbers("hours").tolist(), counts, modes, table.dates("date"), installations, strict=True
    )
    for index, (hours, count, mode, when, installation) in enumerate(rows):
        no_failure = squeeze(mode or "") in _NO_FAILURE
        faults = [
            (math.isnan(hours), "hours", "Hours is blank; write 0 if this row's hours are on another row"),
            (hours < 0, "hours", "Hours cannot be negative"),
            (math.isnan(count), "failures", "Failures is blank beside hours; write 0 if there were none"),
            (named and not installation, "installation", "this row names no Installation, as others do"),
            (
                by_mode and means_all(mode),
                "mode",
                "a row for all modes would count their failures twice; remove it, or label it Total",
            ),
            (
                no_failure and count > 0,
                "mode",
                "this row says that nothing failed, but would count as a failure; give it 0 under Failures",
            ),
        ]
        found = [Problem(table.cell(key, index), message) for wrong, key, message in faults if wrong]
        reading.problems += found
        if not found:
            mode = (mode or (UNKNOWN if count else None)) if by_mode and not no_failure else None
            yield Record(
                hours,
                int(count),
                counted,
                mode,
                when,
                installation,
                table.cell("hours", index),
                table.cell("date", index),
            )


def _missed(table: Table) -> Iterator[Doubt]:
    """Failures that a table with no Failures column may hold beyond those counted."""
    for each in table.headings:
        said = set(words(each.text))
        if each.read_as is None and said & _COUNTS and "between" not in said:
            why = f"{quote(each.text)} was not read and each row counts as one failure; add a Failures column"
            yield Doubt(why, more_failures=None)
    if skipped := [each.place for each in table.skipped if each.reason == NO_READING]:
        why = f"rows with no hours may be failures too ({some(skipped)}); write 0 hours to count one"
        yield Doubt(why, more_failures=len(skipped))


def _uncounted(table: Table, by_mode: bool) -> Iterator[str]:
    """Signs that a table with no Failures column does not have one failure in each row."""
    unread = [
        quote(each.text)
        for each in table.headings
        if each.read_as is None and any(word in squeeze(each.text) for word in _ABOUT_FAILURES)
    ]
    if unread:
        yield (
            f"Each row was counted as one failure, and {wording.listed(unread)} not read. If rows hold other "
            "numbers of failures, give them in a column headed Failures."
        )
    if skipped := [each.place for each in table.skipped if each.reason == NO_READING]:
        yield (
            f"Rows with no hours were not counted as failures ({some(skipped)}). Write 0 hours to count one."
        )
    blank = [table.cell("mode", index) for index, mode in enumerate(table.texts("mode")) if not mode]
    if by_mode and blank:
        yield (
            f"Rows with no failure mode were counted as failures of unknown mode ({some(blank)}). For hours "
            "that ended without a failure, add a Failures column and write 0."
        )
