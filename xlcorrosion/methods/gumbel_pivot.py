"""Integrals over the pivot w = b̂/b, on which exact Gumbel inference rests (Lawless's conditional method).

With residuals aᵢ and S(w) = Σe^(aᵢw), the pivot's density is proportional to w^(n−2)·e^(wΣa) / S(w)ⁿ.
Units censored at one of the n values count in S(w) alone.
Every integrand is smooth in ln w and dies away at both ends, so the trapezoid rule converges geometrically
once its spacing resolves the sharpest feature. Both the range and the spacing are known beforehand.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.special import gammainc, ndtri, sici

from xlcorrosion.methods.checks import Floats, Refusal

# Outside these reduced variates a probability rounds to 0 or to 1.
LOWEST, HIGHEST = -746.0, 4.0
# The grid ends where the density has fallen by at least e to this power.
_DROP = 32.0
_ROOT_TWO_PI = math.sqrt(2 * math.pi)


class Pivot:
    """The pivot's distribution on a grid fine enough for reduced variates z with |z| up to `reach`.

    `n` may differ from the number of residuals: each then stands for an equal share of the n readings.
    `censored` says how many more units were censored at each residual.
    """

    def __init__(self, residuals: Floats, n: int, reach: float, censored: Floats | None = None) -> None:
        units = np.ones(residuals.size) if censored is None else 1.0 + censored
        if censored is not None:
            # Censoring moves the sample that far down the law, and so the quantile that far from it.
            reach += math.log(units.mean())
        # The likelihood equations bound the log density by (n − 1)·ln w − n·(w − 1), whatever the sample.
        drop = _DROP / (n - 1)
        start = -math.sqrt(2 * drop) - drop * min(1.0, 0.4 + drop / 10)
        stop = math.log1p(math.sqrt(2 * drop) + drop)
        # In ln w, the gamma factor steps over about 1/(|z|·√n), and the density's curvature is at most
        # n·(1.6 + 1.4·ln n). Small samples are skewed, and need a closer grid than those widths suggest.
        sharpness = math.sqrt(n * (1.6 + 1.4 * math.log(n) + (reach + 1.5) ** 2))
        self.spacing = 0.95 / (1 + 2.5 / n) / sharpness
        self.n = n
        self.log_w = np.arange(start, stop + self.spacing, self.spacing)
        self.w = np.exp(self.log_w)
        self.log_sum = _log_sum(residuals, units, self.w)
        if n != residuals.size:
            self.log_sum += math.log(n / residuals.size)
        mean = float(residuals.sum()) / residuals.size
        # The constants make the log density zero at w = 1, close to its peak.
        density = np.exp((n - 1) * self.log_w + n * (mean * self.w - self.log_sum + (math.log(n) - mean)))
        self.weights: Floats = density / density.sum()

    def _gamma_factor(self, log_argument: Floats) -> tuple[float, Floats]:
        """The mean of P(n, e^y), and its derivative in y at each node."""
        log_argument = np.minimum(log_argument, 700.0)
        argument = np.exp(log_argument)
        slopes = np.exp(self.n * log_argument - argument - math.lgamma(self.n))
        return float(self.weights @ gammainc(self.n, argument)), slopes

    def reduced_bound(self, distance: float, confidence: float) -> float:
        """The z at which H(t, z) = ∫h(w)·P(n, e^(z + tw)·S(w)) dw is the confidence; t is `distance`."""
        shift = distance * self.w + self.log_sum

        def chance(reduced: float) -> tuple[float, float]:
            value, slopes = self._gamma_factor(shift + reduced)
            return value, float(self.weights @ slopes)

        centre = float(self.weights @ shift)
        spread = math.sqrt(float(self.weights @ (shift - centre) ** 2) + 1 / self.n)
        start = math.log(self.n - 0.5) - centre + float(ndtri(confidence)) * spread
        return _invert(chance, confidence, start, spread, LOWEST, HIGHEST)

    def quantile_distance(self, reduced: float, confidence: float) -> float:
        """The t at which H(t, z) equals the confidence, for z = `reduced`."""
        shift = reduced + self.log_sum
        error = math.sqrt((1.11 - 0.51 * reduced + 0.61 * reduced**2) / self.n)
        start = float(ndtri(confidence)) * error - reduced
        return self._distance(lambda moved: self._gamma_factor(shift + moved), confidence, start)

    def worst_distance(self, unseen: int, confidence: float) -> float:
        """The t for which `unseen` further units all exceed û − t·b̂ with this confidence."""
        shift = math.log(unseen) - self.log_sum

        def survival(moved: Floats) -> tuple[float, Floats]:
            log_base = np.logaddexp(0.0, shift - moved)
            values = np.exp(-self.n * log_base)
            return float(self.weights @ values), -self.n * values * np.expm1(-log_base)

        return self._distance(survival, confidence, math.log(unseen) - math.log(-math.log(confidence)))

    def _distance(
        self, factor: Callable[[Floats], tuple[float, Floats]], target: float, start: float
    ) -> float:
        """Solve for t in asinh t, which tames the heavy tails of small samples. `factor` is given t·w."""

        def chance(position: float) -> tuple[float, float]:
            value, slopes = factor(math.sinh(position) * self.w)
            return value, float(self.weights @ (slopes * self.w)) * math.cosh(position)

        return math.sinh(_invert(chance, target, math.asinh(start), 1.0, -60.0, 60.0))

    def quantile(self, probability: float) -> float:
        """The pivot's own quantile, by integrating the sinc interpolant of its density."""

        def chance(log_w: float) -> tuple[float, float]:
            offsets = (log_w - self.log_w) / self.spacing
            value = 0.5 + float(self.weights @ sici(math.pi * offsets)[0]) / math.pi
            return value, float(self.weights @ np.sinc(offsets)) / self.spacing

        return math.exp(_invert(chance, probability, 0.0, self.n**-0.5, self.log_w[0], self.log_w[-1]))


