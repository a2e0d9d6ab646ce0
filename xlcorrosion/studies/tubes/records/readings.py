"""A file's tables as a list of remaining walls and a list of marks, each with its cell."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model import remedies, wording
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, inform, parted, refuse, withhold
from xlcorrosion.model.table import Table
from xlcorrosion.studies import suspects
from xlcorrosion.studies.tubes.records import remarks
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.codes import Code, code_of, year_in
from xlcorrosion.studies.tubes.records.entries import Mark, Reading
from xlcorrosion.studies.tubes.records.measures import bounds_in, impossible, wall_of
from xlcorrosion.studies.tubes.records.names import Names, names_in
from xlcorrosion.studies.tubes.schema import LAYOUT, LISTS, MEASURES, SHARES

_UNIT = 'write a number, or give the header the unit of its bounds, as in "Wall loss (%)"'


@dataclass
class Listing:
    """`needs_nominal` says that some rows give only a loss, which cannot yet be turned into a wall."""

    readings: list[Reading] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    problems: list[Question] = field(default_factory=list)
    notes: list[Question] = field(default_factory=list)
    needs_nominal: bool = False


def read_tables(tables: tuple[Table, ...], basis: Basis) -> Listing:
    found = Listing()
    for table, names in zip(tables, names_in(tables), strict=True):
        if table.layout is LISTS:
            _read_list(table, names, basis, found)
        else:
            _TableReader(table, names, basis, found).read()
    tables = tuple(each for each in tables if each.layout is not LISTS)
    undated = [table for table in tables if "date" not in table and "age" not in table]
    if len(tables) > 1 and basis.inspection_date is None:
        message = "this is one of several tables, so it needs a Date or Age column, or an Inspection date"
        found.problems += [refuse("undated-table", each.place, message + each.date_hint) for each in undated]
    elif len(undated) > 1:
        message = f"{len(undated)} tables with no dates were taken as one inspection"
        found.notes.append(inform("tables-joined", None, message))
    elif undated and undated[0].date_hint and basis.inspection_date is None:
        found.notes.append(inform("bare-date", None, f"the readings have no date{undated[0].date_hint}"))
    return found


def _read_list(table: Table, names: Names, basis: Basis, found: Listing) -> None:
    """Tubes with no readings, of which a column or the name of the sheet must say something."""
    said, whole = remarks.of_rows(table), code_of(table.place.sheet or "")
    unexplained = []
    for index, (name, when) in enumerate(zip(names, table.dates("date"), strict=True)):
        place = table.cell("column" if "column" in table else "tube", index)
        own = said.get(index, []) + ([(whole, table.place.sheet or "", place)] if whole else [])
        if not (name and any(map(str.isdigit, name))):
            continue
        unexplained += [] if own else [place]
        for code, text, at in own:
            # A "Plug list" may as well be of the plugs to come.
            if code is Code.PLUG or (code is Code.PLUGGED and when and basis.today.is_before(when)):
                code = Code.TO_PLUG
            day = when or _year_end(code, text, None)
            found.marks.append(
                Mark(place=at, cell=basis.at(at), tube=name, date=day, age=None, code=code, text=text)
            )
    if unexplained:
        message = (
            f"nothing that is understood is said of {wording.counted(len(unexplained), 'tube')} in this list"
        )
        remedy = (
            'if they are plugged, add a column that says "Plugged"; if it has readings, say what their '
            f"header means under Names in the site workbook; {remedies.REVIEW}"
        )
        found.notes.append(withhold("tube-list-unread", unexplained[0], message, remedy))


def _year_end(code: Code, text: str, listed: date | None) -> date | None:
    """When a mark such as "Plugged 2019" is from, if that is before the year of its list."""
    year = year_in(text) if code in (Code.PLUGGED, Code.REPLACED) else None
    return date(year, 12, 31) if year and (listed is None or year < listed.year) else None


class _TableReader:
    def __init__(self, table: Table, names: Names, basis: Basis, found: Listing) -> None:
        self.table, self.basis, self.found = table, basis, found
        self.values = {key: table.numbers(key).tolist() for key in MEASURES if key in table}
        self.bounds = {key: bounds_in(table, key) for key in self.values}
        self.remarks, self.blanks = remarks.of_rows(table), remarks.of_blanks(table)
        self.names, self.dates = names, table.dates("date")
        self.ages = [None if math.isnan(each) else each for each in table.numbers("age").tolist()]

    def read(self) -> None:
        table, found = self.table, self.found
        if not len(table):
            found.problems.append(
                refuse("no-readings", table.place, "there are no readings under these headers")
            )
        if "wall" in self.values and len(self.values) > 1 and self.basis.nominal is None:
            message = "losses and pit depths beside the walls were not used, as they need the nominal wall"
            found.notes.append(inform("losses-unused", None, message, remedies.give("Nominal wall")))
        found.problems += self._unreadable()
        for index in range(len(table)):
            self._read_row(index)

    def _unreadable(self) -> Iterator[Question]:
        """What the reader left to the study, and it cannot read either: a bound in no known unit, say."""
        for key, values in self.values.items():
            for index, text in self.table.columns[key].unread.items():
                left = LAYOUT.explains and LAYOUT.explains(key, text)
                if left and index not in self.bounds[key] and not code_of(text):
                    message = self.table.columns[key].problems[index]
                    yield refuse("unreadable-value", self.table.cell(key, index), parted(message)[0], _UNIT)
            given = [(value, index) for index, value in enumerate(values) if not math.isnan(value)]
            # A slip that runs through a whole column, and would make every tube look sound.
            if key.startswith("wall_loss") and given and min(given)[0] < 0 and max(given)[0] <= 0:
                message = "no wall loss here is above zero, so no tube would have thinned"
                yield refuse(
                    "negative-losses", self.table.cell(key, min(given)[1]), message, "give losses as positive"
                )

    def _read_row(self, index: int) -> None:
        said = list(self.remarks.get(index, ()))
        walls: list[tuple[float, bool, str]] = []
        filled = False
        for key, values in self.values.items():
            value, sized, column = values[index], True, self.table.columns[key]
            if index in self.bounds[key]:
                safe, value = self.bounds[key][index]
                wall = wall_of(key, value, self.basis)
                # The true wall may be on either side of the limit.
                if wall is not None and safe is not None and safe == self.basis.fails(wall):
                    said.append((Code.UNSIZED, column.unread[index], self.table.cell(key, index)))
                    if safe:
                        continue
                sized = not safe
            elif code := code_of(column.unread.get(index, "")):
                said.append((code, column.unread[index], self.table.cell(key, index)))
                continue
            filled |= not math.isnan(value) or index in column.problems
            if not math.isnan(value) and (wall := self._checked(key, value, index)) is not None:
                walls.append((wall, sized, key))
        codes = {code for code, *_ in said}
        if not filled and codes and codes <= {Code.SOUND, Code.DEFORMED}:
            filled, key = True, next(iter(self.values))
            walls += [(self.basis.nominal, False, key)] if self.basis.nominal is not None else []
        if filled:
            self.found.problems += self._time_problems(index)
            self.found.needs_nominal |= self.basis.nominal is None and not walls and not self.found.problems
        elif not said:
            said.append(self.blanks[index])
        if walls:
            self._add_reading(index, *min(walls, key=lambda each: (each[0], not each[1])))
        for code, text, place in said:
            self._add_mark(index, code, text, place, filled)

    def _add_reading(self, index: int, wall: float, sized: bool, key: str) -> None:
        when, place = self.dates[index], self.table.cell(key, index)
        reading = Reading(
            place=place,
            cell=self.basis.at(place),
            tube=self.names[index],
            date=when,
            age=self.ages[index],
            wall=wall,
            sized=sized,
            measure=key,
            timed_at=self.table.cell("date" if when else "age", index),
        )
        self.found.readings.append(reading)

    def _add_mark(self, index: int, code: Code, text: str, place: Place, read: bool) -> None:
        if code is Code.SOUND or (code is Code.OBSTRUCTED and read):
            return
        if code is Code.PLUG:
            code = Code.TO_PLUG if read else Code.PLUGGED
        if code is Code.PLUGGED and (year := year_in(text)) and self.basis.today.is_before(date(year, 1, 1)):
            code = Code.TO_PLUG
        when, age = self.dates[index], self.ages[index]
        if earlier := _year_end(code, text, when or self.basis.inspection_date):
            when, age = earlier, None
        # A tube with no name is known by the cell of its reading.
        cell = self.basis.at(self.table.cell(next(iter(self.values)), index))
        if read and self.found.readings and self.found.readings[-1].place.row == place.row:
            cell = self.found.readings[-1].cell
        name = self.names[index]
        cell = self.basis.at(place) if name else cell
        self.found.marks.append(
            Mark(place=place, cell=cell, tube=name, date=when, age=age, code=code, text=text)
        )

    def _checked(self, key: str, value: float, index: int) -> float | None:
        wall = wall_of(key, value, self.basis)
        if fault := impossible(key, value, wall, self.basis):
            name = self.table.layout.column(key).label.lower()
            shown = f"{value:g} %" if key in SHARES else self.basis.given(value)
            message = f"{'an' if name[0] == 'i' else 'a'} {name} of {shown} {fault}"
            self.found.problems.append(refuse("impossible-reading", self.table.cell(key, index), message))
            return None
        return wall

    def _time_problems(self, index: int) -> list[Question]:
        table, when, age = self.table, self.dates[index], self.ages[index]
        faults = {}
        if when is None and age is None:
            blank = (
                key for key in ("date", "age") if key in table and index not in table.columns[key].problems
            )
            faults = {key: f"this reading has no {key}" for key in blank}
        if age is not None and age < 0:
            faults["age"] = f"an age of {age:g} days is impossible, as it is negative"
        if early := suspects.before_service(when, self.basis.in_service):
            faults["date"] = early
        return [refuse("impossible-time", table.cell(key, index), message) for key, message in faults.items()]
