"""The Anderson-Darling statistic of a fitted Gumbel law, and its distribution when the law holds."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from xlcorrosion.methods.checks import Floats

LEVELS = (0.999, 0.99, 0.95, 0.85, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005, 0.001)

# By sample size, the A² exceeded with each chance in LEVELS, from scripts/calibrate_anderson_darling.py.
CRITICAL: dict[int, tuple[float, ...]] = {
    3: (0.247, 0.247, 0.248, 0.256, 0.282, 0.342, 0.434, 0.491, 0.556, 0.616, 0.659, 0.685, 0.694, 0.701),
    4: (0.192, 0.194, 0.207, 0.238, 0.285, 0.348, 0.428, 0.483, 0.579, 0.666, 0.753, 0.858, 0.934, 1.040),
    5: (0.160, 0.170, 0.195, 0.234, 0.282, 0.347, 0.430, 0.493, 0.593, 0.688, 0.777, 0.899, 0.996, 1.210),
    6: (0.143, 0.159, 0.188, 0.230, 0.279, 0.345, 0.432, 0.497, 0.601, 0.700, 0.799, 0.927, 1.024, 1.232),
    8: (0.126, 0.148, 0.182, 0.226, 0.277, 0.344, 0.433, 0.501, 0.613, 0.719, 0.825, 0.963, 1.069, 1.310),
    12: (0.114, 0.141, 0.177, 0.221, 0.273, 0.343, 0.436, 0.505, 0.619, 0.730, 0.841, 0.988, 1.097, 1.360),
    25: (0.105, 0.135, 0.171, 0.218, 0.271, 0.342, 0.437, 0.507, 0.624, 0.741, 0.863, 1.022, 1.143, 1.416),
    100: (0.100, 0.131, 0.169, 0.216, 0.269, 0.342, 0.438, 0.511, 0.633, 0.755, 0.876, 1.035, 1.151, 1.452),
}


def statistic(residuals: Floats) -> Floats:
    """A² = −n − Σ(2i − 1)·(ln Fᵢ + ln(1 − Fₙ₊₁₋ᵢ))/n, for reduced variates along the last axis."""
    ordered = np.sort(residuals)
    n = ordered.shape[-1]
    hazard = np.exp(ordered)
    # Far down the tail ln F is the variate itself, and the hazard may underflow.
    log_cdf = np.where(ordered < -36, ordered, np.log(-np.expm1(-np.maximum(hazard, 1e-300))))
    return np.asarray(-n - (log_cdf - hazard[..., ::-1]) @ np.arange(1.0, 2 * n, 2) / n)


def p_value(statistic: float, n: int) -> float:
    """The chance of an A² this large from n Gumbel readings, continuous in the statistic.

    The simulated table is interpolated in 1/n, then as a normal score against ln A². Below 0.001 the
    tail is continued as an exponential, which gives only the order of magnitude.
    """
    sizes = -1 / np.array(list(CRITICAL))
    critical = [float(np.interp(-1 / n, sizes, column)) for column in zip(*CRITICAL.values(), strict=True)]
    if statistic > critical[-1]:
        decay = math.log(LEVELS[-3] / LEVELS[-1]) / (critical[-1] - critical[-3])
        return LEVELS[-1] * math.exp(-decay * (statistic - critical[-1]))
    if statistic < critical[0]:
        return 1 - (1 - LEVELS[0]) * statistic / critical[0]
    return float(ndtr(np.interp(math.log(statistic), np.log(critical), ndtri(LEVELS))))
