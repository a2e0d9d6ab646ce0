"""One call from Calc: its cells made what Excel would pass, and its result made what Calc can show."""

import math
import struct
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from xlcorrosion.formulas import registry
from xlcorrosion.formulas.frame import Formula, Unreadable
from xlcorrosion.formulas.frame.cells import EPOCH
from xlcorrosion.formulas.frame.results import Cell, Result, refuse
from xlcorrosion.formulas.frame.singles import Single
from xlcorrosion.hosts.libreoffice.skipped import is_skipped

MOST_CELLS = 16 * 1_048_576

_CODES = {"#NUM!": 503, "#VALUE!": 519, "#NULL!": 521, "#REF!": 524, "#NAME?": 525, "#DIV/0!": 532}
_ERRORS = {32767: "#N/A", **{code: name for name, code in _CODES.items()}}
_NAN = 0x7FF8 << 48  # Calc keeps an error as a NaN whose low bits are the error's code.
_LOGICAL = 1024  # com.sun.star.util.NumberFormat


def answer(
    name: str, given: list[Any], null_date: list[float] | None, formulas: str | None
) -> list[list[float | str]]:
    """The result's rows, or none if the workbook's formulas are needed to read the arguments.

    >>> answer("PIPE_GRADE", ["X42", "smys", "us", None], None, None)
    [[42000.0]]
    """
    while given and given[-1] is None:
        given = given[:-1]
    zeros = [position for position, value in enumerate(given) if value == 0]
    if zeros and formulas is None:
        return []
    null = datetime(int(null_date[0]), int(null_date[1]), int(null_date[2])) if null_date else EPOCH
    result: Result
    try:
        if (formula := registry().get(name)) is None:
            raise Unreadable(name, "is not in this version; run xlcorrosion addin install --host libreoffice")
        if len(given) > len(formula.arguments):
            raise Unreadable("arguments", f"too many for {formula.syntax}")
        cells = [
            _cells(each.name, value, null) for each, value in zip(formula.arguments, given, strict=False)
        ]
        for position in zeros:
            cells[position] = _zero(formula, position, len(given), formulas or "")
        result = _unrepeatable(formula(*cells), formula, cells)
    except Unreadable as problem:
        result = refuse(name, problem)
    return [
        [_shown(cell, null) for cell in row] for row in (result if isinstance(result, list) else [[result]])
    ]


def _unrepeatable(result: Result, formula: Formula, cells: list[Any]) -> Result:
    """Calc repeats a result of one row, or one column, over the whole of an array formula.

    Where only the first cell of an argument is filled, that would put its answer beside the blank ones.
    """
    if not isinstance(result, list):
        return result
    for argument, rows in zip(formula.arguments, cells, strict=False):
        if isinstance(argument.kind, Single) and isinstance(rows, list):
            if len(result) == 1 < len(rows):
                result = [*result, [""] * len(result[0])]
            if len(result[0]) == 1 < len(rows[0]):
                result = [[*row, ""] for row in result]
    return result


def _zero(formula: Formula, position: int, count: int, formulas: str) -> float | None:
    callers = {text for text in formulas.upper().split("\x1e") if formula.name in text}
    skipped = is_skipped(formula.name, position, count, callers)
    if skipped is None:
        raise Unreadable(
            formula.arguments[position].name,
            'LibreOffice does not say whether this is 0 or skipped; write "" to skip it, or "0" for zero',
        )
    return None if skipped else 0.0


def _cells(name: str, given: Any, null: datetime) -> Any:
    if not isinstance(given, list):
        return given
    height, width, used = map(int, given[:3])
    if height * width > MOST_CELLS:
        raise Unreadable(name, f"has more than {MOST_CELLS:,} cells")
    cells: list[Any] = []
    for entry in given[3]:
        match entry:
            case [blanks]:
                cells += [None] * int(blanks)
            case [_, code]:
                cells.append(_ERRORS.get(int(code), "#VALUE!"))
            case float() | str():
                cells.append(entry)
    rows = [cells[start : start + used] for start in range(0, len(cells), used)]
    for row in rows:
        row += [None] * (width - len(row))
    for kind, blocks in filter(None, given[4]):
        for top, bottom, left, right in (map(int, block) for block in blocks):
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [_formatted(cell, int(kind), null) for cell in row[left : right + 1]]
    return rows + [[None] * width] * (height - len(rows))


def _formatted(cell: Any, kind: int, null: datetime) -> Any:
    if isinstance(cell, float) and math.isfinite(cell):
        if kind & _LOGICAL:
            return bool(cell) if cell in (0, 1) else cell
        with suppress(OverflowError):
            return null + timedelta(days=cell)
    return cell


def _shown(cell: Cell, null: datetime) -> float | str:
    if isinstance(cell, datetime):
        return (cell - null) / timedelta(days=1)
    if not isinstance(cell, str):
        return float(cell)
    if cell.startswith(("#VALUE! ", "#NUM! ")):
        return float(struct.unpack("<d", struct.pack("<Q", _NAN | _CODES[cell.split()[0]]))[0])
    return cell
