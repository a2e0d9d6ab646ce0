"""Which defects are past a limit, when the others get there, and the order in which to dig."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.pipeline.analysis.chances import Chances, allowed_ratio, find_chances
from xlcorrosion.studies.pipeline.analysis.strength import Strength
from xlcorrosion.studies.pipeline.records.basis import DEEPEST, Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices

CRITERIA = ("depth", "erf", "probability")
FARTHEST_YEARS = 100
_FOLLOWED, _YEARS_AHEAD, _STEPS = 5, 10, 31


@dataclass(frozen=True)
class Growth:
    """`criterion` indexes CRITERIA: the limit that a defect has `exceeded`, or will reach first.

    `rate` is in mm/year. `years` run from the inspection: NaN with no rate, infinite with no growth.
    `order` holds the unrepaired defects, the most urgent first.
    """

    rate: Floats
    exceeded: Flags
    criterion: Indices
    limit: Floats
    years: Floats
    order: Indices
    inspected: date | None

    @property
    def rated(self) -> bool:
        """Whether every unrepaired defect has a rate, so that `order` is by the time left."""
        return not np.isnan(self.rate[self.order]).any()

    def due(self, at: int) -> date | None:
        """None for a defect that is past its limit as measured, or is a century or more from it."""
        if self.inspected is None or self.exceeded[at] or not self.years[at] < FARTHEST_YEARS:
            return None
        return days_after(self.inspected, self.years[at] * DAYS_PER_YEAR)


@dataclass(frozen=True)
class Outlook:
    """A row of `burst` and `leak` for each defect. Unless `timed`, `steps` are further shares of the wall."""

    defects: Indices
    timed: bool
    steps: Floats
    burst: Floats
    leak: Floats


def find_growth(defects: Defects, basis: Basis, strength: Strength, chances: Chances) -> Growth:
    rate = defects.rate
    if basis.age:
        rate = np.where(np.isnan(rate), defects.depth / (basis.age / 2), rate)
    passed = [strength.too_deep, strength.erf > 1 + pipe.ROUNDING, chances.pof > (basis.allowed or np.inf)]
    exceeded = np.any(passed, axis=0)
    by_pressure = np.fmin(strength.allowable, DEEPEST)
    by_chance = allowed_ratio(defects, basis, chances, by_pressure)
    limit = np.fmin(by_pressure, by_chance)
    coming = np.where(np.isfinite(by_chance), 2, by_pressure < DEEPEST * (1 - pipe.ROUNDING))
    with np.errstate(all="ignore"):
        years = np.where(rate == 0, np.inf, np.maximum(limit - defects.ratio, 0) * defects.wall / rate)
        used = np.nan_to_num(defects.ratio / limit)
    years[np.isnan(strength.erf) | defects.repaired] = np.nan
    severity = np.where(strength.too_deep, 1e3 + defects.ratio, np.nan_to_num(strength.erf))
    order = np.lexsort((-used, np.where(exceeded, -severity, np.nan_to_num(years, nan=np.inf)), ~exceeded))
    criterion = np.where(exceeded, np.argmax(passed, axis=0), coming)
    return Growth(rate, exceeded, criterion, limit, years, order[~defects.repaired[order]], basis.inspected)


def find_outlook(defects: Defects, basis: Basis, growth: Growth, chances: Chances) -> Outlook | None:
    """The first few of the dig list that have a probability, to ten years past the day of judging."""
    rows = growth.order[np.isfinite(chances.beta[growth.order])][:_FOLLOWED]
    if not rows.size:
        return None
    timed = bool(np.isfinite(growth.rate[rows]).all())
    if timed:
        passed = basis.today.year() - basis.inspected.year if basis.inspected else 0
        steps = np.linspace(0, passed + _YEARS_AHEAD, _STEPS)
        further = np.outer(growth.rate[rows] / defects.wall[rows], steps)
    else:
        steps = np.linspace(0, 0.3, _STEPS)
        further = np.tile(steps, (len(rows), 1))
    ratio = defects.ratio[rows, None] + further
    found = find_chances(defects, basis, np.repeat(rows, _STEPS), ratio.ravel())
    return Outlook(rows, timed, steps, found.pof.reshape(ratio.shape), found.leak.reshape(ratio.shape))
