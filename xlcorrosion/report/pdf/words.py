"""Letting a very long word break in a table, which it would otherwise push off the page.

The style for this, `overflow-wrap: anywhere`, also breaks ordinary words and numbers in both engines.
"""

import re

_CELL = re.compile(r"<td\b.*?</td>", re.DOTALL)
_LETTER = r"(?:&#?\w+;|[^\s<>&])"
_TAG_OR_LONG_WORD = re.compile(rf"<[^>]*>|({_LETTER}{{25,}})")
_PIECE = re.compile(rf"{_LETTER}{{1,12}}")


def breakable(html: str) -> str:
    """
    >>> breakable("<td>Nozzle_N1_at_the_north_end, 1,234.5 mm</td>")
    '<td>Nozzle_N1_at<wbr>_the_north_e<wbr>nd, 1,234.5 mm</td>'
    """

    def word(found: re.Match[str]) -> str:
        return "<wbr>".join(_PIECE.findall(found[0])) if found[1] else found[0]

    return _CELL.sub(lambda cell: _TAG_OR_LONG_WORD.sub(word, cell[0]), html)
