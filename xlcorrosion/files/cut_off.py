"""Whether a text table stops part way through its last row, as a copy that was interrupted does."""

import re
from collections.abc import Sequence
from itertools import takewhile

_FIGURE = re.compile(r"^\W*\d|\d\W*$")  # A row of data has one, and the header above it seldom does.
_ENOUGH_ROWS = 3


def is_cut_off(last: Sequence[str], above: Sequence[Sequence[str]]) -> bool:
    """For a file with no final line break: is its last record only the start of one like those above?

    Many sound files end without a line break, so the record must also have fewer cells than every row
    above, or end in a cell that is shorter than all above it and could be the start of one of them.

    >>> rows = [["CML-1", "2024-05-01", "10.25"]] * 3
    >>> [is_cut_off(last, rows) for last in (["CML-4", "2024-0"], ["CML-4", "2024-05-01", "1"])]
    [True, True]
    >>> [is_cut_off(last, rows) for last in (["CML-4", "2024-05-01", "9.8"], ["End of report"])]
    [False, False]
    """
    rows = list(takewhile(lambda row: any(map(_FIGURE.search, row)), reversed(above)))
    if not rows or not _begins_alike(last, rows):
        return False
    if len(last) < min(map(len, rows)):
        return True
    end = last[-1].strip()
    column = [row[len(last) - 1].strip() for row in rows if len(row) >= len(last)]
    if len(column) < _ENOUGH_ROWS:
        return False
    if end and not re.search(r"\d", end):  # A word: "Fail" under "Failed", but not "No" under "None".
        return len(end) > 2 and end not in column and any(_stops_within(end, each) for each in column)
    shorter = len(end) < min(map(len, column)) or bool(re.search(r"\d[.,]$", end))
    return shorter and any(_stops_within(_shape(end), _shape(each)) for each in column)


def _stops_within(start: str, whole: str) -> bool:
    return whole.startswith(start) and whole[len(start) : len(start) + 1].strip() != ""


def _begins_alike(record: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether some cell begins as one in its column does, which a footer's cells do not."""
    return any(
        _loose(row[at]).startswith(_loose(cell))
        for at, cell in enumerate(record)
        if cell.strip()
        for row in rows
        if at < len(row)
    )


def _shape(text: str) -> str:
    return re.sub(r"\d", "9", text)


def _loose(text: str) -> str:
    return re.sub(r"\d[\d.,]*", "9", text.strip())
