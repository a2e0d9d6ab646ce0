"""Which rows under a header hold readings, and why the others do not."""

import re
from dataclasses import dataclass, field
from itertools import islice
from sys import maxsize

from xlcorrosion.model.schema import Kind
from xlcorrosion.model.sheet import Aggregate, Cell, Sheet, show
from xlcorrosion.model.table import NO_READING, NOTE, SETTING, SUMMARY, Skipped
from xlcorrosion.model.words import means_missing, names_summary, starts_note, words
from xlcorrosion.reading.blocks import is_figure
from xlcorrosion.reading.lexicon import Lexicon
from xlcorrosion.reading.locate import Region
from xlcorrosion.reading.numbers import is_number
from xlcorrosion.reading.pairs import suits

_YEAR = re.compile(r"(?:19|20)\d\d")


@dataclass
class Body:
    """`free` are the rows that are no part of the table, and `span` its columns, headed or not."""

    rows: list[int] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    free: list[int] = field(default_factory=list)
    span: range = range(0)


def sort_rows(sheet: Sheet, region: Region, lexicon: Lexicon) -> Body:
    """Text among the readings is kept, to be refused by its cell, unless it is plainly a note."""
    header = region.header
    measured = [at - 1 for at in header.measured]
    subjects = frozenset(word for at in header.parts for word in words(header.text(at)))
    last = next((row for row in reversed(region.rows) if region.has_number(sheet.rows[row])), 0)
    labels = slice(max(region.cells.start - 1, 0), region.cells.stop)  # a label may stand just to the left
    first = min(measured, default=maxsize)
    kept = [header.bound[key][0] for key in header.layout.keeps if key in header.bound]
    body = Body()
    previous, apart = header.bottom, False
    summed = 0  # the last row that was a summary
    for number in region.rows:
        row = sheet.rows[number]
        apart = number > previous + 1 or (apart and previous > last)
        previous = number
        if first < len(row) and type(row[first]) is float and type(row[labels.start]) is float:
            body.rows.append(number)  # It has a reading and no label, as nearly every row of a long list has.
            continue
        readings = [row[at] for at in measured if at < len(row) and not means_missing(row[at])]
        filled = [cell for cell in row[labels] if cell is not None]
        trailing = apart and number > last
        reason = _reason(readings, filled, subjects, lexicon, trailing)
        if reason == SUMMARY and _is_location(filled[0], row, readings, region):
            reason = None if readings else NO_READING
        if reason is None and summed == number - 1 and _ends_list(filled, sheet, body, region):
            reason = SUMMARY
        names = [cell for at in kept if (cell := sheet.cell(number, at)) is not None] * (reason == NO_READING)
        if names:  # A legend under the table is words alone.
            told = len(filled) > 1 and (not trailing or any(map(is_figure, filled)))
            unread = NOTE if len(filled) > 1 else reason
            reason = None if told or _is_named_alike(names[0], sheet, region, kept) else unread
        summed = number if reason == SUMMARY else summed
        if reason is None:
            body.rows.append(number)
            continue
        body.skipped.append(Skipped(sheet.place(number), reason))
        if reason in (SETTING, NOTE) or (reason == NO_READING and len(filled) == 1):
            body.free.append(number)
    return body


def _is_named_alike(name: Cell, sheet: Sheet, region: Region, columns: list[int]) -> bool:
    """Whether a row's only cell is one more item, such as CML 7 under CML 6, and not a heading or a note."""
    read = islice((row for row in region.rows if region.has_number(sheet.rows[row])), 200)
    others = (sheet.cell(row, column) for row in read for column in columns)
    return _form(name) in {_form(each) for each in others if each is not None}


def _form(name: Cell) -> str:
    return re.sub(r"\d+|\b[A-Z]\b", "#", show(name))


def _is_location(label: Cell, row: list[Cell], readings: list[Cell], region: Region) -> bool:
    """Whether a label such as "Min 1" is a location's name. "Min 2024" is that year's summary."""
    header = region.header
    columns = (header.bound[key][0] for key in header.layout.names if key in header.bound and header.item)
    if label not in (row[at - 1] for at in columns if at <= len(row)):
        return False
    numbered = any(word.isdigit() and not _YEAR.fullmatch(word) for word in words(str(label)))
    return numbered and not any(isinstance(cell, Aggregate) for cell in readings)


def _ends_list(filled: list[Cell], sheet: Sheet, body: Body, region: Region) -> bool:
    """Whether a row under a summary is one more, such as "CV (%)": a word and a figure, after numbered rows.

    A wall is never set aside on so little.
    """
    label = filled[0]
    if (
        region.header.layout.names
        or region.header.layout.wide
        or len(filled) != 2
        or not body.rows
        or not isinstance(label, str)
    ):
        return False
    return not any(map(str.isdigit, label)) and is_number(sheet.rows[body.rows[-1]][region.cells.start])


def _reason(
    readings: list[Cell], filled: list[Cell], subjects: frozenset[str], lexicon: Lexicon, trailing: bool
) -> str | None:
    first = filled[0]
    if isinstance(first, str) and not first[0].isdigit():
        if 2 <= len(filled) <= 3 and suits(first, filled[1], lexicon):
            wordy = lexicon.names_setting(first)[0].field.kind is Kind.TEXT
            if not (wordy and any(map(is_number, readings))):
                return SETTING
        if names_summary(first, subjects):
            return SUMMARY
        if not any(map(is_number, readings)):
            prose = trailing and all(isinstance(cell, str) and " " in cell for cell in readings)
            labelled = (trailing and first.endswith(":")) or (len(filled) == 1 and ": " in first)
            if starts_note(first) or (prose and readings) or labelled:
                return NOTE
    if not readings:
        return NO_READING
    return SUMMARY if all(isinstance(cell, Aggregate) for cell in readings) else None
