"""A table's records as rows of a location, and the rows that cannot be."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import words
from xlcorrosion.model.work import item_key
from xlcorrosion.studies import suspects
from xlcorrosion.studies.thickness.records import phrases
from xlcorrosion.studies.thickness.records.basis import Basis
from xlcorrosion.studies.thickness.schema import NAMES

LIMITS = ("required_wall", "owner_minimum", "pressure_minimum", "structural_minimum")
_LENGTHS = (*LIMITS, "nominal_wall")
_APART = (*NAMES, "date", "wall")
Names = tuple[str | None, ...]


@dataclass(slots=True)
class Row:
    """`names` go by `NAMES`. `given` has the row's other filled cells, by key. Lengths are in mm."""

    names: Names
    date: datetime.date | None
    wall: float | None
    given: dict[str, Any]
    table: Table
    index: int
    key: str = "wall"

    @property
    def place(self) -> Place:
        return self.cell(self.key)

    @property
    def renewal(self) -> datetime.date | None:
        """The day from which this row says that the component is new."""
        when: datetime.date | None = self.given.get("replaced_on")
        return when or (self.date if self.given.get("replaced") == "yes" else None)

    @property
    def said(self) -> str | None:
        """The words that stand in place of a reading, such as "No access"."""
        column = self.table.columns[self.key]
        return column.said.get(self.index) or column.unread.get(self.index)

    @property
    def lists_location(self) -> bool:
        """Whether a row with no reading is a location's, and not a heading or a signature."""
        name = next(filter(None, reversed(self.names)))
        dated = "date" in self.table and self.cell("date").row == self.place.row and self.date
        figures = any(isinstance(value, float) for value in self.given.values())
        return not name.endswith(":") and bool(self.said or dated or figures or any(map(str.isdigit, name)))

    def cell(self, key: str) -> Place:
        return self.table.cell(key, self.index)


@lru_cache(maxsize=4096)
def title(names: Names) -> str:
    """A location's name. A bare number that is all of it takes its header's word.

    >>> title((None, "Floor", None, "31", None, None, None)), title(("C-1", None, "2", None, None, "A", None))
    ('Floor / Plate 31', 'C-1 / 2 / A')
    """
    parts = dict(zip(NAMES, names, strict=True))
    for key in ("course", "plate", "nozzle") if not any(names[-2:]) else ():
        if (text := parts[key]) and not phrases.part(text) and key not in words(text):
            parts[key] = f"{key.title()} {text}" if key != "nozzle" or text.isdecimal() else text
    return " / ".join(filter(None, parts.values()))


@lru_cache(maxsize=4096)
def identity(names: Names) -> tuple[str, ...]:
    return tuple(map(item_key, title(names).split(" / ")))


def _values(table: Table, key: str) -> list[Any]:
    if key in table and table.columns[key].field.numeric:
        return [None if math.isnan(each) else each for each in table.numbers(key).round(9).tolist()]
    return table.texts(key)


def _names(table: Table, basis: Basis) -> list[Names]:
    """The asset's own circuit is no part of a name. A tank's sheet may name its floor or roof."""
    columns = {key: table.texts(key) for key in NAMES}
    own = item_key(basis.settings.text("circuit") or "")
    circuits = {each: each if each and item_key(each) != own else None for each in set(columns["circuit"])}
    columns["circuit"] = [circuits[each] for each in columns["circuit"]]
    if basis.tank and "component" not in table and "course" not in table:
        header = table.columns["plate"].header if "plate" in table else ""
        said = (phrases.part(text, True) for text in (header, table.place.sheet or ""))
        part = next(filter(None, said), "floor" if header else None)
        if part in ("floor", "roof"):
            texts = zip(columns["plate"], columns["location"], columns["point"], strict=True)
            columns["component"] = [
                part.title() if any(each) and not phrases.part(" ".join(filter(None, each))) else None
                for each in texts
            ]
    return list(zip(*columns.values(), strict=True))


