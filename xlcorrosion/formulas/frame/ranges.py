"""Kinds of argument that take a whole range."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any, ClassVar, Literal

import numpy as np

from xlcorrosion.formulas.frame.arguments import Argument, Kind
from xlcorrosion.formulas.frame.cells import (
    BadCell,
    Unreadable,
    error_name,
    is_blank,
    is_heading,
    read_date,
    read_flag,
    read_number,
)
from xlcorrosion.formulas.frame.grid import Grid, plain_numbers
from xlcorrosion.methods.checks import Floats, Refusal


class Range(Kind):
    def read(self, name: str, grid: Grid) -> Any:
        """The value of a range that is not all blank."""
        raise NotImplementedError


class Numbers(Range):
    """A sample of any shape, without its blanks and heading, as an array."""

    label = "range"

    def read(self, name: str, grid: Grid) -> Floats:
        if (plain := plain_numbers(grid.cells)) is not None:
            return plain
        top = grid.cells[: grid.columns]
        if grid.rows > 1 and all(is_blank(cell) or is_heading(cell) for cell in top):
            start = grid.columns
        else:
            start = int(grid.size > 1 and is_heading(top[0]))
        numbers = []
        for index, cell in enumerate(grid.cells[start:], start):
            if not is_blank(cell):
                try:
                    numbers.append(read_number(cell))
                except BadCell as problem:
                    raise grid.unreadable(name, index, problem) from None
        if not numbers:
            raise Unreadable(name, "holds no numbers")
        return np.array(numbers)


class Table(Range):
    """Rows of cells as they are, blanks as None, for the function to read with `read_number` and `read_text`.

    Error cells are refused. Blank rows are kept, except at the end, so that a message can count rows.
    """

    label = "table"

    def read(self, name: str, grid: Grid) -> list[list[Any]]:
        for index, cell in enumerate(grid.cells):
            if error := error_name(cell):
                raise grid.unreadable(name, index, BadCell(error))
        # A table has several columns, so a flat list is its only row.
        width = grid.columns if grid.columns > 1 else len(grid.cells)
        height = -(-len(grid.cells) // width)
        cells = [None if is_blank(cell) else cell for cell in grid.padded(height * width)]
        return [cells[start : start + width] for start in range(0, len(cells), width)]


@dataclass(frozen=True)
class Paired(Kind):
    """Numbers aligned by row with the function's other paired ranges, as an array.

    `blank` says what a blank beside a partner's value means: skip the row in every range, refuse, or
    stand for the number given (1 for a count).
    """

    blank: Literal["skip", "refuse"] | float = "skip"
    label = "paired range"
    dtype: ClassVar[type] = float

    def read(self, cell: object) -> float:
        return read_number(cell)

    def is_heading(self, cell: object) -> bool:
        return is_heading(cell)

    def fault(self, value: float, row: Mapping[str, float | None]) -> str | None:
        """Why this cell cannot stand beside the others of its row, which are by argument; None is a blank."""
        return None

    def block(self, name: str, grid: Grid) -> Floats | None:
        """The range when it has no partner, and so no rows to keep aligned; None to read it by row."""
        return Numbers(self.help).read(name, grid) if type(self) is Paired and self.blank == "skip" else None


class OneSample(Paired):
    """Like values. With no partner they may fill a block, unless its columns look like different quantities.

    Two columns always do. More do when one is never below another, further than chance or sorting explains.
    """

    def block(self, name: str, grid: Grid) -> Floats:
        numbers = Numbers(self.help).read(name, grid)
        if min(grid.rows, grid.columns) > 1 and (grid.columns == 2 or _unlike(grid)):
            raise Unreadable(
                name,
                f"has {grid.columns} columns and {grid.rows} rows, which may hold different things; select "
                "one column, and give counts, upper ends and the like as their own arguments",
            )
        return numbers


def _unlike(grid: Grid) -> bool:
    cells = grid.padded(-(-len(grid.cells) // grid.columns) * grid.columns)
    block = np.array([np.nan if is_blank(each) or is_heading(each) else read_number(each) for each in cells])
    lines = min(block.reshape(-1, grid.columns), block.reshape(-1, grid.columns).T, key=len)
    for order in (lines, lines.T) if len(lines) > 2 else (lines,):
        steps = np.diff(order[np.isfinite(order)])
        if (steps >= 0).all() or (steps <= 0).all():
            return False
    # Each of these pairs is in order over n rows once in 2ⁿ blocks; together, under once in 20.
    needed = np.log2(20 * len(lines) ** 2)
    return any(
        (one > other).sum() > needed and not (one < other).any() for one, other in permutations(lines, 2)
    )


class PairedDates(Paired):
    """Dates, which the function receives as Excel's serial numbers."""

    label = "paired dates"

    def read(self, cell: object) -> float:
        return read_date(cell)


@dataclass(frozen=True)
class PairedFlags(Paired):
    """True or false for each row, as a boolean array. A blank is false."""

    blank: Literal["skip", "refuse"] | float = False
    label = "paired flags"
    dtype = bool

    def read(self, cell: object) -> bool:
        return read_flag(cell)

    def is_heading(self, cell: object) -> bool:
        return is_heading(cell) and str(cell).strip().lower() not in ("yes", "no")


def read_paired(given: Sequence[tuple[Argument, Paired, Grid]]) -> dict[str, Any]:
    """Read ranges together, so that a row is kept in all of them or in none."""
    first, lone, shape = given[0]
    if len(given) == 1 and (block := lone.block(first.name, shape)) is not None:
        return {first.name: block}
    for argument, _, grid in given:
        if min(grid.rows, grid.columns) > 1:
            raise Unreadable(argument.name, "must be one column or one row")
        if grid.size != shape.size:
            raise Unreadable(
                argument.name,
                f"has {grid.size} cells but {first.name} has {shape.size}; select the same rows",
            )
    length = max(len(grid.cells) for _, _, grid in given)
    kinds = [kind for _, kind, _ in given]
    names = [argument.name for argument, _, _ in given]
    checked = [at for at, kind in enumerate(kinds) if type(kind).fault is not Paired.fault]
    rows = []
    for index, cells in enumerate(zip(*(grid.padded(length) for _, _, grid in given), strict=True)):
        used = [(kind, cell) for kind, cell in zip(kinds, cells, strict=True) if not is_blank(cell)]
        if not used or (index == 0 and length > 1 and all(kind.is_heading(cell) for kind, cell in used)):
            continue
        row = [_paired_value(*partner, index, cell) for partner, cell in zip(given, cells, strict=True)]
        for at in checked:
            if (value := row[at]) is not None and (
                fault := kinds[at].fault(value, dict(zip(names, row, strict=True)))
            ):
                raise Refusal(names[at], f"{given[at][2].place(index)} {fault}")
        if None not in row:
            rows.append(row)
    if not rows:
        raise Unreadable(first.name, "no row is complete")
    return {
        argument.name: np.array(column, dtype=kind.dtype)
        for (argument, kind, _), column in zip(given, zip(*rows, strict=True), strict=True)
    }


def _paired_value(argument: Argument, kind: Paired, grid: Grid, index: int, cell: object) -> float | None:
    if not is_blank(cell):
        try:
            return kind.read(cell)
        except BadCell as problem:
            raise grid.unreadable(argument.name, index, problem) from None
    if kind.blank == "refuse":
        raise Unreadable(argument.name, f"{grid.place(index)} is blank beside a value")
    return None if isinstance(kind.blank, str) else kind.blank
