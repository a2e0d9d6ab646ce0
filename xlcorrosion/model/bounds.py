"""Cells that give a bound in place of a number, such as "<10" or ">80 %"."""

import re

from xlcorrosion.model.table import Column
from xlcorrosion.model.units import PERCENT, Unit

# "<1,234" stays unreadable, as its mark is in doubt.
_BOUND = re.compile(r"(?:([<≤])|[>≥])=?\s*(\d+(?:[.,]\d{1,2})?|0[.,]\d+)\s*(%?)")


def bounds(column: Column, held_in: Unit) -> dict[int, tuple[bool, float]]:
    """By index: whether it is an upper bound, and its value. Those whose unit is not plain are left out."""
    found = {}
    for index, text in column.unread.items():
        if match := _BOUND.fullmatch(text):
            value = float(match[2].replace(",", "."))
            unit = PERCENT if match[3] else column.unit or (PERCENT if "%" in column.header else None)
            if unit and unit.dimension == held_in.dimension:
                found[index] = bool(match[1]), value * unit.size / held_in.size
    return found
