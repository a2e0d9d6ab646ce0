"""Running a function over columns given where it takes single values."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.formulas.frame.arguments import Argument
from xlcorrosion.formulas.frame.cells import Unreadable, is_blank, is_heading
from xlcorrosion.formulas.frame.grid import Grid, plain_numbers
from xlcorrosion.formulas.frame.limits import MOST_CELLS
from xlcorrosion.formulas.frame.results import Cell, Partial, refuse, to_cell
from xlcorrosion.formulas.frame.singles import Count, Number, Option, Single
from xlcorrosion.methods.checks import Refusal


class Spread(NamedTuple):
    """A single-valued argument that was given several cells."""

    argument: Argument
    kind: Single
    grid: Grid


class Spill:
    """One call's cells, laid out as Excel broadcasts: a column against a row makes a table.

    `settled` holds the result of each cell that needs no calculation: a blank row, a heading or a refusal.
    """

    def __init__(self, function: str, spreads: Sequence[Spread]) -> None:
        self.function = function
        self.height, self.width = _shape(spreads)
        self.size = self.height * self.width
        cells = [self._broadcast(spread.grid) for spread in spreads]
        self.settled: dict[int, Cell] = dict.fromkeys(self._empty(spreads, cells), "")
        self.columns = {
            spread.argument.name: self._read(spread, column)
            for spread, column in zip(spreads, cells, strict=True)
        }

    def row_by_row(self, compute: Callable[[dict[str, Any]], Any], fixed: dict[str, Any]) -> list[list[Cell]]:
        results: list[Cell] = [""] * self.size
        for index in range(self.size):
            if index not in self.settled:
                try:
                    row = {name: column[index] for name, column in self.columns.items()}
                    results[index] = to_cell(self.function, compute(fixed | row))
                except Exception as problem:
                    results[index] = refuse(self.function, problem)
        return self._laid_out(results)

    def vectorised(
        self, compute: Callable[[dict[str, Any]], Any], fixed: dict[str, Any], numbers: Sequence[str]
    ) -> list[list[Cell]]:
        """One call for all the good rows that share their words and leave out the same numbers."""
        arrays = {name: np.array(self.columns[name], dtype=float) for name in numbers if name in self.columns}
        arrays |= {
            name: np.full(self.size, float(fixed[name])) for name in numbers if fixed.get(name) is not None
        }
        results = np.full(self.size, "", dtype=object)

        def run(shared: dict[str, Any], rows: NDArray[np.intp]) -> None:
            try:
                outcome = compute(fixed | {name: array[rows] for name, array in arrays.items()} | shared)
            except Exception as problem:
                if len(rows) == 1:
                    results[rows] = refuse(self.function, problem)
                else:  # A raised refusal does not say whose it is: halve the rows until it does.
                    for half in np.array_split(rows, 2):
                        run(shared, half)
                return
            partial = outcome if isinstance(outcome, Partial) else Partial(outcome, {})
            values = np.broadcast_to(np.asarray(partial.values, dtype=float), rows.shape)
            results[rows] = values
            for index in sorted({*np.flatnonzero(~np.isfinite(values)).tolist(), *partial.refusals}):
                results[rows[index]] = to_cell(self.function, partial.refusals.get(index, values[index]))

        for shared, rows in self._groups(numbers):
            run(shared, rows)
        return self._laid_out(results.tolist())

    def _groups(self, numbers: Sequence[str]) -> list[tuple[dict[str, Any], NDArray[np.intp]]]:
        good = np.delete(np.arange(self.size), list(self.settled))
        varying = [name for name, column in self.columns.items() if name not in numbers or None in column]
        if not varying:
            return [({}, good)] if len(good) else []
        groups = defaultdict(list)
        for index in good.tolist():
            row = ((name, self.columns[name][index]) for name in varying)
            groups[
                tuple((name, value) for name, value in row if value is None or name not in numbers)
            ].append(index)
        return [(dict(shared), np.array(rows)) for shared, rows in groups.items()]

    def _broadcast(self, grid: Grid) -> list[Any]:
        if grid.rows == 1:
            return grid.padded(self.width) * self.height
        if grid.columns == 1 and self.width > 1:
            return [cell for cell in grid.padded(self.height) for _ in range(self.width)]
        return grid.padded(self.size)

    def _empty(self, spreads: Sequence[Spread], cells: Sequence[list[Any]]) -> list[int]:
        """Blank rows and a row of headings, which stay blank so that results line up with their inputs."""
        blank: Sequence[int] = range(self.size)
        for column in cells:
            blank = [] if set(map(type, column)) == {float} else [i for i in blank if is_blank(column[i])]
            if not blank:
                break
        if all(spread.argument.optional for spread in spreads):
            blank = []  # Only optional arguments vary, and for them a blank is the default.
        top = [(spread.kind, column[0]) for spread, column in zip(spreads, cells, strict=True)]
        headed = (
            min(self.height, self.width) == 1 < self.size
            and any(isinstance(kind, Number) and is_heading(cell) for kind, cell in top)
            and all(is_blank(cell) or _names_column(kind, cell) for kind, cell in top)
        )
        return [0, *blank] if headed else list(blank)

    def _read(self, spread: Spread, cells: list[Any]) -> list[Any]:
        argument, kind, _ = spread
        doubtful: Sequence[int] = range(self.size)
        values = list(cells)
        if isinstance(kind, Number) and not isinstance(kind, Count):
            numbers = plain_numbers(cells)
            if numbers is None:  # Zeros stand in for whatever needs a closer look.
                numbers = plain_numbers([cell if type(cell) is float else 0.0 for cell in cells])
            if numbers is not None:
                values = numbers.tolist()
                doubtful = np.flatnonzero((numbers == 0) | ~kind.accepts(numbers)).tolist()
        for index in doubtful:
            values[index] = 0.0
            if index not in self.settled:
                try:
                    values[index] = kind.value(argument, cells[index])
                except (Unreadable, Refusal) as problem:
                    self.settled[index] = refuse(self.function, problem)
        return values

    def _laid_out(self, results: list[Cell]) -> list[list[Cell]]:
        for index, cell in self.settled.items():
            results[index] = cell
        if self.width == 1:
            return [[cell] for cell in results]
        return [results[start : start + self.width] for start in range(0, self.size, self.width)]


def _names_column(kind: Single, cell: object) -> bool:
    """Above option words only the lack of a match tells a heading from a value."""
    if isinstance(kind, Option) and kind.match(str(cell)) is not None:
        return False
    return is_heading(cell)


def _shape(spreads: Sequence[Spread]) -> tuple[int, int]:
    """The rows and columns to return, which end at the last cell in use."""
    for side in ("rows", "columns"):
        sizes = [
            (argument.name, getattr(grid, side)) for argument, _, grid in spreads if getattr(grid, side) > 1
        ]
        for name, size in sizes:
            if size != sizes[0][1]:
                raise Unreadable(name, f"has {size} {side} but {sizes[0][0]} has {sizes[0][1]}")
    grids = [spread.grid for spread in spreads]
    height = max((-(-len(grid.cells) // grid.columns) for grid in grids if grid.rows > 1), default=1)
    width = max((len(grid.cells) if grid.rows == 1 else grid.columns for grid in grids), default=1)
    if height * width > MOST_CELLS:
        raise Unreadable(spreads[0].argument.name, f"the result would fill more than {MOST_CELLS:,} cells")
    return max(height, 1), max(width, 1)
