"""How often the generalised Pareto bounds cover and its test rejects: the table in docs/methods/gpd.md."""

from contextlib import suppress

import numpy as np
from scipy.stats import genpareto

from xlcorrosion.methods import gpd, gpd_bounds, gpd_threshold
from xlcorrosion.methods.checks import Refusal

RUNS = 500
UNSEEN = 1000


def row(shape: float, n: int, step: float) -> str:
    law, random = genpareto(shape, 0, 0.25), np.random.default_rng(1)
    threshold, level, limit, quantile = law.isf([0.5, 1 / UNSEEN, 0.02, 0.1])
    outcomes = []
    for _ in range(RUNS):
        losses = law.isf(random.random(n + UNSEEN))
        seen = np.round(losses[:n] / step) * step if step else losses[:n]
        with suppress(Refusal):
            fit = gpd.fit(seen, threshold, step)
            outcome = (
                gpd_threshold.p_value(fit) < 0.05,
                gpd_bounds.quantile_bound(fit, 0.1, 0.95) >= quantile,
                gpd_bounds.probability(fit, limit, 0.95)[1] >= 0.02,
                gpd_bounds.return_level_bound(fit, UNSEEN, 0.95) >= level,
                gpd_bounds.worst_bound(fit, n + UNSEEN, 0.95) >= losses[n:].max(),
            )
            outcomes.append(outcome)
    shares = [1 - len(outcomes) / RUNS, *np.mean(outcomes, axis=0)]
    return (
        f"| {shape:g} | {n} | {step or 'none'} | "
        + " | ".join(f"{100 * each:.0f} %" for each in shares)
        + " |"
    )


if __name__ == "__main__":
    for case in ((-0.2, 60, 0.0), (0.1, 300, 0.0), (-0.1, 300, 0.1)):
        print(row(*case), flush=True)
