"""Numbers, measurements and dates as a report words them, whatever the computer's locale."""

import math
from collections.abc import Iterable, Sequence
from datetime import date

from xlcorrosion.model.units import Unit

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_DECIMALS = {"mm": 2, "in": 3, "cm": 3, "mil": 0, "µm": 0, "days": 0, "h": 0, "years": 1, "months": 1}


def fixed(value: float, decimals: int = 0) -> str:
    """A number to so many decimals, with its thousands marked.

    >>> fixed(2255.3), fixed(-0.712, 2), fixed(-0.001, 2)
    ('2,255', '-0.71', '0.00')
    """
    return f"{value:z,.{decimals}f}"


def significant(value: float, digits: int = 3) -> str:
    """A number to so many significant digits. Whole digits are never rounded away.

    >>> significant(0.049686), significant(9.996), significant(86660.2), significant(0)
    ('0.0497', '10.0', '86,660', '0')
    """
    if value == 0:
        return "0"
    exponent = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return fixed(value, max(digits - 1 - exponent, 0)) if -7 < exponent < 12 else f"{value:.{digits - 1}e}"


def percent(share: float, beside: float | None = None) -> str:
    """A computed probability, never rounded to 0 % or 100 %, nor to the limit that it stands `beside`.

    >>> percent(0.049686), percent(1e-12), percent(0.99999), percent(0.10002, beside=0.1)
    ('4.97 %', '< 0.0001 %', '> 99.9 %', '10.002 %')
    """
    if share < 1e-6:
        return "< 0.0001 %"
    if share > 0.999:
        return "> 99.9 %"
    digits = 3
    while beside and digits < 6 and significant(100 * share, digits) == significant(100 * beside, digits):
        digits += 1
    return f"{significant(100 * share, digits)} %"


def p_value(chance: float) -> str:
    """A test's p-value, no finer than its tables go.

    >>> p_value(0.2341), p_value(0.0004)
    ('0.234', '< 0.001')
    """
    return "< 0.001" if chance < 0.001 else fixed(chance, 3)


def level(share: float) -> str:
    """A chosen probability, such as a confidence level.

    >>> level(0.95), level(0.001)
    ('95 %', '0.1 %')
    """
    return f"{100 * share:g} %"


def amount(value: float, unit: Unit, finer: int = 0) -> str:
    """A value held in its dimension's base unit (mm, MPa, days), as a bare number of `unit`.

    It has the decimals that are usual for the unit, and `finer` more.
    """
    if unit.symbol in _DECIMALS:
        return fixed(value / unit.size, _DECIMALS[unit.symbol] + finer)
    return significant(value / unit.size, 4 + finer)


def measure(value: float, unit: Unit, finer: int = 0) -> str:
    """The same, with the unit's symbol.

    >>> from xlcorrosion.model.units import DAY, INCH
    >>> measure(2.108, INCH), measure(2255.3, DAY, finer=1)
    ('0.083 in', '2,255.3 days')
    """
    return f"{amount(value, unit, finer)} {unit.symbol}"


def as_given(value: float, unit: Unit) -> str:
    """A reading or a limit, with up to two more decimals where the user gave them.

    >>> from xlcorrosion.model.units import MM
    >>> as_given(1.6, MM), as_given(0.805, MM)
    ('1.60 mm', '0.805 mm')
    """
    finest = float(amount(value, unit, 2).replace(",", ""))
    finer = next(more for more in range(3) if float(amount(value, unit, more).replace(",", "")) == finest)
    return measure(value, unit, finer)


def day(when: date) -> str:
    """A date that reads the same in every country.

    >>> day(date(2021, 4, 3))
    '3 April 2021'
    """
    return f"{when.day} {_MONTHS[when.month - 1]} {when.year}"


def counted(number: int, noun: str) -> str:
    """A number of things whose plural is regular.

    >>> counted(1, "tube"), counted(1188, "tube")
    ('1 tube', '1,188 tubes')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[str]) -> str:
    """Items as a sentence lists them.

    >>> listed(["A", "B", "C"]), listed(["A"])
    ('A, B and C', 'A')
    """
    words = list(items)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def some(names: Sequence[str], most: int = 4) -> str:
    """The first few of a list, and a count of the rest.

    >>> some(["A", "B", "C", "D"], 2), some(["A", "B"])
    ('A, B and 2 more', 'A and B')
    """
    return listed([*names[:most], *[f"{len(names) - most:,} more"] * (len(names) > most)])
