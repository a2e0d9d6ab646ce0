"""An inspector's rules for one location: its corrosion rate, and when to measure it again.

Each rule that applies offers a figure, and the most cautious governs: the highest of `RATE_RULES`, and the
shortest of `DATE_RULES`. Of equal figures, the earlier in its table is named. Walls are in mm, rates in mm a
year, and times in days from any origin. The rules are those of API 510, 570 and 653 as secondary sources give
them; `thickness` has the plain two-rate arithmetic.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from xlcorrosion.methods.thickness import CAPS, DAYS_PER_YEAR

_ROUNDING = 1e-7  # mm: so that a loss equal to a threshold falls the same way in any unit.
_Case = TypeVar("_Case")


@dataclass(frozen=True)
class Constants:
    """What a site may set. Readings under `settling_days` apart are of one survey. Intervals are in years."""

    gauge_accuracy: float = 0.25
    minimum_rate: float = 0.0254
    mill_tolerance: float = 0.125
    settling_days: float = 181.0  # The shortest six calendar months.
    injection_interval: float = 3.0
    unknown_rate_interval: float = 5.0
    floor_interval: float = 20.0
    maximum_interval: float | None = None
    external_interval: float | None = None


@dataclass(frozen=True)
class Rule(Generic[_Case]):
    """`figure` gives None where the rule does not apply."""

    key: str
    name: str
    figure: Callable[[_Case], float | None]


class Ruling(NamedTuple):
    value: float
    rule: str


@dataclass
class History:
    """One component's readings, the thinnest of each day, oldest first; and what else bears on its rate.

    It had the `nominal` wall on `new_day`. The three rates are those of the component that it replaced, the
    highest measured in its circuit, and the inspector's own.
    """

    days: Sequence[float]
    walls: Sequence[float]
    constants: Constants = Constants()
    nominal: float | None = None
    new_day: float | None = None
    replaced_rate: float | None = None
    circuit_rate: float | None = None
    stated_rate: float | None = None

    def __post_init__(self) -> None:
        first, since = len(self.days) - 1, self.days[-1] - self.constants.settling_days
        while first and self.days[first - 1] > since:
            first -= 1
        # The index of the latest survey's first reading, and the wall to judge: that survey's thinnest.
        self.survey = first
        self.wall = min(self.walls[first:])

    @property
    def one_survey(self) -> bool:
        """Whether the readings are too close together to show that corrosion is slow."""
        return self.survey == 0

    def rate_since(self, day: float, wall: float) -> float:
        return max(wall - self.wall, 0.0) * DAYS_PER_YEAR / (self.days[-1] - day)

    def rate_from(self, index: int) -> float | None:
        """From a reading. One of the latest survey counts if its loss passes the gauge's error."""
        if index < self.survey:
            return self.rate_since(self.days[index], self.walls[index])
        wall = min(self.walls[self.survey : index + 1])
        lost = index < len(self.days) - 1 and wall - self.wall > self.constants.gauge_accuracy + _ROUNDING
        return self.rate_since(self.days[index], wall) if lost else None


def long_term(history: History) -> float | None:
    """From the first reading."""
    return history.rate_from(0)


def short_term(history: History) -> float | None:
    """The highest from the latest reading six months older, or from any since.

    While readings follow within six months of each other, the starting points of the earlier ones stay in
    use, so that reading a thin spot again never hides the loss that prompted it.
    """
    days, rates = history.days, []
    for index in range(len(days) - 2, -1, -1):
        if (rate := history.rate_from(index)) is not None:
            rates.append(rate)
        if days[index + 1] - days[index] >= history.constants.settling_days:
            break
    return max(rates, default=None)


def from_nominal(history: History) -> float | None:
    """From the wall when new: if the first reading is under the mill tolerance, or there is no other rate.

    A reading within six months of new is a baseline, and its shortfall within the tolerance is the mill's.
    """
    nominal, new, constants = history.nominal, history.new_day, history.constants
    if nominal is None or new is None or new >= history.days[0]:
        return None
    first = history.wall if history.one_survey else history.walls[0]
    short = first < nominal * (1 - constants.mill_tolerance) - _ROUNDING
    alone = history.one_survey and history.days[-1] - new >= constants.settling_days
    return history.rate_since(new, nominal) if short or alone else None


RATE_RULES: tuple[Rule[History], ...] = (
    Rule("long_term", "Long-term", long_term),
    Rule("short_term", "Short-term", short_term),
    Rule("from_nominal", "From nominal", from_nominal),
    Rule("replaced", "Old component's", lambda each: each.replaced_rate if each.one_survey else None),
    Rule("circuit", "Circuit's highest", lambda each: each.circuit_rate if each.one_survey else None),
    Rule("stated", "Inspector's", lambda each: each.stated_rate),
)
RATE_NAMES = {rule.key: rule.name for rule in RATE_RULES} | {"minimum": "Minimum rate"}


