"""Forgetting stored results that filling may have made wrong, so that no program shows an old number.

Excel recalculates when asked to. LibreOffice and file viewers trust what is stored, so that must go too.
"""

import re
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element

from xlcorrosion.report.fill import markup
from xlcorrosion.report.fill.grid import Grid

_AFTER_CALCULATION = (
    *("oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing"),
    *("fileRecoveryPr", "webPublishObjects", "extLst"),
)
# INDIRECT, a structured reference, or a span of sheets: the formula does not name all that it reads.
_COULD_READ_ANYTHING = re.compile(r"indirect\(|\[|:[^!(),+*/&=]*!")


class Staleness:
    """Which formulas may read a filled cell, judged sheet by sheet and erring towards yes."""

    def __init__(self, grids: Sequence[Grid], names: Iterable[str]) -> None:
        self._words = {name.lower() for name in names}
        self.grids: list[Grid] = []
        while found := [grid for grid in grids if grid not in self.grids and self._is_stale(grid)]:
            self.grids += found
            self._words |= {(grid.place.sheet or "").lower().replace("'", "''") for grid in found}

    def _is_stale(self, grid: Grid) -> bool:
        return bool(grid.written) or any(self.touches(f.text) for f in markup.descendants(grid.root, "f"))

    def touches(self, formula: str | None) -> bool:
        text = (formula or "").lower()
        return any(word in text for word in self._words) or bool(_COULD_READ_ANYTHING.search(text))


def forget_results(grid: Grid) -> None:
    for spot, cell in grid.cells.items():
        if markup.children(cell, "f") or any(area.holds(spot) for area in grid.arrays):
            markup.remove(cell, "v", "is")
            cell.attrib.pop("t", None)
            cell.attrib.pop("vm", None)


def forget_drawn(root: Element, stale: Staleness) -> None:
    """Drop a chart's copy of its cells, and the text of a text box that shows a cell."""
    for element in list(root.iter()):
        if any(stale.touches(f.text) for f in markup.children(element, "f")):
            markup.remove(element, "numCache", "strCache", "multiLvlStrCache", "dlblRangeCache")
            for level in markup.children(element, "lvl"):
                markup.remove(level, "pt")
        if element.get("textlink"):
            for text in markup.descendants(element, "t"):
                text.text = ""


def recalculate_on_opening(workbook: Element) -> None:
    settings = markup.child(workbook, "calcPr")
    if settings is None:
        later = markup.children(workbook, *_AFTER_CALCULATION)
        settings = markup.make(workbook, "calcPr")
        workbook.insert(list(workbook).index(later[0]) if later else len(workbook), settings)
    settings.set("fullCalcOnLoad", "1")
