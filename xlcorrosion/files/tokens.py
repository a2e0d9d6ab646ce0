"""What to know of a compiled formula in an .xls or .xlsb file ([MS-XLS] 2.5.198, [MS-XLSB] 2.5.97)."""

import re
import struct
from collections.abc import Iterable, Sequence

from xlcorrosion.files.own_results import function_names

_CALL = rb"[\x22\x42\x62]."  # PtgFuncVar and its count of arguments; the function's number follows.
_ADD_IN_CALL = _CALL + rb"\xff\x00"
# COUNT, SUM, AVERAGE, MIN, MAX, STDEV, COUNTA, STDEVP, MEDIAN and SUBTOTAL; then SUM's short form.
_SUMMING = rb"(?:" + _CALL + rb"(?:[\x00\x04-\x07\x0c\xa9\xc1\xe3]\x00|\x58\x01)|\x19\x10)"
# LibreOffice saves a call to a function that it does not know as the constant #N/A, but keeps its old result.
_LOST = rb"(?<!\x1e)\x1c\x2a\Z"
_RELATIVE = 0x4000


class Tokens:
    """Searches formulas without parsing them, which errs towards refusing a cell.

    `declarations` are the records that name functions, and `names` those of the defined names, in order.
    In a workbook that names one of our functions, a call to any add-in or macro counts as ours.
    """

    def __init__(self, declarations: Iterable[bytes], names: Sequence[bytes], row_bytes: int) -> None:
        declared = b" ".join(declarations).replace(b"\0", b"").upper()
        used = any(name.encode() in declared for name in function_names())
        self._ours = _through_names(_ADD_IN_CALL, names) if used else None
        self._lost = _through_names(_LOST, names)
        self._sum = re.compile(rb"([\x25\x45\x65\x2d\x4d\x6d]).{%d}(.{4})" % (2 * row_bytes) + _SUMMING, re.S)

    def calls_ours(self, tokens: bytes) -> bool:
        return self._ours is not None and self._ours.search(tokens) is not None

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
