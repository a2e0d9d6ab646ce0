"""The posterior of a generalised Pareto tail under the prior e^(−ξ/2)/σ on ξ > −1, by quadrature.

The prior was chosen because its quantiles hold as often as they say, which profile likelihood's do not.
In the θ and λ of `gpd_likelihood` the density is L·e^(−θ/2λ)/λ dθ d(ln λ), on λ > −θ.
"""

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.methods.gpd_likelihood import BENDS, Excesses, Slices, straightened

# Each grid ends where the density has fallen by e to this power.
_DROP = 20.0
_THETAS, _RATES = 129, 81
# The grid of θ closes in until this many of its nodes lie within the drop.
_RESOLVED = 12
# BENDS are evenly spaced in asinh(bend / _KNEE).
_KNEE = 3.0


class Posterior:
    """For each θ of a grid, the weight that lies above each λ."""

    def __init__(self, data: Excesses) -> None:
        positions = np.linspace(*_extent(data), _THETAS)
        slices, best, log_measure = _slices(data, positions)
        floor = slices.value(best) - _DROP
        low = np.log(np.maximum(slices.edge_rate(best, floor, -1), -slices.theta))
        spacing = np.maximum(np.log(slices.edge_rate(best, floor, 1)) - low, 1e-9) / (_RATES - 1)
        log_density = _log_density(slices, np.exp(low + spacing * np.arange(_RATES))) + log_measure
        density = np.exp(log_density - log_density.max()) * spacing
        above = np.zeros((_THETAS, _RATES + 1))
        above[:, :-2] = np.cumsum((density[:, 1:] + density[:, :-1])[:, ::-1], axis=1)[:, ::-1]
        self._theta, self._low, self._spacing = slices.theta, low, spacing
        self._above = (above / above[:, 0].sum()).ravel()
        self._rows = (_RATES + 1) * np.arange(_THETAS)[:, None]

    def hazard_reaches(self, excess: float, hazards: Floats) -> Floats:
        """The chance that −ln(the share of exceedances past this scaled excess) is at least each hazard."""
        with np.errstate(divide="ignore"):
            log_rates = np.log(np.maximum(hazards, 1e-300)) - np.log(straightened(self._theta, excess))
        places = np.clip((log_rates - self._low) / self._spacing, 0, _RATES - 1)
        whole = places.astype(int)
        before, after = self._above[self._rows + whole], self._above[self._rows + whole + 1]
        return np.where(hazards > 0, (before + (after - before) * (places - whole)).sum(axis=0), 1.0)


def _slices(data: Excesses, positions: Floats) -> tuple[Slices, Floats, Floats]:
    """The likelihood at each position, its best λ with ξ ≥ −1, and ln(dθ/d position)."""
    bends = _KNEE * np.sinh(positions)
    slices = Slices(data, np.expm1(bends))
    best = np.maximum(slices.best_rate(), -slices.theta)
    return slices, best, (bends + np.log(np.cosh(positions)))[:, None]


def _log_density(slices: Slices, rates: Floats) -> Floats:
    return np.asarray(slices.value(rates) - slices.theta / (2 * rates) - np.log(rates))


def _extent(data: Excesses) -> tuple[float, float]:
    """The range of positions that holds the posterior."""
    positions = np.arcsinh(BENDS / _KNEE)
    for _ in range(8):
        slices, best, log_measure = _slices(data, positions)
        heights = (_log_density(slices, best) + log_measure)[:, 0]
        inside = np.flatnonzero(heights > np.nanmax(heights) - _DROP)
        low, high = positions[max(inside[0] - 1, 0)], positions[min(inside[-1] + 1, positions.size - 1)]
        if inside.size >= _RESOLVED:
            break
        positions = np.linspace(low, high, 2 * _RESOLVED + 1)
    return float(low), float(high)
