"""The parts of a sheet that hold notes and live results and say so, and sheets that are to be ignored."""

from dataclasses import replace

from xlcorrosion.model.leftovers import IGNORED, Block
from xlcorrosion.model.sheet import Sheet, trimmed
from xlcorrosion.model.words import shipped, words
from xlcorrosion.reading.lexicon import Lexicon

# Filled templates carry these words, so they can never change.
MARK = "(not read by the report)"
_TOP_ROWS = 10
# The templates' own panels, of which a client need not be told.
_OUR_HEADINGS = frozenset(f"{name} {MARK}" for name in ("Notes", "Working", "Live", "Live results"))


def set_aside(sheets: list[Sheet], lexicon: Lexicon) -> tuple[list[Sheet], list[Block]]:
    """The sheets without what the user has set aside, and those parts, which need no more accounting for."""
    kept, blocks = [], []
    for sheet in sheets:
        if sheet.name and len(sheets) > 1 and (rule := _rule_for(sheet.name, lexicon)):
            kept.append(replace(sheet, rows={}, merges=[], remarks=[]))
            blocks.append(Block(sheet.place(), (), settled=rule))
        else:
            rest, marked = _before_mark(sheet)
            kept.append(rest)
            blocks += marked
    return kept, blocks


def _rule_for(name: str, lexicon: Lexicon) -> str | None:
    """A step wedge's readings look like a survey's, so its sheet is known by a name that says no more."""
    if lexicon.ignores(name):
        return IGNORED
    said = set(words(name)).difference(shipped("common")["words"]["of_record"])
    named = said and said <= set(shipped("common")["words"]["calibration"])
    return "A record of the gauge's calibration" if named else None


def _before_mark(sheet: Sheet) -> tuple[Sheet, list[Block]]:
    """A heading near the top that ends in `MARK` sets aside its own column and all those to its right."""
    marks = [
        (column, row)
        for row in range(1, _TOP_ROWS + 1)
        for column, cell in enumerate(sheet.rows.get(row, ()), start=1)
        if isinstance(cell, str) and " ".join(cell.split()).casefold().endswith(MARK)
    ]
    if not marks:
        return sheet, []
    column, row = min(marks)
    rows = {number: kept for number, cells in sheet.rows.items() if (kept := trimmed(cells[: column - 1]))}
    merges = [replace(each, right=min(each.right, column - 1)) for each in sheet.merges if each.left < column]
    remarks = [each for each in sheet.remarks if each.column < column]
    why = "Set aside by this heading, with the columns to its right"
    blocks = (
        [] if sheet.cell(row, column) in _OUR_HEADINGS else [Block(sheet.place(row, column), (), settled=why)]
    )
    return replace(sheet, rows=rows, merges=merges, remarks=remarks), blocks
