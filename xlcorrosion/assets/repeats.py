"""Readings that stand in more than one of an asset's files, as when each year's file repeats the history."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import isclose, isnan

from xlcorrosion.model.questions import Question, withhold
from xlcorrosion.model.schema import Kind, Layout
from xlcorrosion.model.table import Table
from xlcorrosion.model.work import item_key

_MOST_ASKED = 10
_Key = tuple[object, ...]


@dataclass(frozen=True)
class _Reading:
    table: Table
    index: int
    values: tuple[object, ...]


def once_each(files: Sequence[Sequence[Table]]) -> tuple[list[Table], list[Question]]:
    """The files' tables, oldest first, with each repeated reading kept where most is said of it.

    Differing readings of one item and day are all kept, so that the worse is judged, and are asked about.
    """
    groups: dict[_Key, dict[int, list[_Reading]]] = defaultdict(lambda: defaultdict(list))
    for number, tables in enumerate(files):
        others = {
            day for at, each in enumerate(files) if at != number for table in each for day in _days(table)
        }
        for table in tables:
            _gather(table, others, number, groups)
    dropped: dict[int, set[int]] = defaultdict(set)
    questions = []
    for key, by_file in groups.items():
        # The fullest first, and of equals the latest.
        kept, *rest = reversed(sorted(by_file.values(), key=_fullness))  # noqa: C413
        for readings in rest:
            common = _in_common(readings, kept)
            if common == len(readings):
                # An item's reading does no harm twice, so it stays if it alone has a remark or a renewal.
                if not key[-1] or _words(readings) <= _words(kept):
                    for each in readings:
                        dropped[id(each.table)].add(each.index)
                continue
            if key[-1] or 2 * common > len(readings):
                questions.append(_disagreement(readings, kept, named=bool(key[-1])))
            kept = [*kept, *readings]
    left = [_without(table, dropped[id(table)]) for tables in files for table in tables]
    return [table for table in left if len(table)], _few(questions)


def event_dates(layout: Layout) -> list[str]:
    """In a list of events, such as work orders, the columns whose dates are the records themselves."""
    dated = {each.key for each in layout.columns if each.kind is Kind.DATE}
    return [] if layout.names else [key for key in layout.measured if key in dated]


def _days(table: Table) -> list[_Key]:
    ages = [None if isnan(age) else age for age in table.numbers("age").tolist()]
    days = table.dates(next((key for key in event_dates(table.layout) if key in table), "date"))
    return [(table.layout, day, None if day else age) for day, age in zip(days, ages, strict=True)]


def _gather(
    table: Table, shared: set[_Key], number: int, groups: dict[_Key, dict[int, list[_Reading]]]
) -> None:
    days = _days(table)
    if shared.isdisjoint(days):
        return
    layout = table.layout
    names = [list(table.columns[key].values) for key in layout.names if key in table]
    columns = [table.columns[key] for key in layout.measured if key in table]
    columns = [each for each in columns if each.field.numeric] or columns
    measured = [(list(each.values), each.unread) for each in columns]
    for index, day in enumerate(days):
        if day in shared:
            name = tuple(item_key(str(each[index])) for each in names if _has(each[index]))
            values = tuple(
                unread.get(index) or (each[index] if _has(each[index]) else None) for each, unread in measured
            )
            values = tuple(each for each in values if each is not None)
            if values or not name:  # A location that one file could not read does not gainsay the other.
                groups[(*day, name)][number].append(_Reading(table, index, values))


def _has(value: object) -> bool:
    return value is not None and not (isinstance(value, float) and isnan(value))


def _cells(reading: _Reading) -> list[object]:
    table, index = reading.table, reading.index
    cells = [each.values[index] for each in table.columns.values()]
    cells += [each.cells[index] for each in table.spare if not each.settled]
    return list(filter(_has, cells))


def _fullness(readings: Sequence[_Reading]) -> tuple[int, int]:
    return len(readings), len(_cells(readings[0]))


def _words(readings: Sequence[_Reading]) -> set[str]:
    return {item_key(str(cell)) for each in readings for cell in _cells(each) if not isinstance(cell, float)}


def _in_common(readings: Sequence[_Reading], kept: Sequence[_Reading]) -> int:
    if len(readings) == 1 and len(kept) < 50:
        return any(_alike(readings[0].values, each.values) for each in kept)
    ones, others = (Counter(tuple(map(_rounded, each.values)) for each in side) for side in (readings, kept))
    return (ones & others).total()


def _alike(ones: tuple[object, ...], others: tuple[object, ...]) -> bool:
    """One may have been rounded in another unit: 0.280 in is 7.11 mm."""
    return len(ones) == len(others) and all(
        isclose(one, other, rel_tol=0.001)
        if isinstance(one, float) and isinstance(other, float)
        else one == other
        for one, other in zip(ones, others, strict=True)
    )


def _rounded(value: object) -> object:
    return f"{value:.6g}" if isinstance(value, float) else value


def _disagreement(readings: Sequence[_Reading], kept: Sequence[_Reading], named: bool) -> Question:
    known = {each.values for each in kept}
    here, there = next((each for each in readings if each.values not in known), readings[0]), kept[0]
    place, other = (
        each.table.cell(
            next((key for key in each.table.layout.measured if key in each.table), ""), each.index
        )
        for each in (here, there)
    )
    evidence = ascii([tuple(map(_rounded, each.values)) for each in (here, there)])
    if named:
        message = f"this reading differs from that of the same item and date at {other}"
        return withhold(
            "readings-disagree", place, message, "correct one of the two, or its date", "", evidence
        )
    message = f"most of these readings, but not all, repeat those from {other}, and may be counted twice"
    return withhold("readings-overlap", place, message, "keep each reading in one file", "", evidence)


def _few(questions: list[Question]) -> list[Question]:
    if len(questions) <= _MOST_ASKED:
        return questions
    rest = questions[_MOST_ASKED - 1 :]
    message = f"this reading and {len(rest) - 1:,} more differ from those of another file"
    evidence = "".join(each.evidence for each in rest)
    return [
        *questions[: _MOST_ASKED - 1],
        withhold(rest[0].code, rest[0].place, message, rest[0].remedy, "", evidence),
    ]


def _without(table: Table, indices: set[int]) -> Table:
    return (
        table.take([at for at in range(len(table)) if at not in indices], table.skipped) if indices else table
    )
