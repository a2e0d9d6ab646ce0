"""Maximum-likelihood fits of five laws, to many samples at once: a sample is a row."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_ndtr

from xlcorrosion.methods.checks import Floats

_GOLDEN = (math.sqrt(5) - 1) / 2
_GRID = np.arange(-8.0, 8.5)


@dataclass(frozen=True)
class Law:
    """A fitted law. Its parameters are numbers, or columns with a row for each sample.

    Normal: mean and SD. Lognormal: the same of ln x. Gumbel and GEV, both for maxima:
    F = exp(−(1 + ξz)^(−1/ξ)), z = (x − location)/scale, heavy-tailed for a shape ξ above 0.
    Weibull: F = 1 − exp(−(x/scale)^shape), with location 0.
    """

    name: str
    location: Floats
    scale: Floats
    shape: Floats

    def log_tails(self, values: Floats) -> tuple[Floats, Floats]:
        """ln F and ln(1 − F)."""
        with np.errstate(all="ignore"):
            logs = np.log(np.maximum(values, 0))
            if self.name == "weibull":
                above, below = _double_exponential(self.shape * (logs - np.log(self.scale)))
                return below, above
            reduced = ((logs if self.name == "lognormal" else values) - self.location) / self.scale
            if self.name in ("normal", "lognormal"):
                return log_ndtr(reduced), log_ndtr(-reduced)
            return _double_exponential(-_straightened(reduced, self.shape))

    def cdf(self, values: Floats) -> Floats:
        return np.exp(self.log_tails(values)[0])


def estimate(name: str, rows: Floats, refinements: int = 40) -> Law:
    """The law's fit to each row. The parameters are NaN for a row that has no GEV fit."""
    if name == "gev":
        return _gev(rows, refinements)
    values = np.log(rows) if name in ("lognormal", "weibull") else rows
    zero = np.zeros((len(rows), 1))
    if name == "gumbel":
        return Law(name, *_gumbel(values), zero)
    if name == "weibull":
        location, scale = _gumbel(-values)
        return Law(name, zero, np.exp(-location), 1 / scale)
    return Law(name, _mean(values), values.std(axis=1, keepdims=True), zero)


def _mean(rows: Floats) -> Floats:
    return np.asarray(rows.mean(axis=1, keepdims=True))


def _double_exponential(log_hazard: Floats) -> tuple[Floats, Floats]:
    """ln G and ln(1 − G) for G = exp(−H), where H may underflow."""
    hazard = np.exp(log_hazard)
    return -hazard, np.where(log_hazard < -36, log_hazard, np.log(-np.expm1(-hazard)))


def _straightened(values: Floats, bend: Floats) -> Floats:
    """ln(1 + θx)/θ, which makes GEV values Gumbel. It is infinite past the law's endpoint."""
    bend = np.where(bend == 0, 1e-30, bend)
    return np.asarray(np.log1p(np.maximum(bend * values, -1)) / bend)


def _gumbel(rows: Floats) -> tuple[Floats, Floats]:
    """For maxima. The scale is the one root of b − x̄ + Σx·e^(−x/b)/Σe^(−x/b), by bracketed Newton steps."""
    least = rows.min(axis=1, keepdims=True)
    unit = _mean(rows - least)
    excess = (rows - least) / unit
    low, high = np.zeros_like(unit), np.ones_like(unit)
    scale = np.minimum(0.78 * excess.std(axis=1, keepdims=True), 0.9)
    for _ in range(100):
        weights = np.exp(excess * (-1 / scale))
        mass = _mean(weights)
        weights *= excess
        first = _mean(weights) / mass
        score = scale - 1 + first
        step = score / (1 + (_mean(weights * excess) / mass - first**2) / scale**2)
        if not (np.abs(step) > 1e-10 * scale).any():
            break
        low, high = np.where(score < 0, scale, low), np.where(score > 0, scale, high)
        scale = np.where((low <= scale - step) & (scale - step <= high), scale - step, (low + high) / 2)
    return least - unit * scale * np.log(mass), unit * scale


def _gev(rows: Floats, refinements: int) -> Law:
    """Given its endpoint a GEV is a Gumbel in logarithms, so only the endpoint is searched for.

    The likelihood grows without limit as the endpoint nears a value. The fit is therefore its highest
    local maximum, and counts only if the shape is between −1 and 1.
    """
    centre, spread = _mean(rows), rows.std(axis=1, keepdims=True)
    values = (rows - centre) / spread
    least, most = -1 / values.max(axis=1, keepdims=True), -1 / values.min(axis=1, keepdims=True)

    def profile(position: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        bend = least + (most - least) * expit(position)
        straight = _straightened(values, bend)
        location, scale = _gumbel(straight)
        mean = _mean(straight)
        return -np.log(scale) - (mean - location) / scale - bend * mean, bend, location, scale

    heights = np.hstack([profile(np.full_like(centre, position))[0] for position in _GRID])
    inner = heights[:, 1:-1]
    peaks = (inner >= heights[:, :-2]) & (inner >= heights[:, 2:])
    low = _GRID[np.where(peaks, inner, -np.inf).argmax(axis=1)][:, None]
    high = low + 2
    best = low + 2 * _GOLDEN
    height = profile(best)[0]
    for _ in range(refinements):  # golden section
        trial = np.where(
            best - low > high - best, high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
        )
        tried = profile(trial)[0]
        best, worse = np.where(tried > height, trial, best), np.where(tried > height, best, trial)
        height = np.maximum(height, tried)
        low, high = np.where(worse < best, worse, low), np.where(worse < best, high, worse)
    _, bend, location, scale = profile(best)
    bend = np.where(bend == 0, 1e-30, bend)
    shape = np.where(peaks.any(axis=1, keepdims=True) & (np.abs(bend * scale) < 1), bend * scale, np.nan)
    stretch = np.expm1(bend * location)
    return Law("gev", centre + spread * stretch / bend, spread * scale * (1 + stretch), shape)
