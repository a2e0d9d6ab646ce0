"""A file's tables as the rows of each location."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from xlcorrosion.model.problems import Place, Problem
from xlcorrosion.model.table import Table
from xlcorrosion.studies import slips
from xlcorrosion.studies.thickness.basis import Basis

_NAMES = ("component", "location", "point")
_LENGTHS = ("wall", "required_wall", "nominal_wall")


@dataclass(frozen=True)
class Row:
    """Lengths are in mm. `wall` is None on a row that only records a replacement, which `new` may mark."""

    name: str
    replaced_on: date | None
    date: date
    wall: float | None
    required: float | None
    nominal: float | None
    new: bool
    place: Place
    table: Table
    index: int
    position: str | None = None

    def cell(self, key: str) -> Place:
        return self.table.cell(key, self.index)


def read_rows(tables: tuple[Table, ...], basis: Basis) -> tuple[list[list[Row]], list[Problem]]:
    """Each location's rows, oldest first. Names match whatever their case and spacing."""
    found: dict[str, list[Row]] = {}
    problems: list[Problem] = []
    for table in tables:
        if not len(table):
            problems.append(Problem(table.place, "there are no readings under these headers"))
        elif "date" not in table and basis.inspection_date is None:
            message = f"these readings need a Date column, or an Inspection date{table.date_hint}"
            problems.append(Problem(table.place, message))
        else:
            for row in _rows(table, basis, problems):
                found.setdefault(_key(row.name), []).append(row)
    locations = []
    for whole in found.values():
        points = _by_position(whole, problems)
        for rows in points:
            if any("previous_wall" in table for table in tables):
                rows += _previous(rows, basis, problems)
            locations.append(
                sorted(_shared(rows, whole) if len(points) > 1 else rows, key=lambda row: row.date)
            )
    if len(tables) > 1:
        problems += [problem for rows in locations for problem in _namesakes(rows)]
    if not problems and all(row.wall is None for rows in locations for row in rows):
        problems.append(Problem(tables[0].place, "there are no readings under these headers"))
    return locations, problems


def _key(name: str) -> str:
    return "".join(name.casefold().split())


def _by_position(rows: list[Row], problems: list[Problem]) -> list[list[Row]]:
    """A location's points. With one position in each survey, that only says where the thinnest was."""
    placed = [(_key(row.position), row) for row in rows if row.position and row.wall is not None]
    if len({(key, row.date) for key, row in placed}) == len({row.date for _, row in placed}):
        return [list(rows)]
    points: dict[str, list[Row]] = {}
    for key, row in placed:
        points.setdefault(key, []).append(replace(row, name=f"{row.name} / {row.position}"))
    problems += [
        Problem(row.cell("position"), f"this reading has no position, as others of {row.name} have")
        for row in rows
        if row.wall is not None and not row.position
    ]
    return list(points.values())


def _shared(rows: list[Row], whole: list[Row]) -> list[Row]:
    """A point's rows with its location's renewals, and the location's limits where it has none."""
    whole = sorted(whole, key=lambda row: row.date)
    if all(row.required is None for row in rows):
        required = next((row.required for row in reversed(whole) if row.required), None)
        rows = [replace(row, required=required) for row in rows]
    if all(row.nominal is None for row in rows):
        nominal = next((row.nominal for row in reversed(whole) if row.nominal), None)
        rows = [replace(row, nominal=nominal) for row in rows]
    own = {row.place for row in rows}
    renewals = (row for row in whole if (row.new or row.replaced_on) and row.place not in own)
    return rows + [
        replace(row, name=rows[0].name, wall=None, required=None, nominal=None) for row in renewals
    ]


def _rows(table: Table, basis: Basis, problems: list[Problem]) -> Iterator[Row]:
    names = zip(*map(table.texts, _NAMES), strict=True)
    lengths = zip(*(table.numbers(key).tolist() for key in _LENGTHS), strict=True)
    dates = table.dates("date") if "date" in table else [basis.inspection_date] * len(table)
    cells = zip(names, lengths, dates, table.dates("replaced_on"), table.texts("replaced"), strict=True)
    positions = table.texts("position")
    pairs = zip(table.texts("location"), table.texts("point"), strict=True)
    located = {point for location, point in pairs if location}
    for index, (parts, values, when, replaced_on, flag) in enumerate(cells):
        wall, required, nominal = (None if math.isnan(each) else round(each, 9) for each in values)
        new = flag == "yes"
        if wall is None and not (new or replaced_on):
            continue
        when = when if wall is not None else replaced_on or when
        faults = _date_faults(when if wall is not None or not replaced_on else None, replaced_on, basis)
        if when is None:
            faults["date"] = "this reading has no date"
        if not any(parts[1:]) or (not parts[1] and parts[2] in located):
            faults["location" if "location" in table else "point"] = "this reading has no location"
        if new and "date" in table and table.cell("date", index).row == table.place.row:
            faults["replaced"] = 'with a column for each date, give the date under "Replaced on" instead'
        for key, value in zip(_LENGTHS, (wall, required, nominal), strict=True):
            if value is not None and (value < 0 or (value == 0 and key != "wall")):
                faults[key] = f"a {key.replace('_', ' ')} of {basis.given(value)} is impossible"
        problems += [Problem(table.cell(key, index), message) for key, message in faults.items()]
        if when and not faults:
            name, place = " / ".join(filter(None, parts)), table.cell("wall", index)
            yield Row(
                name, replaced_on, when, wall, required, nominal, new, place, table, index, positions[index]
            )


def _previous(rows: list[Row], basis: Basis, problems: list[Problem]) -> list[Row]:
    """A location's readings that are given only beside later ones."""
    dates = {row.date for row in rows if row.wall is not None}
    found: dict[tuple[date, float], Row] = {}
    for row in rows:
        columns, place = row.table.columns, row.cell("previous_wall")
        wall = float(columns["previous_wall"].values[row.index]) if "previous_wall" in columns else math.nan
        when = columns["previous_date"].values[row.index] if "previous_date" in columns else None
        if math.isnan(wall) or when in dates - {row.date} or (when is None and len(dates) > 1):
            continue
        if when is None:
            problems.append(Problem(place, 'this reading has no date; give it under "Previous date"'))
        elif wall <= 0:
            problems.append(Problem(place, f"a previous wall of {basis.given(wall)} is impossible"))
        elif when >= row.date:
            problems.append(Problem(row.cell("previous_date"), "this is not before the date of the reading"))
        elif early := slips.before_service(when, basis.in_service):
            problems.append(Problem(row.cell("previous_date"), early))
        else:
            found[when, wall] = replace(
                row, date=when, wall=round(wall, 9), new=False, replaced_on=None, place=place
            )
    return list(found.values())


def _date_faults(when: date | None, replaced_on: date | None, basis: Basis) -> dict[str, str]:
    faults = {}
    for key, value in (("date", when), ("replaced_on", replaced_on)):
        if early := slips.before_service(value, basis.in_service):
            faults[key] = early
    if replaced_on and basis.today.is_before(replaced_on):
        faults["replaced_on"] = f"{slips.in_future(replaced_on)}; record it once it is done"
    return faults


def _namesakes(rows: list[Row]) -> Iterator[Problem]:
    """Two tables that differ about one name on one day probably mean different places by it."""
    first: dict[date, Row] = {}
    for row in (row for row in rows if row.wall is not None):
        other = first.setdefault(row.date, row)
        if other.table is not row.table and other.wall != row.wall:
            yield Problem(
                row.place,
                f"{row.name} has another reading of this date at {other.place.within_file}; if they are "
                "different places, rename one or add a Component column, and if not, put them in one table",
            )
            return
