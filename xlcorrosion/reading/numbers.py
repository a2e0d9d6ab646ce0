"""Numbers as people type them: either decimal mark, grouped thousands, and a unit behind."""

import math
import re
from collections.abc import Collection, Iterable
from contextlib import suppress

from xlcorrosion.model.questions import BadValue
from xlcorrosion.model.sheet import Cell, Percent, Unusable, quote
from xlcorrosion.model.units import PERCENT, Unit, find_unit

POINT, COMMA, UNSETTLED = ".", ",", "?"
BOTH = ".,"  # either is a decimal mark, and neither groups thousands

_NUMBER = re.compile(
    r"'?([-+−]?)\s?([0-9]{1,3}(?:[\s'’][0-9]{3})+(?![0-9])[0-9.,]*|[.,]?[0-9][0-9.,]*)([eE][-+]?[0-9]+)?\s*(.*)",
    re.DOTALL,
)
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+") for mark in (POINT, COMMA)}
_PLAINLY_GROUPED = re.compile(r"[0-9][.,][0-9]{3}[.,][0-9]")
_LARGE = 100
_OTHER = {POINT: COMMA, COMMA: POINT}


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number, with or without a unit, however its marks are to be read."""
    if isinstance(cell, str):
        match = _NUMBER.fullmatch(cell)
        return match is not None and (not match[4] or find_unit(match[4]) is not None)
    return isinstance(cell, float)


def own_unit(cell: Cell) -> Unit | None:
    """The unit that a cell states for itself."""
    if isinstance(cell, Percent):
        return PERCENT
    match = _NUMBER.fullmatch(cell) if isinstance(cell, str) else None
    return find_unit(match[4]) if match and match[4] else None


def _mark_in(digits: str) -> str | None:
    """The decimal mark that these digits show to be in use, if they show it."""
    last = max(digits.rfind(POINT), digits.rfind(COMMA))
    if last < 0 or _EITHER.fullmatch(digits):
        return None
    mark = digits[last]
    if digits.count(mark) == 1:
        return mark
    return _OTHER[mark] if _GROUPED[mark].fullmatch(digits) else None


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark that these cells use: UNSETTLED where they use both, None where none shows.

    >>> decimal_mark(["1,234", "0,5"]), decimal_mark(["1,234", "12"])
    (',', None)
    """
    matches = (_NUMBER.fullmatch(text) for text in {cell for cell in cells if isinstance(cell, str)})
    marks = {_mark_in(m[2]) for m in matches if m and (not m[4] or find_unit(m[4]))} - {None}
    return UNSETTLED if len(marks) > 1 else next(iter(marks), None)


def groups_thousands(cells: Collection[Cell]) -> bool | None:
    """Whether 1,234 among these cells is over a thousand, and not a slip of the other decimal mark.

    It is beside 1,234.5, or where the rest are all large. It is not where they are all small.

    >>> [groups_thousands(["1,234", *rest]) for rest in (["2,100.5"], ["950.5"], ["1.5"], ["1.5", "950"])]
    [True, True, False, None]
    """
    texts = [cell for cell in cells if isinstance(cell, str)]
    if any(map(is_number, filter(_PLAINLY_GROUPED.search, texts))):
        return True
    if not any(map(_EITHER.search, texts)):
        return None
    large = set()
    for cell in cells:
        with suppress(BadValue):
            if value := parse_number(cell, UNSETTLED)[0]:
                large.add(abs(value) >= _LARGE)
        if len(large) > 1:
            return None
    return next(iter(large), None)


def has_hundreds(cells: Iterable[Cell]) -> bool:
    """Whether any cell is plainly a whole number of 100 or more, beside which 1.200 may be 1200.

    >>> has_hundreds(["1.200", "950"]), has_hundreds(["1.200", "1.000", 2.0])
    (True, False)
    """
    for cell in set(cells):
        with suppress(BadValue):
            value = parse_number(cell, UNSETTLED)[0]
            if abs(value) >= _LARGE and value.is_integer():
                return True
    return False


def parse_number(cell: Cell, mark: str | None = None, grouped: bool = True) -> tuple[float, Unit | None]:
    """A cell's number and its own unit. `mark` settles 1,234; with None, 1.234 alone is taken as written.

    Unless thousands are known to be `grouped`, 1,234 is in doubt even where the mark is a point.

    >>> value, unit = parse_number("1.234,5 mm")
    >>> value, unit.symbol
    (1234.5, 'mm')
    """
    if isinstance(cell, Unusable):
        raise BadValue(cell.why)
    if isinstance(cell, Percent):
        value, unit = round(100 * cell, 12), PERCENT
    elif isinstance(cell, float):
        value, unit = float(cell), None
    elif isinstance(cell, str):
        value, unit = _parse_text(cell, mark, grouped)
    else:
        what = "true or false" if isinstance(cell, bool) else "a date or time"
        raise BadValue(f"{quote(cell)} is {what}, not a number")
    if not (math.isfinite(value) and abs(value) < 1e100):
        raise BadValue(f"{quote(cell)} is too large to be a measurement")
    return value, unit


def _parse_text(text: str, mark: str | None, grouped: bool) -> tuple[float, Unit | None]:
    match = _NUMBER.fullmatch(text)
    unit = find_unit(match[4]) if match and match[4] else None
    if match is None or (match[4] and unit is None):
        raise BadValue(f"{quote(text)} is not a number")
    digits = re.sub(r"[\s'’]", "", match[2])
    if _EITHER.fullmatch(digits) and not match[3] and digits == match[2]:
        written = digits[-4]
        if mark == UNSETTLED or (written not in (mark or POINT) and not (mark and grouped)):
            raise BadValue(
                f"{quote(text)} could be {digits.replace(COMMA, POINT)} or {re.sub('[.,]', '', digits)}; "
                'set "Decimal mark" to point or comma'
            )
        used = written if mark == BOTH else mark or POINT
    else:
        used = _mark_in(digits) or (COMMA if _EITHER.fullmatch(digits) and COMMA in digits else POINT)
    whole, _, decimals = digits.partition(used)
    grouping = _OTHER[used]
    if not re.fullmatch("[0-9]*", decimals) or (
        grouping in whole and not _GROUPED[grouping].fullmatch(whole)
    ):
        raise BadValue(f"{quote(text)} is not a number")
    sign = "-" if match[1] in ("-", "−") else ""
    return float(f"{sign}{whole.replace(grouping, '')}.{decimals}{match[3] or ''}"), unit
