"""Cells that hold a stored result of our own worksheet functions, which may be stale and is never read.

So does every cell whose formula reads such a cell, through any chain.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from xlcorrosion.declared import function_topics
from xlcorrosion.files import limits
from xlcorrosion.files.references import Area, ListTable, References
from xlcorrosion.model.sheet import Sheet, Unusable

OWN_RESULT = Unusable(
    "the cell holds a result of an xlcorrosion function, or a formula on one, which may be out of date and "
    "is never used as an input; enter the value itself"
)
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")
_FEW_ROWS = 16


class Formula(NamedTuple):
    """`cells` are those that it fills. A shared formula's text is that of a cell `down` and `across` ago."""

    cells: Area
    text: str
    down: int = 0
    across: int = 0


@cache
def function_names() -> tuple[str, ...]:
    return tuple(sorted(function_topics()))


def _own_pattern(names: Sequence[tuple[str, str]]) -> re.Pattern[str]:
    """Finds a call, after any add-in's path or prefix, or a defined name whose formula makes one."""
    calls = rf"(?<!\w)(?:{'|'.join(function_names())})\s*\("
    ours: set[str] = set()
    while True:
        uses = (rf"(?<![\w.]){re.escape(name)}(?![\w.(!])" for name in sorted(ours))
        pattern = re.compile("|".join([calls, *uses]), re.IGNORECASE)
        found = {name for name, formula in names if pattern.search(_QUOTED.sub("", formula))}
        if found <= ours:
            return pattern
        ours |= found


def distrust_formulas(
    sheets: Sequence[Sheet],
    formulas: Sequence[Formula],
    names: Sequence[tuple[str, str]],
    tables: Sequence[ListTable] = (),
) -> None:
    """`distrust`, for a format that stores its formulas as text."""
    if not formulas:
        return
    pattern = _own_pattern(names)
    calls_ours = lru_cache(256)(lambda text: pattern.search(_QUOTED.sub("", text)))
    references = References([sheet.name or "" for sheet in sheets], names, tables)
    reads = (
        (cells, area)
        for cells, text, down, across in formulas
        for area in references.read_by(text, cells, down, across)
    )
    distrust(sheets, [each.cells for each in formulas if calls_ours(each.text)], reads)


def distrust(
    sheets: Sequence[Sheet],
    ours: Sequence[Area],
    reads: Iterable[tuple[Area, Area]],
    mark: Unusable = OWN_RESULT,
) -> None:
    """Marks the cells in `ours`, and all that depend on them. `reads` pairs cells with an area they read.

    A blank stays blank, since a spill is often longer than the data beside it.
    """
    if not ours:
        return
    rows = {(sheet.name or "").casefold(): sheet.rows for sheet in sheets}
    readers = _Readers(reads)
    pending, done = list(ours), set()
    while pending:
        if (area := pending.pop()) in done:
            continue
        done.add(area)
        pending += readers.take(area)
        for row in range(area.top, min(area.bottom, limits.ROWS.most) + 1):
            cells = rows.get(area.sheet, {}).get(row, [])
            for index in range(area.left - 1, min(area.right, len(cells))):
                if cells[index] is not None:
                    cells[index] = mark


class _Readers:
    """Who reads each area. A low area is filed under its rows and a tall one under its columns."""

    def __init__(self, reads: Iterable[tuple[Area, Area]]) -> None:
        self._readers: defaultdict[Area, list[Area]] = defaultdict(list)
        self._filed: defaultdict[tuple[str, str, int], list[Area]] = defaultdict(list)
        for cells, area in reads:
            self._readers[area].append(cells)
        for area in self._readers:
            low = area.bottom - area.top < _FEW_ROWS
            for key in _rows(area) if low else _columns(area):
                self._filed[key].append(area)

    def take(self, changed: Area) -> Iterator[Area]:
        """The cells that read any of this area, and that no earlier call gave."""
        for key in (*_rows(changed), *_columns(changed)):
            if key in self._filed:
                self._filed[key] = [area for area in self._filed[key] if area in self._readers]
                for area in self._filed[key]:
                    if _overlap(area, changed):
                        yield from self._readers.pop(area)


def _rows(area: Area) -> Iterator[tuple[str, str, int]]:
    return ((area.sheet, "row", row) for row in range(area.top, min(area.bottom, limits.ROWS.most) + 1))


def _columns(area: Area) -> Iterator[tuple[str, str, int]]:
    last = min(area.right, limits.COLUMNS.most)
    return ((area.sheet, "column", column) for column in range(area.left, last + 1))


def _overlap(one: Area, other: Area) -> bool:
    rows = one.top <= other.bottom and other.top <= one.bottom
    return rows and one.left <= other.right and other.left <= one.right
