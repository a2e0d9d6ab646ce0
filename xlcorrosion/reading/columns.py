"""A table's raw records to typed columns."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.questions import BadValue, Question, inform, parted, refuse
from xlcorrosion.model.schema import Field, Kind, Measure
from xlcorrosion.model.sheet import Cell, quote
from xlcorrosion.model.table import Column, Heading, Table
from xlcorrosion.model.units import Unit
from xlcorrosion.model.words import is_portuguese, means_missing
from xlcorrosion.reading import numbers
from xlcorrosion.reading.convert import Conventions, NoUnit, Value, convert
from xlcorrosion.reading.records import Records, Source
from xlcorrosion.reading.shares import check_shares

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
    """`questions` are about the table as a whole; a cell's own problem stays with its column."""

    def __init__(self, records: Records, stated: Conventions) -> None:
        self.records, self.sheet, self.header, self.sources = (
            records,
            records.sheet,
            records.header,
            records.sources,
        )
        self.stated = replace(stated, epoch=self.sheet.epoch)
        self.questions = list(records.questions)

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
        header, records = self.header, self.records
        read_as = {at: match.field.label for at, match in header.bound.values()}
        for at, each in header.inspections.items():
            value, stamp = (header.layout.column(key).label for key in (each.key, each.stamp_key))
            read_as[at] = f"{value} at this {stamp.lower()}"
        columns, spare = {}, list(records.spare)
        for key, source in self.sources.items():
            asked = len(self.questions)
            column, questions = check_shares(self.sheet, self._column(source), source.cells, source.units)
            self.questions += questions
            if (
                source.field.lenient
                and key in header.bound
                and self._is_unsound(column, self.questions[asked:])
            ):
                del self.questions[asked:], read_as[source.columns[0]]
                place = self.sheet.place(header.bottom, source.columns[0])
                spare.append(Spare(place, column.header, source.cells, source.rows))
            else:
                columns[key] = column
                self.questions += self._assumed(source, column)
        headings = (
            Heading(self.sheet.place(header.bottom, at), header.text(at), read_as.get(at))
            for at in header.parts
        )
        place = self.sheet.place(header.bottom)
        return Table(
            header.layout,
            place,
            records.rows,
            columns,
            tuple(headings),
            tuple(records.skipped),
            spare=tuple(spare),
        )

    def _is_unsound(self, column: Column, questions: list[Question]) -> bool:
        return bool(column.problems) or any(each.effect == "refuse" for each in questions)

    def _twins(self, field: Field) -> list[str]:
        """The units of the fields that share this one's label, as a depth may be a length or a share."""
        kinds = (each.kind for each in self.header.layout.columns if each.label == field.label)
        units = [kind.si.symbol if kind.si else "%" for kind in kinds if isinstance(kind, Measure)]
        return units if len(units) > 1 else []

    def _assumed(self, source: Source, column: Column) -> list[Question]:
        """Units says how lengths are written, but not that a column is of lengths."""
        bare = not any(source.units) and not any(map(numbers.own_unit, source.cells[:50]))
        if not (bare and column.unit and self._twins(source.field)):
            return []
        label, place = source.field.label, self.sheet.place(self.header.bottom, source.columns[0])
        message = (
            f'{quote(column.header)} states no unit, and was read in {column.unit.symbol} as "Units" says'
        )
        return [
            inform("unit-assumed", place, message, f'if it is in per cent, set "{label} unit" to %', label)
        ]

    def _unit_problem(self, field: Field, column: int, error: BadValue) -> Question:
        """The columns of a wide table share one problem, and are headed by dates rather than by the field."""
        wide = column in self.header.inspections
        place = self.sheet.place(self.header.bottom, None if wide else column)
        if not isinstance(error, NoUnit):
            return refuse(
                "wrong-unit", self.sheet.place(self.header.bottom, column), *parted(str(error)), field.label
            )
        assert isinstance(field.kind, Measure)
        message, remedy = parted(str(error))
        if twins := self._twins(field):
            remedy = f'set "{field.label} unit" to the unit that it is in, such as {" or ".join(twins)}'
        elif wide:
            remedy = (
                'set "Units" to SI or US'
                if field.kind.si
                else f'set "{field.label} unit", such as to {field.kind.unit.symbol}'
            )
        return refuse("no-unit", place, message + " in these columns" * wide, remedy, field.label)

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
                        self.questions.append(self._unit_problem(field, source.columns[index], error))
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
