"""When each defect is due: by the worst of its own limits, its group's and the repair rules."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.units import DAYS_PER_YEAR
from xlcorrosion.model.verdict import days_after
from xlcorrosion.studies.pipeline.analysis.groups import Groups
from xlcorrosion.studies.pipeline.analysis.limits import DEPTH, GROUP, RULE, Limits, by_urgency
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Defects
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.rules import Rule

FARTHEST_YEARS = 100


@dataclass(frozen=True)
class Schedule:
    """As Limits, for the defects. `rule` is the one that each meets, or −1.

    `order` holds the unrepaired defects, the most urgent first.
    """

    exceeded: Flags
    criterion: Indices
    years: Floats
    rule: Indices
    order: Indices
    inspected: date | None

    def due(self, at: int) -> date | None:
        return None if self.exceeded[at] else due_after(self.inspected, self.years[at])


def due_after(inspected: date | None, years: float) -> date | None:
    """None with no date of the run, or for a century or more."""
    return days_after(inspected, years * DAYS_PER_YEAR) if inspected and years < FARTHEST_YEARS else None


def by_rule(rules: tuple[Rule, ...], met: Indices, basis: Basis) -> tuple[Flags, Floats]:
    """Whether each is to be repaired at once, and otherwise the years from the run; NaN with no rule."""
    days = np.array([*(rule.days for rule in rules), np.nan])[met]
    waited = (basis.discovered - basis.inspected).days if basis.discovered and basis.inspected else 0
    return days == 0, (days + waited) / DAYS_PER_YEAR


def of_group(groups: Groups, values: Floats) -> Floats:
    """For each defect, its group's value; NaN where it has no group."""
    return np.asarray(np.append(values, np.nan)[groups.of])


def find_schedule(
    defects: Defects,
    own: Limits,
    groups: Groups,
    joint: Limits,
    rules: tuple[Rule, ...],
    met: Indices,
    basis: Basis,
) -> Schedule:
    # A group that is too deep only repeats what its deepest member says.
    adds = joint.criterion != DEPTH
    failing = of_group(groups, (joint.exceeded & adds) * 1.0) == 1
    severity, years = of_group(groups, joint.severity), of_group(groups, np.where(adds, joint.years, np.nan))
    grouped = np.where(own.exceeded, failing & (severity > own.severity), failing | (years < own.years))
    exceeded, criterion = own.exceeded | failing, np.where(grouped, GROUP, own.criterion)
    severity, years = np.where(grouped, severity, own.severity), np.where(grouped, years, own.years)
    at_once, allowed = by_rule(rules, met, basis)
    ruled = ~exceeded & (met >= 0) & (at_once | ~(years <= allowed))
    exceeded, criterion, years = (
        exceeded | at_once,
        np.where(ruled, RULE, criterion),
        np.where(ruled, allowed, years),
    )
    order = by_urgency(exceeded, severity, years, own.used)
    return Schedule(exceeded, criterion, years, met, order[~defects.repaired[order]], basis.inspected)
