"""The names of tubes, and the places on the tube sheet that they give."""

import re
from collections.abc import Sequence
from functools import lru_cache

from xlcorrosion.model.table import Table
from xlcorrosion.model.work import item_key

Spot = tuple[int, int]
Names = list[str | None]

_TUBE = re.compile(r"^(?:tube|tubo)\s*(?=\S)", re.IGNORECASE)
_SPOT = re.compile(r"(?:row|r|f)? ?(\d{1,4})(?: ?[-/,:_ ] ?(?:tube|col|[ct])?|tube|col|[ct]) ?(\d{1,4})")


def names_in(tables: Sequence[Table]) -> list[Names]:
    """Each table's tubes, by row and number; and by section too, if one name is found in two sections."""
    names = [_within_section(each) for each in tables]
    sections = [_carried(each.texts("section")) for each in tables]
    pairs = {
        pair for own in zip(sections, names, strict=True) for pair in zip(*own, strict=True) if all(pair)
    }
    if len(pairs) == len({name for _, name in pairs}):
        return names
    return [_joined(*each) for each in zip(sections, names, strict=True)]


def _within_section(table: Table) -> Names:
    """A Row that runs 1, 2, 3, with one tube to a line, only counts the lines of the list."""
    rows, numbers = table.texts("row"), table.texts("column" if "column" in table else "tube")
    lines = [row for _, row, _ in dict.fromkeys(zip(table.rows, rows, numbers, strict=True))]
    counts = "column" not in table and len(lines) > 3 and lines == [str(at + 1) for at in range(len(lines))]
    return numbers if counts else _joined(_carried(rows), numbers)


def _joined(wider: Names, names: Names) -> Names:
    return [
        f"{part}-{_TUBE.sub('', name)}" if part and name else name
        for part, name in zip(wider, names, strict=True)
    ]


def _carried(cells: Names) -> Names:
    """A row or section may be given only where it changes."""
    above = None
    return [above := cell or above for cell in cells]


@lru_cache(maxsize=1 << 16)
def spot_of(name: str) -> Spot | None:
    """The row and column that a tube's name gives. Rows may be lettered.

    >>> spot_of("12-7"), spot_of("R12C07"), spot_of("B-3"), spot_of("127")
    ((12, 7), (12, 7), (2, 3), None)
    """
    name = _TUBE.sub("", name).casefold()
    if found := _SPOT.fullmatch(name):
        return int(found[1]), int(found[2])
    lettered = re.fullmatch(r"([a-z])-(\d{1,4})", name)
    return (ord(lettered[1]) - ord("a") + 1, int(lettered[2])) if lettered else None


@lru_cache(maxsize=1 << 16)
def key_of(name: str) -> str:
    """What all the ways of writing one tube's name have in common.

    >>> key_of("Tube 12-7") == key_of("R12 C7"), key_of("tube 007") == key_of("7")
    (True, True)
    """
    bare = _TUBE.sub("", name)
    spot = spot_of(name) if _SPOT.fullmatch(bare.casefold()) else None
    return f"{spot[0]}-{spot[1]}" if spot else item_key(bare)


def titled(name: str) -> str:
    """A tube as a job names it. A sheet would turn a bare 1-8, typed under Decisions, into a date."""
    return name if _TUBE.match(name) else f"tube {name}"
