"""Thickness monitoring."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated

from xlcorrosion.formulas.frame import Example, Item, Items, Number, Option, Paired, PairedDates, formula
from xlcorrosion.formulas.frame.cells import EPOCH
from xlcorrosion.methods import thickness, thickness_rules
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.pipe import INCH

_ONE = "The one value to return; a table of all if left out."

Dates = Annotated[
    Floats, PairedDates("The date of each reading, in any order. As text, write 2021-04-30.", "refuse")
]
Walls = Annotated[Floats, Paired("The walls measured at one location, since it was last replaced.")]
_MM_PER_UNIT = {"report_mm": 1.0, "report_in": INCH}
Rules = Annotated[
    str,
    Option(
        "plain (the default); or report_mm or report_in, by the walls' unit, for the report's rules on close "
        "readings and the minimum rate.",
        ("plain", *_MM_PER_UNIT),
    ),
]

_SURVEYS = {"dates": ["2016-03-01", "2020-03-01", "2024-03-01"], "walls": [10, 9.5, 8.5]}


@dataclass(frozen=True)
class _Trend:
    """The last reading's day, the wall to judge, and the rates."""

    day: float
    wall: float
    long_term: float
    short_term: float
    governing: float


def _trend(dates: Floats, walls: Floats, rules: str) -> _Trend:
    if dates.min() >= 1900 and dates.max() <= 2200:
        raise Refusal("dates", f"these look like years: for {dates[0]:.0f}, give a date such as 2021-04-30")
    plain = thickness.corrosion_rates(dates, walls)
    if rules == "plain":
        return _Trend(plain.days[-1], plain.walls[-1], plain.long_term, plain.short_term, plain.governing)
    mm = _MM_PER_UNIT[rules]
    history = thickness_rules.History([*map(math.floor, plain.days)], [mm * each for each in plain.walls])
    if (governing := thickness_rules.governing_rate(history)) is None:
        raise Refusal("dates", "they span under six months, and the loss is within the gauge's accuracy")
    rates = thickness_rules.rates(history)
    long_term, short_term = (rates.get(key, 0.0) / mm for key in ("long_term", "short_term"))
    wall = min(plain.walls[history.survey :])
    return _Trend(plain.days[-1], wall, long_term, short_term, governing.value / mm)


def _date_after(serial: float, years: float) -> date:
    """Rounded to the earlier day."""
    days = math.floor(serial) + years * thickness.DAYS_PER_YEAR + 1e-6
    if days >= (date.max - EPOCH.date()).days:
        raise Refusal("walls", "at this rate the date is after the year 9999")
    return EPOCH.date() + timedelta(days=math.floor(days))


@formula(Example(_SURVEYS | {"item": "governing"}, 0.25, "(9.5 − 8.5) ÷ 4 years"))
def corrosion_rate(
    dates: Dates,
    walls: Walls,
    item: Annotated[str | None, Item(_ONE, ("long_term", "short_term", "governing"))] = None,
    rules: Rules = "plain",
) -> Items:
    """The corrosion rate at one location, in the walls' unit per year: long-term from the first and last
    readings, short-term from the last two, and the larger, which governs.

    Of several readings on one date the thinnest counts. A wall that seems to have grown has a rate of 0.
    """
    rates = _trend(dates, walls, rules)
    return {"long_term": rates.long_term, "short_term": rates.short_term, "governing": rates.governing}


@formula(Example(_SURVEYS | {"required": 6, "item": "years"}, 10.0, "(8.5 − 6) ÷ 0.25 a year"))
def remaining_life(
    dates: Dates,
    walls: Walls,
    required: Annotated[float, Number("The thinnest wall allowed in service, in the walls' unit.")],
    item: Annotated[str | None, Item(_ONE, ("years", "retirement_date", "next_inspection"))] = None,
    code: Annotated[
        str,
        Option("570-1 (the default) to 570-4 for API 570 by class; 510; 653.", tuple(thickness.CAPS)),
    ] = thickness.STRICTEST,
    rules: Rules = "plain",
) -> Items:
    """The years from the last reading until one location reaches its required wall at the governing rate,
    the date of that, and the date of the next measurement under an API code.

    Format the cells of the two dates as dates. At or below the required wall the life is 0, and both dates
    are that of the last reading. At a rate of 0 the life is unbounded: only `next_inspection` has a value,
    from the code's longest interval. Those intervals come from secondary sources; check them in your code.
    """
    rates = _trend(dates, walls, rules)
    life = thickness.remaining_life(rates.wall, required, rates.governing)

    def years() -> float:
        if math.isinf(life):
            raise Refusal("walls", "the corrosion rate is 0, so the life is unbounded")
        return life

    return {
        "years": years,
        "retirement_date": lambda: _date_after(rates.day, years()),
        "next_inspection": lambda: _date_after(rates.day, thickness.interval(life, code)),
    }
