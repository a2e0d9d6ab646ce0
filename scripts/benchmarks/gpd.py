"""A generalised Pareto fit and bound, through the worksheet functions, against SciPy's fit."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import genpareto

from xlcorrosion import udfs

from . import Measurement, best_times


def measure() -> Iterator[Measurement]:
    random = np.random.default_rng(1)
    samples = [
        genpareto.rvs(shape, 0, 0.25, 100, random_state=random) for shape in [-0.1, -0.4, 0, 0.2, 0.6] * 4
    ]
    for losses in samples:
        shape, scale = (udfs.GPD_FIT(losses.tolist(), 0, item) for item in ("shape", "scale"))
        rival = genpareto.nnlf(genpareto.fit(losses, floc=0), losses)
        if isinstance(shape, str) or genpareto.nnlf((shape, 0, scale), losses) > rival + 1e-9:
            raise RuntimeError(f"GPD_FIT gave {shape} and {scale}, a lower likelihood than SciPy's")
    cells = tuple((loss,) for loss in samples[0].tolist())
    ours, theirs = best_times(
        lambda: udfs.GPD_FIT(cells, 0, "shape"), lambda: genpareto.fit(samples[0], floc=0)
    )
    yield Measurement(
        "scipy.stats.genpareto.fit / GPD_FIT, 100 exceedances",
        theirs / ours,
        at_least=8,
        detail=f"{theirs * 1e6:.0f} / {ours * 1e6:.0f} microseconds; likelihood never lower",
    )
    if not isinstance(answer := udfs.GPD_RETURN_LEVEL(cells, 0, 1000, 0.95), float):
        raise RuntimeError(f"GPD_RETURN_LEVEL gave {answer}")
    ours, theirs = best_times(
        lambda: udfs.GPD_RETURN_LEVEL(cells, 0, 1000, 0.95), lambda: genpareto.fit(samples[0], floc=0)
    )
    yield Measurement(
        "GPD_RETURN_LEVEL's bound / scipy.stats.genpareto.fit, 100 exceedances",
        ours / theirs,
        at_most=1,
        detail=f"{ours * 1e6:.0f} / {theirs * 1e6:.0f} microseconds",
    )
