"""What an engineer should know before trusting a sample's statistics."""

import math
from collections.abc import Iterator
from itertools import pairwise

from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, inform
from xlcorrosion.studies.tubes.analysis.findings import TubeFindings
from xlcorrosion.studies.tubes.analysis.inspection import THIN_END_FROM, Inspection
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.samples import SHUTDOWN_DAYS, Sample

# A change in the mean wall of this many standard errors is more than sampling explains, at 5 % one-sided.
_SIGNIFICANT = 1.645
_MOST_NAMED = 3
_MODELS = {"gumbel": "Gumbel", "thin_end": "the thinnest half", "gpd": "peaks over threshold"}


def find(found: TubeFindings) -> Iterator[Question]:
    if not found.inspections:
        return
    if not found.inspections[-1].sample.complete:
        yield from _of_models(found)
        yield from _of_verdict(found)
        yield from _of_unseen(found)
    yield from _of_latest(found.inspections[-1], found.basis)
    yield from _of_history(found)


def _of_models(found: TubeFindings) -> Iterator[Question]:
    """Which model the latest inspection's verdict rests on, and what to doubt in the tail's fit."""
    latest, comparison, basis = found.inspections[-1], found.comparison, found.basis
    if latest.rejected:
        yield inform("gumbel-rejected", None, _rejection(latest))
    elif comparison is None and basis.threshold is not None:
        why = latest.no_tail or "it needs every loss to be sized"
        message = f"Threshold was not used, as peaks over threshold could not be fitted: {why}"
        yield inform("threshold-unused", None, message, subject="Threshold")
    if comparison is None:
        return
    tail, ucl, present = comparison.tail, comparison.gpd.ucl, latest.governing
    if present and ucl is not None and present.ucl <= basis.allowed < ucl:
        message = (
            f"peaks over threshold puts the UCL at {wording.percent(ucl, basis.allowed)}, over the "
            f"{wording.level(basis.allowed)} allowed, but does not govern, as the Gumbel law is not rejected"
        )
        yield inform("cross-check-fails", None, message)
    if tail.rejected:
        message = (
            f"the generalised Pareto law is {'also ' * latest.rejected}rejected for losses over "
            f"{basis.given(tail.fit.threshold)}"
        )
        yield inform(
            "tail-rejected", None, message, "look for two kinds of damage, or set a higher Threshold"
        )
    if tail.fit.irregular:
        message = (
            f"the shape of the generalised Pareto tail is {tail.fit.shape:.2f}. Below -0.5 the usual errors "
            "fail, and its estimates may be too hopeful"
        )
        yield inform("tail-irregular", None, message)


def _rejection(latest: Inspection) -> str:
    opening = f"the Gumbel law is rejected for {latest.sample.name} (Anderson-Darling, 5 % level)"
    if latest.tail is None:
        return (
            f"{opening}, so its bounds may be too high or too low. "
            f"Peaks over threshold could not be fitted beside it: {latest.no_tail}"
        )
    words = f"{opening}. Peaks over threshold was fitted too, and the most cautious model governs"
    return f"{words}: {_MODELS[latest.governing.model]} gives the highest UCL" if latest.governing else words


def _of_verdict(found: TubeFindings) -> Iterator[Question]:
    basis, present, (rule, due) = found.basis, found.inspections[-1].governing, found.governing
    if present is None:
        return
    if rule == "trend" and due and due.days < 0:
        message = (
            f"the trend crosses before the latest inspection, whose own UCL of "
            f"{wording.percent(present.ucl, basis.allowed)} is within the {wording.level(basis.allowed)} "
            "allowed. The verdict rests on higher UCLs at earlier inspections, which a small sample can cause"
        )
        yield inform("trend-belied", None, message)
    if found.turning:
        first, opening = found.turning[0], "one reading turns the verdict"
        if len(found.turning) > 1:
            opening = f"the verdict is marginal, as any one of {len(found.turning):,} readings turns it"
        without, now = (wording.percent(each.ucl, basis.allowed) for each in (first, present))
        message = (
            f"{opening}: without the {basis.given(first.reading.wall)} wall ({first.reading.where}) the UCL "
            f"would be {without}, not {now}, and the verdict “{first.status.replace('_', ' ')}”"
        )
        yield inform("turning-reading", None, message, "check it against the field record")


def _of_unseen(found: TubeFindings) -> Iterator[Question]:
    basis, n = found.basis, found.inspections[-1].sample.n
    worst = found.outlook.bundle if found.outlook and basis.tubes else None
    if worst and worst.unseen and worst.wall is not None:
        thinnest = f"the thinnest of the {worst.tubes:,} tubes"
        if worst.wall <= 0:
            yield inform("worst-tube", None, f"the sample cannot rule out a leak in {thinnest}")
        elif basis.fails(worst.wall):
            wall = wording.measure(worst.wall, basis.unit)
            message = f"the wall of {thinnest} may be as little as {wall}, which is below the required wall"
            yield inform("worst-tube", None, message)
    if n < THIN_END_FROM and not found.too_uncertain:
        message = (
            f"the latest inspection is a small sample, of {n} readings: its bounds are wide, "
            "and a poor fit could go unnoticed"
        )
        yield inform("small-sample", None, message)


def _of_latest(latest: Inspection, basis: Basis) -> Iterator[Question]:
    sample = latest.sample
    if latest.governing and basis.nominal is not None and latest.governing.quantile > basis.nominal:
        message = "the walls are no thinner than nominal, so no rate of loss follows"
        yield inform("no-loss", None, message, "check Nominal wall", "Nominal wall")
    stated, used = basis.inspection_date, sample.date
    if stated and used and abs((stated - used).days) > SHUTDOWN_DAYS:
        source = "by its readings" if sample.readings[0].date else "from its age and In service"
        message = (
            f"Inspection date is {wording.day(stated)}, but the latest inspection is dated "
            f"{wording.day(used)} {source}, and that date was used"
        )
        yield inform("two-dates", None, message, "check both", "Inspection date")


def _rise(before: Sample, after: Sample) -> float:
    """The change in the mean wall, or 0 where sampling explains it, or the losses are not all sized."""
    if not all(each.n > 1 and each.sized.all() for each in (before, after)):
        return 0.0
    rise = round(float(after.walls.mean() - before.walls.mean()), 9)
    error = math.sqrt(sum(each.walls.var(ddof=1) / each.n for each in (before, after)))
    return rise if abs(rise) > _SIGNIFICANT * error else 0.0


def _of_history(found: TubeFindings) -> Iterator[Question]:
    rejected = [each.sample.name for each in found.inspections[:-1] if each.rejected]
    if rejected and found.schedule and found.schedule.logistic:
        which = (
            wording.listed(rejected)
            if len(rejected) <= _MOST_NAMED
            else f"{len(rejected)} earlier inspections"
        )
        message = (
            f"the Gumbel law is rejected for {which} (Anderson-Darling, 5 % level), "
            "so bounds drawn from those readings may be too high or too low"
        )
        yield inform("gumbel-rejected-earlier", None, message)
    for before, after in pairwise(found.bundle.samples):
        if (rise := _rise(before, after)) > 0:
            message = (
                f"walls thicken by {wording.measure(rise, found.basis.unit)} on average between "
                f"{before.label} and {after.label}"
            )
            remedy = 'check for a change of instrument or sampling, or give "Retubed"'
            yield inform("walls-thicken", None, message, remedy)
    for sample in found.bundle.samples:
        if sample.span:
            days = wording.counted(math.ceil(sample.span) + 1, "day")
            yield inform(
                "days-joined", None, f"readings taken over {days} were treated as one, {sample.name}"
            )
