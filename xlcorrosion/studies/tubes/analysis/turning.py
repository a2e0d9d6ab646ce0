"""A bundle's verdict, and the single readings on which it hangs."""

from dataclasses import dataclass, replace

import numpy as np

from xlcorrosion.methods.checks import Refusal
from xlcorrosion.model import wording
from xlcorrosion.model.units import DAY, YEAR
from xlcorrosion.model.verdict import Status, Verdict, status_with
from xlcorrosion.studies.tubes.analysis.inspection import Inspection, inspect
from xlcorrosion.studies.tubes.analysis.schedule import Moment, Rule, Schedule, missing_for_loss, plan
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.readings import Reading
from xlcorrosion.studies.tubes.records.samples import Sample

# Of many different values, this many are left out in turn: at the thin end, the thick end, and between.
_TRIED = 10


@dataclass(frozen=True)
class Judgement:
    """`governed_by` is `reading`, `ucl` or a rule's key; it and `due` are None where there is no verdict."""

    verdict: Verdict
    governed_by: str | None = None
    due: Moment | None = None
    schedule: Schedule | None = None


@dataclass(frozen=True)
class Turning:
    """A reading of the latest inspection, and the UCL and status that the others would give."""

    reading: Reading
    ucl: float
    status: Status


def judge(inspections: tuple[Inspection, ...], failed: tuple[Reading, ...], basis: Basis) -> Judgement:
    """`failed` are the readings at or below the required wall, thinnest first."""
    latest = inspections[-1].governing if inspections else None
    if latest is None:
        return _without_estimate(inspections, failed, basis)
    last = inspections[-1].sample
    schedule = plan(inspections, latest, basis)
    now = Moment.after(last, 0.0)
    if failed:
        reason = _failure(failed, basis, earlier=set(failed).isdisjoint(last.readings))
        return Judgement(Verdict(Status.ACT, now.date, reason), "reading", now, schedule)
    share = (
        f"Up to {wording.percent(latest.ucl, basis.allowed).removeprefix('< ').replace('> 99.9', '100')} "
        "of tubes may be below the required wall"
    )
    allowed = wording.level(basis.allowed)
    if latest.ucl > basis.allowed:
        reason = f"{share} at {last.name}, which is more than the {allowed} allowed."
        return Judgement(Verdict(Status.ACT, now.date, reason), "ucl", now, schedule)
    rule, due = schedule.earliest
    status = basis.today.status(due.date) if due.date and due.days >= 0 else status_with(due.days)
    if status is not Status.ACT and not schedule.founded:
        missing = wording.listed(missing_for_loss(last, basis))
        reason = (
            f"{share}, within the {allowed} allowed, but with no usable trend a due date needs {missing}."
        )
        return Judgement(Verdict(Status.NO_VERDICT, None, reason), schedule=schedule)
    reason = _due_reason(rule, due, status, basis)
    return Judgement(Verdict(status, due.date, reason), rule.key, due, schedule)


def _without_estimate(
    inspections: tuple[Inspection, ...], failed: tuple[Reading, ...], basis: Basis
) -> Judgement:
    if failed:
        return Judgement(Verdict(Status.ACT, None, _failure(failed, basis, earlier=False)), "reading")
    missing = ["Required wall"] * (basis.required is None) + ["Nominal wall"] * (not inspections)
    setting = "setting" if len(missing) == 1 else "settings"
    reason = f"The readings cannot be judged without the {setting} {wording.listed(missing)}."
    return Judgement(Verdict(Status.NO_VERDICT, None, reason))


def _failure(failed: tuple[Reading, ...], basis: Basis, earlier: bool) -> str:
    limit = f"at or below the required wall of {basis.given(basis.required or 0.0)}"
    thinnest = f"{basis.given(failed[0].wall)} ({failed[0].where})"
    ending = ", in an earlier inspection: confirm that each such tube was plugged." if earlier else "."
    if len(failed) == 1:
        return f"A wall of {thinnest} is {limit}{ending}"
    return f"{len(failed):,} readings are {limit}, the thinnest being {thinnest}{ending}"


def _due_reason(rule: Rule, due: Moment, status: Status, basis: Basis) -> str:
    if due.date:
        when = f"by {wording.day(due.date)}"
    else:
        when = f"by an age of {wording.measure(due.age or 0.0, DAY)}"
    because = {
        "trend": "when the trend puts the share of tubes that may be below the required wall "
        f"at the {wording.level(basis.allowed)} allowed",
        "proportional_loss": "half way to when wall loss at its rate so far could put "
        f"{wording.level(basis.allowed)} of tubes below the required wall",
        "maximum_interval": "at the end of the maximum interval of "
        + wording.measure(basis.maximum_interval, YEAR),
    }
    return f"{'Inspection was due' if status is Status.ACT else 'Inspect'} {when}, {because[rule.key]}."


def turning_readings(
    inspections: tuple[Inspection, ...], status: Status, basis: Basis
) -> tuple[Turning, ...]:
    """The latest inspection's readings without which the status would differ, most influential first."""
    sample, present = inspections[-1].sample, inspections[-1].governing
    if present is None:
        return ()
    if tail := inspections[-1].tail:
        basis = replace(basis, threshold=tail.fit.threshold)
    found = []
    for index in _worth_trying(sample):
        rest = replace(sample, readings=sample.readings[:index] + sample.readings[index + 1 :])
        try:
            without = inspect(rest, basis)
        except Refusal:
            continue
        other = judge((*inspections[:-1], without), (), basis).verdict.status
        if other is not status and without.governing:
            wall, ucl = sample.readings[index].wall, without.governing.ucl
            found += [Turning(each, ucl, other) for each in sample.readings if each.wall == wall]
    return tuple(sorted(found, key=lambda each: -abs(each.ucl - present.ucl)))


def _worth_trying(sample: Sample) -> list[int]:
    firsts = np.unique(sample.walls, return_index=True)[1]
    if firsts.size > 3 * _TRIED:
        between = np.linspace(_TRIED, firsts.size - _TRIED - 1, _TRIED).round().astype(int)
        firsts = np.concatenate([firsts[:_TRIED], firsts[between], firsts[-_TRIED:]])
    return [int(index) for index in firsts]
