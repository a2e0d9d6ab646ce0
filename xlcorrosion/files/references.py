"""The cells that a formula's text reads, in Excel's notation."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from xlcorrosion.files import limits

_LAST_ROW, _LAST_COLUMN = limits.ROWS.most, limits.COLUMNS.most
_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_RANGE = rf"{_CELL}(?::{_CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+"
_SHEET = r"'(?:[^']|'')+'|(?:\[\d+\])?[\w.]+(?::[\w.]+)?"
_TOKEN = re.compile(
    rf'"[^"]*"|(?:(?P<sheet>{_SHEET})!)?(?:(?P<range>{_RANGE})(?![\w.(\[!])'
    r"|(?P<name>[\w.\\]+)(?:(?P<call>\s*\()|(?P<columns>\[(?:'.|[^\[\]]|\[(?:'.|[^\[\]])*+\])*+\]))?)",
    re.IGNORECASE,
)
_CORNER = re.compile(r"(\$?)([A-Z]{0,3})(\$?)(\d*)")
_BEFORE_LOOKUP = re.compile(r"\bVLOOKUP\([^,;()]*[,;]\s*$", re.IGNORECASE)
_COLUMN_NUMBER = re.compile(r"\s*[,;]\s*(\d+)\s*[,;)]")
_BRACKETED = re.compile(r"\[((?:'.|[^\[\]])+)\]")


class Area(NamedTuple):
    """Counted from 1. `sheet` is in lower case, as a formula may write it in either."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int


class ListTable(NamedTuple):
    name: str
    area: Area
    columns: tuple[str, ...]


@lru_cache(_LAST_COLUMN)
def column_number(letters: str) -> int:
    """A column's number, counting from 1.

    >>> column_number("C"), column_number("ab")
    (3, 28)
    """
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters[:9]} is not a column")
    return sum((ord(each) - 64) * 26**power for power, each in enumerate(reversed(letters.upper())))


def area_of(sheet: str, cells: str, down: int = 0, across: int = 0) -> Area | None:
    """The area of an address, as if the formula that holds it were copied `down` and `across`.

    >>> area_of("Data", "$B2:C$9", 1, 1)[1:], area_of("Data", "B:B")[1:]
    ((3, 2, 9, 4), (1, 2, 1048576, 2))
    """
    rows, columns = [], []
    for corner in cells.upper().split(":"):
        if not corner or not (found := _CORNER.fullmatch(corner)):
            return None
        column_fixed, letters, row_fixed, digits = found.groups()
        if letters:
            columns.append(column_number(letters) + (0 if column_fixed else across))
        if digits:
            rows.append(int(digits) + (0 if row_fixed or (column_fixed and not letters) else down))
    rows, columns = rows or [1, _LAST_ROW], columns or [1, _LAST_COLUMN]
    return Area(sheet.casefold(), min(rows), min(columns), max(rows), max(columns))


class References:
    """One workbook's sheets in order, its defined names with their formulas, and its tables."""

    def __init__(
        self, sheets: Sequence[str], names: Sequence[tuple[str, str]], tables: Sequence[ListTable] = ()
    ) -> None:
        self._sheets = [each.casefold() for each in sheets]
        self._tables = {each.name.casefold(): each for each in tables}
        self._names: dict[str, list[str]] = {}
        for name, formula in names:
            self._names.setdefault(name.casefold(), []).append(formula)

    def read_by(self, formula: str, cell: Area, down: int = 0, across: int = 0) -> Iterator[Area]:
        """What the formula in `cell` reads, or may read: INDIRECT and OFFSET can reach any cell."""
        pending, seen = [formula], set()
        while pending:
            for token in _TOKEN.finditer(pending.pop()):
                name = (token["name"] or "").casefold()
                if token["range"]:
                    for sheet in self._sheets_named(token["sheet"]) if token["sheet"] else [cell.sheet]:
                        if area := area_of(sheet, token["range"], down, across):
                            yield from _looked_at(area, token)
                elif token["call"] and name in ("indirect", "offset"):
                    yield from (Area(each, 1, 1, _LAST_ROW, _LAST_COLUMN) for each in self._sheets)
                elif name in self._tables:
                    yield _part_of(self._tables[name], token["columns"] or "", cell)
                elif name in self._names and name not in seen:
                    seen.add(name)
                    pending += self._names[name]

    def _sheets_named(self, written: str) -> list[str]:
        """One sheet, a run such as Jan:Dec, or none of ours if it is in another workbook."""
        ends = written.removeprefix("'").removesuffix("'").replace("''", "'").casefold().split(":")
        if not all(each in self._sheets for each in ends):
            return []
        indices = [self._sheets.index(each) for each in ends]
        return self._sheets[min(indices) : max(indices) + 1]


def _looked_at(area: Area, token: re.Match[str]) -> list[Area]:
    """VLOOKUP reads only two columns of its table, which may have our results in others."""
    number = _COLUMN_NUMBER.match(token.string, token.end())
    if not (number and _BEFORE_LOOKUP.search(token.string, 0, token.start())):
        return [area]
    return [area._replace(left=at, right=at) for at in (area.left, area.left + int(number[1]) - 1)]


def _part_of(table: ListTable, brackets: str, cell: Area) -> Area:
    named = {re.sub("'(.)", r"\1", each).casefold() for each in _BRACKETED.findall(brackets)}
    area = table.area
    if columns := [at for at, name in enumerate(table.columns, area.left) if name.casefold() in named]:
        area = area._replace(left=min(columns), right=max(columns))
    return area._replace(top=cell.top, bottom=cell.bottom) if "#this row" in named else area
