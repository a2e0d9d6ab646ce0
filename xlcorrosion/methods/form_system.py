"""First-order geometry of two half-spaces, α·u ≥ β for each, in standard normal space."""

from functools import cache

import numpy as np
from scipy.special import ndtr

from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.form import Solution, dot


@cache
def _quadrature() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(24)
    return (nodes[:, None] + 1) / 2, weights / 2


def both(first: Solution, second: Solution) -> Floats:
    """The chance of being in both: the bivariate normal law, as an integral over the angle arcsin ρ.

    >>> plane = Solution(np.zeros(1), np.array([[1.0], [0.0]]))
    >>> both(plane, Solution(np.zeros(1), np.array([[0.5], [0.75**0.5]]))).round(6)  # A third of the circle
    array([0.333333])
    """
    nodes, weights = _quadrature()
    h, k = first.beta, second.beta
    angle = np.arcsin(np.clip(dot(first.alpha, second.alpha), -1, 1))
    sine = np.sin(nodes * angle)
    integral = weights @ np.exp((h * k * sine - (h * h + k * k) / 2) / (1 - sine * sine))
    one, other = ndtr(-h), ndtr(-k)
    return np.asarray(np.clip(one * other + angle * integral / (2 * np.pi), 0, np.minimum(one, other)))


@np.errstate(all="ignore")
def nearest(first: Solution, second: Solution) -> Floats:
    """The point in both that is nearest the origin: the origin, the foot of one plane, or their corner."""
    h, k = first.beta, second.beta
    rho = np.clip(dot(first.alpha, second.alpha), -1 + 1e-12, 1 - 1e-12)
    alone = [np.maximum(h, 0) * rho >= k, np.maximum(k, 0) * rho >= h]
    corner = ((h - rho * k) * first.alpha + (k - rho * h) * second.alpha) / (1 - rho * rho)
    return np.select(alone, [np.maximum(h, 0) * first.alpha, np.maximum(k, 0) * second.alpha], corner)
