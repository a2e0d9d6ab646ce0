"""The deepest losses of one inspection, by peaks over threshold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcorrosion.methods import gpd, gpd_bounds, gpd_threshold
from xlcorrosion.methods.checks import Floats, Refusal
from xlcorrosion.methods.gpd import GpdFit
from xlcorrosion.studies.tubes.records.basis import Basis

# Over a threshold that the user has set.
FEWEST_EXCEEDANCES = 10


@dataclass(frozen=True)
class Tail:
    """A generalised Pareto fit to the losses from `nominal`, in mm."""

    fit: GpdFit
    nominal: float

    @cached_property
    def p_value(self) -> float | None:
        """None where the readings are too coarse for the test."""
        try:
            return gpd_threshold.p_value(self.fit)
        except Refusal:
            return None

    @property
    def rejected(self) -> bool:
        return self.p_value is not None and self.p_value < gpd_threshold.SIGNIFICANCE

    def worst(self, tubes: int, confidence: float) -> float:
        """The prediction bound for the thinnest wall; 0 where the readings set none."""
        try:
            return self.nominal - gpd_bounds.worst_bound(self.fit, tubes, confidence)
        except Refusal:
            return 0.0

    def ends_before(self, wall: float) -> bool:
        """Whether the fit allows no tube to be as thin as this."""
        return self.fit.endpoint is not None and self.fit.endpoint <= self.nominal - wall

    def begins_after(self, wall: float) -> bool:
        """Whether this wall is too thick to be in the fitted tail."""
        return self.nominal - wall <= max(self.fit.origin, self.fit.threshold) + gpd.tolerance(
            self.fit.losses
        )


def fit_tail(walls: Floats, basis: Basis) -> Tail:
    """Raises Refusal, whose message says why there is no fit."""
    if basis.nominal is None:
        raise Refusal("losses", "it needs Nominal wall")
    losses, threshold = np.sort(basis.nominal - walls), basis.threshold
    if threshold is None:
        if losses.size < gpd_threshold.FEWEST_LOSSES:
            raise Refusal("losses", f"it needs {gpd_threshold.FEWEST_LOSSES} readings or more")
        threshold = gpd_threshold.suggest(losses)
    elif (count := gpd.above(losses, threshold).size) < FEWEST_EXCEEDANCES:
        raise Refusal(
            "threshold",
            f"it needs {FEWEST_EXCEEDANCES} losses over the Threshold of {basis.given(threshold)}, "
            f"not {count}",
        )
    return Tail(gpd.fit(losses, threshold, gpd.coarse_step(losses, threshold)), basis.nominal)
