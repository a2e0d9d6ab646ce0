"""Places in a user's files."""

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
    """A file, and as much of sheet, row and column (counting from 1) as applies. A range has an `end`.

    >>> print(Place("E-101.xlsx", "Readings", 17, 3))
    E-101.xlsx, sheet Readings, C17
    >>> print(Place("E-101.csv", None, 2, 1, end=(9, 4)))
    E-101.csv, A2:D9
    """

    file: str
    sheet: str | None = None
    row: int | None = None
    column: int | None = None
    end: tuple[int, int] | None = None

    @property
    def cell(self) -> str:
        """The cell, range, row or column alone."""
        if self.column is None:
            return f"row {self.row}" if self.row else ""
        if not self.row:
            return f"column {column_letters(self.column)}"
        corners = dict.fromkeys([(self.row, self.column), self.end or (self.row, self.column)])
        return ":".join(f"{column_letters(column)}{row}" for row, column in corners)

    @property
    def within_file(self) -> str:
        """The place without the file's name."""
        return ", ".join(filter(None, [self.sheet and f"sheet {self.sheet}", self.cell]))

    def seen_from(self, file: str | None) -> str:
        """The place as the report on `file` gives it. None is whichever file the place is in."""
        return (file in (None, self.file) and self.within_file) or str(self)

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.file, self.within_file]))
