"""A location that is named only on the first of its rows."""

from xlcorrosion.model.sheet import Cell, Sheet
from xlcorrosion.model.table import NO_READING
from xlcorrosion.model.words import means_missing
from xlcorrosion.reading.body import Body
from xlcorrosion.reading.headers import Header


def name_key(header: Header) -> str | None:
    """The field that names a table's locations."""
    return next((key for key in ("location", "point") if key in header.bound), None)


def first_rows(sheet: Sheet, header: Header, body: Body) -> dict[int, int]:
    """For each row with a blank name, the row above that names it.

    A blank may also be a name forgotten. So the row must follow on with no gap, and have a date, point
    or position of its own; and a table that writes any name out again is not of this kind at all.
    """
    name = name_key(header)
    if name is None:
        return {}
    column = header.bound[name][0]
    merged = any(
        merge.left == column and merge.bottom > max(merge.top, header.bottom) for merge in sheet.merges
    )
    if merged or all(sheet.cell(row, column) is not None for row in body.rows):
        return {}

    def cells(row: int, keys: list[str]) -> tuple[Cell, ...]:
        return tuple(sheet.cell(row, header.bound[key][0]) for key in keys if key in header.bound)

    within = [key for key in ("point", "position") if key in header.bound and key != name]
    unread = (each.place.row or 0 for each in body.skipped if each.reason == NO_READING)
    firsts: dict[int, int] = {}
    names: set[tuple[Cell, ...]] = set()
    marks: set[tuple[Cell, ...]] = set()
    first = above = 0
    for row in sorted({*body.rows, *unread}):
        cell, mark = sheet.cell(row, column), cells(row, ["date", *within])
        if not means_missing(cell):
            named = cells(row, [name, "component", *(["date"] if within else [])])
            if named in names:
                return {}
            names.add(named)
            first, marks = row, set()
        elif (
            first and cell is None and row == above + 1 and mark not in marks and mark.count(None) < len(mark)
        ):
            if cells(row, ["component"]) in ((None,), cells(first, ["component"])):
                firsts[row] = first
            else:
                first = 0
        else:
            first = 0
        marks.add(mark)
        above = row
    return {row: firsts[row] for row in body.rows if row in firsts}
