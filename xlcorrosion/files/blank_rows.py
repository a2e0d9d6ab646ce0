"""Passing over the rows of an .xlsx sheet that are formatted but empty, of which there can be a million."""

from typing import IO

_ROW = b'<row r="'
_CONTENTS = (b"<v", b"<is", b"<f", b":v>")
_BLOCK = 32_768


class WithoutBlankRows:
    """A sheet's XML less its long runs of empty rows, which cost far more to parse than to search.

    What is cut runs from one numbered row up to another, so the XML stays whole and no row changes number.
    """

    def __init__(self, source: IO[bytes]) -> None:
        self._source = source

    def read(self, size: int = -1) -> bytes:
        block = self._source.read(max(size, _BLOCK) if size >= 0 else -1)
        first, last = block.find(_ROW), block.rfind(_ROW)
        if first < last and all(block.find(mark, first, last) < 0 for mark in _CONTENTS):
            return block[:first] + block[last:]
        return block
