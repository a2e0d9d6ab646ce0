"""What one inspection says of the bundle."""

from dataclasses import dataclass

from xlcorrosion.methods import gumbel, gumbel_exact
from xlcorrosion.methods.gumbel import GoodnessOfFit, GumbelFit
from xlcorrosion.studies.tubes.basis import Basis
from xlcorrosion.studies.tubes.samples import Sample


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
    """`estimates` has one entry for each model that applies, and none without a required wall."""

    sample: Sample
    fit: GumbelFit
    goodness: GoodnessOfFit
    estimates: tuple[Estimate, ...]

    @property
    def governing(self) -> Estimate | None:
        """The most cautious of the models, figure by figure, named for the one with the highest UCL."""
        if not self.estimates:
            return None
        highest = max(self.estimates, key=lambda each: each.ucl)
        return Estimate(
            highest.model, highest.pof, highest.ucl, min(each.quantile for each in self.estimates)
        )


def inspect(sample: Sample, basis: Basis) -> Inspection:
    """Raises Refusal for too few readings, or all equal."""
    fit = gumbel.fit(sample.walls)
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
    return Inspection(sample, fit, gumbel.goodness_of_fit(fit), tuple(estimates))
