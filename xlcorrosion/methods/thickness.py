"""Corrosion rates, remaining life and the next measurement at one thickness monitoring location.

Time is in days from any origin, and a year is 365.25 days. Walls are in any one unit, and rates in that
unit per year. This is the plain two-rate arithmetic; `thickness_rules` has the rules that reports follow.
"""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from xlcorrosion.methods.checks import Refusal, finite, one_of, positive, sample

DAYS_PER_YEAR = 365.25
# The longest time between measurements, in years.
CAPS = {"570-1": 5.0, "570-2": 10.0, "570-3": 10.0, "570-4": 10.0, "510": 10.0, "653": 15.0}
STRICTEST = "570-1"


@dataclass(frozen=True)
class Rates:
    """`days` and `walls` hold the thinnest reading of each day, oldest first."""

    days: tuple[float, ...]
    walls: tuple[float, ...]
    long_term: float
    short_term: float

    @property
    def governing(self) -> float:
        return max(self.long_term, self.short_term)

    @property
    def grew(self) -> bool:
        """Whether either rate was negative, and so was taken as 0."""
        return self.walls[-1] > min(self.walls[0], self.walls[-2])


def corrosion_rates(days: ArrayLike, walls: ArrayLike) -> Rates:
    """Rate = (earlier wall − last wall) / years between them, and never below 0.

    The long-term rate starts from the first reading and the short-term rate from the last but one. The
    readings may be in any order. Of several on one day, the thinnest counts.

    >>> rates = corrosion_rates([2922, 0, 1461], [8.5, 10, 9.5])
    >>> rates.long_term, rates.short_term, rates.governing
    (0.1875, 0.25, 0.25)
    """
    times, values = sample("dates", days, 1).tolist(), sample("walls", walls, 1).tolist()
    if len(times) != len(values):
        raise Refusal("walls", f"there are {len(values)}, but {len(times)} dates")
    if min(values) < 0:
        raise Refusal("walls", f"{min(values):g} is impossible, as it is negative")
    thinnest: dict[int, tuple[float, float]] = {}
    for wall, time in sorted(zip(values, times, strict=True)):
        thinnest.setdefault(math.floor(time), (time, wall))
    if len(thinnest) < 2:
        raise Refusal("dates", "a rate needs readings on at least two dates")
    when, wall = zip(*sorted(thinnest.values()), strict=True)
    long_term, short_term = (
        max(0.0, (wall[start] - wall[-1]) / ((when[-1] - when[start]) / DAYS_PER_YEAR)) for start in (0, -2)
    )
    return Rates(when, wall, long_term, short_term)


def remaining_life(wall: float, required: float, rate: float) -> float:
    """Years from the reading = (wall − required) / rate.

    It is 0 at or below the required wall whatever the rate, and otherwise infinite at rate 0.

    >>> remaining_life(8.5, 6, 0.25), remaining_life(5, 6, 0), remaining_life(8.5, 6, 0)
    (10.0, 0.0, inf)
    """
    for name, value in (("wall", wall), ("required", required), ("rate", rate)):
        if finite(name, value) < 0:
            raise Refusal(name, f"{value:g} is impossible, as it is negative")
    if wall <= required:
        return 0.0
    return (wall - required) / rate if rate else math.inf


def interval(life: float, code: str = STRICTEST, maximum: float | None = None) -> float:
    """Years from the reading to the next: half the life, and at most the code's cap or else `maximum`.

    Under API 510 a life of less than 4 years gives the lesser of the life and 2 years.

    >>> interval(8), interval(30), interval(30, "653"), interval(3, "510"), interval(30, maximum=7)
    (4.0, 5.0, 15.0, 2.0, 7.0)
    """
    one_of("code", code, tuple(CAPS))
    if not life >= 0:
        raise Refusal("life", f"must be 0 or more, not {life:g}")
    cap = CAPS[code] if maximum is None else positive("maximum", maximum)
    return min(min(life, 2.0) if code == "510" and life < 4 else life / 2, cap)
