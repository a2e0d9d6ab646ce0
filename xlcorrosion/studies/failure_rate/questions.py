"""Reasons to doubt a failure rate, or the verdict drawn from it."""

import math
from collections.abc import Iterator, Sequence

from xlcorrosion.methods import failure_rate
from xlcorrosion.model import wording
from xlcorrosion.studies.failure_rate.analysis.rates import Estimator, Rate

SIGNIFICANCE = 0.05


def contradicts(rate: Rate) -> bool:
    return rate.check is not None and rate.check.p_value < SIGNIFICANCE


def of_priors(estimator: Estimator, overall: Rate, modes: Sequence[Rate]) -> Iterator[str]:
    for rate in (overall, *modes):
        if rate.check and contradicts(rate):
            worse = rate.check.as_many < rate.check.as_few
            yield (
                f"The site's history contradicts the prior{'' if rate is overall else f' for {rate.name}'}: "
                f"{wording.counted(rate.failures, 'failure')} in {wording.significant(rate.hours)} h, where "
                f"it expects {wording.significant(rate.check.expected)}. It gives so "
                f"{'many' if worse else 'few'} a chance of "
                f"{wording.percent(min(rate.check.as_many, rate.check.as_few))}, and the updated rate may be "
                f"too {'low' if worse else 'high'}. Check the prior's unit, its time basis and that it is "
                "for like equipment."
            )
    if estimator.lacking and any(estimator.priors):
        effect = "" if overall.prior else " So does the rate for all modes, and with it the verdict."
        yield (
            f"There is no prior for {wording.some(estimator.lacking)}, whose rate rests on the record "
            f"alone.{effect}"
        )


def of_record(estimator: Estimator, overall: Rate) -> Iterator[str]:
    count, estimate = len(estimator.installations), overall.estimate
    if overall.prior:
        if (p_value := failure_rate.homogeneity(*estimator.totals())) < SIGNIFICANCE:
            yield (
                f"The {count:,} installations seem to have different rates (p-value "
                f"{wording.p_value(p_value)}), but updating a prior treats them as one, so its interval is "
                "too narrow. Assess each in its own file, or remove the prior to pool them."
            )
    elif not overall.failures:
        yield (
            "There are no failures and no prior, so the record gives only an upper bound on the rate: "
            f"{wording.significant(estimate.upper)} per 10⁶ h."
        )
    elif count > 1 and estimate.method == "classical":
        yield (
            f"The {count:,} installations differ by no more than chance, so they were treated as one sample."
        )
    elif count > 1:
        single = failure_rate.classical(overall.failures, overall.hours, estimator.confidence)
        if estimate.sd < single.sd:
            yield (
                "The installations differ so little that the pooled interval understates the uncertainty. "
                f"As one sample they give {wording.significant(single.lower)} to "
                f"{wording.significant(single.upper)} per 10⁶ h."
            )


def of_passing(allowed: float, modes: Sequence[Rate], installations: Sequence[Rate]) -> Iterator[str]:
    """Parts of the evidence that exceed the allowed probability, though the whole does not."""
    if over := [each.name for each in installations if (each.chance or 0) > allowed]:
        yield (
            f"The verdict is for a typical installation. The chance of failing is above the "
            f"{wording.level(allowed)} allowed for installation {wording.some(over)}."
        )
    together = 1 - math.prod(1 - (each.chance or 0) for each in modes if each.prior)
    if together > allowed:
        yield (
            f"The failure modes with priors of their own together have a chance of "
            f"{wording.percent(together, allowed)}, above the {wording.level(allowed)} allowed, though the "
            "estimate for all modes is within it. Check that the priors agree."
        )
