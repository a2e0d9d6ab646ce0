"""The probability of an event by seeded simulation, with importance sampling."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp, ndtri

from xlcorrosion.methods.checks import Floats, Refusal, whole
from xlcorrosion.methods.nataf import Joint

SAMPLES = 200_000
MOST_SAMPLES = 20_000_000
_BATCH = 20_000
_WORST_ERROR = 0.25  # Of the estimate. Past it the standard error is itself a guess.


@dataclass(frozen=True)
class Estimate:
    """A probability of failure, its standard error, and the index −Φ⁻¹(pof)."""

    pof: float
    standard_error: float
    beta: float
    samples: int


@np.errstate(all="ignore")
def simulate(
    fails: Callable[[Floats], NDArray[np.bool_]],
    joint: Joint,
    centres: Floats | None = None,
    samples: int = SAMPLES,
    seed: int = 0,
) -> Estimate:
    """The chance that `fails` holds, for one problem.

    Points are drawn from an equal mixture of unit normal laws about the origin and about each column of
    `centres`, usually design points. The origin's share bounds every weight, so a misplaced centre costs
    precision and adds no bias. The rarer of failure and survival is the one that is counted.

    >>> from xlcorrosion.methods import marginals, nataf
    >>> one = nataf.join({"x": marginals.marginal("normal", 0, 1)})
    >>> round(simulate(lambda x: x[0] > 5, one, np.array([[5.0]])).beta, 1)
    5.0
    """
    samples = whole("samples", samples, 100)
    if samples > MOST_SAMPLES:
        raise Refusal("samples", f"must be at most {MOST_SAMPLES:,}, not {samples:,}")
    if joint.size != 1:
        raise Refusal("variables", f"simulation takes one problem at a time, not {joint.size}")
    centres = joint.origin() if centres is None else np.hstack([joint.origin(), centres])
    offsets = (centres**2).sum(axis=0)[:, None] / 2 + math.log(centres.shape[1])
    generator = np.random.default_rng(seed)
    sums, norms = np.zeros(2), np.zeros(2)
    for done in range(0, samples, _BATCH):
        count = min(_BATCH, samples - done)
        u = generator.standard_normal((len(centres), count))
        u += centres[:, generator.integers(centres.shape[1], size=count)]
        weights = np.exp(-logsumexp(centres.T @ u - offsets, axis=0))
        failed = fails(joint.at(u)[0])
        for side, chosen in enumerate((weights[failed], weights[~failed])):
            sums[side] += chosen.sum()
            if largest := chosen.max(initial=0.0):  # Scaled, since the square of a tiny weight underflows.
                norms[side] = math.hypot(norms[side], largest * np.linalg.norm(chosen / largest))
    rarer = int(sums.argmin())
    chance = float(sums[rarer]) / samples
    relative = math.sqrt(max((norms[rarer] / sums[rarer]) ** 2 - 1 / samples, 0)) if chance else math.inf
    if relative > _WORST_ERROR:
        outcome = "survived" if rarer else "failed"
        raise Refusal("solver", f"too few of {samples:,} simulated cases {outcome} to give a probability")
    beta = float(ndtri(chance))
    return Estimate(1 - chance if rarer else chance, relative * chance, beta if rarer else -beta, samples)
