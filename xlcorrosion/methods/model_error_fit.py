"""The model error X of a user's own burst tests: its moments, and its regressions on a defect's size.

r is depth ÷ wall and Ln is L/√(Dt). Source: Niño Toro, equations 6.2 to 6.5.
"""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods.checks import Floats, Refusal, sample
from xlcorrosion.methods.model_error import depth_curve

Form = Literal["depth", "length", "both"]
FORMS: tuple[Form, ...] = get_args(Form)
COEFFICIENTS = {"depth": "abc", "length": "abc", "both": "abcefg"}
FEWEST = 3
TESTS_PER_COEFFICIENT = 4
PLAUSIBLE = (1 / 3, 5.0)  # Of X. Beyond these a slip of units is likelier than a true result.

# The limits of a curve's ends, as multiples of the mean value, and of its exponent. The scatter's are
# narrower, so that no few tests take all the weight.
_Limits = tuple[tuple[float, float], tuple[float, float]]
_MEAN: _Limits = ((0.01, 100.0), (0.25, 40.0))
_SCATTER_ON_DEPTH: _Limits = ((0.2, 10.0), (0.25, 10.0))
_SCATTER_ON_LENGTH: _Limits = ((0.2, 10.0), (0.25, 2.0))


@dataclass(frozen=True)
class Moments:
    """`sd` divides by n − 1. `below_one` counts the tests that burst below the prediction."""

    n: int
    mean: float
    sd: float
    minimum: float
    maximum: float
    below_one: int

    @property
    def cov(self) -> float:
        return self.sd / self.mean


@dataclass(frozen=True)
class Curve:
    """One least-squares fit. `r_squared` is that of the plain residuals, whatever the weights.

    `residuals` are divided by the fitted scatter in a weighted fit, and `sd` is theirs, on n − k degrees of
    freedom. `at_limit` says that the exponent or an end of the curve stopped at a limit of the search, so
    the tests do not settle the coefficients one by one.
    """

    form: Form
    coefficients: tuple[float, ...]
    residuals: Floats
    sd: float
    r_squared: float
    at_limit: bool


@dataclass(frozen=True)
class Regression:
    """The SD of X is `weighted.sd`/(a′ + b′·x^c′), with x = Ln for the form `length` and otherwise r."""

    ordinary: Curve
    scatter: tuple[float, ...]
    weighted: Curve
    scatter_at_limit: bool

    def sd_at(self, ratio: Floats) -> Floats:
        return self.weighted.sd * depth_curve(ratio, *self.scatter)


def errors(measured: ArrayLike, predicted: ArrayLike) -> Floats:
    """X = measured ÷ predicted, for pressures above zero in any one unit."""
    top, bottom = sample("measured", measured, FEWEST), sample("predicted", predicted, FEWEST)
    if top.size != bottom.size:
        raise Refusal("predicted", f"has {bottom.size} values but measured has {top.size}")
    for argument, values in (("measured", top), ("predicted", bottom)):
        if values.min() <= 0:
            raise Refusal(argument, f"every pressure must be greater than 0, not {values.min():g}")
    ratios = top / bottom
    if not PLAUSIBLE[0] <= (middle := float(np.median(ratios))) <= PLAUSIBLE[1]:
        raise Refusal("measured", f"is typically {middle:.3g} times the predicted pressure; check the units")
    return ratios


def moments(values: ArrayLike) -> Moments:
    """The sample's size, mean, SD and extremes.

    >>> found = moments([0.8, 1.0, 1.2])
    >>> found.mean, round(found.cov, 6), found.below_one
    (1.0, 0.2, 1)
    """
    x = sample("measured", values, FEWEST)
    return Moments(
        x.size, float(x.mean()), float(x.std(ddof=1)), float(x.min()), float(x.max()), int((x < 1).sum())
    )


def mean_at(form: Form, coefficients: tuple[float, ...], depth: Floats, length: Floats) -> Floats:
    """The mean of X by one of the three forms.

    depth: 1/(a + b·r^c). length: a + b·Ln + c·Ln². both: 1/(a + b·r^c) + e·Ln + f·Ln² + g·r·Ln.
    """
    if form == "length":
        return np.asarray(_linear_terms(form, depth, length) @ coefficients)
    linear = _linear_terms(form, depth, length) @ np.array(coefficients[3:])
    return np.asarray(depth_curve(depth, *coefficients[:3]) + linear)


