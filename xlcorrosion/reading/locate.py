"""Where on a sheet its tables are: each header, and the rows beneath it."""

from collections import Counter
from dataclasses import dataclass, field

from xlcorrosion.model.schema import Kind
from xlcorrosion.model.sheet import Cell, Row
from xlcorrosion.model.units import find_unit
from xlcorrosion.model.words import means_missing
from xlcorrosion.reading.binding import Binder
from xlcorrosion.reading.choosing import best_header
from xlcorrosion.reading.dates import is_date
from xlcorrosion.reading.header import Header, Parts
from xlcorrosion.reading.names import FORMAT_HINT
from xlcorrosion.reading.numbers import is_number, own_unit
from xlcorrosion.reading.pairs import suits

_TALLEST = 3
# Rows alike that head nothing are a list. Rows of words are given more tries, as titles look alike too.
_TRIES, _TRIES_OF_WORDS = 3, 50
Segment = dict[int, Cell]


@dataclass
class Region:
    """A header and the numbers of the rows that have something under it."""

    header: Header
    rows: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.cells = slice(self.header.span.start - 1, self.header.span.stop - 1)
        self._numeric = [
            *self.header.inspections,
            *(at for at, m in self.header.bound.values() if m.field.numeric),
        ]
        self._dated = (
            [] if self._numeric else [at for at, m in self.header.bound.values() if m.field.kind is Kind.DATE]
        )

    def has_number(self, row: Row) -> bool:
        for at in self._numeric:
            if at <= len(row) and is_number(row[at - 1]):
                return True
        return any(at <= len(row) and is_date(row[at - 1]) for at in self._dated)


class _Shapes(dict[Cell, object]):
    """What a cell is to the search for headers: blank, a figure, text, or itself if it names a column."""

    def __init__(self, binder: Binder) -> None:
        super().__init__({None: None})
        self._lexicon = binder.lexicon

    def __missing__(self, cell: Cell) -> object:
        if _is_reading(cell):
            self[cell] = float
            return float
        named = isinstance(cell, str) and self._lexicon.names_column(cell)
        self[cell] = cell if named else "date" if is_date(cell) else str
        return self[cell]


def locate(binder: Binder) -> list[Region]:
    """Every header on the sheet, complete or not. A table runs on until another header begins beneath it."""
    regions: list[Region] = []
    current: list[Region] = []
    shapes, failed = _Shapes(binder), Counter[tuple[object, ...]]()
    for number, row in binder.sheet.rows.items():
        busy = [region for region in current if number <= region.header.bottom or region.has_number(row)]
        if len(busy) != 1 or busy[0].cells.start or len(row) > busy[0].cells.stop:
            shape = (len(busy), *map(shapes.__getitem__, row))
            spent = failed[shape] >= (_TRIES if float in shape else _TRIES_OF_WORDS)
            headers = [] if spent else _headers_at(binder, number, [region.header.span for region in busy])
            failed[shape] += not headers
            for header in headers:
                current = [each for each in current if not set(each.header.span) & set(header.span)]
                current.append(Region(header))
                regions.append(current[-1])
        for region in current:
            if number > region.header.bottom and (cells := row[region.cells]).count(None) < len(cells):
                region.rows.append(number)
    return regions


def _headers_at(binder: Binder, row: int, taken: list[range]) -> list[Header]:
    segments = [
        each
        for each in _segments(binder, row, taken)
        if _may_head(binder, each) and not _is_headed(binder, row, each)
    ]
    if not segments:
        return []
    alone = [_tallest(binder, row, list(each)) for each in segments] if len(segments) > 1 else []
    complete = [header for header in alone if header and not header.missing]
    if len(complete) > 1 and not all(header.inspections for header in complete):
        return [header for header in complete if _is_believable(binder, header)]
    # Empty columns may space out one table; but what stands apart and names nothing is no part of it.
    named = [each for each, header in zip(segments, alone, strict=False) if header] or segments
    header = _tallest(
        binder, row, [at for each in segments for at in each if min(named[0]) <= at <= max(named[-1])]
    )
    return [header] if header and _is_believable(binder, header) else []


