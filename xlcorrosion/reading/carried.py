"""An item, such as a location, that is named only on the first of its rows."""

from xlcorrosion.model.sheet import Cell, Sheet
from xlcorrosion.model.table import NO_READING
from xlcorrosion.model.words import means_missing
from xlcorrosion.reading.body import Body
from xlcorrosion.reading.header import Header


def first_rows(sheet: Sheet, header: Header, body: Body) -> dict[int, int]:
    """For each row with a blank name, the row above that names it.

    A blank may also be a name forgotten. So the row must follow on with no gap, and have a date, point
    or position of its own; and a table that writes any name out again is not of this kind at all.
    """
    name, layout = header.item, header.layout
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

    wider, within = _around(header)
    dated = [layout.wide.date] if layout.wide else []
    unread = (each.place.row or 0 for each in body.skipped if each.reason == NO_READING)
    firsts: dict[int, int] = {}
    names: set[tuple[Cell, ...]] = set()
    marks: set[tuple[Cell, ...]] = set()
    first = above = 0
    for row in sorted({*body.rows, *unread}):
        cell, mark = sheet.cell(row, column), cells(row, [*dated, *within])
        if not means_missing(cell):
            named = cells(row, [name, *wider, *(dated if within else [])])
            if named in names:
                return {}
            names.add(named)
            first, marks = row, set()
        elif (
            first and cell is None and row == above + 1 and mark not in marks and mark.count(None) < len(mark)
        ):
            if all(
                own in (None, over) for own, over in zip(cells(row, wider), cells(first, wider), strict=True)
            ):
                firsts[row] = first
            else:
                first = 0
        else:
            first = 0
        marks.add(mark)
        above = row
    return {row: firsts[row] for row in body.rows if row in firsts}


def _around(header: Header) -> tuple[list[str], list[str]]:
    """The table's names for what an item is on, and for places within it."""
    names = [key for key in header.layout.names if key in header.bound]
    at = names.index(header.item or "")
    return names[:at], names[at + 1 :]


def carried_down(
    sheet: Sheet, header: Header, key: str, own: list[int], rows: list[int], firsts: dict[int, int]
) -> list[int]:
    """`rows`, which give a field to the records of the `own` rows, with an item's first row for each blank.

    A limit goes only to the item's other points, and only where none of its rows has another.
    """
    if not firsts:
        return rows
    column, (wider, within) = header.bound[key][0], _around(header)
    if within and any(each.key == key and each.numeric for each in header.layout.settings):
        varied = {first for row, first in firsts.items() if sheet.cell(row, column) is not None}
        firsts = {row: first for row, first in firsts.items() if first not in varied}
    elif key != header.item and key not in wider:
        return rows
    given = dict(zip(own, rows, strict=True))
    return [
        given.get(firsts[row], firsts[row]) if row in firsts and sheet.cell(at, column) is None else at
        for row, at in zip(own, rows, strict=True)
    ]
