"""One raw cell to the value of a field."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from xlcorrosion.model.questions import BadValue
from xlcorrosion.model.schema import Choice, Field, Kind, Measure
from xlcorrosion.model.sheet import EPOCH_1900, Cell, Unusable, quote, show
from xlcorrosion.model.units import PERCENT, Unit
from xlcorrosion.reading import dates, numbers

Value = float | str | date


class NoUnit(BadValue):
    """A measurement states no unit and nothing supplies one."""


@dataclass(frozen=True)
class Conventions:
    """How to read what is ambiguous by itself. None is not known.

    `grouped` is whether the other mark than the decimal one is known to group thousands.
    """

    system: str | None = None
    mark: str | None = None
    order: str | None = None
    epoch: date = EPOCH_1900
    grouped: bool | None = None

    def seeing(self, cells: Iterable[Cell]) -> "Conventions":
        """These conventions, with the unknown ones taken from what the cells show."""
        distinct = set(cells)
        shown, grouped = numbers.decimal_mark(distinct), numbers.groups_thousands(distinct)
        seen = replace(self, order=self.order or dates.date_order(distinct))
        if not self.mark:
            return replace(seen, mark=shown, grouped=grouped)
        # "Decimal mark" set to comma for one 1,234 must not turn the 1.875 beside 2.01 into thousands.
        mixed = shown not in (None, self.mark) and not grouped
        return replace(seen, mark=numbers.BOTH if mixed else self.mark, grouped=True)

    def otherwise(self, other: "Conventions") -> "Conventions":
        grouped = other.grouped if self.grouped is None else self.grouped
        return replace(self, mark=self.mark or other.mark, order=self.order or other.order, grouped=grouped)


def convert(
    cell: Cell, field: Field, unit: Unit | None, conventions: Conventions
) -> tuple[Value, Unit | None]:
    """The value in the field's own unit, and the unit it was written in. `unit` is the header's."""
    if isinstance(cell, Unusable):
        raise BadValue(cell.why)
    kind = field.kind
    if kind is Kind.TEXT:
        return show(cell), None
    if kind is Kind.DATE:
        return dates.parse_date(cell, conventions.order, conventions.epoch), None
    if isinstance(kind, Choice):
        return _choice(cell, kind), None
    value, own = numbers.parse_number(cell, conventions.mark, kind is Kind.COUNT or bool(conventions.grouped))
    if isinstance(kind, Measure):
        written = measured_in(field, own or unit, conventions)
        return float(f"{value * kind.unit.per(written):.15g}"), written
    if kind is Kind.PROBABILITY:
        return _probability(cell, value, own or unit), None
    if kind is Kind.COUNT and (own or value < 0 or not value.is_integer()):
        raise BadValue(f"{quote(cell)} is not a count: a whole number, zero or more")
    if own and unit and own != unit:
        raise BadValue(f"{quote(cell)} is not in {unit.symbol}, as the rest are")
    return value, own or unit


def measured_in(field: Field, stated: Unit | None, conventions: Conventions) -> Unit:
    """The unit of a measurement: the stated one, or else that of the Units setting."""
    kind = field.kind
    assert isinstance(kind, Measure)
    if stated:
        if stated.dimension != kind.unit.dimension:
            raise BadValue(f"{field.label} is a {kind.unit.dimension}, so it cannot be in {stated.symbol}")
        return stated
    assumed = kind.si if kind.si == kind.us else {"SI": kind.si, "US": kind.us}.get(conventions.system or "")
    if assumed is None:
        remedy = ', or set "Units" to SI or US' if kind.si else ""
        example = f"{field.label} ({(kind.si or kind.unit).symbol})"
        raise NoUnit(f'{field.label} has no unit; write it like "{example}"{remedy}')
    return assumed


def _probability(cell: Cell, value: float, unit: Unit | None) -> float:
    if unit and unit.dimension != PERCENT.dimension:
        raise BadValue(f"{quote(cell)} is not a probability")
    fraction = value / 100 if unit == PERCENT else value
    if not 0 < fraction < 1:
        hint = f"; write {value:g} % or {value / 100:g}" if unit is None and 1 <= value < 100 else ""
        raise BadValue(f"{quote(cell)} is not between 0 and 1{hint}")
    return fraction


def _choice(cell: Cell, kind: Choice) -> str:
    if option := kind.find(show(cell)):
        return option
    raise BadValue(f"{quote(cell)} is not one of {', '.join(kind.options)}")
