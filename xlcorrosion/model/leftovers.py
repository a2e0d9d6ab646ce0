"""What the reader did not use, for the ledger to account for."""

from dataclasses import dataclass

from xlcorrosion.model.place import Place
from xlcorrosion.model.sheet import Cell

# Rules by which the reader itself settles a range.
IGNORED, USED, UNITS = "Ignored, as the site's names say", "Read", "Gives the units"
PASSED_OVER = "Passed over for the column that a setting names"


@dataclass(frozen=True)
class Spare:
    """A column of raw cells that was read as no field. `place` is its header's cell, or else its first.

    `setting` is the key of the setting that the header names, such as "tag" or "class".
    `settled` is the rule by which it is already known to be used or harmless.
    """

    place: Place
    header: str
    cells: list[Cell]
    rows: list[int]
    setting: str | None = None
    settled: str | None = None

    def cell(self, index: int) -> Place:
        return Place(self.place.file, self.place.sheet, self.rows[index], self.place.column)

    def take(self, indices: list[int]) -> "Spare":
        cells, rows = ([each[at] for at in indices] for each in (self.cells, self.rows))
        return Spare(self.place, self.header, cells, rows, self.setting, self.settled)


@dataclass(frozen=True)
class Block:
    """A filled range outside every table. If it is `nearly` a study's table, `lacking` says what it needs.

    A `form` is lines of labels and values: each figure is a column of one cell, headed by its label, and so
    is each line's text. `title` is the text just above a list.
    """

    place: Place
    columns: tuple[Spare, ...]
    nearly: str | None = None
    lacking: str | None = None
    form: bool = False
    title: str = ""
    settled: str | None = None
