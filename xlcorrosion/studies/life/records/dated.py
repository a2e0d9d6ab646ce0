"""A register that gives the day on which each part was fitted and removed, in place of its life."""

from dataclasses import replace
from datetime import date

import numpy as np

from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, refuse
from xlcorrosion.model.remedies import give
from xlcorrosion.model.table import Table
from xlcorrosion.model.units import DAYS_PER_YEAR, YEAR
from xlcorrosion.studies.life.schema import DATED, MEASURES


def with_lives(table: Table, census: date | None, refusals: list[Question]) -> Table:
    """The table with lives in years, or without its dates if it has lives of its own.

    A part with no date of removal was still running on the day of the `census`.
    """
    if any(key in table for key in MEASURES):
        return replace(table, columns={key: each for key, each in table.columns.items() if key not in DATED})
    fitted, removed = (table.columns[key] for key in DATED)
    years = np.full(len(table), np.nan)
    for at, (start, end) in enumerate(zip(*map(table.dates, DATED), strict=True)):
        if not start or at in removed.problems:
            continue
        if not (last := end or census):
            message = "a part that is still running has no age without the day of this list"
            refusals.append(refuse("no-inspection-date", table.place, message, give("Inspection date")))
        elif last < start:
            message = f"the part was fitted on {wording.day(start)}, after {wording.day(last)}"
            refusals.append(
                refuse("impossible-life", table.cell(DATED[0], at), message, "correct one of them")
            )
        else:
            years[at] = max((last - start).days, 0.5) / DAYS_PER_YEAR
    lives = replace(fitted, field=table.layout.column("life"), header="Life", unit=YEAR, values=years)
    return replace(table, columns=table.columns | {"life": lives})
