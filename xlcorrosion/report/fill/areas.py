"""Rectangles of cells. Rows and columns count from 1."""

import re
from typing import NamedTuple

from xlcorrosion.model.place import column_letters

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
Spot = tuple[int, int]

_CORNER = re.compile(r"\$?([A-Z]*)\$?(\d*)")
_SIDE = r"(?:\$?[A-Z]{1,3}\$?\d+|\$[A-Z]{1,3}|\$\d+)"
REFERENCE = re.compile(rf"(?:'((?:[^'\[]|'')+)'|([^\s'!,:()\[\]#]+))!({_SIDE}(?::{_SIDE})?)")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        """
        >>> Area.parse("$B$2:C9"), Area.parse("$B:$B").bottom
        (Area(top=2, left=2, bottom=9, right=3), 1048576)
        """
        first, _, last = text.upper().partition(":")
        (top, left), (bottom, right) = spot_of(first), spot_of(last or first)
        return cls(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)

    @property
    def corner(self) -> Spot:
        return self.top, self.left

    def holds(self, spot: Spot) -> bool:
        return self.top <= spot[0] <= self.bottom and self.left <= spot[1] <= self.right

    def __str__(self) -> str:
        return ":".join(dict.fromkeys([address(self.corner), address((self.bottom, self.right))]))


def spot_of(text: str) -> Spot:
    """The row and column of an address; 0 for one that it leaves out."""
    found = _CORNER.fullmatch(text)
    if not found:
        raise ValueError(f"{text!r} is not a cell")
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(found[2] or 0), column


def address(spot: Spot) -> str:
    return f"{column_letters(spot[1])}{spot[0]}"


def sheet_and_area(reference: re.Match[str]) -> tuple[str, Area]:
    """A match of REFERENCE, taken apart."""
    return reference[2] or reference[1].replace("''", "'"), Area.parse(reference[3])
