"""Dates as people type them, and as spreadsheets store them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from xlcorrosion.model.questions import BadValue
from xlcorrosion.model.sheet import EPOCH_1900, Cell, Unusable, quote
from xlcorrosion.model.words import words

DAY_FIRST, MONTH_FIRST, UNSETTLED = "DMY", "MDY", "?"

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)
_MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), start=1)
    for length in (3, 4, None)
}
_FILLERS = {"de", "of", "st", "nd", "rd", "th"}
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+", re.IGNORECASE)
_TIME = re.compile(
    r"[T\s,]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M|Z|UTC|[-+]\d\d:?\d\d)?$", re.IGNORECASE
)
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_SERIAL = re.compile(r"\d{4,8}(?:[.,]\d+)?")
_YEARS = range(1900, 2200)
_LONGEST = 80  # no date is longer, and the search for a time is slow on a long text


def _bare(text: str) -> str:
    return _TIME.sub("", _WEEKDAY.sub("", text.lstrip("'"))) if len(text) <= _LONGEST else ""


def is_date(cell: Cell) -> bool:
    """Whether a cell is plainly a date, whichever of day and month comes first. A bare number is not."""
    if not isinstance(cell, str):
        return isinstance(cell, date)
    text = _bare(cell)
    return bool(_YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text) or _with_month_name(text))


def date_order(cells: Iterable[Cell]) -> str | None:
    """The order that these cells use: UNSETTLED where they use both, None where none shows.

    >>> date_order(["03/04/2021", "25/12/2021"]), date_order(["03/04/2021"])
    ('DMY', None)
    """
    orders = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        if (match := _YEAR_LAST.fullmatch(_bare(text))) and (int(match[1]) > 12) != (int(match[3]) > 12):
            orders.add(DAY_FIRST if int(match[1]) > 12 else MONTH_FIRST)
    return UNSETTLED if len(orders) > 1 else next(iter(orders), None)


def parse_date(cell: Cell, order: str | None = None, epoch: date = EPOCH_1900) -> date:
    """A cell's date. `order` settles 03/04/2021, and `epoch` is the day that serial numbers count from.

    >>> parse_date("4 de março de 2021") == parse_date(44259.0) == parse_date("04/03/2021", "DMY")
    True
    """
    if isinstance(cell, Unusable):
        raise BadValue(cell.why)
    try:
        found = _date(cell, order, epoch)
    except BadValue:
        raise
    except (ValueError, OverflowError):
        found = None
    # A small number formatted as a date shows as one in the first years of the calendar.
    if found is None or found.year not in _YEARS or found.year < 1907:
        raise BadValue(f"{quote(cell)} is not a date; write it like 2021-03-25")
    return found


def _date(cell: Cell, order: str | None, epoch: date) -> date | None:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    if isinstance(cell, float):
        return _from_number(cell, epoch)
    if not isinstance(cell, str):
        return None
    text = _bare(cell)
    if match := _YEAR_FIRST.fullmatch(text):
        return date(int(match[1]), int(match[3]), int(match[4]))
    if match := _YEAR_LAST.fullmatch(text):
        return _year_last(match, order)
    if _SERIAL.fullmatch(text):
        return _from_number(float(text.replace(",", ".")), epoch)
    parts = _with_month_name(text)
    return date(*parts) if parts else None


def _from_number(number: float, epoch: date) -> date | None:
    whole = int(number)
    if whole in _YEARS:
        raise BadValue(f"{whole} is a year; give the whole date, like {whole}-03-25")
    if whole // 10_000 in _YEARS:
        return date(whole // 10_000, whole // 100 % 100, whole % 100)
    return epoch + timedelta(days=whole) if whole > _YEARS.stop else None


def _year_last(match: re.Match[str], order: str | None) -> date:
    first, second, year = int(match[1]), int(match[3]), _year(match[4])
    if first > 12 or second > 12 or first == second:
        shown = DAY_FIRST if first > 12 else MONTH_FIRST
        if first != second and order in (DAY_FIRST, MONTH_FIRST) and order != shown:
            raise BadValue(f'{quote(match[0])} does not follow the "Date order", which is {order}')
        order = shown
    elif order is None and match[2] == ".":  # nobody who writes dates with points puts the month first
        order = DAY_FIRST
    if order not in (DAY_FIRST, MONTH_FIRST):
        one, other = date(year, second, first), date(year, first, second)
        raise BadValue(f'{quote(match[0])} could be {one} or {other}; set "Date order" to DMY or MDY')
    return date(year, second, first) if order == DAY_FIRST else date(year, first, second)


def _year(digits: str) -> int:
    """Two digits are read as Excel now reads them: 1950 to 2049."""
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 50 else 1900)


def month_number(name: str) -> int | None:
    return _MONTHS.get("".join(words(name)))


def _with_month_name(text: str) -> tuple[int, int, int] | None:
    parts = [part for part in re.findall(r"[a-z]+|[0-9]+", " ".join(words(text))) if part not in _FILLERS]
    months = [_MONTHS[part] for part in parts if part in _MONTHS]
    numbers = [part for part in parts if part.isdigit()]
    if len(parts) != 3 or len(months) != 1 or len(numbers) != 2:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return (_year(year), months[0], int(day)) if len(year) in (2, 4) and len(day) <= 2 else None
