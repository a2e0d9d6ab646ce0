"""How large a file may be. docs/limits.md lists these, and those of the worksheet functions."""

from collections.abc import Iterable
from dataclasses import dataclass

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError
from xlcorrosion.model.sheet import Row

MB = 1_000_000
_SPLIT = "keep one asset in a file, and delete the sheets that it does not need"


@dataclass(frozen=True)
class Limit:
    """At most `most` of `unit`. `excess` says what is too large and `remedy` what to do about it."""

    most: int
    unit: str
    excess: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.most:,} {self.unit}"

    def check(self, amount: float, place: Place) -> None:
        if amount > self.most:
            raise self.passed(place)

    def passed(self, place: Place) -> InputError:
        return InputError.at(place, f"{self.excess} the limit of {self}; {self.remedy}")


FILE_SIZE = Limit(200, "MB", "the file is larger than", _SPLIT)
UNPACKED_SIZE = Limit(2000, "MB", "unpacked, the workbook is larger than", _SPLIT)
PART_SIZE = Limit(200, "MB", "unpacked, the workbook's texts or styles are larger than", _SPLIT)
ROWS = Limit(1_048_576, "rows", "the sheet is longer than", _SPLIT)
COLUMNS = Limit(16_384, "columns", "the row is wider than", "check that the file has one record on each line")
CELLS = Limit(
    20_000_000, "cells", "the file passes", f"{_SPLIT}, and anything far to the right of its tables"
)
AREA = Limit(10_000_000, "cells", "from A1 to here, this kind of file passes", "save it as .xlsx")
LINE_LENGTH = Limit(1, "MB", "the line is longer than", "check that the file has one record on each line")


class Tally:
    """Counts one file's cells as they are read: each row from column A to its last value."""

    def __init__(self) -> None:
        self.cells = 0

    def add(self, sheet: Place, row: int, width: int, repeats: int = 1) -> None:
        self.cells += width * repeats
        if self.cells > CELLS.most or row > ROWS.most or width > COLUMNS.most:
            place = Place(sheet.file, sheet.sheet, row)
            ROWS.check(row, place)
            COLUMNS.check(width, place)
            CELLS.check(self.cells, place)

    def rows(self, sheet: Place, numbered: Iterable[tuple[int, Row]]) -> dict[int, Row]:
        """The rows that hold something, by number. Stops reading at the first one past a limit."""
        rows = {}
        for number, cells in numbered:
            if cells:
                self.add(sheet, number, len(cells))
                rows[number] = cells
        return rows
