"""Surveys that are dated only by their year or month."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from xlcorrosion.model.sheet import Cell, show
from xlcorrosion.reading.dates import is_date, month_number

_NAME = r"[^\W\d_]{3,9}"
_PERIOD = re.compile(
    rf"(?<![\w.])(?:(?P<name>{_NAME})(?:[-/. ]+(?:de )?(?P<year>(?:19|20)\d\d)|[-/'](?P<short>\d\d))"
    r"|(?:(?P<before>\d\d?)[-/.])?(?P<alone>(?:19|20)\d\d)(?:[-/.](?P<after>\d\d?))?)(?![\w.])"
)


def find_period(text: str) -> str | None:
    """The year, or month and year, in a header.

    >>> [find_period(each) for each in ("Wall May 2025 (mm)", "Survey 2019", "mai/25", "Reading 12")]
    ['May 2025', '2019', 'mai/25', None]
    """
    match = _PERIOD.search(text)
    if match and match["name"] and not month_number(match["name"]):
        return match["year"]
    return match[0] if match and _span(match[0]) else None


def is_period(cell: Cell) -> bool:
    return _span(cell) is not None


def _span(cell: Cell) -> tuple[date, date] | None:
    match = _PERIOD.fullmatch(show(cell)) if isinstance(cell, str | float) and not is_date(cell) else None
    if match is None:
        return None
    year = int(match["year"] or match["alone"] or f"20{match['short']}")
    if not (match["name"] or match["before"] or match["after"]):
        return date(year, 1, 1), date(year, 12, 31)
    month = month_number(match["name"]) if match["name"] else int(match["before"] or match["after"])
    if not month or month > 12:
        return None
    return date(year, month, 1), date(year + month // 12, month % 12 + 1, 1) - timedelta(days=1)


def cautious_dates(cells: Iterable[Cell], latest: date | None) -> dict[Cell, date]:
    """A day for each year or month among these cells, such that the loss looks fast and old.

    The last survey is put on its period's first day, unless a whole date, `latest`, comes after it. Earlier
    ones are put on their last day, though never past half way to the next, which would invent a rate.

    >>> [str(each) for each in cautious_dates([2015.0, 2024.0, 2025.0], None).values()]
    ['2025-01-01', '2024-07-02', '2015-12-31']
    """
    spans = {cell: span for cell in set(cells) if (span := _span(cell))}
    days: dict[tuple[date, date], date] = {}
    following = latest
    for first, last in sorted(set(spans.values()), reverse=True):
        after = following is not None and following > first
        days[first, last] = min(last, first + (following - first) / 2) if following and after else first
        following = first
    return {cell: days[span] for cell, span in sorted(spans.items(), key=lambda each: each[1], reverse=True)}
