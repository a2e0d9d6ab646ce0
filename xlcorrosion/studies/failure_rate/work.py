"""The verdict: the chance of failing within the mission time, against the allowed probability."""

from collections.abc import Sequence

from xlcorrosion.methods import failure_rate
from xlcorrosion.model import wording
from xlcorrosion.model.verdict import Status, Verdict, undecided
from xlcorrosion.studies.failure_rate import questions as cautions
from xlcorrosion.studies.failure_rate.analysis.rates import Rate
from xlcorrosion.studies.failure_rate.records.rows import Doubt


def judge(overall: Rate, confidence: float, mission: float | None, allowed: float | None) -> Verdict:
    if mission is None or allowed is None or overall.chance is None:
        wanted = {"Mission time": mission, "Allowed probability": allowed}
        missing = wording.listed(label for label, value in wanted.items() if value is None)
        estimate = overall.estimate
        rate = (
            wording.significant(estimate.mean)
            if estimate.mean
            else f"below {wording.significant(estimate.upper)}"
        )
        sure = "" if estimate.mean else f" at {wording.level((1 + confidence) / 2)} one-sided confidence"
        reason = f"The failure rate is {rate} per 10⁶ h{sure}; give {missing} for a verdict."
        return undecided(reason)
    over = overall.chance > allowed
    who = "a typical installation " if overall.estimate.method == "pooled" else ""
    reason = (
        f"The chance of {who}failing within the mission time of {wording.significant(mission)} h is "
        f"{wording.percent(overall.chance, allowed)}, {'above' if over else 'within'} the "
        f"{wording.level(allowed)} allowed."
    )
    if over:
        return Verdict(Status.ACT, None, reason)
    return _withheld(overall, mission, allowed) or Verdict(Status.OK, None, reason)


def doubted(
    verdict: Verdict, overall: Rate, doubts: Sequence[Doubt], mission: float, allowed: float
) -> Verdict:
    """No verdict in place of an OK that another likely reading of the record would not give."""
    for each in doubts if verdict.status is Status.OK else ():
        hours, more = overall.hours - each.fewer_hours, each.more_failures
        if more is None or failure_rate.classical(overall.failures + more, hours).chance(mission) > allowed:
            return undecided(f"As read, the chance of failing is within that allowed, but {each.why}.")
    return verdict


def _withheld(overall: Rate, mission: float, allowed: float) -> Verdict | None:
    """No verdict, where only a prior that the record shows to be too low keeps the chance within bounds."""
    if not (overall.check and cautions.contradicts(overall) and overall.check.as_many < overall.check.as_few):
        return None
    alone = failure_rate.classical(overall.failures, overall.hours).chance(mission)
    if alone <= allowed:
        return None
    reason = (
        f"The site's history contradicts the prior, and by itself gives a chance of "
        f"{wording.percent(alone, allowed)} of failing within {wording.significant(mission)} h, above the "
        f"{wording.level(allowed)} allowed; correct or remove the prior for a verdict."
    )
    return undecided(reason)
