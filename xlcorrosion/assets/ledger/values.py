"""What a column of raw cells holds, told from the cells themselves."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.questions import BadValue
from xlcorrosion.model.sheet import Cell, Unusable, show
from xlcorrosion.model.units import Unit
from xlcorrosion.model.words import BRACKETS, means_missing
from xlcorrosion.reading import dates, numbers
from xlcorrosion.reading.names import unit_of

Floats = NDArray[np.float64]


@dataclass
class Values:
    """Each list has an entry for every cell."""

    spare: Spare

    @cached_property
    def distinct(self) -> list[Cell]:
        cells = dict.fromkeys(self.spare.cells)
        return [cell for cell in cells if not (means_missing(cell) or isinstance(cell, Unusable))]

    @cached_property
    def _parsed(self) -> dict[Cell, tuple[float, Unit | None]]:
        figures = [cell for cell in self.distinct if numbers.is_number(cell)]
        mark, found = numbers.decimal_mark(figures), {}
        for cell in figures:
            for tried in (mark, numbers.BOTH):  # A mark in doubt is a decimal one: 1,234 is then a wall.
                with suppress(BadValue):
                    found[cell] = numbers.parse_number(cell, tried)
                    break
        return found

    @cached_property
    def unit(self) -> Unit | None:
        """That of the cells, or else of the header."""
        return next((unit for _, unit in self._parsed.values() if unit), None) or unit_of(self.spare.header)

    @cached_property
    def numbers(self) -> Floats | None:
        """In `unit`, and NaN where there is none. Text among them does not hide them."""
        if not self._parsed:
            return None
        unit = self.unit
        known = {
            cell: value * (unit.per(own) if unit and own and own.dimension == unit.dimension else 1)
            for cell, (value, own) in self._parsed.items()
        }
        return np.array([known.get(cell, np.nan) for cell in self.spare.cells], dtype=float)

    @cached_property
    def whole(self) -> bool:
        return all(value.is_integer() for value, _ in self._parsed.values())

    @cached_property
    def is_sparse(self) -> bool:
        """Whether these are decimals on some rows, with nought or nothing on a third or more."""
        return self.numbers is not None and not self.whole and bool(np.mean(self.numbers > 0) <= 2 / 3)

    @cached_property
    def has_strange_unit(self) -> bool:
        return not self.unit and bool(BRACKETS.search(self.spare.header))

    @cached_property
    def counts_up(self) -> bool:
        """Whether the numbers only number the rows, or are years."""
        values = [value for value, _ in self._parsed.values()]
        if self.unit or not self.whole or not values:
            return False
        if 1950 <= min(values) <= max(values) <= 2100:
            return True
        enough = len(values) > 3 or (len(values) == len(self.spare.cells) > 1 and values[0] <= 1)
        return enough and values == [values[0] + step for step in range(len(values))]

    @cached_property
    def dates(self) -> list[date | None] | None:
        cells = [cell for cell in self.distinct if dates.is_date(cell)]
        order = dates.date_order(cells)
        known: dict[object, date] = {}
        for cell in cells:
            tried = (
                [order]
                if order in (dates.DAY_FIRST, dates.MONTH_FIRST)
                else [dates.DAY_FIRST, dates.MONTH_FIRST]
            )
            for each in tried:
                with suppress(BadValue):
                    known[cell] = min(dates.parse_date(cell, each), known.get(cell, date.max))
        return [known.get(cell) for cell in self.spare.cells] if known else None

    @cached_property
    def texts(self) -> list[str]:
        """The distinct cells that are words."""
        return [cell for cell in self.distinct if isinstance(cell, str) and not numbers.is_number(cell)]

    @cached_property
    def labels(self) -> list[str | None]:
        known = {cell: show(cell) for cell in self.distinct}
        return [known.get(cell) for cell in self.spare.cells]

    @property
    def evidence(self) -> str:
        return "|".join(show(cell) for cell in self.spare.cells if cell is not None)
