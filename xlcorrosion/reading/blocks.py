"""The cells outside every table, gathered into ranges by their shape alone."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice, zip_longest

from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.sheet import Cell, Row, Sheet, show
from xlcorrosion.model.units import find_unit
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.names import unit_of
from xlcorrosion.reading.numbers import is_number

# A longer run of rows is a list, whatever it looks like.
LONGEST_FORM = 60
_CODE = re.compile(r"[^\W\d]{1,4}[-_ ]?\d[\w./-]{0,6}")
_CLASS = re.compile(r"[<>≤≥] ?\d|\d+ ?%? ?[-–] ?\d+ ?%")
Free = Mapping[int, Row]


def is_figure(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


def runs(free: Free) -> Iterator[list[int]]:
    """Rows that follow one another. One empty row does not part a header from what is under it."""
    run: list[int] = []
    for row in free:
        if run and row > run[-1] + 1 and not (row == run[-1] + 2 and heads(free, run[-1], row)):
            yield run
            run = []
        run.append(row)
    if run:
        yield run


def heads(free: Free, row: int, under: int) -> bool:
    """Whether a row of words stands over columns of figures, and is no line of a form."""
    cells, below = free[row], free.get(under, [])
    words = [at for at, cell in enumerate(cells) if cell is not None]
    figures = [at for at, cell in enumerate(below) if is_figure(cell)]
    if not figures or not set(figures) & set(words) or any(is_figure(cells[at]) for at in words):
        return False
    measured = any(unit_of(show(cells[at])) for at in figures if at in words)
    return measured or not _is_form(below) or len(words) == 3


def _is_form(cells: Row) -> bool:
    """Whether each figure of a row follows a label of its own. N2 names an item, and 21-40 % a class."""
    filled = [cell for cell in cells if cell is not None]
    labels = (filled[at - 1] if at else 0.0 for at, cell in enumerate(filled) if is_figure(cell))
    return not any(
        is_figure(label) or _CODE.fullmatch(show(label)) or _CLASS.match(show(label)) for label in labels
    )


def find_blocks(sheet: Sheet, free: Free, lacking: Mapping[int, tuple[str, str]]) -> Iterator[Block]:
    """`lacking` gives, by row, the study that a header nearly fits, and what it still needs."""
    for run in runs(free):
        top = zip(islice(run, LONGEST_FORM), run[1:], strict=False)
        header = next((row for row, under in top if row in lacking or heads(free, row, under)), None)
        if header is not None:
            start = run.index(header) + 1
        elif len(run) > LONGEST_FORM:
            start = 0
        else:
            start = next((at for at, row in enumerate(run) if not _is_form(free[row])), len(run))
        form = run[: start - (header is not None)]
        title = " ".join(show(cell) for row in form[-2:] for cell in free[row] if isinstance(cell, str))
        if form:
            columns = tuple(spare for row in form for spare in _line(sheet, row, free[row]))
            yield Block(_extent(sheet, free, form), columns, form=True)
        if rows := run[start:]:
            place = _extent(sheet, free, run[len(form) :])
            nearly, lacks = lacking.get(header or 0, (None, None))
            yield Block(place, tuple(_list(sheet, free, header, rows)), nearly, lacks, title=title)


def _extent(sheet: Sheet, free: Free, rows: list[int]) -> Place:
    left = min(next(at for at, cell in enumerate(free[row], 1) if cell is not None) for row in rows[:200])
    return Place(sheet.file, sheet.name, rows[0], left, (rows[-1], max(len(free[row]) for row in rows)))


def _list(sheet: Sheet, free: Free, header: int | None, rows: list[int]) -> Iterator[Spare]:
    names = free[header] if header else []
    for at, cells in enumerate(zip_longest(*map(free.__getitem__, rows))):
        name = names[at] if at < len(names) else None
        if name is not None or cells.count(None) < len(cells):
            place = sheet.place(header if name is not None else rows[0], at + 1)
            yield Spare(place, "" if name is None else show(name), list(cells), rows)


def _line(sheet: Sheet, row: int, cells: Row) -> Iterator[Spare]:
    """Each figure under its label, and the whole line as one text, so that "Leaks" meets its "none"."""
    filled = [(at, cell) for at, cell in enumerate(cells, start=1) if cell is not None]
    for (_, label), (at, cell), (_, unit) in zip(filled, filled[1:], [*filled[2:], (0, None)], strict=False):
        if is_figure(cell):
            stated = f" ({unit})" if isinstance(unit, str) and find_unit(unit) else ""
            yield Spare(sheet.place(row, at), f"{show(label)}{stated}", [cell], [row])
    yield Spare(sheet.place(row, filled[0][0]), "", [" ".join(show(cell) for _, cell in filled)], [row])
