"""Tube bundles: the Gumbel law."""

from functools import cache
from typing import Annotated

from xlcorrosion.formulas.frame import (
    Count,
    Example,
    Fraction,
    Item,
    Items,
    Number,
    Numbers,
    Option,
    Paired,
    formula,
)
from xlcorrosion.methods import gumbel, gumbel_asymptotic, gumbel_exact, sampling, trend
from xlcorrosion.methods.checks import Floats, Refusal

Readings = Annotated[
    Floats, Numbers("The thinnest wall, or deepest pit, of each inspected unit: at least 3, not all equal.")
]
Limit = Annotated[float, Number("The required wall, or greatest allowed depth, in the unit of the readings.")]
Confidence = Annotated[float, Fraction("The confidence level as a fraction; 0.95 if left out.")]
Tail = Annotated[
    gumbel.Tail,
    Option("min (the default) when low is bad, as for walls; max for pit depths and losses.", gumbel.TAILS),
]
WorstShare = Annotated[
    float,
    Number(
        "Fit only this share of the readings, the worst, and censor the rest; all if left out. "
        "0.5 is safer for real tubes, from 20 readings up."
    ),
]

_WALLS = [1.30, 1.10, 1.35, 1.15, 1.15, 1.35, 1.20, 1.30, 1.15, 1.05, 1.25, 1.05, 1.25]
_SOURCE = "`tests/reference/gumbel.csv`, on Vivanco's (1994) walls at 2115 days"
_FIT_ITEMS = (
    "n", "location", "scale", "mean", "sd", "location_lower", "location_upper", "scale_lower", "scale_upper",
    "mean_lower", "mean_upper", "anderson_darling", "p_value",
)  # fmt: skip


@formula(Example({"readings": _WALLS, "limit": 0.8}, 0.049686506, _SOURCE))
def gumbel_ucl(
    readings: Readings,
    limit: Limit,
    confidence: Confidence = 0.95,
    tail: Tail = "min",
    worst_share: WorstShare = 1.0,
) -> float:
    """The exact upper confidence limit of the chance that a unit, such as a tube, is past the limit."""
    return gumbel_exact.ucl(gumbel.fit_worst(readings, worst_share, tail), limit, confidence)


@formula(Example({"readings": _WALLS, "limit": 0.8}, 0.0062697456, _SOURCE))
def gumbel_pof(readings: Readings, limit: Limit, tail: Tail = "min") -> float:
    """The point estimate of the chance that a unit is past the limit. GUMBEL_UCL adds the margin for a
    small sample.
    """
    return gumbel.fit(readings, tail).probability(limit)


@formula(Example({"readings": _WALLS, "item": "scale_upper"}, 0.15915628, _SOURCE))
def gumbel_fit(
    readings: Readings,
    item: Annotated[
        str | None, Item("The one value to return; a table of all if left out.", _FIT_ITEMS)
    ] = None,
    confidence: Confidence = 0.95,
    tail: Tail = "min",
    method: Annotated[
        str,
        Option(
            "How intervals are found: conditional (exact, the default), or wald or log for large samples.",
            ("conditional", *gumbel_asymptotic.METHODS),
        ),
    ] = "conditional",
) -> Items:
    """The maximum-likelihood Gumbel fit, with two-sided intervals and the Anderson-Darling test.

    A `p_value` below 0.05 says that the readings do not follow the Gumbel law.
    """
    fit = gumbel.fit(readings, tail)

    @cache
    def intervals() -> gumbel.Intervals:
        if method == "conditional":
            return gumbel_exact.intervals(fit, confidence)
        return gumbel_asymptotic.intervals(fit, confidence, method)

    test = cache(lambda: gumbel.goodness_of_fit(fit))
    return {
        "n": fit.n,
        "location": fit.location,
        "scale": fit.scale,
        "mean": fit.mean,
        "sd": fit.sd,
        "location_lower": lambda: intervals().location[0],
        "location_upper": lambda: intervals().location[1],
        "scale_lower": lambda: intervals().scale[0],
        "scale_upper": lambda: intervals().scale[1],
        "mean_lower": lambda: intervals().mean[0],
        "mean_upper": lambda: intervals().mean[1],
        "anderson_darling": lambda: test().statistic,
        "p_value": lambda: test().p_value,
    }


