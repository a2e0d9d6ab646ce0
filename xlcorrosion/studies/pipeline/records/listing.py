"""The rows of one run as single columns, whichever sheets they stand on."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model import wording
from xlcorrosion.model.bounds import bounds
from xlcorrosion.model.place import Place
from xlcorrosion.model.table import Column, Table
from xlcorrosion.model.units import FRACTION, MM

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Part:
    """Some or all of a table's rows."""

    table: Table
    indices: Indices

    @property
    def reach(self) -> tuple[float, float]:
        """The least and greatest distance, in metres; NaN where there is none."""
        distances = self.table.numbers("distance")[self.indices]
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
        return np.concatenate([part.table.numbers(key)[part.indices] for part in self.parts])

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
                for at in np.flatnonzero(np.isin(part.indices, list(own))).tolist():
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
