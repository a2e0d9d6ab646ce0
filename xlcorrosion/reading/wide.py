"""The header of a column that holds one whole inspection, such as "2021-03-25" or "Wall at 480 days (mm)"."""

import re
from dataclasses import dataclass
from datetime import date

from xlcorrosion.model.schema import Wide
from xlcorrosion.model.sheet import Cell
from xlcorrosion.model.units import DAY, Unit, find_unit
from xlcorrosion.model.words import BRACKETS, shipped, words
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.names import LONGEST_NAME, Vocabulary
from xlcorrosion.reading.numbers import is_number, own_unit
from xlcorrosion.reading.periods import find_period, is_period

_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?[- /](?:de )?[^\W\d_]{3,9}[- /](?:de )?\d{2,4}")
_AGE = re.compile(r"(\d[\d.,]*)[\s_]*[(\[]?([^\W\d_]+)[)\]]?")
_UNIT_FIRST = re.compile(r"([^\W\d_]{3,})[\s_]*(\d[\d.,]*)")
_YEARS, _SERIALS = (1950, 2100), (20_000, 80_000)


@dataclass(frozen=True)
class Inspection:
    """`stamp` is the cell that gives its date or age, as `stamp_key` says. `key` is that of its readings."""

    stamp_key: str
    stamp: Cell
    stamp_unit: Unit | None
    key: str
    unit: Unit | None


def inspection(parts: list[Cell], wide: Wide, vocabulary: Vocabulary) -> Inspection | None:
    """The inspection that a column's header cells describe, if they describe one and nothing else."""
    stamps = [(index, found) for index, part in enumerate(parts) if (found := _stamp(part))]
    if len(stamps) != 1:
        return None
    index, (stamp, rest) = stamps[0]
    key, unit, stamp_unit = wide.values[0], None, None
    dated = (
        is_date(stamp) or is_period(stamp) or (own_unit(stamp) is None and _within(stamp, _YEARS, _SERIALS))
    )
    for position, part in enumerate(parts):
        text = _without_fillers(rest) if position == index else str(part)
        match = min(vocabulary.matches(text), key=lambda each: not each.unit_fits, default=None)
        alone = find_unit(text.strip("()[] "))
        if match and match.field.key in wide.values:
            key, unit = match.field.key, match.unit or unit
        elif match and match.field.key == wide.age:
            dated, stamp_unit = is_date(stamp), match.unit
        elif alone and alone.dimension == DAY.dimension:
            dated, stamp_unit = is_date(stamp), alone
        elif alone:
            unit = alone
        elif words(BRACKETS.sub(" ", text)) and not (match and match.field.key == wide.date):
            return None
    stamp_key = wide.date if dated else wide.age
    return Inspection(stamp_key, stamp, stamp_unit, key, unit) if stamp_key else None


def _within(cell: Cell, *ranges: tuple[int, int]) -> bool:
    number = float(cell) if isinstance(cell, float) or str(cell).isdecimal() else -1
    return any(low <= number <= high for low, high in ranges)


def _without_fillers(text: str) -> str:
    fillers = shipped("common")["words"]["inspection"]
    text = re.sub(r"[^\W_]+", lambda word: "" if "".join(words(word[0])) in fillers else word[0], text)
    return re.sub(r"\(\s*\)|\[\s*\]", "", text).strip(" _-,:@\n")


def _stamp(cell: Cell) -> tuple[Cell, str] | None:
    """The date, age or bare number in a cell, and the rest of its text."""
    if (
        isinstance(cell, date | float)
        or is_period(cell)
        or is_date(cell)
        or (is_number(cell) and own_unit(cell) is None)
    ):
        return cell, ""
    if not isinstance(cell, str) or len(cell) > LONGEST_NAME:
        return None
    if (match := _DATE.search(cell)) and is_date(match[0]):
        return match[0], cell.replace(match[0], " ")
    for pattern, number, name in ((_AGE, 1, 2), (_UNIT_FIRST, 2, 1)):
        for match in pattern.finditer(cell):
            if (unit := find_unit(match[name])) and unit.dimension == DAY.dimension:
                return f"{match[number]} {unit.symbol}", cell.replace(match[0], " ")
    period = find_period(cell)
    return (period, cell.replace(period, " ")) if period else None