@formula(Example({"readings": _WALLS, "probability": 0.01, "confidence": 0.95}, 0.56659687, _SOURCE))
def gumbel_quantile(
    readings: Readings,
    probability: Annotated[float, Fraction("The share of units that are worse, as a fraction.")],
    confidence: Annotated[
        float | None,
        Fraction("The confidence level as a fraction; left out, the point estimate is returned."),
    ] = None,
    tail: Tail = "min",
    worst_share: WorstShare = 1.0,
) -> float:
    """The value that this share of units is worse than; with a confidence, its exact one-sided bound on
    the safe side.
    """
    fit = gumbel.fit_worst(readings, worst_share, tail)
    if confidence is None:
        return fit.quantile(probability)
    return gumbel_exact.quantile_bound(fit, probability, confidence)


@formula(Example({"readings": _WALLS, "total": 500}, 0.16803593, _SOURCE))
def gumbel_worst(
    readings: Readings,
    total: Annotated[int, Count("The number of units in all, including those inspected.")],
    confidence: Confidence = 0.95,
    tail: Tail = "min",
) -> float:
    """The prediction bound for the worst of all the units, never better than the worst reading. A wall at
    or below zero means that the readings cannot rule out a leak.
    """
    return gumbel_exact.worst_bound(gumbel.fit(readings, tail), total, confidence)


@formula(Example({"inspected": 30, "total": 500}, 46, "SciPy's `hypergeom`"))
def tubes_worse(
    inspected: Annotated[int, Count("The number of tubes read, chosen at random.")],
    total: Annotated[int, Count("The number of tubes in all, including those read.")],
    confidence: Confidence = 0.95,
) -> int:
    """At most this many tubes are worse than the worst one inspected, whatever law the walls follow."""
    return sampling.units_worse(inspected, total, confidence)


@formula(Example({"precision": 0.1, "target": "scale"}, 234, "0.6079 × (1.96 ÷ 0.1)² = 233.5, rounded up"))
def gumbel_sample_size(
    precision: Annotated[float, Fraction("The interval's half-width as a fraction of the estimate.")],
    target: Annotated[str, Option("What to estimate: location, mean or scale.", gumbel_asymptotic.TARGETS)],
    readings: Annotated[
        Floats | None, Numbers("Earlier readings. Needed for location and mean, but not for scale.")
    ] = None,
    confidence: Confidence = 0.95,
    method: Annotated[
        str, Option("The form of the interval: wald (the default) or log.", gumbel_asymptotic.METHODS)
    ] = "wald",
    tail: Tail = "min",
) -> int:
    """The number of readings needed to estimate the location, mean or scale to a given precision, by
    large-sample theory.
    """
    pilot = None if readings is None else gumbel.fit(readings, tail)
    return gumbel_asymptotic.sample_size(precision, target, pilot, confidence, method)


@formula(
    Example(
        {
            "ages": [459, 937, 1408, 2115],
            "ucls": [0.001009275, 0.00082713904, 0.0010573053, 0.049686506],
            "allowed": 0.1,
        },
        2255.3,
        "a separate least-squares fit to the UCLs in `tests/reference/gumbel.csv`",
        tolerance=2.5e-5,  # The answer is known to the nearest 0.1 day.
    )
)
def inspection_time(
    ages: Annotated[Floats, Paired("The age at each inspection, in any one unit.")],
    ucls: Annotated[Floats, Paired("The GUMBEL_UCL of each inspection, in the same rows as the ages.")],
    allowed: Annotated[float, Fraction("The allowed probability as a fraction, such as 0.1.")],
    model: Annotated[
        str, Option("The curve to fit: logistic (the default) or quadratic.", ("logistic", "quadratic"))
    ] = "logistic",
) -> float:
    """The age at which the trend of the UCLs reaches the allowed probability. Do not rely on an answer
    beyond twice the last age, or from fewer than three inspections.
    """
    curve = trend.fit_logistic(ages, ucls) if model == "logistic" else trend.fit_quadratic(ages, ucls)
    age = curve.crossing(allowed)
    if age is None:
        raise Refusal("ucls", f"their {model} trend never rises through {allowed:g}")
    if age < 0 <= ages.min():
        raise Refusal("ucls", f"their {model} trend is already above {allowed:g} at age 0")
    return age
