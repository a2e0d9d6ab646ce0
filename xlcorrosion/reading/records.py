"""A region's rows as records: the raw cells of each field, and of each column that no field took."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise, zip_longest

from xlcorrosion.model import wording
from xlcorrosion.model.leftovers import IGNORED, PASSED_OVER, UNITS, USED, Spare
from xlcorrosion.model.questions import Question, inform, refuse
from xlcorrosion.model.schema import Field, Measure
from xlcorrosion.model.sheet import Aggregate, Cell, Sheet, quote
from xlcorrosion.model.table import EMPTY, NO_READING, SUMMARY, Skipped
from xlcorrosion.model.units import Unit, find_unit
from xlcorrosion.model.words import means_missing, squeeze
from xlcorrosion.reading import numbers
from xlcorrosion.reading.body import Body
from xlcorrosion.reading.carried import carried_down, first_rows
from xlcorrosion.reading.header import Header
from xlcorrosion.reading.lexicon import ASSET, Lexicon
from xlcorrosion.reading.periods import cautious_dates

_LONGEST_GAP = 100  # a longer one is space on the sheet, and may be a million rows
_OF_ASSET = ("tag", "circuit", "site")


@dataclass(frozen=True)
class Source:
    """The cells that make a column, a record each, with their addresses and their headers' units."""

    field: Field
    cells: list[Cell]
    rows: list[int]
    columns: list[int]
    units: list[Unit | None]


