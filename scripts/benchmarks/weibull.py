"""A Weibull fit, through the worksheet function, against SciPy's."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import weibull_min

from xlcorrosion import udfs
from xlcorrosion.methods.checks import Floats

from . import Measurement, best_times

SAMPLES = 100
ROUNDING = 1e-9


def measure() -> Iterator[Measurement]:
    random = np.random.default_rng(1)
    lives = 1000 * random.weibull(2.0, 30)
    cells = tuple((life,) for life in lives.tolist())
    if not isinstance(answer := udfs.WEIBULL_FIT(cells, "shape"), float):
        raise RuntimeError(f"WEIBULL_FIT gave {answer}")
    ours, theirs = best_times(
        lambda: udfs.WEIBULL_FIT(cells, "shape"), lambda: weibull_min.fit(lives, floc=0)
    )
    yield Measurement(
        "scipy.stats.weibull_min.fit / WEIBULL_FIT, 30 lives",
        theirs / ours,
        at_least=10,
        detail=f"{theirs * 1e6:.0f} / {ours * 1e6:.0f} microseconds",
    )
    gains = [_gain(1000 * random.weibull(shape, 30)) for shape in np.geomspace(0.3, 30, SAMPLES)]
    yield Measurement(
        "Share of Weibull fits at least as likely as SciPy's",
        sum(gain > -ROUNDING for gain in gains) / SAMPLES,
        at_least=1,
        detail=f"{SAMPLES} samples; least gain in log-likelihood {min(gains):.1e}",
    )


def _gain(lives: Floats) -> float:
    """Our log-likelihood less SciPy's."""
    shape, scale = (udfs.WEIBULL_FIT(lives.tolist(), item) for item in ("shape", "scale"))
    theirs = weibull_min.logpdf(lives, *weibull_min.fit(lives, floc=0)).sum()
    return float(weibull_min.logpdf(lives, shape, 0, scale).sum() - theirs)
