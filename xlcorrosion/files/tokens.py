"""What to know of a compiled formula in an .xls or .xlsb file ([MS-XLS] 2.5.198, [MS-XLSB] 2.5.97)."""

import re
import struct
from collections.abc import Iterable, Iterator, Sequence

from xlcorrosion.files.own_results import function_names
from xlcorrosion.files.references import Area

_CALL = rb"[\x22\x42\x62]."  # PtgFuncVar and its count of arguments; the function's number follows.
_ADD_IN_CALL = _CALL + rb"\xff\x00"
# COUNT, SUM, AVERAGE, MIN, MAX, STDEV, COUNTA, STDEVP, MEDIAN and SUBTOTAL; then SUM's short form.
_SUMMING = rb"(?:" + _CALL + rb"(?:[\x00\x04-\x07\x0c\xa9\xc1\xe3]\x00|\x58\x01)|\x19\x10)"
# LibreOffice saves a call to a function that it does not know as the constant #N/A, but keeps its old result.
_LOST = rb"(?<!\x1e)\x1c\x2a\Z"
_RELATIVE, _ROW_RELATIVE = 0x4000, 0x8000
_REF, _AREA, _REF_N, _AREA_N, _REF_3D, _AREA_3D = 0x24, 0x25, 0x2C, 0x2D, 0x3A, 0x3B
_NAME, _TEXT, _ATTRIBUTE, _FUNCTION = 0x23, 0x17, 0x19, 0x22
_OFFSET_AND_INDIRECT = (b"\x4e\x00", b"\x94\x00")
# The bytes that follow a token in an .xls and in an .xlsb file. An operator, from 0x03 to 0x16, has none.
_SIZES = {
    **dict.fromkeys(range(0x03, 0x17), (0, 0)),
    **{0x1C: (1, 1), 0x1D: (1, 1), 0x1E: (2, 2), 0x1F: (8, 8), 0x20: (7, 14), 0x21: (2, 2), 0x29: (2, 2)},
    **{_ATTRIBUTE: (3, 3), _FUNCTION: (3, 3), _NAME: (4, 4), 0x39: (6, 6)},
    **dict.fromkeys((0x26, 0x27, 0x28), (6, 6)),
    **dict.fromkeys((_REF, _REF_N, 0x2A), (4, 6)),
    **dict.fromkeys((_AREA, _AREA_N, 0x2B), (8, 12)),
    **dict.fromkeys((_REF_3D, 0x3C), (6, 8)),
    **dict.fromkeys((_AREA_3D, 0x3D), (10, 14)),
}


