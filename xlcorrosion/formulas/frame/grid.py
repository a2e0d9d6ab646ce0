"""Whatever was passed for an argument, as a rectangle of cells."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from xlcorrosion.formulas.frame.cells import FIRST_ERROR, LAST_ERROR, BadCell, Unreadable, is_blank
from xlcorrosion.methods.checks import Floats

_SEQUENCES: tuple[type[Any], ...] = (list, tuple, range, np.ndarray)
_PLAIN_NUMBERS = {float, int, np.float64}
_BLOCK = 1024


class Grid(NamedTuple):
    """`cells` runs row by row and stops at the last one in use; `rows` and `columns` are as selected."""

    cells: Sequence[Any]
    rows: int
    columns: int

    @property
    def size(self) -> int:
        return self.rows * self.columns

    def padded(self, length: int) -> list[Any]:
        return [*self.cells, *[None] * (length - len(self.cells))]

    def place(self, index: int) -> str:
        """Where a cell is, counted from the corner of the selection."""
        row, column = divmod(index, self.columns)
        if self.columns == 1:
            return f"row {row + 1}"
        return f"column {column + 1}" if self.rows == 1 else f"row {row + 1}, column {column + 1}"

    def unreadable(self, name: str, index: int, problem: BadCell) -> Unreadable:
        return Unreadable(
            name, f"{self.place(index)} holds {problem}" if self.size > 1 else f"holds {problem}"
        )


def to_grid(name: str, value: Any) -> Grid:
    """A flat list is a column. A flat tuple is a row, which is how COM passes a constant such as {1,2}."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, _SEQUENCES):
        return Grid(() if is_blank(value) else (value,), 1, 1)
    if not len(value):
        return Grid((), 1, 1)
    if not isinstance(value[0], _SEQUENCES):
        cells = _trimmed(list(value))
        return Grid(cells, 1, len(value)) if isinstance(value, tuple) else Grid(cells, len(value), 1)
    try:
        (columns,) = set(map(len, value))
    except (TypeError, ValueError):
        raise Unreadable(name, "its rows differ in length") from None
    return Grid(_trimmed(list(chain.from_iterable(value))), len(value), max(columns, 1))


def _trimmed(cells: list[Any]) -> list[Any]:
    end = len(cells)
    # A whole column is a million blanks: pass over them a block at a time.
    while end >= _BLOCK and cells[end - _BLOCK : end].count(None) == _BLOCK:
        end -= _BLOCK
    while end and is_blank(cells[end - 1]):
        end -= 1
    return cells[:end]


def plain_numbers(cells: Sequence[Any]) -> Floats | None:
    """The cells as an array when all are finite numbers, which needs no look at each; otherwise None."""
    if not cells or not set(map(type, cells)) <= _PLAIN_NUMBERS:
        return None
    try:
        numbers = np.array(cells, dtype=float)
    except OverflowError:
        return None
    if np.abs(numbers).max() < -LAST_ERROR:
        return numbers
    errors = (numbers >= FIRST_ERROR) & (numbers <= LAST_ERROR)
    return numbers if np.isfinite(numbers).all() and not errors.any() else None
