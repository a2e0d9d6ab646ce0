"""Simulate and print the table of critical values in xlcorrosion/methods/anderson_darling.py."""

import numpy as np

from xlcorrosion.methods.anderson_darling import LEVELS, statistic
from xlcorrosion.methods.checks import Floats

SIZES = (3, 4, 5, 6, 8, 12, 25, 100)
BATCHES, BATCH = 100, 2000


def residuals(samples: Floats) -> Floats:
    """Each row's reduced variates under its own fit, by Newton's method on 1/b for all rows at once."""
    centred = samples - samples.mean(axis=1, keepdims=True)
    rate = 1 / centred.max(axis=1, keepdims=True)  # always below the root
    for _ in range(9):
        weights = np.exp(rate * centred)
        weights /= weights.sum(axis=1, keepdims=True)
        mean = (weights * centred).sum(axis=1, keepdims=True)
        variance = (weights * centred**2).sum(axis=1, keepdims=True) - mean**2
        rate -= (mean - 1 / rate) / (variance + rate**-2)
    return np.asarray(rate * centred - np.log(np.exp(rate * centred).mean(axis=1, keepdims=True)))


def main() -> None:
    generator = np.random.default_rng(1994)
    for n in SIZES:
        found = [statistic(residuals(-generator.gumbel(size=(BATCH, n)))) for _ in range(BATCHES)]
        critical = np.quantile(found, 1 - np.array(LEVELS))
        print(f"    {n}: ({', '.join(f'{value:.3f}' for value in critical)}),")


if __name__ == "__main__":
    main()
