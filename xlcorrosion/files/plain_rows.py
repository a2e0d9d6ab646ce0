"""Reading the ordinary rows of an .xlsx sheet by pattern, several times faster than an XML parser can.

A plain row is visible and holds only stored numbers and texts, written just as spreadsheet programs write
them. Anything else, such as a formula or a row that two blocks share, is left in the XML for the parser.
"""

import re
from collections.abc import Callable, Iterator
from typing import Protocol

from xlcorrosion.files.references import column_number
from xlcorrosion.model.sheet import Cell, Row, trimmed

RUN = "xlcorrosion-run"  # The attribute of the row that stands in the XML for a run of plain rows.

_LOOKS = "spans|s|ht|customFormat|customHeight|outlineLevel|collapsed|thickTop|thickBot|x14ac:dyDescent"
_ROW_START = rf'<row r="\d++"(?: (?:{_LOOKS})="[\w:. ]*+"| hidden="(?:0|false)")*+>'
_EMPTY = r'(?: t="[ns]")? ?/>'
_STORED = r'(?: t="[nsb]")?><v>[\w.+-]++</v></c>'
_INLINE = r' t="inlineStr"><is><t>[ -%\'-;=?-~]++</t></is></c>'  # printable ASCII, but for & < >
_PLAIN_CELL = rf'<c r="[A-Z]{{1,3}}+\d++"(?: s="\d++")?+(?:{_STORED}|{_EMPTY}|{_INLINE})'
_PLAIN_RUN = re.compile(rf"(?:{_ROW_START}(?:{_PLAIN_CELL})*+</row>)+".encode("ascii"))

_CELL = re.compile(r'([A-Z]+)(?:\d+")?(?: s="(\d+)")?(?: t="(\w+)")?(?:>(?:<v>|<is><t>)([^<]+))?')
_NUMBER_AT = len('<row r="')
_CELLS_KEPT = 65_536  # A long list repeats its sizes and names, so each is converted once.


class _Source(Protocol):
    def read(self, size: int = ..., /) -> bytes: ...


class PlainRows:
    """A sheet's XML in which each run of plain rows is one empty row, whose RUN is the key for `take`.

    `value` makes a cell of its kind, its stored text and its style.
    """

    def __init__(self, source: _Source, value: Callable[[str, str, str], Cell]) -> None:
        self._source, self._known = source, _Known(value)
        self._runs: dict[str, bytes] = {}
        self._count = 0
        self._last_byte = b""
        self._literal = True

    def read(self, size: int = -1) -> bytes:
        block = self._source.read(size)
        # After a comment, a CDATA section or a document type, what looks like a row may be something else.
        self._literal = self._literal and b"<!" not in self._last_byte + block
        self._last_byte = block[-1:]
        return _PLAIN_RUN.sub(self._set_aside, block) if self._literal else block

    def take(self, key: str) -> Iterator[tuple[int, Row]]:
        """Each row with its number."""
        known = self._known.__getitem__
        for text in self._runs.pop(key).decode("ascii").split("</row>")[:-1]:
            ending = text[_NUMBER_AT : text.index('"', _NUMBER_AT) + 1]
            # Without its row's number, a cell is often one that was seen before.
            if text.count(ending) == text.count("<c ") + 1:
                text = text.replace(ending, "")
            row: Row = []
            for at, value in map(known, text.split('<c r="')[1:]):
                if at == len(row):
                    row.append(value)
                elif value is not None:
                    put(row, at + 1, value)
            yield int(ending[:-1]), trimmed(row)

    def _set_aside(self, run: re.Match[bytes]) -> bytes:
        self._count += 1
        self._runs[str(self._count)] = run[0]
        return f'<row {RUN}="{self._count}"/>'.encode("ascii")


class _Known(dict[str, tuple[int, Cell]]):
    """A cell's column, from 0, and its value, by its text."""

    def __init__(self, value: Callable[[str, str, str], Cell]) -> None:
        self._value = value

    def __missing__(self, text: str) -> tuple[int, Cell]:
        found = _CELL.match(text)
        assert found
        letters, style, kind, stored = found.groups()
        cell = column_number(letters) - 1, stored and self._value(kind or "n", stored, style or "0")
        if len(self) < _CELLS_KEPT:
            self[text] = cell
        return cell


def put(cells: Row, column: int, value: Cell) -> None:
    cells += [None] * (column - len(cells) - 1)
    cells[column - 1 : column] = (value,)
