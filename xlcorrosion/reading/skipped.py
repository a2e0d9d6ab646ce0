"""The cells of a table's skipped rows that could still matter, handed on as ranges of their own."""

from collections.abc import Iterator

from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import BadValue
from xlcorrosion.model.sheet import Aggregate, Cell, Sheet, show
from xlcorrosion.model.table import NO_READING, SUMMARY
from xlcorrosion.model.words import shipped, words
from xlcorrosion.reading.body import Body
from xlcorrosion.reading.header import Header
from xlcorrosion.reading.numbers import is_number, parse_number


def skipped_blocks(sheet: Sheet, header: Header, body: Body) -> Iterator[Block]:
    free = set(body.free)
    rows = {
        reason: [
            each.place.row or 0
            for each in body.skipped
            if each.reason == reason and each.place.row not in free
        ]
        for reason in (NO_READING, SUMMARY)
    }
    if blank := rows[NO_READING]:
        unread = {at: [sheet.cell(row, at) for row in blank] for at in body.span if at not in header.read}
        columns = tuple(
            Spare(sheet.place(header.bottom, at), header.text(at), cells, blank)
            for at, cells in unread.items()
            if cells.count(None) < len(cells)
        )
        if columns:
            yield Block(
                Place(sheet.file, sheet.name, blank[0], body.span[0], (blank[-1], body.span[-1])), columns
            )
    for column in header.measured if rows[SUMMARY] else ():
        values = [value for row in body.rows if (value := _number(sheet.cell(row, column))) is not None]
        for row in rows[SUMMARY] if values else ():
            label = show(next(cell for cell in sheet.rows[row] if cell is not None))
            cell = sheet.cell(row, column)
            value = None if isinstance(cell, Aggregate) or not _is_typical(label) else _number(cell)
            if value is not None and not 0.99 * min(values) <= value <= 1.01 * max(values):
                place = sheet.place(row, column)
                yield Block(place, (Spare(place, f"{label} {header.text(column)}", [cell], [row]),))


def _is_typical(label: str) -> bool:
    """Whether a summary is a least, greatest or mean, and so must lie among the readings."""
    return not set(words(label)).isdisjoint(
        word for each in shipped("common")["words"]["typical"] for word in words(each)
    )


def _number(cell: Cell) -> float | None:
    try:
        return parse_number(cell)[0] if is_number(cell) else None
    except BadValue:
        return None