def rates(history: History) -> dict[str, float]:
    """The figure of each rule that applies, by its key."""
    return {rule.key: rate for rule in RATE_RULES if (rate := rule.figure(history)) is not None}


def governing_rate(history: History, without: Collection[str] = ()) -> Ruling | None:
    """The highest rate and its rule, leaving out the rules named; None if the rate is unknown.

    >>> governing_rate(History([0, 1454, 1461], [9.5, 5.5, 5.5]))
    Ruling(value=1.0, rule='long_term')
    >>> governing_rate(History([0, 1461], [7.0, 7.1])), governing_rate(History([0, 2], [9.3, 9.2]))
    (Ruling(value=0.0254, rule='minimum'), None)
    """
    return highest(rates(history), history.constants, without)


def highest(
    offered: Mapping[str, float], constants: Constants, without: Collection[str] = ()
) -> Ruling | None:
    """The same, from the rules' figures. The minimum rate raises a known rate, and is never the only one."""
    kept = {key: rate for key, rate in offered.items() if key not in without}
    if not kept:
        return None
    kept["minimum"] = constants.minimum_rate
    key = max(kept, key=lambda each: round(kept[each], 9))
    return Ruling(kept[key], key)


def measured_rate(
    history: History, offered: Mapping[str, float], without: Collection[str] = ()
) -> float | None:
    """What a location lends to its circuit: a rate that readings showed, here or on the old component."""
    if history.one_survey:
        return history.replaced_rate
    return max(
        (rate for key, rate in offered.items() if key != "stated" and key not in without), default=None
    )


@dataclass
class Outlook:
    """A location's `life` in years from its last reading, or None if unknown, under one of `CAPS`' codes.

    `stated` is the years from that reading to the inspector's own next date.
    """

    life: float | None
    code: str
    constants: Constants = Constants()
    injection: bool = False
    floor: bool = False
    stated: float | None = None
    rate_known: bool = False

    @property
    def short_lived_vessel(self) -> bool:
        return self.code == "510" and self.life is not None and self.life < 4


def _half_life(case: Outlook) -> float | None:
    return None if case.life is None or case.floor or case.short_lived_vessel else case.life / 2


def _short_life(case: Outlook) -> float | None:
    return min(case.life or 0.0, 2.0) if case.short_lived_vessel else None


def _injection(case: Outlook) -> float | None:
    return case.constants.injection_interval if case.injection and case.code.startswith("570") else None


def _unknown_rate(case: Outlook) -> float | None:
    unknown = case.life is None and not case.rate_known and case.code == "653" and not case.floor
    return case.constants.unknown_rate_interval if unknown else None


def _code_cap(case: Outlook) -> float | None:
    return None if case.floor or case.constants.maximum_interval else CAPS[case.code]


DATE_RULES: tuple[Rule[Outlook], ...] = (
    Rule("at_limit", "At its limit", lambda case: 0.0 if case.life == 0 else None),
    Rule("half_life", "Half the life", _half_life),
    Rule("short_life", "Life under 4 years", _short_life),
    Rule("floor_life", "Floor's life", lambda case: case.life if case.floor else None),
    Rule("injection_point", "Injection point", _injection),
    Rule("unknown_rate", "Rate unknown", _unknown_rate),
    Rule("floor_cap", "Floor's cap", lambda case: case.constants.floor_interval if case.floor else None),
    Rule("code_cap", "Code's cap", _code_cap),
    Rule("maximum_interval", "Maximum interval", lambda case: case.constants.maximum_interval),
    Rule("stated", "Inspector's", lambda case: case.stated),
)
DATE_NAMES = {rule.key: rule.name for rule in DATE_RULES}


def next_interval(case: Outlook) -> Ruling:
    """The years from the last reading to the next, and the rule that gave them.

    >>> next_interval(Outlook(8, "570-2")), next_interval(Outlook(8, "570-2", injection=True))
    (Ruling(value=4.0, rule='half_life'), Ruling(value=3.0, rule='injection_point'))
    """
    best = Ruling(math.inf, "")
    for rule in DATE_RULES:
        if (years := rule.figure(case)) is not None and years < best.value:
            best = Ruling(years, rule.key)
    return best


def external_interval(code: str, constants: Constants, life: float | None = None) -> float:
    """Years between external visual inspections. A tank's is also at most a quarter of its shell's life.

    >>> [external_interval(code, Constants(), 12) for code in ("570-2", "570-3", "510", "653")]
    [5.0, 10.0, 5.0, 3.0]
    """
    cap = constants.external_interval or (10.0 if code in ("570-3", "570-4") else 5.0)
    return min(cap, life / 4) if code == "653" and life else cap
