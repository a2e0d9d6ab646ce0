"""One sheet, divided into its tables, the settings around them, and the rest."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from xlcorrosion.model.leftovers import Block, Spare
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Question
from xlcorrosion.model.sheet import Row, Sheet, trimmed
from xlcorrosion.reading import blocks
from xlcorrosion.reading.binding import Binder
from xlcorrosion.reading.body import Body, sort_rows
from xlcorrosion.reading.header import Header
from xlcorrosion.reading.locate import locate
from xlcorrosion.reading.pairs import Given, Pairs

# Settings stand near the top or the foot of a run of rows. The middle of a long list is not searched.
_ENDS, _MOST_SEARCHED = 100, 2000


@dataclass
class Survey:
    """`incomplete` are headers that begin one of our tables but lack a column that it needs.

    `free` holds the cells that are in no table and no setting.
    """

    sheet: Sheet
    tables: list[tuple[Header, Body]] = field(default_factory=list)
    incomplete: list[Header] = field(default_factory=list)
    given: list[Given] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    bare_dates: list[Place] = field(default_factory=list)
    free: dict[int, Row] = field(default_factory=dict)

    @cached_property
    def blocks(self) -> list[Block]:
        lacking = {
            header.bottom: (header.layout.key, " or for ".join(header.lacks)) for header in self.incomplete
        }
        found = list(blocks.find_blocks(self.sheet, self.free, lacking))
        for row, column, text in self.sheet.remarks:
            place = self.sheet.place(row, column)
            found.append(Block(place, (Spare(place, "", [text], [row]),), form=True))
        return found


def survey(binder: Binder) -> Survey:
    sheet = binder.sheet
    found = Survey(sheet, free=dict(sheet.rows))
    listed: set[int] = set()
    for region in locate(binder):
        header, body = region.header, sort_rows(sheet, region, binder.lexicon)
        rows = {*range(header.top, header.bottom + 1), *region.rows}.difference(body.free)
        if header.missing:
            found.incomplete.append(header)
            listed |= rows
        else:
            found.tables.append((header, body))
            body.span = _with_unheaded(sheet, header, body)
            _clear(found.free, rows, body.span)
    pairs = Pairs(sheet, dict(_searched(found.free, listed)), binder.lexicon)
    found.given += pairs.given()
    found.questions += pairs.doubts()
    found.bare_dates += pairs.bare_dates()
    for row, column in pairs.taken:
        _clear(found.free, {row}, range(column, column + 1))
    return found


def _with_unheaded(sheet: Sheet, header: Header, body: Body) -> range:
    """The table's columns, with any that adjoin it on its own rows and whose header was never written."""

    def adjoins(column: int) -> bool:
        above = (sheet.cell(row, column) for row in range(header.top, header.bottom + 1))
        cells = [cell for row in body.rows[:200] if (cell := sheet.cell(row, column)) is not None]
        alike = len(set(map(blocks.is_figure, cells))) == 1
        return alike and all(cell is None for cell in above) and 2 * len(cells) > len(body.rows[:200])

    start, stop = header.span.start, header.span.stop
    while adjoins(stop):
        stop += 1
    return range(start - adjoins(start - 1), stop)


def _clear(free: dict[int, Row], rows: set[int], span: range) -> None:
    for row in rows & free.keys():
        cells = free[row]
        if span.start > 1 or len(cells) >= span.stop:
            cells = trimmed([None if at in span else cell for at, cell in enumerate(cells, start=1)])
            if cells:
                free[row] = cells
                continue
        del free[row]


def _searched(free: dict[int, Row], listed: set[int]) -> Iterator[tuple[int, dict[int, object]]]:
    """The rows in which to look for settings. The header of a list is none, though it may name one."""
    ends = (run[:_ENDS] + run[_ENDS:][-_ENDS:] for run in blocks.runs(free))
    for row in [row for run in ends for row in run if row not in listed][:_MOST_SEARCHED]:
        if not _heads_list(free, row):
            yield row, {at: cell for at, cell in enumerate(free[row], start=1) if cell is not None}


def _heads_list(free: dict[int, Row], row: int) -> bool:
    """Whether it is over two rows that have figures side by side, as no form has."""

    def side_by_side(cells: Row) -> bool:
        figures = list(map(blocks.is_figure, cells))
        return any(one and other for one, other in pairwise(figures))

    return blocks.heads(free, row, row + 1) and all(side_by_side(free.get(row + step, [])) for step in (1, 2))
