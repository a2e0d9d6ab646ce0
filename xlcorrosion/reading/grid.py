"""Columns that each hold one position or item: 0° to 270°, North and South, Reading 1 to Reading 4."""

import re
from collections.abc import Callable, Sequence
from datetime import time

from xlcorrosion.model.schema import Grid
from xlcorrosion.model.sheet import Cell, show
from xlcorrosion.model.units import Unit, find_unit
from xlcorrosion.model.words import BRACKETS, shipped, squeeze
from xlcorrosion.reading.names import USER, Vocabulary, unit_of
from xlcorrosion.reading.wide import Inspection

_AROUND = re.compile(r"(\d{1,3}) ?(?:[°º]|deg|o'?\s?clock|h\b|:00)", re.IGNORECASE)
_NUMBERED = re.compile(
    r"(.*?)[\s_#.-]*(?:(?<!\d)\d{1,3}|(?<=[\s_#.-])[A-Z])|(\d{1,3})(?:st|nd|rd|th|[ºª.])? (.+)"
)


def find_grid(
    parts: dict[int, list[Cell]], grid: Grid, values: Sequence[str], names: Vocabulary, unit: Unit | None
) -> dict[int, Inspection]:
    """Those of these headers that make one grid. `unit` is for a column that states none.

    A band above them may say that they hold another of the `values` than the grid's own.
    """
    labelled = {at: each for at, cells in parts.items() if (each := _label(cells, values, names))}
    labels = {at: label for at, (label, _, _) in labelled.items()}

    def tells(at: int, stem: str) -> bool:
        """A band, the stem or the user must say that numbered columns hold readings."""
        named = (match.field.key for match in names.matches(stem))
        own = (match.field.key for match in names.matches(labels[at]) if match.rank == USER)
        return bool(labelled[at][2]) or not {grid.value, grid.position}.isdisjoint(named) or grid.value in own

    found = _around(labels) or _sides(labels) or _numbered(labels, tells)
    if len({squeeze(labels[at]) for at in found}) < max(len(found), 2):
        return {}
    units = {at: labelled[at][1] for at in found}
    key = next(filter(None, (labelled[at][2] for at in found)), grid.value)  # A band need not be merged.
    shared = unit or next(filter(None, units.values()), None)
    return {
        at: Inspection(grid.position, labels[at], None, labelled[at][2] or key, units[at] or shared)
        for at in found
    }


def _around(labels: dict[int, str]) -> list[int]:
    """Angles or hours. Beside two plain ones, a header need only begin as they do."""
    plain = sum(bool(_AROUND.fullmatch(label)) for label in labels.values())
    return [at for at, label in labels.items() if _AROUND.match(label)] if plain > 1 else []


def _sides(labels: dict[int, str]) -> list[int]:
    """Two must be opposite, as N and E alone may be coordinates."""
    pairs = shipped("common")["words"]["opposites"]
    found = {
        at: squeeze(label) for at, label in labels.items() if any(squeeze(label) in each for each in pairs)
    }
    return list(found) if any(set(found.values()).issuperset(pair) for pair in pairs) else []


def _numbered(labels: dict[int, str], tells: Callable[[int, str], bool]) -> list[int]:
    families: dict[str, list[int]] = {}
    for at, label in labels.items():
        if match := _NUMBERED.fullmatch(label):
            families.setdefault(squeeze(match[3] or match[1]), []).append(at)
        elif len(label) == 1:
            families.setdefault("", []).append(at)
    told = (each for stem, each in families.items() if len(each) > 1 and any(tells(at, stem) for at in each))
    return [at for family in told for at in family]


def _label(
    cells: list[Cell], values: Sequence[str], names: Vocabulary
) -> tuple[str, Unit | None, str] | None:
    """A header's one label, its unit, and the field that a band above it names."""
    labels: list[str] = []
    unit, banded = None, ""
    for cell in cells:
        text = f"{cell.hour}:00" if isinstance(cell, time) else show(cell)
        band = next(
            (each for each in names.matches(text) if each.field.key in values and each.unit_fits), None
        )
        if band and band.rank != USER and len(cells) > 1:
            unit, banded = band.unit or unit, band.field.key
        elif labels and (alone := find_unit(text.strip("()[] "))):
            unit = alone
        else:
            bare = BRACKETS.sub(lambda found: "" if find_unit(found[0][1:-1]) else found[0], text).strip()
            unit = (unit_of(text) if bare != text or "%" in text else None) or unit
            labels.append(bare)
    return (labels[0], unit, banded) if len(labels) == 1 and labels[0] else None
