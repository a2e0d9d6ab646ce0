"""An exact confidence limit, through the worksheet function, against SciPy's bare fit."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import CensoredData, gumbel_l

from xlcorrosion import udfs

from . import Measurement, best_times


def measure() -> Iterator[Measurement]:
    readings = np.round(1.77 - np.random.default_rng(1).gumbel(0, 0.11, 40), 2)
    cells = tuple((reading,) for reading in readings.tolist())
    if not isinstance(answer := udfs.GUMBEL_UCL(cells, 0.8), float):
        raise RuntimeError(f"GUMBEL_UCL gave {answer}")
    ours, theirs = best_times(lambda: udfs.GUMBEL_UCL(cells, 0.8), lambda: gumbel_l.fit(readings))
    yield Measurement(
        "GUMBEL_UCL / scipy.stats.gumbel_l.fit, 40 readings",
        ours / theirs,
        at_most=3,
        detail=f"{ours * 1e6:.0f} / {theirs * 1e6:.0f} microseconds",
    )
    if not isinstance(answer := udfs.GUMBEL_UCL(cells, 0.8, worst_share=0.5), float):
        raise RuntimeError(f"GUMBEL_UCL gave {answer}")
    thin = np.sort(readings)[:20]
    censored = CensoredData(thin, right=np.full(20, thin[-1]))
    ours, theirs = best_times(
        lambda: udfs.GUMBEL_UCL(cells, 0.8, worst_share=0.5), lambda: gumbel_l.fit(censored)
    )
    yield Measurement(
        "GUMBEL_UCL on the thinnest half / scipy.stats.gumbel_l.fit, censored alike",
        ours / theirs,
        at_most=1,
        detail=f"{ours * 1e6:.0f} / {theirs * 1e6:.0f} microseconds",
    )
