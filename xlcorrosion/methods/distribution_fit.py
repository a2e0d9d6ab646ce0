"""Five candidate laws fitted to one sample, and ranked by three measures of fit (Niño Toro, section 6.2)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from xlcorrosion.methods.checks import Floats, Refusal, sample
from xlcorrosion.methods.distribution_fit_laws import Law, estimate

LAWS = ("normal", "lognormal", "gumbel", "gev", "weibull")
FEWEST = 8
LEVEL = 0.05
SIMULATIONS = 999
_LARGEST_SIMULATED = 100  # Beyond this size the distribution of A² hardly changes.


@dataclass(frozen=True)
class Candidate:
    """One law's fit. `p_value` is that of `anderson_darling`, and allows for the estimated parameters."""

    law: Law
    kolmogorov_smirnov: float
    anderson_darling: float
    chi_squared: float
    p_value: float

    @property
    def name(self) -> str:
        return self.law.name

    @property
    def statistics(self) -> tuple[float, float, float]:
        return self.kolmogorov_smirnov, self.anderson_darling, self.chi_squared

    @property
    def parameters(self) -> dict[str, float | None]:
        """Location, scale and shape as `Law` defines them; None for one that the law lacks."""
        return {
            "location": None if self.name == "weibull" else self.law.location.item(),
            "scale": self.law.scale.item(),
            "shape": self.law.shape.item() if self.name in ("gev", "weibull") else None,
        }


@dataclass(frozen=True)
class Ranking:
    """`candidates` are best first. `unfitted` says why each other law has no fit."""

    candidates: tuple[Candidate, ...]
    unfitted: dict[str, str]
    classes: int


def rank(values: ArrayLike, argument: str = "values") -> Ranking:
    """Fit each law by maximum likelihood, and order them by the sum of their ranks on K-S, A² and χ².

    A² settles a tie, and a law that it rejects at 5 % never outranks one that it does not.

    χ² has 1 + log₂n equally likely classes, or fewer so that each expects five values,
    but at least three. The p-value is the share of 999 seeded samples from the fitted law whose own fit has
    an A² as large, so it is never below 0.001.

    >>> ranking = rank(np.exp(np.linspace(-1.5, 1.5, 20) ** 3 / 2))
    >>> ranking.candidates[-1].name, ranking.candidates[-1].p_value < 0.05
    ('normal', True)
    """
    ordered = np.sort(sample(argument, values, FEWEST))
    n, spread = ordered.size, float(ordered[-1]) - float(ordered[0])
    if spread <= 1e-12 * np.abs(ordered).max():
        raise Refusal(argument, f"all {n} are equal")
    if not 1e-100 < spread < 1e100:
        raise Refusal(argument, f"a spread of {spread:g} is beyond what can be calculated")
    classes = max(3, min(1 + int(math.log2(n)), n // 5))
    candidates, unfitted = [], {}
    for name in LAWS:
        if name in ("lognormal", "weibull") and ordered[0] <= 0:
            unfitted[name] = "it needs values above 0"
            continue
        fitted = estimate(name, ordered[None])
        if np.isnan(fitted.shape).any():
            unfitted[name] = "its likelihood has no maximum with a shape between -1 and 1"
            continue
        law = Law(name, fitted.location[0], fitted.scale[0], fitted.shape[0])
        candidates.append(_judge(law, ordered, classes))
    scores = np.array([each.statistics for each in candidates])
    beaten = (scores[:, None] > scores[None]).sum(axis=(1, 2))
    rejected = np.array([each.p_value < LEVEL for each in candidates])
    order = np.lexsort((scores[:, 1], beaten, rejected))
    return Ranking(tuple(candidates[index] for index in order), unfitted, classes)


def _judge(law: Law, ordered: Floats, classes: int) -> Candidate:
    n, shares = ordered.size, law.cdf(ordered)
    gap = float(np.abs(shares - (np.arange(n) + 0.5) / n).max()) + 0.5 / n
    counts = np.bincount(np.minimum(shares * classes, classes - 1).astype(int), minlength=classes)
    chi_squared = int(counts @ counts) * classes / n - n
    squared = float(_anderson_darling(law, ordered))
    # A² has one distribution for a family of location and scale, whatever their values.
    family = {"lognormal": "normal", "weibull": "gumbel"}.get(law.name, law.name)
    null = _simulated(
        family, min(n, _LARGEST_SIMULATED), round(law.shape.item(), 1) if family == "gev" else 0
    )
    return Candidate(law, gap, squared, chi_squared, (1 + int((null >= squared).sum())) / (1 + null.size))


def _anderson_darling(law: Law, ordered: Floats) -> Floats:
    below, above = law.log_tails(ordered)
    n = ordered.shape[-1]
    return np.asarray(-n - (below + above[..., ::-1]) @ np.arange(1.0, 2 * n, 2) / n)


@lru_cache(maxsize=256)
def _simulated(family: str, n: int, shape: float) -> Floats:
    """A² of samples that do follow the law, each against its own fit. Those with no fit are left out."""
    random = np.random.default_rng(6)
    rows = np.sort((random.normal if family == "normal" else random.gumbel)(size=(SIMULATIONS, n)))
    if shape:
        rows = np.expm1(shape * rows) / shape
    squared = _anderson_darling(estimate(family, rows, refinements=8), rows)
    return squared[~np.isnan(squared)]
