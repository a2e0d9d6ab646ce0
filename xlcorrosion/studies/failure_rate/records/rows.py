"""The rows of a failure record, checked and put in order of time."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import takewhile

from xlcorrosion.model.questions import inform
from xlcorrosion.model.settings import Settings
from xlcorrosion.model.sheet import show
from xlcorrosion.model.table import NO_READING, Table
from xlcorrosion.studies.failure_rate.records.events import event_of, read_events
from xlcorrosion.studies.failure_rate.records.reading import UNKNOWN, Doubt, Reading, Record, means_all
from xlcorrosion.studies.failure_rate.schema import DATES, Overview, dates_of, overview

_YEAR = re.compile(r"(?:19|20)\d\d")


def whole_of(table: Table) -> Overview:
    """Of the list that a table was split from, or else of the table."""
    return table.overview if isinstance(table.overview, Overview) else overview(table)


def read_records(
    tables: Sequence[Table], settings: Settings, by_dates: bool, reading: Reading
) -> list[Record]:
    """Where the time is counted `by_dates`, the records have no hours yet."""
    modes = [reading.names(table, "damage" if "damage" in table else "mode") for table in tables]
    by_mode = any(
        mode and not means_all(mode) and event_of(mode) in (None, "failure") for own in modes for mode in own
    )
    units = [_units(table, by_dates, reading) for table in tables]
    named = any(map(any, units))
    records: list[Record] = []
    listed: Counter[object] = Counter()
    for table, own_modes, own_units in zip(tables, modes, units, strict=True):
        if named and not all(own_units):
            for index in (at for at, unit in enumerate(own_units) if not unit):
                message = "this row names no Installation, as others do"
                reading.refuse("no-installation", table.cell("installation", index), message, "give it one")
        seen: Counter[object] = Counter()
        for each in _rows(table, own_modes if by_mode else None, own_units, settings, by_dates, reading):
            # Exports overlap: a dated row that an earlier table has is the same event.
            seen[same := (each.installation, each.date, each.mode, each.hours, each.failures)] += 1
            if not each.date or seen[same] > listed[same]:
                records.append(each)
        listed |= seen
    if len(tables) > 1 and not named and not by_dates and not all(each.date for each in records):
        totals = [sum(hours for hours in table.numbers("hours").tolist() if hours > 0) for table in tables]
        message = (
            f"the {len(tables)} tables of hours were joined as one record, though they may cover the same "
            "time"
        )
        question = inform(
            "tables-joined", tables[1].place, message, "give each row its Date or its Installation"
        )
        reading.doubts.append(Doubt(question, sum(totals[1:]) if len(set(totals)) == 1 else 0.0))
    if all(each.date for each in records):
        records.sort(key=lambda each: (each.date or date.min, {"start": -1, "end": 1}.get(each.event, 0)))
    return records


def _units(table: Table, by_dates: bool, reading: Reading) -> list[str | None]:
    """A tagged machine has one calendar, wherever it has stood."""
    if by_dates and any(each.setting == "tag" and each.settled not in (None, "Read") for each in table.spare):
        return [None] * len(table)
    return reading.names(table, "installation")


def _is_counted(table: Table) -> bool:
    """A work order or a failure's date is one failure at most, unless a column of the file says more.

    The ledger's trial of a priority or a crew's size as Failures stands in no column.
    """
    one_each = any(key in table for key in ("breakdown", "order_type", "failed_on"))
    return "failures" in table and (not one_each or any(table.columns["failures"].columns))


def _order(table: Table) -> Sequence[int]:
    """The rows as they stand, unless a column of years shows that the newest is first."""
    for each in table.spare:
        years = list(takewhile(_YEAR.fullmatch, (show(cell or "") for cell in each.cells)))
        if len(years) == len(table) > 1 and years[0] > years[-1] and years == sorted(years, reverse=True):
            return range(len(table) - 1, -1, -1)
    return range(len(table))


def _rows(
    table: Table,
    modes: list[str | None] | None,
    units: list[str | None],
    settings: Settings,
    by_dates: bool,
    reading: Reading,
) -> Iterator[Record]:
    counted, dates = _is_counted(table), dates_of(table)
    events = read_events(table, whole_of(table), units, settings, reading)
    counts, times = table.numbers("failures").tolist(), table.numbers("hours").tolist()
    dating = [key for key in DATES if key in table] or ["date"]
    unreadable = {index for column in table.columns.values() for index in column.problems}
    first_dates, unsorted = table.dates(dating[0]), []
    for index in _order(table):
        event, mode, when = events[index], modes[index] if modes else None, dates[index]
        hours, count = 0.0 if by_dates else times[index], counts[index]
        if not counted or (math.isnan(count) and event != "failure"):
            count = float(event == "failure")
        dated = dating[0] if first_dates[index] or not when else dating[-1]
        if index in unreadable or (
            not count and event == "none" and (math.isnan(hours) or (by_dates and not when))
        ):
            continue
        faults = [
            (math.isnan(hours), "hours", "Hours is blank", "write 0 if this row's hours are on another row"),
            (hours < 0, "hours", "Hours cannot be negative", "correct it"),
            (by_dates and not when, dated, "this row has no date", "give it one, as near as is known"),
            (math.isnan(count), "failures", "Failures is blank", "write 0 if there were none"),
            (
                means_all(mode),
                "mode",
                "a row for all modes would count their failures twice",
                "remove it, or label it Total",
            ),
            (
                event_of(mode) == "none" and counted and count > 0,
                "mode",
                "this row says that nothing failed, but has failures",
                "give it 0 under Failures",
            ),
        ]
        if found := [each for wrong, *each in faults if wrong]:
            for key, message, remedy in found:
                reading.refuse("impossible-record", table.cell(str(key), index), str(message), str(remedy))
            continue
        if modes and count and not mode and not counted:
            unsorted.append(index)
        if not modes or not (count or (counted and event == "failure")):
            mode = None
        elif count:
            mode = mode or UNKNOWN
        places = table.cell(dated if by_dates else "hours", index), table.cell(dated, index)
        yield Record(hours, int(count), counted, mode, when, units[index], *places, event)
    if unsorted and not by_dates:
        message = "rows with no failure mode were counted as failures of unknown mode"
        reading.inform(
            "no-mode", table.cell("mode", unsorted[0]), message, "write End for hours that ended without one"
        )
    if not counted and (skipped := [each.place for each in table.skipped if each.reason == NO_READING]):
        lacking, remedy = (
            ("date", "give each its date") if by_dates else ("hours", "write 0 hours to count one")
        )
        question = inform(
            "uncounted-rows",
            skipped[0],
            f"rows with no {lacking} were not counted as failures: {len(skipped):,}",
            remedy,
        )
        reading.doubts.append(Doubt(question, more_failures=len(skipped)))
