"""A list that runs on to another sheet without its headers, and so would be assessed only in part."""

from collections.abc import Iterator, Sequence
from itertools import islice

from xlcorrosion.model.problems import Problem
from xlcorrosion.model.sheet import Row
from xlcorrosion.reading.asides import MARK
from xlcorrosion.reading.numbers import is_number
from xlcorrosion.reading.survey import Survey

_FIRST_ROWS, _LAST_ROWS = 5, 200


def _shape(row: Row) -> tuple[bool | None, ...]:
    return tuple(None if cell is None else is_number(cell) for cell in row)


def headless_sheets(surveys: Sequence[Survey]) -> Iterator[Problem]:
    """Sheets on which nothing was recognised, and which begin with rows like the last ones of a table."""
    endings = [
        (each.sheet, {_shape(each.sheet.rows[row]) for row in body.rows[-_LAST_ROWS:]})
        for each in surveys
        for _, body in each.tables
    ]
    for sheet in (each.sheet for each in surveys if not (each.tables or each.given or each.incomplete)):
        shapes = [_shape(row) for row in islice(sheet.rows.values(), _FIRST_ROWS)]
        for headed, known in endings:
            if shapes and any(shapes[0]) and 2 * sum(shape in known for shape in shapes) > len(shapes):
                message = (
                    f"these rows look like more of the table on sheet {headed.name}, but have no headers; "
                    f'repeat the headers above them, or head column A with "Notes {MARK}"'
                )
                yield Problem(sheet.place(next(iter(sheet.rows))), message)
                break
