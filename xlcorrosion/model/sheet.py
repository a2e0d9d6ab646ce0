"""A sheet of raw cells, whatever the format that it came from."""

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question

EPOCH_1900 = date(1899, 12, 30)
ERROR_VALUES = frozenset(["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!", "#SPILL!"])
_NARROW = {ord(each) + 0xFEE0: each for each in "0123456789.%()[]"}

# None, stripped text, a float, a bool, a date or time, or one of the classes below.
Cell = Any
Row = list[Cell]


class Percent(float):
    """A fraction that the sheet shows as a percentage."""


def shows_percent(number_format: str) -> bool:
    """Whether a number format shows its fraction as a percentage. A quoted % sign is only text.

    >>> shows_percent("0.0%"), shows_percent('0"%"')
    (True, False)
    """
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)


class Aggregate(float):
    """The result of a formula that sums up the column it stands in, and so is not a reading."""


@dataclass(frozen=True)
class Unusable:
    """A cell that holds something other than a value. `why` completes a problem's message."""

    why: str

    @classmethod
    def error(cls, value: str) -> "Unusable":
        return cls(f"the cell holds the error {value}")


@dataclass(frozen=True)
class Merge:
    top: int
    left: int
    bottom: int
    right: int


class Remark(NamedTuple):
    """A cell's comment, or a text box at the cell under its top left corner."""

    row: int
    column: int
    text: str


@dataclass
class Sheet:
    """`rows` holds only the rows with something in them, by number, in order and without trailing blanks.

    `delimiter` is that of a text file, and None for a workbook.
    """

    file: str
    name: str | None
    rows: dict[int, Row]
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    epoch: date = EPOCH_1900
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    field_sheet: bool = False

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        return Place(self.file, self.name, row, column)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column - 1] if 0 < column <= len(cells) else None

    def spread(self, row: int) -> Row:
        """A row in which a cell merged across columns stands in each of them."""
        cells = list(self.rows.get(row, ()))
        for merge in self.merges:
            if merge.top == row and (value := self.cell(row, merge.left)) is not None:
                cells += [None] * (merge.right - len(cells))
                cells[merge.left - 1 : merge.right] = [value] * (merge.right - merge.left + 1)
        return cells


def clean_text(text: str) -> Cell:
    """Text without the spaces, visible or not, around it; None where nothing is left."""
    if not text.isascii():  # one spelling for an accent, and for digits and brackets typed full width
        text = unicodedata.normalize("NFC", text).translate(_NARROW)
    return text.strip().strip("\ufeff\u200b\x1a").strip() or None


def trimmed(cells: Row) -> Row:
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def show(cell: Cell) -> str:
    """A cell as its user sees it, near enough.

    >>> show(12.0), show(Percent(0.1)), show("Wall\\n(mm)")
    ('12', '10 %', 'Wall (mm)')
    """
    if isinstance(cell, Percent):
        return f"{100 * cell:.12g} %"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, date):
        return cell.isoformat()[:10]
    return " ".join(str(cell).split())


def quote(cell: Cell) -> str:
    """A cell for a message: in quotation marks, and cut short if it is long."""
    text = show(cell)
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'
