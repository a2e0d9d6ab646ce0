"""An asset's tables as the record of each location."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.model.work import item_key
from xlcorrosion.studies.thickness.records import phrases
from xlcorrosion.studies.thickness.records.basis import Basis
from xlcorrosion.studies.thickness.records.rows import (
    LIMITS,
    Names,
    Row,
    identity,
    previous_rows,
    read_rows,
    title,
)


@dataclass(slots=True)
class Record:
    """A location, or one `position` of it. `rows` are oldest first, and the undated last.

    `facts` has the latest row that gives each key. `about` are the texts that say what the location is, the
    surest first. `renewals` are the rows that record one, for any of the location's positions.
    """

    item: str
    position: str | None
    rows: list[Row]
    facts: dict[str, Row]
    renewals: list[Row]
    about: list[str]
    injection: bool

    @property
    def name(self) -> str:
        return f"{self.item} / {self.position}" if self.position else self.item

    @property
    def names(self) -> Names:
        return self.rows[0].names

    def own(self, key: str) -> Any:
        """The value that the location's rows give, or None."""
        row = self.facts.get(key)
        return row.given[key] if row else None

    @property
    def inactive(self) -> bool:
        """A reading since the row that says so puts it back in use."""
        for key, name in (("status", "inactive"), ("active", "no")):
            if (row := self.facts.get(key)) and phrases.is_one_of(row.given[key], name):
                return not any(each.wall is not None and _day(each) > _day(row) for each in self.rows)
        return False


@dataclass
class Records:
    """`used` are the spare columns whose words were acted on. Rows `passed_over` hold only a label."""

    locations: list[Record] = field(default_factory=list)
    refusals: list[Question] = field(default_factory=list)
    passed_over: list[Row] = field(default_factory=list)
    used: set[Place] = field(default_factory=set)


def _day(row: Row) -> date:
    return row.date or date.max


def read_records(tables: tuple[Table, ...], basis: Basis) -> Records:
    """Locations are in the files' order. Names match whatever their case and spacing."""
    found, wholes = Records(), dict[tuple[str, ...], list[Row]]()
    for table in tables:
        if len(table) and "date" not in table and "inspection_date" not in basis.settings:
            remedy = f'add a Date column, or give "Inspection date"{table.date_hint}'
            found.refusals.append(refuse("no-date", table.place, "these readings have no date", remedy))
            continue
        for row in read_rows(table, basis, found.refusals):
            _read_spare(row, table.spare, found.used, not basis.piping)
            wholes.setdefault(identity(row.names), []).append(row)
    previous = any("previous_wall" in table for table in tables)
    for whole in wholes.values():
        item = title(whole[0].names)
        if not any(row.wall is not None or row.renewal or row.lists_location for row in whole):
            found.passed_over += [] if item.endswith(":") else [whole[0]]
            continue
        whole.sort(key=_day)
        shared, points = _facts(whole), _by_position(whole, item, found.refusals)
        renewals = (
            [row for row in whole if row.renewal] if {"replaced", "replaced_on"} & shared.keys() else []
        )
        about, injection = _about(whole[0].names, shared)
        for position, rows in points.items():
            facts = shared | _facts(rows) if position else shared
            if previous:
                rows = sorted([*rows, *previous_rows(rows, basis, found.refusals)], key=_day)
            if len(tables) > 1:
                found.refusals += _namesakes(rows, item)
            found.locations.append(Record(item, position, rows, facts, renewals, about, injection))
    if not found.refusals and all(row.wall is None for each in found.locations for row in each.rows):
        message = "there are no readings under these headers"
        found.refusals.append(refuse("no-readings", tables[0].place, message))
    return found


def _read_spare(row: Row, spare: tuple[Spare, ...], used: set[Place], by_part: bool) -> None:
    """Any column may mark an injection point, since that can only bring a date forward."""
    for column in spare:
        cell = column.cells[row.index]
        if cell is None or column.setting or column.settled:
            continue
        flag = phrases.holds(column.header, "injection_type") and phrases.is_one_of(f"{cell}", "yes")
        if flag or (isinstance(cell, str) and phrases.says_injection(cell)):
            row.given["injection"] = True
            used.add(column.place)
        if isinstance(cell, str) and phrases.holds(column.header, "describing"):
            row.given.setdefault("about", cell)
            if by_part and phrases.part(cell):
                used.add(column.place)


def _facts(rows: list[Row]) -> dict[str, Row]:
    """Of several rows on one date, the greatest limit, rate or nominal wall counts, and the earliest date."""
    facts: dict[str, Row] = {}
    for row in rows:
        for key, value in row.given.items():
            held = facts.get(key)
            other = held.given[key] if held and held.date == row.date else value
            if not (other < value if key == "stated_date" else other > value):
                facts[key] = row
    return facts


def _about(names: Names, facts: dict[str, Row]) -> tuple[list[str], bool]:
    _, component, course, _, nozzle, *_ = names
    kind, about, piping_class = (
        facts[key].given[key] if key in facts else "" for key in ("type", "about", "class")
    )
    texts = [nozzle and "nozzle", course and "course", component, kind, *names[-2:], names[3], about]
    injection = "injection" in facts or any(
        phrases.says_injection(each, True) for each in (kind, piping_class)
    )
    return [each for each in texts if each], injection or any(
        map(phrases.says_injection, filter(None, names))
    )


def _by_position(rows: list[Row], item: str, refusals: list[Question]) -> dict[str | None, list[Row]]:
    """A location's points. With one position in each survey, that only says where the thinnest was."""
    placed = [
        (item_key(at), row) for row in rows if (at := row.given.get("position")) and row.wall is not None
    ]
    if len({(key, row.date) for key, row in placed}) == len({row.date for _, row in placed}):
        return {None: rows}
    if any(row.wall is not None and "position" not in row.table for row in rows):
        return {None: rows}  # Some survey gives only the thinnest, so that is all that can be followed.
    points: dict[str, list[Row]] = {}
    for key, row in placed:
        points.setdefault(key, []).append(row)
    message = f"this reading has no position, as others of {item} have"
    refusals += [
        refuse("no-position", row.cell("position"), message, "type it")
        for row in rows
        if row.wall is not None and "position" not in row.given
    ]
    return {own[0].given["position"]: own for own in points.values()}


def _namesakes(rows: list[Row], item: str) -> Iterator[Question]:
    """Two tables of a file that differ about one name on one day probably mean different places by it."""
    first: dict[tuple[str, date | None], Row] = {}
    for row in (row for row in rows if row.wall is not None):
        other = first.setdefault((row.table.place.file, row.date), row)
        if other.table is not row.table and other.wall != row.wall:
            yield refuse(
                "namesakes",
                row.place,
                f"{item} has another reading of this date at {other.place.within_file}",
                "if they are different places, rename one or add a Component column, and if not, put them in "
                "one table",
            )
            return


__all__ = ["LIMITS", "Record", "Records", "Row", "read_records"]
