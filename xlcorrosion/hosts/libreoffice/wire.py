"""What passes through the pipe, in the big-endian form of LibreOffice's data streams.

A request is one value: a tag, then nothing, a number, a text, or a count and that many values.
An answer is its length, its height and width, and a tagged number or text for each cell.
"""

import struct
from collections.abc import Sequence
from typing import Any, BinaryIO

_NOTHING, _NUMBER, _TEXT, _LIST = range(4)
_LONG_TEXT = 0xFFFF


def read(stream: BinaryIO) -> Any:
    """The next value, or EOFError once LibreOffice has gone."""
    tag = _take(stream, 1)[0]
    if tag == _NUMBER:
        return struct.unpack(">d", _take(stream, 8))[0]
    if tag == _LIST:
        return [read(stream) for _ in range(int.from_bytes(_take(stream, 4)))]
    if tag == _TEXT:
        if (size := int.from_bytes(_take(stream, 2))) == _LONG_TEXT:
            size = int.from_bytes(_take(stream, 4))
        # Java's variety of UTF-8 encodes each half of a surrogate pair, and zero in two bytes.
        halves = _take(stream, size).replace(b"\xc0\x80", b"\0").decode("utf-8", "surrogatepass")
        return halves.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    return None


def pack(rows: Sequence[Sequence[float | str]]) -> bytes:
    """An answer. One of no rows asks for the request again, with the workbook's formulas."""
    cells = b"".join(_cell(cell) for row in rows for cell in row)
    return struct.pack(">iii", len(cells) + 8, len(rows), len(rows[0]) if rows else 0) + cells


def _take(stream: BinaryIO, size: int) -> bytes:
    if len(content := stream.read(size)) < size:
        raise EOFError
    return content


def _cell(cell: float | str) -> bytes:
    if not isinstance(cell, str):
        return struct.pack(">Bd", _NUMBER, cell)
    units = cell.encode("utf-16-be", "surrogatepass")
    halves = "".join(chr(unit) for (unit,) in struct.iter_unpack(">H", units))
    text = halves.encode("utf-8", "surrogatepass")
    if len(text) < _LONG_TEXT:
        return struct.pack(">BH", _TEXT, len(text)) + text
    return struct.pack(">BHi", _TEXT, _LONG_TEXT, len(text)) + text
