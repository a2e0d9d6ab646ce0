"""The Nataf model: any marginals, joined by correlated standard normal variables."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.marginals import Marginal, Rows

Correlation = tuple[str, str, float]


@dataclass(frozen=True)
class Joint:
    """`size` problems in the same variables. Points are arrays with a line for each variable and a column
    for each problem; `factor` is the Cholesky factor of the normal variables' correlation, if any.
    """

    marginals: tuple[Marginal, ...]
    size: int
    factor: Floats | None = None

    def take(self, rows: Rows) -> "Joint":
        size = len(np.empty(self.size, dtype=bool)[rows])
        return Joint(tuple(each.take(rows) for each in self.marginals), size, self.factor)

    def origin(self) -> Floats:
        """The point at which every variable has its median."""
        return np.zeros((len(self.marginals), self.size))

    def at(self, u: Floats) -> tuple[Floats, Floats]:
        """The variables at independent standard normal u, and each one's slope in its own normal variable."""
        z = u if self.factor is None else self.factor @ u
        values, slopes = np.empty_like(z), np.empty_like(z)
        for index, each in enumerate(self.marginals):
            values[index], slopes[index] = each.at(z[index])
        return values, slopes


def join(variables: Mapping[str, Marginal], correlations: Iterable[Correlation] = ()) -> Joint:
    """The joint law with these Pearson correlations between the variables themselves (Liu and Der
    Kiureghian's model). Correlated variables must be the same in every row.

    >>> from xlcorrosion.methods.marginals import marginal
    >>> pair = {"a": marginal("lognormal", 1, 1), "b": marginal("lognormal", 1, 1)}
    >>> round(float(join(pair, [("a", "b", 0.5)]).factor[1, 0]), 6)  # ln 1.5 / ln 2
    0.584963
    """
    names, marginals = list(variables), tuple(variables.values())
    size = np.broadcast(*(part for each in marginals for part in (each.location, each.scale))).size
    stated, normal = np.eye(len(names)), np.eye(len(names))
    seen: dict[frozenset[str], float] = {}
    for first, second, rho in correlations:
        pair = f"{first} and {second}"
        if unknown := [name for name in (first, second) if name not in variables]:
            raise Refusal("correlations", f"{unknown[0]} is not one of {', '.join(names)}")
        if first == second:
            raise Refusal("correlations", f"{first} is paired with itself")
        if seen.setdefault(frozenset((first, second)), rho) != rho and not math.isnan(rho):
            raise Refusal("correlations", f"{pair} are given two different correlations")
        if not -1 < rho < 1:
            raise Refusal("correlations", f"that of {pair} must be above -1 and below 1, not {rho:g}")
        if rho == 0:
            continue
        for name in (first, second):
            if variables[name].distribution == "fixed":
                raise Refusal("correlations", f"{name} is fixed, so it cannot be correlated")
            if variables[name].location.size > 1 or variables[name].scale.size > 1:
                raise Refusal("correlations", f"{name} differs from row to row, so it cannot be correlated")
        i, j = names.index(first), names.index(second)
        stated[i, j] = stated[j, i] = rho
        normal[i, j] = normal[j, i] = _normal_correlation(marginals[i], marginals[j], rho, pair)
    if not any(seen.values()):
        return Joint(marginals, size)
    if np.linalg.eigvalsh(stated)[0] < 1e-10:
        raise Refusal("correlations", "they contradict each other: their matrix is not positive definite")
    if np.linalg.eigvalsh(normal)[0] < 1e-10:
        raise Refusal("correlations", "together they are not attainable with these distributions")
    return Joint(marginals, size, np.linalg.cholesky(normal).astype(np.float64))


@cache
def _quadrature() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(96)
    return nodes, weights / weights.sum()


def _normal_correlation(first: Marginal, second: Marginal, rho: float, pair: str) -> float:
    """The correlation of the normal variables that gives rho, by Gauss-Hermite quadrature."""
    nodes, weights = _quadrature()

    def standardised(variable: Marginal, z: Floats) -> Floats:
        values = variable.at(nodes)[0]
        mean = weights @ values
        return np.asarray((variable.at(z)[0] - mean) / np.sqrt(weights @ (values - mean) ** 2))

    outer = weights * standardised(first, nodes)

    def pearson(normal: float) -> float:
        z = normal * nodes[:, None] + math.sqrt(1 - normal**2) * nodes
        return float(outer @ standardised(second, z) @ weights)

    least, most = pearson(-1), pearson(1)
    if not least < rho < most:
        raise Refusal(
            "correlations",
            f"{rho:g} is not attainable for {pair}, whose distributions allow {least:.3f} to {most:.3f}",
        )
    return float(brentq(lambda normal: pearson(normal) - rho, -1, 1, xtol=1e-13))
