"""Which defects, or groups, are past a limit, and how long the others take to reach one."""

from dataclasses import dataclass

import numpy as np

from xlcorrosion.methods import pipe
from xlcorrosion.methods.checks import Floats
from xlcorrosion.studies.pipeline.analysis.chances import Chances, allowed_room, find_chances
from xlcorrosion.studies.pipeline.analysis.growth import Speeds
from xlcorrosion.studies.pipeline.analysis.strength import Strength, find_strength
from xlcorrosion.studies.pipeline.records.basis import DEEPEST, Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices

CRITERIA = ("depth", "erf", "probability", "group", "rule")
DEPTH, ERF, PROBABILITY, GROUP, RULE = range(5)
MOST_LISTED = 50
_FORM_LOW = 2.5  # FORM's probability is never so many times too low.
_MOST_BORDERLINE = 2000


@dataclass(frozen=True)
class Limits:
    """`criterion` indexes CRITERIA: the limit that each has `exceeded`, or will reach first.

    `years` run from the inspection: NaN with no rate, infinite with no growth. `used` is the share of its
    limiting depth that each has used, and `sampled` marks the probabilities that are not FORM's.
    """

    strength: Strength
    chances: Chances
    sampled: Flags
    exceeded: Flags
    criterion: Indices
    years: Floats
    used: Floats
    severity: Floats


def by_urgency(exceeded: Flags, severity: Floats, years: Floats, used: Floats) -> Indices:
    return np.lexsort((-used, np.where(exceeded, -severity, np.nan_to_num(years, nan=np.inf)), ~exceeded))


class Limiter:
    """FORM serves for every defect, and importance sampling then corrects those that it is asked to."""

    def __init__(self, defects: Defects, speeds: Speeds, basis: Basis) -> None:
        self._defects, self._speeds, self._basis = defects, speeds, basis
        self._strength, self._chances = find_strength(defects, basis), find_chances(defects, basis)
        self._sampled = np.zeros(len(defects), dtype=bool)
        self._room = np.fmin(self._strength.allowable, DEEPEST) - defects.judged
        self._by_chance = allowed_room(defects, speeds, basis, self._chances.beta, self._room, sampled=False)
        if basis.allowed:
            times = self._chances.pof / basis.allowed
            near = np.flatnonzero((times > 1 / _FORM_LOW) & (times < 1.2) & ~defects.repaired)
            self.sample(near[np.argsort(-times[near], kind="stable")][:_MOST_BORDERLINE])

    def sample(self, rows: Indices) -> bool:
        """Whether any of them had still to be sampled."""
        if not len(rows := np.unique(rows[~self._sampled[rows]])):
            return False
        some, basis = self._defects.take(rows), self._basis
        self._chances.beta[rows] = beta = find_chances(some, basis, sampled=True).beta
        self._by_chance[rows] = allowed_room(
            some, self._speeds.take(rows), basis, beta, self._room[rows], sampled=True
        )
        self._sampled[rows] = True
        return True

    def limits(self) -> Limits:
        defects, strength, rate = self._defects, self._strength, self._speeds.upper
        too_deep = defects.judged > DEEPEST * (1 + pipe.ROUNDING)
        passed = [
            too_deep,
            strength.judged_erf > 1 + pipe.ROUNDING,
            self._chances.pof > (self._basis.allowed or np.inf),
        ]
        exceeded, room = np.any(passed, axis=0), np.fmin(self._room, self._by_chance)
        coming = np.where(
            np.isfinite(self._by_chance), PROBABILITY, strength.allowable < DEEPEST * (1 - pipe.ROUNDING)
        )
        with np.errstate(all="ignore"):
            years = np.where(rate == 0, np.inf, np.maximum(room, 0) * defects.wall / rate)
            used = np.nan_to_num(defects.judged / (defects.judged + room))
        years[np.isnan(strength.erf) | defects.repaired] = np.nan
        severity = np.where(too_deep, 1e3 + defects.judged, np.nan_to_num(strength.judged_erf, posinf=999))
        criterion = np.where(exceeded, np.argmax(passed, axis=0), coming)
        return Limits(strength, self._chances, self._sampled, exceeded, criterion, years, used, severity)
