"""A region's raw cells to a typed table in long form."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.problems import BadValue, Problem
from xlcorrosion.model.schema import Field, Kind, Measure
from xlcorrosion.model.sheet import Aggregate, Cell, Sheet, quote
from xlcorrosion.model.table import EMPTY, NO_READING, SHUT, SUMMARY, Column, Heading, Skipped, Table
from xlcorrosion.model.units import Unit
from xlcorrosion.model.words import is_portuguese, means_missing, means_shut
from xlcorrosion.reading import numbers
from xlcorrosion.reading.body import Body
from xlcorrosion.reading.carried import first_rows, name_key
from xlcorrosion.reading.convert import Conventions, NoUnit, Value, convert
from xlcorrosion.reading.headers import Header
from xlcorrosion.reading.lexicon import ASSET, Lexicon
from xlcorrosion.reading.shares import check_shares

_LONGEST_GAP = 100  # a longer one is space on the sheet, and may be a million rows


@dataclass(frozen=True)
class Source:
    """The cells that make a column, a record each, with their addresses and their headers' units."""

    field: Field
    cells: list[Cell]
    rows: list[int]
    columns: list[int]
    units: list[Unit | None]


# A column's values, the unit that they were written in, and each bad cell's problem by its index.
_Converted = tuple[list[Value | None], Unit | None, dict[int, str]]


def _uniform(source: Source, conventions: Conventions) -> _Converted | None:
    """The quick way, for a column with one unit and no bad cell: each distinct cell is converted once."""
    kinds = set(map(type, source.cells)) - {str, type(None)}  # 1.0, True and 100 % are equal as keys.
    if len(kinds) > 1 or not source.units or source.units.count(source.units[0]) < len(source.units):
        return None
    known: dict[Cell, Value | None] = dict.fromkeys(source.cells)
    written = None
    for cell in known:
        if not means_missing(cell):
            try:
                known[cell], unit = convert(cell, source.field, source.units[0], conventions)
            except BadValue:
                return None
            if written and unit is not written and unit not in (None, written):
                return None
            written = written or unit
    return list(map(known.__getitem__, source.cells)), written, {}


def _is_counted(source: Source) -> bool:
    """Whether a column is of hours or cycles, which nobody types to a thousandth: 3.895 may be 3895."""
    return any(unit and unit.symbol in ("h", "cycles") for unit in source.units[:1])


