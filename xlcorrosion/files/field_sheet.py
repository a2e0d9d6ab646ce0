"""A field sheet that has come back: only what the inspector typed is read.

It is known by its headers, so that it may be saved in any format. Users keep filled sheets for the life of
the plant, so the words here can never change.
"""

from collections.abc import Iterator
from dataclasses import replace

from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import refuse
from xlcorrosion.model.sheet import Cell, Row, Sheet, trimmed

TITLE, HELP, SURVEYED = "Field sheet", "Type each wall", "Date of the survey"
PRINTED = ("Due", "Last read", "Last reading", "Limit", "Expected", "Give or take")
WALL, DATE, NOTES = "Wall", "Date", "Notes"
_TOP_ROWS = 20
_UNUSED = "Unused"  # Heads a name that these rows lack, as a blank header would cut the table in two.


def as_typed(sheet: Sheet) -> list[Sheet]:
    """Any other sheet as it is. A field sheet without our printed figures and the rows that were not read.

    A blank one gives nothing. Rows that are named by different columns, such as a vessel's and a circuit's,
    go on sheets of their own, so that a blank name is never taken to repeat the one above.
    """
    for number in range(1, _TOP_ROWS + 1):
        headers = [
            each.partition(" (")[0] if isinstance(each, str) else "" for each in sheet.rows.get(number, ())
        ]
        if {*PRINTED, WALL, DATE} <= set(headers):
            return list(_parts(sheet, number, headers))
    return [sheet]


def _parts(sheet: Sheet, top: int, headers: list[str]) -> Iterator[Sheet]:
    printed = {at for at, header in enumerate(headers) if header in PRINTED}
    naming, wall, date = range(min(printed)), headers.index(WALL), headers.index(DATE)
    above, day, asked_at = _heading(sheet, top)
    groups: dict[frozenset[int], dict[int, Row]] = {}
    questions = list(sheet.questions)
    for number, cells in sheet.rows.items():
        typed = (
            each for at, each in enumerate(cells) if at not in naming and at not in printed and at != date
        )
        if number > top and any(each is not None for each in typed):
            row = cells + [None] * (len(headers) - len(cells))
            if row[date] is None:
                row[date] = day
            if row[date] is None and row[wall] is not None and len(questions) == len(sheet.questions):
                remedy = f'type it beside "{SURVEYED}"'
                questions.append(refuse("no-survey-date", asked_at, "the readings have no date", remedy))
            groups.setdefault(frozenset(at for at in naming if row[at] is None), {})[number] = row
    if sheet.remarks and not groups:
        groups[frozenset()] = {}
    for unnamed, rows in groups.items():
        table = {top: [_UNUSED if at in unnamed else each for at, each in enumerate(sheet.rows[top])], **rows}
        kept = {number: _without(cells, printed) for number, cells in table.items()}
        yield replace(sheet, rows=above | kept, merges=[], questions=questions, field_sheet=True)
        sheet, above, questions = replace(sheet, remarks=[], notes=[]), {}, []


def _heading(sheet: Sheet, top: int) -> tuple[dict[int, Row], Cell, Place]:
    """The rows above the table without our own words, the survey's date, and the cell that is for it."""
    rows, day, place = {}, None, sheet.place(top)
    for number, cells in sheet.rows.items():
        if number >= top:
            break
        ours = {0} if isinstance(cells[0], str) and cells[0].startswith((TITLE, HELP)) else set()
        if cells[0] == SURVEYED:
            ours, day, place = {0, 1}, sheet.cell(number, 2), sheet.place(number, 2)
        if kept := _without(cells, ours):
            rows[number] = kept
    return rows, day, place


def _without(cells: Row, columns: set[int]) -> Row:
    return trimmed([None if at in columns else each for at, each in enumerate(cells)])