def _log_sum(residuals: Floats, units: Floats, w: Floats) -> Floats:
    """ln S(w), with this many units at each residual."""
    top = residuals.max()
    depths = residuals - top

    def direct(nodes: Floats) -> Floats:
        terms = nodes[:, None] * depths
        return np.asarray(np.log(np.exp(terms, out=terms) @ units) + top * nodes)

    if residuals.size < 200 or w.size * residuals.size < 100_000:
        return direct(w)
    # A large sample confines w to a short range, on which a polynomial is exact to rounding.
    return np.asarray(Chebyshev.interpolate(direct, 27, domain=[w[0], w[-1]])(w), dtype=np.float64)


def _invert(
    chance: Callable[[float], tuple[float, float]],
    target: float,
    start: float,
    stride: float,
    lowest: float,
    highest: float,
) -> float:
    """Where a distribution function, given with its slope, reaches `target`; or the nearer end of the range.

    Newton's method on the normal score, which is almost linear, falling back on bisection.
    """
    goal = float(ndtri(target))
    low, high = -math.inf, math.inf
    position = start
    for _ in range(200):
        position = min(max(position, lowest), highest)
        value, slope = chance(position)
        low, high = (position, high) if value < target else (low, position)
        if low == highest or high == lowest or high - low < 1e-12:
            return position
        step = math.copysign(math.inf, target - value)
        if 0 < value < 1 and slope > 0:
            score = float(ndtri(value))
            step = (goal - score) * math.exp(-score * score / 2) / (_ROOT_TWO_PI * slope)
            if abs(goal - score) < 1e-5:
                return position + step
        stride *= 2
        position += min(max(step, -stride), stride)
        if not low < position < high:
            position = (low + high) / 2
    raise Refusal("confidence", f"no bound could be found at {target:g}")
