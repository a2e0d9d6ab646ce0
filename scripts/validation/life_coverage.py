"""Designs for the bounds on failure rates, and on Weibull lives of shape 2 and scale 1."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

from validation.coverage import Design
from xlcorrosion.methods import failure_rate, weibull, weibull_bounds
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.weibull import Sample, WeibullFit

_B10 = math.sqrt(-math.log(0.9))


def _stopped(random: Generator, n: int, age: float = math.inf, failure: int = 0) -> Sample:
    lives = random.weibull(2, n)
    stop = np.sort(lives)[failure - 1] if failure else age
    return weibull.sample(np.minimum(lives, stop), lives > stop)


def _met_late(random: Generator, n: int) -> Sample:
    entry = random.uniform(0, 1, n)
    lives = np.sqrt(entry**2 + random.exponential(size=n))
    return weibull.sample(np.minimum(lives, entry + 0.5), lives > entry + 0.5, entry=entry)


def _inspected(random: Generator, n: int, step: float, oldest: float = 0.0) -> Sample:
    entry = random.uniform(0, oldest, n)
    passed = np.minimum((np.sqrt(entry**2 + random.exponential(size=n)) - entry) // step, 4)
    sound = entry + passed * step
    return weibull.sample(sound, passed == 4, None, entry, np.where(passed == 4, np.nan, sound + step))


def _holds(
    test: Callable[[WeibullFit], bool], draw: Callable[[Generator, int], Sample], random: Generator, n: int
) -> bool | None:
    try:
        return test(weibull.fit(draw(random, n)))
    except Refusal:
        return None


def _life(fit: WeibullFit) -> bool:
    return weibull_bounds.life_bound(fit, 0.1, 0.95) <= _B10


def _shape(fit: WeibullFit) -> bool:
    lower, upper = weibull_bounds.shape_interval(fit, 0.95)
    return lower <= 2 <= upper


def _scale(fit: WeibullFit) -> bool:
    lower, upper = weibull_bounds.log_life_band(fit, np.array([-math.expm1(-1)]), 0.95)
    return bool(lower[0] <= 0 <= upper[0])


def _classical(random: Generator, expected: int) -> bool:
    found = failure_rate.classical(random.poisson(expected), 1e6)
    return found.lower <= expected <= found.upper


def _updated(random: Generator, expected: int) -> bool:
    rate = random.exponential(expected)
    lower, upper = failure_rate.prior(expected, expected).updated(random.poisson(rate), 1e6).interval(0.9)
    return lower <= rate <= upper


def _pooled(random: Generator, installations: int) -> bool:
    *rates, another = random.gamma(2, 5, installations + 1)
    found = failure_rate.pool(random.poisson(rates), np.full(installations, 1e6))
    return bool(found.lower <= another <= found.upper)


def designs(field_data: Path | None) -> Iterator[Design]:
    """`WEIBULL_RELIABILITY`'s bound is the inverse of the life's, and holds exactly as often."""
    plans: list[tuple[str, tuple[int, ...], Callable[[Generator, int], Sample]]] = [
        ("Test stopped at the 3rd failure", (10, 50), partial(_stopped, failure=3)),
        ("Test stopped when 15 % should have failed", (20, 100), partial(_stopped, age=0.4)),
        ("Entry ages", (15, 60), _met_late),
        ("4 inspections, 63 % failing", (15, 60), partial(_inspected, step=0.25)),
        ("All failed", (3, 30), _stopped),
        ("4 inspections, 15 % failing", (40, 150), partial(_inspected, step=0.1)),
        ("Entry ages and 4 inspections", (40,), partial(_inspected, step=0.12, oldest=1.0)),
    ]
    for bound, test, chosen in (
        ("`WEIBULL_LIFE`, `WEIBULL_RELIABILITY`: B10", _life, plans),
        ("`WEIBULL_FIT`: shape", _shape, plans[:4]),
        ("`WEIBULL_FIT`: scale", _scale, plans[:4]),
    ):
        yield from (Design(bound, data, sizes, partial(_holds, test, draw)) for data, sizes, draw in chosen)
    yield Design("`FAILURE_RATE`", "Failures expected", (3, 30), _classical, 0.9)
    yield Design("`BAYES_RATE`", "Failures expected; rate drawn from the prior", (3, 30), _updated, 0.9)
    yield Design("`OREDA_POOL`: one more installation", "Installations; gamma rates", (5, 30), _pooled, 0.9)
