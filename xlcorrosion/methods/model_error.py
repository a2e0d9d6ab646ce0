"""Published statistics of the model error X, a measured burst pressure ÷ the predicted one.

Source: Niño Toro's dissertation, chapter 6, on 427 full-scale tests. It quotes Zhou and Huang (2012).
"""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods.checks import Floats, Refusal, one_of

Basis = Literal["tests", "zhou_huang", "depth", "low_strength", "high_strength"]
BASES: tuple[Basis, ...] = get_args(Basis)

DEEPEST_TEST = 0.85  # Deeper tests are left out of every statistic.
DEEPEST_RATIO = 0.7  # Of the `depth` basis, whose mean has a pole near 0.9.
LONGEST_RATIO = 20.0  # Of L/√(Dt) in the regressions on length, which turn negative for long defects.

# MPa. The tests' own yield strength for the B31G methods, and tensile strength for the others.
STRENGTH_SPLIT = {"b31g": 375.0, "b31g_mod": 375.0, "dnv": 475.0, "pcorrc": 475.0}

# Law, mean and SD: tables 6.4 to 6.7. The last two name no law, so they keep that of all the tests.
_MOMENTS = {
    "tests": {
        "b31g": ("frechet", 1.2889, 0.499),
        "b31g_mod": ("gumbel", 1.152, 0.295),
        "dnv": ("lognormal", 1.0937, 0.349),
        "pcorrc": ("lognormal", 1.1089, 0.359),
    },
    "zhou_huang": {
        "b31g": ("frechet", 1.473, 1.473 * 0.412),
        "b31g_mod": ("gumbel", 1.297, 1.297 * 0.258),
        "dnv": ("lognormal", 1.233, 1.233 * 0.374),
        "pcorrc": ("gumbel", 1.079, 1.079 * 0.264),
    },
    "low_strength": {
        "b31g": ("frechet", 1.382, 0.640),
        "b31g_mod": ("gumbel", 1.228, 0.353),
        "dnv": ("lognormal", 1.230, 0.477),
        "pcorrc": ("lognormal", 1.264, 0.490),
    },
    "high_strength": {
        "b31g": ("frechet", 1.219, 0.358),
        "b31g_mod": ("gumbel", 1.096, 0.229),
        "dnv": ("lognormal", 0.988, 0.237),
        "pcorrc": ("lognormal", 0.991, 0.257),
    },
}

# The mean's a, b and c; the scatter's; and the SD of the weighted residuals.
_BY_DEPTH = {
    "b31g": ((0.79120, -4.49474, 16.3964), (3.7988, -8.7823, 6.3111), 1.435),
    "b31g_mod": ((0.87184, -1.17987, 14.34672), (6.0505, -7.02, 3.5555), 1.31),
    "dnv": ((0.93411, -5.06091, 15.58201), (6.368, -7.286, 2.155), 1.259),
    "pcorrc": ((0.91842, -7.92435, 17.9405), (5.61, -7.5682, 3.0653), 1.259),
}

# Tables 6.8 (stronger steels only) and 6.9. They are for comparison, and never enter a probability.
ON_LENGTH = {"b31g": (0.89703, 0.09734, -0.00271), "dnv": (0.76452, 0.07127, -0.00224)}
ON_BOTH = {"dnv": (1.2517, 1.4442, 9.66252, 0.04278, -0.00155, 0.03407)}


@dataclass(frozen=True)
class ModelError:
    """The law of X, by its mean and standard deviation."""

    distribution: str
    mean: Floats
    sd: Floats


def published(method: str, basis: str = "tests", depth_ratio: ArrayLike | None = None) -> ModelError:
    """The published X of a method. Mean and SD have the shape of `depth_ratio`, r = depth ÷ wall.

    Only `depth` depends on r: X is normal with mean 1/(a + b·r^c) and SD s/(a′ + b′·r^c′), for r ≤ 0.7.
    `low_strength` and `high_strength` are the tests up to, and above, STRENGTH_SPLIT.

    >>> error = published("dnv", "depth", 0.1)
    >>> error.distribution, round(float(error.mean), 4), round(float(error.sd), 4)
    ('normal', 1.0705, 0.1993)
    """
    one_of("method", method, tuple(_BY_DEPTH))
    one_of("basis", basis, BASES)
    if basis != "depth":
        law, mean, sd = _MOMENTS[basis][method]
        shape = () if depth_ratio is None else np.shape(depth_ratio)
        return ModelError(law, np.full(shape, mean), np.full(shape, sd))
    if depth_ratio is None:
        raise Refusal("depth_ratio", "is needed for the depth basis")
    ratio = np.asarray(depth_ratio, dtype=np.float64)
    outside = ratio[~((ratio >= 0) & (ratio <= DEEPEST_RATIO + 1e-12))]
    if outside.size:
        raise Refusal(
            "depth_ratio", f"the depth basis holds from 0 to {DEEPEST_RATIO} of the wall, not {outside[0]:g}"
        )
    centre, scatter, weighted_sd = _BY_DEPTH[method]
    return ModelError("normal", depth_curve(ratio, *centre), weighted_sd * depth_curve(ratio, *scatter))


def depth_curve(depth_ratio: Floats, a: float, b: float, c: float) -> Floats:
    """1/(a + b·r^c), the form of both the mean and the scatter of X against depth (equation 6.4)."""
    return np.asarray(1 / (a + b * depth_ratio**c))


def depth_coefficients(method: str) -> tuple[float, float, float]:
    """The published a, b and c of the mean against depth, by weighted least squares."""
    return _BY_DEPTH[method][0]
