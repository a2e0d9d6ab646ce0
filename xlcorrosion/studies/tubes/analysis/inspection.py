"""What one inspection says of the bundle."""

from dataclasses import dataclass

from xlcorrosion.methods import gpd_bounds, gumbel, gumbel_exact
from xlcorrosion.methods.checks import Refusal
from xlcorrosion.methods.gumbel import GoodnessOfFit, GumbelFit
from xlcorrosion.studies.tubes.analysis.tail import Tail, fit_tail
from xlcorrosion.studies.tubes.records.basis import Basis
from xlcorrosion.studies.tubes.records.samples import Sample


@dataclass(frozen=True)
class Estimate:
    """One model's answer.

    `pof` is the share of tubes below the required wall and `ucl` its upper confidence limit. `quantile`
    is the lower bound, in mm, of the wall that the allowed share of tubes is thinner than.
    """

    model: str
    pof: float
    ucl: float
    quantile: float


@dataclass(frozen=True)
class Inspection:
    """`estimates` has Gumbel's, then the tail's where Gumbel is rejected; none without a required wall.

    `no_tail` says why peaks over threshold was tried and could not be fitted.
    """

    sample: Sample
    fit: GumbelFit
    goodness: GoodnessOfFit
    estimates: tuple[Estimate, ...]
    tail: Tail | None = None
    no_tail: str | None = None

    @property
    def governing_tail(self) -> Tail | None:
        """The tail, where it has a say in the verdict."""
        return self.tail if self.goodness.rejected else None

    @property
    def governing(self) -> Estimate | None:
        """The most cautious of the models, figure by figure, named for the one with the highest UCL."""
        if not self.estimates:
            return None
        highest = max(self.estimates, key=lambda each: each.ucl)
        pof = max(each.pof for each in self.estimates)
        return Estimate(highest.model, pof, highest.ucl, min(each.quantile for each in self.estimates))


def tail_estimate(tail: Tail, basis: Basis) -> Estimate | None:
    if basis.required is None:
        return None
    pof, ucl = gpd_bounds.probability(tail.fit, tail.nominal - basis.required, basis.confidence)
    try:
        loss = gpd_bounds.quantile_bound(tail.fit, basis.allowed, basis.confidence)
    except Refusal:
        loss = tail.nominal  # The readings set no bound short of the whole wall.
    return Estimate("gpd", pof, ucl, tail.nominal - loss)


def inspect(sample: Sample, basis: Basis, cross_check: bool = False) -> Inspection:
    """The tail is fitted where Gumbel is rejected, or to `cross_check` it.

    Raises Refusal for too few readings, or all equal.
    """
    fit = gumbel.fit(sample.walls)
    goodness = gumbel.goodness_of_fit(fit)
    tail = no_tail = None
    if goodness.rejected or cross_check:
        try:
            tail = fit_tail(sample.walls, basis)
        except Refusal as refusal:
            no_tail = refusal.message
    estimates = []
    if basis.required is not None:
        estimates.append(
            Estimate(
                "gumbel",
                fit.probability(basis.required),
                gumbel_exact.ucl(fit, basis.required, basis.confidence),
                gumbel_exact.quantile_bound(fit, basis.allowed, basis.confidence),
            )
        )
    if goodness.rejected and tail and (estimate := tail_estimate(tail, basis)):
        estimates.append(estimate)
    return Inspection(sample, fit, goodness, tuple(estimates), tail, no_tail)
