"""Whether points on a grid, such as a tube sheet, lie as chance would put them."""

import numpy as np

from xlcorrosion.methods.checks import Floats

_SHUFFLES = 999


def clustering(spots: Floats, marked: Floats) -> float:
    """The p-value of the `marked` points lying so near one another, were they any of the `spots`.

    Both have a row of coordinates for each point. The statistic is the mean distance to the nearest other
    marked point, ranked among 999 seeded draws, so the answer is never below 0.001.

    >>> sheet = np.argwhere(np.ones((20, 20))).astype(float)
    >>> clustering(sheet, sheet[:6]), clustering(sheet, sheet[::67]) > 0.5
    (0.001, True)
    """
    random = np.random.default_rng(0)
    draws = [spots[random.choice(len(spots), len(marked), replace=False)] for _ in range(_SHUFFLES)]
    points = np.stack([marked, *draws]) @ np.array([1, 1j])
    distances = np.abs(points[:, :, None] - points[:, None, :]) + np.diag(np.full(len(marked), np.inf))
    means = distances.min(axis=2).mean(axis=1)
    return float((means <= means[0] + 1e-9).mean())


def reach(spots: Floats, total: int) -> float:
    """How much of a sheet of `total` places a sample reaches, as a share of what a random one would.

    It is the least of three: the box around the sample, and the numbers of different rows and columns in it.
    A round sheet has more rows than the square one that is assumed, so the answer errs towards 1.

    >>> sheet = np.argwhere(np.ones((20, 20))).astype(float)
    >>> round(reach(sheet[:60], 400), 2), reach(sheet[::7], 400)
    (0.15, 1.0)
    """
    n, sides = len(spots), np.ptp(spots, axis=0) + 1
    shares = [sides.prod() / (total * min(1.0, ((n - 1) / (n + 1)) ** 2 + n / total))]
    for side, values in zip(sides, spots.T, strict=True):
        # A staggered sheet may use only every other number.
        places = min(side, total**0.5)
        shares.append(np.unique(values).size / (places * (1 - (1 - 1 / places) ** n)))
    return float(min(1.0, *shares))
