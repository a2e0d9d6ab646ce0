"""The parts of a sheet that hold notes and live results, and say so."""

from dataclasses import replace

from xlcorrosion.model.sheet import Sheet, trimmed

# Filled templates carry these words, so they can never change.
MARK = "(not read by the report)"
_TOP_ROWS = 10
# The templates' own panels, of which a client need not be told.
_OUR_HEADINGS = frozenset(f"{name} {MARK}" for name in ("Notes", "Working", "Live", "Live results"))


def without_asides(sheet: Sheet) -> Sheet:
    """A heading near the top that ends in `MARK` sets aside its own column and all those to its right."""
    marks = [
        (column, row)
        for row in range(1, _TOP_ROWS + 1)
        for column, cell in enumerate(sheet.rows.get(row, ()), start=1)
        if isinstance(cell, str) and " ".join(cell.split()).casefold().endswith(MARK)
    ]
    if not marks:
        return sheet
    column, row = min(marks)
    rows = {number: kept for number, cells in sheet.rows.items() if (kept := trimmed(cells[: column - 1]))}
    merges = [replace(each, right=min(each.right, column - 1)) for each in sheet.merges if each.left < column]
    where = sheet.place(row, column).within_file
    note = f"Not read, as the heading at {where} says: its column and those to its right."
    notes = [] if sheet.cell(row, column) in _OUR_HEADINGS else [note]
    return replace(sheet, rows=rows, merges=merges, notes=[*sheet.notes, *notes])
