"""A file's tables as one list of remaining walls, each with its cell."""

import math
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.problems import Place, Problem
from xlcorrosion.model.table import Table
from xlcorrosion.studies import slips
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.schema import MEASURES, SHARES

# Decimals of a millimetre: enough to keep any reading, and few enough that 2.1 − 1.3 equals 0.8.
_DECIMALS = 9


@dataclass(frozen=True)
class Reading:
    """One tube's thinnest wall in mm. `date` and `age` (days) are as its own row gives them.

    `measure` is the key of the column that gave it, and `timed_at` the cell of its date or age.
    """

    wall: float
    place: Place
    tube: str | None
    date: date | None
    age: float | None
    measure: str
    timed_at: Place

    @property
    def where(self) -> str:
        return ", ".join(filter(None, [self.tube and f"tube {self.tube}", self.place.within_file]))


@dataclass
class Readings:
    """`needs_nominal` says that some rows give only a loss, which cannot yet be turned into a wall."""

    usable: list[Reading] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    needs_nominal: bool = False

    def at_or_below(self, required: float | None) -> tuple[Reading, ...]:
        """The readings that fail outright, thinnest first."""
        if required is None:
            return ()
        failed = (each for each in self.usable if each.wall <= round(required, _DECIMALS))
        return tuple(sorted(failed, key=lambda each: each.wall))


def read_walls(tables: tuple[Table, ...], basis: Basis) -> Readings:
    found = Readings()
    for table in tables:
        _read_table(table, basis, found)
        if not len(table):
            found.problems.append(Problem(table.place, "there are no readings under these headers"))
    undated = [table for table in tables if "date" not in table and "age" not in table]
    if len(tables) > 1 and basis.inspection_date is None:
        message = "this is one of several tables, so it needs a Date or Age column, or an Inspection date"
        found.problems += [Problem(table.place, message + table.date_hint) for table in undated]
    elif len(undated) > 1:
        found.warnings.append(f"{len(undated)} tables with no dates were taken as one inspection.")
    elif undated and undated[0].date_hint and basis.inspection_date is None:
        found.warnings.append(f"The readings have no date{undated[0].date_hint}.")
    return found


def _read_table(table: Table, basis: Basis, found: Readings) -> None:
    measures = {key: table.numbers(key).tolist() for key in MEASURES if key in table}
    if "wall" in measures and len(measures) > 1 and basis.nominal is None:
        found.warnings.append("Losses and pit depths beside the walls were not used: they need Nominal wall.")
    for key, values in measures.items():
        if message := _misstated(key, [value for value in values if not math.isnan(value)]):
            largest = max(range(len(values)), key=lambda at: (not math.isnan(values[at]), abs(values[at])))
            found.problems.append(Problem(table.cell(key, largest), message))
    rows = zip(_names(table), table.dates("date"), table.numbers("age").tolist(), strict=True)
    for index, (tube, when, days) in enumerate(rows):
        age = None if math.isnan(days) else days
        found.problems += _time_problems(table, index, when, age, basis)
        given = {key: values[index] for key, values in measures.items() if not math.isnan(values[index])}
        found.needs_nominal |= basis.nominal is None and "wall" not in given
        walls = []
        for key, value in given.items():
            place = table.cell(key, index)
            wall = _wall(key, value, basis)
            if fault := _impossible(key, value, wall, basis):
                name = table.layout.column(key).label.lower()
                shown = f"{value:g} %" if key in SHARES else basis.given(value)
                found.problems.append(Problem(place, f"a {name} of {shown} {fault}"))
            elif wall is not None:
                walls.append(
                    Reading(wall, place, tube, when, age, key, table.cell("date" if when else "age", index))
                )
        if walls:
            found.usable.append(min(walls, key=lambda each: each.wall))


def _names(table: Table) -> list[str | None]:
    """Each tube by its row and number. A Row that never repeats only counts the lines of the list."""
    tubes, rows = table.texts("tube"), table.texts("row")
    lines = set(zip(table.rows, rows, strict=True))
    if len(set(rows)) == len(lines):
        return tubes
    named, above = [], None
    for row, tube in zip(rows, tubes, strict=True):
        above = row or above  # It may be given only where it changes.
        named.append(f"{above}-{tube}" if above and tube else tube)
    return named


def _misstated(key: str, values: list[float]) -> str | None:
    """A slip that runs through a whole column, and would make every tube look sound."""
    if key.startswith("wall_loss") and values and min(values) < 0 and max(values) <= 0:
        return "no wall loss here is above zero, so no tube would have thinned: give losses as positive"
    if key in SHARES and any(0 < value < 1 for value in values) and max(values) <= 1:
        return "no value here is above 1 %, so these look like fractions: for 35 % write 35, not 0.35"
    return None


def _wall(key: str, value: float, basis: Basis) -> float | None:
    if key == "wall":
        return round(value, _DECIMALS)
    if basis.nominal is None:
        return None
    return round(basis.nominal - (basis.nominal * value / 100 if key in SHARES else value), _DECIMALS)


def _impossible(key: str, value: float, wall: float | None, basis: Basis) -> str | None:
    # A negative loss is only a tube thicker than nominal.
    if value < 0 and not key.startswith("wall_loss"):
        return "is impossible, as it is negative"
    if wall is None or basis.nominal is None or basis.nominal <= 0:
        return None
    if wall < 0:
        nominal = f"the nominal wall of {basis.given(basis.nominal)}"
        return f"is more than {nominal}: check both, as it would mean that the tube is holed"
    why = slips.impossible_wall(wall, basis.nominal, basis.unit)
    return why and f"puts the tube at {why}"


def _time_problems(
    table: Table, index: int, when: date | None, age: float | None, basis: Basis
) -> list[Problem]:
    faults = {}
    if when is None and age is None:
        faults = {key: f"this reading has no {key}" for key in ("date", "age") if key in table}
    if age is not None and age < 0:
        faults["age"] = f"an age of {age:g} days is impossible, as it is negative"
    if early := slips.before_service(when, basis.in_service):
        faults["date"] = early
    return [Problem(table.cell(key, index), message) for key, message in faults.items()]
