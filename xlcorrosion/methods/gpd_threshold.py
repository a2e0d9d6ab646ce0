"""Whether a generalised Pareto tail fits, and where it begins."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods import checks, gpd
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gpd import GpdFit

FEWEST_LOSSES = 30
FEWEST_SUGGESTED = 15
SIGNIFICANCE = 0.05
# Stricter than the test itself, as too low a threshold biases the tail and too high a one only widens it.
ACCEPTABLE = 0.10
_CANDIDATES = 12
_CLASSES = 40
_SIMULATIONS = 1999


@dataclass(frozen=True, eq=False)
class MeanExcess:
    """For each threshold: its exceedances, their mean excess, and the standard error of that mean."""

    thresholds: Floats
    exceedances: Floats
    means: Floats
    errors: Floats


def mean_excess(losses: ArrayLike, most: int = 200) -> MeanExcess:
    """The mean excess over each different loss that five or more exceed, thinned to `most` rows.

    Where the GPD holds it is a straight line of slope ξ/(1 − ξ).

    >>> mean_excess([1, 2, 3, 4, 5, 6, 10]).means.tolist()
    [4.0, 3.6]
    """
    ordered = np.sort(checks.sample("losses", losses, gpd.FEWEST_EXCEEDANCES + 1))
    values = gpd.distinct(ordered)
    values = values[ordered.size - np.searchsorted(ordered, values, side="right") >= gpd.FEWEST_EXCEEDANCES]
    if not values.size:
        raise Refusal("losses", f"none is exceeded by {gpd.FEWEST_EXCEEDANCES} others")
    values = values[np.linspace(0, values.size - 1, min(values.size, most)).round().astype(int)]
    excesses = (gpd.above(ordered, value) - value for value in values)
    rows = [(each.size, each.mean(), each.std(ddof=1) / each.size**0.5) for each in excesses]
    counts, means, errors = np.array(rows).T
    return MeanExcess(values, counts, means, errors)


def p_value(fit: GpdFit) -> float:
    """The p-value of an Anderson-Darling test on the exceedances, counted in up to 40 classes.

    The part of the misfit that a change of shape and scale would absorb is projected out, in the readings and
    in 1,999 seeded samples from the fit alike. Rounded readings are recognised even without `resolution`,
    and classes then end between steps, so that ties count for nothing.
    """
    if fit.resolution is None and (step := gpd.step_of(fit.losses)):
        fit = gpd.fit(fit.losses, fit.threshold, step)
    size = fit.exceedances
    classes = min(_CLASSES, size)
    edges = fit.passed_by(1 - np.arange(1, classes) / classes)
    if fit.resolution:
        steps = np.unique(np.round((edges - fit.origin) / fit.resolution))
        edges = fit.origin + fit.resolution * steps[steps > 0]
    edges = edges[fit.survival(edges) > 1e-9]
    if edges.size < 3:
        raise Refusal("losses", "those over the threshold take too few different values to test the fit")
    beyond = fit.survival(edges)
    chances = -np.diff(beyond, prepend=1, append=0)
    counts = np.diff(np.searchsorted(fit.peaks, edges), prepend=0, append=size)
    # Between equal classes the generator branches on the last bit, which varies by unit and system.
    drawn = chances.round(8) / chances.round(8).sum()
    samples = np.vstack([counts, np.random.default_rng(0).multinomial(size, drawn, _SIMULATIONS)])
    roots = np.sqrt(chances)
    residuals = (samples - size * chances) / roots
    absorbed = np.linalg.qr(
        np.diff(_sensitivities(beyond, fit.shape), prepend=0, append=0).T / roots[:, None]
    )[0]
    residuals -= residuals @ absorbed @ absorbed.T
    weights = (chances[:-1] + chances[1:]) / (beyond * (1 - beyond))
    statistics = np.cumsum(residuals * roots, axis=1)[:, :-1] ** 2 @ weights
    return float((statistics >= statistics[0] * (1 - 1e-9)).mean())


def _sensitivities(beyond: Floats, shape: float) -> Floats:
    """The derivatives of the survival function in ln σ and ξ, at the points where it is `beyond`."""
    hazard = -np.log(beyond)
    if abs(shape) < 1e-5:
        return np.array([hazard * beyond, hazard**2 / 2 * beyond])
    by_scale = -np.expm1(-shape * hazard) / shape
    return np.array([by_scale * beyond, (hazard - by_scale) / shape * beyond])


def candidates(ordered: Floats, share: float = 0.5) -> Floats:
    """Up to 12 of the sorted losses, exceeded by from `share` of them down to 15, in equal ratios."""
    values = gpd.distinct(ordered)
    exceeding = ordered.size - np.searchsorted(ordered, values, side="right")
    wanted = np.geomspace(max(share * ordered.size, FEWEST_SUGGESTED), FEWEST_SUGGESTED, _CANDIDATES).round()
    places = np.unique(np.searchsorted(-exceeding, -wanted, side="right")) - 1
    return values[places[places >= 0]]


def suggest(losses: ArrayLike) -> float:
    """The lowest candidate whose fit has a p-value of 0.10 or more; failing that, the one that fits best.

    Fits with a shape below −0.5 are taken only where there is no other. Needs 30 losses.
    """
    ordered = np.sort(checks.sample("losses", losses, FEWEST_LOSSES))
    tried = []
    for threshold in candidates(ordered).tolist():
        with suppress(Refusal):
            fit = gpd.fit(ordered, threshold, gpd.coarse_step(ordered, threshold))
            chance = p_value(fit)
            if chance >= ACCEPTABLE and not fit.irregular:
                return float(threshold)
            tried.append((chance >= SIGNIFICANCE, not fit.irregular, min(chance, ACCEPTABLE), -threshold))
    if not tried:
        raise Refusal(
            "losses",
            f"no threshold with {FEWEST_SUGGESTED} or more over it gives a fit that can be tested: "
            "the largest end too abruptly, or take too few different values",
        )
    return float(-max(tried)[-1])
