"""A table as read: typed columns, the address of every value, and the rows that were passed over."""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, parted, refuse
from xlcorrosion.model.schema import Field, Layout
from xlcorrosion.model.units import Unit

# Why a row or a cell holds no reading.
NO_READING, SUMMARY, NOTE, SETTING = "No reading", "A total or other summary", "A note", "A setting"
EMPTY = "An empty row"


@dataclass(frozen=True)
class Column:
    """One field's values, a row of the table each.

    Numbers are a float array in the field's own unit, NaN where there is none; text, choices and dates
    are a list, None where there is none. `unit` is the one that the user wrote. `problems` says, by
    index, why a cell could not be read, and `unread` gives the text of such a cell. `said` gives the words
    that stand for no value, such as "No access".
    """

    field: Field
    header: str
    unit: Unit | None
    values: NDArray[np.float64] | list[Any]
    rows: list[int]
    columns: list[int]
    problems: dict[int, str]
    unread: dict[int, str]
    said: dict[int, str]

    def take(self, indices: list[int]) -> "Column":
        own = self.values
        values = own[indices] if isinstance(own, np.ndarray) else [own[at] for at in indices]
        rows, columns = ([each[at] for at in indices] for each in (self.rows, self.columns))
        problems, unread, said = (
            {new: each[at] for new, at in enumerate(indices) if at in each} if each else {}
            for each in (self.problems, self.unread, self.said)
        )
        return Column(self.field, self.header, self.unit, values, rows, columns, problems, unread, said)


@dataclass(frozen=True)
class Skipped:
    """A row, or one cell of a wide table, that holds no reading."""

    place: Place
    reason: str


@dataclass(frozen=True)
class Heading:
    """A header cell and the label of the field it was read as, or None where it was not read."""

    place: Place
    text: str
    read_as: str | None


@dataclass(frozen=True)
class Table:
    """The rows under one header row, always in long form. `place` is the header row.

    `spare` are the columns that were read as no field, a cell for each record.
    """

    layout: Layout
    place: Place
    rows: list[int]
    columns: dict[str, Column]
    headings: tuple[Heading, ...]
    skipped: tuple[Skipped, ...]
    bare_date: Place | None = None  # a date outside the table that is labelled only "Date"
    spare: tuple[Spare, ...] = ()
    overview: object = None  # what the layout makes of the whole list, where this is one asset's part of it

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    @property
    def date_hint(self) -> str:
        """What to add to a message about this table's lack of dates."""
        if self.bare_date is None:
            return ""
        return (
            f"; the date at {self.bare_date.within_file} was not used, as it may be the report's. "
            'If it is that of the readings, label it "Inspection date"'
        )

    def numbers(self, key: str) -> NDArray[np.float64]:
        """A numeric column; all NaN where the table lacks it."""
        if key not in self.columns:
            return np.full(len(self), np.nan)
        return np.asarray(self.columns[key].values, dtype=float)

    def texts(self, key: str) -> list[str | None]:
        """A text or choice column; all None where the table lacks it."""
        return self._listed(key)

    def dates(self, key: str) -> list[date | None]:
        """A date column; all None where the table lacks it."""
        return self._listed(key)

    def _listed(self, key: str) -> list[Any]:
        return list(self.columns[key].values) if key in self.columns else [None] * len(self)

    def cell(self, key: str, index: int) -> Place:
        """Where a value came from; its row alone where the table lacks the column."""
        if key not in self.columns:
            return Place(self.place.file, self.place.sheet, self.rows[index])
        column = self.columns[key]
        return Place(
            self.place.file, self.place.sheet, column.rows[index] or None, column.columns[index] or None
        )

    def take(self, indices: list[int], skipped: Sequence[Skipped] = ()) -> "Table":
        """These records alone."""
        return replace(
            self,
            rows=[self.rows[at] for at in indices],
            columns={key: column.take(indices) for key, column in self.columns.items()},
            spare=tuple(each.take(indices) for each in self.spare),
            skipped=tuple(skipped),
        )

    def divide(self, groups: Sequence[list[int]]) -> list["Table"]:
        """A table for each group of records. A skipped row goes with the record above it, or the first."""
        skipped: list[list[Skipped]] = [[] for _ in groups]
        if self.skipped and groups:
            owners = {self.rows[at]: number for number, group in enumerate(groups) for at in group}
            rows = sorted(owners)
            for each in self.skipped:
                skipped[owners[rows[max(bisect(rows, each.place.row or 0) - 1, 0)]]].append(each)
        whole = self
        if self.overview is None and self.layout.overview:
            whole = replace(self, overview=self.layout.overview(self))
        return list(map(whole.take, groups, skipped))

    def filled(self, key: str, value: object, place: Place, unit: Unit | None = None) -> "Table":
        """The table with one value, which stands at `place`, all down a column."""
        field, count = self.layout.column(key), len(self)
        values = np.full(count, value, dtype=float) if field.numeric else [value] * count
        rows, columns = [place.row or 0] * count, [place.column or 0] * count
        column = Column(field, field.label, unit, values, rows, columns, {}, {}, {})
        return replace(self, columns=self.columns | {key: column})

    @property
    def refusals(self) -> list[Question]:
        """The cells that stop the asset. A study accounts itself for those that its layout lets by."""
        return [] if self.layout.tolerant else self._problems(self.layout.explains)

    @property
    def problems(self) -> list[Question]:
        """Every cell that could not be read, in the order of the sheet."""
        return self._problems(None)

    def _problems(self, explains: Callable[[str, str], bool] | None) -> list[Question]:
        found = [
            (self.cell(key, index), message)
            for key, column in self.columns.items()
            for index, message in column.problems.items()
            if not (explains and index in column.unread and explains(key, column.unread[index]))
        ]
        ordered = sorted(dict.fromkeys(found), key=lambda each: (each[0].row or 0, each[0].column or 0))
        return [refuse("unreadable-value", place, *parted(text)) for place, text in ordered]
