"""Codes that stand beside the readings. They are known by their values, whatever heads their column."""

from collections.abc import Iterator

import numpy as np

from xlcorrosion.model.leftovers import Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.sheet import Cell, show
from xlcorrosion.model.table import Table
from xlcorrosion.model.words import means_missing
from xlcorrosion.studies.tubes.records.codes import Code, code_of, means_yes, year_in
from xlcorrosion.studies.tubes.schema import MEASURES

Remark = tuple[Code, str, Place]
# A column with one of these as its header is ticked, or dated, for each such tube.
_TICKED = (Code.PLUGGED, Code.PLUG, Code.TO_PLUG)


def of_rows(table: Table) -> dict[int, list[Remark]]:
    found: dict[int, list[Remark]] = {}
    for index, text in enumerate(table.texts("indication")):
        if text and (code := code_of(text)):
            found[index] = [(code, text, table.cell("indication", index))]
    for index, text in enumerate(table.texts("ticked")):
        if text and (code := Code.PLUGGED if _ticks(text) else code_of(text)):
            found.setdefault(index, []).append((code, f"Plugged: {text}", table.cell("ticked", index)))
    for spare in _open(table):
        for index, code, text in _coded(spare):
            # A word of praise in some other column, such as last year's result, is no reading.
            if code is not Code.SOUND:
                found.setdefault(index, []).append((code, text, spare.cell(index)))
    return found


def of_blanks(table: Table) -> dict[int, Remark]:
    """Why each tube that has no reading has none, were no code known: it was not read, or not sized.

    A word that only such rows have is kept, as it may be another language's for a plug.
    """
    keys = [key for key in MEASURES if key in table]
    blank = np.isnan([table.numbers(key) for key in keys]).sum(axis=0) == len(keys)
    for key in keys:
        blank[list(table.columns[key].problems)] = False
    empty, said = np.flatnonzero(blank).tolist(), table.columns[keys[0]].said
    found = {at: (Code.OBSTRUCTED, said.get(at, ""), table.cell(keys[0], at)) for at in empty}
    for spare in _open(table) if empty else ():
        usual = {cell for cell, is_blank in zip(spare.cells, blank, strict=True) if not is_blank}
        for at in empty:
            if isinstance(cell := spare.cells[at], str) and cell not in usual and not found[at][1]:
                found[at] = Code.OBSTRUCTED, cell, spare.cell(at)
    for key, code in (("ticked", Code.OBSTRUCTED), ("indication", Code.UNSIZED)):
        for at, text in enumerate(table.texts(key)):
            if text and at in found and text.casefold() not in ("no", "n", "não", "0"):
                found[at] = code, text, table.cell(key, at)
    return found


def understood(table: Table) -> Iterator[Place]:
    """The spare columns that hold codes, and nothing else."""
    for spare in _open(table):
        coded = {index for index, *_ in _coded(spare)}
        rest = (cell for index, cell in enumerate(spare.cells) if index not in coded)
        if coded and (_ticked(spare) or all(map(means_missing, rest))):
            yield spare.place


def _open(table: Table) -> Iterator[Spare]:
    return (each for each in table.spare if not each.settled and not each.setting)


def _coded(spare: Spare) -> Iterator[tuple[int, Code, str]]:
    ticked = _ticked(spare)
    for index, cell in enumerate(spare.cells):
        if ticked and _ticks(cell):
            yield index, ticked, f"{spare.header} {show(cell)}"
        elif isinstance(cell, str) and len(cell) < 200 and (code := code_of(cell)):
            yield index, code, cell


def _ticks(cell: Cell) -> bool:
    """With a yes, a year or a date."""
    text = "" if cell is None else show(cell)
    return means_yes(text) or (text[:1].isdigit() and year_in(text) is not None)


def _ticked(spare: Spare) -> Code | None:
    code = code_of(spare.header.rstrip("? "))
    return code if code in _TICKED else None