def regress(
    form: Form, values: ArrayLike, depth_ratio: ArrayLike | None = None, length_ratio: ArrayLike | None = None
) -> Regression:
    """Ordinary least squares; a fit ŝ to the absolute residuals; then least squares with weights 1/ŝ².

    It needs four tests for each coefficient, and holds only over the tested range, where it has no pole.

    >>> r = np.linspace(0.1, 0.8, 15)
    >>> fit = regress("depth", 1 / (0.9 - 0.5 * r**3) + 1e-6 * np.cos(99 * r), r)
    >>> [round(each, 3) for each in fit.weighted.coefficients]
    [0.9, -0.5, 3.0]
    """
    x = sample("measured", values, TESTS_PER_COEFFICIENT * len(COEFFICIENTS[form]))
    depth = np.zeros_like(x) if form == "length" else _ratios("depth_ratio", depth_ratio, x.size, 1)
    length = np.zeros_like(x) if form == "depth" else _ratios("length_ratio", length_ratio, x.size, 1e4)
    if np.ptp(x) <= 1e-9 * x.mean():
        raise Refusal("measured", f"all {x.size} tests have the same model error")
    terms = _linear_terms(form, depth, length)
    if terms.size and np.linalg.matrix_rank(terms) < terms.shape[1]:
        raise Refusal("length_ratio", "does not vary enough, apart from the depth, for a regression")
    ordinary = _least_squares(form, x, depth, length, np.ones_like(x))
    misses = np.abs(ordinary.residuals)
    if misses.mean() <= 1e-12 * x.mean():
        raise Refusal("measured", "the tests lie exactly on the curve, so there is no scatter to weight by")
    along, limits = (length, _SCATTER_ON_LENGTH) if form == "length" else (depth, _SCATTER_ON_DEPTH)
    scatter, at_limit = _reciprocal(misses, along, terms[:, :0], np.ones_like(x), limits)
    weighted = _least_squares(form, x, depth, length, depth_curve(along, *scatter))
    return Regression(ordinary, scatter, weighted, at_limit)


def _ratios(argument: str, values: ArrayLike | None, count: int, most: float) -> Floats:
    if values is None:
        raise Refusal(argument, "is needed for this regression")
    ratios = sample(argument, values, 1)
    if ratios.size != count:
        raise Refusal(argument, f"has {ratios.size} values for {count} tests")
    if (outside := ratios[(ratios < 0) | (ratios > most)]).size:
        raise Refusal(argument, f"must be from 0 to {most:g}, not {outside[0]:g}")
    if np.unique(ratios.round(3)).size < 4:
        raise Refusal(argument, "a regression needs at least 4 different values")
    return ratios


def _linear_terms(form: Form, depth: Floats, length: Floats) -> Floats:
    if form == "depth":
        return np.empty((depth.size, 0))
    terms = (length**0, length, length**2) if form == "length" else (length, length**2, depth * length)
    return np.column_stack(terms)


def _least_squares(form: Form, x: Floats, depth: Floats, length: Floats, scatter: Floats) -> Curve:
    terms, at_limit = _linear_terms(form, depth, length), False
    if form == "length":
        coefficients = tuple(np.linalg.lstsq(terms / scatter[:, None], x / scatter, rcond=None)[0].tolist())
    else:
        coefficients, at_limit = _reciprocal(x, depth, terms, scatter, _MEAN)
    misses = x - mean_at(form, coefficients, depth, length)
    residuals = misses / scatter
    sd = math.sqrt(residuals @ residuals / (x.size - len(coefficients)))
    return Curve(form, coefficients, residuals, sd, float(1 - misses @ misses / (x.size * x.var())), at_limit)


def _reciprocal(
    values: Floats, along: Floats, terms: Floats, scatter: Floats, limits: _Limits
) -> tuple[tuple[float, ...], bool]:
    """Fit 1/(a + b·x^c) plus linear terms, and say whether a limit stopped it.

    The search is over ln c and the logarithms of the curve's two ends, which keeps any pole out of the
    tested range. The linear terms are projected out.
    """
    from scipy.optimize import least_squares  # Too slow to load with the worksheet functions.

    unit, reach = float(values.mean()), float(along.max())
    share, weights = along / reach, scatter.mean() / scatter
    log_share = np.log(np.where(share > 0, share, 1))
    basis = np.linalg.qr(terms * weights[:, None])[0] if terms.size else terms

    def curve(logs: Floats) -> tuple[Floats, Floats]:
        near, far, exponent = np.exp(logs * (-1, -1, 1))
        power = share**exponent
        height = 1 / (near + (far - near) * power)
        slopes = (near * (1 - power), far * power, (near - far) * power * log_share * exponent)
        return height, np.column_stack(slopes) * (height**2 * weights)[:, None]

    def projected(columns: Floats) -> Floats:
        return np.asarray(columns - basis @ (basis.T @ columns))

    ends, exponents = limits
    low, high = np.log([ends, ends, exponents]).T
    searches = (
        least_squares(
            lambda logs: projected((curve(logs)[0] - values / unit) * weights),
            np.log([1.0, 1.1, start]),
            lambda logs: projected(curve(logs)[1]),
            bounds=(low, high),
            ftol=1e-13,
            xtol=1e-11,
            gtol=1e-13,
        )
        for start in np.geomspace(0.7, exponents[1] / 2, 3)
    )
    logs = min(searches, key=lambda search: search.cost).x
    near, far, exponent = np.exp(logs * (-1, -1, 1)).tolist()
    rest = (values - unit * curve(logs)[0]) * weights
    linear = np.linalg.lstsq(terms * weights[:, None], rest, rcond=None)[0].tolist() if terms.size else []
    at_limit = bool(np.minimum(logs - low, high - logs).min() < 1e-3)
    return (near / unit, (far - near) / unit / reach**exponent, exponent, *linear), at_limit
