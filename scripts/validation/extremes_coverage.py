"""Designs for the bounds on tube walls: the Gumbel law, peaks over threshold, and no law."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.stats import genpareto

from validation.coverage import Design
from validation.tables import column, read
from xlcorrosion import udfs
from xlcorrosion.methods import gpd, gpd_bounds
from xlcorrosion.methods.checks import Floats, Refusal

BUNDLE = 500
NOMINAL = 2.1
Draw = Callable[[Generator, int], Floats]


@dataclass(frozen=True)
class Walls:
    """`bundle` draws the true walls of all the tubes, in random order, and `tenth` is their 10 % quantile."""

    name: str
    bundle: Callable[[Generator], Floats]
    tenth: float
    step: float = 0.0

    def read(self, random: Generator, size: int) -> tuple[list[float], Floats]:
        bundle = self.bundle(random)
        seen = np.round(bundle[:size] / self.step) * self.step if self.step else bundle[:size]
        return seen.tolist(), bundle


def _law(name: str, loss: Draw, step: float = 0.0) -> Walls:
    tenth = float(np.quantile(NOMINAL - loss(np.random.default_rng(0), 2_000_000), 0.1))
    return Walls(name, lambda random: NOMINAL - loss(random, BUNDLE), tenth, step)


def _gumbel(random: Generator, size: int) -> Floats:
    return random.gumbel(0.4, 0.12, size)


def _two_mechanisms(random: Generator, size: int) -> Floats:
    return _gumbel(random, size) + (random.random(size) < 0.05) * random.exponential(0.35, size)


def _quantile(shares: tuple[float, ...], walls: Walls, random: Generator, size: int) -> bool:
    seen = walls.read(random, size)[0]
    return bool(min(udfs.GUMBEL_QUANTILE(seen, 0.1, 0.95, "min", share) for share in shares) <= walls.tenth)


def _worst(walls: Walls, random: Generator, size: int) -> bool:
    seen, bundle = walls.read(random, size)
    return bool(udfs.GUMBEL_WORST(seen, BUNDLE) <= bundle.min())


def _worse(walls: Walls, random: Generator, size: int) -> bool:
    seen, bundle = walls.read(random, size)
    return bool((bundle < min(seen)).sum() <= udfs.TUBES_WORSE(size, BUNDLE))


def _scale(method: str, random: Generator, size: int) -> bool:
    seen = _gumbel(random, size).tolist()
    low, high = (udfs.GUMBEL_FIT(seen, f"scale_{end}", 0.95, "max", method) for end in ("lower", "upper"))
    return bool(low <= 0.12 <= high)


def _pareto(shape: float, step: float, bound: str, random: Generator, size: int) -> bool | None:
    """The threshold is the median, so there are about half as many exceedances as readings."""
    law: Any = genpareto
    threshold, level, tenth = law.isf([0.5, 1 / 1000, 0.1], shape, 0, 0.25)
    losses = law.isf(random.random(size + 1000), shape, 0, 0.25)
    seen = np.round(losses[:size] / step) * step if step else losses[:size]
    if bound == "level":
        answer = udfs.GPD_RETURN_LEVEL(seen.tolist(), float(threshold), 1000, 0.95, step or None)
        return None if isinstance(answer, str) else bool(answer >= level)
    try:
        fit = gpd.fit(seen, threshold, step)
        if bound == "tenth":
            return bool(gpd_bounds.quantile_bound(fit, 0.1, 0.95) >= tenth)
        return bool(gpd_bounds.worst_bound(fit, losses.size, 0.95) >= losses.max())
    except Refusal:
        return None


def _real_level(walls: Floats, random: Generator, size: int) -> bool | None:
    losses = NOMINAL - random.permutation(walls)
    seen = losses[:size]
    answer = udfs.GPD_RETURN_LEVEL(seen.tolist(), float(np.median(seen)), 100, 0.95)
    return None if isinstance(answer, str) else bool((losses > answer).mean() <= 1 / 100)


def designs(field_data: Path | None) -> Iterator[Design]:
    gumbel, mixed = _law("Gumbel", _gumbel), _law("Gumbel, with 5 % pitted deeper", _two_mechanisms)
    others = [
        _law("Gumbel in steps of 0.8 scales", _gumbel, 0.1),
        _law("Normal", lambda random, size: random.normal(0.5, 0.15, size)),
        _law("Lognormal losses", lambda random, size: random.lognormal(-1.1, 0.5, size)),
        _law("Exponential losses", lambda random, size: random.exponential(0.2, size)),
        mixed,
    ]
    real = []
    if field_data:
        tubes = np.array(column(read("iris_tubes.csv", field_data), "min_wall_mm"))
        real = [Walls("Real tubes", lambda random: random.permutation(tubes), float(np.quantile(tubes, 0.1)))]
    for bound, shares, laws, sizes in (
        (
            "`GUMBEL_QUANTILE` at 10 %, and so `GUMBEL_UCL`",
            (1.0,),
            [gumbel, *others[2:4], *real],
            (10, 30, 100),
        ),
        ("The same, `worst_share` 0.5", (0.5,), [gumbel, *others, *real], (20, 30, 100)),
        (
            "The more cautious of the two, as in a report",
            (1.0, 0.5),
            [gumbel, others[2], *real],
            (20, 30, 100),
        ),
    ):
        yield from (Design(bound, each.name, sizes, partial(_quantile, shares, each)) for each in laws)
    for bound, trial, laws in (("GUMBEL_WORST", _worst, [gumbel, mixed]), ("TUBES_WORSE", _worse, [mixed])):
        for each in (*laws, *real):
            yield Design(f"`{bound}` of {BUNDLE}", each.name, (10, 30, 100), partial(trial, each))
    for method in ("conditional", "wald", "log"):
        yield Design(f"`GUMBEL_FIT` scale, `{method}`", "Gumbel", (10, 100), partial(_scale, method))
    for bound, key, shapes in (
        ("A report's Pareto tail: 10 % quantile, and so UCL", "tenth", ((-0.2, 0.0), (-0.1, 0.1))),
        ("Its worst of 1,000 more", "worst", ((-0.2, 0.0), (-0.1, 0.1))),
        ("`GPD_RETURN_LEVEL` in 1,000", "level", ((-0.4, 0.0), (0.0, 0.0), (0.3, 0.0), (-0.1, 0.1))),
    ):
        for shape, step in shapes:
            data = f"Pareto, ξ = {shape:g}" + ", in steps of 0.4 σ" * bool(step)
            yield Design(bound, data, (60, 300), partial(_pareto, shape, step, key))
    if field_data:
        yield Design("The same in 100", "Real tubes", (60, 200), partial(_real_level, tubes))
