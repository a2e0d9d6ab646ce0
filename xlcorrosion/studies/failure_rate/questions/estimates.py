"""Where the priors, the installations and the record disagree."""

import math
from collections.abc import Iterator

from xlcorrosion.methods import failure_rate
from xlcorrosion.model import wording
from xlcorrosion.model.questions import Question, inform, withhold
from xlcorrosion.studies.failure_rate.analysis.findings import RateFindings
from xlcorrosion.studies.failure_rate.analysis.rates import SIGNIFICANCE


def of_priors(found: RateFindings) -> Iterator[Question]:
    overall, estimator = found.overall, found.estimator
    yield from _carried(found)
    for rate in (overall, *found.modes):
        if rate.check and rate.contradicts:
            worse = rate.check.as_many < rate.check.as_few
            message = (
                f"the site's history contradicts the prior{'' if rate is overall else f' for {rate.name}'}: "
                f"{wording.counted(rate.failures, 'failure')} in {wording.significant(rate.hours)} h, where "
                f"it expects {wording.significant(rate.check.expected)}. It gives so "
                f"{'many' if worse else 'few'} a chance of "
                f"{wording.percent(min(rate.check.as_many, rate.check.as_few))}, and the updated rate may be "
                f"too {'low' if worse else 'high'}"
            )
            remedy = "check the prior's unit, its time basis and that it is for like equipment"
            yield inform("prior-contradicted", None, message, remedy)
    if estimator.lacking and any(estimator.priors):
        effect = "" if overall.prior else ", as does that of all modes, and with it the verdict"
        message = (
            f"there is no prior for {wording.some(estimator.lacking)}, whose rate rests on the record "
            f"alone{effect}"
        )
        yield inform("no-prior", None, message)


def _carried(found: RateFindings) -> Iterator[Question]:
    """Only a prior that the record shows to be too low keeps the chance within that allowed."""
    if not (found.mission and found.allowed):
        return
    for machine in found.machines:
        rate = machine.rate
        if rate.check and rate.contradicts and rate.check.as_many < rate.check.as_few and not machine.mended:
            alone = failure_rate.classical(rate.failures, rate.hours).chance(found.mission)
            if (rate.current_chance or 0) <= found.allowed < alone:
                message = (
                    f"the history{f' of {machine.name}' if machine.name else ''} contradicts the "
                    "prior, and by itself gives a chance of "
                    f"{wording.percent(alone, found.allowed)} of failing within "
                    f"{wording.significant(found.mission)} h, "
                    f"above the {wording.level(found.allowed)} allowed"
                )
                yield withhold("prior-too-low", None, message, "correct or remove the prior")
                return


def of_record(found: RateFindings) -> Iterator[Question]:
    overall, estimator = found.overall, found.estimator
    count, estimate = len(estimator.installations), overall.estimate
    if not overall.prior and not overall.failures:
        message = (
            "there are no failures and no prior, so the record gives only an upper bound on the rate: "
            f"{wording.significant(estimate.upper)} per 10⁶ h"
        )
        yield inform("no-failures", None, message)
    if len(found.machines) > 1:
        return
    if overall.prior:
        if (p_value := failure_rate.homogeneity(*estimator.totals())) < SIGNIFICANCE:
            message = (
                f"the {count:,} installations seem to have different rates (p-value "
                f"{wording.p_value(p_value)}), "
                "but updating a prior treats them as one, so its interval is too narrow"
            )
            yield inform(
                "unlike-installations",
                None,
                message,
                "assess each in its own file, or remove the prior to pool them",
            )
    elif count > 1 and overall.failures and estimate.method == "classical":
        message = (
            f"the {count:,} installations differ by no more than chance, so they were treated as one sample"
        )
        yield inform("one-sample", None, message)
    elif count > 1 and estimate.sd < found.record.sd:
        message = (
            "the installations differ so little that the pooled interval understates the "
            "uncertainty; as one sample "
            f"they give {wording.significant(found.record.lower)} to "
            f"{wording.significant(found.record.upper)} per 10⁶ h"
        )
        yield inform("narrow-pool", None, message)
    if found.allowed and overall.chance is not None and overall.chance <= found.allowed:
        yield from _of_parts(found, found.allowed)


def _of_parts(found: RateFindings, allowed: float) -> Iterator[Question]:
    """Parts of the evidence that exceed the allowed probability, though the whole does not."""
    if over := [each.name for each in found.installations if (each.chance or 0) > allowed]:
        message = (
            "the verdict is for a typical installation, and the chance of failing is above the "
            f"{wording.level(allowed)} allowed for installation {wording.some(over)}"
        )
        yield inform("worse-installation", None, message)
    together = 1 - math.prod(1 - (each.chance or 0) for each in found.modes if each.prior)
    if together > allowed:
        message = (
            "the failure modes with priors of their own together have a chance of "
            f"{wording.percent(together, allowed)}, "
            f"above the {wording.level(allowed)} allowed, though the estimate for all modes is within it"
        )
        yield inform("priors-disagree", None, message, "check that the priors agree")