class TableBuilder:
    """`problems` are those of the table as a whole; a cell's own stay with its column."""

    def __init__(
        self, sheet: Sheet, header: Header, body: Body, stated: Conventions, lexicon: Lexicon
    ) -> None:
        self.sheet, self.header, self.lexicon = sheet, header, lexicon
        self.stated = replace(stated, epoch=sheet.epoch)
        self.skipped = list(body.skipped)
        self.skipped += self._empty_rows(body)
        self.warnings: list[str] = []
        self.problems = [*header.problems, *self._overflows(body.rows)]
        self.sources: dict[str, Source] = {}
        self.rows = self._melt(body.rows) if header.inspections else body.rows
        records = list(map(sheet.rows.__getitem__, self.rows))
        firsts = first_rows(sheet, header, body)
        if firsts:
            self.warnings.append(
                f"Rows with no location were given the one above them: {len(firsts)}, starting at "
                f"{sheet.place(min(firsts)).within_file}."
            )
        for key, (column, match) in header.bound.items():
            rows = self.rows if key in header.layout.measured else self._merged(column)
            if firsts and key in (name_key(header), "component", "required_wall", "nominal_wall"):
                rows = self._carried(key, rows, firsts)
            holders = records if rows is self.rows else map(sheet.rows.__getitem__, rows)
            cells = [row[column - 1] if column <= len(row) else None for row in holders]
            self.sources[key] = Source(
                match.field, cells, rows, [column] * len(rows), [match.unit] * len(rows)
            )

    @cached_property
    def conventions(self) -> Conventions:
        """What the table's numbers and dates show.

        Semicolons, or a workbook's Portuguese headers, hint at a decimal comma, so 1.234 is unsure.
        """
        typed = (each for each in self.sources.values() if each.field.numeric or each.field.kind is Kind.DATE)
        seen = self.stated.seeing(cell for source in typed for cell in source.cells)
        portuguese = any(is_portuguese(self.header.text(at)) for at in self.header.parts)
        unsure = self.sheet.delimiter == ";" or (portuguese and not self.sheet.delimiter)
        return seen.otherwise(Conventions(mark=numbers.UNSETTLED if unsure else None))

    def table(self) -> Table:
        header = self.header
        read_as = {column: match.field.label for column, match in header.bound.values()}
        for column, each in header.inspections.items():
            value, stamp = (header.layout.column(key).label for key in (each.key, each.stamp_key))
            read_as[column] = f"{value} at this {stamp.lower()}"
        columns = {key: self._checked(source) for key, source in self.sources.items()}
        return Table(
            header.layout,
            self.sheet.place(header.bottom),
            self.rows,
            columns,
            tuple(
                Heading(self.sheet.place(header.bottom, at), header.text(at), read_as.get(at))
                for at in header.parts
            ),
            tuple(self.skipped),
            spare=tuple(self._spare()),
        )

    def _spare(self) -> Iterable[Spare]:
        """A column that names the asset is spare even where the study reads it too."""
        header = self.header
        read = {*header.inspections, *(column for column, _ in header.bound.values())}
        labels = {match.field.label for _, match in header.bound.values()}
        records = list(map(self.sheet.rows.__getitem__, self.rows))
        for column in header.span:
            text = header.text(column)
            named = [
                m.field
                for key in (ASSET, header.layout.key)
                for m in self.lexicon.settings[key].matches(text)
            ]
            setting = next(
                (each.key for each in named if each.label not in labels and each.key != "description"), None
            )
            if column not in read or setting in ("tag", "circuit", "site"):
                rows = self._merged(column)
                holders = records if rows is self.rows else map(self.sheet.rows.__getitem__, rows)
                cells = [row[column - 1] if column <= len(row) else None for row in holders]
                settled = "Read" if column in read else None
                yield Spare(self.sheet.place(header.bottom, column), text, cells, rows, setting, settled)

    def _empty_rows(self, body: Body) -> Iterable[Skipped]:
        """Those between the first reading and the last."""
        filled = {each.place.row for each in body.skipped}
        for above, below in pairwise(body.rows):
            if 1 < below - above <= _LONGEST_GAP + 1:
                empty = (row for row in range(above + 1, below) if row not in filled)
                yield from (Skipped(self.sheet.place(row), EMPTY) for row in empty)

    def _checked(self, source: Source) -> Column:
        column, problems, warnings = check_shares(
            self.sheet, self._column(source), source.cells, source.units
        )
        self.problems += problems
        self.warnings += warnings
        return column

    def _unit_problem(self, field: Field, column: int, error: BadValue) -> Problem:
        """The columns of a wide table share one problem, and are headed by dates rather than by the field."""
        if not (isinstance(error, NoUnit) and column in self.header.inspections):
            return Problem(self.sheet.place(self.header.bottom, column), str(error))
        assert isinstance(field.kind, Measure)
        remedy = (
            '"Units" to SI or US'
            if field.kind.si
            else f'"{field.label} unit", such as to {field.kind.unit.symbol}'
        )
        message = f"{field.label} has no unit in these columns; set {remedy}"
        return Problem(self.sheet.place(self.header.bottom), message)

    def _overflows(self, rows: list[int]) -> Iterable[Problem]:
        """In a CSV file a decimal comma splits a number in two, and moves every cell after it."""
        if self.sheet.delimiter != ",":
            return
        width = max(len(self.sheet.rows[row]) for row in range(self.header.top, self.header.bottom + 1))
        for row in rows:
            cells = self.sheet.rows[row]
            if (
                len(cells) > width
                and (cells[width] is not None)
                and any(map(numbers.is_number, cells[width - 1 : width + 1]))
            ):
                message = (
                    f"{quote(cells[width])} has no header; a decimal comma may have split a number in two"
                )
                yield Problem(self.sheet.place(row, width + 1), message)

    def _merged(self, column: int) -> list[int]:
        """The row that gives each record its value, where cells are merged down a column."""
        tops = {
            row: merge.top
            for merge in self.sheet.merges
            if merge.left == column and merge.top > self.header.bottom and merge.top in self.sheet.rows
            for row in range(merge.top, min(merge.bottom, max(self.rows, default=0)) + 1)
        }
        return [tops.get(row, row) for row in self.rows] if tops else self.rows

    def _carried(self, key: str, rows: list[int], firsts: dict[int, int]) -> list[int]:
        """`rows`, with a location's first row in place of each blank under it.

        A limit goes only to the location's other points, and only where none of its rows has another.
        """
        column = self.header.bound[key][0]
        given = dict(zip(self.rows, rows, strict=True))
        if key.endswith("_wall"):
            if not {"location", "point"} <= self.header.bound.keys():
                return rows
            varied = {first for row, first in firsts.items() if self.sheet.cell(row, column) is not None}
            firsts = {row: first for row, first in firsts.items() if first not in varied}
        return [
            given.get(firsts[row], firsts[row])
            if row in firsts and self.sheet.cell(at, column) is None
            else at
            for row, at in zip(self.rows, rows, strict=True)
        ]

    def _melt(self, rows: list[int]) -> list[int]:
        """A record for each reading of a wide table, its date or age coming from the header."""
        records = []
        for column, inspection in self.header.inspections.items():
            for row in rows:
                cell = self.sheet.cell(row, column)
                if "tube" in self.header.bound and not self.header.layout.tolerant and means_shut(cell):
                    self.skipped.append(Skipped(self.sheet.place(row, column), SHUT))
                elif not (
                    isinstance(cell, Aggregate)
                    or (cell is None if self.header.layout.keeps else means_missing(cell))
                ):
                    records.append((row, column, cell, inspection))
                elif cell is not None:
                    reason = SUMMARY if isinstance(cell, Aggregate) else NO_READING
                    self.skipped.append(Skipped(self.sheet.place(row, column), reason))
        if "position" in self.header.keys - set(self.header.bound):
            message = "with a column for each position, give a renewal on a row that has readings"
            for row in sorted(set(rows) - {row for row, *_ in records}):
                if any(not means_missing(self.sheet.cell(row, at)) for at in self._renewal_columns()):
                    self.problems.append(Problem(self.sheet.place(row), message))
        columns = [column for _, column, _, _ in records]
        for key in sorted(self.header.keys - set(self.header.bound)):
            entries = [
                (each.stamp, self.header.bottom, each.stamp_unit)
                if key == each.stamp_key
                else (cell if key == each.key else None, row, each.unit)
                for row, _, cell, each in records
            ]
            cells, at, units = [e[0] for e in entries], [e[1] for e in entries], [e[2] for e in entries]
            self.sources[key] = Source(self.header.layout.column(key), cells, at, columns, units)
        return [row for row, *_ in records]

    def _renewal_columns(self) -> list[int]:
        return [at for key, (at, _) in self.header.bound.items() if key in ("replaced", "replaced_on")]

    def _column(self, source: Source) -> Column:
        field = source.field
        conventions = self.stated
        if field.kind is not Kind.TEXT and any(issubclass(t, str) for t in set(map(type, source.cells))):
            conventions = conventions.seeing(source.cells)
            settled = conventions.mark and conventions.grouped is not None
            if not (settled if field.numeric else conventions.order):
                conventions = conventions.otherwise(self.conventions)
            unshown = conventions.mark is None and field.numeric and not self.sheet.delimiter
            if unshown and (_is_counted(source) or numbers.has_hundreds(source.cells)):
                conventions = replace(conventions, mark=numbers.UNSETTLED)
        header = self.header.text(source.columns[0]) if source.columns else field.label
        values, written, problems = _uniform(source, conventions) or self._cell_by_cell(source, conventions)
        typed = np.array(values, dtype=float) if field.numeric else values
        unread = {at: source.cells[at] for at in problems if isinstance(source.cells[at], str)}
        absent = {cell for cell in set(source.cells) if cell is not None and means_missing(cell)}
        said = {at: cell for at, cell in enumerate(source.cells) if cell in absent} if absent else {}
        return Column(field, header, written, typed, source.rows, source.columns, problems, unread, said)

    def _cell_by_cell(self, source: Source, conventions: Conventions) -> _Converted:
        field = source.field
        values: list[Value | None] = []
        problems = {}
        written = None
        any_unit = field.kind is Kind.NUMBER
        known: dict[tuple[type, Cell, int], tuple[Value | None, Unit | None]] = {}
        for index, (cell, unit) in enumerate(zip(source.cells, source.units, strict=True)):
            key = type(cell), cell, id(unit)
            if (result := known.get(key)) is None:
                try:
                    result = known[key] = (
                        (None, None) if means_missing(cell) else convert(cell, field, unit, conventions)
                    )
                except BadValue as error:
                    result = None, None
                    if isinstance(error, NoUnit) or (numbers.is_number(cell) and self._misfits(field, unit)):
                        self.problems.append(self._unit_problem(field, source.columns[index], error))
                        known[key] = result
                    else:
                        problems[index] = str(error)
                written = written or result[1]
            if any_unit and written and result[1] not in (None, written):
                problems[index] = f"{quote(cell)} is not in {written.symbol}, as the rest are"
                result = None, None
            values.append(result[0])
        return values, written, problems

    def _misfits(self, field: Field, unit: Unit | None) -> bool:
        """Whether it is the header's unit that is wrong, and not the cell."""
        return (
            unit is not None
            and isinstance(field.kind, Measure)
            and unit.dimension != field.kind.unit.dimension
        )