def read_rows(table: Table, basis: Basis, refusals: list[Question]) -> Iterator[Row]:
    """Rows with no reading are kept: they may give a limit or a renewal, or name a location never read."""
    keys = [key for key in table.columns if key not in _APART]
    cells = zip(*(_values(table, key) for key in keys), strict=True) if keys else [()] * len(table)
    dates = table.dates("date") if "date" in table else [basis.settings.date("inspection_date")] * len(table)
    names, measured = _names(table, basis), next(key for key in table.layout.measured if key in table)
    located = {each[-1] for each in names if each[-2]}
    finest = slice(-2 if "location" in table or "point" in table else 1, None)
    earliest = basis.settings.date("in_service")
    for index, (name, when, wall, values) in enumerate(
        zip(names, dates, _values(table, "wall"), cells, strict=True)
    ):
        given = {key: value for key, value in zip(keys, values, strict=True) if value is not None}
        row = Row(name, when, wall, given, table, index, measured)
        faults = _from_loss(row, basis) if measured != "wall" else {}
        nameless = not any(name[finest]) or (not name[-2] and name[-1] in located)
        if row.wall is None and not (given.get("replaced_on") or given.get("replaced") == "yes" or faults):
            if not nameless:
                yield row
            continue
        if row.wall is None:
            row.date = given.get("replaced_on") or when
        if nameless:
            key = next(key for key in ("location", *reversed(NAMES)) if key in table)
            faults[key] = "no-location", "this reading has no location", "type its name"
        faults |= _faults(row, earliest, basis)
        refusals += [refuse(code, row.cell(key), *rest) for key, (code, *rest) in faults.items()]
        if not faults:
            yield row


_Faults = dict[str, tuple[str, str, str]]
_CORRECT = "correct it"


def _from_loss(row: Row, basis: Basis) -> _Faults:
    """Gives a floor scan's row its wall."""
    loss, share = row.given.get("loss"), row.given.get("loss_share")
    nominal = row.given.get("nominal_wall") or basis.settings.number("nominal_wall")
    if loss is None and share is None:
        return {}
    if not nominal:
        return {row.key: ("no-nominal-wall", "a loss needs the plate's nominal wall", 'give "Nominal wall"')}
    lost = max(loss or 0, (share or 0) * nominal)
    if min(loss or 0, share or 0) < 0 or lost > nominal * (1 + 1e-9):
        return {row.key: ("impossible-value", "this loss is negative or deeper than the plate", _CORRECT)}
    row.wall = round(max(nominal - lost, 0), 9)
    return {}


def _faults(row: Row, earliest: date | None, basis: Basis) -> _Faults:
    faults: _Faults = {}
    given, table = row.given, row.table
    if row.date is None:
        faults["date"] = "no-date", "this reading has no date", "type it"
    elif earliest and (early := suspects.before_service(row.date, earliest)):
        faults["date"] = "before-service", early, "correct one of the two"
    if when := given.get("replaced_on"):
        if early := suspects.before_service(when, earliest):
            faults["replaced_on"] = "before-service", early, "correct one of the two"
        elif basis.today.is_before(when):
            faults["replaced_on"] = "future-date", suspects.in_future(when), "record it once it is done"
    if given.get("replaced") == "yes" and "date" in table and row.cell("date").row == table.place.row:
        remedy = 'with a column for each date, give the date under "Replaced on" instead'
        faults["replaced"] = "no-date", "this renewal has no date", remedy
    if row.wall is not None and row.wall < 0:
        faults["wall"] = "impossible-value", f"a wall of {basis.given(row.wall)} is impossible", _CORRECT
    for key in _LENGTHS:
        if key in given and (
            given[key] < 0 or (given[key] == 0 and key in ("required_wall", "nominal_wall"))
        ):
            what = f"a {table.layout.column(key).label.lower()} of {basis.given(given[key])}"
            faults[key] = "impossible-value", f"{what} is impossible", _CORRECT
    return faults


def previous_rows(rows: list[Row], basis: Basis, refusals: list[Question]) -> list[Row]:
    """A location's readings that are given only beside later ones."""
    dates = {row.date for row in rows if row.wall is not None}
    found: dict[tuple[date, float], Row] = {}
    for row in rows:
        wall, when = row.given.get("previous_wall"), row.given.get("previous_date")
        if wall is None or when in dates - {row.date} or (when is None and len(dates) > 1):
            continue
        place, dated = row.cell("previous_wall"), row.cell("previous_date")
        if when is None:
            refusals.append(
                refuse("no-date", place, "this reading has no date", 'give it under "Previous date"')
            )
        elif wall <= 0:
            message = f"a previous wall of {basis.given(wall)} is impossible"
            refusals.append(refuse("impossible-value", place, message, _CORRECT))
        elif row.date and when >= row.date:
            message = "this is not before the date of the reading"
            refusals.append(refuse("impossible-value", dated, message, _CORRECT))
        elif early := suspects.before_service(when, basis.settings.date("in_service")):
            refusals.append(refuse("before-service", dated, early, "correct one of the two"))
        else:
            found[when, wall] = replace(row, date=when, wall=wall, given={}, key="previous_wall")
    return list(found.values())