class Tokens:
    """Searches formulas for calls without parsing them, which errs towards refusing a cell.

    `declarations` are the records that name functions, and `names` the formulas of the defined names, in
    order. `spans` are the first and last of the `sheets` that each reference to another sheet stands for.
    In a workbook that names one of our functions, a call to any add-in or macro counts as ours.
    """

    def __init__(
        self,
        declarations: Iterable[bytes],
        names: Sequence[bytes],
        sheets: Sequence[str],
        spans: Sequence[tuple[int, int]],
        row_bytes: int,
    ) -> None:
        declared = b" ".join(declarations).replace(b"\0", b"").upper()
        self._names_ours = any(name.encode() in declared for name in function_names())
        self._names, self._spans, self._wide = names, spans, row_bytes == 4
        self._sheets = [each.casefold() for each in sheets]
        self._ours = _through_names(_ADD_IN_CALL, names)
        self._lost = _through_names(_LOST, names)
        self._sum = re.compile(rb"([\x25\x45\x65\x2d\x4d\x6d]).{%d}(.{4})" % (2 * row_bytes) + _SUMMING, re.S)

    def calls_ours(self, tokens: bytes) -> bool:
        return self._names_ours and self._ours.search(tokens) is not None

    def is_lost(self, tokens: bytes) -> bool:
        return self._lost.search(tokens) is not None

    def sums_up(self, tokens: bytes, column: int) -> bool:
        """Whether the formula sums up a range in its own column."""
        if (found := self._sum.search(tokens)) is None:
            return False
        shared = found[1][0] & 0x08  # PtgAreaN counts a relative column from the cell itself.
        return all(
            edge % _RELATIVE == (0 if shared and edge & _RELATIVE else column)
            for edge in struct.unpack("<HH", found[2])
        )

    def read_by(self, tokens: bytes, cell: Area) -> Iterator[Area]:
        """What the formula in `cell` reads, or may read: INDIRECT and OFFSET can reach any cell."""
        pending, seen = [tokens], set()
        while pending:
            for kind, data in self._walk(pending.pop()):
                if kind in (_REF, _AREA, _REF_N, _AREA_N):
                    yield self._area(cell.sheet, data, cell if kind in (_REF_N, _AREA_N) else None)
                elif kind in (_REF_3D, _AREA_3D):
                    for first, last in self._spans[int.from_bytes(data[:2], "little") :][:1]:
                        yield from (self._area(each, data[2:]) for each in self._sheets[first : last + 1])
                elif kind == _FUNCTION and data[1:] in _OFFSET_AND_INDIRECT:
                    yield from (Area(each, 1, 1, 1 << 20, _RELATIVE) for each in self._sheets)
                elif kind == _NAME and data not in seen:
                    seen.add(data)
                    pending += self._names[int.from_bytes(data, "little") - 1 :][:1]

    def _walk(self, tokens: bytes) -> Iterator[tuple[int, bytes]]:
        """Each token with its bytes, up to the first of a kind that is not known."""
        at = 0
        while at < len(tokens):
            kind = tokens[at] if tokens[at] < 0x20 else tokens[at] & 0x1F | 0x20
            at += 1
            if kind == _TEXT and self._wide:
                size = 2 + 2 * struct.unpack_from("<H", tokens, at)[0]
            elif kind == _TEXT:
                size = 2 + tokens[at] * (1 + (tokens[at + 1] & 1))
            elif kind == _ATTRIBUTE and tokens[at] & 0x04:  # CHOOSE, with its table of jumps
                size = 5 + 2 * struct.unpack_from("<H", tokens, at + 1)[0]
            elif kind in _SIZES:
                size = _SIZES[kind][self._wide]
            else:
                return
            yield kind, tokens[at : at + size]
            at += size

    def _area(self, sheet: str, data: bytes, origin: Area | None = None) -> Area:
        """In a shared formula, a relative row or column counts from `origin` and wraps round the sheet."""
        count = len(data) // (6 if self._wide else 4)
        edges = struct.unpack(f"<{count}{'I' if self._wide else 'H'}{count}H", data)
        height, width = (1 << 20, _RELATIVE) if self._wide else (1 << 16, 256)
        rows, columns = [], []
        for row, column in zip(edges[:count], edges[count:], strict=True):
            rows.append((row + (origin.top - 1 if origin and column & _ROW_RELATIVE else 0)) % height + 1)
            columns.append((column + (origin.left - 1 if origin and column & _RELATIVE else 0)) % width + 1)
        return Area(sheet, min(rows), min(columns), max(rows), max(columns))


def counted(data: bytes, size_at: int, start: int) -> bytes:
    """A formula's tokens, whose size is stored before them."""
    return data[start : start + struct.unpack_from("<H", data, size_at)[0]]


def _through_names(sought: bytes, names: Sequence[bytes]) -> re.Pattern[bytes]:
    """Finds these tokens, or a defined name whose formula has them."""
    ours: set[int] = set()
    while True:
        uses = (rb"[\x23\x43\x63]" + re.escape(struct.pack("<I", number)) for number in ours)
        pattern = re.compile(b"|".join([sought, *uses]), re.S)
        found = {number for number, record in enumerate(names, start=1) if pattern.search(record)}
        if found <= ours:
            return pattern
        ours |= found
