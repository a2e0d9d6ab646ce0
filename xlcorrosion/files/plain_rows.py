"""Reading the ordinary rows of an .xlsx sheet by pattern, several times faster than an XML parser can.

A plain row is visible and holds only stored numbers and texts, written just as spreadsheet programs write
them. Anything else, such as a formula or a row that two blocks share, is left in the XML for the parser.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Protocol

from openpyxl.utils.cell import column_index_from_string

RUN = "xlcorrosion-run"  # The attribute of the row that stands in the XML for a run of plain rows.

_LOOKS = "spans|s|ht|customFormat|customHeight|outlineLevel|collapsed|thickTop|thickBot|x14ac:dyDescent"
_ROW_START = rf'<row r="\d++"(?: (?:{_LOOKS})="[\w:. ]*+"| hidden="(?:0|false)")*+>'
_EMPTY = r'(?: t="[ns]")? ?/>'
_STORED = r'(?: t="[nsb]")?><v>[\w.+-]++</v></c>'
_INLINE = r' t="inlineStr"><is><t>[ -%\'-;=?-~]++</t></is></c>'  # printable ASCII, but for & < >
_PLAIN_CELL = rf'<c r="[A-Z]{{1,3}}+\d++"(?: s="\d++")?+(?:{_STORED}|{_EMPTY}|{_INLINE})'
_PLAIN_RUN = re.compile(rf"(?:{_ROW_START}(?:{_PLAIN_CELL})*+</row>)+".encode("ascii"))

_FILLED_CELL = re.compile(r'<c r="([A-Z]+)\d+"([^>]*>(?:<v>|<is><t>)[^<]+)')
_CONTENT = re.compile(r'(?: s="(\d+)")?(?: t="(\w+)")?>(?:<v>|<is><t>)(.+)')
_MOST_GAPS = 50


class _Source(Protocol):
    def read(self, size: int = ..., /) -> bytes: ...


class PlainRows:
    """A sheet's XML in which each run of plain rows is one empty row, whose RUN is the key for `take`."""

    def __init__(self, source: _Source) -> None:
        self._source = source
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

    def take(self, key: str) -> Iterator[tuple[int, tuple[str, ...], list[str]]]:
        """Each row's number, and the column letters and the contents of its filled cells."""
        for row in self._runs.pop(key).decode("ascii").split('<row r="')[1:]:
            pieces = _FILLED_CELL.split(row)
            yield int(row[: row.index('"')]), tuple(pieces[1::3]), pieces[2::3]

    def _set_aside(self, run: re.Match[bytes]) -> bytes:
        self._count += 1
        self._runs[str(self._count)] = run[0]
        return f'<row {RUN}="{self._count}"/>'.encode("ascii")


@lru_cache(maxsize=256)
def gaps_in(letters: tuple[str, ...]) -> tuple[int, ...] | None:
    """The columns, from 0, that are left out between these. None if they are out of order or far apart.

    >>> gaps_in(("B", "C", "E")), gaps_in(("B", "A"))
    ((0, 3), None)
    """
    filled = [column_index_from_string(each) - 1 for each in letters]
    width = max(filled, default=0)
    if filled != sorted(set(filled)) or width > len(filled) + _MOST_GAPS:
        return None
    return tuple(sorted(set(range(width)).difference(filled)))


def parts_of(content: str) -> tuple[str, str, str]:
    """A cell's kind, stored text and style.

    >>> parts_of(' s="3"><v>1.5'), parts_of(' t="inlineStr"><is><t>Weld')
    (('n', '1.5', '3'), ('inlineStr', 'Weld', '0'))
    """
    match = _CONTENT.fullmatch(content)
    assert match
    return match[2] or "n", match[3], match[1] or "0"
