"""Bare fractions under a % header, where 0.35 may mean 35 % and would be read a hundred times too small."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlcorrosion.model.questions import Question, inform, refuse
from xlcorrosion.model.schema import Measure
from xlcorrosion.model.sheet import Cell, Percent, Sheet, quote
from xlcorrosion.model.table import Column
from xlcorrosion.model.units import PERCENT, Unit
from xlcorrosion.reading.numbers import own_unit


def check_shares(
    sheet: Sheet, column: Column, cells: Sequence[Cell], units: Sequence[Unit | None]
) -> tuple[Column, list[Question]]:
    """The column without the cells that are in doubt, and any question about the whole."""
    kind = column.field.kind
    if not isinstance(kind, Measure) or kind.unit.dimension != PERCENT.dimension:
        return column, []
    percents = np.asarray(column.values, dtype=float) * PERCENT.per(kind.unit)
    small = np.flatnonzero((percents > 0) & (percents <= 1)).tolist()
    bare = [at for at in small if units[at] == PERCENT and own_unit(cells[at]) is None]
    if not bare:
        return column, []

    def doubt(at: int) -> str:
        return f"{quote(cells[at])} could be {percents[at]:.6g} % or {100 * percents[at]:.6g} %"

    # Among cells formatted as percentages, a plain one is most likely one that lost its format.
    if any(isinstance(cell, Percent) for cell in cells):
        values = np.array(column.values, dtype=float)
        values[bare] = np.nan
        found = {at: f"{doubt(at)}; format it as a percentage, as others in its column are" for at in bare}
        return replace(column, values=values, problems=column.problems | found), []
    largest = max((at for at in bare if percents[at] < 1), key=lambda at: percents[at], default=None)
    if largest is None:
        return column, []
    place, label = sheet.place(column.rows[largest], column.columns[largest]), column.field.label
    if np.nanmax(percents) <= 1:
        message = f"no {label} is above 1 %, so these look like fractions: {doubt(largest)}"
        remedy = f'if they are, set "{label} unit" to fraction'
        return column, [refuse("fractions", place, message, remedy, label)]
    message = f"{label} {quote(cells[largest])} was read as {percents[largest]:.6g} %, as is any like it"
    return column, [inform("fractions", place, message, "if it is a fraction of the wall, correct it", label)]
