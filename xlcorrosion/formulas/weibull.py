"""Lives and strengths: the Weibull law."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

from xlcorrosion.formulas.frame import (
    Count,
    Example,
    Fraction,
    Item,
    Items,
    Number,
    Option,
    Paired,
    PairedFlags,
    formula,
)
from xlcorrosion.formulas.frame.limits import MOST_STUDIED
from xlcorrosion.formulas.frame.ranges import OneSample
from xlcorrosion.methods import weibull, weibull_bounds, weibull_ranks
from xlcorrosion.methods.checks import Floats, Refusal


class _Entry(Paired):
    def fault(self, value: float, row: Mapping[str, float | None]) -> str | None:
        # A value of 0 beside an upper end says only that the unit had failed by then.
        latest = row["values"] or row.get("upper")
        if latest is not None and value > latest:
            return f"holds {value:g}, which is after the unit's own age, {latest:g}"
        return f"holds {value:g}, but an age cannot be negative" if value < 0 else None


class _Upper(Paired):
    def fault(self, value: float, row: Mapping[str, float | None]) -> str | None:
        lower = row["values"]
        if math.isnan(value):
            return None
        if lower is None:
            return "has no value beside it; write 0 for a unit that had failed by its first inspection"
        if value < lower:
            return f"holds {value:g}, which is below the value beside it, {lower:g}"
        if value > lower and row.get("censored"):
            return f"says that the unit had failed by {value:g}, but it is marked as censored"
        return None


Values = Annotated[Floats, OneSample("Lives or strengths, all above zero, in any one unit.")]
Censored = Annotated[
    Floats | None,
    PairedFlags(
        "TRUE or 1 beside a suspension (a unit that had not failed); FALSE, 0 or blank if it failed."
    ),
]
Counts = Annotated[Floats | None, Paired("How many units each row stands for; 1 if blank.", blank=1)]
Entry = Annotated[
    Floats | None, _Entry("The age at which each unit came under watch; 0 or blank if from new.", blank=0)
]
Upper = Annotated[
    Floats | None,
    _Upper(
        "The age at which a unit was found failed; its value is then the age when last seen sound, "
        "or 0. Blank for a failure of known age, and for a suspension, which censored must mark.",
        blank=math.nan,
    ),
]
OneSided = Annotated[
    float | None, Fraction("The confidence level as a fraction; left out, the point estimate is returned.")
]

_STRENGTHS = [42.3, 37.3, 40.3, 39.3, 36.9]
_SOURCE = "`tests/reference/weibull.csv`, on the first five strengths of batch MC1"
_FIT_ITEMS = (
    "shape", "scale", "shape_lower", "shape_upper", "scale_lower", "scale_upper", "r_squared", "mean",
    "n", "failures", "warning",
)  # fmt: skip
_STUDY_HEADINGS = ["n", "method", "shape", "scale", "r_squared", "shape_error_percent", "scale_error_percent"]


@formula(Example({"values": _STRENGTHS, "item": "shape"}, 21.016628, _SOURCE))
def weibull_fit(
    values: Values,
    item: Annotated[
        str | None, Item("The one value to return; a table of all if left out.", _FIT_ITEMS)
    ] = None,
    method: Annotated[
        str,
        Option(
            "mle (maximum likelihood, the default), or rank regression by mean, benard, white1, white2, "
            "kaplan_meier or exact.",
            ("mle", *weibull_ranks.METHODS),
        ),
    ] = "mle",
    censored: Censored = None,
    counts: Counts = None,
    confidence: Annotated[float, Fraction("The confidence level as a fraction; 0.95 if left out.")] = 0.95,
    regress: Annotated[
        str,
        Option(
            "For rank regression: y (the default) regresses probability on value; x is the other way round.",
            weibull_ranks.DIRECTIONS,
        ),
    ] = "y",
    entry: Entry = None,
    upper: Upper = None,
) -> Items:
    """The two-parameter Weibull fit, by maximum likelihood or rank regression, with two-sided intervals.

    The intervals come from the likelihood whatever the `method`. Rank regression alone has an `r_squared`,
    and takes no `entry` or `upper`. Fewer than three failures add a `warning`.
    """
    data = weibull.sample(values, censored, counts, entry, upper)
    law = weibull.fit(data) if method == "mle" else weibull_ranks.fit(data, method, regress)

    def likeliest() -> weibull.WeibullFit:
        return law if isinstance(law, weibull.WeibullFit) else weibull.fit(data)

    items: dict[str, Any] = {
        "shape": law.shape,
        "scale": law.scale,
        "shape_lower": lambda: weibull_bounds.shape_interval(likeliest(), confidence)[0],
        "shape_upper": lambda: weibull_bounds.shape_interval(likeliest(), confidence)[1],
        "scale_lower": lambda: weibull_bounds.scale_interval(likeliest(), confidence)[0],
        "scale_upper": lambda: weibull_bounds.scale_interval(likeliest(), confidence)[1],
        "mean": lambda: law.mean,
        "n": data.n,
        "failures": data.failures,
    }
    if isinstance(law, weibull_ranks.RankFit):
        items["r_squared"] = law.r_squared
    elif item == "r_squared":
        raise Refusal("item", "r_squared belongs to rank regression; give a method such as benard")
    if data.warning or item == "warning":
        items["warning"] = data.warning
    return items


@formula(
    Example(
        {"values": _STRENGTHS, "probability": 0.1},
        round(40.185944 * (-math.log(0.9)) ** (1 / 21.016628), 5),
        f"the shape and scale in {_SOURCE}",
    )
)
def weibull_life(
    values: Values,
    probability: Annotated[float, Fraction("The share of units failed, as a fraction: 0.1 for B10.")],
    confidence: OneSided = None,
    censored: Censored = None,
    counts: Counts = None,
    entry: Entry = None,
    upper: Upper = None,
) -> float:
    """The B-life: the life or load by which this share of units has failed, by maximum likelihood; with a
    confidence, its one-sided lower bound.
    """
    fit = weibull.fit(weibull.sample(values, censored, counts, entry, upper))
    if confidence is None:
        return fit.life(probability)
    return weibull_bounds.life_bound(fit, probability, confidence)


@formula(
    Example(
        {"values": _STRENGTHS, "age": 35},
        round(math.exp(-((35 / 40.185944) ** 21.016628)), 7),
        f"the shape and scale in {_SOURCE}",
    )
)
def weibull_reliability(
    values: Values,
    age: Annotated[float, Number("The age, or the load, in the unit of the values.")],
    confidence: OneSided = None,
    censored: Censored = None,
    counts: Counts = None,
    entry: Entry = None,
    upper: Upper = None,
) -> float:
    """The chance that a new unit survives to this age or load, by maximum likelihood; with a confidence,
    its one-sided lower bound.
    """
    fit = weibull.fit(weibull.sample(values, censored, counts, entry, upper))
    if confidence is None:
        return fit.reliability(age)
    return weibull_bounds.reliability_bound(fit, age, confidence)


def _example_study() -> list[list[Any]]:
    """The reference fits of one batch size, whose RMS errors are therefore their own errors."""
    best_shape, best_scale = 21.016628, 40.185944
    fits = {
        "mean": (15.139174, 40.375319, 0.92529594),
        "benard": (17.600221, 40.277965, 0.91277429),
        "white1": (18.388107, 40.25447, 0.90836257),
        "white2": (19.939348, 40.216407, 0.89911254),
        "kaplan_meier": (19.129712, 39.330462, 0.90620182),
        "exact": (17.63253, 40.27679, 0.91329769),
    }
    rows: list[list[Any]] = [_STUDY_HEADINGS, [5, "mle", best_shape, best_scale, "", "", ""]]
    summaries: list[list[Any]] = []
    for method, (shape, scale, r_squared) in fits.items():
        gaps = [round(shape - best_shape, 6), round(scale - best_scale, 6)]
        errors = [round(100 * gaps[0] / best_shape, 6), round(100 * gaps[1] / best_scale, 6)]
        rows.append([5, method, shape, scale, r_squared, *errors])
        summaries.append(["rms", method, *map(abs, gaps), "", *map(abs, errors)])
    return rows + summaries


# The scales are known to six decimals, and so their differences to about four digits.
@formula(Example({"values": _STRENGTHS}, _example_study(), _SOURCE, tolerance=1e-4))
def weibull_rank_study(
    values: Annotated[
        Floats, OneSample("Lives or strengths, all failures, in the order tested (not sorted).")
    ],
    step: Annotated[int, Count("How many values each batch adds to the last; 5 if left out.")] = 5,
) -> list[list[Any]]:
    """A table of each rank estimator against maximum likelihood, on the first 5, 10, ... values and on all.

    The closing `rms` rows give each estimator's root-mean-square difference from maximum likelihood over
    the batch sizes, under `shape` and `scale`, and the same in percent. A fit that does not exist has no row.
    """
    if values.size > MOST_STUDIED:
        raise Refusal("values", f"at most {MOST_STUDIED:,} can be studied, not {values.size:,}")
    study = weibull_ranks.study(values, step)
    rows: list[list[Any]] = [_STUDY_HEADINGS]
    for size in study.sizes:
        rows.append([size.n, "mle", size.mle.shape, size.mle.scale, None, None, None])
        for method, law in size.ranked.items():
            rows.append([size.n, method, law.shape, law.scale, law.r_squared, *size.error(method)])
    for method, rms in study.rms.items():
        rows.append(["rms", method, rms.shape, rms.scale, None, rms.shape_percent, rms.scale_percent])
    return rows


@formula(Example({"n": 3, "method": "mean"}, [[0.25], [0.5], [0.75]], "j ÷ (n + 1)"))
def plotting_positions(
    n: Annotated[int, Count("The number of values in a sample with no suspensions.")],
    method: Annotated[
        str,
        Option("benard (the default), mean, white1, white2, kaplan_meier or exact.", weibull_ranks.METHODS),
    ] = "benard",
) -> Floats:
    """The share failed to plot against each of n sorted values, as a column.

    The last `kaplan_meier` position is 1, which has no place on Weibull paper, and fits leave it out.
    """
    return weibull_ranks.plotting_positions(n, method)
