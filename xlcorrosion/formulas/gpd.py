"""Peaks over threshold: the generalised Pareto distribution."""

from collections.abc import Callable
from typing import Annotated

from xlcorrosion.formulas.frame import Example, Fraction, Item, Items, Number, Numbers, formula
from xlcorrosion.methods import gpd, gpd_bounds
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gpd_threshold import mean_excess, p_value, suggest

Losses = Annotated[
    Floats,
    Numbers("The wall loss (nominal less remaining wall) of every inspected unit, small ones included."),
]
Threshold = Annotated[float, Number("The loss above which the tail is fitted. GPD_THRESHOLD suggests one.")]
Resolution = Annotated[
    float | None, Number("The step to which readings were rounded, such as 0.1; left out, they are exact.")
]

_LOSSES = [0.2, 0.4, 0.52, 0.55, 0.58, 0.61, 0.66, 0.72, 0.8, 0.95, 1.4]
_THIRTY = [
    0.20, 0.21, 0.22, 0.23, 0.24, 0.25, 0.26, 0.27, 0.28, 0.29, 0.30, 0.31, 0.32, 0.33, 0.34,
    0.35, 0.36, 0.38, 0.39, 0.41, 0.43, 0.45, 0.48, 0.51, 0.54, 0.58, 0.63, 0.70, 0.80, 1.02,
]  # fmt: skip
_SOURCE = "SciPy's `genpareto` on synthetic losses"
_FIT_ITEMS = ("n", "exceedances", "shape", "scale", "endpoint", "shape_se", "scale_se", "p_value", "warning")


@formula(Example({"losses": _LOSSES, "threshold": 0.5, "item": "scale"}, 0.2439946, _SOURCE))
def gpd_fit(
    losses: Losses,
    threshold: Threshold,
    item: Annotated[
        str | None, Item("The one value to return; a table of all if left out.", _FIT_ITEMS)
    ] = None,
    resolution: Resolution = None,
) -> Items:
    """The maximum-likelihood generalised Pareto fit to the losses over a threshold.

    A `p_value` below 0.05 rejects the fit. There is an `endpoint` only for a negative shape; it is an
    estimate, never a safe limit. Below a shape of -0.5 there is a `warning` and no standard errors.
    """
    fit = gpd.fit(losses, threshold, resolution)

    def endpoint() -> float:
        if fit.endpoint is None:
            raise Refusal("item", f"there is no endpoint, as the shape is not negative ({fit.shape:.3g})")
        return fit.endpoint

    def unless(absent: bool, value: Callable[[], float]) -> Callable[[], float] | str:
        """A table has a word for what does not exist. Asked for alone, it is refused with the reason."""
        return "none" if absent and item is None else value

    return {
        "n": fit.n,
        "exceedances": fit.exceedances,
        "shape": fit.shape,
        "scale": fit.scale,
        "endpoint": unless(fit.endpoint is None, endpoint),
        "shape_se": unless(fit.irregular, lambda: gpd.standard_errors(fit)[0]),
        "scale_se": unless(fit.irregular, lambda: gpd.standard_errors(fit)[1]),
        "p_value": lambda: p_value(fit),
        "warning": _warning(fit) if item in (None, "warning") else "",
    }


def _warning(fit: gpd.GpdFit) -> str:
    notes = []
    if fit.irregular:
        notes.append("The shape is below -0.5: standard errors fail.")
    if fit.resolution is None and (step := gpd.coarse_step(fit.losses, fit.threshold)):
        notes.append(f"The losses are in steps of {step:.6g}: give that as the resolution.")
    return " ".join(notes) or "none"


@formula(Example({"losses": _LOSSES, "threshold": 0.5, "total": 100}, 1.6788119, _SOURCE))
def gpd_return_level(
    losses: Losses,
    threshold: Threshold,
    total: Annotated[float, Number("The number of units, such as the tubes that were not inspected.")],
    confidence: Annotated[
        float | None,
        Fraction("The confidence level as a fraction; left out, the point estimate is returned."),
    ] = None,
    resolution: Resolution = None,
) -> float:
    """The loss exceeded once, on average, in this many units; with a confidence, its one-sided upper bound.
    The worst unit may well pass it.
    """
    if confidence is None:
        return gpd.fit(losses, threshold, resolution).return_level(total)
    return gpd_bounds.return_level_bound(gpd.peaks_over(losses, threshold, resolution), total, confidence)


_HEADINGS = ["threshold", "exceedances", "mean_excess", "standard_error"]


@formula(
    Example(
        {"losses": [1, 2, 3, 4, 5, 6]},
        [_HEADINGS, [1, 5, 3, 0.70710678]],
        "the excesses 1 to 5, with mean 3 and variance 2.5",
    )
)
def gpd_mean_excess(losses: Losses) -> list[list[float] | list[str]]:
    """A table of the mean excess over each threshold. The generalised Pareto law holds from where it
    becomes a straight line.
    """
    table = mean_excess(losses)
    rows = zip(table.thresholds, table.exceedances, table.means, table.errors, strict=True)
    return [_HEADINGS, *map(list, rows)]


@formula(Example({"losses": _THIRTY}, 0.34, "the only one of these 30 synthetic losses that 15 exceed"))
def gpd_threshold(losses: Losses) -> float:
    """A suggested threshold, from 30 losses or more: the lowest, from the median up, whose fit has a
    p-value of 0.10 or more, or else the one that fits best. Check its p_value with GPD_FIT.
    """
    return suggest(losses)
