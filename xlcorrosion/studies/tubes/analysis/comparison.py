"""The Gumbel law and peaks over threshold, side by side on the latest inspection."""

from collections.abc import Callable
from dataclasses import dataclass

from xlcorrosion.methods import gpd_bounds, gumbel_exact
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.studies.tubes.analysis.inspection import Estimate, Inspection, tail_estimate
from xlcorrosion.studies.tubes.analysis.tail import Tail
from xlcorrosion.studies.tubes.records.basis import Basis


@dataclass(frozen=True)
class Answers:
    """What one model says, with walls in mm. None is a figure that the model cannot give.

    `thinnest` is the wall that one of the uninspected tubes is expected to be thinner than, `thinnest_bound`
    its lower confidence bound, and `worst` the prediction bound for the whole bundle. `below` and
    `below_ucl` count the uninspected tubes below the required wall.
    """

    model: str
    p_value: float | None
    rejected: bool
    pof: float | None
    ucl: float | None
    quantile: float | None
    below: float | None
    below_ucl: float | None
    thinnest: float | None
    thinnest_bound: float | None
    worst: float | None


@dataclass(frozen=True)
class Comparison:
    """For a bundle of `tubes`, of which `unseen` were not inspected."""

    tail: Tail
    tubes: int
    unseen: int
    gumbel: Answers
    gpd: Answers


def _attempt(figure: Callable[[], float]) -> float | None:
    try:
        return figure()
    except Refusal:
        return None


def _shares(estimate: Estimate | None, unseen: int) -> tuple[float | None, ...]:
    if estimate is None:
        return (None,) * 5
    # A share of exactly 0 comes only from an estimated end point, or from counting: it is no estimate.
    pof, ucl = (
        None if estimate.model == "gpd" and not each else each for each in (estimate.pof, estimate.ucl)
    )
    return pof, ucl, estimate.quantile, *(None if each is None else unseen * each for each in (pof, ucl))


def compare(latest: Inspection, tubes: int, basis: Basis) -> Comparison | None:
    tail, fit, level = latest.tail, latest.fit, basis.confidence
    if tail is None or fit is None or latest.goodness is None:
        return None
    unseen = tubes - fit.n if latest.sample.unseen is None else latest.sample.unseen
    once = 1 / max(unseen, 1)
    gumbel = (
        *_shares(next(iter(latest.estimates), None), unseen),
        _attempt(lambda: fit.quantile(once)),
        _attempt(lambda: gumbel_exact.quantile_bound(fit, once, level)),
        gumbel_exact.worst_bound(fit, fit.n + unseen, level),
    )
    pareto = (
        *_shares(tail_estimate(tail, basis), unseen),
        _attempt(lambda: tail.nominal - tail.fit.return_level(unseen)),
        _attempt(lambda: tail.nominal - gpd_bounds.return_level_bound(tail.fit, unseen, level)),
        tail.worst(fit.n + unseen, level),
    )
    return Comparison(
        tail,
        tubes,
        unseen,
        Answers("gumbel", latest.goodness.p_value, latest.goodness.rejected, *gumbel),
        Answers("gpd", tail.p_value, tail.rejected, *pareto),
    )
