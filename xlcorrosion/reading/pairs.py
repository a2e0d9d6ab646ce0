"""Settings written on a sheet as a label and a value."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question, inform
from xlcorrosion.model.schema import Kind
from xlcorrosion.model.sheet import Cell, Sheet, clean_text, quote
from xlcorrosion.model.units import find_unit
from xlcorrosion.model.words import means_missing, shipped, squeeze, words
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.lexicon import Lexicon
from xlcorrosion.reading.numbers import is_number

_ONE_CELL = re.compile(r"[#\s]*+([^:=]{2,80}?)\s*+[:=]\s*(.+)", re.DOTALL)
_TYPO, _WIDEST_FORM = 0.86, 6
_BARE_DATE = ("date", "data")


@dataclass(frozen=True)
class Given:
    """A setting not yet read: its label, with any unit, its value, and where the value stands."""

    label: str
    cell: Cell
    place: Place


def suits(label: Cell, value: Cell, lexicon: Lexicon) -> bool:
    """Whether two cells are a setting's label and a value of its kind, and so no part of a table."""
    for match in lexicon.names_setting(label) if isinstance(label, str) else ():
        if match.field.numeric:
            return is_number(value)
        if match.field.kind is Kind.DATE:
            return is_date(value) or is_number(value)
        return value is not None and not (isinstance(value, str) and lexicon.names_column(value))
    return False


def _is_gauge(found: Given) -> bool:
    """On a contractor's report "Equipment" is often the gauge. As a tag, it would join all of their files."""
    named = squeeze(found.label).startswith("equip") and isinstance(found.cell, str)
    return named and not set(words(str(found.cell))).isdisjoint(shipped("common")["words"]["gauges"])


@dataclass(frozen=True)
class Pairs:
    """Finds the settings in the cells of a sheet that are `free` of tables: by row, then by column.

    `taken` gathers the cells, as row and column, that they stand in.
    """

    sheet: Sheet
    free: dict[int, dict[int, Cell]]
    lexicon: Lexicon
    taken: set[tuple[int, int]] = field(default_factory=set)

    def given(self) -> Iterator[Given]:
        for row, cells in self.free.items():
            taken = 0
            for column, label in cells.items():
                if column <= taken or not isinstance(label, str):
                    continue
                found = self._beside(label, row, column) if self._is_label(label) else None
                if found is None and (match := _ONE_CELL.fullmatch(label)) and self._is_label(match[1]):
                    found = Given(match[1], clean_text(match[2]), self.sheet.place(row, column))
                if self._is_label(label) and (found is None or means_missing(found.cell)):
                    self.taken.add((row, column))  # It was left blank, and is no remark.
                if found and not (means_missing(found.cell) or _is_gauge(found)):
                    taken = (found.place.column or 0) if found.place.row == row else 0
                    self.taken.update([(row, column), (found.place.row or 0, found.place.column or 0)])
                    yield found

    def doubts(self) -> Iterator[Question]:
        """Numbers that look meant as settings and were not read as any."""
        for row, cells in list(self.free.items())[:300]:
            for column, label in cells.items():
                if not isinstance(label, str) or len(cells) > _WIDEST_FORM or is_number(label):
                    continue
                place = self.sheet.place(row, column)
                if self._is_label(label):
                    apart = any(is_number(cells.get(column + step)) for step in (2, 3))
                    if apart and self._after(row, column) not in cells:
                        message = f"{quote(label)} was not read, as the cell next to it is empty"
                        yield inform("setting-apart", place, message, "move its value next to it", label)
                elif is_number(cells.get(column + 1)) and (
                    meant := self.lexicon.nearest_setting(label, _TYPO)
                ):
                    message = f"{quote(label)} was not read as a setting"
                    yield inform(
                        "setting-misspelt", place, message, f'if it is "{meant.label}", spell it so', label
                    )

    def bare_dates(self) -> Iterator[Place]:
        """Dates labelled only "Date", which may be the report's as well as the inspection's."""
        for row, cells in self.free.items():
            for column, label in cells.items():
                if not isinstance(label, str):
                    continue
                at = self._after(row, column) if squeeze(label) in _BARE_DATE else 0
                match = _ONE_CELL.fullmatch(label)
                if at and is_date(cells.get(at)):
                    yield self.sheet.place(row, at)
                elif match and squeeze(match[1]) in _BARE_DATE and is_date(match[2]):
                    yield self.sheet.place(row, column)

    def _is_label(self, cell: Cell) -> bool:
        return isinstance(cell, str) and bool(self.lexicon.names_setting(cell))

    def _after(self, row: int, column: int) -> int:
        merges = (merge.right for merge in self.sheet.merges if (merge.top, merge.left) == (row, column))
        return max(merges, default=column) + 1

    def _beside(self, label: str, row: int, column: int) -> Given | None:
        cells, at = self.free[row], self._after(row, column)
        value: Cell = cells.get(at)
        following: Cell = cells.get(at + 1)
        wordy = not any(match.field.numeric for match in self.lexicon.names_setting(label))
        # Labels side by side have their values beneath them; but an asset may be described as "Plant".
        under = self.free.get(row + 1, {}).get(column)
        in_a_row = self._is_label(value) or (value is None and self._is_label(cells.get(column - 1)))
        if in_a_row and not self._is_label(under):
            return Given(label, under, self.sheet.place(row + 1, column))
        # "1000 h" spells a unit too, but is the value unless a number follows it.
        if not wordy and _is_unit(value) and (is_number(following) or not is_number(value)):
            label, value, at = f"{label} ({value.strip('()[]')})", following, at + 1
        elif not wordy and is_number(value) and _is_unit(following):
            label = f"{label} ({following.strip('()[]')})"
        return None if value is None else Given(label, value, self.sheet.place(row, at))


def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and find_unit(cell.strip("()[]")) is not None
