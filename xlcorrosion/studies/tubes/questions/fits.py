"""What an engineer should know before trusting a bundle's verdict."""

import math
from collections.abc import Iterator
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.units import DAY
from xlcorrosion.studies.tubes.analysis.inspection import Inspection
from xlcorrosion.studies.tubes.analysis.outlook import Outlook
from xlcorrosion.studies.tubes.analysis.turning import Judgement, Turning
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.samples import SHUTDOWN_DAYS

SMALL_SAMPLE = 20
# A change in the mean wall of this many standard errors is more than sampling explains, at 5 % one-sided.
_SIGNIFICANT = 1.645
_MOST_NAMED = 3


def of_turning(turning: tuple[Turning, ...], latest: Inspection, basis: Basis) -> Iterator[str]:
    if not turning or latest.governing is None:
        return
    first = turning[0]
    opening = "One reading turns the verdict"
    if len(turning) > 1:
        opening = f"The verdict is marginal, as any one of {len(turning):,} readings turns it"
    without, present = (wording.percent(each.ucl, basis.allowed) for each in (first, latest.governing))
    yield (
        f"{opening}: without the {basis.given(first.reading.wall)} wall ({first.reading.where}) the UCL "
        f"would be {without}, not {present}, and the verdict “{first.status.replace('_', ' ')}”. "
        "Check it against the field record."
    )


def _rise(before: Inspection, after: Inspection) -> float:
    """The change in the mean wall, or 0 where sampling explains it."""
    rise = float(after.fit.readings.mean() - before.fit.readings.mean())
    error = math.sqrt(sum(each.fit.readings.var(ddof=1) / each.fit.n for each in (before, after)))
    return rise if abs(rise) > _SIGNIFICANT * error else 0.0


def of_recent_loss(inspections: tuple[Inspection, ...], judgement: Judgement, basis: Basis) -> Iterator[str]:
    """Proportional loss averages over the whole life, so it can miss corrosion that began lately."""
    due, estimate = judgement.due, inspections[-1].governing
    if len(inspections) < 2 or due is None or due.days <= 0 or estimate is None or basis.required is None:
        return
    before, last = inspections[-2].sample, inspections[-1].sample
    loss = -_rise(inspections[-2], inspections[-1])
    if loss <= 0 or before.age is None or last.age is None:
        return
    left = (estimate.quantile - basis.required) * (last.age - before.age) / loss
    if left < due.days:
        yield (
            f"The due date may be too late: walls thinned by {wording.measure(loss, basis.unit)} on average "
            f"between {before.label} and {last.label}. At that rate {wording.level(basis.allowed)} of tubes "
            f"could be below the required wall {wording.measure(left, DAY)} after the last inspection."
        )


def of_trend(latest: Inspection, judgement: Judgement, basis: Basis) -> Iterator[str]:
    if judgement.governed_by == "trend" and judgement.due and judgement.due.days < 0 and latest.governing:
        yield (
            f"The trend crosses before the latest inspection, whose own UCL of "
            f"{wording.percent(latest.governing.ucl, basis.allowed)} is within the "
            f"{wording.level(basis.allowed)} allowed. The verdict rests on higher UCLs at earlier "
            "inspections, which a small sample alone can cause."
        )


def of_latest(latest: Inspection, outlook: Outlook, basis: Basis) -> Iterator[str]:
    bound = outlook.worst[0].wall
    if basis.tubes and basis.tubes > latest.fit.n:
        thinnest = f"the thinnest of the {basis.tubes:,} tubes"
        if bound <= 0:
            yield f"The sample cannot rule out a leak in {thinnest}."
        elif basis.required is not None and bound <= basis.required:
            wall = wording.measure(bound, basis.unit)
            yield f"The wall of {thinnest} may be as little as {wall}, which is below the required wall."
    if latest.fit.n < SMALL_SAMPLE:
        yield (
            f"The latest inspection is a small sample, of {latest.fit.n} readings: its bounds are wide, "
            "and a poor fit could go unnoticed."
        )
    if latest.governing and basis.nominal is not None and latest.governing.quantile >= basis.nominal:
        yield "The walls are no thinner than nominal, so no rate of loss follows. Check Nominal wall."
    stated, used = basis.inspection_date, latest.sample.date
    if stated and used and abs((stated - used).days) > SHUTDOWN_DAYS:
        source = "by its readings" if latest.sample.readings[0].date else "from its age and In service"
        yield (
            f"Inspection date is {wording.day(stated)}, but the latest inspection is dated "
            f"{wording.day(used)} {source}, and that date was used. Check both."
        )


def of_history(inspections: tuple[Inspection, ...], basis: Basis) -> Iterator[str]:
    rejected = [each.sample.name for each in inspections[:-1] if each.goodness.rejected]
    if rejected:
        which = (
            wording.listed(rejected)
            if len(rejected) <= _MOST_NAMED
            else f"{len(rejected)} earlier inspections"
        )
        yield (
            f"The Gumbel law is rejected for {which} (Anderson-Darling, 5 % level), "
            "so bounds drawn from those readings may be too high or too low."
        )
    for before, after in pairwise(inspections):
        if (rise := _rise(before, after)) > 0:
            yield (
                f"Walls thicken by {wording.measure(rise, basis.unit)} on average between "
                f"{before.sample.label} and {after.sample.label}. "
                "Check for a change of instrument or sampling, or for retubing."
            )
    for sample in (each.sample for each in inspections):
        if sample.span:
            days = wording.counted(math.ceil(sample.span) + 1, "day")
            yield f"Readings taken over {days} were treated as one, {sample.name}."
