"""A location's readings, divided among the components that have stood there."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from xlcorrosion.model.place import Place
from xlcorrosion.model.words import words
from xlcorrosion.model.work import Decided, Decision, item_key
from xlcorrosion.studies.thickness.records import Record, Row


@dataclass(slots=True)
class Reading:
    """The thinnest of a location's `count` readings on one date, in mm, less any `pit` in it."""

    date: date
    wall: float
    count: int
    row: Row
    pit: float = 0.0

    @property
    def place(self) -> Place:
        return self.row.place


@dataclass(slots=True)
class Component:
    """What stood at a location from `renewed`, or from the start. Its `readings` are oldest first."""

    renewed: date | None
    readings: list[Reading] = field(default_factory=list)
    decision: Decision | None = None


class Decisions:
    """Which locations each repair or replacement is of.

    Its Item is a location's name, or the end of just one's. A name that begins several, such as "Shell", is
    of them all, and none is of the whole asset; but so broad a repair mends only what had failed.
    """

    def __init__(self, decisions: Sequence[Decision], records: Sequence[Record]) -> None:
        self.narrow: dict[str, list[Decision]] = {}
        self.broad: dict[str, list[Decision]] = {}
        for each in (each for each in decisions if each.kind is not Decided.PLUGGED):
            key = item_key(each.item)
            exact = {one.name for one in records if key in (item_key(one.name), item_key(one.item))}
            ending = [one for one in records if key in _endings(one)]
            if not exact and len({one.item for one in ending}) == 1:
                exact = {one.name for one in ending}
            starting = (one.name for one in records if not key or key in _beginnings(one))
            for name in exact or starting:
                (self.narrow if exact else self.broad).setdefault(name, []).append(each)

    def of(self, record: Record, limit: float) -> list[Decision]:
        def failed(by: date) -> bool:
            rows = (row for row in record.rows if row.date and row.date <= by and row.wall is not None)
            return any((row.wall or 0) - row.given.get("pit_depth", 0) <= limit for row in rows)

        broad = self.broad.get(record.name, ())
        mending = [each for each in broad if each.kind is Decided.REPLACED or failed(each.date)]
        return [*self.narrow.get(record.name, ()), *mending]


def _beginnings(record: Record) -> set[str]:
    parts = record.item.split(" / ")
    return {item_key(" / ".join(parts[:end])) for end in range(1, len(parts))}


def _endings(record: Record) -> set[str]:
    """With or without the word for a location before its number."""
    parts, finest = record.item.split(" / "), next(filter(None, reversed(record.names)))
    endings = [" / ".join(parts[start:]) for start in range(len(parts))]
    return set(map(item_key, [*endings, *(f"{word}{finest}" for word in ("", "CML", "TML", "Location"))]))


def components(record: Record, decisions: Sequence[Decision], nominal: float | None) -> list[Component]:
    """Oldest first. A reading on the day of a renewal is the new component's, unless another of that day is
    marked as such. A decision closes what was found on its own day too, unless that is plainly thicker."""
    starts: dict[date | None, Decision | None] = {each.date: each for each in decisions}
    starts |= {row.renewal: starts.get(row.renewal) for row in record.renewals}
    days = sorted(filter(None, starts))
    found = [Component(None), *(Component(day, [], starts[day]) for day in days)]
    marked = {row.date for row in record.rows if row.given.get("replaced") == "yes" and row.wall is not None}
    pits = _pits(record, nominal) if "pit_depth" in record.facts else {}
    for row in record.rows:
        if row.wall is None or row.date is None:
            continue
        at = bisect(days, row.date)
        if at and days[at - 1] == row.date:
            before = found[at - 1].readings[-1:]
            closed = found[at].decision is not None and not any(
                row.wall > 1.05 * (each.wall + each.pit) for each in before
            )
            at -= (closed or row.date in marked) and row.given.get("replaced") != "yes"
        readings = found[at].readings
        # A pit does not heal, so one that was not gauged again keeps its depth.
        pit = pits.get(row.date, readings[-1].pit if readings else 0.0)
        wall = round(max(row.wall - pit, 0.0), 9) if pit else row.wall
        if not readings or readings[-1].date != row.date:
            readings.append(Reading(row.date, wall, 1, row, pit))
        elif wall < readings[-1].wall:
            readings[-1] = Reading(row.date, wall, readings[-1].count + 1, row, pit)
        else:
            readings[-1].count += 1
    return found


def _pits(record: Record, nominal: float | None) -> dict[date | None, float]:
    """The deepest on each date. One gauged with no wall beside it counts from the reading before."""
    pits: dict[date | None, float] = {}
    read = [row.date for row in record.rows if row.wall is not None]
    for row in record.rows:
        if (pit := row.given.get("pit_depth")) is None:
            continue
        pit = 0.0 if _already_deducted(row, abs(pit), nominal) else abs(pit)
        before = [day for day in read if day and day <= (row.date or date.max)]
        day = before[-1] if before else next(iter(read), None)
        pits[day] = max(pits.get(day, 0.0), pit)
    return pits


def _already_deducted(row: Row, pit: float, nominal: float | None) -> bool:
    """Whether a wall headed "remaining" is the nominal less the pit, as floor scans give it."""
    if row.wall is None or nominal is None or abs(row.wall + pit - nominal) > 0.01 * nominal:
        return False
    return not {"remaining", "remanescente"}.isdisjoint(words(row.table.columns["wall"].header))
