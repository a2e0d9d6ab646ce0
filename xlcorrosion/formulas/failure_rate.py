"""Failure rates, per 10⁶ hours."""

import math
from typing import Annotated

from xlcorrosion.formulas.frame import Count, Example, Fraction, Item, Items, Number, Numbers, Paired, formula
from xlcorrosion.methods import failure_rate as rates
from xlcorrosion.methods import failure_trend as trends
from xlcorrosion.methods.checks import Floats, Refusal

_ONE = "The one value to return; a table of all if left out."
_ITEMS = ("mean", "lower", "upper", "mttf", "mttf_lower")
_GAMMA_ITEMS = (*_ITEMS, "sd", "alpha", "beta")

Confidence = Annotated[float, Fraction("The two-sided level as a fraction; 0.90 if left out, as in OREDA.")]
PriorMean = Annotated[float, Number("The mean of the prior rate, per million hours, as from a handbook.")]
PriorSd = Annotated[float, Number("The standard deviation of the prior rate, per million hours.")]
Failures = Annotated[Floats, Numbers("The number of failures seen, or a range of counts, which is summed.")]
Hours = Annotated[
    Floats, Numbers("The hours in service, or a range, which is summed. Include hours without a failure.")
]

_PUMP = {"prior_mean": 123.75, "prior_sd": 196.22, "failures": 5, "hours": [698, 23125, 3534, 1720, 10842]}


def _items(estimate: rates.Estimate) -> Items:
    return {
        "mean": estimate.mean,
        "lower": estimate.lower,
        "upper": estimate.upper,
        "mttf": lambda: estimate.mttf,
        "mttf_lower": lambda: rates.MILLION / estimate.upper if estimate.upper else math.inf,
        "sd": estimate.sd,
        "alpha": lambda: estimate.gamma.alpha,
        "beta": lambda: estimate.gamma.beta,
        "method": "pooled" if estimate.method == "pooled" else "one sample",
    }


@formula(Example({"failures": 5, "hours": 39919, "item": "upper"}, 263.3592, "χ²(0.95; 12) = 21.02607, ÷ 2t"))
def failure_rate(
    failures: Annotated[int, Count("The number of failures, which may be 0.")],
    hours: Annotated[float, Number("The total hours in service, with and without failures.")],
    item: Annotated[str | None, Item(_ONE, _ITEMS)] = None,
    confidence: Confidence = rates.CONFIDENCE,
) -> Items:
    """The failure rate of one homogeneous sample per million hours, with its chi-squared interval, and the
    mean time to failure in hours.

    With no failures, `mean` and `lower` are 0 and `mttf` is refused: use `upper` or `mttf_lower`.
    """
    return _items(rates.classical(failures, hours, confidence))


@formula(
    Example(
        {"failures": [2, 18], "hours": [1e6, 1e6], "item": "sd"},
        10.86278,
        "OREDA's equations by arithmetic: θ₁ = 10, V = 128, σ² = 118",
    )
)
def oreda_pool(
    failures: Annotated[Floats, Paired("The failures at each installation; 0 for none.", blank="refuse")],
    hours: Annotated[Floats, Paired("Each installation's hours, in the same rows.", blank="refuse")],
    item: Annotated[str | None, Item(_ONE, (*_GAMMA_ITEMS, "method"))] = None,
    confidence: Confidence = rates.CONFIDENCE,
) -> Items:
    """The failure rate per million hours over several installations, by OREDA's estimator. Its SD and
    interval show how the rate varies from one installation to another.

    Where they differ by no more than chance, `method` is `one sample`: the results are those of FAILURE_RATE
    on the totals, with `sd` = √n/t. `beta` is in millions of hours.
    """
    return _items(rates.pool(failures, hours, confidence))


@formula(Example(_PUMP | {"item": "mean"}, 125.14, "Fonseca's (2021) pump", tolerance=4e-5))
def bayes_rate(
    prior_mean: PriorMean,
    prior_sd: PriorSd,
    failures: Failures,
    hours: Hours,
    item: Annotated[str | None, Item(_ONE, _GAMMA_ITEMS)] = None,
    confidence: Confidence = rates.CONFIDENCE,
) -> Items:
    """The failure rate per million hours after a gamma prior is updated with a site's own failures and hours.

    With 0 failures in 0 hours it describes the prior itself. `beta` is in millions of hours.
    """
    return _items(rates.bayes([rates.prior(prior_mean, prior_sd).updated(failures, hours)], confidence))


@formula(
    Example(_PUMP | {"mission_hours": 1000}, 0.883633, "(β/(β + 0.001))^α for Fonseca's (2021) posterior")
)
def bayes_reliability(
    prior_mean: PriorMean,
    prior_sd: PriorSd,
    failures: Failures,
    hours: Hours,
    mission_hours: Annotated[float, Number("The length of the mission, in hours.")],
) -> float:
    """The chance of no failure in a mission, allowing for what is still uncertain about the updated rate."""
    return rates.bayes([rates.prior(prior_mean, prior_sd).updated(failures, hours)]).reliability(
        mission_hours
    )


@formula(
    Example(
        {"times": [400, 700, 850, 920, 960], "end": 1000, "item": "laplace"},
        2.060427,
        "(766 − 500) ÷ (1000·√(1/60))",
    )
)
def failure_trend(
    times: Annotated[
        Floats, Paired("One unit's running time at each failure, earliest first: totals, not gaps. Any unit.")
    ],
    end: Annotated[
        float | None, Number("The running time at which the watch ended; the last failure if left out.")
    ] = None,
    item: Annotated[str | None, Item(_ONE, ("laplace", "p_value", "shape", "rate"))] = None,
) -> Items:
    """Whether a repaired unit is failing more often: Laplace's test, and the power law's shape and its rate
    at the end, per unit of time.

    A one-sided `p_value` below 0.05 shows a rising rate. A failure that ends the watch is left out.
    """
    trend = trends.of_times(times, end)

    def fitted(value: float | None) -> float:
        if value is None:
            raise Refusal("times", "all are at the end of the watch, so no power law fits")
        return value

    return {
        "laplace": trend.laplace,
        "p_value": trend.p_value,
        "shape": lambda: fitted(trend.shape),
        "rate": lambda: fitted(trend.rate),
    }
