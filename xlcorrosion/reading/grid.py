"""Columns that each hold one position of a survey, such as 0°, 90°, 180° and 270°."""

import re

from xlcorrosion.model.sheet import Cell
from xlcorrosion.model.units import MM, Unit, find_unit
from xlcorrosion.model.words import BRACKETS, shipped, squeeze
from xlcorrosion.reading.names import Vocabulary
from xlcorrosion.reading.wide import Inspection

_ANGLE = re.compile(r"\d{1,3} ?(?:[°º]|deg)", re.IGNORECASE)


def grid(parts: dict[int, list[Cell]], names: Vocabulary, unit: Unit | None) -> dict[int, Inspection]:
    """Those of these headers that make one grid: angles, or sides of which two are opposite.

    N and E alone may be coordinates. `unit` is for a column that states none.
    """
    found = {at: each for at, cells in parts.items() if (each := _position(cells, names, unit))}
    labels = {squeeze(each.stamp) for each in found.values()}
    angles = sum(label[0].isdigit() for label in labels)
    opposite = any(labels.issuperset(pair) for pair in shipped("thickness")["words"]["opposites"])
    return found if len(labels) == len(found) and (angles > 1 or opposite) else {}


def _position(cells: list[Cell], names: Vocabulary, unit: Unit | None) -> Inspection | None:
    """A header that is a position, with nothing else but a band for the wall and a unit of length."""
    sides = {side for pair in shipped("thickness")["words"]["opposites"] for side in pair}
    labels = []
    for cell in map(str, cells):
        label, stated = cell, find_unit(cell.strip("()[] "))
        if (bracket := BRACKETS.search(cell)) and (stated := find_unit(bracket[0][1:-1])):
            label = cell.replace(bracket[0], "").strip()
        if _ANGLE.fullmatch(label) or squeeze(label) in sides:
            labels.append(label)
            stated = stated if bracket else None
        elif band := next((each for each in names.matches(cell) if each.field.key == "wall"), None):
            stated = band.unit
        elif not stated or (bracket and label):
            return None
        if stated and stated.dimension != MM.dimension:
            return None
        unit = stated or unit
    return Inspection("position", labels[0], None, "wall", unit) if len(labels) == 1 else None
