"""The maximum-likelihood root for Gumbel minima, which is also the Weibull root on logarithms."""

import math

import numpy as np

from xlcorrosion.methods.checks import Floats, Refusal


def location_and_scale(
    values: Floats, counts: Floats | None = None, failures: Floats | None = None, argument: str = "readings"
) -> tuple[float, float]:
    """The MLE (u, b) of F(x) = 1 − exp(−exp((x − u)/b)), for finite `values`.

    `counts` says how many units stand at each value (one each by default, all above zero) and `failures`
    how many of those failed there (all by default); the rest are suspensions. With r failures of mean x̄,
    b is the one root of Σc·x·e^(x/b) / Σc·e^(x/b) − b − x̄, and u = b·ln(Σc·e^(x/b) / r).
    A refusal names `argument`.

    >>> u, b = location_and_scale(np.array([1.0, 2.0, 4.0]))
    >>> print(f"{u:.4f} {b:.4f}")
    2.9761 1.1853
    """
    top = float(values.max())
    powers = np.empty((4, values.size))
    powers[0] = 1.0 if counts is None else counts
    failed = powers[0] if failures is None else failures
    total = float(values.size if counts is None and failures is None else failed.sum())
    if total <= 0:
        raise Refusal(argument, "there is no failure to fit")
    depths = values - top
    gap = -float(failed @ depths) / total
    if gap == 0 and failures is not None and depths.any():
        raise Refusal(argument, "every failure is at the largest value, so no fit exists")
    if gap == 0:
        raise Refusal(argument, f"all {powers[0].sum():.0f} are equal")
    if not 1e-300 < gap < 1e300:
        raise Refusal(argument, f"a spread of {gap:g} is beyond what can be calculated")

    # In these units no exponential overflows, the failures average −1, and the root gap/b exceeds 1.
    depths /= gap
    np.multiply(powers[0], depths, out=powers[1])
    np.multiply(powers[1], depths, out=powers[2])
    np.multiply(powers[2], depths, out=powers[3])
    spread = float(powers[2].sum()) / total - 1 if failures is None else 0.0
    rate = max(1.0, math.pi / math.sqrt(6 * spread)) if spread > 1e-3 else 1.0
    low, high = 1.0, math.inf
    for _ in range(200):
        mass, first, second, third = (powers @ np.exp(rate * depths)).tolist()
        mean = first / mass
        variance = second / mass - mean * mean
        skew = third / mass - mean * (3 * variance + mean * mean)
        score, slope = mean + 1 - 1 / rate, variance + rate**-2
        step = -score / slope
        step /= max(0.5, 1 + step * (skew - 2 * rate**-3) / (2 * slope))  # Halley's correction
        if abs(step) < 2e-5 * rate:  # convergence is cubic, so this step lands within rounding
            log_mass = math.log(mass / total) + step * (mean + step * (variance / 2 + step * skew / 6))
            scale = gap / (rate + step)
            return top + scale * log_mass, scale
        low, high = (rate, high) if score < 0 else (low, rate)
        rate = rate + step if low < rate + step < high else math.sqrt(low * high)
    raise Refusal(argument, "the fit did not converge")
