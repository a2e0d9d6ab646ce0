"""Reading one cell as Excel hands it over."""

import math
import re
from datetime import date, datetime, timedelta
from decimal import Decimal
from numbers import Real

import numpy as np

# COM reports the error that VBA numbers 2000 + k as this integer + k.
FIRST_ERROR = -2146826288
LAST_ERROR = FIRST_ERROR + 300
_ERRORS = {
    0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A",
    43: "#GETTING_DATA", 45: "#SPILL!", 46: "#CONNECT!", 47: "#BLOCKED!", 48: "#UNKNOWN!", 49: "#FIELD!",
    50: "#CALC!",
}  # fmt: skip
_ERROR_TEXT = re.compile(r"#(?:N/A|GETTING_DATA|[A-Z][A-Z/0]+[!?])")

_PLAIN = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_COMMA_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", re.ASCII)
_POINT_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+,\d+", re.ASCII)

_STARTS_WITH_A_WORD = re.compile(r"[\s%#(\[]*[^\W\d_]")
_FAILED_READING = re.compile(
    r"(?:n[/.]?[ad]\.?|nan|inf|infinity|true|false)$"
    r"|(?:approx|about|ca|below|under|over|above|less than|more than)\.?\s*[\d.,]+\s*\w{0,4}$"
    r"|[oil][.,]\d",
    re.IGNORECASE,
)
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}

EPOCH = datetime(1899, 12, 30)
_LAST_SERIAL = 2958465  # 31 December 9999
_LONGEST_QUOTE = 40


class BadCell(Exception):
    """A cell that cannot be read. The message follows "holds", as in `holds #N/A`."""


class Unreadable(Exception):
    """An argument that cannot be read, which a cell shows as #VALUE!."""

    def __init__(self, argument: str, message: str) -> None:
        super().__init__(f"{argument}: {message}")


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def error_name(cell: object) -> str | None:
    """The error that a cell holds, whether it came as text or as COM's integer."""
    if isinstance(cell, str):
        match = _ERROR_TEXT.match(cell.strip())
        return match.group() if match else None
    if isinstance(cell, int | float) and FIRST_ERROR <= cell <= LAST_ERROR:
        return _ERRORS.get(int(cell) - FIRST_ERROR, "an error")
    return None


def is_heading(cell: object) -> bool:
    """Whether a cell could name a column, as opposed to being a reading gone wrong.

    >>> [is_heading(text) for text in ("Wall 2019 (mm)", "<0.5", "1.2.3", "1.2 mm", "n/a", "#N/A")]
    [True, False, False, False, False, False]
    """
    return (
        isinstance(cell, str)
        and _STARTS_WITH_A_WORD.match(cell) is not None
        and _FAILED_READING.match(cell.strip()) is None
        and error_name(cell) is None
    )


def quote(cell: object) -> str:
    """A cell's contents, short enough for a message."""
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if isinstance(cell, date):
        return f"the date {cell.isoformat()[:10]}"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = str(cell)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return f'"{text}"' if isinstance(cell, str) else text


def _bad(cell: object, wanted: str) -> BadCell:
    return BadCell(error_name(cell) or f"{quote(cell)}, which is not {wanted}")


def _parse(cell: str) -> float:
    text = cell.strip().replace("\N{MINUS SIGN}", "-")
    divisor = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip()
    if _AMBIGUOUS.fullmatch(text):
        readings = f"{text.replace(',', '.')} or {text.replace(',', '')}"
        raise BadCell(f"the text {quote(cell)}, which could be {readings}; enter it as a number")
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", ".")) / divisor
    if _COMMA_GROUPS.fullmatch(text):
        return float(text.replace(",", "")) / divisor
    if _POINT_GROUPS.fullmatch(text):
        return float(text.replace(".", "").replace(",", ".")) / divisor
    raise _bad(cell, "a number")


def read_number(cell: object) -> float:
    """A finite number, stored as one or as text.

    >>> [read_number(cell) for cell in (2, " 1,25 ", "1.234,5", "95 %")]
    [2.0, 1.25, 1234.5, 0.95]
    """
    if isinstance(cell, float):
        number = float(cell)
    elif isinstance(cell, str):
        number = _parse(cell)
    elif isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        try:
            number = float(cell)
        except (OverflowError, ValueError):
            raise BadCell("a number that no cell can store") from None
    else:
        raise _bad(cell, "a number")
    if not math.isfinite(number) or FIRST_ERROR <= number <= LAST_ERROR:
        raise _bad(cell, "a finite number")
    return number


def read_text(cell: object) -> str:
    """Trimmed text. A number is read as it is shown, since words such as 510 arrive as numbers."""
    if error_name(cell) is None and not isinstance(cell, bool):
        if isinstance(cell, str):
            return cell.strip()
        if isinstance(cell, int | float):
            return f"{read_number(cell):.15g}"
    raise _bad(cell, "text")


def read_flag(cell: object) -> bool:
    """TRUE, yes or 1; FALSE, no or 0."""
    if isinstance(cell, str):
        if (flag := _FLAGS.get(cell.strip().lower())) is not None:
            return flag
    elif isinstance(cell, Real | np.bool_) and cell in (0, 1):
        return bool(cell)
    raise _bad(cell, "TRUE, FALSE, 1 or 0")


def read_date(cell: object) -> float:
    """A date, a serial number or ISO text, as days since `EPOCH`: Excel's serial number.

    >>> read_date("2021-04-03"), read_date(date(2021, 4, 3)), read_date(44289)
    (44289.0, 44289.0, 44289.0)
    """
    try:
        if isinstance(cell, str) and "-" in cell:
            cell = datetime.fromisoformat(cell.strip())
        if isinstance(cell, datetime):
            # COM labels the sheet's own clock time as UTC, so the zone means nothing.
            return (datetime.combine(cell.date(), cell.time()) - EPOCH) / timedelta(days=1)
        if isinstance(cell, date):
            return float((cell - EPOCH.date()).days)
        if 0 < (serial := read_number(cell)) <= _LAST_SERIAL:
            return serial
    except (ValueError, BadCell):
        pass
    raise _bad(cell, "a date (as text, write 2021-04-30)")
