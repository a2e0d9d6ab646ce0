"""What to enter in a pipeline file to use the tests' own model error."""

import math
from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods.distribution_fit import LEVEL, Ranking
from xlcorrosion.methods.distribution_fit_laws import Law
from xlcorrosion.methods.model_error_fit import Moments

_ENTERABLE = ("normal", "lognormal", "gumbel")


@dataclass(frozen=True)
class Entry:
    """A law that a pipeline file accepts, by the sample's mean and SD.

    `p_value` is that of the law's maximum-likelihood fit. `lowest_chance` is the chance, under the law as
    entered, that so many tests would include one as low as the lowest.
    """

    distribution: str
    mean: float
    sd: float
    p_value: float
    lowest_chance: float

    @property
    def law(self) -> Law:
        return _by_moments(self.distribution, self.mean, self.sd)

    @property
    def fits(self) -> bool:
        return self.p_value >= LEVEL

    @property
    def covers_lowest(self) -> bool:
        return self.lowest_chance >= LEVEL


def choose_entry(ranking: Ranking, moments: Moments) -> Entry:
    """The best-ranked law that allows for the lowest test, as it is the lower tail that decides a failure.

    Where none does, it is the one that comes nearest.
    """
    entries = [
        Entry(each.name, moments.mean, moments.sd, each.p_value, _lowest_chance(each.name, moments))
        for each in ranking.candidates
        if each.name in _ENTERABLE
    ]
    return max(entries, key=lambda entry: min(entry.lowest_chance, LEVEL))


def _by_moments(name: str, mean: float, sd: float) -> Law:
    location, scale = mean, sd
    if name == "lognormal":
        scale = math.sqrt(math.log1p((sd / mean) ** 2))
        location = math.log(mean) - scale**2 / 2
    elif name == "gumbel":
        scale *= math.sqrt(6) / math.pi
        location -= np.euler_gamma * scale
    return Law(name, np.array(location), np.array(scale), np.array(0.0))


def _lowest_chance(name: str, moments: Moments) -> float:
    _, above = _by_moments(name, moments.mean, moments.sd).log_tails(np.array(moments.minimum))
    return -math.expm1(moments.n * float(above))
