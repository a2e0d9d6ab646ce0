"""Places in a user's files, and what can be wrong there."""

from collections.abc import Iterable
from dataclasses import dataclass


def column_letters(column: int) -> str:
    """A column's name in a spreadsheet, counting from 1.

    >>> column_letters(3), column_letters(28)
    ('C', 'AB')
    """
    letters = ""
    while column:
        column, remainder = divmod(column - 1, 26)
        letters = chr(ord("A") + remainder) + letters
    return letters


@dataclass(frozen=True)
class Place:
    """A file, and as much of sheet, row and column (counting from 1) as applies.

    >>> print(Place("E-101.xlsx", "Readings", 17, 3))
    E-101.xlsx, sheet Readings, C17
    """

    file: str
    sheet: str | None = None
    row: int | None = None
    column: int | None = None

    @property
    def within_file(self) -> str:
        """The place without the file's name."""
        if self.column is None:
            cell = f"row {self.row}" if self.row else ""
        else:
            cell = (
                column_letters(self.column) + str(self.row)
                if self.row
                else f"column {column_letters(self.column)}"
            )
        return ", ".join(filter(None, [self.sheet and f"sheet {self.sheet}", cell]))

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.file, self.within_file]))


@dataclass(frozen=True)
class Problem:
    """Something that a user must put right, and where."""

    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class InputError(Exception):
    """A file cannot be assessed. Carries every problem found, so that all are mended at once."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    @classmethod
    def at(cls, place: Place, message: str) -> "InputError":
        return cls([Problem(place, message)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class BadValue(ValueError):
    """One cell cannot be read. Whoever catches this knows the place."""
