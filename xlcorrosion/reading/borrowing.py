"""A unit for readings that state none, from a limit or a nominal value in the same file."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median

from xlcorrosion.model.questions import BadValue, inform
from xlcorrosion.model.schema import Field
from xlcorrosion.model.sheet import Cell
from xlcorrosion.model.units import Unit
from xlcorrosion.model.words import words
from xlcorrosion.reading.numbers import BOTH, is_number, own_unit, parse_number
from xlcorrosion.reading.pairs import Given
from xlcorrosion.reading.records import Records

# Of the lender's figure. Millimetres and inches are 25 times apart, so only one can fall within this.
_LEAST, _MOST = 0.3, 5


def borrow_units(records: Records, given: Sequence[Given]) -> None:
    """A bare Wall takes the unit of Nominal wall or Required wall, if its figures are of their size."""
    for key in records.header.layout.measured:
        source = records.sources.get(key)
        if (
            not (source and source.field.numeric)
            or any(source.units)
            or any(map(own_unit, source.cells[:50]))
        ):
            continue
        usual = _usual(source.cells)
        peers = list(_peers(source.field, records, given)) if usual else []
        if len({unit for _, unit, _ in peers}) == 1 and any(
            _LEAST < usual / size < _MOST for *_, size in peers
        ):
            label, unit, _ = peers[0]
            records.sources[key] = replace(source, units=[unit] * len(source.units))
            message = f"{source.field.label} states no unit, and was read in {unit.symbol} as {label} is"
            place = records.sheet.place(records.header.bottom, source.columns[0])
            remedy = f'if it is in another, set "{source.field.label} unit"'
            records.questions.append(inform("unit-assumed", place, message, remedy))


def _peers(field: Field, records: Records, given: Sequence[Given]) -> Iterator[tuple[str, Unit, float]]:
    names = records.lexicon.settings[records.header.layout.key]
    found = [(each.field, each.units[0], each.cells) for each in records.sources.values() if each.units]
    found += [
        (m.field, own_unit(each.cell) or m.unit, [each.cell])
        for each in given
        for m in names.matches(each.label)
    ]
    for other, unit, cells in found:
        if (
            unit
            and other.kind == field.kind
            and field.label.casefold() in words(other.label)
            and _usual(cells)
        ):
            yield other.label, unit, _usual(cells)


def _usual(cells: Sequence[Cell]) -> float:
    values = []
    for cell in filter(is_number, cells[:200]):
        with suppress(BadValue):
            values.append(parse_number(cell, BOTH)[0])
    return median(values) if values else 0.0
