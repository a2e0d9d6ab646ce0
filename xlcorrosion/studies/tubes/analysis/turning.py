"""The single readings on which a sample's verdict hangs."""

from dataclasses import dataclass, replace

import numpy as np

from xlcorrosion.model.verdict import Status, status_with
from xlcorrosion.studies.tubes.analysis.inspection import Inspection, inspect
from xlcorrosion.studies.tubes.analysis.plugging import Moment
from xlcorrosion.studies.tubes.analysis.schedule import plan
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.entries import Reading
from xlcorrosion.studies.tubes.records.samples import Sample

# Of many different values, this many are left out in turn: at the thin end, the thick end, and between.
_TRIED = 10


@dataclass(frozen=True)
class Turning:
    """A reading of the latest inspection, and the UCL and status that the others would give."""

    reading: Reading
    ucl: float
    status: Status


def turning_readings(
    inspections: tuple[Inspection, ...], first_plug: Moment | None, basis: Basis
) -> tuple[Turning, ...]:
    """The latest readings without which the statistics would lead elsewhere, most influential first."""
    sample, present = inspections[-1].sample, inspections[-1].governing
    if present is None or inspections[-1].count:
        return ()
    if tail := inspections[-1].tail:
        basis = replace(basis, threshold=tail.fit.threshold)
    status, found = _leads_to(inspections, first_plug, basis), []
    for index in _worth_trying(sample):
        rest = replace(sample, readings=sample.readings[:index] + sample.readings[index + 1 :])
        without = inspect(rest, basis, latest=inspections[-1].thin is not None)
        if without.count or without.governing is None:
            continue
        if (other := _leads_to((*inspections[:-1], without), first_plug, basis)) is not status:
            wall, ucl = sample.readings[index].wall, without.governing.ucl
            found += [
                Turning(each, ucl, other) for each in sample.readings if each.sized and each.wall == wall
            ]
    return tuple(sorted(found, key=lambda each: -abs(each.ucl - present.ucl)))


def _leads_to(inspections: tuple[Inspection, ...], first_plug: Moment | None, basis: Basis) -> Status:
    """The status that the jobs would bring, with no decisions and no other questions."""
    latest = inspections[-1].governing
    if latest is None or latest.ucl > basis.allowed:
        return Status.ACT
    schedule = plan(inspections, latest, basis)
    rule, due = schedule.earliest
    found = [_standing(due, basis), _standing(first_plug, basis) if first_plug else Status.OK]
    if (
        not schedule.founded
        and found[0] is not Status.ACT
        and (rule is schedule.interval or found[0] is Status.OK)
    ):
        found[0] = Status.NO_VERDICT
    return min(found, key=lambda each: each.rank)


def _standing(due: Moment, basis: Basis) -> Status:
    return basis.today.status(due.date) if due.date and due.days >= 0 else status_with(due.days)


def _worth_trying(sample: Sample) -> list[int]:
    sized = np.flatnonzero(sample.sized)
    firsts = sized[np.unique(sample.walls[sized], return_index=True)[1]]
    if firsts.size > 3 * _TRIED:
        between = np.linspace(_TRIED, firsts.size - _TRIED - 1, _TRIED).round().astype(int)
        firsts = np.concatenate([firsts[:_TRIED], firsts[between], firsts[-_TRIED:]])
    return [int(index) for index in firsts]
