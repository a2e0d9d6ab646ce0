"""Everything that is worked out for a line, and one defect's share of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.special import ndtr

from xlcorrosion.methods.checks import Floats
from xlcorrosion.model.work import Decision
from xlcorrosion.studies.pipeline.analysis.chances import Chances, Outlook, find_outlook
from xlcorrosion.studies.pipeline.analysis.damage import Damage, find_damage, rules_met
from xlcorrosion.studies.pipeline.analysis.digs import Dig, find_digs
from xlcorrosion.studies.pipeline.analysis.groups import Groups, find_clusters, find_groups
from xlcorrosion.studies.pipeline.analysis.growth import Growth, find_growth
from xlcorrosion.studies.pipeline.analysis.history import Overlay, overlay
from xlcorrosion.studies.pipeline.analysis.limits import CRITERIA, MOST_LISTED, Limiter, Limits, by_urgency
from xlcorrosion.studies.pipeline.analysis.schedule import Schedule, find_schedule, of_group
from xlcorrosion.studies.pipeline.analysis.strength import (
    Comparison,
    Overpressure,
    Strength,
    compare,
    find_overpressure,
)
from xlcorrosion.studies.pipeline.records import Records
from xlcorrosion.studies.pipeline.records.basis import Basis
from xlcorrosion.studies.pipeline.records.defects import Account, Defects
from xlcorrosion.studies.pipeline.records.ditch import Ditch
from xlcorrosion.studies.pipeline.records.listing import Flags, Indices
from xlcorrosion.studies.pipeline.records.positions import clock_text
from xlcorrosion.studies.pipeline.records.rules import Rule
from xlcorrosion.studies.pipeline.records.runs import Run
from xlcorrosion.studies.pipeline.records.survey import Survey


@dataclass(frozen=True)
class Entry:
    """One defect as a table shows it, with None for what it lacks."""

    row: str
    distance: float
    joint: str | None
    clock: str | None
    surface: str | None
    ratio: float | None
    length: float
    width: float | None
    safe: float | None
    erf: float | None
    beta: float | None
    pof: float | None
    leak: float | None
    converged: bool
    exceeded: bool
    criterion: str
    rate: float | None
    due: date | None
    sensitivities: dict[str, float]


@dataclass(frozen=True)
class Line:
    """`own` are the limits of the defects alone, and `joint` those of the groups.

    `cluster` is, for each defect, the vendor's cluster that stands for it, or −1.
    """

    run: Run
    basis: Basis
    account: Account
    survey: Survey
    ditch: Ditch
    rules: tuple[Rule, ...]
    overlays: list[Overlay]
    growth: Growth
    cluster: Indices
    groups: Groups
    own: Limits
    joint: Limits
    damage: Damage
    schedule: Schedule
    digs: list[Dig]
    outlook: Outlook | None
    overpressure: Overpressure | None
    comparisons: list[Comparison]
    applied: tuple[Decision, ...]

    @property
    def defects(self) -> Defects:
        return self.account.defects

    @property
    def strength(self) -> Strength:
        return self.own.strength

    @property
    def chances(self) -> Chances:
        return self.own.chances

    @property
    def failing(self) -> Indices:
        """The unrepaired defects that are past a limit, the worst first, less a cluster's members."""
        order = self.schedule.order
        return order[self.schedule.exceeded[order] & (self.cluster[order] < 0)]

    @property
    def repaired(self) -> Indices:
        """Those that would be past a limit first, and then the deepest."""
        rows = np.flatnonzero(self.defects.repaired)
        return rows[np.lexsort((-self.defects.ratio[rows], ~self.schedule.exceeded[rows]))]

    @property
    def ranked_groups(self) -> Indices:
        return by_urgency(self.joint.exceeded, self.joint.severity, self.joint.years, self.joint.used)

    @property
    def unranked(self) -> Flags:
        """The unrepaired defects that have a burst pressure but no probability."""
        return np.isnan(self.chances.beta) & np.isfinite(self.strength.erf) & ~self.defects.repaired

    @property
    def rateless(self) -> Indices:
        """The unrepaired defects that have no rate of growth, the most urgent first."""
        return self.schedule.order[np.isnan(self.growth.rate[self.schedule.order])]

    @property
    def worst_erf(self) -> Floats:
        """For each defect, with the tolerance: the greatest of its own, its group's and its cluster's."""
        erf = np.fmax(self.strength.judged_erf, of_group(self.groups, self.joint.strength.judged_erf))
        return np.asarray(np.fmax(erf, np.append(erf, np.nan)[self.cluster]))

    @property
    def pressure_ratios(self) -> list[Floats]:
        """What vendors mean by a rupture pressure ratio: the burst pressure over that at yield or over the
        MAOP, or the safe pressure over the MAOP. The least comes first.
        """
        defects, strength, erf = self.defects, self.strength, self.worst_erf
        with np.errstate(all="ignore"):
            burst = strength.burst[self.basis.method] * strength.erf / erf
            ratios = [
                burst * defects.diameter / (2 * defects.wall * defects.smys),
                1 / erf,
                burst / defects.maop,
            ]
        return sorted(ratios, key=np.nansum)

    def greatest(self, values: Floats) -> Entry | None:
        """The unrepaired defect with the greatest of these values."""
        rows = self.schedule.order[np.isfinite(values[self.schedule.order])]
        return self.entry(rows[values[rows].argmax()]) if rows.size else None

    def row(self, index: int) -> str:
        return self.run.listing.row(index)

    def rows(self, indices: Sequence[int]) -> str:
        return self.run.listing.named(indices)

    def entry(self, at: int) -> Entry:
        defects, chances, index = self.defects, self.chances, self.defects.index[at]

        def value(values: Floats) -> float | None:
            return float(values[at]) if math.isfinite(values[at]) else None

        beta = value(chances.beta)
        return Entry(
            row=self.row(index),
            distance=float(defects.distance[at]),
            joint=self.account.joints[index],
            clock=clock_text(defects.clock[at]),
            surface=self.account.surfaces[index],
            ratio=value(defects.ratio),
            length=float(defects.length[at]),
            width=value(defects.width),
            safe=value(self.strength.safe),
            erf=value(self.strength.erf),
            beta=beta,
            pof=None if beta is None else float(ndtr(-beta)),
            leak=value(chances.leak),
            converged=not chances.failed[at],
            exceeded=bool(self.schedule.exceeded[at]),
            criterion=CRITERIA[self.schedule.criterion[at]],
            rate=value(self.growth.rate),
            due=self.schedule.due(at),
            sensitivities={name: float(each[at]) for name, each in chances.sensitivities.items()},
        )


