"""Weibull fits and bounds, through the worksheet functions, against SciPy's point fit."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.stats import CensoredData, weibull_min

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
    yield from _bounds(lives, random)


def _bounds(lives: Floats, random: np.random.Generator) -> Iterator[Measurement]:
    """SciPy takes no entry ages, so that bound is set against its fit of the same lives without them."""
    for name, stop in (("stopped at a failure", np.sort(lives)[9]), ("stopped at a set age", 800.0)):
        values, censored = np.minimum(lives, stop), lives > stop
        data = CensoredData.right_censored(values, censored)
        yield _bound(name, data, values, censored=censored.tolist())
    entry = values * random.uniform(0, 0.8, values.size)
    yield _bound("with entry ages", data, values, censored=censored.tolist(), entry=entry.tolist())
    lower = lives // 250 * 250
    data = CensoredData.interval_censored(lower, lower + 250)
    yield _bound("between inspections", data, lower, upper=(lower + 250).tolist())


def _bound(name: str, data: CensoredData, values: Floats, **columns: Any) -> Measurement:
    cells = values.tolist()
    if not isinstance(answer := udfs.WEIBULL_LIFE(cells, 0.1, 0.95, **columns), float):
        raise RuntimeError(f"WEIBULL_LIFE gave {answer}")
    ours, theirs = best_times(
        lambda: udfs.WEIBULL_LIFE(cells, 0.1, 0.95, **columns),
        lambda: weibull_min.fit(data, floc=0),
        rounds=8,
    )
    return Measurement(
        f"WEIBULL_LIFE's bound / SciPy's censored fit, 30 lives {name}",
        ours / theirs,
        at_most=1,
        detail=f"{ours * 1e3:.1f} / {theirs * 1e3:.1f} ms",
    )


def _gain(lives: Floats) -> float:
    """Our log-likelihood less SciPy's."""
    shape, scale = (udfs.WEIBULL_FIT(lives.tolist(), item) for item in ("shape", "scale"))
    theirs = weibull_min.logpdf(lives, *weibull_min.fit(lives, floc=0)).sum()
    return float(weibull_min.logpdf(lives, shape, 0, scale).sum() - theirs)
