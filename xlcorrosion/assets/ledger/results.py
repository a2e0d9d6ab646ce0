"""The file's own results, under whatever header: are they more urgent than ours?"""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from xlcorrosion.assets.ledger.numbers import agreement
from xlcorrosion.assets.ledger.trial import Trials, is_latest, times
from xlcorrosion.assets.ledger.values import Values
from xlcorrosion.assets.ledger.words import pattern, plain
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.studies.base import Figure

# Reports are dated, signed and entered within this long of a survey.
_PAPERWORK = timedelta(days=90)
_ANNIVERSARY_DAYS = 5


def recognise(found: Values, figures: Sequence[Figure]) -> tuple[Figure, int | None] | None:
    """Which of our figures the numbers are, and the record on which they are most worse, if any is."""
    numbers, unit = found.numbers, found.unit
    for figure in figures if numbers is not None and not (found.whole and not unit) else ():
        if figure.is_date or (unit and unit.dimension) != (figure.unit and figure.unit.dimension):
            continue
        assert numbers is not None
        theirs, ours = numbers * (unit.size if unit else 1), figure.values
        both = np.isfinite(theirs) & np.isfinite(ours)
        if not both.any():
            continue
        if figure.limit is not None:  # However it was worked out, it passes most items and fails this one.
            fails = both & (theirs > 0) & (theirs < figure.limit - figure.rounding) & (ours >= figure.limit)
            if fails.any() and np.mean((theirs > figure.limit + figure.rounding)[both]) > 0.5:
                return figure, int(np.argmax(fails))
        rounding = figure.rounding + _last_place(numbers) * (unit.size if unit else 1)
        excess = np.where(both, (theirs - ours) * (1 if figure.worse == "high" else -1), 0)
        near = np.mean(np.abs(excess[both]) <= rounding) >= 0.5
        sized = 1 / 3 < np.median(theirs[both]) / (np.median(ours[both]) or 1e-9) < 3
        # Nothing but a corrosion rate is measured as one.
        if near or (sized and agreement(theirs, ours) > 0.8) or (unit and unit.dimension == "corrosion rate"):
            if excess.max() > rounding:
                return figure, int(np.argmax(excess))
            if near or not sized:  # What only moves with our figure may yet be something else.
                return figure, None
    return None


def _last_place(numbers: np.ndarray[tuple[int, ...], np.dtype[np.float64]]) -> float:
    """Half of the last decimal that was written."""
    filled = numbers[np.isfinite(numbers)]
    places = next(
        (each for each in range(6) if np.allclose(filled, np.round(filled, each), rtol=0, atol=1e-9)), 6
    )
    return 0.5 * 10.0**-places


def next_date(found: Values, table: Table, trials: Trials, beside: bool) -> int | None:
    """The cell that sets an earlier next inspection than ours, if these are such dates.

    They are if they follow the survey, and are yet to come, or whole half years on, or are headed so.
    """
    days = times(table) if any(each.field.key == "date" for each in table.columns.values()) else []
    surveyed = (
        date.fromordinal(int(max(days))) if any(days) else trials.inputs.settings.date("inspection_date")
    )
    if not found.dates or surveyed is None:
        return None
    latest = is_latest(table, np.zeros(len(table))) if beside else None
    later = {
        at: (day, since)
        for at, day in enumerate(found.dates)
        if day and (latest is None or latest[at])
        if day
        > (since := date.fromordinal(int(days[at])) if beside and days and days[at] else surveyed)
        + _PAPERWORK
    }
    if not later:
        return None
    first = min(later, key=lambda at: later[at][0])
    years = [(day - since).days / DAYS_PER_YEAR for day, since in later.values()]
    planned = (
        pattern("dates", "next").search(plain(found.spare.header))
        or all(abs(2 * each - round(2 * each)) * DAYS_PER_YEAR / 2 < _ANNIVERSARY_DAYS for each in years)
        or trials.inputs.today.is_before(max(filter(None, found.dates)))
    )
    return first if planned and trials.sooner(later[first][0]) else None
