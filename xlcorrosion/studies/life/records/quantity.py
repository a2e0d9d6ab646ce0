"""What the values are, and in what unit: a life or a strength may be in any."""

from dataclasses import dataclass

from xlcorrosion.model import wording
from xlcorrosion.model.table import Column
from xlcorrosion.model.units import DAY, Unit, find_unit
from xlcorrosion.model.words import BRACKETS, words

_CALENDAR = {"calendar", "calendario", "corridas", "corridos"}
_RUNNING = {"operating", "operation", "running", "run", "operacao"}
_FILLERS = {"of", "in", "de", "em", "time"}


@dataclass(frozen=True)
class Quantity:
    """`symbol` is the unit in words, if the header gives one; `unit` is None unless it can be converted.

    `calendar` says that the values pass at the pace of the calendar, as operating hours need not;
    `explicit`, that the header says which in so many words.
    """

    is_strength: bool
    symbol: str
    unit: Unit | None
    calendar: bool
    explicit: bool

    @property
    def name(self) -> str:
        return "strength" if self.is_strength else "life"

    def show(self, value: float) -> str:
        return f"{wording.significant(value, 4)} {self.symbol}".strip()

    def given(self, value: float) -> str:
        """A value that the user wrote, with no digits added."""
        symbol = self.symbol.removesuffix("s") if value == 1 and self.unit else self.symbol
        return f"{value:,.7g} {symbol}".strip() if value < 1e7 else self.show(value)

    def heading(self, label: str) -> str:
        return f"{label} ({self.symbol})" if self.symbol else label

    def per(self, other: Unit) -> float | None:
        """The factor that turns a value in `other` into this unit, if there is one."""
        return self.unit.per(other) if self.unit and self.unit.dimension == other.dimension else None


def quantity_of(column: Column, otherwise: Unit | None = None) -> Quantity:
    """A header may be its own unit, as "Megacycles" is. One that states none has the unit `otherwise`."""
    bare = words(BRACKETS.sub(" ", column.header))
    named = next(filter(None, (find_unit(word) for word in bare if len(word) > 1 and word != "in")), None)
    return stated_by(column.header, column.unit or named or otherwise, column.field.key == "strength")


def stated_by(label: str, unit: Unit | None, is_strength: bool = False) -> Quantity:
    """What a header or a setting's label says, given the `unit` that the reader found in it."""
    notes = [found[1] or found[2] or "" for found in BRACKETS.finditer(label)]
    units = {note: find_unit(" ".join(plain)) for note in notes if (plain := _without_pace(note))}
    unit = next(filter(None, units.values()), None) if unit is None else unit
    symbol = unit.symbol if unit else ""
    if unknown := [note for note, found in units.items() if not (found or find_unit(note))]:
        # It may be a multiplier, as in "Hours (thousands)", so the unit beside it cannot be trusted.
        unit, symbol = None, " ".join([*unknown, symbol]).strip()
    said = set(words(label))
    calendar = unit is not None and unit.dimension == DAY.dimension and not said & _RUNNING
    if unit and unit.symbol in ("h", "kh"):
        calendar = calendar and bool(said & _CALENDAR)
    return Quantity(is_strength, symbol, unit, calendar, bool(said & (_CALENDAR | _RUNNING)))


def _without_pace(note: str) -> list[str]:
    return [part for part in note.split() if not set(words(part)) & (_CALENDAR | _RUNNING | _FILLERS)]


def factor_between(wanted: Quantity, given: Quantity) -> float | None:
    """What turns values of the `given` quantity into the `wanted`, if they are alike."""
    if wanted.is_strength != given.is_strength or wanted.calendar != given.calendar:
        return None
    if given.unit:
        return wanted.per(given.unit)
    return 1.0 if given.symbol.casefold() == wanted.symbol.casefold() else None
