"""Simulated piping circuits, measured whenever a rule says, to see what it misses and what it costs."""

import heapq
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from validation.tables import Row, table
from xlcorrosion.methods import thickness_circuit, thickness_rules
from xlcorrosion.methods.thickness import DAYS_PER_YEAR, interval, remaining_life
from xlcorrosion.methods.thickness_rules import History, Outlook

NOMINAL, REQUIRED, CODE = 7.11, 3.4, "570-2"
CIRCUITS, LOCATIONS, YEARS = 60, 10, 40
TRIALS = 1000


@dataclass(frozen=True)
class Plant:
    """`speeding` is the factor on each rate from some day on. A `reread` follows a loss of over 0.5 mm."""

    name: str
    median_rate: float
    gauge_sd: float = 0.1
    speeding: float = 1
    reread: bool = False


PLANTS = (
    Plant("Slow", 0.03),
    Plant("Fast", 0.2),
    Plant("Fast; gauge SD 0.25 mm", 0.2, 0.25),
    Plant("Fast; big losses reread", 0.2, reread=True),
    Plant("Slow, then five times faster", 0.03, speeding=5),
)


@dataclass
class Spot:
    """One location, whose present component had the wall `new_wall` on `new_day`."""

    rate: float
    speeding: float
    change: float
    new_wall: float
    new_day: int = 0
    days: list[float] = field(default_factory=list)
    walls: list[float] = field(default_factory=list)
    measured_rate: float | None = None
    replaced_rate: float | None = None

    def wall(self, day: int) -> float:
        faster = max(day - max(self.change, self.new_day), 0) * (self.speeding - 1)
        return self.new_wall - self.rate * (day - self.new_day + faster) / DAYS_PER_YEAR


Policy = Callable[[Spot, list[Spot]], tuple[float, float]]


def _plain(spot: Spot, _: list[Spot]) -> tuple[float, float]:
    """The life and the interval by two rates. One reading takes the nominal wall as its first."""
    points = list(zip(spot.days, spot.walls, strict=True))
    *earlier, (day, wall) = points if len(points) > 1 else [(spot.new_day, NOMINAL), *points]
    rate = max((before - wall) * DAYS_PER_YEAR / (day - then) for then, before in (earlier[0], earlier[-1]))
    life = remaining_life(max(wall, 0), REQUIRED, max(rate, 0))
    return life, interval(life, CODE)


def _report(spot: Spot, circuit: list[Spot]) -> tuple[float, float]:
    history = History(spot.days, spot.walls, nominal=NOMINAL, new_day=spot.new_day)
    if history.one_survey:
        history.replaced_rate = spot.replaced_rate
        history.circuit_rate = max((each.measured_rate or 0 for each in circuit), default=None)
    else:
        spot.measured_rate = thickness_rules.measured_rate(history, thickness_rules.rates(history))
    rate = thickness_rules.governing_rate(history)
    assert rate is not None
    life = remaining_life(max(history.wall, 0), REQUIRED, rate.value)
    return life, thickness_rules.next_interval(Outlook(life, CODE)).value


def _run(plant: Plant, policy: Policy, seed: int) -> tuple[int, int, int, int]:
    """One circuit's counts of due dates, those that came too late, measurements and renewals."""
    truth, error = random.Random(seed), random.Random(f"gauge {seed}")
    change = truth.uniform(0, YEARS) * DAYS_PER_YEAR
    spots = [
        Spot(rate, plant.speeding, change, NOMINAL * truth.uniform(0.95, 1.1))
        for rate in (plant.median_rate * truth.lognormvariate(0, 0.5) for _ in range(LOCATIONS))
    ]
    queue = [(365, index) for index in range(LOCATIONS)]
    dates = late = measurements = renewals = 0
    while queue[0][0] < YEARS * DAYS_PER_YEAR:
        day, index = heapq.heappop(queue)
        spot = spots[index]
        spot.days.append(day)
        spot.walls.append(spot.wall(day) + error.normalvariate(0, plant.gauge_sd))
        measurements += 1
        if plant.reread and len(spot.walls) > 1 and spot.walls[-2] - spot.walls[-1] > 0.5:
            day += 14
            spot.days.append(day)
            spot.walls.append(spot.wall(day) + error.normalvariate(0, plant.gauge_sd))
        life, years = policy(spot, spots)
        if life < 1:
            spots[index] = Spot(spot.rate, plant.speeding, change, NOMINAL * error.uniform(0.95, 1.1), day)
            spots[index].replaced_rate = spot.measured_rate
            renewals, due = renewals + 1, day + 365
        else:
            due = day + math.floor(years * DAYS_PER_YEAR)
            dates, late = dates + 1, late + (spot.wall(due) < REQUIRED)
        heapq.heappush(queue, (due, index))
    return dates, late, measurements, renewals


