"""A wall, loss or depth as the wall that is left, and whether it can be."""

from dataclasses import replace

import numpy as np

from xlcorrosion.model.bounds import bounds
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import MM, PERCENT
from xlcorrosion.studies import suspects
from xlcorrosion.studies.tubes.records.basis import DECIMALS, Basis
from xlcorrosion.studies.tubes.records.codes import class_of
from xlcorrosion.studies.tubes.schema import REMAINING, SHARES


def as_written(table: Table) -> Table:
    """A column of losses with no unit and no number, whose cells are such as 20-39 %, is of shares."""
    columns = dict(table.columns)
    for key, column in table.columns.items():
        share = f"{key}_share"
        bare = share in SHARES and key not in REMAINING and share not in table and column.unit is None
        if (
            bare
            and np.isnan(table.numbers(key)).all()
            and any("%" in each for each in column.unread.values())
        ):
            columns[share] = replace(columns.pop(key), field=table.layout.column(share), unit=PERCENT)
    return replace(table, columns=columns)


def bounds_in(table: Table, key: str) -> dict[int, tuple[bool | None, float]]:
    """By index: whether the tube is no worse than a value, and that value. None is a class's worst end."""
    column, remaining = table.columns[key], key in REMAINING
    found: dict[int, tuple[bool | None, float]] = {
        index: (upper != remaining, value)
        for index, (upper, value) in bounds(column, PERCENT if key in SHARES else MM).items()
    }
    for index, text in column.unread.items() if key in SHARES else ():
        if ends := class_of(text):
            open_ended = ends[1] == 100 if remaining else ends[0] <= 1
            found[index] = open_ended or None, ends[not remaining]
    return found


def wall_of(key: str, value: float, basis: Basis) -> float | None:
    if key == "wall":
        return round(value, DECIMALS)
    if basis.nominal is None:
        return None
    length = basis.nominal * value / 100 if key in SHARES else value
    return round(length if key in REMAINING else basis.nominal - length, DECIMALS)


def impossible(key: str, value: float, wall: float | None, basis: Basis) -> str | None:
    # A negative loss is only a tube thicker than nominal.
    if value < 0 and not key.startswith("wall_loss"):
        return "is impossible, as it is negative"
    if wall is None or basis.nominal is None or basis.nominal <= 0:
        return None
    if wall < 0:
        nominal = f"the nominal wall of {basis.given(basis.nominal)}"
        return f"is more than {nominal}: check both, as it would mean that the tube is holed"
    why = suspects.impossible_wall(wall, basis.nominal, basis.unit)
    return why and f"puts the tube at {why}"