class Records:
    """`rows` has the row of each record; a row of a wide table makes several. `values` are a site's words."""

    def __init__(
        self, sheet: Sheet, header: Header, body: Body, lexicon: Lexicon, values: Mapping[str, str]
    ) -> None:
        self.sheet, self.header, self.lexicon, self._values = sheet, header, lexicon, values
        self.skipped = [*body.skipped, *self._empty_rows(body)]
        self.questions: list[Question] = [*header.questions, *self._overflows(body.rows)]
        self.sources: dict[str, Source] = {}
        self.rows = self._melt(body.rows) if header.inspections else body.rows
        self._by_column = list(zip_longest(*map(sheet.rows.__getitem__, self.rows)))
        self._firsts = first_rows(sheet, header, body)
        if self._firsts:
            item = header.layout.column(header.item or "").label.lower()
            message = f"rows with no {item} were given the one above them: {len(self._firsts)}"
            self.questions.append(inform("name-carried", sheet.place(min(self._firsts)), message))
        for key, (column, match) in header.bound.items():
            rows = self.rows if key in header.layout.measured else self._merged(column)
            rows = carried_down(sheet, header, key, self.rows, rows, self._firsts)
            count = len(rows)
            cells = self._cells(column, rows)
            self.sources[key] = Source(match.field, cells, rows, [column] * count, [match.unit] * count)
        self.spare = [self._units(each) for each in self._spare(body.span)]
        self._date_periods()

    def _cells(self, column: int, rows: list[int]) -> list[Cell]:
        if rows is not self.rows:
            cells = [self.sheet.cell(row, column) for row in rows]
        else:
            cells = (
                list(self._by_column[column - 1]) if column <= len(self._by_column) else [None] * len(rows)
            )
        return self._translated(cells)

    def _translated(self, cells: list[Cell]) -> list[Cell]:
        texts = (cell for cell in set(cells) if isinstance(cell, str)) if self._values else ()
        known = {cell: self._values[squeeze(cell)] for cell in texts if squeeze(cell) in self._values}
        return [known.get(cell, cell) for cell in cells] if known else cells

    def _spare(self, span: range) -> Iterator[Spare]:
        """A column that names the asset is spare even where the study reads it too."""
        header, read = self.header, self.header.read
        labels = {match.field.label for _, match in header.bound.values()} | {"Description"}
        for column in span:
            text = header.text(column)
            named = (
                m.field
                for key in (ASSET, header.layout.key)
                for m in self.lexicon.settings[key].matches(text)
            )
            setting = next(
                (each.key for each in named if each.label not in labels or each.key in _OF_ASSET), None
            )
            if column in read and setting not in _OF_ASSET:
                continue
            rows = self._merged(column)
            if setting in _OF_ASSET and self._firsts:
                rows = [
                    self._firsts.get(row, row) if self.sheet.cell(row, column) is None else row
                    for row in rows
                ]
            place, cells = self.sheet.place(header.bottom, column), self._cells(column, rows)
            if self.lexicon.ignores(text):
                yield Spare(place, text, cells, rows, None, IGNORED)
            elif column in header.passed_over:
                yield Spare(place, text, cells, rows, None, PASSED_OVER)
            elif text or cells.count(None) < len(cells):
                yield Spare(place, text, cells, rows, setting, USED if column in read else None)

    def _units(self, spare: Spare) -> Spare:
        """A column of nothing but units gives them to the nearest measurement that has none, and its like."""
        first = next((cell for cell in spare.cells if cell is not None), None)
        if spare.settled or not (isinstance(first, str) and find_unit(first)):
            return spare
        units = {cell: find_unit(str(cell)) for cell in set(spare.cells) if cell is not None}
        dimensions = {unit and unit.dimension for unit in units.values()}
        bare = [
            each
            for each in self.sources.values()
            if isinstance(each.field.kind, Measure) and dimensions == {each.field.kind.unit.dimension}
            if not any(each.units)
        ]
        # A header such as "Side" may stand over nothing but "in"; it then takes a known header to be units.
        beside = [
            each for each in bare if spare.setting == "units" or (spare.place.column or 0) - 1 in each.columns
        ]
        if not beside:
            return spare
        nearest = min(beside, key=lambda each: abs(each.columns[0] + 0.5 - (spare.place.column or 0)))
        only = next(iter(units.values())) if len(set(units.values())) == 1 else None
        for each in bare:
            if each.field.kind == nearest.field.kind:
                self.sources[each.field.key] = replace(
                    each, units=[units.get(cell, only) for cell in spare.cells]
                )
        return replace(spare, setting=None, settled=UNITS)

    def _date_periods(self) -> None:
        wide = self.header.layout.wide
        source = self.sources.get(wide.date) if wide else None
        if source is None:
            return
        whole = [
            date(each.year, each.month, each.day) for each in set(source.cells) if isinstance(each, date)
        ]
        if days := cautious_dates(source.cells, max(whole, default=None)):
            self.sources[source.field.key] = replace(
                source, cells=[days.get(cell, cell) for cell in source.cells]
            )
            at = next(at for at, cell in enumerate(source.cells) if cell in days)
            taken = wording.some(
                [f"{quote(cell)} as {wording.day(day)}" for cell, day in reversed(days.items())]
            )
            message = f"surveys with no whole date were given cautious ones: {taken}"
            place = self.sheet.place(source.rows[at], source.columns[at])
            self.questions.append(
                inform("date-assumed", place, message, "write whole dates, like 2021-03-25")
            )

    def _empty_rows(self, body: Body) -> Iterable[Skipped]:
        """Those between the first reading and the last."""
        filled = {each.place.row for each in body.skipped}
        for above, below in pairwise(body.rows):
            if 1 < below - above <= _LONGEST_GAP + 1:
                empty = (row for row in range(above + 1, below) if row not in filled)
                yield from (Skipped(self.sheet.place(row), EMPTY) for row in empty)

    def _overflows(self, rows: list[int]) -> Iterable[Question]:
        """In a CSV file a decimal comma splits a number in two, and moves every cell after it."""
        if self.sheet.delimiter != ",":
            return
        width = max(len(self.sheet.rows[row]) for row in range(self.header.top, self.header.bottom + 1))
        for row in rows:
            cells = self.sheet.rows[row]
            if (
                len(cells) > width
                and cells[width] is not None
                and any(map(numbers.is_number, cells[width - 1 : width + 1]))
            ):
                message = (
                    f"{quote(cells[width])} has no header; a decimal comma may have split a number in two"
                )
                yield refuse("split-number", self.sheet.place(row, width + 1), message)

    def _merged(self, column: int) -> list[int]:
        """The row that gives each record its value, where cells are merged down a column."""
        tops = {
            row: merge.top
            for merge in self.sheet.merges
            if merge.left == column and merge.top > self.header.bottom and merge.top in self.sheet.rows
            for row in range(merge.top, merge.bottom + 1)
        }
        return [tops.get(row, row) for row in self.rows] if tops else self.rows

    def _melt(self, rows: list[int]) -> list[int]:
        """A record for each reading of a wide table or a grid, with what its header says of it."""
        header, keeps = self.header, bool(self.header.layout.keeps)
        records = []
        for column, inspection in header.inspections.items():
            for row in rows:
                cell = self.sheet.cell(row, column)
                if isinstance(cell, Aggregate) or (cell is not None and not keeps and means_missing(cell)):
                    reason = SUMMARY if isinstance(cell, Aggregate) else NO_READING
                    self.skipped.append(Skipped(self.sheet.place(row, column), reason))
                elif cell is not None:
                    records.append((row, column, cell, inspection))
        # A row with no reading may still name an item, or tell of its renewal.
        column, inspection = next(iter(header.inspections.items()))
        unread = sorted(set(rows).difference(row for row, *_ in records)) if keeps else ()
        records += [(row, column, None, replace(inspection, stamp=None)) for row in unread]
        columns = [column for _, column, _, _ in records]
        for key in sorted(header.keys - set(header.bound)):
            entries = [
                (each.stamp, header.bottom, each.stamp_unit)
                if key == each.stamp_key
                else (cell if key == each.key else None, row, each.unit)
                for row, _, cell, each in records
            ]
            cells, at, units = [e[0] for e in entries], [e[1] for e in entries], [e[2] for e in entries]
            self.sources[key] = Source(header.layout.column(key), self._translated(cells), at, columns, units)
        return [row for row, *_ in records]