def _schedule(plant: Plant) -> Row:
    totals = [
        [sum(counts) for counts in zip(*(_run(plant, policy, 1 + n) for n in range(CIRCUITS)), strict=True)]
        for policy in (_plain, _report)
    ]
    late = (f"{100 * late / dates:.1f} %" for dates, late, _, _ in totals)
    each = (" / ".join(f"{total[at] / CIRCUITS / LOCATIONS:.1f}" for total in totals) for at in (2, 3))
    return plant.name, " / ".join(late), *each


def _gumbel(draw: random.Random) -> float:
    return -0.3 * math.log(draw.expovariate(1))


LOSSES: dict[str, Callable[[random.Random], float]] = {
    "Gumbel": _gumbel,
    "Normal": lambda draw: draw.normalvariate(1, 0.3),
    "Lognormal": lambda draw: draw.lognormvariate(0, 0.5),
    "Gumbel; 2 % lose 2 mm more": lambda draw: _gumbel(draw) + 2 * (draw.random() < 0.02),
}


def _coverage(name: str) -> Row:
    draw, shares = random.Random(1), []
    for measured in (8, 30):
        held = 0
        for _ in range(TRIALS):
            walls = [20 - LOSSES[name](draw) for _ in range(100)]
            held += thickness_circuit.thinnest_spot(walls[:measured], 100, 0.95) <= min(walls)
        shares.append(f"{100 * held / TRIALS:.1f} %")
    return name, *shares


def _pointed_out(factor: float) -> float:
    """The share of 12-location circuits in which any stands out; with a `factor`, the faster one."""
    draw, count = random.Random(1), 0
    for _ in range(TRIALS):
        rates = [0.1 * draw.lognormvariate(0, 0.3) for _ in range(12)]
        rates[0] *= factor
        read = [max(rate + draw.normalvariate(0, 0.1 * math.sqrt(2) / 5), 0) for rate in rates]
        found = thickness_circuit.unlike(read, 0.25 / 5)
        count += bool(found) if factor == 1 else 0 in found
    return 100 * count / TRIALS


def section() -> Iterator[str]:
    yield "## Simulated thickness surveys"
    yield (
        f"{CIRCUITS * LOCATIONS} class 2 locations are measured when due for {YEARS} years, and renewed when "
        f"under a year of life is left. Walls start near {NOMINAL} mm and need {REQUIRED}. Rates are "
        "lognormal about 0.03 (slow) or 0.2 mm a year, and the gauge's SD is 0.1 mm. Each pair is the plain "
        "two-rate rule / the [report's rules](studies/thickness.md)."
    )
    yield table(
        ("Corrosion", "Limit passed before the due date", "Surveys per location", "Renewals per location"),
        map(_schedule, PLANTS),
    )
    yield f"How often the 95 % bound on the thinnest of 100 spots held, in {TRIALS:,} circuits:"
    yield table(("Losses", "8 measured", "30 measured"), map(_coverage, LOSSES))
    yield (
        f"Of 12 like locations, one five times faster is pointed out in {_pointed_out(5):.0f} % of circuits, "
        f"and an ordinary one in {_pointed_out(1):.1f} %."
    )