def analyse(records: Records) -> Line:
    run, basis, account, survey, rules = (
        records.run,
        records.basis,
        records.account,
        records.survey,
        records.rules,
    )
    defects = account.defects
    overlays = [
        overlay(each, then, survey, basis, records.decisions)
        for each, then in zip(run.earlier, records.earlier, strict=True)
    ]
    cluster = find_clusters(defects, account.kinds.named("cluster")[defects.index])
    growth = find_growth(defects, survey, overlays, cluster >= 0, basis)
    groups = find_groups(defects, cluster, basis)
    alone, together = (
        Limiter(defects, growth.speeds, basis),
        Limiter(groups.flaws, groups.speeds(growth.speeds), basis),
    )
    own, joint = alone.limits(), together.limits()
    erf = np.fmax(own.strength.judged_erf, of_group(groups, joint.strength.judged_erf))
    burst = np.fmin(own.strength.judged_burst, of_group(groups, joint.strength.judged_burst))
    met = rules_met(rules, account, defects, survey, erf, burst)
    while True:  # A corrected probability may change the order, and so bring others into print.
        schedule = find_schedule(defects, own, groups, joint, rules, met, basis)
        first = schedule.order[:MOST_LISTED]
        first_groups = by_urgency(joint.exceeded, joint.severity, joint.years, joint.used)[
            : MOST_LISTED * bool(basis.allowed)
        ]
        if not any([alone.sample(first), together.sample(first_groups)]):
            break
        own, joint = alone.limits(), together.limits()
    damage = find_damage(account, defects, survey, rules)
    return Line(
        *(run, basis, account, survey, records.ditch, rules, overlays, growth, cluster, groups, own, joint),
        damage=damage,
        schedule=schedule,
        digs=find_digs(defects, schedule, groups, growth.speeds, damage, rules, survey, basis),
        outlook=find_outlook(defects, growth.speeds, basis, first, own.chances.beta),
        overpressure=find_overpressure(account, basis.method),
        comparisons=compare(run.listing, defects, own.strength, basis),
        applied=tuple(dict.fromkeys([*account.applied, *(each for one in overlays for each in one.applied)])),
    )
