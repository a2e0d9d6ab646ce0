"""A bundle's jobs: the tubes to plug, the next inspection, and the retube. Those of now come first."""

from collections.abc import Iterator

from xlcorrosion.model import wording
from xlcorrosion.model.units import DAY, DAYS_PER_YEAR, YEAR
from xlcorrosion.model.verdict import Status
from xlcorrosion.model.work import Action, Work
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.analysis.plugging import Moment, Projection
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.codes import Code
from xlcorrosion.studies.tubes.records.entries import Reading
from xlcorrosion.studies.tubes.records.samples import when_of
from xlcorrosion.studies.tubes.schema import SHARES


def jobs(found: TubeFindings) -> tuple[Work, ...]:
    later = [*_next_inspection(found), *_plugs(found), *_retube(found)]
    return (*_now(found), *(job for _, job in sorted(later, key=lambda each: each[0])))


def _now(found: TubeFindings) -> Iterator[Work]:
    basis, samples = found.basis, found.bundle.samples
    since = samples[-1].date if samples else basis.inspection_date
    if found.over_plugged and found.allowance and basis.tubes:
        reason = (
            f"{found.allowance.plugged:,} of the {basis.tubes:,} tubes are plugged, which is more than the "
            f"{wording.level(basis.allowed_plugged)} allowed."
        )
        yield Work(Action.REPLACE, "", since, reason, exceeded=True, since=since)
    latest = set(samples[-1].readings) if samples else set()
    for place, each in enumerate(found.failed):
        others = len(found.failed) - 1 if place == 0 else 0
        reason = _failure(each, others, basis, earlier=each not in latest)
        yield Work(Action.PLUG, each.item, since, reason, exceeded=True, since=since)
    if found.over_allowed:
        yield Work(Action.INSPECT, "", since, _too_many(found), exceeded=True, since=since)
    for mark in found.condemned:
        when, leaks = when_of(mark, basis)[0] or since, mark.code is Code.LEAKING
        what = "reports a leak in" if leaks else "calls for plugging"
        reason = f'The list {what} {mark.item} ("{mark.text}", {mark.cell}), and no plug is on record.'
        yield Work(Action.PLUG, mark.item, when, reason, leaks, when, days_left=None if when else 0.0)


def _failure(reading: Reading, others: int, basis: Basis, earlier: bool) -> str:
    required = basis.required or 0.0
    if reading.measure in SHARES:
        name, extreme, value = "loss", "deepest", f"{basis.loss(reading.wall):g} %"
        limit = f"at or past the {basis.loss(required):g} % that the required wall allows"
    else:
        name, extreme, value = "wall", "thinnest", basis.given(reading.wall)
        limit = f"at or below the required wall of {basis.given(required)}"
    ending = ", in an earlier inspection: confirm that the tube was plugged." if earlier else "."
    if others:
        return f"{others + 1:,} readings are {limit}, the {extreme} being {value} ({reading.where}){ending}"
    return f"A {name} of {value} ({reading.where}) is {limit}{ending}"


def _too_many(found: TubeFindings) -> str:
    basis, latest = found.basis, found.inspections[-1]
    ucl = wording.percent(latest.governing.ucl if latest.governing else 1.0, basis.allowed)
    reason = (
        f"Up to {ucl.removeprefix('< ').replace('> 99.9', '100')} of tubes may be below the required wall at "
        f"{latest.sample.name}, which is more than the {wording.level(basis.allowed)} allowed."
    )
    if found.enough:
        more = wording.counted(found.enough - latest.sample.n, "more tube")
        return f"{reason} Reading about {more} may settle it."
    return reason


def _job(
    action: Action, item: str, due: Moment, reason: str, last: Moment, limit: Moment | None
) -> tuple[float, Work]:
    left, reaches = None if due.date else due.days, limit.date if limit else None
    return due.days, Work(action, item, due.date, reason, False, last.date, left, reaches=reaches)


def _is_past(due: Moment, basis: Basis) -> bool:
    return basis.today.status(due.date) is Status.ACT if due.date else due.days < 0


def _by(due: Moment) -> str:
    if due.date:
        return f"by {wording.day(due.date)}"
    if due.age is None:
        return f"within {wording.measure(due.days, DAY)} of the inspection"
    return f"by an age of {wording.measure(due.age, DAY)}"


def _next_inspection(found: TubeFindings) -> Iterator[tuple[float, Work]]:
    basis, due = found.basis, found.next_inspection
    if due is None or found.schedule is None or found.over_allowed:
        return
    because = {
        "trend": "when the trend puts the share of tubes that may be below the required wall "
        f"at the {wording.level(basis.allowed)} allowed",
        "proportional_loss": "half way to when wall loss at its rate so far could put "
        f"{wording.level(basis.allowed)} of tubes below the required wall",
        "maximum_interval": "at the end of the maximum interval of "
        + wording.measure(basis.maximum_interval, YEAR),
    }
    opening = "Inspection was due" if _is_past(due, basis) else "Inspect"
    reason = f"{opening} {_by(due)}, {because[found.schedule.earliest[0].key]}."
    last, limits = found.inspections[-1].sample, [each.limit for each in found.projections]
    if (rule := found.schedule.earliest[0].key) != "maximum_interval":
        limits.append(due if rule == "trend" else Moment.after(last, 2 * due.days))
    first = min(limits, key=lambda each: each.days, default=None)
    yield _job(Action.INSPECT, "", due, reason, Moment.after(last, 0.0), first)


def _plugs(found: TubeFindings) -> Iterator[tuple[float, Work]]:
    listed = found.to_plug
    for place, each in enumerate(listed):
        reason = _plug_reason(each, found.basis)
        if place == 0 and len(listed) > 1:
            reason += f" The plugging list has {wording.counted(len(listed) - 1, 'more tube')}."
        yield _job(
            Action.PLUG, each.reading.item, each.due, reason, Moment.after(each.sample, 0.0), each.limit
        )


def _plug_reason(tube: Projection, basis: Basis) -> str:
    reading, due = tube.reading, tube.due
    name = reading.item if reading.tube else f"the tube of {reading.cell}"
    opening = f"Plugging {name} was due" if _is_past(due, basis) else f"Plug {name}"
    required, yearly = basis.required or 0.0, tube.rate * DAYS_PER_YEAR
    if reading.measure in SHARES and basis.nominal:
        value = f"loss of {'up to ' * (not reading.sized)}{basis.loss(reading.wall):g} %"
        limit, rate = (
            f"allowed {basis.loss(required):g} %",
            f"{wording.significant(100 * yearly / basis.nominal, 2)} %",
        )
    else:
        value = f"wall of {'at least ' * (not reading.sized)}{basis.given(reading.wall)}"
        limit = f"required {basis.given(required)}"
        rate = f"{wording.significant(yearly / basis.unit.size, 2)} {basis.unit.symbol}"
    return f"{opening} {_by(due)}, half way to when its {value} reaches the {limit} at {rate} a year."


def _retube(found: TubeFindings) -> Iterator[tuple[float, Work]]:
    """A date beyond the maximum interval will be worked out afresh long before it comes."""
    basis, due = found.basis, found.allowance and found.allowance.runs_out
    if due and found.allowance and due.days <= basis.maximum_interval and found.inspections:
        reason = (
            f"The bundle runs out of tubes to plug {_by(due)}, when more than the {found.allowance.most:,} "
            "allowed are plugged or at the required wall."
        )
        yield _job(Action.REPLACE, "", due, reason, Moment.after(found.inspections[-1].sample, 0.0), due)