def _segments(binder: Binder, number: int, taken: list[range]) -> list[Segment]:
    """The runs of filled cells in a row, and the repeats within a run such as Tube, Wall, Tube, Wall."""
    runs: list[Segment] = []
    for column, cell in enumerate(binder.sheet.spread(number), start=1):
        if cell is not None and not any(column in span for span in taken):
            if not runs or column - 1 not in runs[-1]:
                runs.append({})
            runs[-1][column] = cell
    segments = []
    for run in runs:
        cells, items = list(run.values()), list(run.items())
        period = cells.index(cells[0], 1) if cells[0] in cells[1:] else 0
        if period < 2 or cells != cells[:period] * (len(cells) // period):
            period = len(cells)
        segments += [dict(items[start : start + period]) for start in range(0, len(cells), period)]
    return segments


def _may_head(binder: Binder, segment: Segment) -> bool:
    """Settings head nothing, and bare numbers only after the name of a column such as Tube or Age."""
    first, second, *_ = [*dict.fromkeys(segment.values()), None]
    numbers = sum(map(_is_reading, segment.values()))
    named = [cell for cell in segment.values() if isinstance(cell, str) and not is_number(cell)]
    if numbers and (numbers < 2 or not named or not binder.lexicon.names_column(named[0])):
        return False
    if not suits(first, second, binder.lexicon):
        return True
    return not numbers and any(binder.lexicon.names_column(cell) for cell in named[2:])


def _is_headed(binder: Binder, row: int, segment: Segment) -> bool:
    """Whether numbers that repeat each have a word of their own above, and so are a row of some list."""
    numbers = {at: cell for at, cell in segment.items() if _is_reading(cell)}
    above = {cell for at in numbers if isinstance(cell := binder.sheet.cell(row - 1, at), str)}
    return len(set(numbers.values())) < len(numbers) == len(above)


def _is_reading(cell: Cell) -> bool:
    """Whether a cell is a number other than an age with its unit."""
    return is_number(cell) and not ((unit := own_unit(cell)) and unit.dimension == "duration")


def _tallest(binder: Binder, top: int, columns: list[int]) -> Header | None:
    """The header that begins on this row. It takes in rows beneath only where they explain more."""
    best = _best_from(binder, top, columns)
    if best and best.bottom > top:
        lower = _best_from(binder, top + 1, list(best.parts))
        if lower and lower.score >= best.score:  # this row is only a title
            return None
    return best


def _best_from(binder: Binder, top: int, columns: list[int]) -> Header | None:
    sheet = binder.sheet
    found = [best_header(binder, top, top, _parts(binder, top, top, columns))]
    for bottom in range(top + 1, top + _TALLEST):
        runs = [run for run in _segments(binder, bottom, []) if run.keys() & set(columns)]
        if not runs:
            break
        columns = sorted({*columns, *(at for run in runs for at in run)})
        header = best_header(binder, top, bottom, _parts(binder, top, bottom, columns))
        if not any(_is_reading(sheet.cell(bottom, at)) for at in columns):
            # A row of units is part of the header, even where it only repeats them.
            found.insert(0 if _only_units([sheet.cell(bottom, at) for at in columns]) else len(found), header)
            continue
        bands = {each.stamp_unit for each in header.inspections.values()} if header else set()
        if header and len(header.inspections) > 1 and len(bands) == 1 and all(bands):
            found.append(header)  # bare ages under a band such as "Age (days)"
        break
    return max(filter(None, found), key=lambda header: header.score, default=None)


def _only_units(cells: list[Cell]) -> bool:
    texts = [str(cell).strip("()[] ") for cell in cells if not means_missing(cell)]
    return any(map(find_unit, texts)) and all(
        find_unit(text) or FORMAT_HINT.fullmatch(text) for text in texts
    )


def _parts(binder: Binder, top: int, bottom: int, columns: list[int]) -> Parts:
    rows = [dict(enumerate(binder.sheet.spread(row), start=1)) for row in range(top, bottom + 1)]
    if bottom > top:  # a band that was not merged, or was saved as text, still covers the dates to its right
        for column in columns:
            under = rows[1].get(column)
            if rows[0].get(column) is None and _is_stamp(under) and _is_stamp(rows[1].get(column - 1)):
                rows[0][column] = rows[0].get(column - 1)
    parts = {at: [row[at] for row in rows if row.get(at) is not None] for at in columns}
    return {at: cells for at, cells in parts.items() if cells}


def _is_stamp(cell: Cell) -> bool:
    return cell is not None and (not isinstance(cell, str) or cell[0].isdigit())


def _is_believable(binder: Binder, header: Header) -> bool:
    """Whether this is a table's header, and not a word in a title or a row of dates in a summary."""
    if header.inspections:
        first = next(
            (row for row in range(header.bottom + 1, header.bottom + 4) if row in binder.sheet.rows), 0
        )
        named = any(match.field.kind is Kind.TEXT for _, match in header.bound.values())
        labelled = any(
            isinstance(cells[-1], str) for at, cells in header.parts.items() if at not in header.inspections
        )
        measured = any(each.unit for each in header.inspections.values())
        filled = any(is_number(binder.sheet.cell(first, at)) for at in header.inspections)
        grid = any(each.stamp_key in header.layout.names for each in header.inspections.values())
        return named or (filled and (grid or measured or (len(header.inspections) > 1 and not labelled)))
    filled = any(binder.below(header, at) is not None for at, _ in header.bound.values())
    if not header.missing and not any(match.field.numeric for _, match in header.bound.values()):
        return header.layout.auxiliary or any(
            binder.below(header, at, is_date) for at, _ in header.bound.values()
        )
    if header.missing:
        return filled and len(header.bound) > 1
    return filled or len(header.bound) > 1 or any(match.unit for _, match in header.bound.values())
