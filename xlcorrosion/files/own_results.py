"""Cells that hold a stored result of our own worksheet functions, which may be stale and is never read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import range_boundaries

from xlcorrosion.model.sheet import Unusable

OWN_RESULT = Unusable(
    "the cell holds a result of an xlcorrosion function, which may be out of date and is never used as "
    "an input; enter the value itself"
)
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")


@cache
def function_names() -> tuple[str, ...]:
    """Kept as data, since the reader may not import the functions. A test keeps the list complete."""
    return tuple(Path(__file__).with_name("own_functions.txt").read_text(encoding="utf-8").split())


def own_pattern(names: Sequence[tuple[str, str]] = ()) -> re.Pattern[str]:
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


@dataclass
class OwnResults:
    """Follows one sheet's cells in order. Only the first cell of a shared or array formula has its text."""

    pattern: re.Pattern[str]
    shared: set[str | None] = field(default_factory=set)
    spills: list[tuple[int, int, int, int]] = field(default_factory=list)

    def holds(self, formula: Element | None, row: int, column: int) -> bool:
        if formula is not None:
            kind = formula.get("t")
            if formula.text and self.pattern.search(_QUOTED.sub("", formula.text)):
                if kind == "shared":
                    self.shared.add(formula.get("si"))
                elif kind == "array" and ":" in (cells := formula.get("ref", "")):
                    self.spills.append(range_boundaries(cells))
                return True
            if kind == "shared" and formula.get("si") in self.shared:
                return True
        self.spills = [spill for spill in self.spills if row <= spill[3]]
        return any(left <= column <= right for left, _, right, _ in self.spills)
