"""The rows of one run as single columns, whichever sheets they stand on."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.bounds import bounds
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Column, Table
from xlcorrosion.model.units import FOOT, FRACTION, METRE, MM

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

_STATION = re.compile(r"(\d+) ?\+ ?(\d{2,3})(?:[.,](\d+))?")


@dataclass(frozen=True, eq=False)
class Part:
    """Some or all of a table's rows."""

    table: Table
    indices: Indices

    @cached_property
    def stations(self) -> dict[int, float]:
        """Distances written as a surveyor's 12+34.5 ft or 12+345 m, in metres, by record of the table."""
        column, found = self.table.columns.get("distance"), {}
        for at, text in column.unread.items() if column else ():
            if column and (match := _STATION.fullmatch(text)):
                feet = len(match[2]) == 2
                if column.unit is None or feet == (column.unit.system == "US"):
                    found[at] = (
                        float(f"{match[1]}{match[2]}.{match[3] or 0}") * (FOOT if feet else METRE).size / 1000
                    )
        return found

    def numbers(self, key: str) -> Floats:
        values = self.table.numbers(key)
        if key == "distance" and self.stations:
            values = values.copy()
            values[list(self.stations)] = list(self.stations.values())
        return values[self.indices]

    @property
    def reach(self) -> tuple[float, float]:
        """The least and greatest distance, in metres; NaN where there is none."""
        distances = self.numbers("distance")
        return float(np.fmin.reduce(distances)), float(np.fmax.reduce(distances))


class Listing:
    """Rows are counted through the parts in turn."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = tuple(parts)
        self._starts = [0, *accumulate(len(part.indices) for part in parts)]
        self.rows = np.concatenate([np.array(part.table.rows)[part.indices] for part in parts])
        self.sheets = [each for part in parts for each in [part.table.place.sheet] * len(part.indices)]
        self.files = [each for part in parts for each in [part.table.place.file] * len(part.indices)]

    def __len__(self) -> int:
        return self._starts[-1]

    def sections(self) -> Iterator[tuple[Part, slice]]:
        return zip(self.parts, map(slice, self._starts, self._starts[1:]), strict=False)

    def column(self, key: str) -> Column | None:
        """The first such column, for its header and unit."""
        return next((part.table.columns[key] for part in self.parts if key in part.table), None)

    def numbers(self, key: str) -> Floats:
        return np.concatenate([part.numbers(key) for part in self.parts])

    def texts(self, key: str) -> list[str | None]:
        found: list[str | None] = []
        for part in self.parts:
            found += map(part.table.texts(key).__getitem__, part.indices.tolist())
        return found

    def problems(self, key: str) -> dict[int, str]:
        """Why cells of a column could not be read, by row."""
        found = {}
        for part, span in self.sections():
            if key in part.table and (own := part.table.columns[key].problems):
                unread = own.keys() - (part.stations.keys() if key == "distance" else set())
                for at in np.flatnonzero(np.isin(part.indices, list(unread))).tolist():
                    found[span.start + at] = own[part.indices[at]]
        return found

    def depth_bounds(self, key: str) -> dict[int, tuple[bool, float]]:
        """Depths such as "<10" and ">80", by row: whether each is an upper bound, and its value."""
        found = {}
        for part, span in self.sections():
            column = part.table.columns.get(key)
            if column and (own := bounds(column, FRACTION if key == "depth_share" else MM)):
                for at in np.flatnonzero(np.isin(part.indices, list(own))).tolist():
                    found[span.start + at] = own[part.indices[at]]
        return found

    def place(self, index: int, key: str = "") -> Place:
        """A row, or its cell in the column `key`."""
        at = bisect_right(self._starts, index) - 1
        part = self.parts[at]
        return part.table.cell(key, int(part.indices[index - self._starts[at]]))

    def row(self, index: int) -> str:
        """A row's number, with its sheet or file where there are several."""
        tables = [part.table.place for part in self.parts]
        within = [
            self.sheets[index] if len({each.sheet for each in tables}) > 1 else None,
            self.files[index] if len({each.file for each in tables}) > 1 else None,
        ]
        return " of ".join(filter(None, [str(self.rows[index]), *within]))

    def named(self, indices: Sequence[int]) -> str:
        """The first few of some rows, and a count of the rest."""
        names = [*map(self.row, indices[:5]), *[""] * (len(indices) - 5)]
        return f"row{'s' * (len(indices) > 1)} {wording.some(names, 5)}"
