"""What is due, gathered into excavations."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.pipe_surface import spread
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.studies.pipeline.analysis.damage import Damage
from xlcorrosion.studies.pipeline.analysis.groups import Groups
from xlcorrosion.studies.pipeline.analysis.growth import Speeds
from xlcorrosion.studies.pipeline.analysis.schedule import (
    FARTHEST_YEARS,
    Schedule,
    by_rule,
    due_after,
    of_group,
)
from xlcorrosion.studies.pipeline.analysis.strength import safe_at
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.rules import Rule
from xlcorrosion.studies.pipeline.records.survey import Survey

_MARGIN = 0.5  # Metres of sound pipe exposed at each end.


@dataclass(frozen=True)
class Dig:
    """An excavation, in metres, for the row `lead` of the Listing, which is a `defect` or else `damage`.

    `defects` are the unrepaired ones that it exposes, the most urgent first, and `others` the Damage. `safe`
    is the least safe pressure among them by the day `until`, NaN if one is past the method's range by then.
    `weld` and `marker` are the distances of the nearest, and `marker_row` the latter's row.
    """

    start: float
    end: float
    lead: int
    distance: float
    defect: int | None
    damage: int | None
    exceeded: bool
    years: float
    due: date | None
    defects: Indices
    others: Indices
    safe: float
    until: date | None
    weld: float | None
    marker: float | None
    marker_row: int | None


def horizon_years(basis: Basis) -> float:
    """From the run to the horizon, which lies ahead of the end of the year of judging."""
    return _years_to_year_end(basis) + basis.horizon / DAYS_PER_YEAR


def _years_to_year_end(basis: Basis) -> float:
    return (
        (date(basis.today.year(), 12, 31) - basis.inspected).days / DAYS_PER_YEAR if basis.inspected else 0.0
    )


def find_digs(
    defects: Defects,
    schedule: Schedule,
    groups: Groups,
    speeds: Speeds,
    damage: Damage,
    rules: tuple[Rule, ...],
    survey: Survey,
    basis: Basis,
) -> list[Dig]:
    """Those within the horizon, and the first however far off; the most urgent first."""
    order, ruled = schedule.order, np.flatnonzero(damage.rule >= 0)
    at_once, allowed = by_rule(rules, damage.rule[ruled], basis)
    exceeded, years = np.append(schedule.exceeded[order], at_once), np.append(schedule.years[order], allowed)
    rows = np.append(defects.index[order], damage.index[ruled])
    start, end = survey.patches.start[rows], survey.patches.end[rows]
    ranked = np.argsort(np.where(exceeded, -1, np.nan_to_num(years, nan=np.inf)), kind="stable")
    wanted = exceeded[ranked] | (years[ranked] <= horizon_years(basis))
    wanted[:1] |= years[ranked[:1]] < FARTHEST_YEARS
    if not len(ranked := ranked[wanted]):
        return []
    label = _gather(start[ranked], end[ranked], basis.dig_length)
    firsts = np.sort(np.unique(label, return_index=True)[1])
    low, high = np.full(len(firsts), np.inf), np.full(len(firsts), -np.inf)
    np.minimum.at(low, label, start[ranked] - _MARGIN)
    np.maximum.at(high, label, end[ranked] + _MARGIN)
    low, high, leads = low[label[firsts]], high[label[firsts]], ranked[firsts]
    distance = survey.listing.numbers("distance")
    owner, exposed = _within(low, high, defects.distance[order])
    exposed = order[exposed]
    dues = [None if exceeded[at] else due_after(basis.inspected, years[at]) for at in leads.tolist()]
    late = np.array(
        [due is None or due.year < basis.today.year() or not basis.today.is_before(due) for due in dues]
    )
    held = np.where(late & (exceeded[leads] | bool(basis.inspected)), _years_to_year_end(basis), years[leads])
    safe = np.full(len(leads), np.inf)
    with np.errstate(invalid="ignore"):
        np.minimum.at(safe, owner, _safe(defects, groups, speeds, exposed, held[owner], basis))
    open_damage = np.flatnonzero(~damage.repaired)
    beside, others = _within(low, high, distance[damage.index[open_damage]])
    welds, markers = (
        _nearest(each, distance[rows[leads]]) for each in (survey.welds, distance[survey.markers])
    )
    cuts, other_cuts = (np.searchsorted(each, np.arange(len(leads) + 1)).tolist() for each in (owner, beside))
    return [
        Dig(
            float(low[at]),
            float(high[at]),
            int(rows[lead]),
            float(distance[rows[lead]]),
            defect=int(order[lead]) if lead < len(order) else None,
            damage=None if lead < len(order) else int(ruled[lead - len(order)]),
            exceeded=bool(exceeded[lead]),
            years=float(years[lead]),
            due=dues[at],
            defects=exposed[cuts[at] : cuts[at + 1]],
            others=open_damage[others[other_cuts[at] : other_cuts[at + 1]]],
            safe=math.nan if lead >= len(order) else float(safe[at]),
            until=due_after(basis.inspected, held[at])
            if np.isfinite(speeds.upper[exposed[cuts[at] : cuts[at + 1]]]).all()
            else None,
            weld=float(survey.welds[welds[at]]) if welds else None,
            marker=float(distance[survey.markers[markers[at]]]) if markers else None,
            marker_row=int(survey.markers[markers[at]]) if markers else None,
        )
        for at, lead in enumerate(leads.tolist())
    ]


def _gather(start: Floats, end: Floats, longest: float) -> Indices:
    """Neighbours join, the closest first, while the dig stays short enough or their margins would meet."""
    label, order = np.empty(len(start), dtype=np.intp), np.argsort(start, kind="stable")
    low, high = start[order], np.maximum.accumulate(end[order])
    gaps, lows, highs = low[1:] - high[:-1], low.tolist(), high.tolist()
    other_end, parted = list(range(len(order))), np.ones(len(order), dtype=bool)
    close = np.flatnonzero(gaps < longest)
    for at in close[np.argsort(gaps[close], kind="stable")].tolist():
        first, last = other_end[at], other_end[at + 1]
        if gaps[at] <= 2 * _MARGIN or highs[last] - lows[first] <= longest - 2 * _MARGIN:
            other_end[first], other_end[last], parted[at + 1] = last, first, False
    label[order] = np.cumsum(parted) - 1
    return label


def _within(low: Floats, high: Floats, distance: Floats) -> tuple[Indices, Indices]:
    """Each stretch with the positions of the distances inside it, in their own order."""
    order = np.argsort(distance, kind="stable")
    first, after = np.searchsorted(distance[order], low), np.searchsorted(distance[order], high, side="right")
    owner, at = spread(first, after - first)
    return owner, order[at][np.lexsort((order[at], owner))]


def _nearest(marks: Floats, distance: Floats) -> list[int]:
    return np.searchsorted((marks[1:] + marks[:-1]) / 2, distance).tolist() if len(marks) else []


def _safe(
    defects: Defects, groups: Groups, speeds: Speeds, rows: Indices, years: Floats, basis: Basis
) -> Floats:
    """The lesser of each defect's safe pressure and its group's, after so many years."""

    def after(flaws: Defects, rate: Floats, years: Floats) -> Floats:
        return safe_at(flaws, flaws.judged + np.nan_to_num(rate) * years / flaws.wall, basis)

    safe = after(defects.take(rows), speeds.upper[rows], years)
    grouped: Flags = groups.of[rows] >= 0
    rate = of_group(groups, groups.speeds(speeds).upper)[rows[grouped]]
    safe[grouped] = np.minimum(
        safe[grouped], after(groups.flaws.take(groups.of[rows[grouped]]), rate, years[grouped])
    )
    return safe
