"""One location: its history, rate, remaining life and next measurement."""

import math
from dataclasses import dataclass
from datetime import date

from xlcorrosion.methods import thickness
from xlcorrosion.methods.thickness import DAYS_PER_YEAR, Rates
from xlcorrosion.model.problems import Place
from xlcorrosion.model.verdict import Status, days_after
from xlcorrosion.studies.thickness.basis import Basis
from xlcorrosion.studies.thickness.readings import Row


@dataclass(frozen=True)
class Reading:
    """The thinnest of a location's `count` readings on one date, in mm."""

    date: date
    wall: float
    count: int
    place: Place


@dataclass(frozen=True)
class Location:
    """`readings` are the present component's, oldest first, and `earlier` those of any that it replaced.

    `origin` is the date at which the nominal wall stood in for a first reading. `life` is in years from
    the last reading. Without a rate, `due` is only the latest date that the cap allows.
    """

    name: str
    readings: tuple[Reading, ...]
    earlier: tuple[Reading, ...]
    required: float | None
    required_varies: bool
    nominal: float | None
    replaced: date | None
    origin: date | None
    rates: Rates | None
    rate: float | None
    life: float | None
    interval: float | None
    due: date | None
    status: Status

    @property
    def last(self) -> Reading | None:
        return self.readings[-1] if self.readings else None

    @property
    def failed(self) -> bool:
        return self.life == 0

    @property
    def unbounded(self) -> bool:
        return self.life == math.inf

    @property
    def retirement(self) -> date | None:
        """None also where it is beyond the calendar."""
        if self.last is None or self.life is None:
            return None
        when = days_after(self.last.date, self.life * DAYS_PER_YEAR)
        return when if when < date.max else None

    @property
    def urgency(self) -> tuple[bool, int, date, float, float]:
        """Sorts the most urgent first. Of those due together, the shortest life and then the least margin."""
        margin = self.last.wall / self.required if self.last and self.required else math.inf
        life = math.inf if self.life is None else self.life
        return not self.failed, self.status.rank, self.due or date.max, life, margin


def analyse(rows: list[Row], basis: Basis) -> Location:
    replaced, current, earlier = _split(rows)
    readings = _by_date(current)
    required = _latest([(row.date, row.required) for row in rows], basis.required)
    nominal = _latest([(row.date, row.nominal) for row in rows], basis.nominal)
    points = [(each.date.toordinal(), each.wall) for each in readings]
    start, origin = replaced or basis.in_service, None
    if len(readings) == 1 and nominal and start and start < readings[0].date:
        origin = start
        points.append((start.toordinal(), nominal))
    rates = thickness.corrosion_rates(*zip(*points, strict=True)) if len(points) > 1 else None
    rate: float | None = getattr(rates, basis.rate_basis) if rates else None
    life = interval = due = None
    status = Status.NO_VERDICT
    if required is not None and (since := readings[-1].date if readings else replaced):
        if readings and (rate is not None or readings[-1].wall <= required):
            life = thickness.remaining_life(readings[-1].wall, required, rate or 0)
        interval = thickness.interval(math.inf if life is None else life, basis.code, basis.maximum_interval)
        due = days_after(since, interval * DAYS_PER_YEAR)
        status = Status.ACT if life == 0 else basis.today.status(due)
        if life is None and status is Status.OK:
            status = Status.NO_VERDICT
    varies = len({row.required for row in current} - {None}) > 1
    return Location(
        *(rows[0].name, readings, _by_date(earlier), required, varies, nominal, replaced, origin),
        *(rates, rate, life, interval, due, status),
    )


def _split(rows: list[Row]) -> tuple[date | None, list[Row], list[Row]]:
    """The latest replacement, the rows since, and the rows before.

    A reading on the day itself is the new component's, unless another of that day is marked as such.
    """
    starts = [row.replaced_on for row in rows if row.replaced_on]
    starts += [row.date for row in rows if row.new and not row.replaced_on]
    if not starts:
        return None, rows, []
    start = max(starts)
    marked = any(row.new and row.date == start and row.wall is not None for row in rows)
    current: list[Row] = []
    earlier: list[Row] = []
    for row in rows:
        old = row.date < start or (row.date == start and marked and not row.new)
        (earlier if old else current).append(row)
    return start, current, earlier


def _by_date(rows: list[Row]) -> tuple[Reading, ...]:
    days: dict[date, list[tuple[float, Place]]] = {}
    for row in rows:
        if row.wall is not None:
            days.setdefault(row.date, []).append((row.wall, row.place))
    thinnest = {when: min(found, key=lambda each: each[0]) for when, found in days.items()}
    return tuple(Reading(when, wall, len(days[when]), place) for when, (wall, place) in thinnest.items())


def _latest(values: list[tuple[date, float | None]], setting: float | None) -> float | None:
    """The value on the latest row that has one, the greatest if that date has several; else the setting."""
    given = [(when, value) for when, value in values if value is not None]
    value = max(given)[1] if given else setting
    return None if value is None else round(value, 9)
